"""How an answer is read, shown while it is typed. Nothing here looks at a key or a check."""

from __future__ import annotations

import logging
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Context, Inexact
from html import escape
from typing import TYPE_CHECKING, NamedTuple

from eigensheet.algebra import EigensheetError, Matrix
from eigensheet.algebra.budget import OverBudget, budget
from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading import Asked, Reading, Unreadable, is_blank, limits, read
from eigensheet.grader.reading.evaluation import Evaluator
from eigensheet.grader.reading.grammar import Parser
from eigensheet.grader.reading.names import variables
from eigensheet.grader.reading.result import LEFT_OUT
from eigensheet.grader.reading.source import Source
from eigensheet.grader.reading.tokens import tokenize
from eigensheet.grader.reading.tree import Call, Group, Node, is_list
from eigensheet.grader.values import entries
from eigensheet.typeset.formula import Unsupported, parse
from eigensheet.typeset.html.mathml import mathml
from eigensheet.typeset.html.spelling import spelled
from eigensheet.typeset.mathematics import grid, latex

if TYPE_CHECKING:
    from eigensheet.grader.fields import Field

_LOG = logging.getLogger(__name__)
_LONGEST_REMEMBERED = 300
_MOST_REMEMBERED = 20_000
_FRACTION = re.compile(r"\\d?frac\{(\d+)\}\{(\d+)\}")
_COLUMN = re.compile(r"[;\n'ᵀ]|\^T|\.T|\\\\")


@dataclass(frozen=True)
class Preview:
    """All three are empty for a blank answer and for free text."""

    mathml: str = ""
    """A `math` element, safe to put on a page."""
    text: str = ""
    """The same value as it could be typed. Plain text, to be escaped."""
    error: str = ""
    """Why the answer cannot be read. Plain text, to be escaped."""


class Typed(NamedTuple):
    """All that a preview depends on."""

    kind: Kind
    adjective: str
    asked: Asked
    text: str

    @classmethod
    def of(cls, field: Field, text: str) -> Typed:
        return cls(field.expected, field.adjective, Asked(field.name, field.about), text)

    @property
    def is_short(self) -> bool:
        return len(self.text) <= _LONGEST_REMEMBERED


# Each showing of a sheet previews all its answers again, which takes as long as marking them.
_remembered: dict[Typed, Preview] = {}


def reading_html(field: Field, text: str) -> Preview:
    """Depends on what the field asks for, not on its key, and never raises."""
    return preview(Typed.of(field, text))


def reading_latex(field: Field, text: str) -> str:
    """The formula of the preview; empty for words, for a text with an aside, and for errors."""
    kind, adjective, asked, text = Typed.of(field, text)
    with suppress(Exception):  # The text itself is shown in any case.
        reading = read(text, kind, about=adjective, asked=asked)
        if kind.shape != "choice" and reading.value is not None and not LEFT_OUT.search(text):
            parse(formula := _latex(reading, kind, text))
            return formula
    return ""


def preview(typed: Typed) -> Preview:
    if (found := _remembered.get(typed)) is None:
        remember({typed: (found := _preview(*typed))})
    return found


def remember(previews: Mapping[Typed, Preview]) -> None:
    """Keep previews, also those that another process has made."""
    if len(_remembered) > _MOST_REMEMBERED:
        _remembered.clear()
    _remembered.update({typed: found for typed, found in previews.items() if typed.is_short})


def _preview(kind: Kind, adjective: str, asked: Asked, text: str) -> Preview:
    if kind.shape == "choice" and not kind.choices:
        return Preview()
    try:
        if is_blank(text):
            return Preview()
        reading = read(text, kind, about=adjective, asked=asked)
        shown = _set(reading.alone(), kind, text)
        if reading.aside:
            note = escape(f"(left out: {reading.aside})")
            shown += f'<mspace width="1em"></mspace><mtext>{note}</mtext>'
        return Preview(f'<math displaystyle="true">{shown}</math>', reading.read_as)
    except Unreadable as error:
        return Preview(error=error.message)
    except Exception:  # A fault in the preview must not cost a student the page.
        _LOG.exception("An answer could not be previewed")
        return Preview(error="This cannot be shown. Write it in a simpler form.")


def _set(reading: Reading, kind: Kind, text: str) -> str:
    if kind.shape != "choice" and reading.value is not None:
        with suppress(Unsupported):
            return mathml(parse(_latex(reading, kind, text)))
    return f"<mtext>{escape(reading.read_as)}</mtext>"


def _latex(reading: Reading, kind: Kind, text: str) -> str:
    value = reading.value
    if kind.shape == "range":
        return _with_decimals(latex(value)) if reading.decimals else latex(value)
    cells = []
    if reading.decimals or kind.entries in ("time", "function"):
        cells = _as_written(reading.read_as, reading, kind)  # It is spelt as it was typed.
    elif kind.entries != "number" or kind.shape in ("scalar", "multiset"):
        cells = _as_written(text, reading, kind)
    if not cells:
        cells = [_with_decimals(latex(x)) if reading.decimals else latex(x) for x in entries(value)]
    if kind.shape == "vector":
        return grid([[cell] for cell in cells] if _COLUMN.search(text.strip()) else [cells])
    if not isinstance(value, Matrix):
        return r",\ ".join(cells)
    n = value.ncols
    if reading.listed:
        return r",\ ".join(grid([[cell] for cell in cells[j::n]]) for j in range(n))
    return grid([cells[at : at + n] for at in range(0, len(cells), n)])


def _as_written(text: str, reading: Reading, kind: Kind) -> list[str]:
    """The entries of a plain text, row by row, but only if they are the ones that were read."""
    wanted = list(entries(reading.raw))
    with suppress(EigensheetError, OverBudget, ArithmeticError, ValueError), budget(limits.STEPS):
        parser = Parser(tokenize(Source.typed(text), kind), kind)
        tree = parser.answer()
        leaves = _leaves(tree)
        if text is reading.read_as and _is_laid_out(tree, reading.raw):
            return [spelled(leaf) for leaf in leaves]
        evaluator = Evaluator([d.value for d in parser.decimals], "".join(variables(kind)[:1]))
        if [x for leaf in leaves for x in evaluator.branches(leaf)] == wanted and (
            kind.shape == "multiset" or len(leaves) == len(wanted)
        ):
            return [spelled(leaf) for leaf in leaves]
        if isinstance(reading.raw, Matrix) and len(leaves) == len(wanted):
            m = reading.raw.nrows
            leaves = [leaf for i in range(m) for leaf in leaves[i::m]]
            if [evaluator.value(leaf) for leaf in leaves] == wanted:
                return [spelled(leaf) for leaf in leaves]
    return []


def _is_laid_out(tree: Group, raw: object) -> bool:
    """Whether it is one entry, or a plain table of this size, and so needs no working out."""
    while len(tree.entries) == 1 and isinstance(inner := tree.entries[0], Group):
        tree = inner
    if isinstance(raw, tuple) or any(map(is_list, tree.entries)):
        return False
    m, n = raw.shape if isinstance(raw, Matrix) else (1, 1)
    return [len(row) for row in tree.rows] == [n] * m


def _leaves(node: Node) -> list[Node]:
    if isinstance(node, Group):
        return [leaf for entry in node.entries for leaf in _leaves(entry)]
    if isinstance(node, Call) and is_list(node):
        return [leaf for argument in node.arguments for leaf in _leaves(argument)]
    return [node]


def _with_decimals(formula: str) -> str:
    def decimal(fraction: re.Match[str]) -> str:
        try:
            return f"{Context(prec=40, traps=[Inexact]).divide(*map(int, fraction.groups())):f}"
        except Inexact:
            return fraction[0]

    return _FRACTION.sub(decimal, formula)
