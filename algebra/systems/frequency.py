"""A transfer function with a delay, along the imaginary axis. Angles are in degrees.

Results are exact where square roots suffice, and otherwise `inexact`, good to about ten digits.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from eigensheet.algebra.errors import ProblemError
from eigensheet.algebra.polynomials.arithmetic import Poly, RatFunc, as_ratfunc
from eigensheet.algebra.polynomials.factoring import factors, inexact, roots
from eigensheet.algebra.scalars.calculus import derivative
from eigensheet.algebra.scalars.expressions import I, Scalar, exp, imag, sqrt, symbol
from eigensheet.algebra.scalars.forms import ZERO, holds_root, symbols_in, terms_of
from eigensheet.algebra.scalars.numeric import approx

NOISE = 1e-9
"""A float that is this much smaller than its neighbours is zero."""


def to_float(x: Scalar | float) -> float:
    return float(x) if isinstance(x, (int, float)) else approx(x).real


def from_float(x: float) -> Scalar:
    """A plain fraction if x is one, and otherwise a number that is written rounded."""
    plain = Fraction(x).limit_denominator(100)
    if abs(plain - Fraction(x)) <= 1e-12 * abs(x) and abs(x) < 1e6:
        return plain
    return inexact(Fraction(f"{x:.12g}"))


def float_roots(p: Poly) -> list[complex]:
    """Each as often as it occurs. One on an axis lies exactly on it."""
    import numpy as np

    found: list[complex] = []
    for factor, times in factors(p):
        for z in map(complex, np.roots([to_float(c) for c in reversed(factor.coefficients)])):
            re, im = (x if abs(x) > NOISE * abs(z) else 0.0 for x in (z.real, z.imag))
            found += [complex(re, im)] * times
    return found


def positive_roots(p: Poly) -> list[Scalar]:
    """The distinct ones, from the least."""
    found: list[Scalar] = []
    for factor, _ in factors(p):
        if factor.degree <= 2 and all(isinstance(c, Fraction) for c in factor.coefficients):
            if factor.degree == 1 or to_float(factor[1] * factor[1] - 4 * factor[0]) > 0:
                found += roots(factor)
        else:
            found += [from_float(z.real) for z in set(float_roots(factor)) if not z.imag]
    return sorted((x for x in found if to_float(x) > 0), key=to_float)


def root_of(x: Scalar) -> Scalar:
    """The square root: exact for a short fraction, and otherwise rounded."""
    is_short = isinstance(x, Fraction) and x.numerator * x.denominator < 10**12
    return sqrt(x) if is_short else from_float(math.sqrt(to_float(x)))


def on_axis(p: Poly) -> tuple[Poly, Poly]:
    """a and b, in x, with p(jw) = a(w^2) + jw b(w^2)."""
    a, b = (Poly((c * (-1) ** k for k, c in enumerate(p.coefficients[n::2])), "x") for n in (0, 1))
    return a, b


def squared_size(p: Poly) -> Poly:
    """|p(jw)|^2, in x = w^2."""
    a, b = on_axis(p)
    return a * a + Poly.variable("x") * b * b


def wrapped(degrees: float) -> float:
    """The same direction, in (-180, 180]."""
    found = 180 - (180 - degrees) % 360
    return 0.0 if abs(found) < NOISE else 180.0 if found < NOISE - 180 else found


def _lowest(p: Poly) -> int:
    return next(k for k, c in enumerate(p.coefficients) if c)


@dataclass(frozen=True)
class Loop:
    """rational(s) e^(-s delay)."""

    rational: RatFunc
    delay: Scalar = ZERO

    @staticmethod
    def of(value: Loop | RatFunc | Poly | Scalar) -> Loop:
        if isinstance(value, Loop):
            return value
        if isinstance(value, (RatFunc, Poly, Fraction)):
            return Loop(RatFunc.of(value))
        rates = [derivative(exponent, "s") for _, _, exponent in terms_of(value)]
        delay, s = -rates[0], symbol("s")
        rational = None if "s" in symbols_in(delay) else as_ratfunc(value * exp(delay * s), "s")
        if rational is None or imag(delay) or (not symbols_in(delay) and to_float(delay) < 0):
            raise ProblemError(
                "it must be a rational function of s, times at most one delay such as exp(-2s)"
            )
        return Loop(rational, delay)

    @property
    def value(self) -> RatFunc | Scalar:
        """As a given holds it."""
        return (
            self.rational.expr() * exp(-self.delay * symbol("s")) if self.delay else self.rational
        )

    @property
    def num(self) -> Poly:
        return self.rational.num

    @property
    def den(self) -> Poly:
        return self.rational.den

    def __mul__(self, other: Loop | RatFunc | Scalar | int) -> Loop:
        if isinstance(other, Loop):
            return Loop(self.rational * other.rational, self.delay + other.delay)
        return Loop(self.rational * other, self.delay)

    @property
    def has_letters(self) -> bool:
        """If so, only the exact properties serve: there are no floats."""
        return any(map(symbols_in, (*self.num.coefficients, *self.den.coefficients, self.delay)))

    @property
    def integrators(self) -> int:
        """The poles at the origin less the zeros there."""
        return _lowest(self.den) - _lowest(self.num)

    @property
    def low_gain(self) -> Scalar:
        """K, where the function is near K/s^integrators for small s."""
        return self.num[_lowest(self.num)] / self.den[_lowest(self.den)]

    @cached_property
    def zeros(self) -> list[complex]:
        return float_roots(self.num)

    @cached_property
    def poles(self) -> list[complex]:
        return float_roots(self.den)

    @property
    def unstable_poles(self) -> int:
        return sum(p.real > 0 for p in self.poles)

    @cached_property
    def _floats(self) -> tuple[float, float, float]:
        """The ratio of the leading coefficients, the delay, and the phase at w = 0."""
        start = -180 * (to_float(self.low_gain) < 0) - 90 * self.integrators
        return to_float(self.num.lead / self.den.lead), to_float(self.delay), start

    def at(self, w: Scalar | float) -> complex:
        """The value at s = jw. ZeroDivisionError at a pole."""
        return self.at_point(1j * to_float(w))

    def at_point(self, s: complex) -> complex:
        gain, delay, _ = self._floats
        top, bottom = (math.prod(s - z for z in some) for some in (self.zeros, self.poles))
        return gain * top / bottom * cmath.exp(-s * delay)

    def exactly_at(self, w: Scalar) -> Scalar:
        """The rational part at s = jw."""
        found: Scalar = self.num(I * w) / self.den(I * w)
        return found

    def magnitude(self, w: Scalar) -> Scalar:
        if holds_root(w) or not isinstance(x := w * w, Fraction):
            return from_float(abs(self.at(w)))
        return root_of(squared_size(self.num)(x) / squared_size(self.den)(x))

    def degrees(self, w: Scalar | float) -> float:
        """The phase, continuous in w.

        It starts at -90 for each integrator, and 180 lower if `low_gain` is negative. A pole or
        zero on the axis counts as just left of it.
        """
        at, (_, delay, start) = to_float(w), self._floats

        def turn(z: complex) -> float:
            return cmath.phase(1 - 1j * at / z) if z.real else math.pi * (0 < z.imag < at)

        turned = sum(map(turn, self.zeros)) - sum(map(turn, self.poles)) - at * delay
        return start + math.degrees(turned)

    def phase(self, w: Scalar | float) -> Scalar:
        """`degrees`, as a key."""
        found = self.degrees(w)
        return from_float(found) if abs(found) > NOISE else ZERO

    @property
    def high_phase(self) -> int:
        """The limit of the phase of the rational part."""
        zeros, poles = (
            sum(-1 if z.real > 0 else 1 for z in some if z) for some in (self.zeros, self.poles)
        )
        return int(self._floats[2]) + 90 * (zeros - poles)
