"""From the marks of a problem's fields to its points: guesses and a bare `none` earn less."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from eigensheet.algebra import (
    EigensheetError,
)
from eigensheet.algebra.budget import OverBudget
from eigensheet.grader.fields import Field, wrong
from eigensheet.grader.marks import Mark, Result
from eigensheet.grader.reading import Unreadable


def award(asked: Sequence[Field], marks: Mapping[str, Mark], points: float | None) -> Result:
    """What the fields that are asked earn. Without `points`, each is worth its weight."""
    total = sum(field.weight for field in asked)
    unit = points / total if points is not None and total else 1
    return Result(
        _less_guesses(asked, {field.name: _if_shown(field, marks, asked) for field in asked}),
        {field.name: field.weight * unit for field in asked},
    )


def _less_guesses(asked: Sequence[Field], marks: dict[str, Mark]) -> dict[str, Mark]:
    """The right answers share what the wrong ones cost, so that no score is negative."""
    risked = [field for field in asked if field.cancels]
    right = [field for field in risked if marks[field.name].status == "correct"]
    won = sum(field.weight for field in right)
    lost = sum(field.weight for field in risked if marks[field.name].status == "incorrect")
    if not (won and lost):
        return marks
    share = max(0.0, 1 - lost / won)
    message = "This is right, but each wrong answer in this problem cancels a right one."
    return marks | {x.name: replace(marks[x.name], score=share, message=message) for x in right}


def _if_shown(item: Field, marks: Mapping[str, Mark], asked: Sequence[Field]) -> Mark:
    """A `none` without its working gets one message, right or not, so that it tells nothing."""
    found = marks[item.name]
    if found.status in ("invalid", "blank"):
        return found
    working = item.may_be_shown_by or item.shown_by
    unproved = [f.name for f in asked if f.name in working and marks[f.name].score < 1]
    lacking = [name for name in unproved if name in item.shown_by]
    proofs = [f.name for f in asked if f.name in item.shown_by]
    if item.one_proof_suffices and lacking != proofs:
        lacking = []
    if not unproved or (found.score and not lacking) or not _says_none(item, found):
        return found
    names = " and ".join(unproved)
    enough = any if item.one_proof_suffices else all
    if lacking and enough(marks[name].undecided for name in lacking):
        message = f"This awaits a person, together with the working that shows it: {names}."
        return Mark("invalid", 0, message, found.read_as, undecided=True)
    message = (
        "The answer none earns points only beside the working that shows it. "
        f"Look again at what you gave for {names}."
    )
    return replace(wrong(message, "working missing"), read_as=found.read_as)


def _says_none(field: Field, found: Mark) -> bool:
    """Whether the value is that there is no such thing, or that no option is ticked."""
    with suppress(
        EigensheetError, ArithmeticError, ValueError, RecursionError, OverBudget, Unreadable
    ):
        value = field.read(found.read_as).value
        return value is None or (isinstance(value, str) and value == "none")
    return False
