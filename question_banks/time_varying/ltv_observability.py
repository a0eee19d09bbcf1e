"""Observability of a time-varying system, by the rank test and the Gramian."""

from eigensheet.algebra import Matrix
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.question_banks.time_varying import pairs


def draw(rng: Stream, level: int, case: str) -> Givens:
    A, B = pairs.pair(rng, level, case == "observable")
    return {"A": -A.T, "C": B.T}


def solve(conventions: Conventions, A: Matrix, C: Matrix) -> Solution:
    return pairs.solution(-A.T, C.T, dual=True)


FAMILY = Family(
    id="ltv-observability",
    title="Observability of a time-varying system",
    topic="Time-varying systems",
    cases=("observable", "unobservable"),
    givens=(pairs.A, pairs.C),
    draw=draw,
    solve=solve,
    effort={1: (12, 21), 2: (36, 66), 3: (48, 84)},
    largest=60,
)
