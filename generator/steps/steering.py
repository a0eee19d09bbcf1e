"""Steering x[k+1] = Ax[k] + Bu[k] to a target in a given number of steps."""

from dataclasses import dataclass

from eigensheet.algebra import Matrix, Scalar, column, hstack, zeros
from eigensheet.generator.steps.elimination import Reduction, reduction


def trajectory(A: Matrix, B: Matrix, x0: Matrix, inputs: Matrix) -> tuple[Matrix, ...]:
    """x[0], x[1], ..., where row k of `inputs` is u[k]."""
    states = [x0]
    for u in inputs.rows:
        states.append(A @ states[-1] + B @ column(u))
    return tuple(states)


@dataclass(frozen=True)
class Steering:
    free: tuple[Matrix, ...]
    """x[0], Ax[0], ..., A^N x[0]."""
    blocks: tuple[Matrix, ...]
    """B, AB, ..., A^(N-1) B."""
    gap: Matrix
    """What the inputs have to add."""
    reduction: Reduction
    """Of the matrix, with the gap beside it."""
    inputs: Matrix | None
    """A row for each step; None if no sequence arrives."""
    states: tuple[Matrix, ...]
    witness: Matrix | None
    """If none arrives: a row that annihilates the matrix, but not the gap."""

    @property
    def matrix(self) -> Matrix:
        return hstack(*self.blocks[::-1])

    @property
    def contradiction(self) -> Scalar | None:
        return None if self.witness is None else (self.witness @ self.gap)[0, 0]

    @property
    def undetermined(self) -> list[int]:
        """The unknowns that may be chosen freely. `inputs` has zero for them."""
        return [j for j in range(self.matrix.ncols) if j not in self.reduction.pivots]


def steering(A: Matrix, B: Matrix, x0: Matrix, x1: Matrix, count: int) -> Steering:
    m, blocks = B.ncols, [B]
    while len(blocks) < count:
        blocks.append(A @ blocks[-1])
    free, R = trajectory(A, B, x0, zeros(count, m)), hstack(*blocks[::-1])
    gap = x1 - free[-1]
    solvable = R.spans(gap)
    reduced = reduction(hstack(R, gap), full=solvable, unit=solvable)
    if not solvable:
        witness = next(w.T for w in R.T.kernel().columns if not (w.T @ gap).is_zero)
        return Steering(free, tuple(blocks), gap, reduced, None, (), witness)
    values = {j: reduced.result[i, R.ncols] for i, j in enumerate(reduced.pivots)}
    inputs = Matrix.of(count, m, lambda k, j: values.get(k * m + j, 0))
    return Steering(free, tuple(blocks), gap, reduced, inputs, trajectory(A, B, x0, inputs), None)
