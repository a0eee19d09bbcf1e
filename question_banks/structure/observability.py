"""Observability, by the rank of the observability matrix and by the Hautus test."""

from eigensheet.algebra import Matrix
from eigensheet.generator import given
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.structure import sure_test
from eigensheet.question_banks.structure.rank_tests import both_tests, draw_pair


def draw(rng: Stream, level: int, case: str) -> Givens:
    system = draw_pair(rng, level, case == "observable")
    return {"A": system.A.T, "C": system.B.T}


def solve(conventions: Conventions, A: Matrix, C: Matrix) -> Solution:
    return both_tests(sure_test(A, C, dual=True))


FAMILY = Family(
    id="observability",
    title="Observability",
    topic="Structure",
    cases=("observable", "unobservable"),
    givens=(given.A, given.C),
    draw=draw,
    solve=solve,
    effort={1: (50, 84), 2: (165, 260), 3: (380, 600)},
    largest=150,
)
