"""Which step response, pole map or Bode plot belongs to which system."""

import re
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from eigensheet.algebra import Poly, ProblemError, RatFunc, sympy_text
from eigensheet.algebra.systems.frequency import Loop
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.effort import Workload, workload
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given, read_givens
from eigensheet.generator.randomness import Stream
from eigensheet.grader import ask
from eigensheet.grader.fields import Mistake
from eigensheet.question_banks.classical import loops
from eigensheet.question_banks.classical.corners import corners, decibels
from eigensheet.question_banks.classical.loops import lags, s
from eigensheet.question_banks.classical.views import Traits, frequencies, look_alike, view

CASES = ("formulas-step", "poles-step", "formulas-bode", "bode-step")
PLOTS = ("step", "poles", "bode")


@dataclass(frozen=True)
class Systems:
    each: tuple[Loop, ...]

    def __str__(self) -> str:
        return f"[{', '.join(sympy_text(f.value) for f in self.each)}]"


def _read(text: str) -> Systems:
    texts = [
        part for part in re.split(r"[;,\n]", re.sub(r"""[\[\]"']""", "", text)) if part.strip()
    ]
    if not 2 <= len(texts) <= 6:
        raise ProblemError("it must be 2 to 6 transfer functions, separated by semicolons")
    named = {f"G{n}": part for n, part in enumerate(texts, 1)}
    values = read_givens([loops.transfer(name, delay=True) for name in named], named)
    return Systems(tuple(loops.in_numbers(value, name) for name, value in values.items()))


def draw(rng: Stream, level: int, case: str) -> Givens:
    """Systems of one gain and one scale of time, which differ in kind."""
    against, plots = case.split("-")
    fast, w = rng.integer(4, 6), rng.integer(3, 5)
    one, two = Poly((1,)), lags([3, fast + 1])
    ringing = (s + 1) ** 2 + w * w
    plain = [(one, s + 1), (one, s + fast), (one, ringing), (one, s * (s + 2))]
    if "bode" not in case:
        plain += [(one, s * s + w * w)]
    zeros = [(2 - s, lags([1, fast])), (s + 1, two), (s, two), (3 - s, ringing)]
    shapes = rng.sample(plain, (3, 3, 1)[level - 1]) + rng.sample(zeros, (0, 1, 3)[level - 1])
    if "bode" not in case and rng.chance(1, 3):
        shapes[0] = (one, s - 1)
    K = rng.integer(1, 3)
    monic = [Loop(RatFunc(*shape)) for shape in rng.shuffled(shapes)]
    sized = [f * (K * fast if f.integrators < 0 else K / f.low_gain) for f in monic]
    each = tuple(f * -1 if f.unstable_poles else f for f in sized)
    return {"systems": Systems(each), "plots": plots, "against": against}


def _telling(each: tuple[Loop, ...]) -> float:
    """The round frequency at which the values of the systems are furthest apart."""

    def gap(w: float) -> float:
        if any(abs(r - 1j * w) < 0.05 * w for f in each for r in f.poles + f.zeros):
            return -1
        pairs = combinations([f.at(w) for f in each], 2)
        return min(abs(x - y) / (abs(x) + abs(y)) for x, y in pairs)

    return max(frequencies(*each)[2:-1] or [1.0], key=gap)


def solve(
    conventions: Conventions, systems: Systems, plots: str | None = None, against: str | None = None
) -> Solution:
    each, plots, against = systems.each, plots or "step", against or "formulas"
    if plots == against:
        raise ProblemError(f"plots and against are both {plots}. Change one of them.")
    for (i, a), (j, b) in combinations(enumerate(each, 1), 2):
        for shown_as in (plots, against):
            if look_alike(a, b, shown_as):
                raise ProblemError(
                    f"systems {i} and {j} look alike when shown as {shown_as}. Change one of them."
                )
    # Stored answers depend on this order, so it must never change.
    order = Stream("plot-matching", systems).shuffled(range(len(each)))
    places = [order.index(k) + 1 for k in range(len(each))]
    backwards = Mistake(
        "pairs turned round",
        "Give the letter of system 1 first, then that of system 2, and so on.",
        ", ".join("abcdef"[k] for k in order),
    )
    speeds = [abs(Traits(f).slowest) or 1 for f in each]
    shown = {"each": each, "panels": [each[k] for k in order], "places": places}
    return Solution(
        f"{against}-{plots}",
        [ask.matching("match", places, "the plot of each system", mistakes=backwards)],
        shown
        | {"left": against, "right": plots, "alike": max(speeds) <= 15 * min(speeds)}
        | {"traits": Traits, "corners": corners, "decibels": decibels}
        | {"telling": partial(_telling, each)},
        workload=Workload(
            sum(3 + f.num.degree + f.den.degree for f in each), workload({}, each).largest
        ),
    )


FAMILY = Family(
    id="plot-matching",
    title="Matching plots",
    topic="Classical control",
    cases=CASES,
    givens=(
        Given("systems", read=_read, write=str),
        view("plots", PLOTS),
        view("against", ("formulas", *PLOTS)),
    ),
    draw=draw,
    solve=solve,
)
