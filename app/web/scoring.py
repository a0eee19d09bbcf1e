"""Handing in, and all else that changes a score.

Marking takes its time outside any transaction. Each change then locks the sheet, checks again,
and writes itself together with the score that the LMS is to get.
"""

from __future__ import annotations

import hashlib
import json
import math
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import TYPE_CHECKING

from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.assignment import Assignment
from eigensheet.generator.problem import Problem
from eigensheet.grader.marks import Result
from eigensheet.lms.tables import cell
from eigensheet.marks import totals
from eigensheet.marks.attempts import Attempt, By, Override, Score, number_of, tally
from eigensheet.marks.graded import TOTAL
from eigensheet.marks.one_student import field_flags
from eigensheet.sheets.manifest import Variant
from eigensheet.sheets.revising import revised
from eigensheet.web.entering import Entry, entered, is_repeat
from eigensheet.web.errors import Refused
from eigensheet.web.policy import Standing, standing
from eigensheet.web.store import Transaction, attempts, excusals, people, queue, revisions, sheets
from eigensheet.web.store.columns import storable
from eigensheet.web.store.people import Person
from eigensheet.web.store.sheets import SheetRecord

if TYPE_CHECKING:
    from eigensheet.web.site import Site

__all__ = [
    "Outcome",
    "Score",
    "labels",
    "regrade",
    "revise",
    "score",
    "scores",
    "set_excused",
    "set_extension",
    "set_override",
    "submit",
]

MOST_EXTRA_ATTEMPTS = 1000


@dataclass(frozen=True)
class Outcome:
    attempt: Attempt | None
    """None if nothing was recorded: some answer is unreadable, or else all are blank."""
    unreadable: dict[str, str] = field(default_factory=dict)
    """Why, by label."""
    repeated: bool = False
    """The token was spent already, on `attempt`. Any other answers were kept as drafts only."""
    unchanged: bool = False
    """Nothing was recorded, as no problem that has an attempt left has new answers."""


def submit(
    site: Site,
    person: Person,
    assignment_id: str,
    answers: Mapping[str, str],
    *,
    token: str,
    anyway: bool = False,
    arrived: datetime | None = None,
    problem: int | None = None,
    by: By = "student",
    are_drafts: bool = False,
) -> Outcome:
    """Mark and record an attempt, which is on the disk when this returns.

    `token` stands for one showing of the form, and can be spent once. The deadline is judged by
    when the request `arrived`, which is now unless it has had to wait.

    With a `problem`, only its answers are handed in. No date or limit holds an instructor back, and
    only a student's own answers become their drafts. Answers that `are_drafts` are not saved
    again, over newer ones, and spend nothing if an earlier attempt had just the same.
    """
    arrived = arrived or site.now()
    assignment = site.shelf.assignment(assignment_id)
    sheet = site.shelf.sheet_for(person, assignment_id)
    problems = site.shelf.problems(sheet)
    typed = {label: storable(answers[label]) for label in labels(problems) if label in answers}
    given_token, token = token, hashlib.sha256(json.dumps(token or typed).encode()).hexdigest()
    with site.db.reading() as tx:
        earlier = attempts.attempt_with(tx, sheet.id, token)
        is_in_parts = problem is not None or assignment.schedule.attempts_per == "problem"
        made = attempts.attempts(tx, sheet.id) if is_in_parts else []
    if earlier and earlier.answers == typed:
        return Outcome(earlier, repeated=True)
    entry = Entry({})
    if not earlier:
        entry = entered(_allowed(assignment, sheet, arrived, by), sheet, made, typed, problem, by)
    results = site.markers.mark(sheet.id, sheet.variant, problems, entry.answers, assignment.rules)
    unreadable = {
        label: why
        for label, why in _unreadable(results, sheet.variant).items()
        if problem in (None, number_of(label))
    }
    # The commit waits for the disk, and comes last so that other work goes on meanwhile.
    with ExitStack() as commit, site.precedence.long():
        tx = commit.enter_context(site.db.transaction())
        marked_on, sheet = sheet.variant, sheets.lock_sheet(tx, sheet.id)
        if by == "student" and not are_drafts:
            sheets.save_drafts(tx, sheet.id, typed, arrived)
        if earlier := attempts.attempt_with(tx, sheet.id, token):
            return Outcome(earlier, repeated=True)
        now = _allowed(assignment, sheet, arrived, by)
        before = attempts.attempts(tx, sheet.id)
        if are_drafts and not is_in_parts and is_repeat(before, typed):
            return Outcome(None, unchanged=True)
        made = before if is_in_parts else []
        if entered(now, sheet, made, typed, problem, by) == entry and sheet.variant == marked_on:
            if not entry.answers or (unreadable and not anyway):
                return Outcome(None, unreadable, unchanged=entry.is_unchanged)
            attempt = attempts.add_attempt(
                *(tx, sheet.id, token, arrived, entry.answers, results, now.penalty),
                problem=problem,
                spent_on=entry.spent_on,
                by=by,
            )
            overrides = attempts.overrides(tx, sheet.id)
            found = tally(person.student, sheet.variant, [*before, attempt], overrides)
            _queue(tx, sheet, found, arrived)
            return Outcome(attempt, unreadable)
    # Another attempt or an edit came in during the marking, and changed what this one is at.
    return submit(
        *(site, person, assignment_id, answers),
        token=given_token,
        anyway=anyway,
        arrived=arrived,
        problem=problem,
        by=by,
        are_drafts=are_drafts,
    )


def score(site: Site, sheet: SheetRecord) -> Score | None:
    with site.db.reading() as tx:
        return _score(tx, sheet)


def scores(site: Site, group_id: int, assignment_id: str) -> dict[int, Score]:
    """By person id, for everyone in the group who has a score."""
    with site.db.reading() as tx:
        students = {person.id: person.student for person in people.members(tx, group_id)}
        issued = sheets.sheets_of(tx, group_id, assignment_id)
        made = attempts.attempts_of(tx, group_id, assignment_id)
        overrides = attempts.overrides_of(tx, group_id, assignment_id)
    found = {
        one.person_id: tally(
            students[one.person_id], one.variant, made.get(one.id, ()), overrides.get(one.id, {})
        )
        for one in issued
    }
    return {person_id: one for person_id, one in found.items() if one}


def set_override(
    site: Site, sheet: SheetRecord, label: str, points: float | None, comment: str = ""
) -> None:
    """Decide a field (`1.Q`), a problem (`1`) or the `total`. No points and no comment undo it."""
    worth = totals.worths(sheet.variant, site.shelf.problems(sheet))
    if label not in worth:
        raise Refused(400, f"This sheet has no {storable(label[:40])}. It has {', '.join(worth)}.")
    if points is not None and (not math.isfinite(points) or points < 0):
        raise Refused(400, f"The points for {label} should be a number, 0 or more.")
    if points is not None and label != TOTAL:
        fault = f"{label} is worth {cell(worth[label])}, not {cell(points)}."
        if (points := totals.within(points, worth[label])) is None:
            raise Refused(400, f"{fault} Give extra credit in the total.")
    with site.db.transaction() as tx:
        sheet = sheets.lock_sheet(tx, sheet.id)
        if points is not None and "." in label and not sheet.attempts_used:
            raise Refused(400, "Nothing has been handed in. Give points for the whole problem.")
        revisions.unflag_mark(tx, sheet.id, label)
        attempts.save_override(tx, sheet.id, label, Override(points, comment, sheet.attempts_used))
        _publish(tx, sheet, site.now())


def set_excused(site: Site, sheet: SheetRecord, label: str, excused: bool) -> None:
    """From the `total`, the assignment does not count. From a problem, that has full points."""
    if label not in (TOTAL, *(str(n + 1) for n in range(len(sheet.variant.problems)))):
        raise Refused(404, "This sheet has no such problem. Reload the page.")
    with site.db.transaction() as tx:
        sheet = sheets.lock_sheet(tx, sheet.id)
        excusals.save(tx, sheet, label, excused)
        if queue.is_published(tx, sheet.id):
            _publish(tx, sheet, site.now())


def set_extension(
    site: Site, sheet: SheetRecord, due: datetime | None, extra_attempts: int
) -> None:
    """Attempts that are no longer late lose their penalty."""
    if not 0 <= extra_attempts <= MOST_EXTRA_ATTEMPTS:
        raise Refused(400, f"Extra attempts should be from 0 to {MOST_EXTRA_ATTEMPTS}.")
    assignment = site.shelf.assignment(sheet.assignment_id)
    with site.db.transaction() as tx:
        sheets.extend(tx, sheet.id, due, extra_attempts)
        sheet = sheets.lock_sheet(tx, sheet.id)
        _revise_penalties(tx, assignment, sheet)
        _publish(tx, sheet, site.now())


def regrade(site: Site, group_id: int, assignment_id: str) -> int:
    """Mark every attempt again by today's grader, points, rules and dates. Overrides stay.

    Returns the number of attempts that changed. A sheet that cannot be solved keeps its marks, and
    is named in a refusal once the others are done.
    """
    assignment = site.shelf.assignment(assignment_id)
    with site.db.reading() as tx:
        issued = sheets.sheets_of(tx, group_id, assignment_id)
    changed, faults = 0, []
    for sheet in issued:
        try:
            changed += revise(site, assignment, sheet, mark_again=True)
        except EigensheetError as error:
            faults.append(f"{sheet.variant.id}: {error}")
    if faults:
        raise Refused(
            409,
            f"{len(faults)} of the sheets could not be solved again and keep their marks. "
            f"The rest were regraded. The first is that of {faults[0]}",
        )
    return changed


def revise(site: Site, assignment: Assignment, was: SheetRecord, *, mark_again: bool) -> int:
    """Give a sheet today's words, points and dates, and count the attempts that change by it.

    They are marked again in any case if a problem's worth has changed.
    """
    variant = revised(was.variant, assignment.slots)
    with site.db.reading() as tx:
        made = attempts.attempts(tx, was.id)
    mark_again = mark_again or _worths(variant) != _worths(was.variant)
    is_dated = any(x.penalty != standing(assignment, was, x.submitted_at).penalty for x in made)
    if variant == was.variant and not (made and (mark_again or is_dated)):
        return 0
    marks = {}
    if mark_again and made:
        problems = site.shelf.problems(replace(was, variant=variant))
        marks = {
            one.id: site.markers.mark(was.id, variant, problems, one.answers, assignment.rules)
            for one in made
        }
    with site.db.transaction() as tx:
        sheet = sheets.lock_sheet(tx, was.id)
        if (sheet.variant, sheet.attempts_used) == (was.variant, was.attempts_used):
            score, before = _score(tx, sheet), attempts.attempts(tx, sheet.id)
            sheets.set_variant(tx, sheet.id, variant)
            sheet = replace(sheet, variant=variant)
            stale = _stale_points(was.variant, variant, attempts.overrides(tx, sheet.id))
            revisions.flag_marks(tx, sheet.id, stale)
            for attempt_id, results in marks.items():
                attempts.set_results(tx, attempt_id, results)
            _revise_penalties(tx, assignment, sheet)
            if _as_sent(score) != _as_sent(_score(tx, sheet)):
                _publish(tx, sheet, site.now())
            return sum(one not in before for one in attempts.attempts(tx, sheet.id))
    # An attempt, or another worker's revision, came in during the marking.
    return revise(site, assignment, sheet, mark_again=mark_again)


def _worths(variant: Variant) -> list[object]:
    return [(x.points, x.dropped, x.excused, x.selection.weights) for x in variant.problems]


def _as_sent(score: Score | None) -> object:
    return score and (score.points, score.max_points, score.awaits_mark)


def _stale_points(then: Variant, now: Variant, overrides: Mapping[str, Override]) -> list[str]:
    """The labels at which the instructor gave points for what is now worth more or less."""
    pairs = enumerate(zip(then.problems, now.problems, strict=True), start=1)
    changed = {
        str(number)
        for number, (old, new) in pairs
        if old.points != new.points and not (new.dropped or new.excused)
    }
    changed |= {TOTAL} if then.max_points != now.max_points else set()
    given = (label for label, override in overrides.items() if override.points is not None)
    return [label for label in given if label.partition(".")[0] in changed]


def labels(problems: Sequence[Problem]) -> list[str]:
    return [f"{n}.{asked.name}" for n, one in enumerate(problems, start=1) for asked in one.fields]


def _allowed(assignment: Assignment, sheet: SheetRecord, arrived: datetime, by: By) -> Standing:
    found = standing(assignment, sheet, arrived)
    if not found.can_submit and by != "instructor":
        raise Refused(403, found.why_not)
    return found


def _unreadable(results: Sequence[Result], variant: Variant) -> dict[str, str]:
    flags = field_flags(results, variant)
    return {flag.label: flag.message for flag in flags if flag.kind == "invalid"}


def _revise_penalties(tx: Transaction, assignment: Assignment, sheet: SheetRecord) -> None:
    for attempt in attempts.attempts(tx, sheet.id):
        penalty = standing(assignment, sheet, attempt.submitted_at).penalty
        if penalty != attempt.penalty:
            attempts.set_penalty(tx, attempt.id, penalty)


def _score(tx: Transaction, sheet: SheetRecord) -> Score | None:
    person = people.person(tx, sheet.person_id)
    assert person
    made, overrides = attempts.attempts(tx, sheet.id), attempts.overrides(tx, sheet.id)
    return tally(person.student, sheet.variant, made, overrides)


def _publish(tx: Transaction, sheet: SheetRecord, now: datetime) -> None:
    _queue(tx, sheet, _score(tx, sheet), now)


def _queue(tx: Transaction, sheet: SheetRecord, found: Score | None, now: datetime) -> None:
    """If the instructor withdrew the only points, the LMS must lose them too."""
    if found or queue.is_published(tx, sheet.id):
        queue.publish(
            tx,
            sheet.id,
            points=found.points if found else 0,
            max_points=sheet.variant.max_points,
            pending_manual=found.awaits_mark if found else True,
            submitted_at=found.attempt.submitted_at if found and found.attempt else now,
        )
