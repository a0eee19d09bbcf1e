"""Changes of basis without an inverse."""

from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import Matrix, Poly, declared, eye, factors, hstack
from eigensheet.generator.methods.equations import independent_rows
from eigensheet.generator.steps.elimination import Kernel, Reduction, kernel, reduction
from eigensheet.generator.steps.elimination import determinant as determinant
from eigensheet.generator.steps.spectrum import characteristic as characteristic
from eigensheet.generator.steps.structure import RankTest
from eigensheet.generator.steps.subspaces import KalmanBasis


@dataclass(frozen=True)
class Solving:
    """The equations for the coordinates of some vectors in a basis. Places count from zero."""

    rows: list[int]
    """Those in which every unit vector of the basis is zero."""
    columns: list[int]
    """The basis vectors whose coefficients these rows fix."""
    targets: list[int]
    """The vectors that are not plainly multiples of a basis vector."""
    reduction: Reduction | None
    """None where comparing entries leaves at most two equations to be solved together."""


def _coupled(M: Matrix) -> int:
    """The unknowns that are left when those that substitution gives are taken away."""
    live = {(i, j) for i, row in enumerate(M.rows) for j, x in enumerate(row) if x}
    for i, j in sorted(live):
        if sum(a == i for a, _ in live) == 1 or sum(b == j for _, b in live) == 1:
            if M.nrows == 1:
                return 0
            rows, columns = ([k for k in range(M.nrows) if k != x] for x in (i, j))
            return _coupled(M[rows, columns])
    return M.nrows


def solving(Q: Matrix, vectors: Matrix) -> Solving:
    places = [[i for i, x in enumerate(q.entries) if x] for q in Q.columns]
    columns = [j for j, where in enumerate(places) if where[1:]]
    rows = [i for i in range(Q.nrows) if [i] not in places]
    targets = [
        j for j, v in enumerate(vectors.columns) if sum(map(bool, (Q.inv() @ v).entries)) > 1
    ]
    if _coupled(Q) < 3 or not targets:
        return Solving(rows, columns, targets, None)
    both = hstack(Q[rows, columns], vectors[rows, targets])
    return Solving(rows, columns, targets, reduction(both))


@dataclass(frozen=True)
class Cyclic:
    """q, Aq, ... with Oq = e_n, or dually t, tA, ...: the inverse of a canonical form's basis."""

    reduction: Reduction | None
    """None where comparing entries gives the first vector."""
    vectors: list[Matrix]
    """One more than there are states; the last serves for the check."""


def cyclic(test: RankTest) -> Cyclic:
    A, K = (test.A, test.matrix) if test.dual else (test.A.T, test.matrix.T)
    vectors = [K.inv().columns[-1]]
    is_plain = _coupled(K) < 3 or sum(map(bool, vectors[0].entries)) == 1
    steps = None if is_plain else reduction(hstack(K, eye(A.nrows).columns[-1]))
    for _ in range(A.nrows):
        vectors.append(A @ vectors[-1])
    return Cyclic(steps, vectors if test.dual else [v.T for v in vectors])


def rational_roots(p: Poly) -> list[Fraction]:
    """In ascending order, each once."""
    roots = [] if declared() else [-f[0] / f[1] for f, _ in factors(p) if f.degree == 1]
    return sorted(x for x in roots if isinstance(x, Fraction))


def overlap(chosen: KalmanBasis) -> Kernel | None:
    """The kernel of EM, for the equations E of the unobservable subspace as they are printed."""
    if declared() or not chosen.overlap:
        return chosen.overlap
    _, solved = independent_rows(chosen.hidden.test.matrix)
    return kernel(solved.reduction.start @ chosen.reached.basis)
