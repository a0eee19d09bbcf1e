"""The rank test for a time-varying pair (A, B). That for (A, C) is the one for (-A^T, C^T).

With analytic entries, the pair is controllable on every interval if [M_0 ... M_(n-1)] has rank n
at some time, and on no interval otherwise (Silverman and Meadows, 1967).
"""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import (
    TIME,
    ZERO,
    Matrix,
    ProblemError,
    Scalar,
    content,
    derivative,
    equal,
    fraction,
    hstack,
    may_vanish,
    symbols_in,
)
from eigensheet.algebra.functions.domains import at, reduced
from eigensheet.algebra.scalars.forms import atoms, terms_of

_MOST_TIMES = 4
"""How many are tried for one at which the determinant is non-zero for all values of the letters."""


def rate(M: Matrix) -> Matrix:
    return M.map(lambda x: reduced(derivative(x, "t")))


def _part(M: Matrix, rows: list[int], columns: list[int]) -> Matrix:
    return Matrix([[M[i, j] for j in columns] for i in rows], len(columns))


def largest_minor(M: Matrix) -> tuple[list[int], list[int]]:
    """The rows and columns of a largest minor that is not the zero function."""
    rows: list[int] = []
    columns: list[int] = []
    for j in range(M.ncols):
        for i in (i for i in range(M.nrows) if i not in rows):
            if not equal(_part(M, [*rows, i], [*columns, j]).det(), ZERO):
                rows, columns = sorted([*rows, i]), [*columns, j]
                break
    return rows, columns


@dataclass(frozen=True)
class Stage:
    product: Matrix
    """-A times the block before."""
    rate: Matrix
    block: Matrix


@dataclass(frozen=True)
class Full:
    """A minor of full size, and a time at which it is not zero."""

    columns: list[int]
    time: int
    value: Scalar

    @property
    def is_sure(self) -> bool:
        """Whether no values of the letters make it zero."""
        return not may_vanish(self.value)


@dataclass(frozen=True)
class Hidden:
    """W M = 0 and W' + W A = L W, so that z = W x obeys z' = L z."""

    W: Matrix
    moved: Matrix
    L: Matrix


@dataclass(frozen=True)
class RankTest:
    stages: tuple[Stage, ...]
    M: Matrix
    square: Matrix | None
    """The columns whose determinant is worked out."""
    cofactors: tuple[Scalar, ...]
    """Along its first column."""
    determinant: Scalar
    full: Full | None
    hidden: Hidden | None


def rank_test(A: Matrix, B: Matrix) -> RankTest:
    for atom in (atom for x in (*A.entries, *B.entries) for atom in atoms(x)):
        branched = atom.kind == "log" and "t" in symbols_in(atom.argument) and atom.argument != TIME
        if branched or atom.kind in ("abs", "step", "impulse"):
            raise ProblemError(
                "the rank test decides only if the entries are analytic. They may hold no steps, "
                "impulses or absolute values, and no roots or logarithms but those of t itself."
            )
    n, blocks, stages = A.nrows, [B], []
    for _ in range(n - 1):
        product, change = -(A @ blocks[-1]).map(reduced), rate(blocks[-1])
        blocks.append((product + change).map(reduced))
        stages.append(Stage(product, change, blocks[-1]))
    M = hstack(*blocks)
    rows, columns = largest_minor(M)
    square = M if M.is_square else _part(M, rows, columns) if len(rows) == n else None
    cofactors = tuple(
        reduced(square.minor(i, 0).det() * (-1) ** i) for i in range(n) if square and 1 < n < 5
    )
    if square is None or len(rows) < n:
        return RankTest(
            tuple(stages), M, square, cofactors, ZERO, None, _hidden(A, M, rows, columns)
        )
    determinant = reduced(square.det())
    full = _witness(determinant, columns, (*A.entries, *B.entries))
    return RankTest(tuple(stages), M, square, cofactors, determinant, full, None)


def _witness(determinant: Scalar, columns: list[int], entries: tuple[Scalar, ...]) -> Full:
    rooted = any(a.kind == "log" and a.argument == TIME for x in entries for a in atoms(x))
    found: list[Full] = []
    for time in range(int(rooted), 202):
        with suppress(ZeroDivisionError):
            for x in entries:
                at(x, time)
            if not equal(value := at(determinant, time), ZERO):
                found.append(Full(columns, time, value))
                if found[-1].is_sure or len(found) == _MOST_TIMES:
                    break
    if not found:
        raise ProblemError("the determinant is zero or undefined at every whole time.")
    return found[-1]


def _hidden(A: Matrix, M: Matrix, rows: list[int], columns: list[int]) -> Hidden:
    """By Cramer's rule, with one row of W for each row of M that depends on the others."""
    n, free, found = A.nrows, [], []
    for i in (i for i in range(A.nrows) if i not in rows):
        used = sorted([*rows, i])
        w: list[Scalar] = [ZERO] * n
        for k, place in enumerate(used):
            others = [other for other in used if other != place]
            w[place] = _part(M, others, columns).det() * (-1) ** k if rows else Fraction(1)
        choices = [k for k in used if w[k]] if len(rows) == n - 1 else [i]
        scaled = {k: [reduced(x / w[k]) for x in w] for k in choices}
        best = min(choices, key=lambda k: sum(map(_awkwardness, scaled[k])))
        free.append(best)
        found.append([x / content(*scaled[best]) for x in scaled[best]])
    W = Matrix(found)
    moved = (rate(W) + W @ A).map(reduced)
    L = Matrix.of(len(free), len(free), lambda i, j: moved[i, free[j]] / W[j, free[j]])
    return Hidden(W, moved, L)


def _awkwardness(x: Scalar) -> int:
    top, bottom = fraction(x)
    return (bottom != 1) + any(n < 0 for _, powers, _ in terms_of(top) for _, n in powers)
