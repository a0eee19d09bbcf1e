"""Inequalities in real letters, joined by "and" and "or"."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from eigensheet.algebra.polynomials.intervals import IntervalSet
from eigensheet.algebra.scalars.expressions import Scalar, symbol
from eigensheet.algebra.scalars.forms import symbols_in

REVERSED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}


@dataclass(frozen=True)
class Comparison:
    """It fails wherever a side is not defined."""

    left: Scalar
    relation: str
    right: Scalar

    def leads_to(self, other: Comparison) -> bool:
        """Whether the two make a chain, as in 0 < k < 6."""
        shared = self.right == other.left and bool(symbols_in(self.right))
        return shared and self.relation[0] == other.relation[0] in "<>"

    def reversed(self) -> Comparison:
        return Comparison(self.right, REVERSED[self.relation], self.left)


@dataclass(frozen=True)
class Region:
    """A "list" had commas, and holds where all parts do. "not" holds where none does."""

    word: Literal["and", "or", "list", "not"]
    parts: tuple[Condition, ...] = ()

    @staticmethod
    def of(values: IntervalSet) -> Region:
        x, pieces = symbol(values.var), []
        for piece in values.intervals:
            links = []
            if piece.low is not None:
                links.append(Comparison(piece.low, "<=" if piece.low_closed else "<", x))
            if piece.high is not None:
                links.append(Comparison(x, "<=" if piece.high_closed else "<", piece.high))
            if piece.low is not None and piece.low == piece.high:
                links = [Comparison(x, "=", piece.low)]
            elif piece.high is None:
                links = [link.reversed() for link in links]
            pieces.append(all_of(*links))
        return any_of(*pieces)

    def comparisons(self) -> Iterator[Comparison]:
        for part in self.parts:
            yield from part.comparisons() if isinstance(part, Region) else (part,)

    def map(self, change: Callable[[Comparison], Comparison]) -> Region:
        parts = (p.map(change) if isinstance(p, Region) else change(p) for p in self.parts)
        return Region(self.word, tuple(parts))

    @property
    def letters(self) -> set[str]:
        return {x for c in self.comparisons() for x in symbols_in(c.left) | symbols_in(c.right)}


Condition: TypeAlias = "Comparison | Region"
EVERYWHERE, NOWHERE = Region("and"), Region("or")


def _joined(word: Literal["and", "or"], parts: tuple[Condition, ...]) -> Region:
    if len(parts) == 1 and isinstance(parts[0], Region):
        return parts[0]
    flat = (p.parts if isinstance(p, Region) and p.word == word else (p,) for p in parts)
    return Region(word, tuple(x for group in flat for x in group))


def all_of(*parts: Condition) -> Region:
    return _joined("and", parts)


def any_of(*parts: Condition) -> Region:
    return _joined("or", parts)


def outside(part: Condition) -> Region:
    return Region("not", (part,))
