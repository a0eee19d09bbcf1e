"""Entries brought into the normal form of their kind."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from eigensheet.algebra import Matrix, Poly, RatFunc, Scalar, as_quotient, as_signal, is_algebraic
from eigensheet.algebra.scalars.forms import terms_of
from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading import limits
from eigensheet.grader.reading.errors import Unreadable

_CANCELLING = 3_000
"""Cancelling makes numbers of about degree times bits; this is the most that is tried."""
_CANCELLING_SURDS = 200
"""The same for degree times terms, where the coefficients are not rational."""
_CANCELLING_SYMBOLS = 16
"""The same for the product of the two degrees, where they hold parameters, pi or e."""


def in_form(raw: Any, kind: Kind, variable: str) -> Any:
    if kind.entries in ("number", "function") or kind.shape == "range":
        return raw
    if isinstance(raw, Matrix):
        return raw.map(lambda x: _entry(x, kind, variable))
    if isinstance(raw, tuple):
        return tuple(_entry(x, kind, variable) for x in raw)
    return _entry(raw, kind, variable)


def _entry(x: Scalar, kind: Kind, variable: str) -> Scalar | Poly | RatFunc:
    if kind.entries == "time":
        signal = as_signal(x)
        return x if signal is None else signal
    parts = as_quotient(x, variable)
    if parts is None:
        raise _not_of_the_form(kind, variable)
    _check_cancelling(*parts)
    quotient = RatFunc(*parts)
    if kind.entries == "rational":
        return quotient
    if quotient.den.degree:
        raise _not_of_the_form(kind, variable)
    return quotient.num


def _check_cancelling(top: Poly, bottom: Poly) -> None:
    if min(top.degree, bottom.degree) < 1:
        return
    degree = max(top.degree, bottom.degree)
    coefficients = (*top.coefficients, *bottom.coefficients)
    numbers = [c for x in coefficients for c in terms_of(x).values()]
    plain = all(isinstance(x, Fraction) for x in coefficients)
    algebraic = all(map(is_algebraic, coefficients))
    if (
        degree * max(map(limits.bits, numbers)) > _CANCELLING
        or (not plain and degree * len(numbers) > _CANCELLING_SURDS)
        or (not algebraic and top.degree * bottom.degree > _CANCELLING_SYMBOLS)
    ):
        raise limits.too_large("size for a quotient of polynomials", None)


def _not_of_the_form(kind: Kind, variable: str) -> Unreadable:
    if kind.entries == "polynomial":
        return Unreadable(
            f"This is not a polynomial in {variable}. Use only whole powers of {variable},"
            f" with no {variable} in a denominator or inside a function."
        )
    return Unreadable(
        f"This is not a rational function of {variable}. Write one polynomial over another,"
        f" with no {variable} in an exponent or inside a function."
    )
