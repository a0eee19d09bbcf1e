"""The rank tests for controllability and observability, and changes of basis."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from eigensheet.algebra import (
    Matrix,
    Poly,
    Scalar,
    System,
    all_roots,
    aside,
    at_matrix,
    conjugate,
    decided,
    declared,
    factors,
    holds_root,
    hstack,
    imag,
    krylov,
    vstack,
)
from eigensheet.generator.steps.elimination import Inverse, Reduction, inverse, ranking
from eigensheet.generator.steps.spectrum import Spectrum


@dataclass(frozen=True)
class RankTest:
    A: Matrix
    blocks: tuple[Matrix, ...]
    """B, AB, ... or C, CA, ..."""
    reduction: Reduction
    dual: bool
    """Whether it tests observability."""

    @property
    def matrix(self) -> Matrix:
        return self.reduction.start

    @property
    def rank(self) -> int:
        return self.reduction.rank

    @property
    def passes(self) -> bool:
        return self.rank == self.A.nrows

    @property
    def varies(self) -> bool:
        """Whether some values of the letters may lower the rank."""
        return bool(declared()) and decided(self.matrix.sure_rank) is None


def controllability(A: Matrix, B: Matrix) -> RankTest:
    blocks = tuple(krylov(A, B))
    return RankTest(A, blocks, ranking(hstack(*blocks)), dual=False)


def observability(A: Matrix, C: Matrix) -> RankTest:
    blocks = tuple(block.T for block in krylov(A.T, C.T))
    return RankTest(A, blocks, ranking(vstack(*blocks)), dual=True)


def sure_test(A: Matrix, M: Matrix, *, dual: bool = False) -> RankTest:
    """Where the rank is asked for. If it `varies`, the matrix is left unreduced."""
    test = observability if dual else controllability
    if declared():
        with aside():
            found = test(A, M)
        if found.varies:
            return replace(found, reduction=Reduction(found.matrix, (), found.reduction.pivots))
    return test(A, M)


@dataclass(frozen=True)
class Pencil:
    value: Scalar
    rank: int
    reduction: Reduction | None
    """None where the rank is that of the conjugate eigenvalue."""
    factor: Poly | None = None
    """Where the value has no closed form: its irreducible polynomial f, of some degree d.

    The roots of f pass or fail together, with [f(A), B, ..., A^(d-1) B]. The first of them has
    the reduction of that matrix.
    """


@dataclass(frozen=True)
class Hautus:
    n: int
    pencils: tuple[Pencil, ...]
    dual: bool

    @property
    def failing(self) -> tuple[Scalar, ...]:
        """Each eigenvalue at which the rank drops, once."""
        return tuple(pencil.value for pencil in self.pencils if pencil.rank < self.n)

    @property
    def passes(self) -> bool:
        return not self.failing


def _factor_pencils(found: Spectrum, M: Matrix, dual: bool) -> Iterator[Pencil]:
    A, n = found.A, found.A.nrows
    for f, _ in factors(found.poly):
        if holds_root((values := all_roots(f))[0]):
            blocks = krylov(A.T, M.T, f.degree) if dual else krylov(A, M, f.degree)
            whole = hstack(at_matrix(f, A.T if dual else A), *blocks)
            steps = ranking(whole.T if dual else whole)
            rank = n - (n - steps.rank) // f.degree
            yield from (Pencil(x, rank, None if k else steps, f) for k, x in enumerate(values))


def _hautus(found: Spectrum, M: Matrix, dual: bool) -> Hautus:
    def pencil_at(value: Scalar) -> Matrix:
        return (vstack if dual else hstack)(found.A.shifted(value), M)

    pencils: list[Pencil] = []
    for value, _ in found.distinct:
        if holds_root(value):
            continue
        twin = next((p for p in pencils if p.value == conjugate(value)), None)
        if twin and not any(imag(x) for x in pencil_at(value * 0).entries):
            pencils.append(Pencil(value, twin.rank, None))
        else:
            steps = ranking(pencil_at(value))
            pencils.append(Pencil(value, steps.rank, steps))
    if any(map(holds_root, found.values)):
        pencils += _factor_pencils(found, M, dual)
    return Hautus(found.A.nrows, tuple(pencils), dual)


def hautus_input(found: Spectrum, B: Matrix) -> Hautus:
    return _hautus(found, B, dual=False)


def hautus_output(found: Spectrum, C: Matrix) -> Hautus:
    return _hautus(found, C, dual=True)


@dataclass(frozen=True)
class ChangeOfBasis:
    """x = Qz."""

    old: System
    inverse: Inverse
    AQ: Matrix
    new: System

    @property
    def Q(self) -> Matrix:
        return self.inverse.matrix

    @property
    def T(self) -> Matrix:
        return self.inverse.value


def change_of_basis(system: System, Q: Matrix) -> ChangeOfBasis:
    undone, AQ = inverse(Q), system.A @ Q
    new = System(undone.value @ AQ, undone.value @ system.B, system.C @ Q, system.D)
    return ChangeOfBasis(system, undone, AQ, new)
