"""Eigenvalues, eigenvectors and the transformation to Jordan form."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from eigensheet.algebra import Matrix, System, hstack, jordan_blocks
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide, pair, with_blocks
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader import ask
from eigensheet.grader.checks import forms
from eigensheet.grader.checks.bases import independent
from eigensheet.grader.fields import NOTHING, Follows
from eigensheet.grader.following import nearly
from eigensheet.grader.values import is_trivial_matrix
from eigensheet.question_banks import common_fields


def draw(rng: Stream, level: int, case: str) -> Givens:
    a, b, c = rng.sample(range(-5, 5), 3)
    z = pair(rng.integer(-3, 2), rng.integer(1, 2))[0]
    structures: dict[tuple[int, str], list[list[tuple[Any, int]]]] = {
        (1, "diagonalizable"): [[(a, 1), (b, 1)]],
        (1, "defective"): [[(a, 2)]],
        (2, "diagonalizable"): [[(a, 1), (b, 1), (c, 1)], [(a, 1), (a, 1), (b, 1)]],
        (2, "defective"): [[(a, 2), (b, 1)], [(a, 3)], [(a, 2), (a, 1)]],
        (3, "diagonalizable"): [[(a, 1), (a, 1), (b, 1), (b, 1)], [(a, 1), (a, 1), (z, 1)]],
        (3, "defective"): [[(a, 2), (b, 2)], [(a, 2), (a, 1), (b, 1)], [(a, 3), (a, 1)]],
    }
    A = hide(rng, with_blocks(rng.choice(structures[level, case])))
    B, C = rng.matrix(A.nrows, 1), rng.matrix(1, A.nrows)
    require(min(sum(map(bool, M.entries)) for M in (B, C)) > 1)
    return {"A": A, "B": B, "C": C}


def solve(
    conventions: Conventions, A: Matrix, B: Matrix | None = None, C: Matrix | None = None
) -> Solution:
    system = System.of(A, B, C)
    spectrum = steps.spectrum(A)
    spaces = steps.eigenspaces(spectrum)
    basis = steps.jordan_basis(A, spaces)
    names = ("J", "Bhat", "Chat")
    transform, J, *hats = ask.transformation(
        system, basis.Q, forms.jordan(A), similarity=conventions.similarity, names=names
    )

    def built_from(values: tuple[Any, ...]) -> Callable[[Matrix], bool]:
        """Jordan matrices with the student's eigenvalues, and blocks as A has where they repeat."""
        repeats = len(set(values)) < A.nrows
        sizes = sorted(chain.length for chain in basis.chains) if repeats else [1] * A.nrows
        return lambda M: (
            not is_trivial_matrix(M)
            and Counter(M.diagonal) == Counter(values)
            and sorted(size for _, size in jordan_blocks(M) or ()) == sizes
        )

    def is_attempt(V: Matrix) -> bool:
        """Independent vectors, of which half are eigenvectors."""
        right = sum(hstack(v, A @ v).rank() == 1 for v in V.columns)
        return independent(V) and 2 * right >= V.ncols

    def side_by_side(V: Matrix) -> Any:
        """The student's eigenvectors as the basis, in any order and at any scale."""

        def holds(X: Matrix) -> bool:
            mix = V.inv() @ (X if transform.name == "Q" else X.inv())
            return mix.is_invertible and sum(map(bool, mix.entries)) == A.nrows

        return holds if V.is_square and is_attempt(V) and not is_trivial_matrix(V) else NOTHING

    def block_for_each(values: tuple[Any, ...], V: Matrix) -> Any:
        """Jordan matrices with as many blocks as the student has found eigenvectors."""
        miscounted = V.ncols != len(basis.chains) and is_attempt(V)
        return lambda M: (
            miscounted
            and not is_trivial_matrix(M)
            and Counter(M.diagonal) == Counter(values)
            and len(jordan_blocks(M) or ()) == V.ncols
        )

    def all_distinct(values: tuple[Any, ...]) -> Any:
        return len(set(values)) == len(values) == A.nrows or NOTHING

    return Solution(
        "diagonalizable" if basis.is_diagonal else "defective",
        [
            common_fields.eigenvalues(spectrum),
            ask.eigenvectors(
                "eigenvectors", A, "as many independent eigenvectors as A has", weight=2
            ),
            ask.yes_no(
                "diagonalizable",
                basis.is_diagonal,
                "whether A is diagonalizable",
                adjective="diagonalizable",
                follows=[
                    Follows("eigenvectors", lambda V: V.is_square if independent(V) else NOTHING),
                    Follows("eigenvalues", nearly(spectrum.values, all_distinct)),
                ],
            ),
            replace(transform, weight=3, follows=(Follows("eigenvectors", side_by_side),)),
            replace(
                J,
                follows=(
                    Follows("eigenvalues", built_from),
                    Follows(("eigenvalues", "eigenvectors"), block_for_each),
                ),
            ),
            *hats,
        ],
        {
            "spectrum": spectrum,
            "spaces": spaces,
            "basis": basis,
            "change": steps.change_of_basis(system, basis.Q),
        },
    )


FAMILY = Family(
    id="jordan-form",
    title="Jordan form",
    topic="Linear algebra",
    cases=("diagonalizable", "defective"),
    givens=(given.A, given.optional(given.B), given.optional(given.C)),
    draw=draw,
    solve=solve,
    effort={1: (42, 78), 2: (150, 270), 3: (300, 520)},
    largest=150,
)
