"""The matrix exponential, for every kind of spectrum."""

from itertools import pairwise
from typing import Any

from eigensheet.algebra import TIME, Matrix, Scalar, exp, eye
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide, pair, with_blocks
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.methods.exponential import METHODS
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.time_response import convolution
from eigensheet.grader.fields import NOTHING, Follows
from eigensheet.grader.following import nearly
from eigensheet.question_banks import common_fields
from eigensheet.question_banks.response.exponential_field import exponential_field


def draw(rng: Stream, level: int, case: str) -> Givens:
    a, b, c = rng.sample(range(-4, 4), 3)
    z = pair(rng.integer(-3, 2), rng.integer(1, 3 if level == 1 else 2))[0]
    structures: dict[tuple[int, str], list[list[tuple[Any, int]]]] = {
        (1, "real"): [[(a, 1), (b, 1)]],
        (1, "defective"): [[(a, 2)]],
        (1, "complex"): [[(z, 1)]],
        (2, "real"): [[(a, 1), (b, 1), (c, 1)], [(a, 1), (a, 1), (b, 1)]],
        (2, "defective"): [[(a, 2), (b, 1)], [(a, 3)]],
        (2, "complex"): [[(z, 1), (a, 1)]],
        (3, "real"): [[(a, 1), (a, 1), (b, 1), (c, 1)]],
        (3, "defective"): [[(a, 2), (b, 1), (b, 1)], [(a, 2), (a, 2)]],
        (3, "complex"): [[(z, 1), (a, 1), (a, 1)]],
    }
    return {
        "A": hide(
            rng,
            with_blocks(rng.choice(structures[level, case])),
            bound=9 if level == 1 else 7,
            basis_bound=3 if level == 1 else 2,
        )
    }


def _putzer(A: Matrix, values: tuple[Scalar, ...]) -> Any:
    """What the methods that need no eigenvectors give for e^(At), with these as eigenvalues."""
    if len(values) != A.nrows:
        return NOTHING
    weight, product = exp(values[0] * TIME), eye(A.nrows)
    total = product * weight
    for before, value in pairwise(values):
        weight, product = convolution(exp(value * TIME), weight), product @ A.shifted(before)
        total += product * weight
    return total


def solve(conventions: Conventions, A: Matrix) -> Solution:
    spectrum = steps.spectrum(A)
    spaces = steps.eigenspaces(spectrum)
    found = steps.exponential(A, spaces)
    follows = Follows("eigenvalues", nearly(spectrum.values, lambda own: _putzer(A, own)))
    return Solution(
        "complex" if found.is_oscillating else "real" if found.basis.is_diagonal else "defective",
        [common_fields.eigenvalues_with_hint(spectrum), exponential_field(A, found, [follows])],
        {"spectrum": spectrum, "spaces": spaces, "exponential": found},
    )


FAMILY = Family(
    id="matrix-exponential",
    title="The matrix exponential",
    topic="Time response",
    cases=("real", "defective", "complex"),
    givens=(given.A,),
    draw=draw,
    solve=solve,
    methods=METHODS,
    effort={1: (52, 96), 2: (170, 300), 3: (320, 540)},
    largest=120,
)
