"""Fields for sets of real numbers whose points or ends are right to 1%.

>>> from fractions import Fraction
>>> from eigensheet.algebra import Interval, IntervalSet
>>> from eigensheet.grader.marking import mark
>>> field = intervals("range", IntervalSet((Interval(None, Fraction(157, 100)),)), "the gains")
>>> mark([field], {"range": "k < pi/2"})["range"].status
'correct'
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from eigensheet.algebra import Interval, IntervalSet, Scalar, approx, symbols_in
from eigensheet.grader import ask, quantities
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.comparisons import HALF
from eigensheet.grader.fields import RIGHT, Field, wrong
from eigensheet.grader.kinds import Fixed
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import entries, outline


def _near(x: complex, y: complex) -> bool:
    return quantities.ONE_PERCENT.admits(x - y, y)


def points(
    name: str,
    key: Sequence[Scalar],
    about: str,
    unit: str = "",
    *,
    optional: Sequence[Scalar | complex] = (),
    view: Callable[[complex], complex] = complex,
    **options: Any,
) -> Field:
    """Points in any order. Books differ on the `optional` ones, which may be given or left out.

    Each typed point is compared as `view` sees it: with `abs`, 2j and -2 are both 2.
    """
    spare = [x if isinstance(x, complex) else approx(x) for x in optional]

    def compared(answer: Answer, value: Any) -> tuple[int, int]:
        """How many points are missing, and how many are too many."""
        if any(map(symbols_in, answer.entries)):
            return 1, 1
        own, right = [view(approx(x)) for x in answer.entries], list(map(approx, entries(value)))
        missing = sum(not any(_near(x, y) for x in own) for y in right)
        return missing, sum(not any(_near(x, y) for y in right + spare) for x in own)

    def same(answer: Answer, value: Any) -> bool:
        return not any(compared(answer, value))

    def check(answer: Answer) -> Mark:
        missing, extra = compared(answer, field.key)
        if not missing and not extra:
            return RIGHT
        if answer.entries and not extra and missing < len(entries(field.key)):
            return wrong("What you give is right, but it is not all.", "value missing")
        if field.key and not missing:
            return wrong("The right values are there, with one that is not.", "extra value")
        return wrong()

    options.setdefault("fixed", Fixed(fractions=True))
    field = quantities.quantity(name, list(key), about, unit, many=True, **options)
    return replace(field, check=check, same=same)


def closure(value: IntervalSet) -> IntervalSet:
    """With the ends of each interval, and without points that stand alone."""
    wide = (p for p in value.intervals if p.low is None or p.low != p.high)
    return IntervalSet.of(*(Interval(p.low, p.high, True, True) for p in wide), var=value.var)


def intervals(
    name: str, key: IntervalSet, about: str, *, ends_matter: bool = True, **options: Any
) -> Field:
    """A range. Unless `ends_matter`, it is all one whether an end belongs to it."""

    def alike(own: Any, right: Any, loosely: bool) -> bool:
        if not isinstance(own, IntervalSet) or not isinstance(right, IntervalSet):
            return own is None and not (right and right.intervals)
        if any(map(symbols_in, own.ends)):
            return False
        own, right = (closure(own), closure(right)) if loosely else (own, right)
        ends = zip(map(approx, own.ends), map(approx, right.ends), strict=False)
        return outline(own) == outline(right) and all(_near(x, y) for x, y in ends)

    def same(answer: Answer, value: Any) -> bool:
        return alike(answer.value, value, not ends_matter)

    def check(answer: Answer) -> Mark:
        if same(answer, field.key):
            return RIGHT
        if alike(answer.value, field.key, True):
            message = "Check what happens at each end of the range itself."
            return wrong(message, "endpoint", HALF * any(key.ends))
        return wrong("This is not right. Check each end, and try a value from each interval.")

    field = ask.range(name, key, about, var=key.var, **options)
    return replace(field, check=check, same=same, has_tolerance=True)
