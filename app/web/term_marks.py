"""The web service's marks, for a term's gradebook.

They are the scores that were stored for the LMS, so that a large course decodes no attempt. Only
those of sheets whose points have changed since are worked out again.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from sqlalchemy import Executable, Row, exists, select

from eigensheet.course.plan import Slot
from eigensheet.course.settings import Course
from eigensheet.lms.students import Student
from eigensheet.marks.attempts import tally
from eigensheet.marks.graded import AWAITING_MARK, RESUBMITTED, TOTAL
from eigensheet.marks.term.entries import Column, Entry, Source
from eigensheet.marks.term.folders import Warn, of_another_term
from eigensheet.sheets.revising import revised
from eigensheet.web.private_files import local_database
from eigensheet.web.store import (
    Database,
    StoreError,
    Transaction,
    attempts,
    excusals,
    people,
    settings,
    sheets,
    tables,
)
from eigensheet.web.store.people import Group

_OLD_MARK = "The points have changed since your mark. Check it on the web, and save it again."


@dataclass(frozen=True)
class WebClass:
    title: str
    students: Sequence[Student]
    """Without those who have left. Their marks are still in `sources`."""
    sources: Sequence[Source]


def read_web_classes(
    course: Course, columns: Sequence[Column], url: str | None, wanted: Sequence[str], warn: Warn
) -> list[WebClass]:
    db = Database(url or local_database(course.folder))
    try:
        if db.is_sqlite and not Path(str(db.url.database)).is_file():
            raise StoreError(f"There is no database at {db}. Check --database.")
        db.migrate()
        with db.reading() as tx:
            if (term := settings.term_of(tx)) == course.term:
                return web_classes(tx, columns, wanted)
        warn(of_another_term(f"The database {db}", term))
        return []
    finally:
        db.close()


def web_classes(
    tx: Transaction, columns: Sequence[Column], wanted: Sequence[str] = ()
) -> list[WebClass]:
    """The roster's class and each LMS course, or those with these titles."""
    groups = people.groups(tx)
    titles = {group.id: group.title or group.context_id for group in groups}
    for title in wanted:
        if title.casefold() not in map(str.casefold, titles.values()):
            known = ", ".join(f"'{one}'" for one in titles.values()) or "none"
            raise StoreError(f"The web service has no class '{title}'. It has: {known}.")
    return [
        web_class(tx, group, columns)
        for group in groups
        if not wanted or titles[group.id].casefold() in map(str.casefold, wanted)
    ]


def web_class(tx: Transaction, group: Group, columns: Sequence[Column]) -> WebClass:
    title, today = group.title or group.context_id, {one.id: one.slots for one in columns}
    members = {one.id: one for one in people.members(tx, group.id) if one.role == "student"}
    entries = defaultdict(list)
    for row in tx.execute(_by_sheet(group.id)):
        person = members.get(row.person_id)
        if person and (person.active or row.attempts_used or row.is_overridden):
            entry, slots = _entry(person.student, row), today.get(row.assignment_id)
            if entry.has_points and slots and not _is_current(row.variant["problems"], slots):
                entry = _as_today(tx, row, entry, slots)
            entries[row.assignment_id].append(entry)
    place = f"the web ({title})" if group.platform_id else "the web"
    return WebClass(
        title,
        [person.student for person in members.values() if person.active],
        [Source(name, place, found, is_web=True) for name, found in entries.items()],
    )


def _entry(student: Student, row: Row[Any]) -> Entry:
    if row.is_excused:
        return Entry(student, "excused")
    if row.points is None or not (row.attempts_used or row.is_overridden):
        return Entry(student, "missing", due=row.extended_due)
    if row.pending_manual:
        return Entry(student, "provisional", row.points, row.max_points, AWAITING_MARK)
    remark = RESUBMITTED if row.is_resubmitted else _OLD_MARK if row.has_old_mark else ""
    return Entry(student, "final", row.points, row.max_points, remark, bool(row.by_hand))


def _is_current(stored: Sequence[Mapping[str, Any]], slots: Sequence[Slot]) -> bool:
    """Whether a sheet is plainly worth what the assignment says, judged without decoding it."""
    return {
        one["slot"]: (
            one["points"],
            one.get("dropped", False),
            one.get("excused", False),
            dict(one.get("selection", {}).get("weights") or ()),
        )
        for one in stored
    } == {
        x.id: (x.points, x.dropped, x.excused, dict(x.selection.weights or ()))
        for x in slots
        if not x.excused_families
    }


def _as_today(tx: Transaction, row: Row[Any], entry: Entry, slots: Sequence[Slot]) -> Entry:
    """The score under points that the service has yet to see. Nothing is stored."""
    sheet = sheets.find_sheet(tx, row.person_id, row.assignment_id)
    assert sheet
    old, new = sheet.variant, revised(sheet.variant, slots)
    pairs = list(zip(old.problems, new.problems, strict=True))
    overrides = attempts.overrides(tx, sheet.id)
    changed = {
        str(number)
        for number, (was, now) in enumerate(pairs, start=1)
        if (was.points, was.selection.weights) != (now.points, now.selection.weights)
        and not (now.dropped or now.excused)
    }
    stale = changed | ({TOTAL} if old.max_points != new.max_points else set())
    if any(
        x.points is not None and label.partition(".")[0] in stale for label, x in overrides.items()
    ):
        return replace(entry, state="provisional", remark=_OLD_MARK)
    worths = {
        n: now.problem().mark({}, points=now.points).worth
        for n, (_, now) in enumerate(pairs)
        if str(n + 1) in changed
    }
    made = [
        replace(
            one,
            results=tuple(
                replace(x, worth=worths.get(n, x.worth)) for n, x in enumerate(one.results)
            ),
        )
        for one in attempts.attempts(tx, sheet.id)
    ]
    if (score := tally(entry.student, new, made, overrides)) is None:
        return Entry(entry.student, "missing", due=row.extended_due)
    entry = replace(entry, points=score.points, max_points=new.max_points)
    if score.awaits_mark:
        return replace(entry, state="provisional", remark=AWAITING_MARK)
    return replace(entry, state="final", remark=entry.remark if entry.state == "final" else "")


def _by_sheet(group_id: int) -> Executable:
    sheet, score, override = tables.sheets.c, tables.scores.c, tables.overrides.c
    given = exists().where(override.sheet_id == sheet.id, override.points.is_not(None))
    return (
        select(
            *(sheet.person_id, sheet.assignment_id, sheet.attempts_used, sheet.extended_due),
            *(sheet.variant, score.points, score.max_points, score.pending_manual),
            given.label("is_overridden"),
            excusals.of_whole_sheet().label("is_excused"),
            given.where(override.label == TOTAL).label("by_hand"),
            given.where(override.after_attempt < sheet.attempts_used).label("is_resubmitted"),
            exists().where(tables.old_marks.c.sheet_id == sheet.id).label("has_old_mark"),
        )
        .select_from(tables.sheets.join(tables.people).outerjoin(tables.scores))
        .where(tables.people.c.group_id == group_id)
        .order_by(sheet.id)
    )
