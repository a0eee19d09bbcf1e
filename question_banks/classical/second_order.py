"""Natural frequency, damping, overshoot, peak time and poles, from G or from a specification."""

from fractions import Fraction

from eigensheet.algebra import Poly, ProblemError, RatFunc, Scalar, has_letters
from eigensheet.algebra.systems.frequency import to_float
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.effort import Workload
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given, optional
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader.kinds import Kind
from eigensheet.question_banks.classical import loops
from eigensheet.question_banks.classical.damping import FIXES, Damping, specified
from eigensheet.question_banks.classical.second_order_fields import fields

CASES = ("underdamped", "critically-damped", "overdamped", "specification")
_UNITS = {"overshoot": "percent", "wn": "frequency", "zeta": ""}
_PAIRS = (("zeta", "settling_time"), ("overshoot", "settling_time"), ("overshoot", "peak_time"))
_BY_CALCULATOR = Workload(effort=14, largest=1)
"""The steps are the same few formulas in every case, and hold no fractions to count."""


def draw(rng: Stream, level: int, case: str) -> Givens:
    if case == "specification":
        values = {
            "zeta": Fraction(rng.choice((2, 4, 5, 6, 8)), 10),
            "overshoot": Fraction(5 * rng.integer(1, 8)),
            "settling_time": Fraction(rng.choice((2, 4, 5, 8, 10, 16, 20, 25, 40, 50, 80)), 10),
            "peak_time": Fraction(rng.choice((1, 2, 4, 5, 8, 10, 15, 20)), 10),
        }
        return {name: values[name] for name in _PAIRS[level - 1]}
    ratios = {
        "underdamped": ("1/5", "1/4", "3/10", "2/5", "1/2", "3/5", "7/10", "3/4", "4/5"),
        "overdamped": ("5/4", "5/3", "13/12", "17/8", "13/5", "3/2", "2"),
    }
    wn, zeta = rng.integer(2, 6 + 3 * level), Fraction(rng.choice(ratios.get(case, ("1",))))
    require((2 * zeta * wn).denominator == 1 or level == 3)
    require((20 * zeta * wn).denominator == 1)
    top = wn * wn * rng.integer(1, 3) if level == 1 else wn * rng.integer(1, 12)
    return {"G": RatFunc(Poly((top,)), loops.pair(wn, zeta))}


def _of(G: RatFunc) -> Damping:
    loops.in_numbers(G, "G")
    if G.den.degree != 2 or G.num.degree > 1 or not G.num[0]:
        raise ProblemError(
            "G must have two poles and at most one zero, which is not at the origin. "
            "For a higher order, give its dominant pair."
        )
    if to_float(G.den[0]) <= 0 or to_float(G.den[1]) < 0:
        raise ProblemError("the step response of G grows without bound. Give a stable G.")
    wn = to_float(G.den[0]) ** 0.5
    zeta = to_float(G.den[1] * G.den[1] / G.den[0] / 4) ** 0.5
    if G.num.degree and zeta >= 1:
        raise ProblemError("G may have a zero only if its poles are complex. Leave the zero out.")
    return Damping(wn, zeta, to_float(G.num[1] / G.num[0]))


def solve(conventions: Conventions, G: RatFunc | None = None, **others: Scalar | None) -> Solution:
    stated = {name: x for name in FIXES if (x := others.get(name)) is not None}
    if len(stated) != (2 if G is None else 0):
        raise ProblemError(f"give either G alone, or exactly two of {', '.join(FIXES)}.")
    if has_letters(*stated.values()):
        raise ProblemError("this family needs numbers. Give each letter a value.")
    pair = specified({name: to_float(x) for name, x in stated.items()}) if G is None else _of(G)
    regime = "underdamped" if pair.wd else "overdamped" if pair.zeta > 1 else "critically-damped"
    shown = {"pair": pair, "fixed": {FIXES[name]: name for name in stated}}
    case = "specification" if G is None else regime
    return Solution(case, fields(pair, G, stated), shown, workload=_BY_CALCULATOR)


FAMILY = Family(
    id="second-order",
    title="Second-order systems",
    topic="Classical control",
    cases=CASES,
    givens=(
        optional(loops.G),
        *(
            Given(name, Kind("scalar", unit=_UNITS.get(name, "time")), (), True, "real")
            for name in FIXES
        ),
    ),
    draw=draw,
    solve=solve,
)
