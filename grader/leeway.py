"""What a marker forgives in a decimal, beyond a correct rounding to three digits.

The rules work on each typed number, so that they serve a comparison and a property alike.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from eigensheet.algebra import ONE, ZERO, Poly, RatFunc, symbols_in
from eigensheet.algebra.scalars.forms import terms_of
from eigensheet.grader.checks.feasibility import Unknown
from eigensheet.grader.checks.gaps import like_terms
from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.decimals import SLIP_UNITS, Decimal
from eigensheet.grader.values import entries, parts

DIGITS = 3
"""The fewest significant digits with which a decimal may be a rounding."""
SINGLE_DIGITS, SINGLE_ERROR = 7, Fraction(1, 10**5)
_MOST_ERROR = {"number": Fraction(1, 100), "polynomial": Fraction(1, 10**4)}
"""However large its neighbours are, float error is at most this share of a number, or of 1."""
_MOST_ERROR["rational"] = _MOST_ERROR["polynomial"]
_THIRD_PLACE = Fraction(1, 1000)
_PRINTED_DIGITS = 4
"""Programs print a function's numbers to so many digits, less trailing zeros: 0.05403-0.12j."""
_LEAST_ROUNDED = 9
NEAR_MISS = Fraction(1, 100)


@dataclass(frozen=True)
class Leeway:
    tolerance: Fraction = ZERO
    """The course's share of the right value."""
    near: bool = False
    """Wider still, to recognise a near miss. It earns nothing."""

    def ranges(
        self,
        decimals: Sequence[Decimal],
        radii: dict[int, Fraction],
        kind: Kind,
        largest: Fraction,
    ) -> dict[int, Unknown]:
        """What each decimal may stand for. `radii` are those of a correct rounding.

        `largest` is the largest entry, if the answer is in numbers.
        """
        largest = largest or max((d.value for d in decimals), default=ZERO)
        pointed = [d for d in decimals if not d.whole]
        place = _shared_place(pointed, kind, largest)
        is_float = any(d.digits >= SINGLE_DIGITS for d in pointed)
        is_trimmed = kind.entries in ("polynomial", "rational") and (
            max((d.own_digits for d in pointed), default=0) == _PRINTED_DIGITS
        )
        found = {}
        for k, d in enumerate(decimals):
            sure = radii.get(k, ZERO)
            if d.whole:
                sure = min(sure, d.unit / 2)
            else:
                sure = max(sure, place / 2, _float_error(d, kind, largest) if is_float else ZERO)
                if is_trimmed and d.value:
                    sure = max(sure, d.unit / 10 ** (_PRINTED_DIGITS - d.own_digits) / 2)
            if (span := self._widened(d, sure, radii.get(k, ZERO))).radius:
                found[k] = span
        return found

    def _widened(self, d: Decimal, sure: Fraction, rounding: Fraction) -> Unknown:
        if self.near:
            units = SLIP_UNITS if d.own_digits >= DIGITS or sure else Fraction(1, 2)
            share = d.value * max(NEAR_MISS, self.tolerance / (1 - self.tolerance))
            return Unknown(d.value, max(sure, rounding, units * d.unit, share))
        slip = max(rounding, d.slip)
        share = ZERO if d.whole else self.tolerance
        below, above = (max(slip, d.value * share / (1 + sign * share)) for sign in (1, -1))
        span = Unknown(d.value, max(sure, above))
        return replace(span, sure=sure, below=below, unit=d.unit) if above > sure else span


def invites_rounding(key: Any, kind: Kind) -> bool:
    """Whether the key has a number that is not whole and may be rounded to one, as 10000/3.

    Otherwise whole numbers are exact, or [100, 201] would pass as a multiple of [1, 2].
    """
    numbers = []
    for x in entries(key) if kind.shape != "vectors" else ():
        if isinstance(x, (Poly, RatFunc)):
            numbers += [*RatFunc.of(x).num.coefficients, *RatFunc.of(x).den.coefficients]
        else:
            numbers += [x, *(exponent for _, _, exponent in terms_of(x) if symbols_in(exponent))]
    factors = [c for x in numbers for c in (like_terms(x).values() if symbols_in(x) else [x])]
    return any(abs(p) > _LEAST_ROUNDED and p.denominator != 1 for c in factors for p in parts(c))


def _shared_place(decimals: Sequence[Decimal], kind: Kind, largest: Fraction) -> Fraction:
    """The last place of entries that were all rounded to it, if that keeps enough digits; or 0.

    From three decimals on, trailing zeros may have been dropped, as in [1 0.25 0.083].
    """
    place = min((d.unit for d in decimals if not d.as_typed), default=ZERO)
    if place > _THIRD_PLACE:
        widest = max(decimals, key=lambda d: d.value)
        if kind.entries != "number" or widest.unit != place:
            return ZERO
        largest = widest.value
    return place if largest >= place * 10 ** (DIGITS - 1) else ZERO


def _float_error(d: Decimal, kind: Kind, largest: Fraction) -> Fraction:
    if kind.entries not in _MOST_ERROR:  # An amplitude says nothing about the error of a rate.
        return SINGLE_ERROR * d.value
    return min(SINGLE_ERROR * max(largest, d.value), _MOST_ERROR[kind.entries] * max(ONE, d.value))
