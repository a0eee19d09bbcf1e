"""The linear equations behind Jordan blocks, their chains and modal coordinates."""

from dataclasses import replace
from fractions import Fraction

from eigensheet.algebra import Matrix, Scalar, aside, conjugate, hstack, imag, real
from eigensheet.generator.methods.combining import Move, moves
from eigensheet.generator.methods.eigenvectors import natural
from eigensheet.generator.steps.elimination import Reduction, kernel
from eigensheet.generator.steps.jordan import JordanBasis, Tower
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
    """With the eigenvectors of each defective eigenvalue chosen to suit its chains.

    A lone one gets the sign that it has in its chain. Several are the natural ones, if these
    include every chain of length 1.
    """

    def turned(tower: Tower) -> Tower:
        space, start = tower.space, tower.chains[0].vectors.columns[0]
        if space.basis == -start:
            found = space.kernel and replace(space.kernel, basis=start)
            return replace(tower, space=replace(space, basis=start, kernel=found))
        if space.is_defective and space.basis.ncols > 1 and not imag(space.value):
            plain, short = natural([space])[0], [c.vectors for c in tower.chains if c.length == 1]
            if all(v in plain.basis.columns for v in short):
                return replace(tower, space=plain)
        return tower

    with aside():
        return replace(basis, towers=tuple(map(turned, basis.towers)))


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
