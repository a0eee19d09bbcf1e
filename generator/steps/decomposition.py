"""A change of basis that splits a system into parts, of which the first has its transfer matrix.

The controllable, the observable and the Kalman decomposition differ only in the groups of columns
that they hand to `decomposition`.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, combinations

from eigensheet.algebra import Matrix, System, aside, eye, hstack
from eigensheet.generator.steps.elimination import awkwardness
from eigensheet.generator.steps.structure import ChangeOfBasis, RankTest, change_of_basis
from eigensheet.generator.steps.transfer import Transfer, transfer


@dataclass(frozen=True)
class Decomposition:
    sizes: tuple[int, ...]
    """The number of states in each part. Some may be zero."""
    change: ChangeOfBasis
    transfer: Transfer | None
    """Of the first part; None if that has no states, or all of them."""

    @property
    def Q(self) -> Matrix:
        return self.change.Q

    @property
    def edges(self) -> list[int]:
        """The states with which a new part starts."""
        return sorted(set(accumulate(self.sizes)) - {0, self.Q.ncols})

    @property
    def first(self) -> System:
        """The first part, as a system."""
        new, r = self.change.new, self.sizes[0]
        return System(new.A[:r, :r], new.B[:r, :], new.C[:, :r], new.D)

    def block(self, k: int) -> Matrix:
        """The state matrix of part k, counted from zero."""
        states = slice(sum(self.sizes[:k]), sum(self.sizes[: k + 1]))
        block: Matrix = self.change.new.A[states, states]
        return block


def decomposition(system: System, *groups: Matrix) -> Decomposition:
    """In the basis with these groups of columns, one for each part.

    If one part has all the states, any basis will do, and the given one is kept.
    """
    sizes = tuple(group.ncols for group in groups)
    change = change_of_basis(system, eye(system.n) if system.n in sizes else hstack(*groups))
    parts = Decomposition(sizes, change, None)
    return parts if sizes[0] in (0, system.n) else replace(parts, transfer=transfer(parts.first))


def completion(basis: Matrix) -> Matrix:
    """The unit vectors that complete a basis with the simplest determinant.

    That keeps the fractions in the inverse small.

    >>> completion(Matrix([[1], [5]]))
    [0; 1]
    """
    states = range(basis.nrows)
    with aside():
        minors = {rows: basis[list(rows), :].det() for rows in combinations(states, basis.ncols)}
    sizes = {
        rows: (0, abs(x)) if isinstance(x, Fraction) else awkwardness(x)
        for rows, x in minors.items()
        if x
    }
    covered = min(sizes, key=sizes.__getitem__)
    units: Matrix = eye(basis.nrows)[:, [i for i in states if i not in covered]]
    return units


def controllable_first(system: System, test: RankTest) -> Decomposition:
    """The pivot columns of the controllability matrix, and then unit vectors."""
    reachable = test.matrix[:, test.reduction.pivots]
    return decomposition(system, reachable, completion(reachable))
