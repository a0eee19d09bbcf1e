"""The steady-state Kalman filter in continuous time: the dual of the regulator."""

from eigensheet.algebra import Matrix
from eigensheet.generator import given
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.question_banks.design import regulators


def draw(rng: Stream, level: int, case: str) -> Givens:
    """The states are reversed, so that the output of a companion form is the first one."""
    A, B, Q, R = regulators.draw_regulator(rng, level, case)
    order = list(range(A.nrows))[::-1]
    return {"A": A.T[order, order], "C": B.T[:, order], "Qw": Q[order, order], "Rv": R}


def solve(conventions: Conventions, A: Matrix, C: Matrix, Qw: Matrix, Rv: Matrix) -> Solution:
    return regulators.solution(A.T, C.T, Qw, Rv, conventions, dual=True)


FAMILY = Family(
    id="kalman-filter",
    title="The Kalman filter",
    topic="Design",
    cases=regulators.CASES,
    givens=(
        given.A,
        given.C,
        given.Given("Qw", size=("n", "n")),
        given.Given("Rv", size=("p", "p")),
    ),
    draw=draw,
    solve=solve,
    effort=regulators.EFFORT,
    largest=250,
)
