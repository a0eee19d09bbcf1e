"""Matrices put together from brackets, and from functions such as diag, eye and tf."""

from __future__ import annotations

from fractions import Fraction
from typing import TypeAlias

from eigensheet import algebra
from eigensheet.algebra import Matrix, Poly, Scalar
from eigensheet.grader.reading import limits
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.tree import Group, Node

Value: TypeAlias = "Scalar | Matrix"


def as_entry(value: Value, place: int) -> Scalar:
    if not isinstance(value, Matrix):
        return value
    if value.shape != (1, 1):
        raise Unreadable(
            "A single value is expected here, not a list or a matrix. Work it out, and check the"
            " brackets and commas.",
            place,
        )
    return value.rows[0][0]


def as_matrix(value: Value) -> Matrix:
    return value if isinstance(value, Matrix) else Matrix([[value]])


def as_vector(value: Value, place: int) -> tuple[Scalar, ...]:
    matrix = as_matrix(value)
    if min(matrix.shape) > 1:
        raise Unreadable(
            f"This is a {matrix.nrows} by {matrix.ncols} matrix, and a list is expected."
            " Separate the entries with commas, and write products with *.",
            place,
        )
    return matrix.entries


def count(value: Value, most: int, place: int) -> int:
    if not isinstance(value, Fraction) or value.denominator != 1 or not 0 <= value <= most:
        raise Unreadable(f"A whole number from 0 to {most} is expected in the brackets.", place)
    return int(value)


def assemble(group: Group, values: list[list[Value]]) -> Matrix:
    """The matrix of a bracket. [[1, 2], [3, 4]] is one by rows; other blocks join as in MATLAB."""
    rows: list[tuple[Scalar, ...]] = []
    for nodes, row in zip(group.rows, values, strict=True):
        blocks = [value for value in row if isinstance(value, Matrix)]
        if len(blocks) < len(row):
            lines = [
                tuple(_beside_entries(x, node, group) for x, node in zip(row, nodes, strict=True))
            ]
        elif all(block.nrows == 1 for block in blocks) and len(values) == 1:
            lines = [block.rows[0] for block in blocks]
        elif len({block.nrows for block in blocks}) == 1:
            lines = list(algebra.hstack(*blocks).rows)
        else:
            raise Unreadable("These blocks differ in height. Check their rows.", nodes[0].place)
        for number, line in enumerate(lines):
            if rows and len(line) != len(rows[0]):
                raise Unreadable(
                    f"Row {len(rows) + 1} has length {len(line)}, but row 1 has {len(rows[0])}."
                    " Separate the entries with commas, and write products with *.",
                    nodes[min(number, len(nodes) - 1)].place,
                )
            rows.append(line)
        limits.check_size(len(rows), len(rows[0]) if rows else 0, nodes[0].place)
    return Matrix(rows)


def _beside_entries(value: Value, node: Node, group: Group) -> Scalar:
    place, is_outermost = node.place, isinstance(node, Group) and not group.opener
    if isinstance(value, Matrix) and (value.shape != (1, 1) or is_outermost):
        raise Unreadable(
            "Some entries are inside these brackets and some outside. Put all of them inside.",
            place,
        )
    return as_entry(value, place)


def build(name: str, arguments: list[Value], variable: str, place: int) -> Value:
    """The value of a function of vectors or matrices."""
    match name, arguments:
        case "array", [value]:
            return value
        case "array", [Fraction() as height, Fraction() as width, Matrix() as block]:
            m, n = count(height, limits.SIZE, place), count(width, limits.SIZE, place)
            if block.shape in ((m, n), (1, m * n)):
                return Matrix.of(m, n, lambda i, j: block.entries[i * n + j])
        case "array", [Matrix() as first, *_]:
            if all(as_matrix(row).shape == (1, first.ncols) for row in arguments):
                limits.check_size(len(arguments), first.ncols, place)
                return Matrix([as_matrix(row).entries for row in arguments])
        case "col", [_, *_]:
            limits.check_size(len(arguments), 1, place)
            return Matrix([[as_entry(x, place)] for x in arguments])
        case "transpose", [value]:
            return _transposed(value, place)
        case "adjoint", [value]:
            if any(algebra.imag(x) for x in as_matrix(value).entries):
                raise Unreadable(
                    "With complex entries ' can be the transpose or, as in MATLAB, the conjugate"
                    " transpose. Type ^T for the transpose.",
                    place,
                )
            return _transposed(value, place)
        case "eye" | "zeros" | "ones", [_] | [_, _]:
            sizes = [count(n, limits.SIZE, place) for x in arguments for n in as_vector(x, place)]
            if 1 <= len(sizes) <= 2:
                return Matrix.of(
                    sizes[0],
                    sizes[-1],
                    lambda i, j: int(i == j if name == "eye" else name == "ones"),
                )
        case "jordanblock", [size, eigenvalue]:
            n, root = count(size, limits.SIZE, place), as_entry(eigenvalue, place)
            return Matrix.of(n, n, lambda i, j: root if i == j else int(j == i + 1))
        case "diag", [Matrix() as vector]:
            return _diagonal(list(as_vector(vector, place)), place)
        case "diag", [Matrix() as vector, Fraction()] if min(vector.shape) == 1:
            raise Unreadable("Programs read this diag differently. Type the matrix out.", place)
        case "diag" | "blkdiag", [_, *_]:
            return _diagonal(arguments, place)
        case "tf", [top, bottom, letter] if variable and letter == algebra.symbol(variable):
            return as_entry(top, place) / as_entry(bottom, place)
        case "tf", [top, bottom, *period] if variable and len(period) <= 1:
            _check_period(period, variable, place)
            return _polynomial(top, variable, place) / _polynomial(bottom, variable, place)
        case "tf", [top, bottom, *period] if len(period) <= 1:
            return as_entry(top, place) / as_entry(bottom, place)
        case "conv", [first, second] if variable:
            product = _polynomial(first, variable, place) * _polynomial(second, variable, place)
            return _row(limits.check_value(product, place), variable, place)
        case "poly", [roots] if variable:
            return _row(_from_roots(roots, variable, place), variable, place)
        case "poly2sym", [Matrix() as coefficients, *letter] if variable:
            if letter in ([], [algebra.symbol(variable)]):
                return _polynomial(coefficients, variable, place)
        case "zpk", [zeros, poles, gain, *period] if variable and len(period) <= 1:
            _check_period(period, variable, place)
            above, below = (_from_roots(roots, variable, place) for roots in (zeros, poles))
            return as_entry(gain, place) * above / below
    raise Unreadable(f"{name} cannot be used like this here. Type the value out.", place)


def _transposed(value: Value, place: int) -> Matrix:
    if not isinstance(value, Matrix):
        raise Unreadable("Only a vector or a matrix has a transpose. Remove the mark.", place)
    return value.T


def _diagonal(parts: list[Value], place: int) -> Matrix:
    size = sum(max(as_matrix(part).shape) for part in parts)
    limits.check_size(size, size, place)
    return algebra.diag(*parts)


def _check_period(period: list[Value], variable: str, place: int) -> None:
    if period and period[0] != 0 and variable != "z":
        raise Unreadable(f"A sample time makes this a function of z, not of {variable}.", place)


def _coefficients(value: Value, place: int) -> tuple[Scalar, ...]:
    entries = as_vector(value, place)
    if len(entries) > limits.DEGREE + 1:
        raise limits.too_large(f"degree {limits.DEGREE}", place)
    return entries


def _polynomial(value: Value, variable: str, place: int) -> Scalar:
    return limits.check_value(Poly(reversed(_coefficients(value, place)), variable).expr(), place)


def _row(value: Scalar, variable: str, place: int) -> Matrix:
    """The coefficients of a polynomial, as MATLAB lists them."""
    polynomial = algebra.as_poly(value, variable)
    if polynomial is None:
        raise Unreadable("The coefficients of a polynomial must be constants.", place)
    return Matrix([polynomial.coefficients[::-1] or [algebra.ZERO]])


def _from_roots(value: Value, variable: str, place: int) -> Scalar:
    product: Scalar = algebra.ONE
    for root in _coefficients(value, place):
        product = limits.check_value(product * (algebra.symbol(variable) - root), place)
    return product
