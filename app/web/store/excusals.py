"""Work that a student is excused from. Points given under the same label wait beneath it."""

from __future__ import annotations

from sqlalchemy import ColumnElement, exists, select

from eigensheet.marks.graded import TOTAL
from eigensheet.web.store import tables
from eigensheet.web.store.database import Transaction, upsert
from eigensheet.web.store.sheets import SheetRecord


def save(tx: Transaction, sheet: SheetRecord, label: str, excused: bool) -> None:
    """`label` is `total` or a problem's number."""
    key = {"sheet_id": sheet.id, "label": label}
    new = upsert(tx, tables.overrides).values(
        **key, comment="", after_attempt=sheet.attempts_used, excused=excused
    )
    tx.execute(new.on_conflict_do_update(index_elements=list(key), set_={"excused": excused}))
    prune(tx, sheet.id)


def prune(tx: Transaction, sheet_id: int) -> None:
    """Remove the overrides that no longer say anything."""
    empty = {"points": None, "comment": "", "excused": False}
    tx.execute(tables.overrides.delete().filter_by(sheet_id=sheet_id, **empty))


def of_whole_sheet() -> ColumnElement[bool]:
    """For a query of `sheets`: whether the whole assignment is excused."""
    override = tables.overrides.c
    return exists().where(
        override.sheet_id == tables.sheets.c.id, override.label == TOTAL, override.excused
    )


def is_excused(tx: Transaction, sheet_id: int) -> bool:
    found = select(tables.sheets.c.id).filter_by(id=sheet_id).where(of_whole_sheet())
    return tx.scalar(found) is not None
