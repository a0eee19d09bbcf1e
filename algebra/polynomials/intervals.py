"""Finite unions of real intervals, in a normal form."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import pairwise

from eigensheet.algebra.errors import Depends
from eigensheet.algebra.letters import has_letters
from eigensheet.algebra.polynomials.arithmetic import Poly, RatFunc
from eigensheet.algebra.polynomials.factoring import factors, roots
from eigensheet.algebra.scalars.expressions import Scalar, imag, sign
from eigensheet.algebra.scalars.forms import ZERO


@dataclass(frozen=True)
class Interval:
    """An end that is None is infinite."""

    low: Scalar | None = None
    high: Scalar | None = None
    low_closed: bool = False
    high_closed: bool = False

    def __contains__(self, x: Scalar) -> bool:
        above = self.low is None or sign(x - self.low) >= (0 if self.low_closed else 1)
        return above and (
            self.high is None or sign(self.high - x) >= (0 if self.high_closed else 1)
        )


@dataclass(frozen=True)
class IntervalSet:
    """Disjoint intervals from left to right. Build one with `of`, `where`, `|`, `&` and `~`."""

    intervals: tuple[Interval, ...] = ()
    var: str = "k"

    @staticmethod
    def of(*intervals: Interval, var: str = "k") -> IntervalSet:
        ends = [x for piece in intervals for x in (piece.low, piece.high) if x is not None]
        return _from_test(ends, lambda x: any(x in piece for piece in intervals), var)

    @property
    def ends(self) -> list[Scalar]:
        return [x for piece in self.intervals for x in (piece.low, piece.high) if x is not None]

    def __contains__(self, x: Scalar) -> bool:
        return any(x in piece for piece in self.intervals)

    def __or__(self, other: IntervalSet) -> IntervalSet:
        return IntervalSet.of(*self.intervals, *other.intervals, var=self.var)

    def __and__(self, other: IntervalSet) -> IntervalSet:
        return _from_test(self.ends + other.ends, lambda x: x in self and x in other, self.var)

    def __invert__(self) -> IntervalSet:
        return _from_test(self.ends, lambda x: x not in self, self.var)


def _compare(a: Scalar, b: Scalar) -> int:
    return sign(a - b)


def _from_test(ends: Iterable[Scalar], holds: Callable[[Scalar], bool], var: str) -> IntervalSet:
    """The set where `holds` is true, given that it can change only at these ends."""
    ordered = sorted(ends, key=cmp_to_key(_compare))
    points = [x for i, x in enumerate(ordered) if not i or x != ordered[i - 1]]
    if not points:
        return IntervalSet((Interval(),) if holds(ZERO) else (), var)
    between = [(a + b) / 2 for a, b in pairwise(points)]
    gaps = [holds(x) for x in (points[0] - 1, *between, points[-1] + 1)]
    found = []
    low: Scalar | None = None
    low_closed = False
    for x, (before, after) in zip(points, pairwise(gaps), strict=True):
        here = holds(x)
        if before and not (here and after):
            found.append(Interval(low, x, low_closed, here))
        if after and not (here and before):
            low, low_closed = x, here
        if here and not before and not after:
            found.append(Interval(x, x, True, True))
    if gaps[-1]:
        found.append(Interval(low, None, low_closed, False))
    return IntervalSet(tuple(found), var)


def real_roots(p: Poly) -> list[Scalar]:
    """The distinct real roots. ProblemError if they need more than square roots."""
    return [
        x for factor, _ in factors(p) if _may_be_real(factor) for x in roots(factor) if not imag(x)
    ]


def _may_be_real(factor: Poly) -> bool:
    if factor.degree < 2 or not has_letters(*factor.coefficients):
        return True
    if factor.degree > 2:
        raise Depends(f"the number of real roots of {factor}")
    return sign(factor[1] * factor[1] - 4 * factor[0]) > 0


def where(f: RatFunc | Poly, signs: Iterable[int] = (1,)) -> IntervalSet:
    """The set on which f is defined and has one of these signs; by default, where it is positive.

    >>> from eigensheet.algebra import typed
    >>> typed(where(Poly([0, 6, -1], "k")))
    '0 < k < 6'
    """
    g, allowed = RatFunc.of(f), set(signs)
    ends = real_roots(g.num) + real_roots(g.den)
    return _from_test(ends, lambda x: bool(g.den(x)) and sign(g(x)) in allowed, g.var)
