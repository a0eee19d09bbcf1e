"""The magnitude and phase of a system at one frequency, and its steady response to a sinusoid."""

import math
from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    PI,
    TIME,
    I,
    Poly,
    ProblemError,
    RatFunc,
    Scalar,
    angle,
    cos,
    decided,
    has_letters,
    imag,
    is_hurwitz,
    real,
    sign,
    sin,
    sqrt,
)
from eigensheet.algebra.systems.frequency import Loop, from_float, squared_size
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader import kinds, quantities
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.question_banks.classical import loops
from eigensheet.question_banks.classical.polar import polar

CASES = ("lag", "lead", "oscillatory", "non-minimum-phase", "delay", "unstable")
_PLEASANT_RATIOS = {Fraction(x) ** n for x in (1, 2, 3, "4/3") for n in (1, -1)}


def draw(rng: Stream, level: int, case: str) -> Givens:
    w = rng.integer(1, 6)
    corners = [a for a in range(1, 13) if Fraction(a, w) in _PLEASANT_RATIOS]
    poles = [rng.choice(corners) for _ in range(level - (case == "oscillatory"))]
    zero = rng.choice(corners)
    require(zero not in poles or case not in ("lead", "unstable"))
    poles[:1] = [-p if case == "unstable" else p for p in poles[:1]]
    den = loops.lags(poles)
    if case == "oscillatory":
        den *= Poly((w * w + rng.integer(-1, 2) * w, rng.integer(1, 3), 1))
    tops = {"lead": (zero, 1), "non-minimum-phase": (zero, -1)}
    G = RatFunc(Poly(tops.get(case, (1,))) * rng.choice((1, 2, 3, 4, 5, 6, 8, 10, 12, 20)), den)
    delay = Fraction(rng.integer(1, 5), 10) if case == "delay" else Fraction(0)
    return {"G": Loop(G, delay).value, "w": Fraction(w)}


def _fields(f: Loop, w: Scalar, size: Any, phase: Any, y: Any) -> list[Field]:
    def response(size: Any, phase: Any) -> Any:
        if y is None or not size or phase is None:
            return NOTHING
        return size * sin(w * TIME + phase * PI / 180)

    sizes, phases = [], []
    if size:
        sizes = [Mistake("root forgotten", "This is |G|². Take its square root.", size * size)]
    if size and not has_letters(size, phase):
        turned = "Check the quadrant: an arctangent alone cannot tell a number from its negative."
        delayed = "A delay T lowers the phase by ωT radians."
        phases = [
            Mistake("sign", "Subtract the phase of the denominator from the numerator's.", -phase),
            Mistake("quadrant", turned, from_float(f.degrees(w) + 180)),
            Mistake("delay forgotten", delayed, Loop(f.rational).phase(w) if f.delay else NOTHING),
        ]
    grows = "Look at the poles first: does the transient die out?"
    return [
        quantities.gain("magnitude", size, "the magnitude of G(jω)", mistakes=sizes),
        quantities.angle("phase", phase, "the phase of G(jω)", period=360, mistakes=phases),
        quantities.sinusoid(
            "y",
            y,
            "the steady response",
            mistakes=[Mistake("stability not checked", grows, test=bool)] if y is None else [],
            follows=Follows(("magnitude", "phase"), response),
        ),
    ]


def _case(f: Loop, size: Any, settles: bool) -> str:
    tests = {
        "unstable": not settles,
        "blocked": not size,
        "delay": f.delay,
        "non-minimum-phase": not f.has_letters and any(z.real > 0 for z in f.zeros),
        "oscillatory": not f.has_letters and any(p.imag for p in f.poles),
        "lead": f.num.degree,
    }
    return next((case for case, holds in tests.items() if holds), "lag")


def solve(conventions: Conventions, G: RatFunc | Scalar, w: Scalar) -> Solution:
    f = Loop.of(G)
    if sign(w) <= 0:
        raise ProblemError("the frequency w must be positive.")
    top, bottom, stable = f.num(I * w), f.den(I * w), is_hurwitz(f.den)
    in_letters = f.has_letters or has_letters(w)
    lasting = [] if f.has_letters else [p for p in f.poles if p.real >= 0]
    is_bounded = bool(lasting) and all(not p.real and lasting.count(p) == 1 for p in lasting)
    value = top / bottom if bottom else None
    size: Scalar | None = Fraction(0) if bottom else None
    phase = y = point = None
    if value and in_letters:
        size = sqrt(squared_size(f.num)(w * w)) / sqrt(squared_size(f.den)(w * w))
        phase = (_angle(top) - _angle(bottom) - w * f.delay) * 180 / PI
    elif value:
        size, phase, point = f.magnitude(w), f.phase(w), polar(f, w)
    if value is not None and (stable or is_bounded):
        turned = w * (TIME - f.delay)
        y = real(value) * sin(turned) + imag(value) * cos(turned)
    shown = {"f": f, "top": top, "bottom": bottom, "value": value, "point": point}
    shown |= {"stable": stable, "lasting": lasting, "size": size, "phase": phase, "y": y}
    shown["radians"] = point and math.radians(point.degrees)
    return Solution(_case(f, size, y is not None), _fields(f, w, size, phase, y), shown)


def _angle(z: Scalar) -> Scalar:
    """Where the sign of the real part depends on the letters, that of the other may not."""
    return angle(z) if decided(lambda: sign(real(z))) is not None else PI / 2 + angle(-I * z)


FAMILY = Family(
    id="frequency-response",
    title="Frequency response",
    topic="Classical control",
    cases=CASES,
    givens=(loops.DELAYED_G, Given("w", kinds.Kind("scalar", unit="frequency"), numbers="real")),
    draw=draw,
    solve=solve,
    effort={1: (16, 32), 2: (22, 40), 3: (28, 52)},
    largest=2000,
)
