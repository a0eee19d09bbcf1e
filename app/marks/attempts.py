"""From a sheet's attempts and overrides to the score that counts. Nothing here is stored."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal

from eigensheet.grader.marks import Result
from eigensheet.lms.students import Student
from eigensheet.marks.graded import (
    NOTHING_HANDED_IN,
    RESUBMITTED,
    TOTAL,
    Decision,
    Flag,
    Graded,
    Outline,
)
from eigensheet.marks.one_student import field_flags
from eigensheet.marks.totals import decided
from eigensheet.sheets.manifest import Issued, Variant

By = Literal["student", "deadline", "instructor"]
"""Who or what handed an attempt in."""


@dataclass(frozen=True)
class Attempt:
    id: int
    sheet_id: int
    number: int
    submitted_at: datetime
    answers: dict[str, str]
    results: tuple[Result, ...]
    points: float
    """The grader's, before overrides and the penalty."""
    penalty: float
    """The share of the points that is lost for being late."""
    problem: int | None = None
    """The number of the problem that was checked, if not the whole sheet was handed in."""
    spent_on: tuple[int, ...] = ()
    """Where each problem has its own attempts, those that this one is at. The rest are blank."""
    by: By = "student"

    def covers(self, number: int) -> bool:
        return not self.spent_on or number in self.spent_on


@dataclass(frozen=True)
class Override(Decision):
    after_attempt: int = 0
    """How many attempts there were when the instructor decided."""


@dataclass(frozen=True)
class Score:
    attempt: Attempt | None
    """The best, and the latest among equals. None if only the instructor has given points.

    Where each problem has its own attempts, it is put together from those in `by_problem`.
    """
    graded: Graded
    """That attempt with the overrides and its penalty."""
    awaits_mark: bool
    """Whether a mark that the instructor has yet to give could change `points`."""
    by_problem: Mapping[int, Attempt] = field(default_factory=dict)
    """By number, the attempt that counts for each problem that has had one."""

    def counts(self, attempt: Attempt) -> list[int]:
        """The problems for which this is the attempt that counts."""
        return [number for number, best in self.by_problem.items() if best.id == attempt.id]

    @property
    def points(self) -> float:
        return self.graded.points

    @property
    def max_points(self) -> float:
        return self.graded.max_points


def tally(
    student: Student,
    variant: Variant,
    attempts: Sequence[Attempt],
    overrides: Mapping[str, Override],
) -> Score | None:
    """None until something is handed in, given points or excused.

    An excusal from the whole assignment lies over the marks, and changes none of them.
    """
    if TOTAL not in overrides or not (whole := overrides[TOTAL]).excused:
        return _tally(student, variant, attempts, overrides)
    beneath = {**overrides, TOTAL: replace(whole, excused=False)}
    score = _tally(student, variant, attempts, beneath)
    score = score or Score(None, _graded(student, variant, None, beneath), False)
    graded = decided(score.graded, {**score.graded.decisions, TOTAL: whole}, score.graded.outline)
    return replace(score, graded=graded, awaits_mark=False)


def _tally(
    student: Student,
    variant: Variant,
    attempts: Sequence[Attempt],
    overrides: Mapping[str, Override],
) -> Score | None:
    if not attempts:
        if all(override.points is None for override in overrides.values()):
            return None
        graded = _graded(student, variant, None, overrides)
        return Score(None, graded, not graded.is_final)
    best_of = _best_by_problem if any(one.spent_on for one in attempts) else _best
    best = best_of(student, variant, attempts, overrides)
    if not overrides:
        return best
    last = attempts[-1]
    flags = (
        *best.graded.flags,
        *_resubmitted(_graded(student, variant, last, {}), last, overrides),
    )
    return replace(best, graded=replace(best.graded, flags=flags))


def handed_in(attempts: Sequence[Attempt]) -> dict[str, str]:
    """By label, the answers of each problem's latest attempt."""
    found: dict[str, str] = {}
    for attempt in attempts:
        kept = {
            label: text for label, text in found.items() if not attempt.covers(number_of(label))
        }
        found = kept | attempt.answers
    return found


def number_of(label: str) -> int:
    """The problem of a label such as `1.Q` or `1`."""
    return int(label.partition(".")[0])


def typed_for(answers: Mapping[str, str], label: str) -> dict[str, str]:
    """The answers to a field or a problem, whatever their line ends and margins."""
    return {
        name: "\n".join(text.strip().splitlines())
        for name, text in answers.items()
        if name.startswith(label) and _is_under(name, label) and text.strip()
    }


def _best(
    student: Student,
    variant: Variant,
    attempts: Sequence[Attempt],
    overrides: Mapping[str, Override],
) -> Score:
    bare = [_score(student, variant, attempt, {}) for attempt in attempts]
    scores = [
        _score(student, variant, attempt, _decisions(attempt, bare, overrides))
        if overrides
        else alone
        for attempt, alone in zip(attempts, bare, strict=True)
    ]
    best, *rivals = _contenders(scores)
    flags = [*best.graded.flags]
    for rival in rivals:
        assert rival.attempt
        for flag in rival.graded.flags:
            message = f"Attempt {rival.attempt.number} may count once this is marked."
            if _undecided(rival.attempt, flag.label) and flag.label not in _labels(flags):
                flags.append(Flag(flag.kind, message, flag.label))
    assert best.attempt
    graded = replace(best.graded, flags=tuple(flags))
    by_problem = dict.fromkeys(graded.numbers, best.attempt)
    return Score(best.attempt, graded, best.awaits_mark or bool(rivals), by_problem)


def _best_by_problem(
    student: Student,
    variant: Variant,
    attempts: Sequence[Attempt],
    overrides: Mapping[str, Override],
) -> Score:
    """Each problem has a contest of its own, on a sheet where the others are dropped."""
    decisions: dict[str, Decision] = {}
    if total := overrides.get(TOTAL):
        decisions[TOTAL] = total
    winners, contests = {}, []
    for number in range(1, len(variant.problems) + 1):
        own = {label: one for label, one in overrides.items() if _is_under(label, str(number))}
        best = _best(student, only(variant, [number]), _entrants(attempts, number, own), own)
        assert best.attempt
        winners[number] = best.attempt
        decisions |= best.graded.decisions
        contests.append(best)
    counting = {number: one for number, one in winners.items() if one.covers(number)}
    results = tuple(one.results[number - 1] for number, one in winners.items())
    penalties = {
        number: 0 if contests[number - 1].graded.fate(number) else one.penalty
        for number, one in winners.items()
    }
    whole = replace(
        max(counting.values(), key=lambda one: one.number, default=attempts[-1]),
        answers={
            label: text
            for number, one in counting.items()
            for label, text in one.answers.items()
            if number_of(label) == number
        },
        results=results,
        points=round(sum(result.points for result in results), 9),
        penalty=max(penalties.values()),
        problem=None,
        spent_on=(),
    )
    graded = _graded(student, variant, whole, decisions, penalties)
    if graded.given(TOTAL) is not None or graded.is_excused:
        return Score(whole, graded, not graded.is_final, counting)
    known = _labels(graded.flags) | {""}
    open_ = [flag for one in contests for flag in one.graded.flags if flag.label not in known]
    graded = replace(graded, flags=(*graded.flags, *open_))
    return Score(whole, graded, any(one.awaits_mark for one in contests), counting)


def only(variant: Variant, numbers: Sequence[int]) -> Variant:
    """The sheet with its other problems dropped."""
    problems = tuple(
        issued if number in numbers else replace(issued, dropped=True, points=0)
        for number, issued in enumerate(variant.problems, start=1)
    )
    return replace(variant, problems=problems)


def _entrants(
    attempts: Sequence[Attempt], number: int, overrides: Mapping[str, Override]
) -> list[Attempt]:
    """The attempts at a problem, after a blank one if it has none or was marked while blank."""
    own = [attempt for attempt in attempts if attempt.covers(number)]
    if own and not any(0 < one.after_attempt < own[0].number for one in overrides.values()):
        return own
    return [replace(attempts[0], penalty=0), *own]


def own_points(score: Score, attempt: Attempt, overrides: Mapping[str, Override]) -> float:
    """What an attempt itself earned: not a total by hand, nor points given before any work."""
    graded = score.graded
    assert graded.variant
    counts = score.counts(attempt)
    on_answers = {
        label: decision
        for label, decision in graded.decisions.items()
        if label != TOTAL and number_of(label) in counts
        if label in overrides and overrides[label].after_attempt
    }
    variant = only(graded.variant, attempt.spent_on) if attempt.spent_on else graded.variant
    return _graded(graded.student, variant, attempt, on_answers).points


def _resubmitted(bare: Graded, last: Attempt, overrides: Mapping[str, Override]) -> Iterator[Flag]:
    """A flag for each mark that is older than the last attempt, until it is saved or removed."""
    assert bare.variant
    numbers = [number for number in bare.numbers if last.covers(number)]
    points = sum(bare.problem_points(n) * bare.share_kept(n) for n in numbers)
    most = only(bare.variant, numbers).max_points
    number, earned = last.number, f"{round(points, 2):g} of {most:g}"
    name = f"Attempt {number}"
    if last.spent_on:
        name = f"Work on problem {' and '.join(map(str, last.spent_on))}"
    for label, override in overrides.items():
        if override.points is not None and override.after_attempt < number:
            what = "the total" if label == TOTAL else label if "." in label else f"problem {label}"
            message = f"{name} was handed in after the instructor's mark for {what}."
            advice = f"The grader gives it {earned}. Save your mark again, or remove it."
            yield Flag(RESUBMITTED, message, label, advice)


def _labels(flags: Sequence[Flag]) -> set[str]:
    return {flag.label for flag in flags}


def _contenders(scores: Sequence[Score]) -> list[Score]:
    """The best, and then those that could still overtake it."""
    if len(scores) == 1:
        return [*scores]
    best = max(reversed(scores), key=lambda score: score.points)
    return [best, *(one for one in scores if one is not best and _ceiling(one) > best.points)]


def _ceiling(score: Score) -> float:
    graded = score.graded
    if score.attempt is None or graded.is_final:
        return score.points
    unmarked = sum(
        result.worth[name]
        for number, result in enumerate(graded.results, start=1)
        for name in result
        if not graded.is_marked(number) and graded.field_points(number, name) is None
    )
    return round(graded.points + unmarked * (1 - graded.penalty), 9)


def _decisions(
    attempt: Attempt, bare: Sequence[Score], overrides: Mapping[str, Override]
) -> dict[str, Decision]:
    found = {
        label: _decision(attempt, label, override, _up_to(bare, override.after_attempt))
        for label, override in overrides.items()
    }
    return {label: decision for label, decision in found.items() if decision}


def _up_to(scores: Sequence[Score], number: int) -> list[Score]:
    return [score for score in scores if score.attempt and score.attempt.number <= number]


def _decision(
    attempt: Attempt, label: str, override: Override, before: Sequence[Score]
) -> Decision | None:
    """What an override means for one attempt, given the attempts that were made `before` it.

    It holds for all of those, and for later ones with the same answer. But a mark for an answer
    that the grader left open says nothing of another answer, which the grader did mark.
    """
    decision = Decision(override.points, override.comment, excused=override.excused)
    if label == TOTAL or override.excused or not before:
        return decision
    seen = [score.attempt for score in before if score.attempt]
    typed = _typed(attempt, label)
    if all(_typed(earlier, label) != typed for earlier in seen):
        return None
    contenders = [score.attempt for score in _contenders(before) if score.attempt]
    judged = [_typed(one, label) for one in contenders if _undecided(one, label)]
    if not judged or (typed in judged and (typed or not any(judged))):
        return decision
    if not _undecided(attempt, label):
        return None
    if not typed and override.points is not None:  # The written answer came with another attempt.
        return Decision(0)
    return decision


def _is_under(part: str, label: str) -> bool:
    return label in (part, part.partition(".")[0])


def _typed(attempt: Attempt, label: str) -> dict[str, str]:
    return typed_for(attempt.answers, label)


def _undecided(attempt: Attempt, label: str) -> bool:
    return any(
        mark.undecided and _is_under(f"{number}.{name}", label)
        for number, result in enumerate(attempt.results, start=1)
        for name, mark in result.items()
    )


def _score(
    student: Student, variant: Variant, attempt: Attempt, decisions: Mapping[str, Decision]
) -> Score:
    graded = _graded(student, variant, attempt, decisions)
    return Score(attempt, graded, not graded.is_final)


def _out_of(result: Result, issued: Issued) -> Result:
    """An attempt may have been marked while the points of its sheet were being changed."""
    if not result.max_points or abs(result.max_points - issued.points) < 1e-6:
        return result
    scale = issued.points / result.max_points
    return replace(result, worth={name: scale * one for name, one in result.worth.items()})


def _graded(
    student: Student,
    variant: Variant,
    attempt: Attempt | None,
    decisions: Mapping[str, Decision],
    penalties: Mapping[int, float] | None = None,
) -> Graded:
    if attempt is None:
        graded = Graded(student, "missing", variant, (NOTHING_HANDED_IN,))
    else:
        results = tuple(map(_out_of, attempt.results, variant.problems))
        answers = tuple(
            {name: text for name in result if (text := attempt.answers.get(f"{number}.{name}"))}
            for number, result in enumerate(results, start=1)
        )
        flags = tuple(field_flags(results, variant))
        graded = Graded(
            student, "marked", variant, flags, results, answers, penalty=attempt.penalty
        )
        graded = replace(graded, penalties=penalties) if penalties else graded
    return decided(graded, decisions, Outline(len(variant.problems), variant.max_points))
