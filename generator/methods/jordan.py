"""The linear equations behind Jordan blocks, their chains and modal coordinates."""

from dataclasses import replace
from fractions import Fraction

from eigensheet.algebra import Chain, Matrix, Scalar, aside, conjugate, hstack, imag, real
from eigensheet.generator.methods.combining import Move, moves
from eigensheet.generator.methods.eigenvectors import natural, shortest
from eigensheet.generator.steps.elimination import Reduction, kernel
from eigensheet.generator.steps.jordan import JordanBasis, Tower
from eigensheet.generator.steps.structure import ChangeOfBasis, change_of_basis
from eigensheet.generator.steps.substitution import Solved, substitution


def shifted_reduction(A: Matrix, value: Scalar) -> Reduction:
    """Of A - value I, whose rank counts the eigenvectors."""
    with aside():
        return kernel(A.shifted(value)).reduction


def by_substitution(M: Matrix, right: Matrix) -> tuple[Matrix, Solved] | None:
    """The augmented matrix of Mx = right and how it is solved, if all its entries are rational."""
    augmented = hstack(M, right)
    if not all(isinstance(x, Fraction) for x in augmented.entries):
        return None
    with aside():
        return augmented, substitution(augmented)


def by_combining(augmented: Matrix, solved: Solved) -> tuple[list[Move], Matrix]:
    """The way to the only solution of these equations by adding them, and that solution."""
    with aside():
        solution = Matrix([[x] for x in solved.values or ()])
        return moves(augmented, solution, set(), scaled=False), solution


def signed(basis: JordanBasis) -> JordanBasis:
    """With the eigenvectors that a person would find, so that Q may differ from the key.

    A lone one gets the sign that it has in its chain. Several come of taking one free unknown at
    a time, and the chains of length 1 are the smallest of these that will do.
    """

    def turned(tower: Tower) -> Tower:
        space, start = tower.space, tower.chains[0].vectors.columns[0]
        if space.basis == -start:
            found = space.kernel and replace(space.kernel, basis=start)
            return replace(tower, space=replace(space, basis=start, kernel=found))
        if space.basis.ncols > 1 and not imag(space.value) and _is_contrived(tower):
            plain, long = natural([space])[0], [c for c in tower.chains if c.length > 1]
            own = [c.vectors for c in tower.chains if c.length == 1]
            offered = sorted(plain.basis.columns, key=lambda v: (v not in own, _bulk(v)))
            V = hstack(*(c.vectors.columns[0] for c in long), *offered)
            short = [Chain(space.value, V.columns[j]) for j in V.pivots()[len(long) :]]
            return replace(tower, space=plain, chains=(*long, *short))
        return tower

    with aside():
        towers = tuple(map(turned, basis.towers))
    return JordanBasis(towers, hstack(*(c.vectors for t in towers for c in t.chains)), basis.J)


def _is_contrived(tower: Tower) -> bool:
    """Whether an eigenvector mixes free unknowns, or a chain of length 1 is none of those found."""
    space = tower.space
    route = space.kernel and shortest(space.kernel.reduction.start, space.basis)
    if not route:
        return False
    mixes = sum(map(bool, space.basis[route.free, :].entries)) > len(route.free)
    return mixes or any(c.vectors not in space.basis.columns for c in tower.chains if c.length == 1)


def _bulk(v: Matrix) -> Fraction:
    return sum((abs(x) for x in v.entries if isinstance(x, Fraction)), Fraction(0))


def changed_to(Q: Matrix, change: ChangeOfBasis) -> ChangeOfBasis:
    """The same system in this basis."""
    with aside():
        return change_of_basis(change.old, Q)


def conjugate_pairs(Q: Matrix) -> list[tuple[int, int]]:
    """The indices of the columns that are conjugate to each other."""
    with aside():
        columns = Q.columns
        return [
            (i, k)
            for i, q in enumerate(columns)
            for k in range(i + 1, Q.ncols)
            if columns[k] == q.map(conjugate)
        ]


def real_columns(Q: Matrix) -> Matrix:
    """The matrix that acts on a and b as Q does on the coordinates a + bj and a - bj of a pair."""
    columns = list(Q.columns)
    with aside():
        for i, k in conjugate_pairs(Q):
            columns[i], columns[k] = columns[i].map(real) * 2, columns[i].map(imag) * -2
    return hstack(*columns)
