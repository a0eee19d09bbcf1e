"""Ax = b: rank, kernel and image, a solution, and the least-squares solution of least norm."""

from typing import Any

from eigensheet.algebra import Matrix, Scalar, column
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.linear_system import by_elimination, shortest
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.following import resembles
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.working import with_working

SHAPES = {
    "unique": ([(3, 2, 2)], [(3, 3, 3), (4, 3, 3)], [(4, 4, 4)]),
    "many": ([(2, 3, 2)], [(3, 3, 2)], [(3, 4, 2), (4, 4, 3)]),
    "overdetermined": ([(3, 1, 1), (4, 1, 1)], [(3, 2, 2), (4, 2, 2)], [(4, 3, 3)]),
    "inconsistent": ([(2, 2, 1), (3, 2, 1)], [(3, 3, 2)], [(3, 4, 2), (4, 3, 2)]),
}
"""For each level: rows, columns and rank. In the last two cases there is no solution."""


def draw(rng: Stream, level: int, case: str) -> Givens:
    m, n, rank = rng.choice(SHAPES[case][level - 1])
    rows = rng.matrix(rank, n, 3 if level == 1 else 2)
    A = Matrix(rng.shuffled([*rows.rows, *(rng.matrix(m - rank, rank, 3 - rank // 2) @ rows).rows]))
    require(all(map(any, A.rows + A.T.rows)) and len(set(A.rows)) == m and A.rank() == rank)
    # The shortest solution lies in the row space, and the residual is orthogonal to the image.
    x = rng.matrix(n, 1, 3) if rank == n else rows.T @ rng.matrix(rank, 1, 1)
    b = A @ x
    if case in ("overdetermined", "inconsistent"):
        b += A.T.kernel() @ rng.matrix(m - rank, 1, 1)
    require(sum(map(bool, x.entries)) >= min(n, 2) and max(map(abs, A.entries + b.entries)) <= 15)
    require(case != "many" or A.solve(b) != x)
    return {"A": A, "b": b.entries}


def solve(conventions: Conventions, A: Matrix, b: tuple[Scalar, ...]) -> Solution:
    (m, n), right = A.shape, column(b)
    found = by_elimination(A, right)
    assert found.reduction is not None
    R, pivots = found.reduction.result[:, :n], [j for j in range(n) if j not in found.free]
    N, rank = R.kernel(), len(pivots)
    best = shortest(found, N)

    def fits_best(x: Any) -> bool:
        return (A.T @ (A @ column(x) - right)).is_zero

    def projected(own: Matrix) -> Any:
        if own.shape != N.shape or not resembles(own, N):
            return NOTHING
        return shortest(found, own).value.entries

    augmented = Mistake("augmented matrix", "Count the pivots of A alone.", found.reduction.rank)
    echelon = "Row operations change the image. Take the pivot columns from A itself."
    longer = "This makes |Ax - b| least, but so does a shorter x. Remove its part in the kernel."
    nearest = "This only brings Ax as near to b as it can be. Multiply out, and compare with b."
    fields = [
        ask.count("rank", rank, "the rank of A", mistakes=augmented),
        ask.span(
            "kernel", N, "a basis of the kernel of A, or none", fixed=Fixed(n), weight=2,
            mistakes=[
                Mistake("left kernel", "These solve Aᵀy = 0, and not Ax = 0.", compute=A.T.kernel),
                Mistake("row space", "These span the rows of A. Solve Ax = 0 instead.", A.T),
            ],
        ),
        ask.span(
            "image", A[:, pivots], "a basis of the image of A, or none", fixed=Fixed(m), weight=2,
            mistakes=[
                Mistake("columns of the echelon form", echelon, R),
                Mistake("row space", "The image is spanned by the columns of A.", A.T),
            ],
        ),
        ask.satisfying(
            "x", found.value, "a solution of Ax = b, or none", kind=kinds.VECTOR, fixed=Fixed(n),
            weight=2, residuals=lambda x: A @ column(x) - right,
            message="This is not right. Reduce [A | b], and test any x by multiplying out Ax.",
            mistakes=Mistake("least squares", nearest, test=fits_best),
        ),
        ask.vector(
            "x_min", best.value, "the least-squares solution of least norm", fixed=Fixed(n),
            weight=3, mistakes=Mistake("not the shortest", longer, test=fits_best),
            follows=Follows("kernel", projected),
        ),
    ]  # fmt: skip
    cases = ("overdetermined", "inconsistent") if found.value is None else ("unique", "many")
    steps = {"found": found, "R": R, "N": N, "pivots": pivots, "best": best}
    solution = Solution(cases[rank < n], fields, steps | {"reached": A @ best.value})
    return with_working(solution, {"x": ("rank",), "kernel": ("rank",)})


FAMILY = Family(
    id="linear-equations",
    title="Linear equations and least squares",
    topic="Linear algebra",
    cases=tuple(SHAPES),
    givens=(
        Given("A", size=("m", "n"), numbers="real"),
        Given("b", kinds.VECTOR, ("m",), numbers="real"),
    ),
    draw=draw,
    solve=solve,
    effort={1: (34, 64), 2: (66, 120), 3: (115, 200)},
    largest=90,
)
