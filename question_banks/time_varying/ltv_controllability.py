"""Controllability of a time-varying system, by the rank test and the Gramian."""

from eigensheet.algebra import Matrix
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.question_banks.time_varying import pairs


def draw(rng: Stream, level: int, case: str) -> Givens:
    A, B = pairs.pair(rng, level, case == "controllable")
    return {"A": A, "B": B}


def solve(conventions: Conventions, A: Matrix, B: Matrix) -> Solution:
    return pairs.solution(A, B, dual=False)


FAMILY = Family(
    id="ltv-controllability",
    title="Controllability of a time-varying system",
    topic="Time-varying systems",
    cases=("controllable", "uncontrollable"),
    givens=(pairs.A, pairs.B),
    draw=draw,
    solve=solve,
    effort={1: (12, 21), 2: (36, 66), 3: (48, 84)},
    largest=60,
)
