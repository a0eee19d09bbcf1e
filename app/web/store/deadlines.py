"""Which sheets have been looked at since a deadline."""

from __future__ import annotations

from datetime import datetime

from sqlalchemy import func, literal, or_, select

from eigensheet.web.store import settings, tables
from eigensheet.web.store.columns import Moment
from eigensheet.web.store.database import Transaction, upsert

_SINCE = "deadlines-since"


def begin(tx: Transaction, now: datetime) -> None:
    """Deadlines count from the first time that this is called on a database."""
    settings.secret(tx, _SINCE, now.isoformat)


def settled_until(tx: Transaction, sheet_id: int) -> datetime:
    own = tx.scalar(select(tables.settled.c.deadline).filter_by(sheet_id=sheet_id))
    return own or _since(tx)


def settle(tx: Transaction, sheet_id: int, deadline: datetime) -> None:
    new = upsert(tx, tables.settled).values(sheet_id=sheet_id, deadline=deadline)
    is_later = tables.settled.c.deadline < deadline
    change = {"deadline": deadline}
    tx.execute(new.on_conflict_do_update(index_elements=["sheet_id"], set_=change, where=is_later))


def unsettled(tx: Transaction, assignment_id: str, passed: datetime, now: datetime) -> list[int]:
    """The students who may be behind the class's deadline that has `passed`, or their own."""
    sheet, person = tables.sheets.c, tables.people.c
    until = func.coalesce(tables.settled.c.deadline, literal(_since(tx), Moment))
    found = select(person.id).select_from(
        tables.sheets.join(tables.people).outerjoin(tables.settled)
    )
    found = found.where(sheet.assignment_id == assignment_id, person.role == "student")
    return list(tx.scalars(found.where(or_(until < passed, sheet.extended_due < now))))


def _since(tx: Transaction) -> datetime:
    return datetime.fromisoformat(settings.value(tx, _SINCE))
