"""Classes, and who is in them."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any, Literal

from sqlalchemy import Row, Table, bindparam, select

from eigensheet.lms.students import Student
from eigensheet.web.store import tables
from eigensheet.web.store.database import Transaction, upsert

Role = Literal["student", "instructor"]

_PERSON = select(tables.people).where(tables.people.c.id == bindparam("id"))


@dataclass(frozen=True)
class Group:
    """One course of an LMS or, with no platform, the roster in the course folder."""

    id: int
    title: str
    platform_id: int | None
    deployment_id: str
    context_id: str
    roster_url: str
    disconnected: bool = False
    """Whether its students are kept out, and its scores held back."""


@dataclass(frozen=True)
class Person:
    """Someone in one group. In another group the same human is another person."""

    id: int
    group_id: int
    subject: str
    """What the LMS calls them."""
    student: Student
    role: Role
    active: bool
    revocations: int = 0
    """How often their links were revoked."""


def local_group(tx: Transaction) -> Group:
    fresh = {"title": "Roster", "deployment_id": "", "context_id": "", "roster_url": ""}
    return _group(_kept(tx, tables.groups, {"identity": "local"}, fresh, {}))


def lms_group(
    tx: Transaction,
    platform_id: int,
    deployment_id: str,
    context_id: str,
    title: str = "",
    roster_url: str | None = "",
) -> Group:
    """Found or made. A launch that leaves out the title or the roster erases neither."""
    key = {"identity": json.dumps([platform_id, deployment_id, context_id])}
    told = {"title": title, "roster_url": roster_url or ""}
    fresh = {"platform_id": platform_id, "deployment_id": deployment_id, "context_id": context_id}
    return _group(_kept(tx, tables.groups, key, fresh | told, told))


def group(tx: Transaction, id: int) -> Group | None:
    row = tx.execute(select(tables.groups).where(tables.groups.c.id == id)).first()
    return _group(row) if row else None


def groups(tx: Transaction) -> list[Group]:
    return [_group(row) for row in tx.execute(select(tables.groups).order_by(tables.groups.c.id))]


def enrol(tx: Transaction, group_id: int, subject: str, student: Student, role: Role) -> Person:
    """Add someone, or update them and make them active. It leaves their student id as it is."""
    told = {
        "name": student.name,
        "email": student.email,
        "aliases": list(student.aliases),
        "role": role,
        "active": True,
    }
    key = {"group_id": group_id, "subject": subject}
    return _person(_kept(tx, tables.people, key, {"student_id": student.id, **told}, told))


def person(tx: Transaction, id: int) -> Person | None:
    row = tx.execute(_PERSON, {"id": id}).first()
    return _person(row) if row else None


def find_person(tx: Transaction, group_id: int, subject: str) -> Person | None:
    row = tx.execute(select(tables.people).filter_by(group_id=group_id, subject=subject)).first()
    return _person(row) if row else None


def members(tx: Transaction, group_id: int) -> list[Person]:
    """Everyone who was ever enrolled, with the instructors and those who have left."""
    rows = tx.execute(select(tables.people).filter_by(group_id=group_id).order_by("id"))
    return [_person(row) for row in rows]


def set_ids(tx: Transaction, person_id: int, student: Student) -> None:
    change = tables.people.update().filter_by(id=person_id)
    tx.execute(change.values(student_id=student.id, aliases=list(student.aliases)))


def set_active(tx: Transaction, person_id: int, active: bool) -> None:
    tx.execute(tables.people.update().filter_by(id=person_id).values(active=active))


def revoke_links(tx: Transaction, **whose: object) -> None:
    """End every link and session of the people whose columns have these values."""
    change = tables.people.update().filter_by(**whose)
    tx.execute(change.values(revocations=tables.people.c.revocations + 1))


def set_connected(tx: Transaction, group_id: int, connected: bool) -> None:
    tx.execute(tables.groups.update().filter_by(id=group_id).values(disconnected=not connected))
    if not connected:
        revoke_links(tx, group_id=group_id, role="student")


def _kept(
    tx: Transaction, table: Table, key: dict[str, Any], fresh: dict[str, Any], told: dict[str, Any]
) -> Row[Any]:
    """The row with this key: made from `fresh`, or updated with what is new in `told`."""
    found = select(table).filter_by(**key)
    if (row := tx.execute(found).first()) is None:
        tx.execute(upsert(tx, table).values(**key, **fresh).on_conflict_do_nothing())
        row = tx.execute(found).one()
    news = {name: value for name, value in told.items() if value and value != getattr(row, name)}
    if not news:
        return row
    return tx.execute(table.update().filter_by(**key).values(news).returning(table)).one()


def _group(row: Row[Any]) -> Group:
    return Group(**{name: value for name, value in row._mapping.items() if name != "identity"})


def _person(row: Row[Any]) -> Person:
    student = Student(row.student_id, row.name, row.email, row.aliases)
    return Person(row.id, row.group_id, row.subject, student, row.role, row.active, row.revocations)
