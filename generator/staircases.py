"""Pairs (A, B) whose controllability matrix has a whole inverse, so that gains come out whole."""

from collections.abc import Sequence

from eigensheet.algebra import Matrix, System, blocks, eye, zeros
from eigensheet.generator.constructions import hide_system
from eigensheet.generator.randomness import Stream


def staircase(
    rng: Stream, lengths: Sequence[int], fixed: Matrix | None = None, bound: int = 2
) -> System:
    """Each input drives a chain of states of its length, and none reaches the block `fixed`.

    It is built from a Hessenberg matrix with entries up to `bound`, whose structure is then hidden.
    """
    reached = sum(lengths)
    starts = [sum(lengths[:k]) for k in range(len(lengths))]

    def entry(i: int, j: int) -> int:
        if i <= j:
            return rng.integer(-bound, bound)
        return rng.sign() if i == j + 1 and i not in starts else 0

    A = Matrix.of(reached, reached, entry)
    if fixed is not None:
        coupling = rng.matrix(reached, fixed.ncols, bound)
        A = blocks([[A, coupling], [zeros(fixed.nrows, reached), fixed]])
    return hide_system(rng, System.of(A, eye(A.nrows)[:, starts]), bound=4 + bound)
