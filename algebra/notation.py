"""Values as text: as a student would type them, and as SymPy reads them."""

from __future__ import annotations

import re
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any, ClassVar

from eigensheet.algebra.matrices.matrix import Matrix, MatrixNotation
from eigensheet.algebra.polynomials.intervals import Interval, IntervalSet
from eigensheet.algebra.regions.region import Comparison, Region
from eigensheet.algebra.scalars.expressions import Scalar

_WORD = re.compile(r"\b(?:and|or|except)\b|,")
_LONGEST_EXACT = 100
"""Characters in a fraction that anyone would still copy."""
_DIGITS = 17
_FRACTION = re.compile(r"(?<![\w./^])(?<!\*\*)(\d+)/(\d+)(?![\w.^]|\*\*)")
_SCALED = re.compile(r"(?<![\w./^*])(\d+)(\*(?!\*)(?:[\w*]|\([^()]*\))+)/(\d+)(?![\w.^]|\*\*)")


class Notation(MatrixNotation):
    """The typed notation for every kind of value. Others override the methods that spell things."""

    everywhere = "all real values"

    def sequence(self, items: list[str]) -> str:
        return ", ".join(items) or "none"

    def interval(self, piece: Interval, var: str) -> str:
        low, high = ("<=" if closed else "<" for closed in (piece.low_closed, piece.high_closed))
        start = "" if piece.low is None else self.scalar(piece.low)
        end = "" if piece.high is None else self.scalar(piece.high)
        if not start:
            return f"{var} {high} {end}" if end else f"-inf < {var} < inf"
        if not end:
            return f"{var} {low.replace('<', '>')} {start}"
        return f"{var} = {start}" if start == end else f"{start} {low} {var} {high} {end}"

    def union(self, items: list[str]) -> str:
        return " or ".join(items) or "none"

    def relation(self, sign: str) -> str:
        return sign

    def connected(self, word: str, items: list[str]) -> str:
        if word == "not":
            return f"R except {self.bracket(self.union(items))}"
        return {"and": " and ", "or": " or ", "list": ", "}[word].join(items)

    def region(self, x: Region, side: Callable[[Scalar], str]) -> str:
        """Comparisons that share a side and point the same way are written as a chain."""
        if not x.parts:
            return self.union([]) if x.word == "or" else self.everywhere
        items: list[str] = []
        for before, part in zip((None, *x.parts), x.parts, strict=False):
            if isinstance(part, Region):
                text = self.region(part, side)
                items.append(self.bracket(text) if _WORD.search(text) else text)
                continue
            end = f" {self.relation(part.relation)} {side(part.right)}"
            follows = isinstance(before, Comparison) and before.leads_to(part)
            if follows and x.word == "and":
                items[-1] += end
            else:
                items.append(side(part.left) + end)
        return self.connected(x.word, items)

    def value(self, x: Any) -> str:
        if isinstance(x, bool):
            return "yes" if x else "no"
        if isinstance(x, str):
            return x
        if x is None:
            return self.sequence([])
        if isinstance(x, Matrix):
            return self.matrix(x)
        if isinstance(x, Region):
            return self.region(x, self.scalar)
        if isinstance(x, IntervalSet):
            return self.union([self.interval(piece, x.var) for piece in x.intervals])
        if isinstance(x, (tuple, list)):
            return self.sequence([self.value(item) for item in x])
        return super().value(x)


class SympyNotation(Notation):
    unit, imaginary = "I", "*I"
    names: ClassVar[dict[str, str]] = {"abs": "Abs", "arcsin": "asin", "step": "Heaviside"}

    def impulse(self, argument: Scalar, order: int) -> str:
        return f"DiracDelta({self.scalar(argument)}{f', {order}' if order else ''})"

    def power(self, base: str, exponent: Fraction | int) -> str:
        return f"{base}**{exponent}" if exponent.denominator == 1 else f"{base}**({exponent})"

    def to_the_k(self, base: str) -> str:
        return f"{base}**k"

    def matrix(self, M: Matrix) -> str:
        return self.sequence([self.value(row) for row in M.rows])

    def sequence(self, items: list[str]) -> str:
        return f"[{', '.join(items)}]"


def typed(value: Any) -> str:
    """Text that the grader reads back as the same value.

    >>> typed(Matrix([[3, 1], [1, 0]])), typed((Fraction(1, 2), -3)), typed(None)
    ('[3 1; 1 0]', '1/2, -3', 'none')
    """
    return Notation().value(value)


def typable(value: Any) -> str:
    """Like `typed`, but in decimals of a computer's precision where the fractions are huge."""

    def written(match: re.Match[str]) -> str:
        is_huge = len(match[0]) > _LONGEST_EXACT
        return f"{_quotient(match[1], match[2]):f}" if is_huge else match[0]

    return _FRACTION.sub(written, typed(value))


def _quotient(top: str, bottom: str) -> Decimal:
    return Context(prec=_DIGITS).divide(Decimal(top), Decimal(bottom))


def with_decimals(text: str) -> str:
    """The same value, with a decimal for each fraction that has an exact one.

    >>> with_decimals("[981/100, 1/3, -981*sin(x1)/100, x**2/4, 1/2**k]")
    '[9.81, 1/3, -9.81*sin(x1), x**2/4, 1/2**k]'
    """

    def written(match: re.Match[str]) -> str:
        top, *factors, bottom = match.groups()
        decimal = _quotient(top, bottom)
        is_exact = Fraction(decimal) == Fraction(int(top), int(bottom))
        return f"{decimal:f}{''.join(factors)}" if is_exact else match[0]

    return _SCALED.sub(written, _FRACTION.sub(written, text))


def sympy_text(value: Any) -> str:
    """Text that both SymPy and the grader read back as the same value."""
    return SympyNotation().value(value)
