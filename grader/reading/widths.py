"""Rows divided into as many entries as the statement says that they have."""

from __future__ import annotations

from enum import IntEnum
from itertools import pairwise

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.cursor import ENDINGS, OPERANDS, WIDE_GAP, Cursor
from eigensheet.grader.reading.signs import CLOSE, OPEN
from eigensheet.grader.reading.tokens import Token

_BREAKS = (";", "\n")


class _Gap(IntEnum):
    """How strongly a space divides."""

    FACTORS = 1
    """2 e^t"""
    SIGN = 2
    """t -1, and t 2t"""
    WIDE = 3
    FIRM = 4
    """1 2, 1 -2 and 0 t are never one entry."""


def at_known_width(tokens: list[Token], kind: Kind) -> list[Token]:
    """The tokens, with each row cut at its strongest gaps. A row with no clear cut is left."""
    if kind.shape not in ("matrix", "vector") or any(token.type == "=" for token in tokens):
        return tokens
    cursor, end = Cursor(tokens), len(tokens) - 1
    outer = [n for n in cursor.level(0) if n < end]
    tables = [n for n in outer if _opens_table(cursor, n, alone=len(outer) == 1)]
    if not tables:
        return [*_divided(tokens[:end], kind), tokens[end]]
    if len(tables) > 1 or any(tokens[n].type in (",", *_BREAKS) for n in outer):
        return tokens
    # What stands beside the one table is a factor of it, as in 2/3 (1 - t) [1; -1].
    start, stop = tables[0] + 1, cursor.partner[tables[0]]
    whole = [*tokens[:start], *_divided(tokens[start:stop], kind), *tokens[stop:end]]
    return [*(_entry(whole) if len(outer) > 1 else whole), tokens[end]]


def _opens_table(cursor: Cursor, index: int, *, alone: bool) -> bool:
    type_ = cursor.tokens[index].type
    if type_ not in ("(", "{", OPEN):
        return type_ == "["
    inside = (cursor.tokens[n].type for n in cursor.level(index + 1))
    return alone or any(x in ("[", ",", *_BREAKS) for x in inside)


def _outer(tokens: list[Token]) -> list[int]:
    """The indices of the tokens that are inside no bracket."""
    return list(Cursor([*tokens, Token("end", "", 0, 0)]).level(0))[:-1]


def _divided(table: list[Token], kind: Kind) -> list[Token]:
    cuts = [n for n in _outer(table) if table[n].type in _BREAKS]
    rows = [table[a + 1 : b] for a, b in pairwise([-1, *cuts, len(table)])]
    width = _width(kind, sum(map(bool, rows)))
    if width is None or any(token.type == "[" for token in table):
        return table
    done = _row(rows[0], width)
    for cut, row in zip(cuts, rows[1:], strict=True):
        done += [table[cut], *_row(row, width)]
    return done


def _width(kind: Kind, lines: int) -> int | None:
    fixed = kind.fixed
    if kind.shape == "vector" or fixed.columns == 1:
        return 1 if lines > 1 else fixed.rows
    if fixed.rows == 1:
        return 1 if lines > 1 else fixed.columns
    return fixed.columns or (lines if fixed.square or fixed.symmetric else None)


def _row(row: list[Token], width: int) -> list[Token]:
    outer = _outer(row)
    if not row or any(row[n].type == "," for n in outer):
        return row
    gaps = sorted(((gap, n) for n in outer[1:] if (gap := _gap(row, n))), reverse=True)
    cut, kept = gaps[: width - 1], gaps[width - 1 :]
    if len(cut) < width - 1 or (kept and kept[0][0] >= (cut[-1][0] if cut else _Gap.FIRM)):
        return row
    done: list[Token] = []
    for start, stop in pairwise([0, *sorted(n for _, n in cut), len(row)]):
        done += [Token(",", ",", row[start].place, 0), *_entry(row[start:stop])]
    return done[1:]


def _gap(row: list[Token], index: int) -> _Gap | None:
    before, token = row[index - 1], row[index]
    signed = token.type in ("+", "-") and index + 1 < len(row) and not row[index + 1].gap
    if not token.gap or before.type not in ENDINGS or not (signed or token.type in OPERANDS):
        return None
    first, *rest = row[index + signed : index + 5]
    if [x.type for x in rest[:2]] == ["/", "number"]:
        rest = rest[2:]
    closed = not rest or (rest[0].gap > 0 and rest[0].type in ("number", "+", "-"))
    bare = first.type == "number" and closed
    in_power = any(x.type in ("^", "function") for x in row[max(index - 3, 0) : index - 1])
    after_number = before.type == "number" and not in_power
    if after_number and (bare or before.text == "0"):
        return _Gap.FIRM
    if token.type == "number" and (before.type == "number" or not rest):
        return _Gap.FIRM
    if token.gap >= WIDE_GAP:
        return _Gap.WIDE
    return _Gap.SIGN if signed or token.type == "number" else _Gap.FACTORS


def _entry(tokens: list[Token]) -> list[Token]:
    """In the brackets inside which no space divides."""
    first, last = tokens[0].place, tokens[-1].place
    return [Token(OPEN, OPEN, first, 0), *tokens, Token(CLOSE, CLOSE, last, 0)]
