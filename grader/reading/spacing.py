"""What a space means: the end of an entry, as in MATLAB, or a product, as on paper."""

from __future__ import annotations

import re
from itertools import pairwise

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.cursor import ENDINGS, OPERANDS, WIDE_GAP, Cursor
from eigensheet.grader.reading.errors import Unreadable, ambiguous
from eigensheet.grader.reading.tokens import Token
from eigensheet.grader.reading.tree import Group, Node, Number, Product, Sum, spell


def row_has_commas(cursor: Cursor) -> bool:
    for index in cursor.level(cursor.index):
        type_ = cursor.tokens[index].type
        if type_ in (";", "\n"):
            break
        if type_ == "," and cursor.tokens[index + 1].type not in ("\n", "end"):
            return True
    return False


def is_tall(cursor: Cursor, start: int) -> bool:
    """Whether the bracket whose contents begin at `start` has several rows."""
    return any(cursor.tokens[index].type in (";", "\n") for index in cursor.level(start))


def holds_entries(cursor: Cursor, kind: Kind) -> bool:
    """Whether the round bracket ahead holds a list, as (1, 2) and (1 -2) do."""
    tokens = cursor.tokens
    after = cursor.peek(cursor.partner[cursor.index] + 1 - cursor.index)
    spaced = kind.entries == "number" and kind.shape not in ("scalar", "range")
    for index in cursor.level(cursor.index + 1):
        token = tokens[index]
        if token.type in (",", ";"):
            return True
        if spaced and token.gap and tokens[index - 1].type in ENDINGS:
            signed = token.type == "-" and not tokens[index + 1].gap
            if token.type == "number" or (signed and after.type not in ("/", "*", "^")):
                return True
    return False


def sign_ends_entry(cursor: Cursor, narrowest: int, entry: Node) -> bool:
    """Whether the sign ahead starts the next entry: [1 -2] has two, [1 - 2] and [1-2] one."""
    sign, operand, after = cursor.token, cursor.peek(1), cursor.peek(2)
    if not sign.gap or operand.gap or sign.type in "±∓":
        return False
    splits = sign.gap >= narrowest
    plain = operand.type == "number" and (
        after.type not in (*OPERANDS, "*", "/", "^") or (after.gap > 0 and after.type == "number")
    )
    complex_ = sign.type == "+" and any(
        _is_unit(token) and not token.gap for token in (operand, after)
    )
    if (splits and complex_ and _is_real(entry)) or (not splits and plain and _is_real(entry)):
        second = operand.text + (
            "j" if complex_ and operand is not after and _is_unit(after) else ""
        )
        raise ambiguous(
            f"one value, {spell(entry)} {sign.text} {second},",
            f"two, {spell(entry)}, {sign.text.strip('+')}{second}",
            sign.place,
        )
    return splits


def gap_ends_entry(cursor: Cursor, kind: Kind, term: Node, sign: Token | None) -> bool:
    """Whether the gap before the factor ahead ends the entry, in a row that gaps divide.

    `term` is the last factor read, and `sign` the one that joined its term to the entry.
    """
    token, before = cursor.token, cursor.peek(-1)
    if token.gap >= WIDE_GAP:
        return True
    paired = sign is not None and sign.type in "±∓"
    loose = paired or (sign is not None and sign.gap > 0)
    bare_unit = _is_unit(before) and cursor.peek(-2).type != "number"
    numbers = kind.entries == "number"
    if paired and (token.type != "number" or bare_unit):
        return False
    if token.type == "number":
        doubtful = loose and bare_unit
    elif _is_unit(token) and sign is not None and not _is_unit(before):
        if numbers and not any(map(_is_unit, _entry_so_far(cursor))):
            return False
        doubtful = loose
    elif numbers and kind.shape == "multiset":
        doubtful = True
    else:
        doubtful = loose and (
            bare_unit or (before.type == "number" and cursor.peek(-2).type != "^")
        )
    if doubtful:
        second = token.text + {"function": "(…)", "(": "…)"}.get(token.type, "")
        raise _product_or_entries(spell(term), second, token.place)
    return True


def refuse_spaced_products(group: Group, tokens: list[Token]) -> None:
    """[2 e^t; t e^t] has two columns to MATLAB, and one to most people.

    It is unclear if every row would lose as many entries by being read as products.
    """
    wide = {token.place for token in tokens if token.gap >= WIDE_GAP}
    wide |= {b.place for a, b in pairwise(tokens) if a.gap >= WIDE_GAP and a.type == "("}
    width = len(group.rows[0])
    if width < 2 or (wide and width == 2):
        return
    pairs = [
        [(a, b) for a, b in pairwise(row) if b.place not in wide and _look_multiplied(a, b)]
        for row in group.rows
    ]
    if len(group.rows) == 1 and (2 * len(pairs[0]) != width or "/" in spell(group.entries[-1])):
        return
    if pairs[0] and len({len(row) - len(x) for row, x in zip(group.rows, pairs, strict=True)}) == 1:
        first, second = pairs[0][0]
        raise _product_or_entries(spell(first), spell(second), second.place)


def _product_or_entries(first: str, second: str, place: int) -> Unreadable:
    return ambiguous(f"a product, {first}*{second},", f"two entries, {first}, {second}", place)


def _entry_so_far(cursor: Cursor) -> list[Token]:
    """The tokens back to the last gap that had an operand on either side."""
    back = 1
    while cursor.peek(-back - 1).type not in ("end", "[", "{", ";", "\n"):
        token, before = cursor.peek(-back), cursor.peek(-back - 1)
        starts = token.type in OPERANDS or not cursor.peek(1 - back).gap
        if token.gap and starts and before.type in ENDINGS:
            break
        back += 1
    return cursor.tokens[cursor.index - back : cursor.index]


def _is_unit(token: Token) -> bool:
    return token.type == "name" and token.text in ("j", "I")


def _is_real(node: Node) -> bool:
    if isinstance(node, Sum) and len(node.terms) == 1:
        node = node.terms[0][1]
    if isinstance(node, Product):
        return all(isinstance(factor, Number) for _, factor in node.factors)
    return isinstance(node, Number)


def _look_multiplied(left: Node, right: Node) -> bool:
    """Whether people write such factors side by side: 2 s, t e^t, e^t cos(t)."""
    first, second = spell(left).lstrip("-"), spell(right)
    if _is_real(left):
        return first not in ("0", "1") and (second[0].isalpha() or second[0] == "(")
    if isinstance(left, Sum) and len(left.terms) > 1:
        return False
    if "exp(" in first:
        return second.startswith(("cos", "sin")) and not re.search("cos|sin", first)
    return "(" not in first and second.startswith(("exp", "cos", "sin"))
