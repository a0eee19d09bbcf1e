"""A PI, PD or PID controller that places the poles of the closed loop."""

from dataclasses import replace
from fractions import Fraction

from eigensheet.algebra import I, Poly, ProblemError, RatFunc, Scalar, imag
from eigensheet.algebra.systems.frequency import Loop
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader import ask, kinds
from eigensheet.grader.checks.loop_designs import Placement
from eigensheet.question_banks.classical import loops
from eigensheet.question_banks.classical.pid_gains import Tuning, tune

SIZES = {
    "pi": ((1, 2), (1, 2), (2, 3)),
    "pd": ((2, 2), (2, 2), (3, 3)),
    "pid": ((2, 3), (2, 3), (2, 3)),
    "other-poles": ((3, 2), (3, 2), (3, 2)),
    "unstable-plant": ((1, 2), (2, 3), (2, 3)),
    "plant-zero": ((2, 2), (2, 2), (2, 2)),
}
"""At each level: the order of the plant, and the number of wanted poles."""


def draw(rng: Stream, level: int, case: str) -> Givens:
    """The plant's gain divides what the controller has to add, so that the gains are simple."""
    n, count = SIZES[case][level - 1]
    corners = rng.sample(range(n == 1, 4 + level), n)
    if case == "unstable-plant":
        corners[0] = -rng.integer(1, 3)
    if case == "other-poles":
        corners[0] = rng.integer(8, 14)
    a, b = rng.integer(2, 3 + level), rng.integer(1, 2 + level)
    pair = [-a + b * I, -a - b * I] if level > 1 else [Fraction(-a), Fraction(1 - a - b)]
    # With three poles and two gains, the plant fixes the sum of the poles.
    third = sum(corners) - 2 * a if case in ("pi", "pd") else rng.integer(2, 8)
    require(count < 3 or third > 0)
    poles = (*pair, Fraction(-third))[:count]
    num = loops.lags([rng.integer(2, 10)] * (case == "plant-zero"))
    shape = RatFunc(num, loops.lags(corners))
    require(shape.den.degree == n)
    gains = [Fraction(str(k)) for k in tune(Placement(shape, Poly.from_roots(poles))).gains]
    require(all(k > 0 and k.denominator <= 5 for k in gains))
    divisors = [d for d in range(1, 7) if all(k.numerator % d == 0 for k in gains)]
    return {"G": shape * rng.choice(divisors), "poles": poles}


def _case(G: Loop, found: Tuning) -> str:
    tests = {
        "other-poles": found.rest.degree or found.chosen,
        "unstable-plant": not G.has_letters and G.unstable_poles,
        "plant-zero": G.num.degree,
    }
    return next((case for case, holds in tests.items() if holds), found.form.lower())


def solve(conventions: Conventions, G: RatFunc, poles: tuple[Scalar, ...]) -> Solution:
    wanted = Poly.from_roots(poles)
    if not G.is_proper:
        raise ProblemError("G must be proper, but it has more zeros than poles.")
    if not poles or any(map(imag, wanted.coefficients)):
        raise ProblemError("give the poles with each complex one beside its conjugate.")
    goal = Placement(G, wanted)
    found = tune(goal)
    about = "a PI, PD or PID controller that places the poles"
    kind = replace(kinds.RATIONAL, wording="pid")
    field = replace(ask.equal("C", found.value, about, kind), check=goal.check)
    shown = {"tuning": found, "closed": found.target * found.rest}
    return Solution(_case(Loop(G), found), [field], shown)


FAMILY = Family(
    id="pid-design",
    title="PID design by pole placement",
    topic="Classical control",
    cases=tuple(SIZES),
    givens=(loops.G, Given("poles", kinds.MULTISET, numbers="algebraic")),
    draw=draw,
    solve=solve,
    effort={1: (10, 18), 2: (10, 19), 3: (14, 26)},
    largest=1000,
)
