"""The crossover frequencies of a loop, and its phase, gain and delay margins."""

import math
from fractions import Fraction
from typing import Any

from eigensheet.algebra import Poly, ProblemError, RatFunc, Scalar, holds_root
from eigensheet.algebra.systems import feedback
from eigensheet.algebra.systems.frequency import (
    Loop,
    float_roots,
    to_float,
)
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Redraw, Stream, require
from eigensheet.question_banks.classical import loops
from eigensheet.question_banks.classical.margin_fields import margin_fields
from eigensheet.question_banks.classical.polar import polar

_THIRD_ORDER = ((1, 2, 0), (0, 3, 0), (1, 3, 1))
SHAPES = {
    "finite-margins": _THIRD_ORDER,
    "infinite-gain-margin": ((1, 1, 0), (1, 2, 1), (2, 2, 2)),
    "no-crossover": ((0, 3, 0), (0, 3, 0), (0, 4, 1)),
    "unstable-loop": _THIRD_ORDER,
    "unstable-plant": ((0, 2, 0), (0, 3, 0), (0, 3, 1)),
    "non-minimum-phase": ((0, 2, 1), (1, 2, 1), (0, 3, 1)),
    "several-crossovers": ((0, 0, 0), (0, 1, 1), (0, 1, 0)),
    "axis-poles": ((0, 0, 1), (0, 1, 1), (1, 0, 2)),
    "delay": ((0, 1, 0), (1, 1, 0), (1, 2, 1)),
}
"""At each level: the numbers of integrators, of other real poles, and of zeros."""


def draw(rng: Stream, level: int, case: str) -> Givens:
    """The gain is whole, and puts a crossover at the root of a whole number."""
    integrators, n, m = SHAPES[case][level - 1]
    for _ in range(60):
        poles, zeros = ([rng.integer(1, 10) for _ in range(count)] for count in (n, m))
        b, c = rng.integer(1, 2) * (case != "axis-poles"), rng.integer(4, 25)
        has_pair = case in ("several-crossovers", "axis-poles")
        gains = []
        for x in range(1, 65):
            bottom = math.prod(x + p * p for p in poles) * x**integrators
            bottom *= (c - x) ** 2 + b * b * x if has_pair else 1
            top = math.prod(x + z * z for z in zeros)
            if 0 < (gain := math.isqrt(bottom // top)) <= 600 and gain * gain * top == bottom:
                gains.append(gain)
        if case == "no-crossover":
            gains = list(range(1, min(math.prod(poles) // math.prod(zeros), 60)))
        if gains and not set(poles) & set(zeros):
            break
    else:
        raise Redraw
    poles[:1] = [-p if case == "unstable-plant" else p for p in poles[:1]]
    num = Poly((zeros[0], -1)) if case == "non-minimum-phase" else loops.lags(zeros)
    den = loops.lags(poles) * loops.s**integrators * (Poly((c, b, 1)) if has_pair else 1)
    delay = Fraction(rng.integer(1, 5), 10) if case == "delay" else Fraction(0)
    L = Loop(RatFunc(num * rng.choice(gains), den), delay)
    require(feedback.is_stable(L) != (case == "unstable-loop"))
    require(feedback.encirclements(L) is not None)
    require(not any(map(holds_root, feedback.gain_crossovers(L))) or (has_pair and level > 1))
    return {"L": L.value}


def _case(L: Loop, found: feedback.Margins) -> str:
    tests = {
        "delay": L.delay,
        "unstable-loop": not found.stable,
        "unstable-plant": L.unstable_poles,
        "non-minimum-phase": any(z.real > 0 for z in L.zeros),
        "axis-poles": any(p and not p.real for p in L.poles),
        "several-crossovers": found.crossovers[1:],
        "no-crossover": not found.crossovers,
        "infinite-gain-margin": found.gm is None,
    }
    return next((case for case, holds in tests.items() if holds), "finite-margins")


def solve(conventions: Conventions, L: RatFunc | Scalar) -> Solution:
    f = loops.in_numbers(L, "L")
    found = feedback.margins(f)
    re, im = feedback.axis_polynomials(f)
    if not f.den.degree and not f.delay:
        raise ProblemError("L is a constant, so it has no crossover. Give it a pole.")
    # Where L(jw) is always real, as 1/s^2 is, no single frequency is the phase crossover.
    turns = bool(im or f.delay)
    fields = [x for x in margin_fields(f, found) if turns or x.name not in ("w180", "gm")]
    shown: dict[str, Any] = {
        "f": f,
        "found": found,
        "turns": turns,
        "decibels": 20 * math.log10(to_float(found.gm or 1)),
        "equation": feedback.gain_polynomial(f),
        "parts": (re, im),
        "crossings": feedback.real_crossings(f),
        "at_crossovers": [polar(f, w) for w, _ in found.crossovers],
        "at_w180": found.w180 and polar(f, found.w180),
        "closed": feedback.characteristic(f),
        "closed_poles": [] if f.delay else float_roots(feedback.characteristic(f)),
    }
    return Solution(_case(f, found), fields, shown)


FAMILY = Family(
    id="margins",
    title="Stability margins",
    topic="Classical control",
    cases=tuple(SHAPES),
    givens=(loops.DELAYED_L,),
    draw=draw,
    solve=solve,
    effort={1: (28, 62), 2: (42, 80), 3: (54, 96)},
    largest=400_000,
)
