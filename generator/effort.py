"""How much hand arithmetic a worked solution takes.

Every number that the solution works out counts once, and counts more the longer it is. The givens
are free, and so is a matrix or polynomial that has appeared before. Draws are kept within a band
of this measure, so stored seeds depend on it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass
from fractions import Fraction
from itertools import chain
from typing import Any

from eigensheet.algebra import Expr, Matrix, Poly, RatFunc


@dataclass(frozen=True)
class Workload:
    effort: float
    largest: int
    """The largest numerator or denominator."""


def _numbers(value: Any, seen: set[Any]) -> list[tuple[int, int]]:
    """The numerator and denominator of each number in the value."""
    found = []
    pending = [value]
    while pending:
        item = pending.pop()
        if type(item) is Fraction:
            found.append(item.as_integer_ratio())
            continue
        if isinstance(item, (Matrix, Poly)):
            before = len(seen)
            seen.add(item)
            if len(seen) == before:
                continue
        if not isinstance(item, (int, str)):
            pending.extend(tuple(_parts(item))[::-1])
    return found


def _parts(value: Any) -> Any:
    if isinstance(value, Matrix):
        return value.entries
    if isinstance(value, Poly):
        return value.coefficients
    if isinstance(value, RatFunc):
        return value.num, value.den
    if isinstance(value, Expr):
        return *value.terms.values(), value.divisor
    if isinstance(value, (list, tuple)):
        return value
    if isinstance(value, Mapping):
        return value.values()
    if is_dataclass(value):
        return [getattr(value, item.name) for item in fields(value)]
    return ()


def workload(givens: Mapping[str, Any], steps: Any) -> Workload:
    """A 0 counts 1/4, a 1 counts 1, and each further binary digit adds 1/4.

    >>> workload({}, [Matrix([[0, 1], [12, Fraction(1, 2)]])])
    Workload(effort=4.25, largest=12)
    """
    seen: set[Any] = set()
    stated = _numbers(givens, seen)
    worked = _numbers(steps, seen)
    quarters = sum(
        2 + top.bit_length() + bottom.bit_length() if top else 1 for top, bottom in worked
    )
    return Workload(quarters / 4, max(map(abs, chain(*stated, *worked)), default=0))
