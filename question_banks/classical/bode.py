"""The straight-line Bode plot of a transfer function."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from eigensheet.algebra import RatFunc, Scalar, sign
from eigensheet.algebra.systems.frequency import Loop, to_float
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.effort import Workload, workload
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader import quantities
from eigensheet.grader.fields import NOTHING, RIGHT, Field, Follows, Mistake
from eigensheet.question_banks.classical import loops
from eigensheet.question_banks.classical.corners import (
    Corner,
    corners,
    decibels,
    lag,
    straight_level,
)

CASES = ("real", "integrator", "repeated", "resonant", "non-minimum-phase", "unstable", "delay")


def draw(rng: Stream, level: int, case: str) -> Givens:
    first, second, *others = ws = rng.sample((1, 2, 5, 10, 20, 50, 100), level + 1)
    require(max(ws) >= 5 * min(ws))
    G = RatFunc.of(rng.choice((1, 2, 5, 10, 20)))
    if case == "resonant":
        G *= first * first / RatFunc.of(loops.pair(first, Fraction(1, rng.choice((2, 4, 5, 10)))))
    else:
        G /= lag(-first if case == "unstable" else first) ** (1 + (case == "repeated"))
    if case == "non-minimum-phase" or level == 3 or rng.chance():
        G *= lag(-second if case == "non-minimum-phase" else second)
    else:
        G /= lag(second)
    for w in others:
        G /= lag(w)
    if case == "integrator" or (level > 1 and case != "real" and rng.chance()):
        G /= loops.s ** (rng.integer(1, 2) if case == "integrator" else 1)
    require(all(to_float(c).is_integer() for c in (*G.num.coefficients, *G.den.coefficients)))
    return {"G": Loop(G, Fraction(case == "delay", rng.choice((10, 20, 50)))).value}


def _fields(f: Loop, found: list[Corner], start: int, end: int | None) -> list[Field]:
    low, bent = -20 * f.integrators, sum(c.slope for c in found)
    ws = tuple(dict.fromkeys(c.w for c in found))
    inverted = "A factor 1 + Ts has its corner at 1/T."
    squared = "The constant term of s² + 2ζωs + ω² is the square of the corner."
    misread = [
        Mistake("time constants", inverted, tuple(1 / w for w in ws)),
        Mistake(
            "roots", "A corner is the magnitude of a root.", tuple(-c.side * c.w for c in found)
        ),
        Mistake("squared", squared, tuple(c.w if c.zeta is None else c.w * c.w for c in found)),
        Mistake("origin", "A root at the origin makes no corner.", (Fraction(0), *ws)),
    ]
    origin = "Each pole at the origin gives -20 dB a decade from the start, and each zero +20."
    twice = "Count every pole and zero: a pair or a double root counts twice."
    once = Fraction(low + sum(20 if c.power > 0 else -20 for c in found))
    right = "A zero in the right half-plane lowers the phase, and a pole there raises it."
    turns = "Follow the phase from low frequencies, and do not drop whole turns."
    rational = start + sum(c.turn for c in found)
    phases = [
        Mistake("delay forgotten", "A delay T lowers the phase by ωT.", Fraction(rational)),
        Mistake("minimum phase assumed", right, Fraction(start + bent * 9 // 2)),
        *(Mistake("wrapped", turns, Fraction(rational + k)) for k in (-720, -360, 360, 720)),
    ]

    def phase_after(slope: Any) -> Any:
        return NOTHING if end is None or slope % 20 else end + (slope - low - bent) * 9 / 2

    phase = partial(
        quantities.angle,
        "high_phase",
        about="the phase at high frequencies",
        mistakes=phases,
        follows=Follows("high_slope", phase_after),
    )
    high_phase = ours = phase(end)
    if end is not None and sign(f.low_gain) < 0:
        other = phase(end + 360)
        usual: Any = ours.check
        high_phase = replace(ours, check=lambda x: RIGHT if other.same(x, other.key) else usual(x))
    return [
        quantities.frequency(
            "corners",
            ws or None,
            "the corner frequencies",
            many=True,
            mistakes=misread if ws else [],
        ),
        quantities.slope(
            "low_slope",
            low,
            "the slope at low frequencies",
            mistakes=[Mistake("roots at the origin", origin, Fraction(x)) for x in (0, -low)],
        ),
        quantities.slope(
            "high_slope",
            low + bent,
            "the slope at high frequencies",
            mistakes=[
                Mistake("counted once", twice, once),
                Mistake("roots at the origin", origin, Fraction(bent)),
            ],
            follows=Follows("low_slope", lambda slope: NOTHING if slope % 20 else slope + bent),
        ),
        high_phase,
    ]


def solve(conventions: Conventions, G: RatFunc | Scalar) -> Solution:
    f = Loop.of(G)
    found, negative = corners(f), sign(f.low_gain) < 0
    start = -90 * f.integrators - 180 * negative
    end = None if f.delay else start + sum(c.turn for c in found)
    tests = {
        "delay": f.delay,
        "unstable": any(c.side < 0 and c.power < 0 for c in found),
        "non-minimum-phase": any(c.side < 0 for c in found),
        "resonant": any(c.zeta is not None for c in found),
        "repeated": any(abs(c.power) > 1 for c in found),
        "integrator": f.integrators,
    }
    shown = {"f": f, "found": found, "negative": negative, "start": start, "end": end}
    shown |= {"straight": partial(straight_level, f), "decibels": partial(decibels, f)}
    shown["gain_in_decibels"] = lambda: 20 * math.log10(abs(to_float(f.low_gain)))
    shown["beyond"] = lambda: (
        100.0 * 10 ** math.ceil(math.log10(to_float(found[-1].w) if found else 1))
    )
    case = next((case for case, holds in tests.items() if holds), "real")
    work = Workload(6 + 4 * len(found) + abs(f.integrators), workload({}, f).largest)
    return Solution(case, _fields(f, found, start, end), shown, workload=work)


FAMILY = Family(
    id="bode",
    title="Bode plot by straight lines",
    topic="Classical control",
    cases=CASES,
    givens=(loops.DELAYED_G,),
    draw=draw,
    solve=solve,
    largest=20000,
)
