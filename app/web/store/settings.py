"""Keys that the service makes for itself, and that all its workers share, and its term."""

from __future__ import annotations

from collections.abc import Callable

from sqlalchemy import select

from eigensheet.web.store import tables
from eigensheet.web.store.database import Transaction, upsert
from eigensheet.web.store.errors import StoreError


def secret(tx: Transaction, name: str, make: Callable[[], str]) -> str:
    """Made once. Workers that ask at the same time get the same one."""
    stored = select(tables.settings.c.value).where(tables.settings.c.name == name)
    if (found := tx.scalar(stored)) is not None:
        return found
    tx.execute(upsert(tx, tables.settings).values(name=name, value=make()).on_conflict_do_nothing())
    return tx.execute(stored).scalar_one()


def value(tx: Transaction, name: str) -> str:
    return tx.scalar(select(tables.settings.c.value).filter_by(name=name)) or ""


def put(tx: Transaction, name: str, text: str) -> None:
    new = upsert(tx, tables.settings).values(name=name, value=text)
    tx.execute(new.on_conflict_do_update(index_elements=["name"], set_={"value": text}))


def term_of(tx: Transaction) -> str:
    return value(tx, "term")


def keep_to_term(tx: Transaction, term: str) -> None:
    """A database belongs to the term in which its first sheet was opened."""
    stored = term_of(tx)
    if stored == term:
        return
    if tx.execute(select(tables.sheets.c.id).limit(1)).first():
        then, now = (f"the term '{x}'" if x else "no term" for x in (stored, term))
        raise StoreError(
            f"The database holds work that was done with {then}, and course.toml now has {now}. "
            "For a new term, move the folder 'server' out of the course and keep it, or name "
            "another database with --database. To go on with that work, put 'term' back as it was."
        )
    put(tx, "term", term)
