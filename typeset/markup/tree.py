"""What a document consists of. A plain string is text, exactly as it is to be printed."""

from __future__ import annotations

from typing import NamedTuple

MARK = "\ue000"


class Formula(NamedTuple):
    source: str  # `formula.parse` gives its parts. A writer has mostly seen it before.
    displayed: bool


class Command(NamedTuple):
    name: str  # An environment is `{center}`, a list holds `{item}`s, and an empty line is `par`.
    arguments: tuple[Content, ...] = ()


class Table(NamedTuple):
    columns: list[str]  # l, c, r or a width
    rows: list[list[tuple[Content, int]]]  # each cell with the number of columns that it spans
    bars: list[int]  # the number of columns before each vertical rule
    rules: list[int]  # the number of rows above each horizontal one


class Foreign(NamedTuple):
    name: str  # the command or environment that is left to pandoc
    latex: str  # with a number between two MARKs for each of the parts that we set
    parts: list[Content]


class Fault(NamedTuple):
    cause: str  # why the LaTeX is malformed here. A PDF is refused, and a web page shows the rest.


Node = str | Formula | Command | Table | Foreign | Fault
Content = list[Node]
