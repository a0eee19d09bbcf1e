"""Which of the answers that were sent make up an attempt, and at which problems it is spent."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from eigensheet.grader.reading import is_blank
from eigensheet.marks.attempts import Attempt, By, handed_in, number_of, typed_for
from eigensheet.web.errors import Refused
from eigensheet.web.policy import Standing
from eigensheet.web.store.sheets import SheetRecord


@dataclass(frozen=True)
class Entry:
    answers: dict[str, str]
    """Empty if there is nothing to hand in."""
    spent_on: tuple[int, ...] = ()
    is_unchanged: bool = False


def entered(
    now: Standing,
    sheet: SheetRecord,
    made: Sequence[Attempt],
    typed: Mapping[str, str],
    problem: int | None,
    by: By,
) -> Entry:
    """A problem that is blank, unchanged or out of attempts spends none of its own.

    Where attempts are at the whole sheet, checking one problem hands it in with the last attempt's
    answers to the others.
    """
    if problem is not None and not 0 < problem <= len(sheet.variant.problems):
        raise Refused(404, "This sheet has no such problem.")
    answered = {number_of(label) for label, text in typed.items() if not is_blank(text)}
    if problem is not None:
        answered &= {problem}
    if not answered:
        return Entry({})
    if problem is None and not now.is_by_problem:
        return Entry(dict(typed))
    before = handed_in(made)
    new = [n for n in sorted(answered) if typed_for(typed, str(n)) != typed_for(before, str(n))]
    allowed = tuple(n for n in new if by == "instructor" or now.attempts_left_at(n) != 0)
    if new and not allowed and problem is not None:
        raise Refused(403, f"You have no attempts left at problem {problem}.")
    if not allowed:
        return Entry({}, is_unchanged=True)
    answers = {label: text for label, text in typed.items() if number_of(label) in allowed}
    if now.is_by_problem:
        return Entry(answers, allowed)
    return Entry({k: text for k, text in before.items() if number_of(k) != problem} | answers)


def is_repeat(made: Sequence[Attempt], typed: Mapping[str, str]) -> bool:
    """Whether an attempt had just these answers, but for the space around them."""
    return _written(typed) in (_written(attempt.answers) for attempt in made)


def _written(answers: Mapping[str, str]) -> dict[str, str]:
    return {label: text.strip() for label, text in answers.items() if text.strip()}
