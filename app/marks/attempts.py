"""From a sheet's attempts and overrides to the score that counts. Nothing here is stored."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from eigensheet.grader.marks import Result
from eigensheet.lms.students import Student
from eigensheet.marks.one_student import (
    NOTHING_HANDED_IN,
    RESUBMITTED,
    TOTAL,
    Decision,
    Flag,
    Graded,
    Outline,
    field_flags,
)
from eigensheet.marks.totals import decided
from eigensheet.sheets.manifest import Issued, Variant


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


@dataclass(frozen=True)
class Override(Decision):
    after_attempt: int = 0
    """How many attempts there were when the instructor decided."""


@dataclass(frozen=True)
class Score:
    attempt: Attempt | None
    """The best, and the latest among equals. None if only the instructor has given points."""
    graded: Graded
    """That attempt with the overrides and its penalty."""
    awaits_mark: bool
    """Whether a mark that the instructor has yet to give could change `points`."""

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
    """None until something is handed in or given points."""
    if not attempts:
        if all(override.points is None for override in overrides.values()):
            return None
        graded = _graded(student, variant, None, overrides)
        return Score(None, graded, not graded.is_final)
    bare = [_score(student, variant, attempt, {}) for attempt in attempts]
    scores = [
        _score(student, variant, attempt, _decisions(attempt, bare, overrides))
        for attempt in attempts
    ]
    best, *rivals = _contenders(scores)
    flags = [*best.graded.flags]
    for rival in rivals:
        assert rival.attempt
        for flag in rival.graded.flags:
            message = f"Attempt {rival.attempt.number} may count once this is marked."
            if _undecided(rival.attempt, flag.label) and flag.label not in _labels(flags):
                flags.append(Flag(flag.kind, message, flag.label))
    flags += _resubmitted(bare[-1], overrides)
    graded = replace(best.graded, flags=tuple(flags))
    return replace(best, graded=graded, awaits_mark=best.awaits_mark or bool(rivals))


def own_points(score: Score, attempt: Attempt, overrides: Mapping[str, Override]) -> float:
    """What an attempt itself earned: not a total by hand, nor points given before any work."""
    graded = score.graded
    assert graded.variant
    counts = score.attempt is not None and score.attempt.id == attempt.id
    on_answers = {
        label: decision
        for label, decision in graded.decisions.items()
        if counts and label != TOTAL and label in overrides and overrides[label].after_attempt
    }
    return _graded(graded.student, graded.variant, attempt, on_answers).points


def _resubmitted(last: Score, overrides: Mapping[str, Override]) -> Iterator[Flag]:
    """A flag for each mark that is older than the last attempt, until it is saved or removed."""
    assert last.attempt
    number, earned = last.attempt.number, f"{round(last.points, 2):g} of {last.max_points:g}"
    for label, override in overrides.items():
        if override.points is not None and override.after_attempt < number:
            what = "the total" if label == TOTAL else label if "." in label else f"problem {label}"
            message = f"Attempt {number} was handed in after the instructor's mark for {what}."
            advice = f"The grader gives it {earned}. Save your mark again, or remove it."
            yield Flag(RESUBMITTED, message, label, advice)


def _labels(flags: Sequence[Flag]) -> set[str]:
    return {flag.label for flag in flags}


def _contenders(scores: Sequence[Score]) -> list[Score]:
    """The best, and then those that could still overtake it."""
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
        label: _decision(attempt, label, override, bare[: override.after_attempt])
        for label, override in overrides.items()
    }
    return {label: decision for label, decision in found.items() if decision}


def _decision(
    attempt: Attempt, label: str, override: Override, before: Sequence[Score]
) -> Decision | None:
    """What an override means for one attempt, given the attempts that were made `before` it.

    It holds for all of those, and for later ones with the same answer. But a mark for an answer
    that the grader left open says nothing of another answer, which the grader did mark.
    """
    decision = Decision(override.points, override.comment)
    if label == TOTAL or not before:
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


def _is_under(field: str, label: str) -> bool:
    return label in (field, field.partition(".")[0])


def _typed(attempt: Attempt, label: str) -> dict[str, str]:
    """The answers to a field or a problem, whatever their line ends and margins."""
    return {
        field: "\n".join(text.strip().splitlines())
        for field, text in attempt.answers.items()
        if _is_under(field, label) and text.strip()
    }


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
    student: Student, variant: Variant, attempt: Attempt | None, decisions: Mapping[str, Decision]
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
    return decided(graded, decisions, Outline(len(variant.problems), variant.max_points))
