"""The Lyapunov equation A'P + PA = -N, and stability from the leading minors of P."""

from functools import partial
from itertools import combinations_with_replacement
from operator import mul
from typing import Any

from eigensheet.algebra import (
    Matrix,
    ProblemError,
    charpoly,
    decided,
    declared,
    eye,
    is_hurwitz,
    leading_minors,
    lyapunov,
    obsv,
    sign,
)
from eigensheet.generator import given, steps
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Redraw, Stream, require
from eigensheet.generator.steps.routh import routh_table
from eigensheet.generator.steps.substitution import substitution
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.kinds import Fixed


def _are_positive(minors: Any) -> bool:
    return all(sign(x) > 0 for x in minors)


def _is_definite(M: Matrix) -> bool:
    return _are_positive(leading_minors(M))


def draw(rng: Stream, level: int, case: str) -> Givens:
    """The trace of A is negative in both cases, so that it does not tell them apart."""
    if level == 1:
        A = Matrix([[rng.integer(-5, 2), rng.nonzero(4)], [rng.nonzero(4), rng.integer(-5, 2)]])
        require(A.trace() < 0 and A.det() and (A.det() > 0) == (case == "stable"))
        return {"A": A}
    # P comes first. Any A with PA = S - diag(...) and S skew would do; rounding A only changes N.
    P = _symmetric(rng, definite=case == "stable")
    adjugate, det = [[int(x) for x in row] for row in P.adjugate().rows], int(P.det())
    for _ in range(25):
        a, b, c, *losses = (rng.integer(low, 3) for low in (-3, -3, -3, 1, 1, 1))
        columns = (-losses[0], a, b), (-a, -losses[1], c), (-b, -c, -losses[2])
        rows = [[(2 * sum(map(mul, u, v)) + det) // (2 * det) for v in columns] for u in adjugate]
        sizes = [abs(x) for row in rows for x in row]
        if max(sizes) < 7 and sizes.count(0) in ((2, 3, 4) if level == 2 else (0, 1)):
            A = Matrix(rows)
            if A.trace() < 0 and not A.is_triangular:
                N = -(A.T @ P + P @ A)
                if max(N.entries) < 15 and _is_definite(N):
                    return {"A": A, "N": N}
    raise Redraw


def _symmetric(rng: Stream, *, definite: bool) -> Matrix:
    """With a positive diagonal, so that it takes the minors to tell whether it is definite."""
    while True:
        a, b, c = (rng.integer(1, 5) for _ in range(3))
        x, y, z = rng.shuffled((rng.nonzero(2), rng.nonzero(2), rng.integer(-3, 3)))
        second, third = a * b - x * x, a * b * c + 2 * x * y * z - a * z * z - b * y * y - c * x * x
        if second and third and (min(second, third) > 0) == definite:
            return Matrix([[a, x, y], [x, b, z], [y, z, c]])


def _equations(A: Matrix, N: Matrix, places: list[tuple[int, int]]) -> Matrix:
    """The augmented matrix, with an unknown and an equation for each place."""

    def weight(i: int, j: int, place: tuple[int, int]) -> Any:
        """Of the unknown at this place in entry (i, j) of PA."""
        return sum(A[k, j] for k in range(A.nrows) if (min(i, k), max(i, k)) == place)

    return Matrix(
        [*(weight(i, j, place) + weight(j, i, place) for place in places), -N[i, j]]
        for i, j in places
    )


def _criterion(A: Matrix, N: Matrix) -> str:
    """Why P decides stability; empty if it does not."""
    if _is_definite(N):
        return "definite"
    is_semidefinite = all(sign(c) >= 0 for c in charpoly(-N).coefficients)
    return "observable" if is_semidefinite and obsv(A, N).sure_rank() == A.nrows else ""


def solve(conventions: Conventions, A: Matrix, N: Matrix | None = None) -> Solution:
    n = A.nrows
    N = eye(n) if N is None else N
    if N != N.T:
        raise ProblemError("N must be symmetric, since AᵀP + PA is so for a symmetric P.")
    places = [(i, j) for i, j in combinations_with_replacement(range(n), 2)]
    equations = _equations(A, N, places)
    solved = substitution(equations)
    if solved.is_consistent and solved.values is None:
        raise ProblemError(
            "the equation AᵀP + PA = -N has infinitely many solutions, because A has an eigenvalue "
            "0 or two that add up to 0. So P and its minors are not determined; choose another A."
        )
    entries = dict(zip(places, solved.values or (), strict=False))
    P = Matrix.of(n, n, lambda i, j: entries[min(i, j), max(i, j)]) if entries else None
    minors = [steps.determinant(P[:k, :k]) for k in range(1, n + 1)] if P else []
    p, criterion = charpoly(A), decided(lambda: _criterion(A, N))
    stable = decided(lambda: routh_table(p).is_stable) if declared() else is_hurwitz(p)
    signs = [decided(partial(sign, minor.value)) for minor in minors]
    failing = next((k for k, side in enumerate(signs) if side in (0, -1)), None)
    is_argued = not P or criterion == "" or (criterion and (stable or failing is not None))
    depends = {} if stable is not None and is_argued else {"stable": "routh-parameter"}
    transposed = Mistake(
        "transposed equation",
        "This solves AP + PAᵀ = -N. In the equation here, the transpose stands on the left of P.",
        compute=lambda: lyapunov(A.T, N) if P else NOTHING,
    )
    negated = Mistake(
        "other sign convention",
        "This solves AᵀP + PA = N. The right side here is -N.",
        -P if P else NOTHING,
    )
    diagonal = Mistake(
        "diagonal entries",
        "This is the diagonal of P. Minor k is the determinant of the top left k×k part.",
        P.diagonal if P else NOTHING,
    )
    rules = [Follows("minors", _are_positive), Follows("P", _is_definite)]
    fields = [
        ask.matrix(
            "P",
            P,
            "the symmetric solution P",
            fixed=Fixed(n, n, symmetric=True),
            weight=4,
            mistakes=[transposed, negated],
        ),
        ask.vector(
            "minors",
            [minor.value for minor in minors] or None,
            "the leading principal minors of P, smallest block first",
            fixed=Fixed(n),
            weight=2,
            mistakes=diagonal,
            follows=Follows("P", leading_minors),
        ),
        ask.yes_no(
            "stable",
            bool(stable),
            "whether the system is asymptotically stable",
            adjective="asymptotically stable",
            follows=rules if criterion else (),
        ),
    ]
    return Solution(
        "stable" if stable else "not-stable",
        [field for field in fields if field.name not in depends],
        {
            "places": places,
            "system": equations,
            "solved": solved,
            "minors": minors,
            "PA": P @ A if P else None,
            "criterion": criterion,
            "failing": failing,
        },
        depends=depends,
    )


FAMILY = Family(
    id="lyapunov",
    title="The Lyapunov equation",
    topic="Stability",
    cases=("stable", "not-stable"),
    givens=(given.A, given.Given("N", size=("n", "n"), optional=True)),
    draw=draw,
    solve=solve,
    effort={1: (40, 70), 2: (115, 185), 3: (150, 225)},
    largest=150,
)
