"""Controllability and observability of a system whose state matrix is in Jordan form."""

from dataclasses import dataclass

from eigensheet.algebra import Matrix, Scalar
from eigensheet.generator.steps.elimination import Reduction, ranking


@dataclass(frozen=True)
class BlockEnds:
    """One eigenvalue of a Jordan matrix, and the rows of B or columns of C that decide on it."""

    value: Scalar
    places: tuple[int, ...]
    """The last state of each of its blocks for B, and the first for C."""
    vectors: Matrix
    reduction: Reduction | None
    """None where a glance settles it: one vector, a zero one, or more of them than entries."""
    passes: bool


def block_ends(
    blocks: list[tuple[Scalar, int]], M: Matrix, *, dual: bool, last: bool | None = None
) -> tuple[BlockEnds, ...]:
    """M is B or, if `dual`, C. `last` takes that end of each block, whichever is the right one."""
    last = not dual if last is None else last
    places: dict[Scalar, list[int]] = {}
    start = 0
    for value, size in blocks:
        places.setdefault(value, []).append(start + (size - 1) * last)
        start += size
    found = []
    for value, states in places.items():
        vectors = M[:, states] if dual else M[states, :]
        each = (vectors if dual else vectors.T).columns
        plain = not 1 < len(each) <= each[0].nrows or any(v.is_zero for v in each)
        steps = None if plain else ranking(vectors)
        found.append(BlockEnds(value, tuple(states), vectors, steps, vectors.rank() == len(each)))
    return tuple(found)
