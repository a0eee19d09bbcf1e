"""The web service's marks, for a term's gradebook.

They are the scores that were stored for the LMS, so that a large course decodes no attempt.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sqlalchemy import Executable, Row, exists, select

from eigensheet.course.settings import Course
from eigensheet.lms.students import Student
from eigensheet.marks.one_student import TOTAL
from eigensheet.marks.term.entries import Entry, Source
from eigensheet.web.private_files import local_database
from eigensheet.web.store import Database, StoreError, Transaction, people, tables
from eigensheet.web.store.people import Group


@dataclass(frozen=True)
class WebClass:
    title: str
    students: Sequence[Student]
    """Without those who have left. Their marks are still in `sources`."""
    sources: Sequence[Source]


def read_web_classes(course: Course, url: str | None, wanted: Sequence[str]) -> list[WebClass]:
    db = Database(url or local_database(course.folder))
    try:
        if db.is_sqlite and not Path(str(db.url.database)).is_file():
            raise StoreError(f"There is no database at {db}. Check --database.")
        db.migrate()
        with db.reading() as tx:
            return web_classes(tx, wanted)
    finally:
        db.close()


def web_classes(tx: Transaction, wanted: Sequence[str] = ()) -> list[WebClass]:
    """The roster's class and each LMS course, or those with these titles."""
    groups = people.groups(tx)
    titles = {group.id: group.title or group.context_id for group in groups}
    for title in wanted:
        if title.casefold() not in map(str.casefold, titles.values()):
            known = ", ".join(f"'{one}'" for one in titles.values()) or "none"
            raise StoreError(f"The web service has no class '{title}'. It has: {known}.")
    return [
        _web_class(tx, group, titles[group.id])
        for group in groups
        if not wanted or titles[group.id].casefold() in map(str.casefold, wanted)
    ]


def _web_class(tx: Transaction, group: Group, title: str) -> WebClass:
    members = {one.id: one for one in people.members(tx, group.id) if one.role == "student"}
    entries = defaultdict(list)
    for row in tx.execute(_by_sheet(group.id)):
        person = members.get(row.person_id)
        if person and (person.active or row.attempts_used or row.is_overridden):
            entries[row.assignment_id].append(_entry(person.student, row))
    place = f"the web ({title})" if group.platform_id else "the web"
    return WebClass(
        title,
        [person.student for person in members.values() if person.active],
        [Source(name, place, found, is_web=True) for name, found in entries.items()],
    )


def _entry(student: Student, row: Row[Any]) -> Entry:
    if row.points is None or not (row.attempts_used or row.is_overridden):
        return Entry(student, "missing", due=row.extended_due)
    if row.pending_manual:
        return Entry(student, "provisional", row.points, row.max_points, "awaiting-mark")
    by_hand = row.total_after is not None
    remark = "resubmitted" if by_hand and row.total_after < row.attempts_used else ""
    return Entry(student, "final", row.points, row.max_points, remark, by_hand)


def _by_sheet(group_id: int) -> Executable:
    sheet, score, override = tables.sheets.c, tables.scores.c, tables.overrides.c
    given = (override.sheet_id == sheet.id, override.points.is_not(None))
    total = select(override.after_attempt).where(*given, override.label == TOTAL)
    return (
        select(
            *(sheet.person_id, sheet.assignment_id, sheet.attempts_used, sheet.extended_due),
            *(score.points, score.max_points, score.pending_manual),
            exists().where(*given).label("is_overridden"),
            total.scalar_subquery().label("total_after"),
        )
        .select_from(tables.sheets.join(tables.people).outerjoin(tables.scores))
        .where(tables.people.c.group_id == group_id)
        .order_by(sheet.id)
    )
