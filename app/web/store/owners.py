"""The class that an assignment belongs to, and the classes that use it."""

from __future__ import annotations

from sqlalchemy import select

from eigensheet.web.store import tables
from eigensheet.web.store.database import Transaction, upsert


def owner(tx: Transaction, assignment_id: str) -> int | None:
    return tx.scalar(select(tables.owners.c.group_id).filter_by(assignment_id=assignment_id))


def set_owner(tx: Transaction, assignment_id: str, group_id: int) -> None:
    new = upsert(tx, tables.owners).values(assignment_id=assignment_id, group_id=group_id)
    change = {"group_id": group_id}
    tx.execute(new.on_conflict_do_update(index_elements=["assignment_id"], set_=change))


def with_sheets(tx: Transaction, assignment_id: str) -> set[int]:
    """The groups in which someone has been given a sheet."""
    found = select(tables.people.c.group_id).join(tables.sheets).distinct()
    return set(tx.scalars(found.where(tables.sheets.c.assignment_id == assignment_id)))


def users(tx: Transaction, assignment_id: str) -> set[int]:
    """The groups that have a sheet of it, or a link to it."""
    linked = select(tables.links.c.group_id).filter_by(assignment_id=assignment_id)
    return with_sheets(tx, assignment_id) | set(tx.scalars(linked))
