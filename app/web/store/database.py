"""Connections and transactions. What has been committed is on the disk."""

from __future__ import annotations

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from sqlalchemy import URL, Connection, Engine, Table, create_engine, event, make_url
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DBAPIError

from eigensheet.web.store.errors import StoreError

Transaction: TypeAlias = Connection

PATIENCE = 30
"""Seconds to wait for a lock or a connection."""
_POLL_MILLISECONDS = 3
_FORMS = "Write postgresql://USER:PASSWORD@HOST/NAME or sqlite:///FILE."


class Database:
    """One process's way to the database. Threads share it."""

    def __init__(self, url: str | URL) -> None:
        self.url = _understood(url)
        self._turn = threading.Lock()
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        if self.is_sqlite:
            self._writer = _sqlite(self.url, writes=True)
            self._reader = _sqlite(self.url, writes=False)
        else:
            self._writer = _postgresql(self.url)
            self._reader = self._writer.execution_options(
                isolation_level="REPEATABLE READ", postgresql_readonly=True
            )

    def __str__(self) -> str:
        """Without the password, which may also stand in the query."""
        if self.is_sqlite:
            return str(self.url.database)
        return self.url.set(drivername="postgresql", query={}).render_as_string()

    def migrate(self) -> None:
        """Make the tables or bring them up to date. Several workers may do so at once."""
        from eigensheet.web.store.migrations import upgrade

        try:
            if self.is_sqlite:
                _make_private(Path(str(self.url.database)))
            with self.transaction() as tx:
                upgrade(tx, str(self))
        except (DBAPIError, sqlite3.Error, OSError) as error:
            cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
            remedy = (
                "Check that its folder can be written to, or restore it from a backup."
                if self.is_sqlite
                else "Check the URL, that the server runs, and that the user may create tables."
            )
            raise StoreError(f"The database {self} cannot be opened: {cause}. {remedy}") from None

    @contextmanager
    def transaction(self) -> Iterator[Transaction]:
        """Everything in the block is written, or nothing. Keep it short, and do not nest it."""
        if not self.is_sqlite:
            with self._writer.begin() as tx:
                yield tx
            return
        # Threads wait in line here. SQLite's own waiting favours whoever came last.
        if not self._turn.acquire(timeout=PATIENCE):
            raise StoreError(f"The database {self} stayed busy for {PATIENCE} s. Try again.")
        try:
            with self._writer.begin() as tx:
                yield tx
        finally:
            self._turn.release()

    def reading(self) -> AbstractContextManager[Transaction]:
        """A view of one moment, which waits for no writer and cannot write."""
        return self._reader.begin()

    def close(self) -> None:
        self._reader.dispose()
        self._writer.dispose()


def upsert(tx: Transaction, table: Table) -> postgresql.Insert | sqlite.Insert:
    """An INSERT that takes an ON CONFLICT clause."""
    return sqlite.insert(table) if tx.dialect.name == "sqlite" else postgresql.insert(table)


def _understood(text: str | URL) -> URL:
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise StoreError(f"The database URL cannot be read. {_FORMS}") from None
    backend = url.get_backend_name()
    if backend in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if backend != "sqlite":
        raise StoreError(f"Eigensheet runs on SQLite or PostgreSQL, not on {backend}. {_FORMS}")
    if url.database in (None, "", ":memory:"):
        raise StoreError(f"A database in memory would lose the students' work. {_FORMS}")
    return url.set(drivername="sqlite")


def _make_private(path: Path) -> None:
    """It holds keys and marks. SQLite gives its side files the same permissions."""
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(mode=0o600)


def _postgresql(url: URL) -> Engine:
    return create_engine(
        url,
        isolation_level="READ COMMITTED",
        pool_size=10,
        max_overflow=5,
        pool_timeout=PATIENCE,
        pool_pre_ping=True,
        hide_parameters=True,
        connect_args={
            "connect_timeout": url.query.get("connect_timeout", 10),
            "client_encoding": "utf8",
        },
    )


def _sqlite(url: URL, *, writes: bool) -> Engine:
    engine = create_engine(
        url,
        pool_size=1 if writes else 16,
        max_overflow=-1,
        hide_parameters=True,
        connect_args={"isolation_level": None, "check_same_thread": False, "timeout": PATIENCE},
    )

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, record: object) -> None:
        if not writes:
            connection.execute("PRAGMA query_only = ON")
            return
        _insist(connection, "PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute(f"PRAGMA busy_timeout = {_POLL_MILLISECONDS}")

    @event.listens_for(engine, "begin")
    def begin(tx: Connection) -> None:
        _insist(tx.connection.driver_connection, "BEGIN IMMEDIATE" if writes else "BEGIN")

    return engine


def _insist(connection: Any, statement: str) -> None:
    """Ask for a lock at a steady pace. Backing off would let a busy worker starve this one."""
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            connection.execute(statement)
            return
        except sqlite3.OperationalError as error:
            if "locked" not in str(error):
                raise
            if time.monotonic() > deadline:
                raise StoreError(
                    f"Another program has kept the database locked for {PATIENCE} s. Close it."
                ) from None
            time.sleep(0.001)
