"""The reachable and the unobservable subspace, and the bases that are built from them."""

from dataclasses import dataclass

from eigensheet.algebra import Matrix, System, eye, hstack, zeros
from eigensheet.generator.steps.decomposition import Decomposition, completion, decomposition
from eigensheet.generator.steps.elimination import Kernel, Reduction, kernel, reduction
from eigensheet.generator.steps.structure import RankTest, controllability, observability, sure_test


@dataclass(frozen=True)
class Subspace:
    test: RankTest
    basis: Matrix


def reachable(A: Matrix, B: Matrix, *, sure: bool = False) -> Subspace:
    """The basis is the pivot columns of the controllability matrix. See `sure_test` for `sure`."""
    test = sure_test(A, B) if sure else controllability(A, B)
    return Subspace(test, test.matrix[:, test.reduction.pivots])


@dataclass(frozen=True)
class Unobservable(Subspace):
    equations: Matrix
    """The non-zero rows of the echelon form of the observability matrix."""
    kernel: Kernel | None
    """Of the equations; None where the rank, 0 or full, settles it."""


def unobservable(A: Matrix, C: Matrix, *, sure: bool = False) -> Unobservable:
    """If `sure` and the rank varies with the letters, only the test is of use."""
    test = sure_test(A, C, dual=True) if sure else observability(A, C)
    equations = test.reduction.result[: test.rank, :]
    if test.passes or (sure and test.varies):
        return Unobservable(test, zeros(A.nrows, 0), equations, None)
    if not test.rank:
        return Unobservable(test, eye(A.nrows), equations, None)
    solved = kernel(equations)
    return Unobservable(test, solved.basis, equations, solved)


def observable_first(system: System, hidden: Subspace) -> Decomposition:
    """Unit vectors, and then a basis of the unobservable subspace."""
    return decomposition(system, completion(hidden.basis), hidden.basis)


@dataclass(frozen=True)
class KalmanBasis:
    reached: Subspace
    hidden: Unobservable
    overlap: Kernel | None
    """The combinations of the reachable basis that are unobservable. None where one of the two
    subspaces is zero or everything."""
    products: Matrix
    """These combinations, before they are scaled."""
    extension: Reduction | None
    """Picks the vectors that complete the intersection to the unobservable subspace."""
    groups: tuple[Matrix, ...]
    """Controllable and observable, controllable only, observable only, neither."""


def kalman_basis(system: System) -> KalmanBasis:
    reached, hidden = reachable(system.A, system.B), unobservable(system.A, system.C)
    R, N, n = reached.basis, hidden.basis, system.n
    overlap, extension = None, None
    if 0 < R.ncols < n and 0 < N.ncols < n:
        overlap = kernel(hidden.equations @ R)
        products, first = R @ overlap.basis, R[:, overlap.reduction.pivots]
        second = hstack(zeros(n, 0), *(v.primitive() for v in products.columns))
        if 0 < second.ncols < N.ncols:
            extension = reduction(hstack(second, N))
    else:
        products = second = min(N, R, key=lambda basis: basis.ncols)
        first = completion(second) if R.ncols == n else second.extension(R)
    fourth = completion(second) if N.ncols == n else second.extension(N)
    third = completion(hstack(first, second, fourth))
    groups = (first, second, third, fourth)
    return KalmanBasis(reached, hidden, overlap, products, extension, groups)
