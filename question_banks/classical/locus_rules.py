"""What the rules for sketching a root locus give, for 1 + kL(s) = 0 with k > 0."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from eigensheet.algebra import Interval, IntervalSet, Poly, Scalar, factors, holds_root
from eigensheet.algebra.systems.feedback import real_crossings
from eigensheet.algebra.systems.frequency import (
    Loop,
    float_roots,
    from_float,
    positive_roots,
    to_float,
)


@dataclass(frozen=True)
class Point:
    """A place on an axis, and the gain that puts a pole of the closed loop there."""

    at: Scalar
    gain: Scalar


@dataclass(frozen=True)
class Locus:
    marks: list[tuple[Scalar, int]]
    """The real poles and zeros from the left, with their multiplicities."""
    segments: IntervalSet
    excess: int
    sums: tuple[Scalar, Scalar]
    """Of the poles, and of the zeros."""
    centroid: Scalar | None
    angles: list[Fraction]
    slope: Poly
    """N D' - N' D."""
    candidates: list[Point]
    """The real roots of `slope` that are neither poles nor zeros."""
    breakaway: list[Point]
    crossings: list[Point]
    """By their frequencies."""


def real_zeros(p: Poly) -> list[Scalar]:
    """The distinct ones, from the left."""
    left = [-x for x in positive_roots(p(-Poly.variable(p.var)))] if p.degree > 0 else []
    return [*left[::-1], *[Fraction(0)] * (not p[0]), *positive_roots(p)]


def slope_of(num: Poly, den: Poly) -> Poly:
    return num * den.derivative() - num.derivative() * den


def gain_at(f: Loop, x: Scalar) -> Scalar:
    """The k with 1 + kL(x) = 0."""
    if holds_root(x):
        near = Fraction(to_float(x))
        return from_float(to_float(-f.den(near) / f.num(near)))
    gain: Scalar = -f.den(x) / f.num(x)
    return gain


def other_meetings(f: Loop) -> list[complex]:
    """Where branches meet off the real axis, or at a repeated pole or zero."""
    found = [z for some in (f.poles, f.zeros) for z in some if some.count(z) > 1]
    for z in float_roots(slope_of(f.num, f.den)):
        if z.imag and all(abs(z - r) > 1e-9 for r in f.poles + f.zeros):
            value = _value(f, z)
            found += [z] * (abs(value.imag) < -1e-7 * value.real)
    return found


def _value(f: Loop, z: complex) -> complex:
    top, bottom = (
        sum((to_float(c) * z**n for n, c in enumerate(p.coefficients)), 0j) for p in (f.num, f.den)
    )
    return top / bottom


def locus(f: Loop) -> Locus:
    num, den = f.num, f.den
    marks = [(x, n) for p in (num, den) for q, n in factors(p) for x in real_zeros(q)]
    marks.sort(key=lambda mark: to_float(mark[0]))
    is_negative = to_float(num.lead / den.lead) < 0
    edges = [None, *(x for x, n in marks if n % 2), None]
    stretches = list(pairwise(edges))[::-1][1 - is_negative :: 2][::-1]
    segments = tuple(Interval(a, b, a is not None, b is not None) for a, b in stretches)

    excess = den.degree - num.degree
    poles, zeros = (-p[p.degree - 1] / p.lead if p.degree else Fraction(0) for p in (den, num))
    angles = [Fraction(360 * n + 180 * (not is_negative), excess) for n in range(excess)]

    rest = slope = slope_of(num, den)
    while (common := rest.gcd(num * den)).degree > 0:
        rest //= common
    candidates = [Point(x, gain_at(f, x)) for x in real_zeros(rest)]
    crossings = [
        Point(c.w, from_float(-1 / to_float(c.value)) if holds_root(c.value) else -1 / c.value)
        for c in real_crossings(f)
        if to_float(c.value) < 0
    ]
    return Locus(
        marks,
        IntervalSet(segments, "s"),
        excess,
        (poles, zeros),
        (poles - zeros) / excess if excess else None,
        angles,
        slope,
        candidates,
        [point for point in candidates if to_float(point.gain) > 0],
        crossings,
    )
