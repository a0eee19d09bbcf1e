"""Closed forms in k, which need to agree only at k = 0, 1, 2, ..., as (-1)^k and cos(pi k) do."""

from collections.abc import Sequence
from typing import Any

from eigensheet.algebra import Matrix, Scalar, TooLarge, Undecided, as_scalar
from eigensheet.algebra.functions.sequences import order, recurrence, sample
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.comparisons import SIGN, TRANSPOSED, mapped, wrong_size
from eigensheet.grader.checks.rounding import fit
from eigensheet.grader.fields import RIGHT, wrong
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import entries, outline, vanishes

MAX_ORDER = 40
UNKNOWN_ORDER = 8
"""The samples that are tried on a form for which no number of them is a proof."""


def _misses(x: Any, y: Any, steps: range) -> Sequence[Scalar]:
    return [sample(as_scalar(x) - y, k) for k in steps]


def _entry_agrees(answer: Answer, i: int, key: Scalar, first: int) -> bool:
    own = answer.entries[i]
    count = order(own - key)
    if count is not None and count > MAX_ORDER:
        raise TooLarge("it has too many different terms")
    steps = range(first, first + (UNKNOWN_ORDER if count is None else count))
    try:
        agrees = all(vanishes(sample(own - key, k)) for k in steps) or (
            answer.is_rounded
            and fit([answer], lambda value: _misses(entries(value)[i], key, steps), (), [i])
            is not None
        )
    except ZeroDivisionError:
        return False
    if agrees and count is None:
        raise Undecided("the first samples are right, but that proves nothing of this form")
    return agrees


def same_sequence(answer: Answer, value: Any, first: int = 0) -> bool:
    """Whether they agree from k = `first` on, within the answer's rounding."""
    return outline(answer.value) == outline(value) and all(
        _entry_agrees(answer, i, x, first) for i, x in enumerate(entries(value))
    )


def check_sequence(answer: Answer, key: Any) -> Mark:
    if same_sequence(answer, key):
        return RIGHT
    if answer.value is None:
        return wrong()
    if outline(answer.value) != outline(key):
        return wrong_size(answer.value)
    if isinstance(key, Matrix) and same_sequence(answer, key.T):
        return wrong(TRANSPOSED, "transposed")
    if same_sequence(answer, mapped(key, lambda x: -x)):
        return wrong(SIGN, "sign flipped")
    late = max((found[1] for x in entries(key) if (found := recurrence(x))), default=0)
    if late and same_sequence(answer, key, late):
        message = "This fails at the first values of k. Correct those with terms in delta(k)."
        return wrong(message, "first samples")
    return wrong("This is not right. Compare it with the recursion at k = 0, 1 and 2.")
