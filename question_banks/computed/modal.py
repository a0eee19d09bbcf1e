"""The eigenvalues, eigenvectors and Jordan chains of a rational matrix, to high precision."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eigensheet.algebra import Matrix, charpoly, diag, jordan_block, minpoly
from eigensheet.question_banks.computed import numbers
from eigensheet.question_banks.computed.numbers import Array, Number, Root, mp


@dataclass(frozen=True, eq=False)
class Block:
    root: Root
    vectors: Array
    """One chain, with its eigenvector first."""
    space: Array
    """A basis of all chains of this length, each with its vectors stacked into one column."""

    @property
    def size(self) -> int:
        return int(self.vectors.shape[1])


def _blocks_at(A: Array, root: Root) -> list[Block]:
    n = len(A)
    N = A - numbers.identity(n) * root.value
    powers, kernels = [numbers.identity(n), N], [A[:, :0], numbers.kernel(N)]
    while kernels[-1].shape[1] < root.times and len(powers) <= n:
        powers.append(powers[-1] @ N)
        kernels.append(numbers.kernel(powers[-1]))
    found: list[Block] = []
    for k in range(len(kernels) - 1, 0, -1):
        covered = np.hstack([kernels[k - 1], *(block.vectors[:, [k - 1]] for block in found)])
        space = np.vstack([*(powers[j] @ kernels[k] for j in range(k - 1, 0, -1)), kernels[k]])
        for j in numbers.reduced(np.hstack([covered, kernels[k]]))[1]:
            if j >= covered.shape[1]:
                chain = space[:, j - covered.shape[1]].reshape(k, n).T
                found.append(Block(root, chain * (1 / max(chain[:, 0], key=_size)), space))
    return found


def _size(x: Number) -> float:
    return float(abs(x))


class Modal:
    def __init__(self, A: Matrix) -> None:
        self.A = A
        self.roots = numbers.roots(charpoly(A))
        self.values = numbers.with_repeats(self.roots)

    @cached_property
    def blocks(self) -> list[Block]:
        A = numbers.array(self.A)
        found: list[Block] = []
        for root in self.roots:
            twins = [block for block in found if block.root.value == mp.conj(root.value)]
            mirrored = [Block(root, np.conj(b.vectors), np.conj(b.space)) for b in twins]
            found += mirrored or _blocks_at(A, root)
        return found

    def eigenspace(self, root: Root) -> Array:
        return np.hstack([block.vectors[:, :1] for block in self.blocks if block.root == root])

    @cached_property
    def largest_blocks(self) -> list[Root]:
        """Each eigenvalue with the size of its largest Jordan block, which is exact."""
        repeated = any(root.times > 1 for root in self.roots)
        return numbers.roots(minpoly(self.A)) if repeated else self.roots

    @property
    def is_diagonalizable(self) -> bool:
        return all(root.times == 1 for root in self.largest_blocks)

    @property
    def case(self) -> str:
        """As the family internal-stability names it."""
        side, size = max((root.side, root.times) for root in self.largest_blocks)
        on_axis = "defective-on-axis" if size > 1 else "semisimple-on-axis"
        return {-1: "left-half-plane", 0: on_axis, 1: "right-half-plane"}[side]

    @property
    def stability(self) -> str:
        classes = {"left": "asymptotically stable", "semisimple": "marginally stable"}
        return classes.get(self.case.partition("-")[0], "unstable")

    @property
    def J(self) -> Matrix:
        return diag(*(jordan_block(numbers.key(b.root.value), b.size) for b in self.blocks))

    @property
    def Q(self) -> Array:
        return np.hstack([block.vectors for block in self.blocks])
