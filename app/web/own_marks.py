"""One student's marks for the term: their own, and only those that are released."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote

from fastapi import APIRouter, Request, Response
from sqlalchemy import or_, select

from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.assignment import Assignment
from eigensheet.course.weighting import Weighting, is_among
from eigensheet.marks.term.entries import Column, Entry
from eigensheet.marks.term.folders import column_of
from eigensheet.marks.term.totals import Scheme
from eigensheet.web import scoring
from eigensheet.web.answer_boxes import out_of
from eigensheet.web.policy import standing
from eigensheet.web.sessions import AnyPerson
from eigensheet.web.site import Site, TheSite
from eigensheet.web.store import Transaction, excusals, sheets, tables
from eigensheet.web.store.people import Person

router = APIRouter()


@dataclass(frozen=True)
class Line:
    assignment: Assignment
    state: str
    tone: str = ""
    entry: Entry | None = None
    """None for what is no part of the total yet."""

    @property
    def points(self) -> str:
        entry = self.entry
        return out_of(entry.points, entry.max_points) if entry and entry.max_points else ""


@router.get("/s/{token}/-/marks")
def marks(request: Request, site: TheSite, person: AnyPerson, token: str) -> Response:
    lines = [_line(site, person, one) for one in site.shelf.assignments().values()]
    lines = [line for line in lines if line.assignment.is_listed or line.entry]
    weighting = site.course.gradebook
    left_out = {
        one.id
        for one in (line.assignment for line in lines)
        if column_of(one).is_sample or is_among(one.id, weighting.leave_out)
    }
    return site.page(
        request,
        "marks.html",
        lines={f"/s/{token}/{quote(x.assignment.id, safe='')}": x for x in lines},
        percentage=_percentage(weighting, [x for x in lines if x.assignment.id not in left_out]),
        groups=weighting.group,
        left_out=left_out,
    )


def _line(site: Site, person: Person, assignment: Assignment) -> Line:
    student = person.student
    with site.db.reading() as tx:
        sheet = sheets.find_sheet(tx, person.id, assignment.id)
        if sheet and excusals.is_excused(tx, sheet.id):
            return Line(assignment, "Excused", entry=Entry(student, "excused"))
        is_marked = _has_marks(tx, person.group_id, assignment.id)
    now = standing(assignment, sheet, site.now())
    if not now.is_open:
        return Line(assignment, "Not open yet")
    if sheet and now.shows_feedback and (score := scoring.score(site, sheet)):
        points = score.points, score.max_points
        if score.awaits_mark:
            return Line(assignment, "Partly marked", "warn", Entry(student, "provisional", *points))
        return Line(assignment, "Marked", "good", Entry(student, "final", *points))
    if now.attempts_used:
        return Line(assignment, "Mark not released")
    if not now.is_late:
        return Line(assignment, "To do")
    most = sheet.variant.max_points if sheet else sum(slot.points for slot in assignment.slots)
    missing = Entry(student, "missing", 0, most) if is_marked and now.shows_feedback else None
    return Line(assignment, "Late" if now.can_submit else "Not submitted", "warn", missing)


def _has_marks(tx: Transaction, group_id: int, assignment_id: str) -> bool:
    """As in the gradebook, work that nobody has a mark for is missed by nobody."""
    sheet, override = tables.sheets.c, tables.overrides.c
    by_hand = select(override.sheet_id).where(override.points.is_not(None))
    marked = sheets.sheet_ids(group_id, assignment_id).where(
        tables.people.c.role == "student", or_(sheet.attempts_used > 0, sheet.id.in_(by_hand))
    )
    return tx.scalar(marked.limit(1)) is not None


def _percentage(weighting: Weighting, lines: Sequence[Line]) -> float | None:
    cells = {line.assignment.id: line.entry for line in lines if line.entry}
    columns = [Column(name, name, entry.max_points) for name, entry in cells.items()]
    try:
        total = Scheme(weighting, columns).total(cells)
    except EigensheetError:  # The instructor's gradebook says what is wrong with the groups.
        return None
    return total.percentage if total else None
