"""Bringing a database to this release's tables, with the Alembic scripts in versions/."""

from __future__ import annotations

import threading
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, func, select

from eigensheet.web.store.errors import StoreError

VERSION_TABLE = "eigensheet_version"
_ADVISORY_LOCK = int.from_bytes(b"eigensh", "big")
_ALEMBIC = threading.Lock()  # It keeps the running migration in module globals.


def upgrade(tx: Connection, name: str) -> None:
    """Whole or not at all, and one worker at a time. On SQLite, `tx` is itself the lock."""
    if tx.dialect.name == "postgresql":
        tx.execute(select(func.pg_advisory_xact_lock(_ADVISORY_LOCK)))
    config = Config(attributes={"connection": tx})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    known = [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()]
    context = MigrationContext.configure(tx, opts={"version_table": VERSION_TABLE})
    current = context.get_current_revision()
    if current is not None and current not in known:
        raise StoreError(
            f"The database {name} was written by a later release: it has schema {current}, and "
            f"this release knows up to {known[0]}. Upgrade Eigensheet. Nothing was changed."
        )
    if current != known[0]:
        with _ALEMBIC:
            command.upgrade(config, "head")
