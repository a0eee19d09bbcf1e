"""Polynomials, quotients and formulas in letters as LaTeX, in factors."""

from __future__ import annotations

from fractions import Fraction

from eigensheet import algebra
from eigensheet.algebra import (
    ONE,
    Matrix,
    Poly,
    RatFunc,
    Scalar,
    content,
    factors,
)
from eigensheet.algebra.regions.region import Region
from eigensheet.typeset.notation import LatexNotation, bracketed, grid, is_sum, latex, side_by_side


def _split(p: Poly, notation: LatexNotation) -> tuple[Scalar, list[tuple[Poly, int]]]:
    """A number and powers of factors, with as few fractions in them as the notation allows."""
    parts = list(factors(p))
    if not parts or (len(parts) == 1 and parts[0][1] == 1 and parts[0][0].degree > 1):
        return ONE, [(p, 1)]
    if not notation.decimals and p.lead != 1:
        parts = [(f / content(*f.coefficients), count) for f, count in parts]
    elif p.lead != 1:  # No fraction among decimals: z(0.6z + 0.32), or 0.04(15z + 8)^2.
        awkward = [(f, count) for f, count in parts if notation.has_fraction(*f.coefficients)]
        if p.degree == 1 and awkward:
            return ONE, [(p, 1)]
        takes_lead = len(awkward) == 1 and awkward[0][1] == 1
        parts = [
            (f * content(p.lead) if takes_lead else f / content(*f.coefficients), count)
            if (f, count) in awkward
            else (f, count)
            for f, count in parts
        ]
    number = p.lead
    for f, count in parts:
        number = number / f.lead**count
    return number, parts


def _has_fraction(p: Poly, notation: LatexNotation) -> bool:
    """When it is written in factors."""
    number, parts = _split(p, notation)
    return notation.has_fraction(number, *(x for f, _ in parts for x in f.coefficients))


def factored(value: Matrix | Poly | RatFunc, *, decimals: bool = False) -> str:
    """
    >>> print(factored(Poly([0, 2, 4, 2])))
    2s(s + 1)^{2}
    >>> print(factored(Poly([0, Fraction(8, 25), Fraction(3, 5)]), decimals=True))
    s(0.6s + 0.32)
    >>> print(factored(RatFunc(Poly([1]), Poly([1, 5, 6]))).count("frac"))
    1
    """
    notation = LatexNotation(decimals=decimals)
    if isinstance(value, Matrix):
        return grid([[factored(x, decimals=decimals) for x in row] for row in value.rows])
    if isinstance(value, RatFunc):
        if not value.den.degree:
            return factored(value.num, decimals=decimals)
        return _in_one_fraction(value.num, value.den, decimals=decimals)
    number, parts = _split(value, notation)
    if number == 1 and len(parts) == 1 and parts[0][1] == 1:
        return notation.poly(value)
    texts = []
    for factor, count in parts:
        text = notation.poly(factor)
        text = notation.bracket(text) if is_sum(text) else text
        texts.append(text if count == 1 else notation.power(text, count))
    lead = {"1": "", "-1": "-"}.get(text := notation.scalar(number), text)
    return (notation.bracket(lead) if is_sum(lead) else lead) + side_by_side(texts)


def _in_one_fraction(top: Poly, bottom: Poly, *, decimals: bool) -> str:
    """With (5s + 1) where (s + 1/5) would make a fraction of fractions."""
    notation = LatexNotation(decimals=decimals)
    is_rational = all(isinstance(x, Fraction) for x in (*top.coefficients, *bottom.coefficients))
    if not is_rational or not any(_has_fraction(p, notation) for p in (top, bottom)):
        return over(top, bottom, decimals=decimals)
    for factor, count in factors(bottom):
        if notation.has_fraction(*factor.coefficients):
            size = content(*factor.coefficients) ** count
            top, bottom = top / size, bottom / size
    whole = content(*top.coefficients).denominator if _has_fraction(top, notation) else 1
    return over(top * whole, bottom * whole, decimals=decimals)


def in_factors(x: Scalar | Region) -> str:
    """A formula in letters, or each side of some inequalities, as a quotient of factors."""
    if isinstance(x, Region):
        return LatexNotation().region(x, in_factors)
    notation, (number, parts) = LatexNotation(), algebra.factored(x)
    for i, (factor, n) in enumerate(parts):  # (9 - k)(k + 1) reads better than -(k - 9)(k + 1).
        if number < 0 and n % 2 and not latex(-factor).startswith("-"):
            number, parts[i] = -number, (-factor, n)

    def product(first: int, side: int) -> str:
        own = sorted(((f, n * side) for f, n in parts if n * side > 0), key=_sums_last)
        if len(own) == 1 and own[0][1] == 1 and abs(first) == 1:
            return latex(own[0][0] * first)
        texts = [notation.power(bracketed(f), n) if n > 1 else bracketed(f) for f, n in own]
        return "-" * (first < 0) + (
            side_by_side([str(abs(first))] * (abs(first) > 1) + texts) or "1"
        )

    top, bottom = product(number.numerator, 1), product(number.denominator, -1)
    return "0" if not x else top if bottom == "1" else notation.quotient(top, bottom)


def _sums_last(power: tuple[Scalar, int]) -> bool:
    return is_sum(latex(power[0]))


def over(top: Poly, bottom: Poly, *, decimals: bool = False) -> str:
    """A fraction with both sides factored, and nothing cancelled."""
    return LatexNotation().quotient(*(factored(p, decimals=decimals) for p in (top, bottom)))
