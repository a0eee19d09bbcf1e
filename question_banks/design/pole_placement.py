"""A state feedback that gives the closed loop the desired eigenvalues."""

from eigensheet.algebra import Matrix, Scalar
from eigensheet.generator import given
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.placement import placement
from eigensheet.question_banks.design import placement_fields as fields
from eigensheet.question_banks.design.placement_draws import CASES, pair_and_poles


def draw(rng: Stream, level: int, case: str) -> Givens:
    system, poles = pair_and_poles(rng, level, case)
    return {"A": system.A, "B": system.B, "poles": poles}


def solve(conventions: Conventions, A: Matrix, B: Matrix, poles: tuple[Scalar, ...]) -> Solution:
    return fields.solution(placement(A, B, fields.desired_polynomial(poles)), poles, conventions)


FAMILY = Family(
    id="pole-placement",
    title="Pole placement",
    topic="Design",
    cases=CASES,
    givens=(given.A, given.B, fields.POLES),
    draw=draw,
    solve=solve,
    effort={1: (18, 33), 2: (85, 145), 3: (160, 275)},
    largest=200,
    methods=fields.METHODS,
)
