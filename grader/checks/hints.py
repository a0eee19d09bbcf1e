"""Where to look in a wrong answer. A hint names a place, and never a value of the key."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    ONE,
    Matrix,
    Mode,
    Poly,
    RatFunc,
    Scalar,
    absolute,
    as_scalar,
    imag,
    modes,
    pieces,
    real,
    substitute,
    symbols_in,
)
from eigensheet.algebra import typed as written
from eigensheet.algebra.budget import budget
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.rounding import entry_matches
from eigensheet.grader.fields import NOT_RIGHT
from eigensheet.grader.values import entries, magnitude, same_entry

STEPS = 2_000


def wrong_places(answer: Answer, key: Any) -> list[int]:
    return [i for i, x in enumerate(entries(key)) if not entry_matches(answer, i, x)]


def hint(answer: Answer, key: Any) -> str:
    """For a wrong answer that has the size of the key."""
    wanted = entries(key)
    if not any(answer.entries):
        return NOT_RIGHT  # A hint would show where the key has its zeros.
    if len(wanted) > 1:
        missed = wrong_places(answer, key)
        return _places(missed, key) + within_entry(answer, key, missed, "In the first wrong one")
    typed, right = answer.entries[0], wanted[0]
    if answer.is_rounded:
        return (
            f"{NOT_RIGHT} Decimals must be correctly rounded."
            if _is_near(typed, right)
            else NOT_RIGHT
        )
    if isinstance(right, Poly):
        return _polynomial(typed, right)
    if answer.kind.entries in ("rational", "time"):
        return f"This is another function. {_function(answer, typed, right)}"
    return NOT_RIGHT


def within_entry(answer: Answer, key: Any, missed: list[int], where: str) -> str:
    """A further sentence on the first wrong entry, if that is a function."""
    if missed and not answer.is_rounded and answer.kind.entries in ("rational", "time"):
        with suppress(Exception), budget(STEPS):  # The score must not hang on it.
            advice = _function(answer, answer.entries[missed[0]], entries(key)[missed[0]])
            return f" {where}, {advice[0].lower()}{advice[1:]}"
    return ""


def _function(answer: Answer, typed: Any, right: Any) -> str:
    return _signal(typed, right) if answer.kind.entries == "time" else _quotient(typed, right)


def _quotient(own: RatFunc, right: RatFunc) -> str:
    if own.den == right.den:
        if own.num.degree != right.num.degree:
            return "In lowest terms, the denominator is right, but not the numerator's degree."
        if own.num.monic() == right.num.monic():
            return "The poles and zeros are right, but not the constant factor in the numerator."
        term = _coefficient(own.num - right.num)
        return f"In lowest terms, the denominator is right. Check the numerator's {term} first."
    stray = own.den // own.den.gcd(right.den)
    if stray.degree == 1 and right.den(-stray[0] / stray[1]):
        pole = written(-stray[0] / stray[1])
        return f"Your denominator has the root {pole}, which is no pole of the right function."
    return "In lowest terms, check its denominator first."


def _signal(own: Scalar, right: Scalar) -> str:
    """The student's first term that does not belong, or has the wrong coefficient."""
    terms, wanted = _terms(own), _terms(right)
    exponents = ", and their exponents" if has_exponents(own) else ""
    if len(terms) > 1 and terms.keys() == wanted.keys():
        first = next(iter(terms))
        if all(terms[k] * wanted[first] == wanted[k] * terms[first] for k in terms):
            return "Every coefficient is off by the same factor."
    for term, coefficient in terms.items():
        if term not in wanted:
            return f"Your {_named(*term)} does not belong. Check which terms occur{exponents}."
        if terms.keys() == wanted.keys() and not same_entry(coefficient, wanted[term]):
            return f"The right terms occur. Check the coefficient of your {_named(*term)} first."
    return f"A term is missing. Check which terms occur{exponents}."


def _named(start: Scalar, order: int | None, rate: Scalar, power: int) -> str:
    since = f" from t = {written(start)}" if start else ""
    if order is not None:
        return f"impulse{since}"
    envelope = written(Mode(ONE, power, real(rate)).expr())
    if imag(rate):
        within = "" if envelope == "1" else f" under {envelope}"
        return f"oscillation of frequency {written(absolute(imag(rate)))}{within}{since}"
    return f"constant term{since}" if envelope == "1" else f"term in {envelope}{since}"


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
        return "No entry is right, so look for the slip in a step that all of them share."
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
    if (typed - right).degree < 1:
        return "Multiplied out, this has the wrong constant term."
    return f"Multiply this out, and check the {_coefficient(typed - right)} first."


def _coefficient(difference: Poly) -> str:
    power = difference.degree
    if power < 1:
        return "constant term"
    return f"coefficient of {difference.var}{f'^{power}' if power > 1 else ''}"


def _terms(signal: Scalar) -> dict[Any, Scalar]:
    return {
        (piece.start, piece.order, mode.rate, mode.power): mode.coefficient
        for piece in pieces(signal)
        for mode in modes(piece.factor) or ()
    }
