"""How large an answer may be. Each limit is checked before the work that it guards."""

from __future__ import annotations

import re
from fractions import Fraction

from eigensheet.algebra import ONE, Expr, Scalar, is_algebraic
from eigensheet.algebra.budget import spend
from eigensheet.algebra.scalars.expressions import scalar
from eigensheet.algebra.scalars.forms import terms_of
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.source import Source

LENGTH = 10_000
"""Characters in one answer."""
BLANKS = 150
"""Spaces and line breaks in a row."""
TOKENS = 3_000
"""Numbers, names and signs in one answer."""
NESTING = 40
"""Brackets inside one another."""
FUNCTION_NESTING = 6
"""Functions and powers inside one another."""
DIGITS = 300
"""Digits in a number, typed or computed on the way."""
DEGREE = 40
"""The degree of a polynomial, and a multiplicity."""
IMPULSE_ORDER = 10
"""The order of a derivative of an impulse."""
POWER = 1_000
"""The exponent of a number."""
SIZE = 24
"""Rows or columns of a matrix."""
ENTRIES = 100
"""Entries of a vector or a list."""
CONDITIONS = 20
"""Inequalities and intervals in a range."""
TERMS = 200
"""Terms in an entry once it is multiplied out."""
WORK = 10_000
"""Products of two terms that multiplying out the whole answer may take."""
STEPS = 6_000
"""Steps of exact arithmetic that reading the whole answer may take."""

_BITS = (10**DIGITS).bit_length() - 1
_BLANKS = re.compile(rf"(?<!\s)\s{{{BLANKS + 1}}}")
_OPENINGS = re.compile(rf"[(\[{{]{{{NESTING + 1}}}")
_RATE = 10**9
_INNER_RATE = 20
_SURDS = 6


def too_large(what: str, place: int | None) -> Unreadable:
    return Unreadable(
        f"This is past the limit of {what}. Give the answer in a simpler form.", place
    )


def check_length(text: str) -> None:
    if len(text) > LENGTH:
        raise too_large(f"{LENGTH} characters", None)
    if match := _OPENINGS.search(text):
        check_nesting(len(match[0]), match.end() - 1)


def check_blanks(source: Source) -> None:
    if match := _BLANKS.search(source.text):
        raise too_large(f"{BLANKS} spaces in a row", source.origin[match.start()])


def check_tokens(count: int, place: int) -> None:
    if count > TOKENS:
        raise too_large(f"{TOKENS} numbers, names and signs", place)


def check_nesting(depth: int, place: int) -> None:
    if depth > NESTING:
        raise too_large(f"{NESTING} brackets inside one another", place)


def check_literal(text: str, place: int) -> None:
    digits, _, exponent = text.lower().partition("e")
    if len(digits) > DIGITS or len(exponent) > 5 or abs(int(exponent or 0)) > DIGITS:
        raise too_large(f"{DIGITS} digits in a number", place)


def check_size(rows: int, columns: int, place: int) -> None:
    if max(rows, columns) > (ENTRIES if min(rows, columns) == 1 else SIZE):
        raise too_large(f"{SIZE} rows or columns, or {ENTRIES} entries in a list", place)


def bits(x: Fraction) -> int:
    top, bottom = x.as_integer_ratio()
    return (abs(top) | bottom).bit_length()


def length(x: Scalar) -> int:
    """The number of terms, above and below the bar."""
    if isinstance(x, Expr):
        return len(x.terms) + (len(x.divisor.terms) if x.divisor else 0)
    return 1


def check_value(x: Scalar, place: int) -> Scalar:
    """x itself, if it is small enough to compute on with."""
    if not isinstance(x, Expr):
        if bits(x) > _BITS:
            raise too_large(f"{DIGITS} digits", place)
        return x
    if len(x.terms) > TERMS:
        raise too_large(f"{TERMS} terms", place)
    spend(len(x.terms) // 8)
    for (radicand, powers, _), c in x.terms.items():
        if (c is not ONE and bits(c) > _BITS) or radicand.bit_length() > _BITS:
            raise too_large(f"{DIGITS} digits", place)
        for _, n in powers:
            if abs(n) > DEGREE:
                raise too_large(f"degree {DEGREE}", place)
    if x.divisor:
        check_value(x.divisor, place)
    return x


def check_power(base: Scalar, exponent: Fraction, place: int) -> None:
    if abs(exponent) > POWER:
        raise too_large(f"{POWER} for an exponent", place)
    if isinstance(base, Expr) and base.divisor:
        check_power(base.divisor, exponent, place)
    for (_, powers, _), c in terms_of(base).items():
        if (bits(c) - 1) * abs(exponent) > _BITS:
            raise too_large(f"{DIGITS} digits", place)
        if any(abs(n * exponent) > DEGREE for _, n in powers):
            raise too_large(f"degree {DEGREE}", place)


def check_exponent(x: Scalar, place: int) -> None:
    """Refuse towers such as exp(exp(1000)), whose size no later step could even estimate."""
    if isinstance(x, Expr) and x.divisor:
        check_exponent(x.divisor, place)
    for (_, powers, inner), c in terms_of(x).items():
        rates = terms_of(scalar(inner)) if inner else {}
        tower = any(m[2] or abs(rate) > _INNER_RATE for m, rate in rates.items())
        if tower or abs(c.numerator) > _RATE * c.denominator:
            raise too_large("size for an exponent or an angle", place)
        if len(powers) == 1 and powers[0][0].kind in ("log", "atan"):
            argument = powers[0][0].argument
            check_power(argument, c, place)
            if length(argument) > 1 and abs(c) > _INNER_RATE:
                raise too_large("size for an exponent or an angle", place)


def check_divisor(x: Scalar, place: int) -> None:
    """Clearing surds from a denominator doubles its length for each of them."""
    if length(x) > _SURDS and is_algebraic(x):
        raise too_large(f"{_SURDS} square roots in a denominator", place)
