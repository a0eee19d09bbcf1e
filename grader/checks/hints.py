"""Where to look in a wrong answer. A hint names a place, and never a value or a size."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    Matrix,
    Poly,
    RatFunc,
    Scalar,
    as_scalar,
    modes,
    pieces,
    real,
    substitute,
    symbols_in,
)
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.rounding import entry_matches
from eigensheet.grader.fields import NOT_RIGHT
from eigensheet.grader.values import entries, magnitude


def wrong_places(answer: Answer, key: Any) -> list[int]:
    return [i for i, x in enumerate(entries(key)) if not entry_matches(answer, i, x)]


def hint(answer: Answer, key: Any) -> str:
    """For a wrong answer that has the size of the key."""
    wanted = entries(key)
    if not any(answer.entries):
        return NOT_RIGHT  # A hint would show where the key has its zeros.
    if len(wanted) > 1:
        return _places(wrong_places(answer, key), key)
    typed, right = answer.entries[0], wanted[0]
    if answer.is_rounded:
        return (
            f"{NOT_RIGHT} Decimals must be correctly rounded."
            if _is_near(typed, right)
            else NOT_RIGHT
        )
    if isinstance(right, Poly):
        return _polynomial(typed, right)
    if isinstance(right, RatFunc):
        part = "numerator" if typed.den == right.den else "denominator"
        return f"This is another function. In lowest terms, check its {part} first."
    if answer.kind.entries == "time":
        if _terms(typed) == _terms(right):
            return "This is another function. Check the coefficient of each term."
        exponents = ", and their exponents" if has_exponents(typed) else ""
        return f"This is another function. Check which terms occur{exponents}."
    return NOT_RIGHT


def _is_near(typed: Any, right: Any) -> bool:
    """Whether rounding could be to blame: the two are within a tenth at a trial point."""
    own, wanted = as_scalar(typed), as_scalar(right)
    at = dict.fromkeys(symbols_in(own) | symbols_in(wanted), Fraction(3, 7))
    own, wanted = substitute(own, at), substitute(wanted, at)
    return 10 * magnitude(own - wanted) < magnitude(wanted)


def has_exponents(signals: Any) -> bool:
    """Whether a term grows or decays exponentially. A sine or a power of t does not."""
    return any(real(rate) for x in entries(signals) for _, _, rate, _ in _terms(x))


def _listed(one: str, several: str, places: Iterable[int]) -> str:
    *first, last = (str(k + 1) for k in sorted(places))
    return f"{several} {', '.join(first)} and {last}" if first else f"{one} {last}"


def _places(missed: list[int], key: Any) -> str:
    if len(missed) == len(entries(key)):
        return NOT_RIGHT
    if not isinstance(key, Matrix) or min(key.shape) == 1:
        return f"Work out {_listed('entry', 'entries', missed)} again."
    rows, columns = {i // key.ncols for i in missed}, {i % key.ncols for i in missed}
    if len(rows) * key.ncols < len(columns) * key.nrows:
        return f"Work out {_listed('row', 'rows', rows)} again."
    if len(columns) < key.ncols:
        return f"Work out {_listed('column', 'columns', columns)} again."
    row, column = divmod(missed[0], key.ncols)
    return f"Several entries are wrong. The first is in row {row + 1}, column {column + 1}."


def _polynomial(typed: Poly, right: Poly) -> str:
    if typed.degree != right.degree:
        return "This polynomial does not have the right degree."
    power = (typed - right).degree
    if power < 1:
        return "Multiplied out, this has the wrong constant term."
    term = right.var if power == 1 else f"{right.var}^{power}"
    return f"Multiply this out, and check the coefficient of {term} first."


def _terms(signal: Scalar) -> set[Any]:
    return {
        (piece.start, piece.order, mode.rate, mode.power)
        for piece in pieces(signal)
        for mode in modes(piece.factor) or ()
    }
