"""Lines of text from the glyphs of a page. What is stacked in no known way becomes a gap."""

from __future__ import annotations

import re
import time
import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from eigensheet.lms.rich_text import GAP, STRUCK, shifted

_LABEL = re.compile(r"\s*(\d{1,4} ?\. ?[^\W\d]\w*|variant) *[=:]")
_UNREADABLE = re.compile("\\(cid:|[\0-\x08\u239b-\u23b7\ue000-\uefff\uf100-\uf8ff\ufffd]")
_SIGNS = str.maketrans({"ˆ": "^", "∗": "*", "˜": "~", "\xa0": " ", "\t": " "})
_MATH_FONT = re.compile("Math|CMEX|CMMI|CMSY|Symbol", re.IGNORECASE)
_EDGE = 32
"""A browser prints its header and footer within so many points of the paper's edge."""

Box = Sequence[float]


class Glyph(NamedTuple):
    text: str
    left: float
    right: float
    base: float
    size: float
    font: str = ""


Row = list[Glyph]


def page_lines(page: dict[str, Any], number: int, deadline: float) -> list[str]:
    glyphs = [_cleaned(Glyph(*glyph)) for glyph in page["glyphs"]]
    glyphs = _without_small_forms([glyph for glyph in glyphs if glyph.size > 0])
    for box in sorted(page["shapes"], key=lambda box: box[2] - box[0]):
        if time.monotonic() > deadline:
            raise TimeoutError
        if box[3] - box[1] < 1.6 and box[2] - box[0] > 2:
            glyphs = _with_rule(glyphs, box)
        elif 1.6 < box[2] - box[0] < 12 and not any(_is_over(g, box) for g in glyphs):
            glyphs = _with_picture(glyphs, box)
    for box in page["pictures"][:200]:
        if box[3] - box[1] < 1.6:
            glyphs = _with_rule(glyphs, box)
        elif not any(_is_over(glyph, box) for glyph in glyphs):
            glyphs = _with_picture(glyphs, box)
    rows = [row for row in _rows(glyphs) if not _is_furniture(row, number, page["height"])]
    margin = min((row[0].left for row in rows), default=0)
    lines: list[str] = []
    for index, row in enumerate(rows):
        main, text = _main(row), _written(row)
        if index and _main(rows[index - 1]).base - main.base > 1.9 * main.size:
            lines.append("")
        indent = " " * min(round((row[0].left - margin) / (0.6 * main.size)), 200)
        if _LABEL.match(text):
            # The upper rows of a typeset matrix stand above their label.
            above = index
            while above and _is_upper_row(rows[above - 1], rows[above], row):
                above -= 1
            if above < index:
                del lines[above - index :]
                text += GAP
        elif index and rows[index - 1][-1].right > page["width"] - margin - 3 * main.size:
            # A break at the right margin is the page's, and starts no new row of a matrix.
            is_open = lines[-1].count("[") > lines[-1].count("]")
            indent = lines.pop() + " " if is_open else indent
        lines.append(indent + text)
    return lines


def _cleaned(glyph: Glyph) -> Glyph:
    text = glyph.text.translate(_SIGNS)
    if _UNREADABLE.search(text) or not text:
        text = GAP
    elif text >= "\ufb00":  # ligatures and mathematical italics
        text = unicodedata.normalize("NFKC", text)
    return glyph._replace(text=text)


def _is_over(glyph: Glyph, box: Box) -> bool:
    return box[0] <= (glyph.left + glyph.right) / 2 <= box[2] and box[1] <= glyph.base <= box[3]


def _with_picture(glyphs: Row, box: Box) -> Row:
    beside = [g for g in glyphs if box[1] - g.size / 2 <= g.base <= box[3] and g.left < box[0]]
    near = max(beside, key=lambda g: g.right, default=Glyph("", 0, 0, box[1], 10))
    return [*glyphs, Glyph(GAP, box[0], box[2], near.base, near.size)]


def _with_rule(glyphs: Row, box: Box) -> Row:
    """With a horizontal line read as a root, a fraction bar, a deletion or an underscore."""
    left, right, y = box[0], box[2], (box[1] + box[3]) / 2
    near = [g for g in glyphs if abs(g.base - y) < 2.5 * g.size and g.text.strip()]
    within = [g for g in near if left - 0.5 < (g.left + g.right) / 2 < right + 0.5]
    beside = [g for g in near if g not in within and left - 2 * g.size < g.right]
    beside = [g for g in beside if g.left < right + 2 * g.size]
    over = _nearest([g for g in within if g.base > y], y, 1.05)
    under = _nearest([g for g in within if g.base < y], y, 1.25)

    def instead(parts: Row, *new: Glyph) -> Row:
        old = set(parts)
        return [*(g for g in glyphs if g not in old), *new]

    def whole(parts: Row) -> str:
        return _written(sorted(parts, key=lambda g: g.left)) if len(_rows(parts)) == 1 else GAP

    def fills(parts: Row) -> tuple[bool, bool]:
        before, after = min(g.left for g in parts) - left, right - max(g.right for g in parts)
        return abs(before - after) < 2.5, max(before, after) < 4

    if root := next(
        (
            g
            for g in beside
            if g.text == "√" and abs(g.right - left) < 2 and abs(g.base - y) < 1.3 * g.size
        ),
        None,
    ):
        text = f"sqrt({whole(under)})" if under else GAP
        new = _main(under or [root])._replace(text=text, left=root.left, right=right)
        return instead([root, *under], new)
    through = [g for g in within if 0.15 * g.size < y - g.base < 0.45 * g.size]
    if through and fills(through)[1] and not (over and under and fills(over)[0]):
        return instead(through, *(g._replace(text=STRUCK) for g in through))
    if over and under:
        (top, full_top), (bottom, full_bottom) = fills(over), fills(under)
        axis = [g for g in beside if 0.15 * g.size < y - g.base < 0.4 * g.size]
        if top and bottom and (full_top or full_bottom):
            text = f"(({whole(over)})/({whole(under)}))"
            size = _main(axis or over).size
            # After a digit it may be a mixed number.
            is_mixed = any(g.text.isdigit() and 0 <= left - g.right < size / 2 for g in axis)
            is_line = not axis and _LABEL.match(whole(over))
            if not is_line:
                text = text if axis and not is_mixed else GAP
                base = _main(axis).base if axis else y - size / 4
                return instead([*over, *under], Glyph(text, left, right, base, size))
    level = [g for g in beside if abs(g.base - y) < 0.12 * g.size]
    if level and right - left < 0.6 * level[0].size and not any(g.base - y < 3 for g in over):
        return [*glyphs, level[0]._replace(text="_", left=left, right=right)]
    return glyphs


def _nearest(glyphs: Row, y: float, reach: float) -> Row:
    """The line of these that is next to the height `y`, with its scripts, if it is within reach."""
    first = min(glyphs, key=lambda g: abs(g.base - y), default=None)
    if first is None or abs(first.base - y) > reach * first.size:
        return []
    return [g for g in glyphs if abs(g.base - first.base) < 0.7 * max(g.size, first.size)]


def _without_small_forms(glyphs: Row) -> Row:
    """A font's own raised or lowered digit is stored as the plain one. Only its width tells."""

    def kind(glyph: Glyph) -> tuple[str, int, str]:
        return glyph.font, round(glyph.size), "0" if glyph.text in "23456789" else glyph.text

    def width(glyph: Glyph) -> float:
        return (glyph.right - glyph.left) / glyph.size

    widest = {kind(glyph): width(glyph) for glyph in sorted(glyphs, key=width)}
    return [
        g._replace(text=GAP) if g.text.isdigit() and width(g) < 0.78 * widest[kind(g)] else g
        for g in glyphs
    ]


def _rows(glyphs: Row) -> list[Row]:
    """From the top, each from the left. Glyphs too near in height to be two lines share a row."""
    rows: list[Row] = []
    main: Glyph | None = None
    for glyph in sorted((g for g in glyphs if g.text.strip()), key=lambda g: -g.base):
        if main and main.base - glyph.base < 0.8 * max(main.size, glyph.size):
            rows[-1].append(glyph)
            main = glyph if glyph.size >= 0.95 * main.size else main
        else:
            rows.append([glyph])
            main = glyph
    return [sorted(row, key=lambda g: g.left) for row in rows]


def _main(row: Row) -> Glyph:
    """A glyph on the row's own baseline: the first that is not small."""
    largest = max((g.size for g in row if g.text.isalnum()), default=0)
    return next(g for g in row if g.size >= 0.87 * largest)


def _written(row: Row) -> str:
    main = _main(row)
    gaps = [0, *((b.left - a.right) / main.size for a, b in pairwise(row))]
    parts: list[str] = []
    for index, (glyph, gap) in enumerate(zip(row, gaps, strict=True)):
        before = row[index - 1]
        rise = (glyph.base - main.base) / main.size
        is_small = glyph.size < 0.9 * main.size
        is_again = (glyph.text, glyph.base) == (before.text, before.base)
        if index and is_again and glyph.left - before.left < 0.05 * main.size:
            continue  # drawn twice to look bold
        # TeX spaces the minus of `[3\ -1]` as a subtraction, though less than the entries.
        is_sign = index > 1 and before.text == "−" and gap < 0.3 and gap < 0.6 * gaps[index - 1]
        is_level = abs(rise) < 0.1
        spaces = 0 if gap < 0.14 or is_sign else min(max(1, round(gap / 0.6)), 200)
        was_level = abs(before.base - main.base) < 0.1 * main.size
        if is_level:
            parts.append(" " * spaces + glyph.text)
        elif (
            is_small
            and index
            and -0.4 < rise < 0.65
            and gap > -0.25
            and (was_level or (abs(before.base - glyph.base) < 0.05 * main.size))
        ):
            parts.append(shifted(" " * spaces + glyph.text, rise) if gap < 0.5 else GAP)
        elif not parts or parts[-1] != GAP:
            parts.append(GAP)
    # Columns put several labels on one row.
    return re.sub(r"(?<=\S) {3,200}(?=\d{1,4}\.[^\W\d]\w* *=)", "\n", "".join(parts))


def _is_upper_row(row: Row, below: Row, labelled: Row) -> bool:
    sign = next((glyph for glyph in labelled if glyph.text in "=:"), labelled[0])
    is_typeset = GAP in _written(labelled) or any(_MATH_FONT.search(g.font) for g in labelled)
    is_near = _main(row).base - _main(below).base < 1.7 * sign.size
    return is_typeset and is_near and row[0].left > sign.right and "=" not in _written(row)


def _is_furniture(row: Row, number: int, height: float) -> bool:
    """Whether this is a page number, or what a browser prints around a page."""
    text, base = _written(row).strip(), _main(row).base
    from_edge = min(base, height - base)
    if from_edge < _EDGE and _main(row).size < 9 and "=" not in text:
        return True
    is_number = re.fullmatch(rf"(page )?(- )?{number}( -| ?(of|/) ?\d+)?", text, re.IGNORECASE)
    is_apart = from_edge < 60 or (base < 0.19 * height and row[0].left > 0.33 * height)
    return bool(is_number) and is_apart
