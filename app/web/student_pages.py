"""What a student is shown. Marks and solutions are left out here, not hidden in a template."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from urllib.parse import quote

from fastapi import Request, Response

from eigensheet.course.assignment import Assignment
from eigensheet.generator.problem import Problem
from eigensheet.marks.attempts import Attempt, Override, number_of, only, own_points, tally
from eigensheet.marks.graded import RESUBMITTED, TOTAL, Graded
from eigensheet.marks.remarks import fate_note
from eigensheet.marks.tables import is_superseded
from eigensheet.typeset.documents import printed_points
from eigensheet.typeset.html.labels import label_html
from eigensheet.web import answer_boxes, navigator, scoring
from eigensheet.web.answer_boxes import Verdict, out_of, worth
from eigensheet.web.deadlines import countdown
from eigensheet.web.drafts import new_token
from eigensheet.web.errors import Refused
from eigensheet.web.policy import Standing, standing
from eigensheet.web.scoring import Score
from eigensheet.web.site import Site
from eigensheet.web.store import attempts, excusals, sheets
from eigensheet.web.store.people import Person
from eigensheet.web.store.sheets import SheetRecord

_HANDED_IN_BY = {
    "deadline": "Your saved answers were handed in for you at the deadline.",
    "instructor": "Your instructor entered these answers.",
}


@dataclass(frozen=True)
class Visit:
    """A person at their own sheet. An instructor's is a preview, which no date holds back."""

    site: Site
    person: Person
    token: str
    assignment: Assignment
    sheet: SheetRecord
    standing: Standing

    @property
    def path(self) -> str:
        return _path(self.token, self.assignment)

    @property
    def is_preview(self) -> bool:
        return self.person.role == "instructor"

    @property
    def is_editable(self) -> bool:
        return self.standing.can_submit or self.is_preview

    @property
    def shows_solutions(self) -> bool:
        return self.standing.shows_solutions or self.is_preview

    @property
    def problems(self) -> list[Problem]:
        """None at all before the opening time."""
        is_open = self.standing.is_open or self.is_preview
        return self.site.shelf.problems(self.sheet) if is_open else []

    def problem_with(self, label: str) -> tuple[Problem, int]:
        """The problem that a label names, and its number. The others are not solved for it."""
        for number, issued in enumerate(self.sheet.variant.problems, start=1):
            if label.startswith(f"{number}."):
                return self.site.shelf.problem(self.sheet, issued), number
        raise Refused(404, answer_boxes.NO_SUCH_ANSWER)

    @property
    def labels(self) -> list[str]:
        return scoring.labels(self.problems)


@dataclass(frozen=True)
class PastAttempt:
    number: int
    when: str
    late: str
    points: str
    """Empty while marks are not shown."""
    counts: bool
    name: str
    by: str
    answers: list[tuple[str, str, Verdict | None]]


def assignments_page(request: Request, site: Site, person: Person, token: str) -> Response:
    entries = []
    for assignment in site.shelf.assignments().values():
        with site.db.reading() as tx:
            sheet = sheets.find_sheet(tx, person.id, assignment.id)
            is_excused = sheet is not None and excusals.is_excused(tx, sheet.id)
        if not (assignment.is_listed or (sheet and sheet.attempts_used)):
            continue
        now = standing(assignment, sheet, site.now())
        score = scoring.score(site, sheet) if sheet and _shows_feedback(now) else None
        state, tone = ("Excused", "") if is_excused else _state(now)
        entry = {"title": assignment.title, "path": _path(token, assignment)}
        entries.append(entry | {"state": state, "tone": tone, "facts": _facts(now, score)})
    return site.page(request, "assignments.html", person=person, token=token, entries=entries)


def sheet_page(
    request: Request,
    visit: Visit,
    status: int = 200,
    *,
    typed: Mapping[str, str] | None = None,
    unreadable: Mapping[str, str] | None = None,
    refusal: str = "",
    blank: Sequence[str] = (),
    replaced: Sequence[str] = (),
    problem: int | None = None,
) -> Response:
    """The inputs hold the drafts or, once nothing more can be handed in, what was handed in.

    What went wrong in a check is told at the problem that was checked.
    """
    site, sheet, now = visit.site, visit.sheet, visit.standing
    with site.db.reading() as tx:
        drafts, made = sheets.drafts(tx, sheet.id), attempts.attempts(tx, sheet.id)
        overrides, token = attempts.overrides(tx, sheet.id), new_token(tx, sheet)
    student, problems = visit.person.student, visit.problems
    score = tally(student, sheet.variant, made, overrides) if _shows_feedback(now) else None
    numbers = range(1, len(sheet.variant.problems) + 1)
    shown = {n: attempt for attempt in made for n in numbers if attempt.covers(n)}
    if score and not visit.is_editable:
        shown |= score.by_problem
    marked = {
        label: text
        for number, attempt in shown.items()
        for label, text in attempt.answers.items()
        if number_of(label) == number
    }
    texts = {**(marked if shown and not visit.is_editable else drafts), **(typed or {})}
    graded = {n: _graded(attempt, score, n) for n, attempt in shown.items()} if score else {}
    marks = _marks(graded)
    labels = scoring.labels(problems)
    history = [_past(visit, labels, attempt, made, score, overrides) for attempt in made]
    stops = navigator.stops(
        sheet.variant.problems, now, made, score, texts, is_editable=visit.is_editable
    )
    return site.page(
        request,
        "sheet.html",
        status,
        person=visit.person,
        assignment=visit.assignment,
        home=f"/s/{visit.token}",
        path=visit.path,
        token=token,
        kept_as=f"{sheet.id} {sheet.variant.code}",
        facts={"Variant": sheet.variant.code} | _facts(now, score) | _penalty(now),
        editable=visit.is_editable,
        why_not=now.why_not,
        countdown=None if visit.is_preview else countdown(now),
        terms=_terms(now),
        solutions=visit.shows_solutions,
        problems=[
            answer_boxes.posed(
                site, problem, number, texts, marks, marked, released=visit.shows_solutions
            )
            for number, problem in enumerate(problems, start=1)
        ],
        points=[
            out_of(graded[number].problem_points(number), one.points)
            if number in graded and graded[number].is_marked(number)
            else worth(one.points)
            for number, one in enumerate(sheet.variant.problems, start=1)
        ],
        marked_in={n: navigator.name_at(attempt, made, n) for n, attempt in shown.items()},
        has_changes=any(stop.has_changes for stop in stops),
        stops=stops,
        remarks=_remarks(score.graded, _without_total(visit, made, overrides)) if score else {},
        attempts=history,
        unreadable=unreadable,
        refusal=refusal,
        blank=blank,
        replaced=replaced,
        checked=problem if problem in numbers else None,
    )


def solutions_page(request: Request, visit: Visit) -> Response:
    site, variant = visit.site, visit.sheet.variant
    problems = [
        (
            problem.title,
            worth(variant.problems[number - 1].points),
            answer_boxes.statement(site, problem, number),
            answer_boxes.solution(site, problem, number),
        )
        for number, problem in enumerate(visit.problems, start=1)
    ]
    return site.page(
        request,
        "solutions.html",
        assignment=visit.assignment,
        path=visit.path,
        code=variant.code,
        problems=problems,
    )


def _path(token: str, assignment: Assignment) -> str:
    return f"/s/{token}/{quote(assignment.id, safe='')}"


def _shows_feedback(now: Standing) -> bool:
    return now.is_open and now.shows_feedback


def _percent(share: float) -> str:
    return f"{printed_points(100 * share)}%"


def _state(now: Standing) -> tuple[str, str]:
    if not now.is_open:
        return "Not open yet", ""
    if now.can_submit and now.attempts_used and not all(now.used_by_problem.values()):
        return "In progress", "warn"
    if now.attempts_used:
        return "Submitted", "good"
    if not now.can_submit:
        return "Closed", ""
    return ("Late", "warn") if now.is_late else ("To do", "warn")


def _facts(now: Standing, score: Score | None) -> dict[str, str]:
    facts = {}
    if not now.is_closed:
        left, allowed = now.attempts_left, now.attempts_allowed
        if now.is_by_problem and left:
            facts["Attempts"] = f"{allowed} for each problem"
        else:
            facts["Attempts left"] = "No limit" if left is None else f"{left} of {allowed}"
    if score and score.graded.is_excused:
        facts["Score"] = "Excused"
    elif score:
        pending = " so far" if score.awaits_mark else ""
        if score.graded.given(TOTAL) is not None:
            pending = ", set by your instructor"
        facts["Score"] = out_of(score.points, score.max_points) + pending
    if now.opens and not now.is_open:
        facts["Opens"] = now.when(now.opens)
    if now.due:
        facts["Due"] = now.when(now.due)
    return facts


def _penalty(now: Standing) -> dict[str, str]:
    if now.closes is None or now.closes == now.due or now.is_closed:
        return {}
    share = now.schedule.late_penalty
    cost = f"{_percent(share)} off for each day begun" if share else "No penalty"
    return {"Late work": f"{cost}, until {now.when(now.closes)}"}


def _terms(now: Standing) -> str:
    """What pressing the button will cost."""
    left = now.attempts_left
    terms = {
        None: "You may submit as often as you like. Your best attempt counts.",
        0: "",
        1: "You have one attempt left.",
    }.get(left, f"You have {left} attempts left. Your best attempt counts.")
    if now.is_by_problem:
        cost = "" if left is None else ", and spends an attempt at each"
        terms = f"This hands in the problems that you have changed{cost}. The best attempt "
        terms += "at each problem counts."
    late = f" An attempt made now is late, and loses {_percent(now.penalty)} of its points."
    return terms + (late if now.penalty else "")


def _graded(attempt: Attempt, score: Score, number: int) -> Graded:
    """The instructor's marks for a problem are shown with the attempt that counts for it."""
    if number in score.counts(attempt):
        return score.graded
    return replace(score.graded, results=attempt.results, answers=(), decisions={})


def _marks(by_problem: Mapping[int, Graded]) -> dict[str, Verdict]:
    marks = {}
    for number, graded in by_problem.items():
        result = graded.results[number - 1]
        for name, mark in result.items():
            label, most = f"{number}.{name}", result.worth[name]
            if (given := graded.given(label)) is not None:
                marks[label] = Verdict("Instructor's mark", "", out_of(given, most))
            elif not is_superseded(graded, number, name):
                marks[label] = answer_boxes.verdict(mark, out_of(mark.score * most, most))
    return marks


def _past(
    visit: Visit,
    labels: Sequence[str],
    attempt: Attempt,
    made: Sequence[Attempt],
    score: Score | None,
    overrides: Mapping[str, Override],
) -> PastAttempt:
    marks, points, counts = {}, "", False
    if score:
        numbers = [number for number in score.graded.numbers if attempt.covers(number)]
        marks = _marks({number: _graded(attempt, score, number) for number in numbers})
        names = {label.partition(".")[2] for label in marks}
        marks = {label: mark.naming(names) for label, mark in marks.items()}
        counts = bool(score.counts(attempt)) and score.graded.given(TOTAL) is None
        most = only(visit.sheet.variant, numbers).max_points
        points = out_of(own_points(score, attempt, overrides), most)
    return PastAttempt(
        attempt.number,
        visit.standing.when(attempt.submitted_at),
        _percent(attempt.penalty) if attempt.penalty else "",
        points,
        counts,
        navigator.name_of(attempt, made),
        _HANDED_IN_BY.get(attempt.by, ""),
        [
            (label, attempt.answers.get(label, ""), marks.get(label))
            for label in labels
            if attempt.covers(number_of(label))
        ],
    )


def _without_total(visit: Visit, made: Sequence[Attempt], overrides: Mapping[str, Override]) -> str:
    """What the attempts earn, if a total by hand counts in place of that."""
    if not made or overrides.get(TOTAL, Override()).points is None:
        return ""
    rest = {label: one for label, one in overrides.items() if label != TOTAL and one.after_attempt}
    score = tally(visit.person.student, visit.sheet.variant, made, rest)
    assert score
    return out_of(score.points, score.max_points) + (" so far" if score.awaits_mark else "")


def _remarks(graded: Graded, earned: str) -> dict[str, str]:
    remarks = {}
    for label, decision in graded.decisions.items():
        about = "Total" if label == TOTAL else label_html(label)
        given = graded.given(label)
        points = "" if given is None else f"{worth(given)}. "
        if remark := points + decision.comment:
            remarks[about] = remark
    for number in graded.numbers:
        if note := fate_note(graded, number):
            about = f"Problem {number}"
            remarks[about] = f"{note.replace(about, 'It', 1)} {remarks.get(about, '')}".strip()
    if earned:
        remarks["Your attempts"] = f"They earn {earned}. The total above counts in place of that."
    if any(flag.kind == RESUBMITTED for flag in graded.flags):
        remarks["Your last attempt"] = "It came after these marks, and your instructor is told so."
    return remarks
