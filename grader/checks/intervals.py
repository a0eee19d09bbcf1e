"""Functions of t that only have to agree on an interval, where |t| may be t or -t."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    Interval,
    ProblemError,
    Scalar,
    TooLarge,
    Undecided,
    approx,
    as_quotient,
    declared,
    equal,
    has_letters,
    modes,
    rational_approx,
)
from eigensheet.algebra.budget import OverBudget
from eigensheet.algebra.functions.domains import at, branch_points, local, real_zeros
from eigensheet.algebra.scalars.forms import atoms
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.comparisons import SIGN, is_multiple
from eigensheet.grader.checks.rounding import matches
from eigensheet.grader.fields import RIGHT, wrong
from eigensheet.grader.marks import Mark

NEAR = 0.05
"""A rounded right answer is relatively this close to the key, next to the initial time."""
_SHARES = (Fraction(1, 23), Fraction(3, 7), Fraction(10, 11))


@dataclass(frozen=True)
class Around:
    """An open interval and a point in it."""

    interval: Interval
    t0: Scalar

    def points(self) -> Iterator[Scalar]:
        """Fixed points inside, the nearest two first. They can refute, and never confirm."""
        start = _roughly(self.t0)
        ends = ((self.interval.low, start - 3), (self.interval.high, start + 3))
        reach = [far if end is None else _roughly(end) for end, far in ends]
        for share in _SHARES:
            for end in reach:
                point = start + share * (end - start)
                point = point.limit_denominator(500) if isinstance(point, Fraction) else point
                if point in self.interval:
                    yield point

    def equal(self, f: Scalar, g: Scalar) -> bool:
        """Whether f = g on the interval, with proof either way; Undecided where there is none."""
        if f == g:
            return True
        with suppress(ZeroDivisionError, TooLarge, Undecided):
            if not equal(_value(f, self.t0), _value(g, self.t0)):
                return False
        beyond: list[Scalar] = []
        if not any(atom.kind in ("step", "impulse") for atom in atoms(f)):
            with suppress(ZeroDivisionError, ProblemError, Undecided):
                if local(f, self.t0, split=True) == local(g, self.t0, split=True):
                    critical = (*branch_points(f), *branch_points(g))
                    zeros = [t for h in critical for t in real_zeros(h, self.t0)]
                    inside = [t for t in zeros if self._holds(t)]
                    if not inside:
                        return True
                    beyond = [t + (t - self.t0) / 100 for t in inside]
        for t in (*self.points(), *filter(self._holds, beyond)):
            with suppress(ZeroDivisionError, TooLarge, Undecided):
                if not equal(_value(f, t), _value(g, t)):
                    return False
        raise Undecided("two forms agree numerically but not provably")

    def _holds(self, t: Scalar) -> bool:
        return t != self.interval.low and t != self.interval.high and t in self.interval

    def is_close(self, f: Scalar, g: Scalar) -> bool:
        values = [
            [approx(_value(h, t), declared().point) for h in (f, g)]
            for t in list(self.points())[:2]
        ]
        return all(abs(a - b) <= NEAR * max(1, abs(b)) for a, b in values)


def _roughly(x: Scalar) -> Scalar:
    return x if has_letters(x) else rational_approx(x)[0]


def _value(f: Scalar, t: Scalar) -> Scalar:
    return at(local(f, t), t)


def same_on(answer: Answer, wanted: Any, around: Around, scaled: bool) -> bool:
    f = answer.value
    if f is None or (scaled and not f):
        return False
    doubtful = not (_is_plain(f) and _is_plain(wanted))
    if answer.is_rounded:
        try:
            if (is_multiple if scaled else matches)(answer, wanted):
                return True
        except Undecided:
            doubtful = True
    if scaled:
        t = next((t for t in (around.t0, *around.points()) if _is_regular(f, t)), None)
        if t is None:
            return False
        wanted = wanted * (_value(f, t) / _value(wanted, t))
    if around.equal(f, wanted):
        return True
    if answer.is_rounded and doubtful and around.is_close(f, wanted):
        raise Undecided("the decimals may be roundings of a right answer, but not provably")
    return False


def check_on(answer: Answer, key: Scalar, around: Around, scaled: bool) -> Mark:
    if same_on(answer, key, around, scaled):
        return RIGHT
    with suppress(Undecided, OverBudget):
        if not scaled and same_on(answer, -key, around, scaled):
            return wrong(SIGN, "sign flipped")
    return wrong()


def _is_plain(f: Scalar) -> bool:
    """Whether f has coefficients that can be compared with their roundings one by one."""
    return as_quotient(f, "t") is not None or modes(f) is not None


def _is_regular(f: Scalar, t: Scalar) -> bool:
    try:
        return bool(_value(f, t))
    except (ZeroDivisionError, Undecided):
        return False
