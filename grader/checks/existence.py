"""Whether some invertible matrix, which was not handed in, fits the answers that were."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import Any

from eigensheet.algebra import I, Matrix, Scalar, Undecided, column, invertible_solution, zeros
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.bases import floats
from eigensheet.grader.checks.feasibility import Unknown, scattered
from eigensheet.grader.checks.rounding import fit
from eigensheet.grader.values import can_eliminate, scalars, vanishes

SINGULAR, REGULAR = 1e-9, 1e-5
"""Bounds on the relative size of the smallest singular value of a Q that was found numerically."""


def exists_invertible(
    answers: list[Answer],
    links: Callable[..., Any],
    n: int,
    conditions: Callable[..., Any] = lambda *_: (),
) -> bool:
    """Whether `links(Q, *values)`, which is linear in Q, vanishes for an invertible n by n Q.

    The values may move within their rounding, and `conditions(*values)` has to vanish too.
    """
    faces = [answer.value for answer in answers]
    equations, right = linear(lambda Q: scalars(links(Q, *faces)), n)
    if not can_eliminate(equations, right):
        raise Undecided("without the matrix that they rest on, these numbers cannot be checked")
    if vanishes(conditions(*faces)) and invertible_solution(equations, right, n) is not None:
        return True

    def residuals(Q: Matrix, *values: Matrix) -> list[Scalar]:
        return scalars([links(Q, *values), conditions(*values)])

    rounded = any(answer.is_rounded for answer in answers)
    return rounded and exists_when_rounded(answers, residuals, equations, right, n)


def linear(residuals: Callable[[Matrix], list[Scalar]], n: int) -> tuple[Matrix, Matrix]:
    """The matrix and right side of equations that are linear in the entries of Q."""
    origin = zeros(n, n)
    constant = residuals(origin)
    slopes = [
        [x - c for x, c in zip(residuals(origin.replaced(i, j, 1)), constant, strict=True)]
        for i, j in product(range(n), repeat=2)
    ]
    return Matrix(slopes).T, -column(constant)


def exists_when_rounded(
    answers: list[Answer],
    residuals: Callable[..., list[Scalar]],
    equations: Matrix,
    right: Matrix,
    n: int,
) -> bool:
    """Start from a Q that nearly solves the equations, and let it move with the decimals."""
    import numpy as np

    M, b = floats(equations), floats(right)[:, 0]
    is_complex = bool(M.imag.any() or b.imag.any())
    M, b = (M, b) if is_complex else (M.real, b.real)
    blur = n * float(max(max(answer.spreads) for answer in answers))
    U, singular, Vh = np.linalg.svd(M)
    rank = int((singular > blur).sum())
    nearest = Vh[:rank].conj().T @ (U[:, :rank].conj().T @ b / singular[:rank])
    loose = Vh[rank:].conj().T @ Vh[rank:] * (np.linalg.norm(nearest) / n or 1)
    tries = [loose @ [scattered(k + 50 * t) for k in range(n * n)] for t in range(8)]
    start = min((nearest + t for t in tries), key=lambda q: np.linalg.cond(q.reshape(n, n)))
    if not abs(start).max() or np.linalg.norm(M @ start - b) > 5 * blur * np.linalg.norm(start):
        return False
    step = Fraction(float(abs(start).max() * min(blur / abs(M).max(), 1e-3)))
    numbers = [*start.real, *start.imag] if is_complex else start
    free = [Unknown(Fraction(float(x)), step, bounded=False) for x in numbers]

    def as_Q(x: Any) -> Matrix:
        real = Matrix.of(n, n, lambda i, j: x[i * n + j])
        return real + Matrix.of(n, n, lambda i, j: I * x[(n + i) * n + j]) if is_complex else real

    count = len(answers)
    found = fit(answers, lambda *x: residuals(as_Q(x[count:]), *x[:count]), free)
    if found is None:
        return False
    smallest = np.linalg.svd(floats(as_Q(found)))[1][-1] / abs(start).max()
    if SINGULAR < smallest < REGULAR:
        raise Undecided("the change of basis that gives these decimals is very nearly singular")
    return bool(smallest >= REGULAR)
