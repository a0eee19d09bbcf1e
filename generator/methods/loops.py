"""Numbers and factors as the solutions of classical control write them."""

import math
from collections import Counter
from decimal import Decimal
from fractions import Fraction

from eigensheet.algebra import Poly, RatFunc, Scalar, factors, fraction, has_letters, holds_root
from eigensheet.algebra.systems.frequency import (
    NOISE,
    float_roots,
    from_float,
    squared_size,
    to_float,
)
from eigensheet.generator.steps.routh import routh_table

__all__ = [
    "are_short",
    "first_tried",
    "four_digits",
    "furthest_pole",
    "has_letters",
    "is_positive",
    "rightmost_root",
    "routh_table",
    "square",
    "squared_factors",
    "substituted",
    "to_float",
    "whole_factors",
]


def four_digits(x: Scalar | float) -> str:
    """
    >>> four_digits(12346.0), four_digits(-0.50001)
    ('12350', '-0.5')
    """
    value = to_float(x)
    return f"{Decimal(f'{value:.4g}'):f}" if abs(value) > NOISE**1.5 else "0"


def are_short(*numbers: float) -> bool:
    """Whether four digits give each of them exactly."""
    return all(math.isclose(float(four_digits(x)), x, abs_tol=NOISE**1.5) for x in numbers)


def square(w: Scalar) -> Scalar:
    return from_float(to_float(w) ** 2) if holds_root(w) else w * w


def squared_factors(p: Poly) -> list[tuple[Poly, int]]:
    """Powers in x = w^2 that multiply to |p(jw)|^2: one for the gain, and one for each factor."""
    gain = (
        [] if p.lead * p.lead == Fraction(1) and p.degree else [(Poly([p.lead * p.lead], "x"), 1)]
    )
    powers: Counter[Poly] = Counter()
    for factor, times in factors(p):
        for part, count in factors(squared_size(factor)):
            powers[part] += times * count
    return gain + list(powers.items())


def is_positive(p: Poly) -> bool:
    """Whether every coefficient is."""
    return all(to_float(c) > 0 for c in p.coefficients)


def first_tried(lines: list[Poly]) -> Poly:
    """Of these monic linear factors, the one whose root a trial of small numbers finds first."""
    return min(lines, key=lambda p: abs(p[0]) if isinstance(p[0], Fraction) else math.inf)


def rightmost_root(p: Poly) -> complex:
    return max(float_roots(p), key=lambda z: (z.real, z.imag))


def substituted(p: Poly, w: RatFunc) -> Poly:
    """p(w), times the power of the denominator of w that clears it."""
    terms = (w.num**k * w.den ** (p.degree - k) * c for k, c in enumerate(p.coefficients))
    return sum(terms, w.num * 0)


def furthest_pole(C: RatFunc, T: Scalar) -> complex:
    """The one that the forward difference takes furthest from the origin."""
    return max(float_roots(C.den), key=lambda p: (abs(1 + p * to_float(T)), p.imag))


def _quotient(x: Scalar) -> tuple[Scalar, Scalar]:
    if isinstance(x, Fraction):
        return Fraction(x.numerator), Fraction(x.denominator)
    return fraction(x)


def whole_factors(f: RatFunc) -> list[tuple[Scalar, list[tuple[Poly, int]]]]:
    """The numerator and the denominator, each as a gain and powers that hold no fraction."""
    gain = f.num.lead / f.den.lead
    sides = []
    for p, exponent in ((f.num, -1), (f.den, 1)):
        parts = []
        for q, n in factors(p):
            for k in range(q.degree):
                q *= _quotient(q[k])[1]
            gain *= q.lead ** (n * exponent)
            parts.append((q, n))
        sides.append(parts)
    return list(zip(_quotient(gain), sides, strict=True))
