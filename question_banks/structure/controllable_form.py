"""The controllable canonical form of a system with one input."""

from dataclasses import replace

from eigensheet.algebra import Matrix, System
from eigensheet.generator import given
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.companion import controllable_form
from eigensheet.question_banks.structure.canonical_forms import CASES, controllable_pair, solution


def draw(rng: Stream, level: int, case: str) -> Givens:
    A, B = controllable_pair(rng, level, case)
    return {"A": A, "B": B}


def solve(conventions: Conventions, A: Matrix, B: Matrix) -> Solution:
    return solution(System.of(A, B=B), controllable_form(A, B, conventions), conventions)


FAMILY = Family(
    id="controllable-form",
    title="Controllable canonical form",
    topic="Structure",
    cases=CASES,
    givens=(given.A, replace(given.B, size=("n", 1))),
    draw=draw,
    solve=solve,
    effort={1: (25, 44), 2: (62, 105), 3: (110, 185)},
    largest=120,
)
