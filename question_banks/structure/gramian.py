"""The controllability Gramian of a stable system, from the matrix exponential."""

from dataclasses import replace
from functools import partial
from typing import Any

from eigensheet.algebra import (
    TIME,
    Matrix,
    ProblemError,
    aside,
    charpoly,
    decided,
    exp,
    factors,
    has_letters,
    is_hurwitz,
    lyapunov,
    row,
    sign,
)
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide_system, pair, with_blocks, with_parts
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.methods.exponential import METHODS
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.gramian import gramian, lyapunov_equations
from eigensheet.generator.steps.structure import sure_test
from eigensheet.grader import ask
from eigensheet.grader.fields import Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks import common_fields
from eigensheet.question_banks.structure.depending import ON_RANK, without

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


def _has_one_form(A: Matrix) -> bool:
    """Whether the same modes make up e^(At) for all values of the letters."""
    return all(
        f.degree == 1 or (f.degree == 2 and decided(partial(sign, f[1] * f[1] - 4 * f[0])))
        for f, _ in factors(charpoly(A))
    )


def solve(conventions: Conventions, A: Matrix, B: Matrix) -> Solution:
    if not is_hurwitz(charpoly(A)):
        raise ProblemError(
            "the Gramian over an infinite horizon needs a stable A, and this A has an eigenvalue "
            "whose real part is not negative. The family controllability takes any A."
        )
    with_letters = has_letters(*A.entries, *B.entries)
    shown: dict[str, Any] = {"exponential": None, "integral": None}
    if not with_letters or _has_one_form(A):
        spectrum = steps.spectrum(A)
        spaces = steps.eigenspaces(spectrum)
        shown |= {
            "spectrum": spectrum,
            "spaces": spaces,
            "exponential": steps.exponential(A, spaces),
        }
    expAt = shown["exponential"].value if shown["exponential"] else A
    with aside():  # A is stable, so the Lyapunov equation has its one solution for all values.
        if with_letters:
            W = lyapunov(A.T, B @ B.T)
            shown["conditions"] = lyapunov_equations(A, B @ B.T)
        else:
            shown["integral"] = gramian(expAt, B)
            W = shown["integral"].value
        assert W is not None
        determinant = steps.determinant(W)
        controllable = bool(determinant.value)
        varies = with_letters and controllable and sure_test(A, B).varies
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
    solution = Solution(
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
                follows=() if with_letters else Follows("expAt", lambda E: gramian(E, B).value),
            ),
            common_fields.whether(
                "controllable", controllable, follows=Follows("W", lambda M: M.is_invertible)
            ),
        ],
        shown | {"det": determinant, "AW": A @ W},
    )
    solution = without(solution, ["controllable"] if varies else [], ON_RANK)
    return without(solution, [] if shown["exponential"] else ["expAt"])


FAMILY = Family(
    id="gramian",
    title="Controllability Gramian",
    topic="Structure",
    cases=("controllable", "uncontrollable"),
    givens=(given.A, given.B),
    draw=draw,
    solve=solve,
    methods=METHODS,
    effort={1: (92, 150), 2: (102, 190), 3: (300, 480)},
    largest=300,
)
