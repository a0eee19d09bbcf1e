"""Row reduction as it is done by hand, and the kernels, inverses and determinants it gives."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, islice
from math import gcd
from typing import Any

from eigensheet.algebra import (
    ONE,
    Matrix,
    Scalar,
    aside,
    assume_nonzero,
    cancel,
    content,
    eye,
    has_letters,
    hstack,
    may_vanish,
    scalar,
)
from eigensheet.algebra.letters import unassumed
from eigensheet.algebra.scalars.forms import whole_numbers

MOST_MINORS = 60
ENOUGH_MINORS = 3
"""So many that show the rank are enough to choose the shortest from."""


@dataclass(frozen=True)
class RowOperation:
    """The row becomes (keep * row + take * other) / divisor. Without `keep`, the two swap."""

    row: int
    other: int = 0
    keep: Scalar | int | None = None
    take: Scalar | int = 0
    divisor: Scalar | int = 1

    def applied_to(self, M: Matrix) -> Matrix:
        rows = list(M.rows)
        if self.keep is None:
            rows[self.row], rows[self.other] = rows[self.other], rows[self.row]
        else:
            pairs = zip(rows[self.row], rows[self.other], strict=True)
            with aside():
                rows[self.row] = tuple(
                    cancel((self.keep * x + self.take * y) / self.divisor) for x, y in pairs
                )
        return Matrix(rows)


@dataclass(frozen=True)
class Stage:
    operations: tuple[RowOperation, ...]
    """Applied in order."""
    result: Matrix


@dataclass(frozen=True)
class Reduction:
    start: Matrix
    stages: tuple[Stage, ...]
    pivots: tuple[int, ...]
    minor: "Minor | None" = None
    """With letters, a determinant may show the rank in place of any stages."""

    @property
    def result(self) -> Matrix:
        return self.stages[-1].result if self.stages else self.start

    @property
    def rank(self) -> int:
        return len(self.pivots)


def awkwardness(x: Scalar) -> tuple[int, int]:
    """As a pivot. Worst is one that needs a further assumption about the letters."""
    if isinstance(x, Fraction):
        return 0, abs(x.numerator) * x.denominator
    return 1, len(unassumed(x))


def _cleared(rows: list[list[Any]], i: int, top: int, j: int) -> RowOperation:
    """Clear entry (i, j) in place, bringing in no new fractions."""
    row, pivot = whole_numbers(rows[i]), whole_numbers(rows[top])
    if row and pivot:
        take, keep = Fraction(-row[j], pivot[j]).as_integer_ratio()
        sums = [keep * x + take * y for x, y in zip(row, pivot, strict=True)]
        divisor = gcd(*sums) or 1
        rows[i] = [scalar(x // divisor) for x in sums]
        return RowOperation(i, top, keep, scalar(take), divisor)
    ratio = cancel(rows[i][j] / rows[top][j])
    keep = content(ratio).denominator
    mixed = [cancel(keep * (x - ratio * y)) for x, y in zip(rows[i], rows[top], strict=True)]
    divisor = content(*mixed).numerator
    rows[i] = [x / divisor for x in mixed] if divisor > 1 else mixed
    return RowOperation(i, top, keep, -ratio * keep, divisor)


def reduction(M: Matrix, *, full: bool = False, unit: bool = False) -> Reduction:
    """To echelon form; if `full`, with zeros above the pivots too; if `unit`, with pivots 1."""
    rows = [list(row) for row in M.rows]
    stages = []
    pivots: list[int] = []
    for j in range(M.ncols):
        r = len(pivots)
        live = [i for i in range(r, M.nrows) if rows[i][j]]
        if not live:
            continue
        top = min(live, key=lambda i: awkwardness(rows[i][j]))
        assume_nonzero(rows[top][j])
        targets = [i for i in range(0 if full else r, M.nrows) if i != top and rows[i][j]]
        operations = [_cleared(rows, i, top, j) for i in targets]
        if top != r:
            rows[r], rows[top] = rows[top], rows[r]
            operations.append(RowOperation(r, top))
        if operations:
            stages.append(Stage(tuple(operations), Matrix(rows)))
        pivots.append(j)
    scaled = [(i, rows[i][j]) for i, j in enumerate(pivots) if unit and rows[i][j] != 1]
    for i, pivot in scaled:
        rows[i] = [cancel(x / pivot) for x in rows[i]]
    if scaled:
        stages.append(Stage(tuple(RowOperation(i, i, 1, 0, x) for i, x in scaled), Matrix(rows)))
    return Reduction(M, tuple(stages), tuple(pivots))


@dataclass(frozen=True)
class Kernel:
    reduction: Reduction
    basis: Matrix

    @property
    def free(self) -> list[int]:
        """The free variables; basis vector k is the one in which only the kth is not zero."""
        return [j for j in range(self.basis.nrows) if j not in self.reduction.pivots]


def kernel(M: Matrix) -> Kernel:
    steps = reduction(M, full=True)
    return Kernel(steps, steps.result.kernel())


@dataclass(frozen=True)
class Cofactor:
    entry: Any
    """With the sign of its place."""
    minor: Matrix
    value: Any


@dataclass(frozen=True)
class Determinant:
    matrix: Matrix
    value: Any
    along: str = ""
    """"row" or "column", where it is expanded."""
    index: int = 0
    cofactors: tuple[Cofactor, ...] = ()


def determinant(M: Matrix) -> Determinant:
    """By expansion along the line with the most zeros, unless M is 2 by 2 or triangular."""
    n = M.nrows
    if n < 3 or M.is_triangular:
        return Determinant(M, M.det())
    lines = [("row", i, [(i, j) for j in range(n)]) for i in range(n)]
    lines += [("column", j, [(i, j) for i in range(n)]) for j in range(n)]
    along, index, places = min(lines, key=lambda line: sum(bool(M[p]) for p in line[2]))
    cofactors = tuple(
        Cofactor(M[i, j] * (-1) ** (i + j), minor := M.minor(i, j), minor.det())
        for i, j in places
        if M[i, j]
    )
    value = sum((c.entry * c.value for c in cofactors), M[0, 0] * 0)
    return Determinant(M, value, along, index, cofactors)


@dataclass(frozen=True)
class Minor:
    lines: tuple[int, ...]
    """Columns of a wide matrix, or rows of a tall one."""
    determinant: Determinant

    @property
    def is_sure(self) -> bool:
        return not may_vanish(self.determinant.value)


def ranking(M: Matrix) -> Reduction:
    """Shows the rank. With letters, a largest minor assumes less than a row of pivots does."""
    if not has_letters(*M.entries):
        return reduction(M)
    size, is_tall = min(M.shape), M.nrows > M.ncols
    usable = []
    for lines in islice(combinations(range(max(M.shape)), size), MOST_MINORS):
        with aside():
            minor = Minor(lines, determinant(M[list(lines), :] if is_tall else M[:, list(lines)]))
        if minor.determinant.value and (M.is_square or minor.is_sure):
            usable.append(minor)
            if isinstance(minor.determinant.value, Fraction) or len(usable) == ENOUGH_MINORS:
                break
    if usable:
        minor = min(usable, key=lambda found: len(str(found.determinant.value)))
        assume_nonzero(minor.determinant.value)
        return Reduction(M, (), tuple(range(size)) if is_tall else minor.lines, minor)
    return reduction(M)


@dataclass(frozen=True)
class Inverse:
    matrix: Matrix
    value: Matrix
    det: Scalar = ONE
    """For the 2 by 2 formula."""
    reduction: Reduction | None = None
    """For larger matrices."""


def inverse(M: Matrix) -> Inverse:
    if M.nrows < 3:
        return Inverse(M, M.inv(), M.det())
    steps = reduction(hstack(M, eye(M.nrows)), full=True, unit=True)
    if steps.pivots[-1] >= M.nrows:
        raise ZeroDivisionError("the matrix has no inverse")
    return Inverse(M, steps.result[:, M.nrows :], reduction=steps)
