"""A loop on the imaginary axis, in the pieces that a person works with."""

from dataclasses import dataclass
from fractions import Fraction
from math import degrees, radians

from eigensheet.algebra import Poly, RatFunc, Scalar, content
from eigensheet.algebra.polynomials.factoring import inexact
from eigensheet.algebra.systems import feedback
from eigensheet.algebra.systems.frequency import (
    Loop,
    on_axis,
    positive_roots,
    root_of,
    to_float,
    wrapped,
)
from eigensheet.generator.methods.loops import whole_factors

__all__ = [
    "delay_phase",
    "in_factors",
    "margin_decides",
    "meetings",
    "on_axis",
    "radians",
    "real_condition",
    "side",
    "wrapped",
]


@dataclass(frozen=True)
class Factor:
    """A power of s, or of a polynomial that is positive at s = 0, so that its phase starts at 0."""

    p: Poly
    power: int

    def at(self, w: Scalar) -> complex:
        return Loop(RatFunc.of(self.p)).at(w)

    def degrees(self, w: Scalar) -> float:
        """Without the power."""
        return Loop(RatFunc.of(self.p)).degrees(w)


def in_factors(f: Loop) -> tuple[Scalar, list[Factor]]:
    """A gain and factors that multiply to the rational part, from the numerator's on."""
    (top, above), (bottom, below) = whole_factors(f.rational)
    gain, found = top / bottom, []
    for side, parts in ((1, above), (-1, below)):
        for p, n in parts:
            sign = -1 if to_float(p[0]) < 0 else 1
            gain *= sign**n
            found.append(Factor(p * sign, side * n))
    return gain, found


def delay_phase(f: Loop, w: Scalar) -> float:
    return -degrees(to_float(w) * to_float(f.delay))


@dataclass(frozen=True)
class Side:
    """A polynomial at s = jw, as real (a + jwb). All three are polynomials in x = w^2."""

    real: Poly
    a: Poly
    b: Poly


def side(p: Poly) -> Side:
    a, b = on_axis(p)
    real = a.gcd(b).monic() if a and b else (a or b).monic()
    real *= content(*(a // real).coefficients, *(b // real).coefficients)
    if to_float(next(c for c in real.coefficients if c)) < 0:
        real = -real
    if real.degree and to_float((a // real)[0] or (b // real)[0]) < 0:
        real = -real  # A minus sign, such as that of s^2, goes in front.
    if not b:
        real = a
    return Side(real, a // real, b // real)


@dataclass(frozen=True)
class Meeting:
    """A frequency at which the phase is a multiple of 180 degrees."""

    x: Scalar
    w: Scalar
    top: Scalar
    bottom: Scalar
    """Their quotient is the value. They are real parts, unless both of those vanish."""
    by_real_parts: bool


def real_condition(f: Loop) -> Poly:
    """In x = w^2. Apart from poles and zeros, the loop is real at its roots and at w = 0."""
    top, bottom = side(f.num), side(f.den)
    return top.b * bottom.a - top.a * bottom.b


def meetings(f: Loop) -> list[Meeting]:
    """One for each positive root of `real_condition`. A pole or a zero has 0 below or above."""
    found = []
    for x in positive_roots(real_condition(f)):
        at = x if isinstance(x, Fraction) else Fraction(to_float(x))

        def value(p: Poly, at: Fraction = at) -> Scalar:
            size = sum(abs(to_float(c * at**k)) for k, c in enumerate(p.coefficients))
            exact: Scalar = p(at)
            return exact if abs(to_float(exact)) > 1e-9 * size else Fraction(0)

        (a, b), (c, d) = (map(value, on_axis(p)) for p in (f.num, f.den))
        by_real_parts = bool(c or not d)
        pair = (a if c else a or b, c) if by_real_parts else (b, d)
        top, bottom = (inexact(Fraction(to_float(y))) if y and at != x else y for y in pair)
        found.append(Meeting(x, root_of(x), top, bottom, by_real_parts))
    return found


def margin_decides(f: Loop) -> bool:
    """Whether the closed loop is stable just if the phase at the one crossover is above -180."""
    crossovers = feedback.gain_crossovers(f)
    return (
        len(crossovers) == 1
        and f.num.degree < f.den.degree
        and all(p.real < 0 for p in f.poles if p)
        and f.integrators >= 0
        and to_float(f.low_gain) > (0 if f.integrators else 1)
        and f.degrees(crossovers[0]) < 180
    )
