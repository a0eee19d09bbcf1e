"""Going on from numbers that have no closed form, such as the gain of a computer exercise."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    Expr,
    I,
    Matrix,
    Poly,
    RatFunc,
    Scalar,
    as_ratfunc,
    as_scalar,
    imag,
    real,
    symbols_in,
)
from eigensheet.algebra.errors import NoClosedForm
from eigensheet.algebra.polynomials.factoring import all_roots, inexact
from eigensheet.algebra.scalars.forms import holds_root
from eigensheet.algebra.scalars.numeric import rational_approx
from eigensheet.grader.checks.comparisons import mapped
from eigensheet.grader.values import entries

DIGITS = 12
_NOISE = Fraction(1, 10**10)
_PLAINEST_DENOMINATOR = 12


def _is_number(x: object) -> bool:
    return isinstance(x, (Fraction, Expr)) and not symbols_in(x)


def _numbers(value: Any) -> list[Scalar]:
    is_made_of_numbers = isinstance(value, (Matrix, tuple, Fraction, Expr))
    return list(filter(_is_number, entries(value))) if is_made_of_numbers else []


def is_inexact(values: Iterable[Any]) -> bool:
    return any(holds_root(x) for value in values for x in _numbers(value))


def is_surd(value: Any) -> bool:
    """Whether it is exact, and has an irrational number."""
    return not is_inexact([value]) and any(isinstance(x, Expr) for x in _numbers(value))


def _rounded(x: Scalar) -> Scalar:
    re, im = (Fraction(f"{float(part):.{DIGITS}g}") for part in rational_approx(x))
    return re + I * im


def in_rationals(value: Any) -> Any:
    """With decimals for the numbers that have no closed form, so that arithmetic can go on."""
    if not is_inexact([value]):
        return value
    return mapped(value, lambda x: _rounded(x) if _is_number(x) and holds_root(x) else x)


def as_inexact(value: Any) -> Any:
    """A result of such decimals. It is written rounded, unless it is a plain fraction."""
    sizes = [abs(part) for x in _numbers(value) for part in rational_approx(x)]
    if not sizes:
        return value

    def part(x: Fraction) -> Scalar:
        plain = x.limit_denominator(_PLAINEST_DENOMINATOR)
        noise = _NOISE * (min(abs(x), Fraction(1)) if plain else max(sizes) / 10)
        return plain if abs(plain - x) <= noise else inexact(Fraction(f"{float(x):.{DIGITS}g}"))

    def number(x: Any) -> Any:
        if not _is_number(x):
            return x
        re, im = rational_approx(x)
        return part(re) + I * part(im)

    return mapped(value, number)


def shortened(value: Any, digits: int) -> Any:
    """For print: surds and long fractions are rounded, also as coefficients of a function of s.

    >>> shortened(Fraction(9810, 7), 4), shortened(Fraction(2, 7), 4)
    (Fraction(1401, 1), Fraction(2, 7))
    """

    def part(x: Scalar) -> Scalar:
        exact = isinstance(x, Fraction) and (
            x == Fraction(f"{float(x):.6g}") or max(abs(x.numerator), x.denominator) < 1000
        )
        return x if exact else Fraction(f"{float(rational_approx(x)[0]):.{digits}g}")

    def number(x: Any) -> Any:
        return part(real(x)) + I * part(imag(x))

    def entry(x: Any) -> Any:
        if not isinstance(x, (Fraction, Expr, Poly, RatFunc)):
            return x
        if not (letters := set(symbols_in(as_scalar(x)))):
            return number(as_scalar(x))
        if letters != {"s"} or (f := as_ratfunc(as_scalar(x), "s")) is None:
            return x
        long = [Poly([c / f.den.lead for c in p.coefficients], "s") for p in (f.num, f.den)]
        num, den = (Poly(map(number, p.coefficients), "s") for p in long)
        return x if [num, den] == long else num / den if den.degree else num

    return mapped(value, entry) if isinstance(value, (Matrix, tuple)) else entry(value)


def any_roots(p: Poly) -> tuple[Scalar, ...]:
    """Exact where they have a closed form."""
    try:
        return tuple(all_roots(p))
    except NoClosedForm:
        if not all(map(_is_number, p.coefficients)):
            raise
        return tuple(as_inexact(tuple(all_roots(Poly(map(_rounded, p.coefficients), p.var)))))
