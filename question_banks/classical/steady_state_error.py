"""The type of a loop, and the error that a step, ramp or parabola leaves in the end."""

import math
from fractions import Fraction
from typing import Any

from eigensheet.algebra import ONE, ZERO, Poly, ProblemError, RatFunc, Scalar, decided, is_hurwitz
from eigensheet.algebra.systems import feedback
from eigensheet.algebra.systems.frequency import Loop, float_roots, to_float
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.routh import routh_table
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.kinds import Kind
from eigensheet.question_banks.classical import loops

INPUTS = ("step", "ramp", "parabola")
CASES = ("finite", "zero", "unbounded", "unstable-loop", "unstable-plant", "disturbance")


def _read_input(text: str) -> str:
    word = text.strip().lower().removeprefix("unit ").replace("parabolic", "parabola")
    if word not in INPUTS:
        raise ProblemError("it must be step, ramp or parabola")
    return word


def draw(rng: Stream, level: int, case: str) -> Givens:
    """The gain makes the error constant whole. A disturbance enters before one of the lags."""
    n = rng.choice([k for k in range(min(level, 2) + 1) if k or case != "zero"])
    order = n + {"zero": -1, "unbounded": 1}.get(case, 0)
    require(order < len(INPUTS))
    size = level + 1 + (case == "unstable-loop" and level == 1)
    shape = loops.plant(rng, size - n, zeros=int(n == 2 or level == 3), integrators=n)
    L = shape * (rng.choice((1, 2, 3, 4, 5, 8, 9, 10, 15, 20)) / Loop(shape).low_gain)
    require(L.num.lead in range(1, 401))
    lag = rng.choice([a for a in loops.CORNERS if not L.den(-a)])
    if case == "unstable-plant":
        L *= RatFunc(loops.lags([lag]), loops.lags([-lag]))
    givens = {"L": L, "input": INPUTS[order]}
    if case == "disturbance":
        givens["Gd"] = RatFunc(Poly((rng.integer(1, 6),)), loops.lags([lag]))
    return givens


def _limit(gain: Scalar, excess: int) -> Scalar | None:
    """Of gain * s^excess, as s goes to 0."""
    return None if excess < 0 else ZERO if excess else gain


def _fields(f: Loop, order: int, path: Loop | None, error: Scalar | None, why: str) -> list[Field]:
    n, K = max(f.integrators, 0), f.low_gain
    size, needed = (-path.low_gain, order + path.integrators) if path else (ONE, order)

    def with_type(theirs: int) -> Any:
        """A 0 or an inf takes no work, so a wrong type does not carry them."""
        return size / (K if theirs else 1 + K) if theirs == needed and not why else NOTHING

    slips = [Mistake("stability not checked", why, test=lambda x: x is not None)] if why else []
    if error:
        one = "The error is divided by 1 + L. Check whether the 1 matters as s goes to 0."
        lead = "Put s = 0 into every factor of L: the gain in front is not the error constant."
        slips = [
            Mistake("sign", "The error is e = r − y.", -error),
            Mistake("one misplaced", one, size / (1 + K) if n and 1 + K else size / K),
            Mistake("error constant", "This is the error constant. Go on to the error.", K),
            Mistake("leading gain", lead, compute=lambda: size / (f.num.lead + int(not n))),
        ]
        if path:
            slips.append(Mistake("Gd forgotten", "The disturbance passes Gd.", -error / size))
        elif not order:
            slips.append(Mistake("output", "This is where y ends. Find r − y.", 1 - error))
    counted = Mistake("order", "Count only the poles of L at s = 0.", Fraction(f.den.degree))
    return [
        loops.worded(ask.count("type", n, "the type of the loop", mistakes=counted), "type"),
        ask.equal(
            "error",
            error,
            "the steady-state error",
            Kind("scalar", unit="share"),
            weight=2,
            mistakes=slips,
            follows=Follows("type", with_type),
        ),
    ]


def _probe(f: Loop, order: int, path: Loop | None) -> dict[str, float] | None:
    """sE(s) far below every corner, straight from the givens."""
    if f.has_letters or (path and path.has_letters):
        return None
    roots = f.poles + f.zeros + float_roots(f.den + f.num)
    roots += path.poles + path.zeros if path else []
    s = 10.0 ** math.floor(math.log10(min([1, *(abs(z) for z in roots if z)])) - 2)

    def at(g: Loop) -> float:
        return to_float(g.rational(Fraction(s))) * math.exp(-s * to_float(g.delay))

    top = -at(path) if path else 1.0
    return {"s": s, "L": at(f), "top": top, "value": top / (1 + at(f)) / s**order}


def solve(
    conventions: Conventions, L: RatFunc | Scalar, input: str, Gd: RatFunc | Scalar | None = None
) -> Solution:
    f, order, path = Loop.of(L), INPUTS.index(input), None if Gd is None else Loop.of(Gd)
    closed = feedback.characteristic(f)
    if not f.rational.is_proper or closed.degree < f.den.degree or not closed:
        raise ProblemError("the loop is not well posed: L and 1/(1 + L) must both be proper.")
    # None where the letters decide it. The statement then assumes that the loop is stable.
    stable = None if f.delay and f.has_letters else decided(lambda: feedback.is_stable(f))
    driven = (-path.rational if path else RatFunc.of(1)) * f.den / loops.s**order
    excess = -Loop(driven).integrators
    modes = driven.den // loops.s ** max(-excess, 0)
    why, case, error = "", "unstable-loop", None
    if stable is False:
        why = "The final value theorem needs a stable closed loop. Test that first."
    elif not is_hurwitz(modes):
        why, case = "Gd has a pole that the loop does not move. Does its mode die out?", "lasting"
    else:
        error = _limit(Loop(driven).low_gain / closed[0], excess)
        case = "unbounded" if error is None else "finite" if error else "zero"
        case = "disturbance" if path else case
        if case == "finite" and not f.has_letters and f.unstable_poles:
            case = "unstable-plant"
    shown: dict[str, Any] = {
        "f": f,
        "path": path,
        "order": order,
        "stable": stable,
        "closed": closed,
    }
    shown |= {"table": routh_table(closed) if closed.degree and not f.delay else None}
    shown |= {"constant": _limit(f.low_gain, order - f.integrators), "error": error}
    shown |= {"driven": driven, "modes": modes, "probe": None if why else _probe(f, order, path)}
    return Solution(case, _fields(f, order, path, error, why), shown)


FAMILY = Family(
    id="steady-state-error",
    title="Steady-state error",
    topic="Classical control",
    cases=CASES,
    givens=(
        loops.DELAYED_L,
        Given("input", Kind("choice", choices=INPUTS), read=_read_input, write=str),
        loops.transfer("Gd", delay=True, optional=True),
    ),
    draw=draw,
    solve=solve,
    effort={1: (11, 25), 2: (18, 33), 3: (30, 54)},
    largest=3000,
)
