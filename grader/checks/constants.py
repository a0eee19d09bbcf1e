"""Exact numbers that a decimal may stand for. Each is a guess, to be proved by whoever uses it."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

from eigensheet.algebra import PI, Scalar, atan, exp, log, sign, sqrt
from eigensheet.grader.checks.feasibility import Unknown

_LARGEST = 20
_CLOSE = 1e-10
_FORMS: tuple[tuple[Callable[[float], float], Callable[[Fraction], Scalar], int], ...] = (
    (lambda x: x, lambda q: q, 10**4),
    (lambda x: x / math.pi, lambda q: q * PI, 100),
    (lambda x: x * x, sqrt, 100),
    (math.log, exp, 100),
    (math.exp, log, 100),
    (math.tan, atan, 100),
)
"""A function that makes the number a fraction, its inverse, and the largest denominator."""


def recognised(x: Fraction, decimal: Unknown) -> Scalar:
    """A simple constant that is x to ten digits and rounds to the decimal; otherwise x.

    >>> recognised(Fraction(math.pi / 4), Unknown(Fraction("0.785"), Fraction("0.0005"))) == PI / 4
    True
    """
    for forward, back, denominator in _FORMS:
        try:
            image = forward(float(x))
            q = Fraction(image).limit_denominator(denominator)
        except (ValueError, OverflowError):
            continue
        is_close = abs(image - q) <= _CLOSE * abs(image)
        if is_close and (back is not exp or abs(q) <= _LARGEST):
            miss = back(q) - decimal.centre
            if sign(decimal.radius - miss) >= 0 <= sign(decimal.radius + miss):
                return decimal.centre + miss
    return x
