"""Products, powers and inverses of matrices, where they are a form of the answer.

They must not stand in for the work that was set. So a power or an inverse is read only as one
factor among several matrices, as in P D P^-1, and never of a matrix of formulas, such as sI - A.
Nor may a matrix that the problem gives be a factor.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from functools import reduce
from typing import TypeGuard

from eigensheet import algebra
from eigensheet.algebra import Matrix, Scalar
from eigensheet.algebra.budget import spend
from eigensheet.grader.reading import limits
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.structures import Value
from eigensheet.grader.reading.tree import Call, Name, Node, Number, Power, Product, Sum

_GIVEN: ContextVar[tuple[object, ...]] = ContextVar("given", default=())
_FACTORS: ContextVar[list[Matrix] | None] = ContextVar("factors", default=None)


@contextmanager
def withholding(givens: Mapping[str, object] | None) -> Iterator[None]:
    """Within this, an answer that multiplies one of the given matrices by a matrix is refused."""
    token = _GIVEN.set(tuple((givens or {}).values()))
    try:
        yield
    finally:
        _GIVEN.reset(token)


@contextmanager
def noting_factors() -> Iterator[list[Matrix]]:
    """The matrices that are compared with the givens. If none is, the givens play no part."""
    factors: list[Matrix] = []
    token = _FACTORS.set(factors)
    try:
        yield factors
    finally:
        _FACTORS.reset(token)
        if (outer := _FACTORS.get()) is not None:
            outer.extend(factors)


def is_matrix(value: Value) -> TypeGuard[Matrix]:
    return isinstance(value, Matrix) and value.shape != (1, 1)


def is_scaling(matrix: Matrix) -> bool:
    """Whether it is a multiple of the identity, which is no company for an inverse."""
    return matrix.is_square and all(
        x == (matrix[0, 0] if i == j else 0)
        for i, row in enumerate(matrix.rows)
        for j, x in enumerate(row)
    )


def undone(place: int) -> Unreadable:
    return Unreadable(
        "This power or inverse of a matrix is left to be done. Work it out, and give the entries.",
        place,
    )


def as_power(node: Node) -> Power | None:
    """The node as a power, if it is one or is inv(…)."""
    if isinstance(node, Call) and node.function == "inv" and len(node.arguments) == 1:
        return Power(node.place, node.arguments[0], Number(node.place, "-1", Fraction(-1)))
    return node if isinstance(node, Power) else None


def has_identity(term: Node) -> bool:
    """Whether the term is I, or has it once as a factor."""
    if isinstance(term, Sum) and len(term.terms) == 1:
        return has_identity(term.terms[0][1])
    if isinstance(term, Product):
        return [sign for sign, factor in term.factors if has_identity(factor)] == ["*"]
    return isinstance(term, Name) and term.text == "I"


def multiplied(
    a: Matrix,
    b: Matrix,
    times: Callable[[Scalar, Scalar], Value],
    plus: Callable[[Value, Value], Value],
    place: int,
) -> Matrix:
    """The product, by arithmetic that keeps count of its work."""
    if a.ncols != b.nrows or not a.ncols:
        raise Unreadable(
            f"A {a.nrows} by {a.ncols} matrix cannot multiply a {b.nrows} by {b.ncols} one."
            " Check the sizes, or put a comma between them.",
            place,
        )
    limits.check_size(a.nrows, b.ncols, place)
    _refuse_given(a, place)
    _refuse_given(b, place)
    spend(a.nrows * a.ncols * b.ncols)
    return Matrix.of(
        a.nrows,
        b.ncols,
        lambda i, j: reduce(plus, (times(a[i, k], b[k, j]) for k in range(a.ncols))),
    )


def inverse(matrix: Matrix, place: int) -> Matrix:
    _refuse_given(matrix, place)
    size = sum(limits.bits(x) if isinstance(x, Fraction) else 64 for x in matrix.entries)
    spend(matrix.nrows**3 + matrix.nrows * size // 16)
    if not matrix.is_invertible:
        raise Unreadable("This matrix has no inverse. Check its entries.", place)
    return matrix.inv().map(lambda x: limits.check_value(x, place))


def _refuse_given(matrix: Matrix, place: int) -> None:
    if (factors := _FACTORS.get()) is not None:
        factors.append(matrix)
    givens = [x for x in _GIVEN.get() if isinstance(x, Matrix) and not x.is_zero]
    if any(_is_multiple(matrix, y) for x in givens if not is_scaling(x) for y in (x, x.T)):
        raise Unreadable(
            "This multiplies a matrix from the question. Work it out, and give the entries.", place
        )


def _is_multiple(matrix: Matrix, given: Matrix) -> bool:
    if matrix.shape != given.shape or not all(
        isinstance(x, Fraction | algebra.Expr) for x in given.entries
    ):
        return False
    pairs = list(zip(matrix.entries, given.entries, strict=True))
    ours, theirs = next(pair for pair in pairs if pair[1])
    return bool(ours) and all(x * theirs == y * ours for x, y in pairs)
