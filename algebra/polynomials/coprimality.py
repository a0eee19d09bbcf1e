"""Short cuts to the greatest common divisor, on lists of coefficients with the constant first."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm

from eigensheet.algebra.budget import spend
from eigensheet.algebra.scalars.expressions import Expr, Scalar, from_terms
from eigensheet.algebra.scalars.forms import ZERO

_E = 5
_HIGHEST_POWER_OF_E = 40


def cleared(coefficients: Sequence[Scalar]) -> list[int] | None:
    """A whole multiple of the coefficients, if all are rational."""
    ratios = [c.as_integer_ratio() for c in coefficients if type(c) is Fraction]
    if len(ratios) < len(coefficients):
        return None
    scale = lcm(*[bottom for _, bottom in ratios])
    return [top * (scale // bottom) for top, bottom in ratios]


def whole_gcd(a: list[int], b: list[int]) -> list[int]:
    """A multiple of the greatest common divisor, by Euclid's algorithm within the integers."""
    while b:
        lead, lower = b[-1], b[:-1]
        while len(a) >= len(b):
            spend(1 + len(a) * (100 + lead.bit_length()) // 2000)
            top, padded = a[-1], [0] * (len(a) - len(b)) + lower
            a = [x * lead - top * y for x, y in zip(a, padded, strict=False)]
            while a and not a[-1]:
                a.pop()
        common = gcd(*a)
        a, b = b, [x // common for x in a]
    return a


def specialised(coefficients: Sequence[Scalar], values: dict[str, int]) -> list[Scalar] | None:
    """With whole numbers for e, pi and the parameters; None if that fails or lowers the degree.

    Polynomials that are then coprime were so before, since their resultant is not zero.
    `values` collects the numbers that were chosen, for use in the other polynomial.
    """
    found = [_specialised(c, values) for c in coefficients]
    numbers = [x for x in found if x is not None]
    return numbers if len(numbers) == len(found) and found[-1] else None


def _specialised(x: Scalar, values: dict[str, int]) -> Scalar | None:
    if not isinstance(x, Expr):
        return x
    total: Scalar = ZERO
    for (radicand, powers, exponent), c in x.terms.items():
        if isinstance(exponent, Expr) or exponent.denominator != 1:
            return None
        if abs(exponent.numerator) > _HIGHEST_POWER_OF_E:
            return None
        c *= Fraction(_E) ** int(exponent)
        for atom, n in powers:
            c *= Fraction(values.setdefault(atom, 17 + 6 * len(values) ** 2)) ** n
        total = total + from_terms({(radicand, (), 0): c})
    if x.divisor is None:
        return total
    below = _specialised(x.divisor, values)
    return total / below if below else None
