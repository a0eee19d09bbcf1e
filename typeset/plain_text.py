"""A formula as lines of text: fractions have a slash, and a displayed matrix is laid out."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from eigensheet.typeset.formula import (
    SIZES,
    Command,
    Fenced,
    Grid,
    Node,
    Row,
    Scripts,
    Unsupported,
    Words,
    parse,
    spelt,
)
from eigensheet.typeset.symbols import BINARY, DELIMITERS, OPERATORS, ORDINARY, RELATIONS, SPACES

_SIGNS = {
    **ORDINARY,
    **BINARY,
    **RELATIONS,
    **DELIMITERS,
    **{name: " " * round(2 * ems) if ems >= 1 else " " * (ems > 0) for name, ems in SPACES.items()},
    **dict.fromkeys((r"\displaystyle", r"\textstyle", r"\scriptstyle", r"\allowbreak"), ""),
    **{"-": "-", "*": "*", r"\prime": "'", r"\colon": ": ", r"\top": "T"},
}
_ACCENTS = {"hat": "\u0302", "tilde": "\u0303", "bar": "\u0304", "dot": "\u0307", "ddot": "\u0308"}
_ACCENTS |= {"widehat": "\u0302", "widetilde": "\u0303", "overline": "\u0304", "vec": "\u20d7"}
_RAISED = dict(zip("0123456789+-T'*", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵀ'*", strict=True))
_LOWERED = dict(zip("0123456789", "₀₁₂₃₄₅₆₇₈₉", strict=True))
_TALL = {"[": "⎡⎢⎣", "]": "⎤⎥⎦", "(": "⎛⎜⎝", ")": "⎞⎟⎠", "{": "⎧⎨⎩", "}": "⎫⎬⎭", "|": "│││"}
_FENCES = {"bmatrix": "[]", "pmatrix": "()", "vmatrix": "||", "Bmatrix": "{}", "cases": "{ "}
_LINES = ("align", "gather", "equation", "multline", "split")
_ONE_FACTOR = re.compile(r"(?:[\d.]+|[^\W\d][\u0300-\u036f]?|\([^()]*\))[⁰¹²³⁴-⁹₀-₉]*")


class Box(NamedTuple):
    lines: tuple[str, ...]
    base: int = 0
    """The line on which its neighbours stand."""

    @property
    def width(self) -> int:
        return max(map(_width, self.lines))


def inline(source: str) -> str:
    """On one line, with a matrix as it is typed. LaTeX that is not understood stays as it is."""
    try:
        return _flat(parse(source))
    except Unsupported:
        return source.strip()


def displayed(source: str, width: int) -> list[str]:
    """Formulas that stand side by side go below each other if they need more than `width`."""
    try:
        row = parse(source)
        whole = _row(row, tall=True)
        if whole.width > width and r"\qquad" in row:
            gaps = [at for at, node in enumerate(row) if node == r"\qquad"]
            spans = zip([-1, *gaps], [*gaps, len(row)], strict=True)
            whole = _stacked([_row(row[a + 1 : b], tall=True) for a, b in spans])
    except Unsupported:
        return [source.strip()]
    return [line.rstrip() for line in whole.lines]


def _width(text: str) -> int:
    return sum(not unicodedata.combining(character) for character in text)


def _beside(boxes: Iterable[Box | str]) -> Box:
    parts = [Box((box,)) if isinstance(box, str) else box for box in boxes] or [Box(("",))]
    base = max(part.base for part in parts)
    lines = [""] * max(base - part.base + len(part.lines) for part in parts)
    for part in parts:
        own = dict(enumerate(part.lines, base - part.base))
        for at in range(len(lines)):
            lines[at] += own.get(at, "") + " " * (part.width - _width(own.get(at, "")))
    return Box(tuple(lines), base)


def _stacked(boxes: list[Box]) -> Box:
    gap = ("",) * any(box.lines[1:] for box in boxes)
    lines = [line for box in boxes for line in (*gap, *box.lines)][len(gap) :]
    return Box(tuple(lines), (len(lines) - 1) // 2)


def _flat(row: Row) -> str:
    return _row(row, tall=False).lines[0].strip()


def _row(row: Row, *, tall: bool) -> Box:
    parts: list[Box | str] = []
    before: Node = "("
    for node, following in zip(row, (*row[1:], ")"), strict=False):
        part = _node(node, tall)
        opens = before in ("(", "[", r"\{", ",", *RELATIONS, *BINARY, *SPACES)
        is_factor = following not in (")", "]", r"\}", ",", ".", ";", *RELATIONS, *BINARY, *SPACES)
        if node in RELATIONS or (node in BINARY and not opens and following != ")"):
            part = _beside((" " * (before not in SPACES), part, " " * (following not in SPACES)))
        elif node == "," and following not in SPACES:
            part = ", "
        elif isinstance(node, Command) and node.name.endswith("frac") and is_factor:
            part = _fenced("(", part, ")")
        elif isinstance(node, Scripts) and is_factor and following not in ("(", "["):
            is_spelt_out = re.search("[_^]", _flat((Scripts("", node.below, node.above),)))
            part = _beside((part, " " * bool(is_spelt_out)))
        elif node in OPERATORS or (isinstance(node, Words) and node.name == r"\operatorname"):
            is_bare = is_factor and following != "(" and not isinstance(following, Fenced)
            part = _beside((" " * (not opens), part, " " * is_bare))
        parts.append(part)
        before = node
    return _beside(parts)


def _node(node: Node, tall: bool) -> Box | str:
    match node:
        case str():
            return _SIGNS.get(node, node.removeprefix("\\"))
        case Words():
            return "".join(x if isinstance(x, str) else _flat(x) for x in spelt(node))
        case Scripts(base, below, above):
            box = _beside([_node(base, tall)])
            scripts = _script(below, "_", _LOWERED) + _script(above, "^", _RAISED)
            return _beside((box, Box((scripts, *[""] * box.base), box.base)))
        case Fenced(left, body, right):
            sides = ["" if side == "." else _SIGNS.get(side, side) for side in (left, right)]
            return _fenced(sides[0], _row(body, tall=tall), sides[1])
        case Grid():
            return _grid(node, tall)
        case Command():
            return _command(node, tall)


def _script(row: Row, sign: str, small: dict[str, str]) -> str:
    text = _flat(row).replace(" ", "")
    if set(text) <= set(small):
        return "".join(small[character] for character in text)
    return f"{sign}({text})" if len(text) > 1 else sign + text


def _factor(row: Row) -> str:
    text = _flat(row)
    return text if _ONE_FACTOR.fullmatch(text) else f"({text})"


def _command(command: Command, tall: bool) -> Box | str:
    name, (first, *others) = command.name[1:], command.arguments
    if name.endswith("frac"):
        is_sum = any(node in BINARY for node in first[1:]) or "/" in _flat(first)
        return f"{_factor(first) if is_sum else _flat(first)}/{_factor(others[0])}"
    if name in _ACCENTS:
        text = _flat(first)
        is_one = _width(text.rstrip("₀₁₂₃₄₅₆₇₈₉")) == 1
        marked = text[0] + _ACCENTS[name] + text[1:] if is_one else f"{name}({text})"
        return unicodedata.normalize("NFC", marked)
    match name:
        case "sqrt":
            return f"√{_factor(first)}"
        case "nthroot":
            return f"{_factor(others[0])}^(1/{_flat(first)})"
        case "binom":
            return f"C({_flat(first)}, {_flat(others[0])})"
        case "xrightarrow":
            return f" --{_flat(first)}--> "
        case "labelledarrow":
            return f" --{_flat(first)}; {_flat(others[0])}--> "
        case "phantom":
            return ""
        case "mathbb":
            return {"R": "ℝ", "C": "ℂ", "N": "ℕ", "Z": "ℤ"}.get(_flat(first), _flat(first))
        case "mathcal" if len(_flat(first)) == 1:
            fancy = (f"{x}SCRIPT CAPITAL {_flat(first)}" for x in ("MATHEMATICAL ", ""))
            return next(filter(None, map(_character, fancy)), _flat(first))
    if command.name in SIZES:
        return _flat(first).strip(".")
    return _row(command.arguments[-1], tall=tall)


def _character(name: str) -> str:
    try:
        return unicodedata.lookup(name)
    except KeyError:
        return ""


def _fenced(left: str, body: Box | str, right: str) -> Box:
    box = _beside([body])
    height = len(box.lines)

    def stretched(sign: str) -> Box | str:
        if height == 1 or sign not in _TALL:
            return sign
        top, middle, bottom = tuple(_TALL[sign])
        return Box((top, *[middle] * (height - 2), bottom), box.base)

    return _beside((stretched(left), box, stretched(right)))


def _grid(grid: Grid, tall: bool) -> Box:
    left, right = tuple(_FENCES.get(grid.environment, ("", "")))
    is_lines = grid.environment.startswith(_LINES)
    if not tall:
        gap = ", " if any(" " in _flat(cell) for row in grid.rows for cell in row) else " "
        return _fenced(left, "; ".join(gap.join(map(_flat, row)) for row in grid.rows), right)
    cells = [[_row(cell, tall=True) for cell in row] for row in grid.rows]
    widths = [max(row[j].width for row in cells if row[j:]) for j in range(max(map(len, cells)))]
    rows = []
    for row in cells:
        parts: list[Box | str] = []
        for j, cell in enumerate(row):
            room = " " * (widths[j] - cell.width)
            is_left = grid.sides[j] == "l" or (is_lines and (j % 2 or len(widths) == 1))
            gap = "" if not j or (is_lines and j % 2) else " │ " if j in grid.bars else "  "
            parts += [gap, cell, room] if is_left else [gap, room, cell]
        rows.append(_beside(parts))
    for at in reversed(grid.rules):
        rows.insert(at, Box(("─" * max(row.width for row in rows),)))
    return _fenced(left, _stacked(rows), right)
