"""Checks by a property that a family states: any gain that places the poles, and the like."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from eigensheet.algebra import Matrix, ProblemError, Undecided
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.comparisons import SIGN, TRANSPOSED, mapped, wrong_size
from eigensheet.grader.checks.rounding import satisfies
from eigensheet.grader.fields import RIGHT, Field, Work, undecided, waiting, wrong
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import limit_work, outline

MISFITS = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)
"""What a family's function raises for a value of the wrong size, or for `none`."""


@dataclass(frozen=True)
class Property:
    residuals: Callable[..., Any] | None
    holds: Callable[..., bool] | None
    message: str

    def __post_init__(self) -> None:
        if self.residuals is None and self.holds is None:
            raise ProblemError("a property needs `residuals`, `holds` or both")

    def of(self, answers: Sequence[Answer], arguments: Callable[..., Sequence[Any]]) -> bool:
        """Whether it is true of `arguments(*values)`. Open conditions go by the face values."""
        values = [answer.quiet for answer in answers]
        limit_work(*values)
        residuals = self.residuals
        try:
            if residuals and not satisfies(answers, lambda *v: residuals(*arguments(*v))):
                return False
            return self.holds is None or bool(self.holds(*arguments(*values)))
        except ProblemError as error:
            raise Undecided(str(error)) from error
        except MISFITS:
            return False


def check_property(answer: Answer, key: Any, wanted: Property, any_size: bool) -> Mark:
    if answer.value is None or key is None:
        return RIGHT if answer.value is key else wrong(wanted.message)
    if answer.value == key:
        return RIGHT
    free = any_size or answer.kind.shape not in ("matrix", "vector")

    def true_of(candidate: Answer, change: Callable[[Any], Any] = lambda x: x) -> bool:
        fits = free or outline(candidate.value) == outline(key)
        return fits and wanted.of([candidate], lambda value: [change(value)])

    if true_of(answer):
        return RIGHT
    if isinstance(answer.value, Matrix) and true_of(answer.T):
        return wrong(TRANSPOSED, "transposed")
    if not free and outline(answer.value) != outline(key):
        return wrong_size(answer.value)
    # Half of all wrong answers to an open condition would pass with their sign changed.
    if wanted.residuals and true_of(answer, lambda value: mapped(value, lambda x: -x)):
        return wrong(SIGN, "sign flipped")
    return wrong(wanted.message)


def check_together(work: Work, fields: Sequence[Field], wanted: Property) -> dict[str, Mark]:
    given = [field.name for field in fields if field.name in work.answers]
    missing = [field.name for field in fields if field.name not in work.answers]

    def arguments(*values: Any) -> list[Any]:
        known = dict(zip(given, values, strict=True))
        return [known.get(field.name, field.key) for field in fields]

    # The key may fill a gap, but a lone zero must not earn points on the strength of the rest.
    blank = [name for name in missing if name not in work.unreadable]
    if len(blank) < len(given) and wanted.of([work.answers[n] for n in given], arguments):
        return dict.fromkeys(given, RIGHT)
    if not missing:
        return dict.fromkeys(given, wrong(wanted.message))
    names = " and ".join(missing)
    unread = waiting(f"This can only be judged together with {names}.")
    return dict.fromkeys(given, undecided(names) if blank == missing else unread)
