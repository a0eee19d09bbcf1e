"""Formulas that fit a phone.

Browsers do not break MathML over lines. So a wide formula is cut into pieces that wrap as words
do, and what may still be too wide scrolls sideways in a box that the keyboard can reach.
"""

from __future__ import annotations

import logging
from functools import lru_cache
from html import escape

from markupsafe import Markup

from eigensheet.typeset.errors import MarkupError
from eigensheet.typeset.formula import Grid, Row, Scripts, Unsupported, parse
from eigensheet.typeset.html.mathml import CLOSING, GATHERED, OPENING, is_relation, mathml
from eigensheet.typeset.html.pandoc import converted
from eigensheet.typeset.symbols import SPACES
from eigensheet.typeset.titles import title_parts
from eigensheet.typeset.widths import row_width

NARROW = 11.0
"""The width, in ems, that is sure to fit in a list on the smallest phone."""


def scrolling(html: str, label: str, tag: str = "div") -> str:
    return f'<{tag} class="scrolls" tabindex="0" role="group" aria-label="{label}">{html}</{tag}>'


@lru_cache(maxsize=4096)
def inline(formula: str, macros: str = "") -> str:
    try:
        pieces = _pieces(parse(formula))
        return "<wbr/>".join(
            scrolling(html, "Formula", "span") if _width(piece) > NARROW else html
            for piece, html in zip(pieces, _elements(pieces, ""), strict=True)
        )
    except (Unsupported, RecursionError):
        return scrolling(_by_pandoc(formula, "$", macros), "Formula", "span")


@lru_cache(maxsize=4096)
def displayed(formula: str, macros: str = "") -> str:
    try:
        lines = [_pieces(line) for line in _lines(parse(formula))]
        wide = any(_width(piece) > NARROW for line in lines for piece in line)
        contents = ("<wbr/>".join(_elements(line, ' displaystyle="true"')) for line in lines)
        html = "".join(f'<div class="display-line">{content}</div>' for content in contents)
    except (Unsupported, RecursionError):
        wide, html = True, f'<div class="display-line">{_by_pandoc(formula, "$$", macros)}</div>'
    return scrolling(html, "Formula") if wide else html


@lru_cache(maxsize=1024)
def titled(title: str) -> Markup:
    return Markup().join(text + Markup(tex and inline(tex)) for text, tex in title_parts(title))


def _by_pandoc(formula: str, dollars: str, macros: str) -> str:
    """A formula that nothing can read is shown as it was written."""
    try:
        html = converted(formula, f"{dollars}{formula.strip()}{dollars}", macros)
    except MarkupError as error:
        logging.getLogger(__name__).warning("A formula is shown as it was typed: %s.", error)
        html = ""
    start, end = html.find("<math"), html.rfind("</math>")
    return html[start:end] + "</math>" if 0 <= start < end else f"<code>{escape(formula)}</code>"


def _lines(row: Row) -> list[Row]:
    match row:
        case (Grid(name, _, rows),) if name.rstrip("*") in GATHERED:
            return [sum(cells, ()) for cells in rows]
    return [row]


def _elements(pieces: list[Row], attributes: str) -> list[str]:
    elements = []
    for at, piece in enumerate(pieces):
        continues = at > 0 and piece[0] in ("+", "-") and pieces[at - 1][-1] not in _GAPS
        # A gap is a margin, so that it leaves a line that ends there centred.
        apart = ' class="apart"' if piece[-1:] in ((r"\quad",), (r"\qquad",)) else ""
        content = mathml(piece[:-1] if apart else piece, continues)
        elements.append(f"<math{attributes}{apart}>{content}</math>")
    return elements


_GAPS = (",", ";", *SPACES)


def _pieces(row: Row, stage: int = 0) -> list[Row]:
    """Cut between formulas first, then before relations, then before the terms of a sum."""
    if stage == 3 or _width(row) <= NARROW or r"\displaystyle" in row:
        return [row]
    starts, depth = [0], 0
    for at, node in enumerate(row):
        if at and depth == 0 and _may_cut(row, at, stage):
            starts.append(at)
        base = node.base if isinstance(node, Scripts) else node
        depth += (base in OPENING) - (base in CLOSING)
    parts = [row[a:b] for a, b in zip(starts, [*starts[1:], len(row)], strict=True)]
    if stage == 1 and len(parts) > 1 and _width(parts[0]) < 3:  # A name stays with its value.
        parts[:2] = [parts[0] + parts[1]]
    return [piece for part in parts for piece in _pieces(part, stage + 1)]


def _may_cut(row: Row, at: int, stage: int) -> bool:
    before, node = row[at - 1], row[at]
    if stage == 0:
        return before in (",", ";", "\\ ", r"\quad", r"\qquad") and node not in _GAPS
    if stage == 1:
        return is_relation(node)
    return node in ("+", "-") and not is_relation(before) and before not in (r"\cdot", "|", *_GAPS)


def _width(row: Row) -> float:
    return row_width(row, spaced=True)
