"""Numbers and factors as the solutions of classical control write them."""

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

__all__ = [
    "four_digits",
    "has_letters",
    "is_positive",
    "rightmost_root",
    "square",
    "squared_factors",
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


def square(w: Scalar) -> Scalar:
    return from_float(to_float(w) ** 2) if holds_root(w) else w * w


def squared_factors(p: Poly) -> list[tuple[Poly, int]]:
    """Powers in x = w^2 that multiply to |p(jw)|^2: one for the gain, and one for each factor."""
    gain = (
        [] if p.lead * p.lead == Fraction(1) and p.degree else [(Poly([p.lead * p.lead], "x"), 1)]
    )
    return gain + [(squared_size(factor), times) for factor, times in factors(p)]


def is_positive(p: Poly) -> bool:
    """Whether every coefficient is."""
    return all(to_float(c) > 0 for c in p.coefficients)


def rightmost_root(p: Poly) -> complex:
    return max(float_roots(p), key=lambda z: (z.real, z.imag))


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
