"""Any state feedback that stabilizes, also where the pair is not controllable."""

from dataclasses import replace

from eigensheet.algebra import Matrix, charpoly, declared
from eigensheet.generator import given
from eigensheet.generator.constructions import pair, with_spectrum
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.placement import stabilization
from eigensheet.generator.steps.routh import routh_table
from eigensheet.question_banks.design.placement_draws import unstable_pair
from eigensheet.question_banks.design.placement_fields import (
    METHODS,
    Loop,
    fixed_modes,
    stabilizing_gain,
)
from eigensheet.question_banks.working import after


def draw(rng: Stream, level: int, case: str) -> Givens:
    fixed = None
    if case == "stabilizable":
        fixed = with_spectrum([rng.integer(-4, -1)])
    elif case == "unstabilizable":
        oscillates = level > 1 and rng.chance(1, 3)
        fixed = with_spectrum(pair(rng.integer(0, 1), 1) if oscillates else [rng.integer(0, 4)])
    system = unstable_pair(rng, level, fixed, harder=case == "unstabilizable")
    return {"A": system.A, "B": system.B}


def solve(conventions: Conventions, A: Matrix, B: Matrix) -> Solution:
    design = stabilization(A, B)
    case = "stabilizable"
    if not design.reach.rest:
        several = not declared() and routh_table(charpoly(A)).right > 1
        case = "several-growing-modes" if several else "controllable"
    gain = stabilizing_gain(Loop(design, conventions))
    return Solution(
        "unstabilizable" if design.K is None else case,
        [gain],
        {"design": design},
        working=lambda: after(fixed_modes(design), replace(gain, weight=4)),
    )


FAMILY = Family(
    id="stabilizing-feedback",
    title="Stabilizing feedback",
    topic="Design",
    cases=("controllable", "several-growing-modes", "stabilizable", "unstabilizable"),
    givens=(given.A, given.B),
    draw=draw,
    solve=solve,
    effort={1: (16, 28), 2: (72, 125), 3: (145, 245)},
    largest=100,
    methods=METHODS,
)
