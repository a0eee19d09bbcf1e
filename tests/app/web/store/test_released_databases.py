"""The database of each release migrates whole, on both engines."""

import csv
import io
import json
import shutil
import sqlite3
from contextlib import closing
from datetime import datetime, timezone
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from fastapi.testclient import TestClient

from eigensheet.course.families import use_course
from eigensheet.web.server import create_app
from eigensheet.web.store import Database, migrations

RELEASES = sorted((Path(__file__).parents[3] / "released").iterdir())
WRITTEN = datetime(2026, 12, 21, 12, tzinfo=timezone.utc)  # The stored addresses expire.


def restore(db, dump):
    """Put a dump of SQLite into either engine, in the schema of its day. Returns its tables."""
    with closing(sqlite3.connect(":memory:")) as source, db.transaction() as tx:
        source.executescript(dump)
        source.row_factory = sqlite3.Row
        config = Config(attributes={"connection": tx})
        config.set_main_option("script_location", str(Path(migrations.__file__).parent))
        command.upgrade(config, source.execute("SELECT * FROM eigensheet_version").fetchone()[0])
        schema = sa.MetaData()
        schema.reflect(tx)
        tables = [one for one in schema.sorted_tables if one.name != migrations.VERSION_TABLE]
        for table in tables:
            for row in source.execute(f'SELECT * FROM "{table.name}"'):
                tx.execute(table.insert(), {c.name: typed(c, row[c.name]) for c in table.c})
            if not db.is_sqlite and "id" in table.c and isinstance(table.c.id.type, sa.Integer):
                sequence = sa.func.pg_get_serial_sequence(table.name, "id")
                tx.execute(sa.select(sa.func.setval(sequence, sa.func.max(table.c.id))))
    return tables


def typed(column, value):
    if value is not None and isinstance(column.type, sa.DateTime):
        return datetime.fromisoformat(value).replace(tzinfo=timezone.utc)
    return value


def rows(db, tables):
    with db.reading() as tx:
        return {one.name: tx.execute(one.select().order_by(*one.c)).all() for one in tables}


def marks(text):
    found = csv.DictReader(io.StringIO(text))
    return {row["student_id"]: (row["points"], row["max_points"], row["status"]) for row in found}


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_every_row_link_and_mark_is_kept_and_work_goes_on(release, url, tmp_path, request):
    request.addfinalizer(lambda: use_course(None))
    course = shutil.copytree(release, tmp_path / "course")
    with closing(Database(url)) as db:
        tables = restore(db, (course / "database.sql").read_text(encoding="utf-8"))
        before = rows(db, tables)
        db.migrate()
        assert rows(db, tables) == before and before["attempts"] and before["drafts"]
    addresses = json.loads((course / "addresses.json").read_text())
    app = create_app(course, database_url=url, passback=False, now=lambda: WRITTEN)
    with closing(app.state.site.db):
        client = TestClient(app)
        stored = marks((course / "web-grades.csv").read_text(encoding="utf-8-sig"))
        assert marks(client.get(addresses["grades"]).text) == stored
        assert "17, 23" in client.get(addresses["draft"]).text
        (draft,) = [row for row in before["drafts"] if row.text == "17, 23"]
        form = {draft.label: "18, 24", "token": "new", "action": "submit"}
        assert client.post(addresses["draft"], data=form, follow_redirects=False).status_code == 303
        assert len(rows(app.state.site.db, tables)["attempts"]) == len(before["attempts"]) + 1
