"""The parts of a sheet that an instructor can give points for."""

from __future__ import annotations

from dataclasses import dataclass

from eigensheet.generator.problem import Problem
from eigensheet.grader.fields import Field
from eigensheet.marks.attempts import Attempt
from eigensheet.marks.graded import AWAITING_MARK, TOTAL
from eigensheet.marks.totals import worths
from eigensheet.sheets.manifest import Variant
from eigensheet.web.scoring import Score


@dataclass(frozen=True)
class Part:
    """A field, a problem or the total."""

    label: str
    worth: float
    field: Field | None = None


@dataclass(frozen=True)
class ProblemParts:
    number: int
    problem: Problem
    is_free_text: bool
    whole: Part
    fields: tuple[Part, ...]


def by_problem(variant: Variant, problems: list[Problem]) -> list[ProblemParts]:
    found, worth = [], worths(variant, problems)
    for number, (issued, problem) in enumerate(zip(variant.problems, problems, strict=True), 1):
        labels = {f"{number}.{field.name}": field for field in problem.fields}
        fields = tuple(Part(label, worth[label], field) for label, field in labels.items())
        whole = Part(str(number), issued.points)
        found.append(ProblemParts(number, problem, issued.is_free_text, whole, fields))
    return found


def by_label(variant: Variant, problems: list[Problem]) -> dict[str, Part]:
    parts = [part for one in by_problem(variant, problems) for part in (one.whole, *one.fields)]
    return {part.label: part for part in (*parts, Part(TOTAL, variant.max_points))}


def waiting(score: Score, attempts: list[Attempt]) -> dict[str, list[Attempt]]:
    """The fields that await a mark, each with the other attempts that have a different open answer.

    One mark covers all of these, so the instructor has to see them together.
    """
    found = {}
    for flag in score.graded.flags:
        if score.attempt and flag.kind in (AWAITING_MARK, "undecided"):
            number, _, name = flag.label.partition(".")
            others = {
                attempt.answers.get(flag.label, "").strip(): attempt
                for attempt in attempts
                if attempt.results[int(number) - 1][name].undecided
            }
            shown = ("", score.attempt.answers.get(flag.label, "").strip())
            found[flag.label] = [one for text, one in others.items() if text not in shown]
    return found


def outdone(score: Score, attempts: list[Attempt]) -> list[Attempt]:
    """The attempts that do not count for every problem that they were at."""
    return [
        attempt
        for attempt in attempts
        if set(score.counts(attempt)) != set(filter(attempt.covers, score.graded.numbers))
    ]
