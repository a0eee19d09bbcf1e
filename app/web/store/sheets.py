"""The sheet that a person was issued, and what they have typed on it so far."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import datetime, timezone
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import Row, Select, bindparam, func, select, text

from eigensheet.sheets.manifest import Variant
from eigensheet.web.store import tables
from eigensheet.web.store.columns import storable
from eigensheet.web.store.database import Transaction, upsert

_VARIANT = TypeAdapter(Variant)
# What every preview or submission runs is built once: building takes longer than running.
_FIND = select(tables.sheets).filter_by(
    person_id=bindparam("person"), assignment_id=bindparam("assignment")
)
_LOCK = select(tables.sheets).filter_by(id=bindparam("sheet")).with_for_update(key_share=True)
_HOLD = _LOCK.with_only_columns(tables.sheets.c.id)
_DRAFTS = select(tables.drafts).filter_by(sheet_id=bindparam("sheet"))
_SAVE_DRAFT = text(
    "INSERT INTO drafts (sheet_id, label, text) VALUES (:sheet_id, :label, :text) "
    "ON CONFLICT (sheet_id, label) DO UPDATE SET text = excluded.text"
)
_REMEMBER = tables.draft_history.insert().returning(*tables.draft_history.c["id", "label"])
_HISTORY = select(tables.draft_history).filter_by(sheet_id=bindparam("sheet")).order_by("id")
_NEWEST = select(func.max(tables.draft_history.c.id)).filter_by(sheet_id=bindparam("sheet"))
_UP_TO = _HISTORY.where(
    tables.draft_history.c.id.in_(
        _NEWEST.where(tables.draft_history.c.id <= bindparam("last"))
        .group_by(tables.draft_history.c.label)
        .correlate(None)
    )
)
_OF_FIELD = _HISTORY.filter_by(label=bindparam("label")).with_only_columns(
    tables.draft_history.c.id
)
LONGEST_HISTORY = 1000
"""Texts of one field. Past that, the older half loses every other text."""


@dataclass(frozen=True)
class SheetRecord:
    id: int
    person_id: int
    assignment_id: str
    variant: Variant
    attempts_used: int = 0
    extended_due: datetime | None = None
    extra_attempts: int = 0
    spared: Mapping[str, int] = field(default_factory=dict, hash=False)
    """By a problem's number, how many of the attempts were spent on other problems only."""


@dataclass(frozen=True)
class Saved:
    """A text that one field held."""

    id: int
    sheet_id: int
    label: str
    text: str
    saved_at: datetime | None


def find_sheet(tx: Transaction, person_id: int, assignment_id: str) -> SheetRecord | None:
    row = tx.execute(_FIND, {"person": person_id, "assignment": assignment_id}).first()
    return _record(row) if row else None


def add_sheet(tx: Transaction, person_id: int, assignment_id: str, variant: Variant) -> SheetRecord:
    """The first variant to be stored stays, and is the one returned."""
    new = upsert(tx, tables.sheets).values(
        person_id=person_id,
        assignment_id=assignment_id,
        variant=asdict(variant),
        attempts_used=0,
        extra_attempts=0,
    )
    tx.execute(new.on_conflict_do_nothing())
    return _record(tx.execute(_FIND, {"person": person_id, "assignment": assignment_id}).one())


def lock_sheet(tx: Transaction, sheet_id: int) -> SheetRecord:
    """The sheet as it is now. Whoever else would change its score waits until `tx` ends."""
    return _record(tx.execute(_LOCK, {"sheet": sheet_id}).one())


def sheet_ids(group_id: int, assignment_id: str) -> Select[Any]:
    """A subquery for the sheets of one class."""
    return (
        select(tables.sheets.c.id)
        .join(tables.people)
        .where(tables.people.c.group_id == group_id, tables.sheets.c.assignment_id == assignment_id)
        .correlate(None)
    )


def sheets_of(tx: Transaction, group_id: int, assignment_id: str) -> list[SheetRecord]:
    found = sheet_ids(group_id, assignment_id).with_only_columns(tables.sheets)
    return [_record(row) for row in tx.execute(found.order_by(tables.sheets.c.id))]


def set_variant(tx: Transaction, sheet_id: int, variant: Variant) -> None:
    """For the same code and givens under other words or points."""
    tx.execute(tables.sheets.update().filter_by(id=sheet_id).values(variant=asdict(variant)))


def extend(tx: Transaction, sheet_id: int, due: datetime | None, extra_attempts: int) -> None:
    change = tables.sheets.update().filter_by(id=sheet_id)
    tx.execute(change.values(extended_due=due, extra_attempts=extra_attempts))


def drafts(tx: Transaction, sheet_id: int) -> dict[str, str]:
    rows = tx.execute(_DRAFTS, {"sheet": sheet_id})
    return {label: typed for _, label, typed in rows.all()}


def history(tx: Transaction, sheet_id: int) -> list[Saved]:
    """Oldest first."""
    return [Saved(**row._mapping) for row in tx.execute(_HISTORY, {"sheet": sheet_id})]


def last_saved(tx: Transaction, sheet_id: int) -> int:
    """The id of the newest text, or 0."""
    return tx.execute(_NEWEST, {"sheet": sheet_id}).scalar() or 0


def drafts_up_to(tx: Transaction, sheet_id: int, last: int) -> dict[str, str]:
    """The drafts as they stood once the text with this id was saved."""
    return {row.label: row.text for row in tx.execute(_UP_TO, {"sheet": sheet_id, "last": last})}


def drafts_at(tx: Transaction, sheet_id: int, moment: datetime) -> dict[str, str]:
    """The drafts as they stood then. A text of unknown time counts as saved before."""
    saved = history(tx, sheet_id)
    return {one.label: one.text for one in saved if not one.saved_at or one.saved_at <= moment}


def save_drafts(
    tx: Transaction, sheet_id: int, answers: Mapping[str, str], at: datetime | None = None
) -> dict[str, str]:
    """Locks the sheet, writes what differs, and returns the drafts as they were before."""
    tx.execute(_HOLD, {"sheet": sheet_id})
    before, at = drafts(tx, sheet_id), at or datetime.now(timezone.utc)
    texts = {storable(label): storable(typed) for label, typed in sorted(answers.items())}
    changes = [
        {"sheet_id": sheet_id, "label": label, "text": typed}
        for label, typed in texts.items()
        if before.get(label) != typed
    ]
    if changes:
        tx.execute(_SAVE_DRAFT, changes)
        for new in tx.execute(_REMEMBER, [{**one, "saved_at": at} for one in changes]).all():
            if new.id % 31 == 0:  # Now and then is often enough.
                _thin(tx, sheet_id, new.label)
    return before


def _thin(tx: Transaction, sheet_id: int, label: str) -> None:
    ids = tx.execute(_OF_FIELD, {"sheet": sheet_id, "label": label}).scalars().all()
    if len(ids) > LONGEST_HISTORY:
        spare = tables.draft_history.c.id.in_(ids[1 : len(ids) // 2 : 2])
        tx.execute(tables.draft_history.delete().where(spare))


def _record(row: Row[Any]) -> SheetRecord:
    return SheetRecord(**{**row._mapping, "variant": _VARIANT.validate_python(row.variant)})
