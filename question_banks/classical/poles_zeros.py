"""The poles, zeros and DC gain of a transfer function, and whether it is minimum phase."""

from collections.abc import Sequence
from typing import Any

from eigensheet.algebra import (
    I,
    NoClosedForm,
    Poly,
    RatFunc,
    Scalar,
    all_roots,
    factors,
    half_plane,
    imag,
)
from eigensheet.algebra.systems.frequency import Loop, float_roots, from_float
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader import ask, quantities
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.question_banks.classical import loops

CASES = ("real", "oscillatory", "non-minimum-phase", "unstable", "integrator", "blocks-constants")


def draw(rng: Stream, level: int, case: str) -> Givens:
    order, count = ((2, 1), (2, 2), (3, 2))[level - 1]
    corners = rng.sample(range(1, 7), order + count)
    zeros, poles = corners[:count], corners[count:]
    zeros[0] *= {"non-minimum-phase": -1, "blocks-constants": 0}.get(case, 1)
    poles[0] *= {"unstable": -1, "integrator": 0}.get(case, 1)
    den = loops.lags(poles)
    if case == "oscillatory":
        den = loops.lags(poles[2:]) * ((loops.s + rng.integer(1, 3)) ** 2 + rng.integer(1, 3) ** 2)
    require(order < 3 or min(map(abs, poles[2:])) < 4)
    return {"G": RatFunc(loops.lags(zeros) * rng.integer(2, 5), den)}


def _roots(p: Poly, in_letters: bool) -> list[Scalar]:
    try:
        return all_roots(p)
    except NoClosedForm:
        if in_letters:
            raise
    return [from_float(z.real) + I * from_float(z.imag) for z in float_roots(p)]


def _none_right(zeros: Sequence[Scalar] | None) -> bool:
    return all(half_plane(z) <= 0 for z in zeros or ())


def _fields(f: Loop, poles: list[Scalar], zeros: list[Scalar], gain: Any) -> list[Field]:
    def swapped(others: list[Scalar]) -> list[Mistake]:
        message = "Poles are the roots of the denominator, and zeros those of the numerator."
        return [Mistake("poles and zeros swapped", message, tuple(others))] if others else []

    def verdict(own: Any) -> Any:
        is_telling = own and len(own) == len(zeros) and not f.delay
        return _none_right(own) if is_telling else NOTHING

    leading = "This is the ratio of the leading coefficients. A constant input has s = 0."
    gains = [Mistake("leading coefficients", leading, f.num.lead / f.den.lead)]
    if f.integrators:
        origin = "A factor s counts too. See what it does as s tends to 0."
        gains = [Mistake("factor s dropped", origin, f.low_gain), *gains]
    return [
        ask.multiset("poles", poles or None, "the poles", weight=2, mistakes=swapped(zeros)),
        ask.multiset("zeros", zeros or None, "the finite zeros", weight=2, mistakes=swapped(poles)),
        quantities.gain("dc_gain", gain, "the DC gain", mistakes=gains),
        ask.yes_no(
            "minimum_phase",
            not f.delay and _none_right(zeros),
            "whether G is minimum phase",
            "minimum phase",
            follows=Follows("zeros", verdict),
        ),
    ]


def solve(conventions: Conventions, G: RatFunc | Scalar) -> Solution:
    f = Loop.of(G)
    poles, zeros = _roots(f.den, f.has_letters), _roots(f.num, f.has_letters)
    gain = f.num[0] / f.den[0] if f.den[0] else None
    right = [z for z in zeros if half_plane(z) > 0]
    grows = not f.has_letters and any(half_plane(p) > 0 for p in poles)
    tests = {
        "non-minimum-phase": right or f.delay,
        "unstable": grows,
        "integrator": gain is None,
        "blocks-constants": not gain,
        "oscillatory": not f.has_letters and any(map(imag, poles)),
    }
    case = next((case for case, holds in tests.items() if holds), "real")
    shown = {"f": f, "poles": poles, "zeros": zeros, "gain": gain, "right": right, "grows": grows}
    shown |= {"above": factors(f.num), "below": factors(f.den)}
    return Solution(case, _fields(f, poles, zeros, gain), shown)


FAMILY = Family(
    id="poles-zeros",
    title="Poles, zeros and DC gain",
    topic="Classical control",
    cases=CASES,
    givens=(loops.DELAYED_G,),
    draw=draw,
    solve=solve,
)
