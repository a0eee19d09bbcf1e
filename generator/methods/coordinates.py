"""Changes of basis without an inverse."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, pairwise

from eigensheet.algebra import Matrix, Poly, content, declared, eye, factors, hstack
from eigensheet.generator.methods.characteristic import groups
from eigensheet.generator.methods.equations import eliminated, independent_rows
from eigensheet.generator.methods.kernels import independent, simplest_rows, solution
from eigensheet.generator.methods.ranks import easiest, reason
from eigensheet.generator.steps.decomposition import Decomposition, decomposition
from eigensheet.generator.steps.elimination import Kernel, Reduction, kernel, reduction
from eigensheet.generator.steps.elimination import determinant as determinant
from eigensheet.generator.steps.spectrum import characteristic as characteristic
from eigensheet.generator.steps.structure import ChangeOfBasis, RankTest
from eigensheet.generator.steps.subspaces import KalmanBasis, Subspace, Unobservable
from eigensheet.generator.steps.transfer import Transfer, transfer

Plane = tuple[int, int]
"""The places of two basis vectors."""


@dataclass(frozen=True)
class Solving:
    """The equations for the coordinates of some vectors in a basis. Places count from zero."""

    rows: list[int]
    """Those in which every unit vector of the basis is zero."""
    columns: list[int]
    """The basis vectors whose coefficients these rows fix."""
    targets: list[int]
    """The vectors that are not plainly multiples of a basis vector."""
    paired: dict[int, Plane]
    """In place of `targets`, if each of them is known to lie in the span of two basis vectors."""
    reduction: Reduction | None
    """None where comparing entries leaves at most two equations to be solved together."""


@dataclass(frozen=True)
class Order:
    """In which the equations Mz = w are solved. A pair is an equation and the unknown it gives."""

    first: list[tuple[int, int]]
    rows: list[int]
    """These equations are left to be solved together, for the unknowns in `columns`."""
    columns: list[int]
    last: list[tuple[int, int]]


def order(M: Matrix) -> Order:
    """For an invertible M."""
    rows, columns = list(range(M.nrows)), list(range(M.ncols))
    first: list[tuple[int, int]] = []
    last: list[tuple[int, int]] = []
    while True:
        live = [(i, j) for i in rows for j in columns if M[i, j]]
        if alone := [(i, j) for i, j in live if sum(a == i for a, _ in live) == 1]:
            first.append(alone[0])
        elif alone := [(i, j) for i, j in live if sum(b == j for _, b in live) == 1][::-1]:
            last.insert(0, alone[0])
        else:
            return Order(first, rows, columns, last)
        rows.remove(alone[0][0])
        columns.remove(alone[0][1])


def solving(Q: Matrix, vectors: Matrix, planes: Collection[Plane] = ()) -> Solving:
    """With `planes`, the vectors start with the columns of AQ, and A maps each plane to itself."""
    places = [[i for i, x in enumerate(q.entries) if x] for q in Q.columns]
    columns = [j for j, where in enumerate(places) if where[1:]]
    rows = [i for i in range(Q.nrows) if [i] not in places]
    targets = [
        j for j, v in enumerate(vectors.columns) if sum(map(bool, (Q.inv() @ v).entries)) > 1
    ]
    paired = {j: plane for plane in planes for j in plane if j in targets}
    if len(paired) == len(targets):
        return Solving(rows, columns, [], paired, None)
    if len(order(Q).rows) < 3 or not targets:
        return Solving(rows, columns, targets, {}, None)
    both = hstack(Q[rows, columns], vectors[rows, targets])
    return Solving(rows, columns, targets, {}, eliminated(reduction(both)))


@dataclass(frozen=True)
class Span:
    """The first independent columns of B, AB, ..., and what A makes of them."""

    origins: list[tuple[int, int]]
    """Each as the power of A and the column of B."""
    closing: list[int]
    """Those that A takes to a combination of them, and not to the next of their chain."""
    rows: tuple[int, ...]
    """The simplest entries that fix a combination."""
    reduction: Reduction | None
    """Of the columns and the images that are no plain multiples; None for just two columns."""


def span(d: Decomposition, test: RankTest) -> Span:
    """For a controllable decomposition."""
    pivots, m = list(test.reduction.pivots), d.change.old.B.ncols
    r = len(pivots)
    origins = [divmod(j, m) for j in pivots]
    closing = [k for k, j in enumerate(pivots) if j + m not in pivots]
    mixed = [k for k in closing if sum(map(bool, d.first.A.columns[k].entries)) > 1]
    both = hstack(d.Q[:, :r], *(d.change.AQ.columns[k] for k in mixed))

    def is_enough(M: Matrix) -> bool:
        left = [i for i, row in enumerate(M.rows) if any(row)]
        return len(left) == r and not order(M[left, :r]).rows

    steps = reduction(both) if r > 2 else None
    if steps:
        steps = replace(steps, stages=()) if is_enough(both) else easiest(steps, is_enough)
    return Span(origins, closing, simplest_rows(d.Q[:, :r]), steps)


def replayed(steps: Reduction, M: Matrix) -> Matrix:
    """What the same row operations make of another matrix."""
    for stage in steps.stages:
        for operation in stage.operations:
            M = operation.applied_to(M)
    return M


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
    is_plain = len(order(K).rows) < 3 or sum(map(bool, vectors[0].entries)) == 1
    steps = None if is_plain else eliminated(reduction(hstack(K, eye(A.nrows).columns[-1])))
    for _ in range(A.nrows):
        vectors.append(A @ vectors[-1])
    return Cyclic(steps, vectors if test.dual else [v.T for v in vectors])


def pivot_order(M: Matrix) -> list[int]:
    """The rows of [K | b] in an order in which each fixes one more unknown, if there is one."""
    found = order(M[:, :-1])
    return [] if found.rows else [i for i, _ in found.first + found.last]


def is_sparse(coordinates: list[Matrix]) -> bool:
    """Whether each vector is a basis vector's multiple, or the sum or difference of two."""
    weights = [[x for x in z.entries if x] for z in coordinates]
    return all(len(w) < 2 or (len(w) == 2 and all(x in (1, -1) for x in w)) for w in weights)


def rational_roots(p: Poly) -> list[Fraction]:
    """In ascending order, each once."""
    roots = [] if declared() else [-f[0] / f[1] for f, _ in factors(p) if f.degree == 1]
    return sorted(x for x in roots if isinstance(x, Fraction))


def is_kernel_first(test: RankTest) -> bool:
    """Whether solving Ox = 0 is the quickest way to the rank of the observability matrix too."""
    if declared() or test.passes:
        return False
    if test.rank < 2 or test.matrix.nrows < 4:
        return False
    if test.rank == 2 and only_repeats(test.matrix, test.matrix.T.pivots()):
        return False
    why = reason(test.matrix, test.rank, "column")
    if why and why.line == "column" and not any(r.others[1:] for r in why.sifting.relations):
        return False
    if test.rank > 2:
        return True
    why = reason(test.matrix, test.rank)
    return not why or any(relation.others[1:] for relation in why.sifting.relations)


def only_repeats(M: Matrix, used: tuple[int, ...]) -> bool:
    """Whether every row is a multiple of one of these."""
    return all(any(M[[i, k], :].rank() < 2 for k in used) for i in range(M.nrows))


def images(space: Subspace) -> list[Matrix]:
    """A times each vector of the basis."""
    return [space.test.A @ v for v in space.basis.columns]


def defining(hidden: Subspace) -> tuple[tuple[int, ...], Kernel]:
    """The first independent rows of the observability matrix, solved for the subspace's basis."""
    used, solved = independent_rows(hidden.test.matrix)
    return used, replace(solved, basis=hidden.basis)


def plain_basis(hidden: Unobservable) -> Unobservable:
    """With a basis in which each vector has just one free unknown that is not zero."""
    N = hidden.basis
    if declared() or not 1 < N.ncols < N.nrows:
        return hidden
    _, solved = defining(hidden)
    choices = N[list(solution(solved, independent(solved)).free), :]
    if sum(map(bool, choices.entries)) == N.ncols:
        return hidden
    columns = (v / content(*v.entries) for v in (N @ choices.inv()).columns)
    return replace(hidden, basis=hstack(*columns))


def rebased(d: Decomposition, old: Matrix, new: Matrix) -> Decomposition:
    """The last part taken from a `new` basis of the unobservable subspace, not the `old` one."""
    if new == old or not d.edges or not d.sizes[-1]:
        return d
    *parts, _ = (d.Q[:, i:j] for i, j in pairwise(accumulate(d.sizes, initial=0)))
    shared = parts[1] if parts[1:] else old[:, :0]
    return decomposition(d.change.old, *parts, shared.extension(new))


def overlap(chosen: KalmanBasis) -> Kernel | None:
    """The kernel of EM, for the equations E of the unobservable subspace as they are printed."""
    if declared() or not chosen.overlap:
        return chosen.overlap
    _, solved = independent_rows(chosen.hidden.test.matrix)
    return kernel(solved.reduction.start @ chosen.reached.basis)


def simpler(change: ChangeOfBasis) -> Transfer | None:
    """The transfer step of the new system, if its state matrix falls into more blocks."""
    old, new = change.old, change.new
    is_simpler = new.n > 2 and len(groups(new.A)) > len(groups(old.A))
    return transfer(new) if is_simpler and not declared() else None


def rescaled(d: Decomposition) -> Decomposition:
    """Without common factors in the columns of Q, if that leaves fewer fractions in the result."""

    def fractions(parts: Decomposition) -> int:
        new = parts.change.new
        entries = hstack(new.A, new.B, new.C.T).entries
        return sum(isinstance(x, Fraction) and x.denominator > 1 for x in entries)

    if declared() or not fractions(d):
        return d
    Q = hstack(*(q / content(*q.entries) for q in d.Q.columns))
    parts = (Q[:, i:j] for i, j in pairwise(accumulate(d.sizes, initial=0)))
    return min(d, decomposition(d.change.old, *parts), key=fractions)
