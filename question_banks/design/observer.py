"""An observer whose error has the desired eigenvalues."""

from eigensheet.algebra import Matrix, Scalar
from eigensheet.generator import given
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.placement import observer
from eigensheet.question_banks.design import placement_fields as fields
from eigensheet.question_banks.design.placement_draws import CASES, pair_and_poles


def draw(rng: Stream, level: int, case: str) -> Givens:
    dual, poles = pair_and_poles(rng, level, case)
    return {"A": dual.A.T, "C": dual.B.T, "poles": poles}


def solve(conventions: Conventions, A: Matrix, C: Matrix, poles: tuple[Scalar, ...]) -> Solution:
    return fields.solution(observer(A, C, fields.desired_polynomial(poles)), poles, conventions)


FAMILY = Family(
    id="observer",
    title="Observer design",
    topic="Design",
    cases=CASES,
    givens=(given.A, given.C, fields.POLES),
    draw=draw,
    solve=solve,
    effort={1: (18, 33), 2: (85, 145), 3: (160, 275)},
    largest=200,
    methods=fields.METHODS,
)
