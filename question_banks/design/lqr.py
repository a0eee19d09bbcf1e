"""The linear-quadratic regulator over an infinite horizon."""

from eigensheet.algebra import Matrix
from eigensheet.generator import given
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.question_banks.design import regulators


def draw(rng: Stream, level: int, case: str) -> Givens:
    A, B, Q, R = regulators.draw_regulator(rng, level, case)
    return {"A": A, "B": B, "Qx": Q, "R": R}


def solve(conventions: Conventions, A: Matrix, B: Matrix, Qx: Matrix, R: Matrix) -> Solution:
    return regulators.solution(A, B, Qx, R, conventions, dual=False)


FAMILY = Family(
    id="lqr",
    title="The linear-quadratic regulator",
    topic="Design",
    cases=regulators.CASES,
    givens=(
        given.A,
        given.B,
        given.Given("Qx", size=("n", "n")),
        given.Given("R", size=("m", "m")),
    ),
    draw=draw,
    solve=solve,
    effort=regulators.EFFORT,
    largest=250,
)
