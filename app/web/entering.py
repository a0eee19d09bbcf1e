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
    new = [number for number in sorted(answered) if is_new(now, made, typed, number)]
    allowed = tuple(n for n in new if by == "instructor" or now.attempts_left_at(n) != 0)
    if new and not allowed and problem is not None:
        raise Refused(403, f"You have no attempts left at problem {problem}.")
    if not allowed:
        return Entry({}, is_unchanged=True)
    answers = {label: text for label, text in typed.items() if number_of(label) in allowed}
    if now.is_by_problem:
        return Entry(answers, allowed)
    others = {k: text for k, text in handed_in(made).items() if number_of(k) != problem}
    return Entry(others | answers)


def is_new(now: Standing, made: Sequence[Attempt], typed: Mapping[str, str], number: int) -> bool:
    """Whether handing in these answers to a problem could gain anything."""
    known = [handed_in(made)]
    if now.is_by_problem:
        known = [attempt.answers for attempt in made if attempt.penalty <= now.penalty]
    label = str(number)
    return all(typed_for(typed, label) != typed_for(answers, label) for answers in known)


def is_repeat(made: Sequence[Attempt], typed: Mapping[str, str]) -> bool:
    """Whether an attempt had just these answers, but for the space around them."""
    return _written(typed) in (_written(attempt.answers) for attempt in made)


def _written(answers: Mapping[str, str]) -> dict[str, str]:
    return {label: text.strip() for label, text in answers.items() if text.strip()}
