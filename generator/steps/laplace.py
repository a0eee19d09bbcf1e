"""Laplace transforms from the table, and delays in both directions."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from math import factorial

from eigensheet.algebra import (
    ONE,
    TIME,
    ZERO,
    I,
    Poly,
    ProblemError,
    RatFunc,
    Scalar,
    approx,
    as_poly,
    as_ratfunc,
    cos,
    declared,
    exp,
    fraction,
    has_letters,
    imag,
    impulse,
    modes,
    orientation,
    pieces,
    real,
    scalar,
    sign,
    sin,
    step,
    substitute,
    symbol,
)
from eigensheet.algebra.scalars.expressions import from_terms
from eigensheet.algebra.scalars.forms import terms_of

S = symbol("s")


@dataclass(frozen=True)
class TableEntry:
    """coefficient t^power e^(rate t) wave(frequency t), or an impulse of the order `power`."""

    coefficient: Scalar
    power: int
    rate: Scalar = ZERO
    frequency: Scalar = ZERO
    wave: str = ""
    """One of "cos", "sin" and "impulse", or empty."""

    @property
    def signal(self) -> Scalar:
        if self.wave == "impulse":
            return self.coefficient * impulse(TIME, self.power)
        turn = (sin if self.wave == "sin" else cos)(self.frequency * TIME)
        return self.coefficient * TIME**self.power * exp(self.rate * TIME) * turn

    @property
    def unit(self) -> TableEntry:
        """Without the coefficient."""
        return replace(self, coefficient=ONE)

    @property
    def plain(self) -> TableEntry:
        """Without the coefficient and the exponential."""
        return TableEntry(ONE, self.power, ZERO, self.frequency, self.wave)

    @property
    def base(self) -> Poly:
        """The denominator of the transform is this, to the power `power + 1`."""
        shifted = Poly((-self.rate, 1))
        return shifted**2 + self.frequency**2 if self.wave else shifted

    @property
    def numerator(self) -> Poly:
        if self.wave == "impulse":
            return Poly.variable() ** self.power * self.coefficient
        top = Poly((I * self.frequency - self.rate, 1)) ** (self.power + 1 if self.wave else 0)
        part = imag if self.wave == "sin" else real
        return Poly(map(part, top.coefficients)) * (self.coefficient * factorial(self.power))

    @property
    def denominator(self) -> Poly:
        return self.base ** (0 if self.wave == "impulse" else self.power + 1)

    @property
    def is_rational(self) -> bool:
        return all(isinstance(x, Fraction) for x in (self.coefficient, self.rate, self.frequency))


@dataclass(frozen=True)
class Delayed:
    """The function `signal`, started at the time `delay` in place of 0."""

    delay: Scalar
    entries: tuple[TableEntry, ...]

    @property
    def signal(self) -> Scalar:
        return sum((entry.signal for entry in self.entries), ZERO)


def _entries(x: Scalar) -> list[TableEntry]:
    found = []
    for mode in modes(x) or ():
        c, a, b = mode.coefficient, real(mode.rate), imag(mode.rate)
        if not b:
            found.append(TableEntry(c, mode.power, a))
        elif orientation(b) > 0:
            found.append(TableEntry(2 * real(c), mode.power, a, b, "cos"))
            found.append(TableEntry(-2 * imag(c), mode.power, a, b, "sin"))
    at = declared().point
    found.sort(key=lambda entry: (-approx(entry.rate, at).real, bool(entry.wave), -entry.power))
    return [entry for entry in found if entry.coefficient]


def table_entries(signal: Scalar) -> tuple[Delayed, ...]:
    """A real time function in normal form, as entries of the table, by their delays."""
    found: dict[Scalar, list[TableEntry]] = {}
    for piece in pieces(signal):
        found.setdefault(piece.start, []).extend(
            _entries(substitute(piece.factor, {"t": TIME + piece.start}))
            if piece.order is None
            else [TableEntry(piece.factor, piece.order, wave="impulse")]
        )
    return tuple(Delayed(delay, tuple(found[delay])) for delay in _in_time(found))


def _in_time(delays: dict[Scalar, list[TableEntry]] | dict[Scalar, Scalar]) -> list[Scalar]:
    return sorted(delays, key=lambda delay: approx(delay, declared().point).real)


def by_delay(F: RatFunc | Scalar) -> dict[Scalar, RatFunc]:
    """F as a sum of rational functions times e^(-delay s).

    >>> by_delay((1 - exp(-2 * S)) / S)
    {Fraction(0, 1): 1/s, Fraction(2, 1): -1/s}
    """
    if isinstance(F, RatFunc):
        return {ZERO: F}
    refusal = "F must be a rational function of s, or a sum of them times delays exp(-T*s), T > 0."
    top, bottom = fraction(F)
    found: dict[Scalar, Scalar] = {}
    for monomial, c in terms_of(top).items():
        line = as_poly(scalar(monomial[2]), "s")
        if line is None or line.degree > 1 or imag(line[1]) or sign(line[1]) > 0:
            raise ProblemError(refusal)
        found[-line[1]] = found.get(-line[1], ZERO) + from_terms({monomial: c}) / exp(line[1] * S)
    parts = {}
    for delay in _in_time(found):
        part = as_ratfunc(found[delay] / bottom, "s")
        if part is None:
            raise ProblemError(refusal)
        if not all(isinstance(c, Fraction) or has_letters(c) for c in part.den.coefficients):
            raise ProblemError("the denominator of F must have rational coefficients.")
        parts[delay] = part
    return parts


def delayed(signal: Scalar, delay: Scalar) -> Scalar:
    """A function without steps, started at the time `delay`."""
    return sum(
        (
            substitute(piece.factor, {"t": TIME - delay}) * (step(TIME - delay) if delay else ONE)
            if piece.order is None
            else piece.factor * impulse(TIME - delay, piece.order)
            for piece in pieces(signal)
        ),
        ZERO,
    )
