"""A frequency response in polar form, worked out factor by factor."""

from dataclasses import dataclass

from eigensheet.algebra import Poly, RatFunc, Scalar, factors
from eigensheet.algebra.systems.frequency import Loop, to_float


@dataclass(frozen=True)
class Factor:
    """A factor that is 1 at s = 0, or s itself. Its size and angle include its power."""

    polynomial: Poly
    power: int
    value: complex
    size: float
    degrees: float


@dataclass(frozen=True)
class Polar:
    w: Scalar
    gain: Scalar
    factors: list[Factor]
    delay: Scalar
    lag: float
    """The phase of the delay."""
    size: float
    degrees: float


def unit_factors(f: Loop) -> list[tuple[Poly, int]]:
    """With `low_gain`, these powers multiply to the rational part."""
    sides = ((f.num, 1), (f.den, -1))
    return [(p / p[0] if p[0] else p, side * n) for whole, side in sides for p, n in factors(whole)]


def polar(f: Loop, w: Scalar) -> Polar:
    """At a frequency that is neither a pole nor a zero."""
    rows = []
    for p, power in unit_factors(f):
        alone = Loop(RatFunc.of(p))
        value = alone.at(w)
        rows.append(Factor(p, power, value, abs(value) ** power, power * alone.degrees(w)))
    lag = f.degrees(w) - Loop(f.rational).degrees(w) if to_float(f.delay) else 0.0
    return Polar(w, f.low_gain, rows, f.delay, lag, abs(f.at(w)), f.degrees(w))
