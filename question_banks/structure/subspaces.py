"""Bases of the reachable and of the unobservable subspace."""

from typing import Any

from eigensheet.algebra import Matrix, ctrb
from eigensheet.generator import given
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.subspaces import reachable, unobservable
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.structure.depending import ON_RANK, without
from eigensheet.question_banks.structure.kalman_parts import with_sizes
from eigensheet.question_banks.structure.rank_tests import matrix_field
from eigensheet.question_banks.working import with_working

SIZES = {
    (1, "both-proper"): ["1001", "0110"],
    (1, "one-trivial"): ["1100", "1010"],
    (2, "both-proper"): ["1110", "1101", "1011", "2001"],
    (2, "one-trivial"): ["2100", "2010", "1200", "1020"],
    (3, "both-proper"): ["1111", "2110", "2101", "2011"],
    (3, "one-trivial"): ["2200", "2020", "3100", "3010"],
}


def draw(rng: Stream, level: int, case: str) -> Givens:
    system = with_sizes(rng, rng.choice(SIZES[level, case]), inputs=2 if level == 3 else 1)
    return {"A": system.A, "B": system.B, "C": system.C}


def _is_a_slip(M: Matrix, right: Matrix, transposed: Matrix) -> bool:
    """Whether M is mostly right or has A transposed, and still leaves a proper subspace."""
    misses = sum(x != y for x, y in zip(M.entries, right.entries, strict=True))
    close = M[:, 0] == right[:, 0] and 2 * misses < len(M.entries)
    return (close or transposed == M) and M.rank() < M.nrows


def solve(conventions: Conventions, A: Matrix, B: Matrix, C: Matrix) -> Solution:
    reached, hidden = reachable(A, B, sure=True), unobservable(A, C, sure=True)
    sides = {"reachable": reached, "unobservable_subspace": hidden}
    varying = [name for name, side in sides.items() if side.test.varies]
    R = reached.basis[:, :0] if "reachable" in varying else reached.basis
    N, rank = hidden.basis, R.ncols

    def image(M: Matrix) -> Any:
        return M.image() if _is_a_slip(M, reached.test.matrix, ctrb(A.T, B)) else NOTHING

    def kernel(M: Matrix) -> Any:
        return M.kernel() if _is_a_slip(M.T, hidden.test.matrix.T, ctrb(A, C.T)) else NOTHING

    wrong_images = [
        Mistake("image of B", "The input also reaches the columns of AB, A²B and so on.", B),
        Mistake(
            "columns of the echelon form",
            "Row operations change the span of the columns. Take the pivot columns from the "
            "controllability matrix itself.",
            compute=lambda: reached.test.reduction.result,
        ),
    ]
    wrong_kernels = [
        Mistake(
            "kernel of C",
            "An unobservable state gives no output later either: CAx, CA²x and so on vanish too.",
            compute=C.kernel,
        ),
        Mistake(
            "row space",
            "These span the rows of the observability matrix. Its kernel is asked for.",
            compute=lambda: hidden.test.matrix.T,
        ),
    ]
    solution = Solution(
        "both-proper" if rank < A.nrows and N.ncols else "one-trivial",
        [
            matrix_field(reached.test, weight=1),
            ask.span(
                "reachable",
                R,
                "a basis of the reachable subspace, or none",
                fixed=Fixed(A.nrows),
                weight=2,
                mistakes=wrong_images,
                follows=Follows("ctrb", image),
            ),
            matrix_field(hidden.test, weight=1),
            ask.span(
                "unobservable_subspace",
                N,
                "a basis of the unobservable subspace, or none",
                fixed=Fixed(A.nrows),
                weight=2,
                mistakes=wrong_kernels,
                follows=Follows("obsv", kernel),
            ),
        ],
        {
            "reached": reached,
            "hidden": hidden,
            "on_R": R.solve(A @ R) if 0 < rank < A.nrows else None,
            "on_N": N.solve(A @ N) if hidden.kernel else None,
            "images": (A @ R if rank < A.nrows else None, A @ N),
        },
    )
    shown_by = {"reachable": ("ctrb",), "unobservable_subspace": ("obsv",)}
    return with_working(without(solution, varying, ON_RANK), shown_by)


FAMILY = Family(
    id="subspaces",
    title="Reachable and unobservable subspaces",
    topic="Structure",
    cases=("both-proper", "one-trivial"),
    givens=(given.A, given.B, given.C),
    draw=draw,
    solve=solve,
    effort={1: (20, 36), 2: (64, 114), 3: (200, 350)},
    largest=120,
)
