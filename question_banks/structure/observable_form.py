"""The observable canonical form of a system with one output."""

from dataclasses import replace

from eigensheet.algebra import Matrix, System
from eigensheet.generator import given
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.companion import observable_form
from eigensheet.question_banks.structure.canonical_forms import CASES, controllable_pair, solution


def draw(rng: Stream, level: int, case: str) -> Givens:
    A, B = controllable_pair(rng, level, case)
    return {"A": A.T, "C": B.T}


def solve(conventions: Conventions, A: Matrix, C: Matrix) -> Solution:
    return solution(System.of(A, C=C), observable_form(A, C, conventions), conventions)


FAMILY = Family(
    id="observable-form",
    title="Observable canonical form",
    topic="Structure",
    cases=CASES,
    givens=(given.A, replace(given.C, size=(1, "n"))),
    draw=draw,
    solve=solve,
    effort={1: (28, 48), 2: (125, 205), 3: (240, 390)},
    largest=120,
)
