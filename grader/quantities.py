"""Fields for numbers that have a unit and a stated tolerance.

A key of None stands for no finite value, which is typed as `none` or `inf`.

>>> from eigensheet.grader.marking import mark
>>> mark([gain("gm", 3, "the gain margin")], {"gm": "9.5 dB"})["gm"].status
'correct'
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from eigensheet.algebra import PI, approx, derivative, imag, real, symbols_in
from eigensheet.algebra.scalars.forms import terms_of
from eigensheet.algebra.systems.frequency import from_float
from eigensheet.grader import ask
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.rounding import matches
from eigensheet.grader.fields import RIGHT, Field, Mistake, wrong
from eigensheet.grader.kinds import TIME, Kind
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import entries

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Tolerance:
    """A share of the right value or an amount in the key's unit, whichever allows more."""

    share: float = 0
    amount: float = 0

    def admits(self, miss: complex, key: complex) -> bool:
        return abs(miss) <= max(self.share * abs(key), self.amount) * (1 + 1e-9)


ONE_PERCENT, HALF_A_UNIT = Tolerance(share=0.01), Tolerance(amount=0.5)
_CLOSE = "This is close, but outside the stated tolerance. Keep more digits as you work."
_SHIFTED = "Check the phase. An angle inside a sine is in radians, unless deg follows it."
_USUAL = {"angle": HALF_A_UNIT, "slope": HALF_A_UNIT}


def quantity(
    name: str,
    key: Any,
    about: str,
    unit: str = "",
    *,
    within: Tolerance | None = None,
    period: int = 0,
    many: bool = False,
    **options: Unpack[ask.Options],
) -> Field:
    """A number, or with `many` a set of real numbers, each right `within` the tolerance.

    `unit` is gain, angle, frequency, time, percent, slope or nothing. The tolerance is half a unit
    for angles and slopes, and otherwise 1%. Values that differ by a `period` are the same.
    """
    tolerance = within or _USUAL.get(unit, ONE_PERCENT)

    def near(x: Any, y: Any, times: int) -> bool:
        miss = approx(x) - approx(y)
        miss -= period * round(miss.real / period) if period else 0
        return tolerance.admits(miss / times, approx(y))

    def same(answer: Answer, value: Any, times: int = 1) -> bool:
        own, right = answer.entries, entries(value)
        is_formula = unit == "angle" and not many and any(map(symbols_in, right))
        if is_formula and matches(answer, value * PI / 180):
            return True  # Nobody writes 180/pi before an arctangent.
        if not own or not right or any(map(symbols_in, (*own, *right))):
            return exact.same(answer, value) if many else matches(answer, value)
        return all(any(near(x, y, times) for y in right) for x in own) and all(
            any(near(x, y, times) for x in own) for y in right
        )

    def check(answer: Answer) -> Mark:
        if same(answer, exact.key):
            return RIGHT
        return wrong(_CLOSE, "rounding") if same(answer, exact.key, 2) else wrong()

    kind = Kind("multiset" if many else "scalar", unit=unit)
    key = from_float(key) if isinstance(key, float) else key
    if many:
        exact = ask.distinct(name, key, about, kind=kind, **options)
    else:
        exact = ask.equal(name, key, about, kind, **options)
    mistakes = (*exact.mistakes, *(() if many else _unit_slips(unit, exact.key)))
    return replace(exact, check=check, same=same, mistakes=mistakes, has_tolerance=True)


def _unit_slips(unit: str, key: Any) -> list[Mistake]:
    if not key or symbols_in(key):
        return []
    x = approx(key).real
    slips = {
        "gain": (20 * math.log10(abs(x) or 1), "A gain is read as a ratio, unless dB follows it."),
        "angle": (math.radians(x), "An angle is read in degrees, unless rad follows it."),
        "frequency": (x / math.tau, "A frequency is read in rad/s, unless Hz follows it."),
        "percent": (x / 100, "Give this in per cent, not as a fraction of 1."),
    }
    if unit not in slips:
        return []
    value, message = slips[unit]

    def is_made(own: Any) -> bool:
        return own is not None and ONE_PERCENT.admits(approx(own) - value, value)

    return [Mistake("unit", message, test=is_made)]


def gain(name: str, key: Any, about: str, **options: Any) -> Field:
    """A ratio, which may be typed in dB."""
    return quantity(name, key, about, "gain", **options)


def angle(name: str, key: Any, about: str, **options: Any) -> Field:
    """In degrees, or typed with rad. With `period=360`, whole turns do not matter."""
    return quantity(name, key, about, "angle", **options)


def frequency(name: str, key: Any, about: str, **options: Any) -> Field:
    """In rad/s, or typed with Hz."""
    return quantity(name, key, about, "frequency", **options)


def time(name: str, key: Any, about: str, **options: Any) -> Field:
    """In seconds, or typed with ms."""
    return quantity(name, key, about, "time", **options)


def percent(name: str, key: Any, about: str, **options: Any) -> Field:
    return quantity(name, key, about, "percent", **options)


def slope(name: str, key: Any, about: str, **options: Any) -> Field:
    """In dB a decade."""
    return quantity(name, key, about, "slope", **options)


def _phasor(y: Any) -> tuple[float, complex] | None:
    """w and c, if y is the imaginary part of c e^(jwt)."""
    if symbols_in(y) != {"t"} or imag(y):
        return None
    rates = {derivative(exponent, "t") for _, _, exponent in terms_of(y)}
    rate, slope = rates.pop(), derivative(y, "t")
    if symbols_in(rate) or real(rate) or not rate or derivative(slope, "t") != rate * rate * y:
        return None
    w = abs(approx(rate))
    return w, complex(approx(slope, {"t": 0}).real / w, approx(y, {"t": 0}).real)


def sinusoid(name: str, key: Any, about: str, **options: Unpack[ask.Options]) -> Field:
    """A sinusoid in t, in any form, right to 1% and half a degree. Its angles may be in degrees."""

    def same(answer: Answer, value: Any) -> bool:
        if not answer.value or not value or not (right := _phasor(value)):
            return matches(answer, value)
        if not (own := _phasor(answer.value)):
            return False
        size, turn = cmath.polar(own[1] / right[1])
        shares = (size - 1, own[0] / right[0] - 1)
        return all(ONE_PERCENT.admits(x, 1) for x in shares) and abs(math.degrees(turn)) <= 0.5

    def check(answer: Answer) -> Mark:
        if same(answer, exact.key):
            return RIGHT
        own, right = (x and _phasor(x) for x in (answer.value, exact.key))
        if own and right and ONE_PERCENT.admits(abs(own[1]) - abs(right[1]), right[1]):
            return wrong(_SHIFTED) if ONE_PERCENT.admits(own[0] - right[0], right[0]) else wrong()
        return wrong()

    exact = ask.equal(name, key, about, replace(TIME, unit="sinusoid"), **options)
    return replace(exact, check=check, same=same, has_tolerance=True)
