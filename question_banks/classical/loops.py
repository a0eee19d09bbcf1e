"""The givens and draws that the families of classical control share."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from eigensheet.algebra import Poly, ProblemError, RatFunc, Scalar, imag
from eigensheet.algebra.systems.frequency import Loop, squared_size
from eigensheet.generator.given import MAX_DEGREE, Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader import kinds
from eigensheet.grader.fields import Field
from eigensheet.grader.reading import Unreadable, read_value

s = Poly.variable("s")
CORNERS = (1, 2, 3, 4, 5, 6, 8, 10)
_OF_S = replace(kinds.FUNCTION, variable="s")
_EXPONENTIAL = re.compile(r"exp|e\s*(?:\^|\*\*)", re.IGNORECASE)
_GAIN = re.compile(r"(?<![a-z_])k(?![a-rt-z_\d])", re.IGNORECASE)


def _read(text: str, *, delay: bool) -> RatFunc | Scalar:
    value = read_value(text, _OF_S if _EXPONENTIAL.search(text) else kinds.RATIONAL)
    if not value:
        raise ProblemError("it is zero")
    loop = Loop.of(value)
    if loop.delay and not delay:
        raise ProblemError("this family takes no delay. Use a Padé approximation in its place")
    if max(loop.num.degree, loop.den.degree) > MAX_DEGREE:
        raise ProblemError(f"its degree is above the limit of {MAX_DEGREE}")
    if any(map(imag, (*loop.num.coefficients, *loop.den.coefficients))):
        raise ProblemError("its coefficients must be real")
    return loop.value


def _read_without_gain(text: str, *, delay: bool) -> RatFunc | Scalar:
    """Books write the gain that varies into the loop, as in K/(s(s + 1))."""
    try:
        return _read(text, delay=delay)
    except Unreadable:
        if not _GAIN.search(text):
            raise
    once, twice = (_read(_GAIN.sub(k, text), delay=delay) for k in ("(1)", "(2)"))
    if Loop.of(once) * 2 != Loop.of(twice):
        raise ProblemError("the gain k must be a factor of the whole of it")
    return once


def transfer(name: str, *, delay: bool = False, optional: bool = False) -> Given:
    """A transfer function. It is a RatFunc unless it has a delay, and `Loop.of` takes either."""
    return Given(name, _OF_S, optional=optional, read=partial(_read, delay=delay))


L, G, C = transfer("L"), transfer("G"), transfer("C")
DELAYED_L, DELAYED_G = transfer("L", delay=True), transfer("G", delay=True)
TUNED_L, TUNED_DELAYED_L = (
    Given("L", _OF_S, read=partial(_read_without_gain, delay=delay)) for delay in (False, True)
)


def worded(field: Field, wording: str) -> Field:
    return replace(field, kind=replace(field.kind, wording=wording))


def in_numbers(value: RatFunc | Scalar, name: str, *, proper: bool = True) -> Loop:
    """The given as a Loop, for a family that has to compute with it."""
    loop = Loop.of(value)
    if loop.has_letters:
        raise ProblemError(f"this family needs numbers in {name}. Give each letter a value.")
    if proper and not loop.rational.is_proper:
        raise ProblemError(f"{name} must be proper, but it has more zeros than poles.")
    return loop


def lags(corners: Iterable[Scalar | int]) -> Poly:
    """(s + a)(s + b)..."""
    return Poly.from_roots(-a for a in corners)


def pair(wn: Scalar | int, zeta: Scalar | int) -> Poly:
    return Poly((wn * wn, 2 * zeta * wn, 1))


def plant(rng: Stream, poles: int, *, zeros: int = 0, integrators: int = 0) -> RatFunc:
    """Monic, with distinct whole corners in the left half-plane, and the integrators besides."""
    corners = rng.sample(CORNERS, poles + zeros)
    return RatFunc(lags(corners[:zeros]), lags(corners[zeros:]) * s**integrators)


def crossing_at(shape: RatFunc, w: Scalar | int) -> RatFunc:
    """The multiple whose magnitude is 1 at w. The draw starts again unless its gain is whole."""
    x = Fraction(1) * w * w
    top, bottom = squared_size(shape.num)(x), squared_size(shape.den)(x)
    require(bool(top and bottom))
    gain = round(float(bottom / top) ** 0.5)
    require(gain * gain * top == bottom)
    return shape * gain
