"""How far each student of a class has come with one assignment.

It reads the scores that were stored for the LMS, so that a long list decodes no sheet or attempt,
except where work was handed in late and more than once.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from sqlalchemy import Executable, exists, func, select

from eigensheet.web import scoring
from eigensheet.web.instructor.desk import Desk
from eigensheet.web.store import excusals, queue, sheets, tables
from eigensheet.web.store.people import Person
from eigensheet.web.store.queue import Passback

_WORST_FIRST = ("failed", "waiting", "sent")


@dataclass(frozen=True)
class Progress:
    person: Person
    passbacks: Sequence[Passback]
    """One for each gradebook column that the assignment is linked to."""
    attempts: int = 0
    has_draft: bool = False
    is_extended: bool = False
    is_overridden: bool = False
    is_excused: bool = False
    is_resubmitted: bool = False
    """Whether an attempt came after the instructor had given points."""
    points: float = 0
    max_points: float = 0
    is_pending: bool = False
    penalty: float = 0
    """The greatest among the attempts that count."""
    least_penalty: float = 0

    @property
    def has_score(self) -> bool:
        return bool(self.attempts or self.is_overridden) and not self.is_excused

    @property
    def awaits_mark(self) -> bool:
        return bool(self.has_score and self.is_pending)

    @property
    def stage(self) -> str:
        if self.is_excused:
            return "Excused"
        if self.has_score:
            return "Submitted" if self.attempts else "Marked by you"
        return "Draft" if self.has_draft else "Not started"

    @property
    def delivery(self) -> str:
        """The state of the passback that is furthest from arriving, or nothing."""
        return min((one.state for one in self.passbacks), key=_WORST_FIRST.index, default="")


@dataclass(frozen=True)
class Summary:
    students: int
    submitted: int
    drafts: int
    not_started: int
    awaiting: int
    resubmitted: int
    undelivered: int
    mean: float | None
    """The mean share of the points, among those who have a score."""


def class_progress(desk: Desk, assignment_id: str) -> list[Progress]:
    """A student who has left the class is listed only if they have a score."""
    passbacks = defaultdict(list)
    with desk.site.db.reading() as tx:
        found = [row._asdict() for row in tx.execute(_by_sheet(desk.group.id, assignment_id))]
        for passback in queue.passbacks(tx, desk.group.id, assignment_id):
            passbacks[passback.person_id].append(passback)
    facts = {one.pop("person_id"): one for one in found}
    rows = [Progress(one, passbacks[one.id], **facts.get(one.id, {})) for one in desk.students]
    rows = [_with_penalties(desk, assignment_id, row) for row in rows]
    rows = [replace(row, passbacks=()) if row.is_excused else row for row in rows]
    return [row for row in rows if row.person.active or row.attempts or row.is_overridden]


def _with_penalties(desk: Desk, assignment_id: str, row: Progress) -> Progress:
    """From the penalties of all attempts to those of the attempts that count."""
    if row.penalty == row.least_penalty:
        return row
    with desk.site.db.reading() as tx:
        sheet = sheets.find_sheet(tx, row.person.id, assignment_id)
    score = scoring.score(desk.site, sheet) if sheet else None
    shares = [one.penalty for one in score.by_problem.values()] if score else []
    return replace(row, penalty=max(shares, default=0), least_penalty=min(shares, default=0))


def _by_sheet(group_id: int, assignment_id: str) -> Executable:
    sheet, score, attempt = tables.sheets.c, tables.scores.c, tables.attempts.c
    draft, override = tables.drafts.c, tables.overrides.c
    most, least = (
        select(extreme(attempt.penalty)).where(attempt.sheet_id == sheet.id).scalar_subquery()
        for extreme in (func.max, func.min)
    )
    given = exists().where(override.sheet_id == sheet.id, override.points.is_not(None))
    return (
        select(
            sheet.person_id,
            sheet.attempts_used.label("attempts"),
            exists().where(draft.sheet_id == sheet.id, draft.text != "").label("has_draft"),
            (sheet.extended_due.is_not(None) | (sheet.extra_attempts > 0)).label("is_extended"),
            given.label("is_overridden"),
            excusals.of_whole_sheet().label("is_excused"),
            given.where(override.after_attempt < sheet.attempts_used).label("is_resubmitted"),
            func.coalesce(score.points, 0).label("points"),
            func.coalesce(score.max_points, 0).label("max_points"),
            func.coalesce(score.pending_manual, False).label("is_pending"),
            func.coalesce(most, 0).label("penalty"),
            func.coalesce(least, 0).label("least_penalty"),
        )
        .select_from(tables.sheets.outerjoin(tables.scores))
        .where(sheet.id.in_(sheets.sheet_ids(group_id, assignment_id)))
    )


def summary(rows: Sequence[Progress]) -> Summary:
    scored = [row for row in rows if row.has_score]
    shares = [row.points / row.max_points for row in scored if row.max_points]
    stages = [row.stage for row in rows]
    return Summary(
        students=len(rows) - stages.count("Excused"),
        submitted=len(scored),
        drafts=stages.count("Draft"),
        not_started=stages.count("Not started"),
        awaiting=sum(row.awaits_mark for row in rows),
        resubmitted=sum(row.is_resubmitted for row in rows),
        undelivered=sum(row.delivery in ("failed", "waiting") for row in rows),
        mean=sum(shares) / len(shares) if shares else None,
    )
