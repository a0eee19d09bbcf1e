"""What a document consists of. A plain string is text, exactly as it is to be printed."""

from __future__ import annotations

from typing import NamedTuple


class Formula(NamedTuple):
    """`formula.parse` gives its parts. That waits for a writer, as most formulas come again."""

    source: str
    displayed: bool


class Command(NamedTuple):
    r"""Also an environment that only wraps its content. An empty line is `par`, `\\` `newline`."""

    name: str
    arguments: tuple[Content, ...] = ()


class Item(NamedTuple):
    label: Content
    body: Content


class Items(NamedTuple):
    numbered: bool
    items: list[Item]


class Cell(NamedTuple):
    body: Content
    span: int


class Table(NamedTuple):
    """A column is `l`, `c`, `r` or a width. A rule is the count of columns or rows before it."""

    columns: list[str]
    rows: list[list[Cell]]
    bars: list[int]
    rules: list[int]


class Foreign(NamedTuple):
    """LaTeX that is left to pandoc, with a numbered mark for each part of it that we set."""

    name: str
    latex: str
    parts: list[Content]


class Fault(NamedTuple):
    """Where the LaTeX is malformed. A PDF is refused, and a web page shows the rest."""

    cause: str


Node = str | Formula | Command | Items | Table | Foreign | Fault
Content = list[Node]
