"""A transfer function from its step response or its Bode plot."""

import math
from fractions import Fraction
from functools import partial
from itertools import combinations

from eigensheet.algebra import Poly, ProblemError, RatFunc, Scalar
from eigensheet.algebra.systems.frequency import Loop, from_float, to_float
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.effort import Workload, workload
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader import quantities
from eigensheet.grader.fields import Mistake
from eigensheet.question_banks.classical import loops
from eigensheet.question_banks.classical.corners import (
    Corner,
    corners,
    decibels,
    lag,
    straight_level,
)
from eigensheet.question_banks.classical.models import Model
from eigensheet.question_banks.classical.views import view

CASES = ("step-lag", "step-oscillating", "bode-real", "bode-resonant", "bode-non-minimum-phase")
SHARES = {"step": (0.1, 0.1), "bode": (0.2, 0.4)}
"""The tolerances across and up the plot. On a scale in decibels, 40% is about 3 dB."""


def draw(rng: Stream, level: int, case: str) -> Givens:
    plot, _, shape = case.partition("-")
    zeta = Fraction(1, rng.choice((4, 5, 10)))
    if plot == "step":
        a = rng.choice((1, 2, 4, 5))
        G = RatFunc.of(rng.choice((2, 3, 4, 5, 6)) * (rng.sign() if level == 3 else 1))
        G /= lag(Fraction(1, a)) if shape == "lag" else loops.pair(a, 2 * zeta) / (a * a)
        G /= loops.s if shape == "lag" and level == 3 else 1
        delay = Fraction(a * rng.integer(1, 2), 2) if shape == "lag" else Fraction(4, a)
        return {"G": Loop(G, delay * (level > 1)).value, "plot": plot}
    first, *others = ws = rng.sample((1, 2, 5, 10, 20, 50, 100, 200), 2 + (level == 3))
    require(all(max(pair) >= 5 * min(pair) for pair in combinations(ws, 2)))
    G = rng.choice((1, 10, 100)) / RatFunc.of(loops.s ** (level > 1))
    G /= loops.pair(first, zeta) / (first * first) if shape == "resonant" else lag(first)
    if shape == "non-minimum-phase":
        G *= lag(-others.pop())
    elif rng.chance():
        G *= lag(others.pop())
    return {"G": G / math.prod(map(lag, others), start=Poly((1,))), "plot": plot}


def _step_shape(f: Loop, found: list[Corner]) -> str | None:
    if f.num.degree or len(found) != 1 or found[0].power != -1 or found[0].side < 0:
        return None
    if found[0].zeta is None:
        return "lag" if f.integrators < 2 else None
    return "oscillating" if not f.integrators and 0.02 <= to_float(found[0].zeta) <= 0.71 else None


def _bode_shape(found: list[Corner]) -> str:
    for a, b in combinations(found, 2):
        is_all_pass = (a.w, a.order, a.side) == (b.w, -b.order, -b.side)
        if to_float(b.w) < 2 * to_float(a.w) and not is_all_pass:
            raise ProblemError(
                f"the corners {to_float(a.w):.3g} and {to_float(b.w):.3g} of G are too close to "
                "tell apart on a plot. Move them a factor of 2 apart, or more."
            )
    if any(c.side < 0 for c in found):
        return "non-minimum-phase"
    return "real" if all(c.zeta is None for c in found) else "resonant"


def _slips(f: Loop) -> list[tuple[str, str, Loop]]:
    """Reversed coefficients have the reciprocal roots."""
    num, den = (Poly(p.coefficients[::-1]) for p in (f.num, f.den))
    turned = Loop(RatFunc(num, den) / RatFunc.of(loops.s) ** f.integrators, f.delay)
    monic = "K is the gain when each factor is 1 at s = 0. Write 1 + s/a, not s + a."
    inverted = "A time constant T belongs in 1 + Ts, and a corner a in 1 + s/a."
    return [
        ("factors not scaled", monic, f * (f.low_gain / f.num.lead)),
        ("corners inverted", inverted, turned * (f.low_gain / turned.low_gain)),
        ("delay forgotten", "The plot shows a delay too.", Loop(f.rational)),
    ]


def solve(conventions: Conventions, G: RatFunc | Scalar, plot: str | None = None) -> Solution:
    f = loops.in_numbers(G, "G", proper=False)
    found = corners(f)
    shape = _step_shape(f, found)
    plot = plot or ("step" if shape else "bode")
    if plot == "bode":
        shape = _bode_shape(found)
    elif not shape:
        raise ProblemError(
            "a step response reveals K/(Ts + 1), K/(s(Ts + 1)) or a pair of poles with a damping "
            'ratio from 0.02 to 0.7, with or without a delay. For this G, give plot = "bode".'
        )
    model, K = Model(f, *SHARES[plot]), f.low_gain
    shown = {"f": f, "found": found, "view": plot, "shares": SHARES[plot]}
    shown |= {
        "straight": partial(straight_level, f),
        "decibels": partial(decibels, f),
        "math": math,
    }
    slips = [Mistake("sign", "Look at the sign of the gain.", -K)]
    if shape == "oscillating":
        p = f.poles[0]
        peak = from_float(to_float(K) * (1 + math.exp(math.pi * p.real / abs(p.imag))))
        slips.append(Mistake("peak", "The gain is the final value, not the peak.", peak))
    within = quantities.Tolerance(model.height_share)
    fields = [
        quantities.gain("K", K, "the gain", within=within, mistakes=slips),
        model.field("G", "the transfer function", "K", _slips(f)),
    ]
    readings = f.num.degree + f.den.degree + bool(f.delay)
    work = Workload(8 + 2 * readings, workload({}, f).largest)
    return Solution(f"{plot}-{shape}", fields, shown, {"G": G, "plot": plot}, workload=work)


FAMILY = Family(
    id="identification",
    title="A model from a plot",
    topic="Classical control",
    cases=CASES,
    givens=(loops.DELAYED_G, view("plot", ("step", "bode"))),
    draw=draw,
    solve=solve,
    largest=10**6,
)
