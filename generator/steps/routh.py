"""The Routh table, which counts the roots on each side of the imaginary axis exactly.

A row stands for an even or an odd polynomial. Where it starts with m zeros, it is multiplied by
1 + (-s^2)^m. That is positive on the imaginary axis, so no root reaches or leaves the axis. The
usual small epsilon does move roots off the axis, and then miscounts.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

from eigensheet.algebra import Poly, ProblemError, cancel, decided, sign


@dataclass(frozen=True)
class Row:
    power: int
    entries: tuple[Any, ...]
    found: tuple[Any, ...] | None = None
    """What the rule gave, where that started with a zero and had to be replaced."""

    @property
    def plain(self) -> tuple[Any, ...]:
        return self.found or self.entries

    @property
    def vanished(self) -> bool:
        return not any(self.plain)

    @property
    def leading_zeros(self) -> int:
        return next((i for i, x in enumerate(self.plain) if x), len(self.plain))

    @property
    def poly(self) -> Poly:
        return Poly(
            0 if (self.power - k) % 2 else self.entries[(self.power - k) // 2]
            for k in range(self.power + 1)
        )

    def at(self, j: int) -> Any:
        return self.entries[j] if j < len(self.entries) else self.entries[0] * 0


def first_rows(coefficients: Sequence[Any]) -> tuple[Row, Row]:
    """From coefficients that come constant term first."""
    n = len(coefficients) - 1
    return Row(n, tuple(coefficients[::-2])), Row(n - 1, tuple(coefficients[-2::-2]))


def next_row(upper: Row, lower: Row) -> Row:
    ratio, power = upper.at(0) / lower.at(0), lower.power - 1
    return Row(power, tuple(upper.at(j) - ratio * lower.at(j) for j in range(1, power // 2 + 2)))


def _usable(upper: Row, row: Row) -> Row:
    """The row itself, or what takes its place if it starts with a zero."""
    plain = tuple(map(cancel, row.entries))
    row = Row(row.power, plain)
    if plain[0]:
        return row
    if row.vanished:
        entries = [(upper.power - 2 * j) * upper.at(j) for j in range(len(plain))]
    else:
        m = row.leading_zeros
        entries = [x + (-1) ** m * row.at(j + m) for j, x in enumerate(plain)]
    return Row(row.power, tuple(map(cancel, entries)), plain)


def sign_changes(column: Sequence[Any]) -> int:
    return sum(a != b for a, b in pairwise(map(sign, column)))


@dataclass(frozen=True)
class RouthTable:
    p: Poly
    rows: tuple[Row, ...]

    @property
    def column(self) -> list[Any]:
        return [row.entries[0] for row in self.rows]

    @property
    def replaced(self) -> list[Row]:
        return [row for row in self.rows if row.found]

    @property
    def plain_column(self) -> list[Any]:
        """Down to its first zero, which is included."""
        if not self.replaced:
            return self.column
        first = self.replaced[0]
        return [*self.column[: self.p.degree - first.power], first.plain[0]]

    @property
    def right(self) -> int:
        """How many roots have a positive real part."""
        return sign_changes(self.column)

    @property
    def auxiliary(self) -> Row | None:
        """The row above the first zero row. It holds every root on the imaginary axis."""
        return next((upper for upper, row in pairwise(self.rows) if row.vanished), None)

    @property
    def on_axis(self) -> int:
        degree = self.auxiliary.power if self.auxiliary else 0
        return degree - 2 * sign_changes(self.column[-degree - 1 :])

    @property
    def signs(self) -> list[int | None]:
        """Those of the first column, with None where a sign depends on the letters."""
        return [decided(partial(sign, x)) for x in self.column]

    @property
    def is_stable(self) -> bool:
        """It raises Depends if the letters leave that open."""
        return not self.replaced and not {1, -1} <= set(self.signs) and not self.right


def routh_table(p: Poly) -> RouthTable:
    """
    >>> table = routh_table(Poly([1, 0, 1]) * Poly([3, 2, 2, 1, 1]))
    >>> table.right, table.on_axis
    (2, 2)
    """
    if p.degree < 1:
        raise ProblemError("a constant polynomial has no roots to locate")
    top, second = first_rows(p.coefficients)
    rows = [top, _usable(top, second)]
    while rows[-1].power:
        rows.append(_usable(rows[-1], next_row(*rows[-2:])))
    return RouthTable(p, tuple(rows))
