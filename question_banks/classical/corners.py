"""The factors of first and second order that a Bode plot is built from."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key

from eigensheet.algebra import Poly, ProblemError, Scalar, decided, has_letters, roots, sign, sqrt
from eigensheet.algebra.systems.frequency import Loop, float_roots, from_float, to_float
from eigensheet.question_banks.classical.polar import unit_factors


@dataclass(frozen=True)
class Corner:
    """A power of 1 + side s/w or, for a pair, of 1 + 2 zeta s/w + (s/w)^2."""

    w: Scalar
    power: int
    side: int
    """-1 if the roots are in the right half-plane, and otherwise 1."""
    zeta: Scalar | None = None

    @property
    def order(self) -> int:
        """The zeros that it holds, or minus the poles."""
        return self.power * (1 if self.zeta is None else 2)

    @property
    def slope(self) -> int:
        return 20 * self.order

    @property
    def turn(self) -> int:
        return 90 * self.order * self.side

    @property
    def bump(self) -> float:
        """The decibels by which a damped pair departs from its asymptotes at the corner."""
        return 20 * self.power * math.log10(2 * abs(to_float(self.zeta or 0)))


def _split(p: Poly, power: int) -> Iterator[Corner]:
    if p.degree == 2 and sign(p[1] * p[1] - 4 * p[2]) < 0:
        w = sqrt(1 / p[2])
        yield Corner(w, power, sign(p[1]) or 1, p[1] * w / 2)
    elif p.degree <= 2:
        for root in [-1 / p[1]] if p.degree == 1 else roots(p / p.lead):
            yield Corner(root * sign(root), power, -sign(root))
    elif has_letters(*p.coefficients):
        raise ProblemError("with letters, G must be a product of factors of degree 1 and 2.")
    else:
        for z in (z for z in float_roots(p) if z.imag >= 0):
            zeta = from_float(-z.real / abs(z)) if z.imag else None
            yield Corner(from_float(abs(z)), power, -1 if z.real > 0 else 1, zeta)


def corners(f: Loop) -> list[Corner]:
    """From the lowest, as far as any letters decide."""
    found = [c for p, power in unit_factors(f) if p[0] for c in _split(p, power)]
    if not f.has_letters:
        return sorted(found, key=lambda c: to_float(c.w))

    def compare(a: Corner, b: Corner) -> int:
        return decided(lambda: sign(a.w - b.w)) or 0

    return sorted(found, key=cmp_to_key(compare))


def straight_level(f: Loop, w: Scalar | float) -> float:
    """The height of the magnitude's asymptotes, in dB."""
    x = to_float(w)
    zeros, poles = (math.prod(max(1, x / abs(r)) for r in rs if r) for rs in (f.zeros, f.poles))
    return 20 * math.log10(abs(to_float(f.low_gain)) * zeros / poles / x**f.integrators)


def decibels(f: Loop, w: Scalar | float) -> float:
    return 20 * math.log10(abs(f.at(w)))


def lag(w: Scalar | int) -> Poly:
    """1 + s/w"""
    return Poly((1, Fraction(1) / w))
