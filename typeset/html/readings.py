"""How an answer is read, shown while it is typed. Nothing here looks at a key or a check."""

from __future__ import annotations

import logging
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Context, Inexact
from html import escape
from typing import TYPE_CHECKING, NamedTuple

from eigensheet.algebra import EigensheetError, Matrix
from eigensheet.algebra import typed as as_typed
from eigensheet.algebra.budget import OverBudget, budget
from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading import Asked, Reading, Unreadable, is_blank, limits, read
from eigensheet.grader.reading.evaluation import Evaluator
from eigensheet.grader.reading.grammar import Parser
from eigensheet.grader.reading.names import variables
from eigensheet.grader.reading.products import noting_factors, withholding
from eigensheet.grader.reading.result import LEFT_OUT
from eigensheet.grader.reading.source import Source
from eigensheet.grader.reading.tokens import tokenize
from eigensheet.grader.reading.tree import Call, Group, Node, is_list, spell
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
    """All is empty for a blank answer and for free text."""

    mathml: str = ""
    """A `math` element, safe to put on a page."""
    text: str = ""
    """The same value as it could be typed. Plain text, to be escaped."""
    error: str = ""
    """Why the answer cannot be read. Plain text, to be escaped."""
    cells: tuple[tuple[str, ...], ...] = ()
    """A matrix, row by row, with each entry as it could be typed."""
    rests_on_givens: bool = False
    """Whether the same text might be read otherwise in another problem."""


class Typed(NamedTuple):
    """All that a preview depends on, unless it rests on the givens."""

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


def reading_html(field: Field, text: str, givens: Mapping[str, object] | None = None) -> Preview:
    """Depends on what the problem gives and asks for, not on its key, and never raises."""
    with withholding(givens):
        return preview(Typed.of(field, text))


def reading_latex(field: Field, text: str) -> str:
    """The formula of the preview; empty for words, for a text with an aside, and for errors."""
    kind, adjective, asked, text = Typed.of(field, text)
    with suppress(Exception):  # The text itself is shown in any case.
        reading = read(text, kind, about=adjective, asked=asked)
        if kind.shape != "choice" and reading.value is not None and not LEFT_OUT.search(text):
            parse(formula := _latex(reading, kind, text, _written(reading, kind, text)))
            return formula
    return ""


def preview(typed: Typed) -> Preview:
    if (found := _remembered.get(typed)) is None:
        with noting_factors() as factors:
            found = _preview(*typed)
        found = replace(found, rests_on_givens=True) if factors else found
        remember({typed: found})
    return found


def is_remembered(typed: Typed) -> bool:
    return typed in _remembered


def remember(previews: Mapping[Typed, Preview]) -> None:
    """Keep previews, also those that another process has made."""
    if len(_remembered) > _MOST_REMEMBERED:
        _remembered.clear()
    for typed, found in previews.items():
        if typed.is_short and not found.rests_on_givens:
            _remembered[typed] = found


def _preview(kind: Kind, adjective: str, asked: Asked, text: str) -> Preview:
    if kind.shape == "choice" and not kind.choices:
        return Preview()
    try:
        if is_blank(text):
            return Preview()
        reading = read(text, kind, about=adjective, asked=asked)
        alone = reading.alone()
        written = _written(alone, kind, text)
        shown = _set(alone, kind, text, written)
        if reading.aside:
            note = escape(f"(left out: {reading.aside})")
            shown += f'<mspace width="1em"></mspace><mtext>{note}</mtext>'
        cells = () if reading.aside else _cells(reading, written)
        return Preview(f'<math displaystyle="true">{shown}</math>', reading.read_as, cells=cells)
    except Unreadable as error:
        return Preview(error=error.message)
    except Exception:  # A fault in the preview must not cost a student the page.
        _LOG.exception("An answer could not be previewed")
        return Preview(error="This cannot be shown. Write it in a simpler form.")


def _cells(reading: Reading, written: list[Node]) -> tuple[tuple[str, ...], ...]:
    """Nothing where decimals would have to become fractions, which are marked as exact."""
    value = reading.value
    if not isinstance(value, Matrix) or (reading.decimals and not written):
        return ()
    cells = tuple(map(spell, written) if written else map(as_typed, value.entries))
    return tuple(cells[at : at + value.ncols] for at in range(0, len(cells), value.ncols))


def _set(reading: Reading, kind: Kind, text: str, written: list[Node]) -> str:
    if kind.shape != "choice" and reading.value is not None:
        with suppress(Unsupported):
            return mathml(parse(_latex(reading, kind, text, written)))
    return f"<mtext>{escape(reading.read_as)}</mtext>"


def _written(reading: Reading, kind: Kind, text: str) -> list[Node]:
    """The entries in their author's spelling, where the normal form would be a stranger."""
    if kind.shape in ("choice", "range") or reading.value is None:
        return []
    if reading.decimals or kind.entries in ("time", "function"):
        return _as_written(reading.read_as, reading, kind)  # It is spelt as it was typed.
    if kind.entries != "number" or kind.shape in ("scalar", "multiset"):
        return _as_written(text, reading, kind)
    return []


def _latex(reading: Reading, kind: Kind, text: str, written: list[Node]) -> str:
    value = reading.value
    if kind.shape == "range":
        return _with_decimals(latex(value)) if reading.decimals else latex(value)
    cells = []
    with suppress(EigensheetError, ValueError):
        cells = [spelled(leaf) for leaf in written]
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


def _as_written(text: str, reading: Reading, kind: Kind) -> list[Node]:
    """The entries of a plain text, row by row, but only if they are the ones that were read."""
    wanted = list(entries(reading.raw))
    with suppress(EigensheetError, OverBudget, ArithmeticError, ValueError), budget(limits.STEPS):
        parser = Parser(tokenize(Source.typed(text), kind), kind)
        tree = parser.answer()
        leaves = _leaves(tree)
        if text is reading.read_as and _is_laid_out(tree, reading.raw):
            return leaves
        evaluator = Evaluator([d.value for d in parser.decimals], "".join(variables(kind)[:1]))
        if [x for leaf in leaves for x in evaluator.branches(leaf)] == wanted and (
            kind.shape == "multiset" or len(leaves) == len(wanted)
        ):
            return leaves
        if isinstance(reading.raw, Matrix) and len(leaves) == len(wanted):
            m = reading.raw.nrows
            leaves = [leaf for i in range(m) for leaf in leaves[i::m]]
            if [evaluator.value(leaf) for leaf in leaves] == wanted:
                return leaves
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
