"""The assignments, and a whole class's work on one of them."""

from __future__ import annotations

from collections.abc import Callable

from fastapi import APIRouter, Response
from markupsafe import Markup

from eigensheet.marks.class_report import class_report
from eigensheet.web import scoring
from eigensheet.web.errors import Refused
from eigensheet.web.instructor import exports
from eigensheet.web.instructor.desk import TheDesk, confirmed
from eigensheet.web.instructor.progress import Progress, class_progress, summary
from eigensheet.web.policy import standing
from eigensheet.web.store import platforms, queue

router = APIRouter()

_FILTERS: dict[str, tuple[str, Callable[[Progress], bool]]] = {
    "all": ("All", lambda row: True),
    "awaiting": ("Awaiting a mark", lambda row: row.awaits_mark),
    "resubmitted": ("Handed in after your mark", lambda row: row.is_resubmitted),
    "missing": ("Not submitted", lambda row: not (row.has_score or row.is_excused)),
    "late": ("Late", lambda row: row.penalty > 0),
}


@router.get("")
def assignments(desk: TheDesk) -> Response:
    now = desk.site.now()
    listed = [
        (one, standing(one, None, now), summary(class_progress(desk, one.id)))
        for one in desk.site.shelf.assignments().values()
    ]
    return desk.page("assignments", listed=listed)


@router.get("/{assignment_id}")
def class_table(desk: TheDesk, assignment_id: str, show: str = "all") -> Response:
    assignment = desk.assignment(assignment_id)
    rows = class_progress(desk, assignment.id)
    show = show if show in _FILTERS else "all"
    with desk.site.db.reading() as tx:
        link = platforms.link(tx, desk.group.id, assignment.id)
    return desk.page(
        "class",
        assignment=assignment,
        standing=standing(assignment, None, desk.site.now()),
        summary=summary(rows),
        rows=rows,
        shown=list(filter(_FILTERS[show][1], rows)),
        showing=show,
        filters=[(key, name, sum(map(fits, rows))) for key, (name, fits) in _FILTERS.items()],
        has_column=bool(link and link.lineitem_url),
    )


@router.get("/{assignment_id}/report")
def report(desk: TheDesk, assignment_id: str) -> Response:
    assignment = desk.assignment(assignment_id)
    graded = exports.class_marks(desk, assignment)
    inside = class_report(assignment.title, graded, back=desk.path(assignment.id))
    return desk.page("report", assignment=assignment, report=Markup(inside))


@router.get("/{assignment_id}/tables/{name}")
def download(desk: TheDesk, assignment_id: str, name: str) -> Response:
    assignment = desk.assignment(assignment_id)
    if name not in exports.TABLES:
        raise Refused(404, "There is no such table.")
    return exports.class_table(desk, assignment, name)


@router.post("/{assignment_id}/regrade")
def regrade(desk: TheDesk, assignment_id: str) -> Response:
    assignment = desk.assignment(assignment_id)
    changed = scoring.regrade(desk.site, desk.group.id, assignment.id)
    return confirmed(desk.path(assignment.id), "regraded", changed)


@router.post("/{assignment_id}/retry")
def retry(desk: TheDesk, assignment_id: str) -> Response:
    assignment = desk.assignment(assignment_id)
    with desk.site.db.transaction() as tx:
        count = queue.retry(tx, desk.group.id, assignment.id)
    return confirmed(desk.path(assignment.id), "retried", count)
