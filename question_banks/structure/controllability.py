"""Controllability, by the rank of the controllability matrix and by the Hautus test."""

from eigensheet.algebra import Matrix
from eigensheet.generator import given
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.structure import sure_test
from eigensheet.question_banks.structure.rank_tests import both_tests, draw_pair


def draw(rng: Stream, level: int, case: str) -> Givens:
    system = draw_pair(rng, level, case == "controllable")
    return {"A": system.A, "B": system.B}


def solve(conventions: Conventions, A: Matrix, B: Matrix) -> Solution:
    return both_tests(sure_test(A, B), matrix_weight=4)


FAMILY = Family(
    id="controllability",
    title="Controllability",
    topic="Structure",
    cases=("controllable", "uncontrollable"),
    givens=(given.A, given.B),
    draw=draw,
    solve=solve,
    effort={1: (42, 68), 2: (145, 230), 3: (360, 560)},
    largest=150,
)
