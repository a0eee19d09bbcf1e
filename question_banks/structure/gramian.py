"""The controllability Gramian of a stable system, from the matrix exponential."""

from dataclasses import replace
from typing import Any

from eigensheet.algebra import (
    TIME,
    Matrix,
    ProblemError,
    charpoly,
    exp,
    is_hurwitz,
    lyapunov,
    row,
)
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide_system, pair, with_blocks, with_parts
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.gramian import gramian
from eigensheet.grader import ask
from eigensheet.grader.fields import Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks import common_fields

NEAT_PAIRS = ((-1, -2), (-1, -3), (-2, -4), (-1, -5), (-2, -6))
"""Eigenvalues a and b for which 2a, a + b and 2b, the denominators in W, share factors."""


def draw(rng: Stream, level: int, case: str) -> Givens:
    a, b = rng.shuffled(rng.choice(NEAT_PAIRS[: 2 if level == 3 else None]))
    z = pair(rng.integer(-2, -1), 1)[0]
    # The controllable and the uncontrollable blocks. Where two have one eigenvalue, a coupling
    # between them makes A defective.
    structures: dict[tuple[int, str], list[tuple[list[Any], list[Any]]]] = {
        (1, "controllable"): [([(a, 1), (b, 1)], [])],
        (1, "uncontrollable"): [([(a, 1)], [(b, 1)])],
        (2, "controllable"): [([(a, 2)], []), ([(a, 1), (b, 1)], []), ([(z, 1)], [])],
        (2, "uncontrollable"): [([(a, 1)], [(a, 1)]), ([(a, 1)], [(b, 1)])],
        (3, "controllable"): [([(a, 1), (a, 1), (b, 1)], [])],
        (3, "uncontrollable"): [([(a, 1), (b, 1)], [(a, 1)])],
    }
    reached, lost = map(with_blocks, rng.choice(structures[level, case]))
    system = with_parts(rng, reached, uncontrollable=lost, inputs=2 if level == 3 else 1, outputs=0)
    system = hide_system(rng, system)
    # With two states, independent columns in B would settle the question at a glance.
    B = system.B @ row([rng.sign(), rng.nonzero(2)]) if level == 2 else system.B
    require(B.rank() == (2 if level == 3 else 1))
    return {"A": system.A, "B": B}


def solve(conventions: Conventions, A: Matrix, B: Matrix) -> Solution:
    if not is_hurwitz(charpoly(A)):
        raise ProblemError(
            "the Gramian over an infinite horizon needs a stable A, and this A has an eigenvalue "
            "whose real part is not negative. The family controllability takes any A."
        )
    spectrum = steps.spectrum(A)
    spaces = steps.eigenspaces(spectrum)
    exponential = steps.exponential(A, spaces)
    integral = gramian(exponential.value, B)
    expAt, W = exponential.value, integral.value
    determinant = steps.determinant(W)
    controllable = bool(determinant.value)
    entrywise = Mistake(
        "entrywise exponential",
        "The exponential of a matrix is not the exponential of each entry: at t = 0 it is I.",
        compute=lambda: A.map(lambda x: exp(x * TIME)),
    )
    wrong_exponentials = [
        entrywise,
        replace(entrywise, compute=lambda: A.map(lambda x: exp(x * TIME) if x else x)),
    ]
    wrong_gramians = [
        Mistake(
            "transposed equation",
            "A and its transpose have changed places: the integrand starts with e^(At)B, and W "
            "solves AW + WAᵀ = −BBᵀ.",
            compute=lambda: lyapunov(A, B @ B.T),
        ),
        Mistake(
            "B left out",
            "The integrand has BBᵀ between the two exponentials.",
            test=lambda M: (A @ M + M @ A.T).shifted(-1).is_zero,
        ),
    ]
    return Solution(
        "controllable" if controllable else "uncontrollable",
        [
            ask.signal(
                "expAt",
                expAt,
                "the matrix exponential e^(At)",
                fixed=Fixed(*A.shape),
                weight=3,
                mistakes=wrong_exponentials,
            ),
            ask.matrix(
                "W",
                W,
                "the controllability Gramian over an infinite horizon",
                fixed=Fixed(*A.shape, symmetric=True),
                weight=3,
                mistakes=wrong_gramians,
                follows=Follows("expAt", lambda E: gramian(E, B).value),
            ),
            common_fields.whether(
                "controllable", controllable, follows=Follows("W", lambda M: M.is_invertible)
            ),
        ],
        {
            "spectrum": spectrum,
            "spaces": spaces,
            "exponential": exponential,
            "integral": integral,
            "det": determinant,
            "AW": A @ W,
        },
    )


FAMILY = Family(
    id="gramian",
    title="Controllability Gramian",
    topic="Structure",
    cases=("controllable", "uncontrollable"),
    givens=(given.A, given.B),
    draw=draw,
    solve=solve,
    effort={1: (92, 150), 2: (102, 190), 3: (300, 480)},
    largest=300,
)
