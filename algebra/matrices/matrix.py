"""Immutable matrices, whose entries are scalars, polynomials or rational functions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import combinations, islice, product
from math import gcd
from operator import mul
from typing import Any, Literal

from eigensheet.algebra.budget import spend
from eigensheet.algebra.errors import Depends
from eigensheet.algebra.letters import aside, assume_nonzero, declared, may_vanish, unassumed
from eigensheet.algebra.polynomials.arithmetic import Poly, PolyNotation, RatFunc
from eigensheet.algebra.polynomials.coprimality import cleared
from eigensheet.algebra.scalars.calculus import cancel
from eigensheet.algebra.scalars.expressions import Expr, Scalar, from_terms, scalar
from eigensheet.algebra.scalars.forms import (
    IMAGINARY,
    ONE,
    UNIT,
    ZERO,
    content,
    is_algebraic,
    terms_of,
    whole_numbers,
)

_ENTRIES = {Fraction, Expr, Poly, RatFunc}
_GAUSSIAN = {UNIT, IMAGINARY}
_MOST_MINORS = 200


class Matrix:
    """`A @ B` is the product and `2 * A` a multiple. Vectors are matrices of one column.

    >>> A = Matrix([[0, -9], [1, -6]])
    >>> A.shifted(-3).kernel(), A[0, 1], A[:, 0], A.inv()
    ([3; 1], Fraction(-9, 1), [0; 1], [-2/3 1; -1/9 0])
    """

    __slots__ = ("_integers", "ncols", "nrows", "rows")

    def __init__(self, rows: Iterable[Iterable[Any]], ncols: int = 0) -> None:
        self.rows: tuple[tuple[Any, ...], ...] = tuple(
            [tuple([x if type(x) in _ENTRIES else scalar(x) for x in row]) for row in rows]
        )
        self._integers: list[list[int]] | Literal[False] | None = False
        self.nrows = len(self.rows)
        self.ncols = len(self.rows[0]) if self.rows else ncols
        if len(set(map(len, self.rows))) > 1:
            raise ValueError("the rows of a matrix must be equally long")

    @staticmethod
    def of(nrows: int, ncols: int, entry: Callable[[int, int], Any]) -> Matrix:
        return Matrix([[entry(i, j) for j in range(ncols)] for i in range(nrows)], ncols)

    @property
    def shape(self) -> tuple[int, int]:
        return self.nrows, self.ncols

    @property
    def entries(self) -> tuple[Any, ...]:
        """Row by row."""
        return sum(self.rows, ())

    @property
    def columns(self) -> list[Matrix]:
        return [column(row[j] for row in self.rows) for j in range(self.ncols)]

    @property
    def diagonal(self) -> tuple[Any, ...]:
        return tuple(self.rows[i][i] for i in range(min(self.shape)))

    @property
    def T(self) -> Matrix:
        if not self.nrows:
            return Matrix([()] * self.ncols)
        return Matrix(zip(*self.rows, strict=True), self.nrows)

    @property
    def is_square(self) -> bool:
        return self.nrows == self.ncols

    @property
    def is_zero(self) -> bool:
        return not any(map(any, self.rows))

    @property
    def is_triangular(self) -> bool:
        return any(not any(any(row[:i]) for i, row in enumerate(M.rows)) for M in (self, self.T))

    def __getitem__(self, index: tuple[Any, Any]) -> Any:
        """An entry for two integers; a submatrix for slices or lists of indices."""
        if not isinstance(index, tuple):
            raise TypeError("a matrix takes two indices, as in A[i, j]")
        i, j = index
        if isinstance(i, int) and isinstance(j, int):
            return self.rows[i][j]
        down, across = (
            range(size)[k] if isinstance(k, slice) else [k] if isinstance(k, int) else k
            for k, size in zip(index, self.shape, strict=True)
        )
        return Matrix([[self.rows[i][j] for j in across] for i in down], len(across))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        return self.ncols == other.ncols and self.rows == other.rows

    def __hash__(self) -> int:
        return hash(tuple(map(tuple, self.integers() or self.rows)))

    def __repr__(self) -> str:
        return MatrixNotation().matrix(self)

    def map(self, function: Callable[[Any], Any]) -> Matrix:
        return Matrix([map(function, row) for row in self.rows], self.ncols)

    def replaced(self, i: int, j: int, value: Any) -> Matrix:
        return Matrix.of(*self.shape, lambda r, c: value if (r, c) == (i, j) else self[r, c])

    def __neg__(self) -> Matrix:
        return self.map(lambda x: -x)

    def __add__(self, other: Matrix) -> Matrix:
        if self.shape != other.shape:
            raise ValueError(f"matrices of sizes {self.shape} and {other.shape} do not add")
        return Matrix.of(*self.shape, lambda i, j: self.rows[i][j] + other.rows[i][j])

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __mul__(self, factor: Any) -> Matrix:
        if isinstance(factor, Matrix):
            raise TypeError("use @ for the product of two matrices")
        return self.map(lambda x: x * factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Any) -> Matrix:
        return self.map(lambda x: x / divisor)

    def integers(self) -> list[list[int]] | None:
        """The rows as ints, if every entry is whole. They are shared, so do not change them."""
        if self._integers is False:
            rows = [row for row in map(whole_numbers, self.rows) if row is not None]
            self._integers = rows if len(rows) == self.nrows else None
        return self._integers

    def __matmul__(self, other: Matrix) -> Matrix:
        if self.ncols != other.nrows:
            raise ValueError(f"matrices of sizes {self.shape} and {other.shape} do not multiply")
        if not self.ncols:
            return zeros(self.nrows, other.ncols)
        left, right = self.integers(), other.integers()
        if left is not None and right is not None:
            whole = list(zip(*right, strict=True))
            return Matrix([[sum(map(mul, r, c)) for c in whole] for r in left], other.ncols)
        columns = list(zip(*other.rows, strict=True))
        across, down = _over_denominators(self.rows), _over_denominators(columns)
        if across is not None and down is not None:
            products = [[Fraction(sum(map(mul, r, c)), p * q) for c, q in down] for r, p in across]
            return Matrix(products, other.ncols)
        if (a := _gaussian_parts(self)) and (b := _gaussian_parts(other)):
            spend(self.nrows * other.ncols)
            real = hstack(a[0], -a[1]) @ vstack(*b)
            imaginary = hstack(a[1], a[0]) @ vstack(*b)
            return Matrix.of(*real.shape, lambda i, j: _gaussian(real[i, j], imaginary[i, j]))
        return Matrix([[_dot(r, c) for c in columns] for r in self.rows], other.ncols)

    def __pow__(self, n: int) -> Matrix:
        base = self if n >= 0 else self.inv()
        result = eye(self.nrows)
        for bit in bin(abs(n))[2:]:
            result = result @ result @ base if bit == "1" else result @ result
        return result

    def shifted(self, value: Any) -> Matrix:
        """This matrix minus `value` times the identity."""
        return Matrix(
            [[*row[:i], row[i] - value, *row[i + 1 :]] for i, row in enumerate(self.rows)]
        )

    def trace(self) -> Any:
        return sum(self.diagonal, ZERO)

    def minor(self, i: int, j: int) -> Matrix:
        """Without row i and column j."""
        return Matrix(row[:j] + row[j + 1 :] for k, row in enumerate(self.rows) if k != i)

    def det(self) -> Any:
        if not self.is_square:
            raise ValueError("only a square matrix has a determinant")
        numbers = all(isinstance(x, (Fraction, Expr)) and is_algebraic(x) for x in self.entries)
        if numbers and self.nrows > 3:
            _, pivots, scale = self._eliminate()
            return scale if len(pivots) == self.nrows else ZERO
        # Expansion by rows needs no division. Minors are shared, by the columns that they use.
        minors: dict[int, Any] = {0: ONE}
        for row in self.rows:
            larger: dict[int, Any] = {}
            for used, value in minors.items():
                for j, x in enumerate(row):
                    if x and not used >> j & 1:
                        term = -x * value if (used >> j).bit_count() % 2 else x * value
                        larger[used | 1 << j] = term + larger.get(used | 1 << j, ZERO)
            minors = larger
        return next(iter(minors.values()), self.rows[0][0] * 0 if self.rows else ONE)

    def adjugate(self) -> Matrix:
        return Matrix.of(*self.shape, lambda i, j: self.minor(j, i).det() * (-1) ** (i + j))

    def _eliminate(self) -> tuple[list[list[Any]], tuple[int, ...], Any]:
        rows: list[list[Any]] = [
            [RatFunc(x) if isinstance(x, Poly) else x for x in row] for row in self.rows
        ]
        pivots: list[int] = []
        scale: Any = ONE
        for j in range(self.ncols):
            r = len(pivots)
            found = next((i for i in range(r, self.nrows) if rows[i][j]), None)
            if found is None:
                continue
            if declared():
                usable = (i for i in range(found, self.nrows) if rows[i][j])
                found = next((i for i in usable if not _doubtful(rows[i][j])), found)
            rows[r], rows[found] = rows[found], rows[r]
            pivot = rows[r][j]
            scale = scale * pivot if found == r else -scale * pivot
            if pivot != 1:
                rows[r] = [x and cancel(x / pivot) for x in rows[r]]
            for i, row in enumerate(rows):
                if i != r and (c := row[j]):
                    rows[i] = [
                        cancel(x - c * y) if y else x for x, y in zip(row, rows[r], strict=True)
                    ]
            pivots.append(j)
        if isinstance(scale, Expr):
            assume_nonzero(scale)
        return rows, tuple(pivots), scale

    def rref(self) -> tuple[Matrix, tuple[int, ...]]:
        """The reduced row echelon form and its pivot columns."""
        whole = self.integers()
        rows, pivots = self._eliminate()[:2] if whole is None else _reduced(whole, self.ncols)
        return Matrix(rows, self.ncols), pivots

    def pivots(self) -> tuple[int, ...]:
        """The columns that are independent of those before them."""
        rows = self.integers()
        if rows is None:
            return self._eliminate()[1]
        found, previous = [], 1
        for j in range(self.ncols):  # Bareiss's elimination stays within the integers.
            top = next((row for row in rows if row[j]), None)
            if top is not None:
                rows = [
                    [(x * top[j] - y * row[j]) // previous for x, y in zip(row, top, strict=True)]
                    for row in rows
                    if row is not top
                ]
                previous = top[j]
                found.append(j)
        return tuple(found)

    def rank(self) -> int:
        return len(self.pivots())

    def sure_rank(self) -> int:
        """The rank for all permitted values of the letters. Otherwise it raises Depends."""
        with aside() as doubts:
            rank = self.rank()
        if doubts:
            places = product(*(combinations(range(size), rank) for size in self.shape))
            minors = (self[i, j].det() for i, j in islice(places, _MOST_MINORS))
            if not any(minor and not may_vanish(minor) for minor in minors):
                raise Depends(f"the rank of {self}", "parameter-controllability")
        return rank

    def image(self) -> Matrix:
        """The independent columns, from the left."""
        return self[:, self.pivots()]

    def kernel(self) -> Matrix:
        """A basis of the null space, as columns with whole entries: one for each free variable."""
        reduced, pivots = self.rref()
        basis = []
        for free in (j for j in range(self.ncols) if j not in pivots):
            vector = [ONE if j == free else ZERO for j in range(self.ncols)]
            for i, j in enumerate(pivots):
                vector[j] = -reduced[i, free]
            basis.append(column(vector).primitive())
        return hstack(zeros(self.ncols, 0), *basis)

    def primitive(self) -> Matrix:
        """The multiple with the smallest whole entries whose first rational one is positive."""
        if self.is_zero or not all(isinstance(x, (Fraction, Expr)) for x in self.entries):
            return self
        first = next((x for x in self.entries if x and isinstance(x, Fraction)), ONE)
        scale = content(*self.entries) * (1 if first > 0 else -1)
        return self if scale == 1 else self / scale

    def solve(self, right: Matrix) -> Matrix | None:
        """An X with `self @ X == right`, its free variables zero; None if there is none."""
        reduced, pivots = hstack(self, right).rref()
        if pivots and pivots[-1] >= self.ncols:
            return None
        found = {j: reduced.rows[i][self.ncols :] for i, j in enumerate(pivots)}
        return Matrix([found.get(j, [0] * right.ncols) for j in range(self.ncols)], right.ncols)

    @property
    def is_invertible(self) -> bool:
        return self.is_square and self.rank() == self.nrows

    def inv(self) -> Matrix:
        """The inverse. It raises ZeroDivisionError for a singular matrix."""
        inverse = self.solve(eye(self.nrows)) if self.is_square else None
        if inverse is None:
            raise ZeroDivisionError("the matrix has no inverse")
        return inverse

    def spans(self, vectors: Matrix) -> bool:
        """Whether the columns of `vectors` lie in the span of this matrix's columns."""
        return all(j < self.ncols for j in hstack(self, vectors).pivots())

    def extension(self, candidates: Matrix | None = None) -> Matrix:
        """The candidates that are needed to extend these columns; by default unit vectors."""
        if candidates is None:
            candidates = eye(self.nrows)
        pivots = hstack(self, candidates).pivots()
        return candidates[:, [j - self.ncols for j in pivots if j >= self.ncols]]


def _doubtful(entry: Any) -> bool:
    return isinstance(entry, Expr) and bool(unassumed(entry))


def _reduced(rows: list[list[int]], ncols: int) -> tuple[list[list[Any]], tuple[int, ...]]:
    """Gauss-Jordan elimination that stays within the integers until the last division."""
    done: list[list[int]] = []
    pivots = []

    def eliminated(row: list[int], top: list[int], j: int) -> list[int]:
        if not row[j]:
            return row
        mixed = [x * top[j] - y * row[j] for x, y in zip(row, top, strict=True)]
        common = gcd(*mixed) or 1
        return [x // common for x in mixed]

    for j in range(ncols):
        top = next((row for row in rows if row[j]), None)
        if top is not None:
            done = [*(eliminated(row, top, j) for row in done), top]
            rows = [eliminated(row, top, j) for row in rows if row is not top]
            pivots.append(j)
    scaled: list[list[Any]] = [
        [Fraction(x, row[j]) if x % row[j] else x // row[j] for x in row]
        for row, j in zip(done, pivots, strict=True)
    ]
    return scaled + rows, tuple(pivots)


def _gaussian_parts(M: Matrix) -> tuple[Matrix, Matrix] | None:
    """The real and imaginary parts, if they are rational and M is large enough to gain by it."""
    if max(M.shape) < 4 or not all(
        type(x) is Fraction or (type(x) is Expr and not x.divisor and x.terms.keys() <= _GAUSSIAN)
        for x in M.entries
    ):
        return None
    return (
        M.map(lambda x: terms_of(x).get(UNIT, ZERO)),
        M.map(lambda x: terms_of(x).get(IMAGINARY, ZERO)),
    )


def _gaussian(a: Fraction, b: Fraction) -> Scalar:
    return from_terms({m: c for m, c in ((UNIT, a), (IMAGINARY, b)) if c})


def _over_denominators(rows: Iterable[Sequence[Any]]) -> list[tuple[list[int], int]] | None:
    """Each row as whole numbers and their common denominator, if every entry is rational."""
    found = []
    for row in rows:
        whole = cleared((*row, ONE))
        if whole is None:
            return None
        found.append((whole[:-1], whole[-1]))
    return found


def _dot(left: Sequence[Any], right: Sequence[Any]) -> Any:
    products = [a * b for a, b in zip(left, right, strict=True) if a and b]
    return sum(products[1:], products[0]) if products else left[0] * right[0]


def column(entries: Iterable[Any]) -> Matrix:
    return Matrix([(x,) for x in entries], 1)


def row(entries: Iterable[Any]) -> Matrix:
    return Matrix([entries])


def zeros(nrows: int, ncols: int) -> Matrix:
    return Matrix([[ZERO] * ncols] * nrows, ncols)


def eye(n: int) -> Matrix:
    return Matrix.of(n, n, lambda i, j: ONE if i == j else ZERO)


def hstack(*blocks: Matrix) -> Matrix:
    rows = zip(*(block.rows for block in blocks), strict=True)
    return Matrix([sum(parts, ()) for parts in rows], sum(block.ncols for block in blocks))


def vstack(*blocks: Matrix) -> Matrix:
    return Matrix([row for block in blocks for row in block.rows], blocks[0].ncols)


def blocks(rows: Iterable[Iterable[Matrix]]) -> Matrix:
    return vstack(*(hstack(*row) for row in rows))


def diag(*parts: Any) -> Matrix:
    """The block diagonal matrix of these matrices and numbers."""
    squares = [part if isinstance(part, Matrix) else Matrix([[part]]) for part in parts]
    width = sum(square.ncols for square in squares)
    rows, start = [], 0
    for square in squares:
        after = width - start - square.ncols
        rows += [[ZERO] * start + list(row) + [ZERO] * after for row in square.rows]
        start += square.ncols
    return Matrix(rows, width)


def kron(A: Matrix, B: Matrix) -> Matrix:
    p, q = B.shape
    return Matrix.of(A.nrows * p, A.ncols * q, lambda i, j: A[i // p, j // q] * B[i % p, j % q])


class MatrixNotation(PolyNotation):
    def matrix(self, M: Matrix) -> str:
        if not M.entries:
            return "none"
        gap = " " if all(isinstance(x, Fraction) for x in M.entries) else ", "
        return "[" + "; ".join(gap.join(map(self.value, row)) for row in M.rows) + "]"
