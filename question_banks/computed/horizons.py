"""Steering a system, and finding its state, over a finite time."""

from __future__ import annotations

import numpy as np

from eigensheet.algebra import Matrix, ProblemError, Scalar, System, column, eye
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Solution
from eigensheet.grader import ask
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.computed import fields, numbers, signals
from eigensheet.question_banks.computed.exercise import exercise
from eigensheet.question_banks.computed.numbers import Array
from eigensheet.question_banks.structure import continuous_steering as steering
from eigensheet.question_banks.structure import state_reconstruction as reconstruction

Vector = tuple[Scalar, ...]


def _solved(M: Array, right: Array) -> tuple[Array | None, int]:
    """A solution if there is one, and the rank of M."""
    n = M.shape[1]
    form, pivots = numbers.reduced(np.hstack([M, right]))
    if n in pivots:
        return None, len(pivots) - 1
    found = form[:1, :n].T * 0
    found[pivots] = form[: len(pivots), n:]
    return found, len(pivots)


def continuous_steering(
    conventions: Conventions, A: Matrix, B: Matrix, x0: Vector, x1: Vector, T: Scalar
) -> Solution:
    n, a, length = A.nrows, numbers.array(A), numbers.number(T)
    E = numbers.exponential(np.block([[-a, numbers.array(B @ B.T)], [a * 0, a.T]]) * length)
    flow = E[n:, n:].T
    W = flow @ E[:n, n:]
    weights, rank = _solved(W, numbers.array(column(x1)) - flow @ numbers.array(column(x0)))
    u = ask.signal("u", None, steering.INPUT, weight=4)
    if weights is not None:
        # The input is the free output of the adjoint system.
        starts = [[signals.Term(x)] for x in (flow.T @ weights).ravel()]
        rows = signals.outputs(System.of(-A.T, eye(n), B.T).transfer(), starts)
        if sum(len(terms) for (terms,) in rows) > fields.MOST_TERMS:
            raise ProblemError("the input has too many terms to type. Use fewer states or inputs.")
        size = Fixed(B.ncols, 1)
        u = fields.signal("u", rows, steering.INPUT, lone=B.ncols == 1, fixed=size, weight=4)
    return exercise(
        steering.case_of(weights is not None, rank == n, x1),
        [fields.matrix("W", W, steering.GRAMIAN, fixed=Fixed(n, n, symmetric=True), weight=3), u],
        {"A": A, "B": B, "x0": column(x0), "x1": column(x1), "T": T},
        topics={"W": "horizon", "u": "steering"},
    )


def state_reconstruction(
    conventions: Conventions, A: Matrix, C: Matrix, y: Matrix, times: Vector, **others: object
) -> Solution:
    samples = reconstruction.in_rows("y", y, C.nrows)
    M = np.vstack([numbers.array(C) @ numbers.exponential(numbers.array(A * t)) for t in times])
    x0, rank = _solved(M, numbers.array(column(samples.entries)))
    if x0 is None or rank < A.nrows:
        raise ProblemError(reconstruction.INEXACT)
    field = ask.vector(
        "x0", numbers.key_matrix(x0), reconstruction.ABOUT, fixed=Fixed(A.nrows), weight=3
    )
    data = {"A": A, "C": C, "y": column(samples.entries), "times": column(times)}
    found = [fields.to_four_digits(field)]
    return exercise("continuous", found, data, topics={"x0": "samples"}, samples=samples)
