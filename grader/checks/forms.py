"""The forms into which a change of basis can be asked to bring a system."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from typing import Protocol, TypeAlias

from eigensheet.algebra import (
    ONE,
    ZERO,
    Matrix,
    Scalar,
    System,
    diag,
    has_letters,
    jordan_block,
    jordan_blocks,
    jordan_form,
)
from eigensheet.algebra.budget import unmetered
from eigensheet.grader.values import magnitude

Pattern: TypeAlias = Mapping[str, Mapping[tuple[int, int], Scalar]]
"""For each of "A", "B" and "C", the entries that are prescribed."""
Block: TypeAlias = "tuple[Scalar, int]"


class Form(Protocol):
    @property
    def name(self) -> str:
        """As in "the matrix is not in ..."."""

    def patterns(self, system: System) -> Iterator[Pattern]:
        """Every way to be in this form."""


def _whole(M: Matrix | None) -> dict[tuple[int, int], Scalar]:
    return {} if M is None else {(i, j): x for i, r in enumerate(M.rows) for j, x in enumerate(r)}


@dataclass(frozen=True)
class Exactly:
    A: Matrix | None
    B: Matrix | None
    C: Matrix | None
    name: str

    def patterns(self, system: System) -> Iterator[Pattern]:
        yield {"A": _whole(self.A), "B": _whole(self.B), "C": _whole(self.C)}


@dataclass(frozen=True)
class ZeroPattern:
    sizes: tuple[int | None, ...]
    A: tuple[str, ...]
    B: str
    C: str
    name: str

    def patterns(self, system: System) -> Iterator[Pattern]:
        rest = system.n - sum(size or 0 for size in self.sizes)
        sizes = [rest if size is None else size for size in self.sizes]
        block = [k for k, size in enumerate(sizes) for _ in range(size)]
        states, inputs, outputs = range(system.n), range(system.B.ncols), range(system.C.nrows)
        zeros = {
            "A": [(i, j) for i, j in product(states, states) if self.A[block[i]][block[j]] == "0"],
            "B": [(i, j) for i, j in product(states, inputs) if self.B[block[i]] == "0"],
            "C": [(i, j) for i, j in product(outputs, states) if self.C[block[j]] == "0"],
        }
        yield {part: dict.fromkeys(places, ZERO) for part, places in zeros.items()}


@dataclass(frozen=True)
class Jordan:
    A: Matrix
    name: str = "Jordan form"

    @cached_property
    @unmetered()
    def blocks(self) -> list[Block]:
        return jordan_blocks(self.A) or jordan_blocks(jordan_form(self.A)[1]) or []

    def patterns(self, system: System) -> Iterator[Pattern]:
        return map(self.pattern, _orders(self.blocks))

    def pattern(self, blocks: Sequence[Block]) -> Pattern:
        return {"A": _whole(diag(*(jordan_block(*block) for block in blocks))), "B": {}, "C": {}}

    def chains(self, A: Matrix, Q: Matrix) -> list[Block]:
        """The chains of A that the columns of Q come closest to being."""
        values = list(dict.fromkeys(value for value, _ in self.blocks))
        columns, images = Q.columns, (A @ Q).columns
        found: list[Block] = []
        for j, (v, image) in enumerate(zip(columns, images, strict=True)):
            misses = {(value, 1): image - v * value for value in values}
            if found:
                value, length = found[-1]
                misses[value, length + 1] = misses[value, 1] - columns[j - 1]
            best = min(misses, key=lambda block: _size(misses[block]))
            found[len(found) - (best[1] > 1) :] = [best]
        return found

    def has_blocks(self, blocks: Sequence[Block]) -> bool:
        return Counter(blocks) == Counter(self.blocks)


def _size(miss: Matrix) -> Fraction:
    """A formula in letters has no size: all that counts is that it is not zero."""
    return sum((ONE if has_letters(x) else magnitude(x) for x in miss.entries), ZERO)


def _orders(blocks: list[Block]) -> Iterator[list[Block]]:
    if not blocks:
        yield []
    for k, block in enumerate(blocks):
        if block not in blocks[:k]:
            yield from ([block, *rest] for rest in _orders(blocks[:k] + blocks[k + 1 :]))


def jordan(A: Matrix) -> Form:
    """The complex Jordan form of A: ones above the diagonal, and the blocks in any order."""
    return Jordan(A)


def exactly(
    A: Matrix | None = None,
    B: Matrix | None = None,
    C: Matrix | None = None,
    *,
    name: str = "the form asked for",
) -> Form:
    """These very matrices, as in a companion form. One that is left out is free."""
    return Exactly(A, B, C, name)


def zero_pattern(
    sizes: Sequence[int | None],
    A: Sequence[str],
    B: str = "",
    C: str = "",
    *,
    name: str = "the block form asked for",
) -> Form:
    """Blocks of these sizes, which are zero where the pattern has "0" and free where it has "*".

    One size may be None, for the rest. The zeros must single out their invariant subspaces, as
    those of the reachable and the unobservable states are: a basis is valid when its blocks span
    what the key's do.
    """
    free = "*" * len(sizes)
    return ZeroPattern(tuple(sizes), tuple(A), B or free, C or free, name)


def unrestricted() -> Form:
    """Any basis will do."""
    return zero_pattern([None], ["*"])


def controllable_decomposition(rank: int) -> Form:
    """The controllable states first: A = [Ac A12; 0 Au] and B = [Bc; 0]."""
    name = "the form that splits off the controllable part"
    return zero_pattern([rank, None], ["**", "0*"], B="*0", name=name)


def observable_decomposition(rank: int) -> Form:
    """The observable states first: A = [Ao 0; A21 Au] and C = [Co 0]."""
    name = "the form that splits off the observable part"
    return zero_pattern([rank, None], ["*0", "**"], C="*0", name=name)


def kalman(sizes: Sequence[int]) -> Form:
    """In the order: controllable and observable, controllable only, observable only, neither."""
    A = ["*0*0", "****", "00*0", "00**"]
    return zero_pattern([int(k) for k in sizes], A, "**00", "*0*0", name="Kalman's form")
