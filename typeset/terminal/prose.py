"""The tree of a statement as lines of text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from string import ascii_lowercase
from typing import TYPE_CHECKING

from eigensheet.typeset import environment
from eigensheet.typeset.figures import Described, Figure
from eigensheet.typeset.html.prose import COMMANDS
from eigensheet.typeset.included import for_reader
from eigensheet.typeset.markup import tree
from eigensheet.typeset.markup.macros import expanded
from eigensheet.typeset.markup.reader import read
from eigensheet.typeset.plain_text import displayed, inline
from eigensheet.typeset.rendering import render

if TYPE_CHECKING:
    from eigensheet.generator.problem import Problem

_TIE = "\u00a0"
_INDENT = "    "
_UNSEEN = ("vspace", "hspace", "hfill", "vfill", "smallskip", "medskip", "bigskip")


def statement_text(problem: Problem, *, width: int = 80, overrides: Path | None = None) -> str:
    """Each part ends with the names of its fields, in brackets."""
    figures: list[Figure] = []
    latex = render(problem, "problem", overrides=overrides, figures=figures)
    macros = environment.render("macros.tex.j2", {"paper": "a4"}, overrides=overrides)
    words = {each.name: each.description for each in figures if isinstance(each, Described)}
    lines = _Writer(width, words).lines(read(for_reader(expanded(latex, macros)), COMMANDS))
    return "\n".join(lines).replace(_TIE, " ")


@dataclass
class _Writer:
    width: int
    descriptions: dict[str, str]

    def lines(self, content: tree.Content) -> list[str]:
        blocks, words = [], ""
        for part in (*self._parts(content), []):
            if isinstance(part, str):
                words += part
            else:
                wrapped = textwrap.wrap(
                    words.strip(), self.width, break_long_words=False, break_on_hyphens=False
                )
                blocks += [wrapped, part]
                words = ""
        return [line for block in blocks if block for line in ("", *block)][1:]

    def _parts(self, content: tree.Content) -> Iterator[str | list[str]]:
        """Running text, and the lines of whatever interrupts it."""
        for node in content:
            match node:
                case str():
                    yield node
                case tree.Formula(source, True):
                    yield [x and _INDENT + x for x in displayed(source, self.width - len(_INDENT))]
                case tree.Formula(source):
                    yield inline(source).replace(" ", _TIE)
                case tree.Command():
                    yield from self._command(node)
                case tree.Table():
                    yield self._table(node)
                case tree.Foreign(_, latex, parts):
                    for at, piece in enumerate(latex.split(tree.MARK)):
                        yield from self._parts(parts[int(piece)]) if at % 2 else [piece]

    def _command(self, command: tree.Command) -> Iterator[str | list[str]]:
        name, arguments = command
        if name in ("{enumerate}", "{itemize}"):
            yield self._list(arguments[0], lettered=name == "{enumerate}")
        elif name == "answerlabels":
            labels = self._words(arguments[0]).split(", ")
            yield f" [{f',{_TIE}'.join(label.partition('.')[2] for label in labels)}]"
        elif name in ("centredfigure", "inlinefigure"):
            words = self.descriptions.get(str(arguments[0][0]), "A figure stands here in the PDF.")
            lines = textwrap.wrap(f"({words})", self.width - len(_INDENT), break_on_hyphens=False)
            yield [_INDENT + line for line in lines]
        elif name in ("par", "newline") or name.startswith("{"):
            yield self.lines(arguments[0]) if arguments else []
        elif name not in _UNSEEN:
            for argument in arguments:
                yield from self._parts(argument)

    def _words(self, content: tree.Content) -> str:
        return " ".join(" ".join(self.lines(content)).split())

    def _list(self, items: tree.Content, *, lettered: bool) -> list[str]:
        lines: list[str] = []
        for at, item in enumerate(x for x in items if isinstance(x, tree.Command)):
            label = f"{ascii_lowercase[at % 26]}) " if lettered else "- "
            label = "  " if item.name == "{labelled item}" else label
            body = _Writer(max(self.width - len(label), 20), self.descriptions).lines(
                item.arguments[0]
            )
            lines += [(" " * len(label) if n else label) + x for n, x in enumerate(body)]
        return [line.rstrip() for line in lines]

    def _table(self, table: tree.Table) -> list[str]:
        rows = [[self._words(body) for body, _ in row] for row in table.rows]
        widths = [
            max(len(row[j]) for row in rows if row[j:])
            for j in range(max(map(len, rows), default=0))
        ]
        return [_INDENT + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
