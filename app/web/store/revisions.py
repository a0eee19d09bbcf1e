"""The sheets that an edit of an assignment reaches, in every class."""

from __future__ import annotations

from collections.abc import Iterable

from sqlalchemy import select

from eigensheet.web.store import people, sheets, tables
from eigensheet.web.store.database import Transaction, upsert
from eigensheet.web.store.sheets import SheetRecord


def sheets_of(tx: Transaction, assignment_id: str, role: str) -> list[SheetRecord]:
    chosen = set(tx.scalars(select(tables.people.c.id).filter_by(role=role)))
    groups = (sheets.sheets_of(tx, group.id, assignment_id) for group in people.groups(tx))
    return [sheet for group in groups for sheet in group if sheet.person_id in chosen]


def discard(tx: Transaction, sheet_id: int) -> None:
    """With all that was done on it. Only for an instructor's preview."""
    for table in reversed(tables.metadata.sorted_tables):
        if "sheet_id" in table.c:
            tx.execute(table.delete().filter_by(sheet_id=sheet_id))
    tx.execute(tables.sheets.delete().filter_by(id=sheet_id))


def flag_marks(tx: Transaction, sheet_id: int, labels: Iterable[str]) -> None:
    for label in labels:
        new = upsert(tx, tables.old_marks).values(sheet_id=sheet_id, label=label)
        tx.execute(new.on_conflict_do_nothing())


def unflag_mark(tx: Transaction, sheet_id: int, label: str) -> None:
    tx.execute(tables.old_marks.delete().filter_by(sheet_id=sheet_id, label=label))


def old_marks(tx: Transaction, group_id: int) -> list[tuple[str, int, str, str]]:
    """The assignment, the person, their student id and the label of each flagged override."""
    who = tables.people.c
    columns = tables.sheets.c.assignment_id, who.id, who.student_id, tables.old_marks.c.label
    found = select(*columns).select_from(tables.old_marks.join(tables.sheets).join(tables.people))
    rows = tx.execute(found.where(who.group_id == group_id).order_by(*columns))
    return [(row.assignment_id, row.id, row.student_id, row.label) for row in rows]
