"""The syntax tree of an answer, and its spelling with every operator and bracket written out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

CONSTANTS = frozenset({"e", "E", "j", "I", "pi", "oo"})
_LISTS = frozenset(
    {"transpose", "adjoint", "array", "col", "eye", "diag", "zeros", "ones"}
    | {"blkdiag", "jordanblock", "inv"}
)
_BRACKETS = {"[": "[]", "{": "{}"}


@dataclass(frozen=True, slots=True)
class Node:
    place: int


@dataclass(frozen=True, slots=True)
class Number(Node):
    text: str
    value: Fraction
    decimal: int | None = None
    """Which of the answer's decimals it is, if it has a point or an exponent."""


@dataclass(frozen=True, slots=True)
class Name(Node):
    text: str


@dataclass(frozen=True, slots=True)
class Sum(Node):
    terms: tuple[tuple[str, Node], ...]
    """Each term with its sign: +, -, ± or ∓."""


@dataclass(frozen=True, slots=True)
class Product(Node):
    factors: tuple[tuple[str, Node], ...]
    """Each factor with its operator, * or /."""


@dataclass(frozen=True, slots=True)
class Power(Node):
    base: Node
    exponent: Node


@dataclass(frozen=True, slots=True)
class Call(Node):
    function: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Repeat(Node):
    """A value with its multiplicity."""

    value: Node
    times: int


@dataclass(frozen=True, slots=True)
class Group(Node):
    """Rows of entries in brackets. The opener is empty for a whole answer with no brackets."""

    opener: str
    rows: tuple[tuple[Node, ...], ...]

    @property
    def entries(self) -> list[Node]:
        return [entry for row in self.rows for entry in row]


def children(node: Node) -> list[Node]:
    match node:
        case Sum(_, parts) | Product(_, parts):
            return [part for _, part in parts]
        case Power(_, base, exponent):
            return [base, exponent]
        case Call(_, _, arguments):
            return list(arguments)
        case Repeat(_, value):
            return [value]
        case Group():
            return node.entries
    return []


def walk(node: Node) -> Iterator[Node]:
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        waiting += reversed(children(node))


def varies(node: Node) -> bool:
    """Whether a variable or a parameter appears in it."""
    return any(isinstance(part, Name) and part.text not in CONSTANTS for part in walk(node))


def is_list(node: Node) -> bool:
    """Whether it is written as a vector or a matrix, perhaps transposed."""
    if isinstance(node, Call):
        return node.function in _LISTS
    return isinstance(node, Group) and (len(node.entries) != 1 or is_list(node.entries[0]))


def spell(node: Node) -> str:
    """Text that reads back as the same value, and that leaves nothing to convention."""
    match node:
        case Number(_, text) | Name(_, text):
            return text
        case Sum(_, terms):
            (sign, first), *rest = terms
            start = sign.strip("+") + _inside(first, Sum)
            return start + "".join(f" {sign} {_inside(term, Sum)}" for sign, term in rest)
        case Product(_, factors):
            return "".join(sign + _inside(part, Sum, Product) for sign, part in factors)[1:]
        case Power(_, Name(_, "e" | "E"), exponent):
            return f"exp({spell(exponent)})"
        case Power(_, base, exponent):
            return "^".join(_inside(part, Sum, Product, Power) for part in (base, exponent))
        case Call(_, "adjoint" | "transpose", (matrix,)):
            return _inside(matrix, Sum, Product) + "^T"
        case Call(_, function, arguments):
            return f"{function}({', '.join(map(spell, arguments))})"
        case Repeat(_, value, times):
            return ", ".join([spell(value)] * times)
        case Group(_, opener, rows):
            inside = "; ".join(", ".join(map(spell, row)) for row in rows)
            return inside.join(_BRACKETS.get(opener, "()")) if opener else inside
    raise TypeError(node)


def _inside(node: Node, *looser: type[Node]) -> str:
    return f"({spell(node)})" if isinstance(node, looser) else spell(node)
