"""A controller for a stated crossover frequency, phase margin and steady-state error."""

from dataclasses import replace
from fractions import Fraction

from eigensheet.algebra import Poly, ProblemError, RatFunc, Scalar, symbols_in
from eigensheet.algebra.systems.frequency import Loop, from_float, to_float, wrapped
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader import ask, kinds
from eigensheet.grader.checks.loop_designs import INPUTS, Specification, steady_error
from eigensheet.question_banks.classical import loops
from eigensheet.question_banks.classical.compensators import Design, design
from eigensheet.question_banks.classical.polar import polar

SHAPES = {
    "lead": ((1, 1), (1, 2), (1, 3)),
    "lag": ((0, 2), (1, 2), (1, 3)),
    "lead-and-lag": ((1, 1), (1, 2), (0, 4)),
    "two-leads": ((2, 1), (1, 2), (1, 3)),
    "unstable-plant": ((0, 2), (1, 1), (0, 3)),
    "non-minimum-phase": ((0, 2), (1, 1), (1, 2)),
    "delay": ((1, 1), (0, 2), (1, 2)),
}
"""At each level: the numbers of integrators and of other poles."""
_LEAD_NEEDED = {"lag": (-20, -6), "two-leads": (70, 105), "non-minimum-phase": (10, 40)}


def draw(rng: Stream, level: int, case: str) -> Givens:
    """The crossover is one at which the plant lacks as much phase as the case calls for."""
    integrators, n = SHAPES[case][level - 1]
    corners = rng.sample(loops.CORNERS, n)
    if case == "unstable-plant":
        corners[0] = -rng.integer(1, 2)
    num = Poly((rng.choice((10, 12, 15, 20)), -1) if case == "non-minimum-phase" else (1,))
    gain = rng.choice((1, 2) if num.degree else (1, 2, 4, 5, 10, 20))
    delay = Fraction(rng.integer(1, 4), 20) if case == "delay" else Fraction(0)
    G = Loop(RatFunc(num * gain, loops.lags(corners) * loops.s**integrators), delay)
    pm = 5 * rng.integer(8, 12)
    low, high = _LEAD_NEEDED.get(case, (15, 53))
    choices = [w for w in (*loops.CORNERS, 12) if low < pm - 180 - G.degrees(w) < high]
    require(bool(choices))
    wc = rng.choice(choices)
    givens = {"G": G.value, "wc": Fraction(wc), "pm": Fraction(pm)}
    if "lag" in case or (level == 3 and case != "lead"):
        errors = [Fraction(1, k) for k in (5, 10, 20, 50, 100, 200)]
        proportional = steady_error(G * Fraction(1 / abs(G.at(wc))), integrators)
        givens["error"] = rng.choice([e for e in errors if e < proportional / 2][:2] or errors[-1:])
    return givens


def _case(G: Loop, found: Design) -> str:
    tests = {
        "delay": G.delay,
        "unstable-plant": G.unstable_poles,
        "non-minimum-phase": any(z.real > 0 for z in G.zeros),
        "two-leads": found.lead.stages > 1,
        "lead-and-lag": found.lead.stages and found.lag,
        "lead": found.lead.stages,
        "lag": found.lag,
    }
    return next((case for case, holds in tests.items() if holds), "gain")


def _specification(G: Loop, wc: Scalar, pm: Scalar, error: Scalar | None) -> Specification:
    if any(symbols_in(x) for x in (wc, pm, error) if x):
        raise ProblemError("this family needs numbers for wc, pm and error.")
    spec = Specification(G, to_float(wc), to_float(pm), None if error is None else to_float(error))
    if spec.wc <= 0 or not 0 < spec.pm < 180 or (spec.error or 0) < 0:
        raise ProblemError("wc must be positive, pm between 0 and 180, and error not negative.")
    if any(abs(z - 1j * spec.wc) < 1e-6 * spec.wc for z in G.poles + G.zeros):
        raise ProblemError("G has a pole or zero at the crossover frequency. Choose another wc.")
    if error is not None and not 0 <= G.integrators < len(INPUTS):
        raise ProblemError("with an error, G may have at most two poles at 0, and no zero there.")
    return spec


def solve(
    conventions: Conventions,
    G: RatFunc | Scalar,
    wc: Scalar,
    pm: Scalar,
    error: Scalar | None = None,
) -> Solution:
    f = loops.in_numbers(G, "G")
    spec = _specification(f, wc, pm, error)
    found = design(spec)
    C = found.value
    L = f * C
    key = RatFunc(*(Poly(from_float(to_float(c)) for c in p.coefficients) for p in (C.num, C.den)))
    field = ask.equal(
        "C",
        key,
        "a controller that meets the specification",
        replace(kinds.RATIONAL, wording="controller"),
    )
    shown = {
        "f": f,
        "point": polar(f, wc),
        "design": found,
        "order": spec.order,
        "limit": spec.error,
        "shaped": lambda: L,
        "reached": (abs(L.at(wc)), wrapped(180 + L.degrees(wc)), steady_error(L, spec.order)),
    }
    return Solution(_case(f, found), [replace(field, check=spec.check, has_tolerance=True)], shown)


FAMILY = Family(
    id="lead-lag",
    title="Lead and lag compensation",
    topic="Classical control",
    cases=tuple(SHAPES),
    givens=(
        loops.DELAYED_G,
        Given("wc", replace(kinds.NUMBER, unit="frequency"), numbers="real"),
        Given("pm", replace(kinds.NUMBER, unit="angle"), numbers="real"),
        Given("error", replace(kinds.NUMBER, unit="share"), optional=True, numbers="real"),
    ),
    draw=draw,
    solve=solve,
    largest=100_000,
)
