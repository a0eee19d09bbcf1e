"""Factors that stand side by side: how far they reach, and when it is unclear."""

from __future__ import annotations

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.cursor import Cursor
from eigensheet.grader.reading.errors import Unreadable, ambiguous
from eigensheet.grader.reading.signs import CLOSE, OPEN
from eigensheet.grader.reading.tokens import Token
from eigensheet.grader.reading.tree import (
    CONSTANTS,
    Call,
    Name,
    Node,
    Number,
    Power,
    Product,
    Sum,
    is_list,
    spell,
    varies,
)


def is_variable(token: Token) -> bool:
    return token.type == "name" and token.text not in CONSTANTS


def check_neighbours(cursor: Cursor, last: Node) -> None:
    """Refuse the factor ahead if, with no operator, it is more likely a slip than a product."""
    token, before = cursor.token, cursor.peek(-1)
    if token.type == "number":
        check_number(cursor, last)
    elif token.type == "(" and isinstance(last, Name) and last.text in ("e", "E"):
        raise ambiguous("e^(…)", "e*(…)", token.place)
    elif is_variable(token) and not token.gap and before.type == ")" and _is_bare_rate(last):
        rate = f"({spell(last)[4:-1]})"
        raise ambiguous(f"e^({rate}*{token.text})", f"e^{rate}*{token.text}", token.place)
    elif token.type == "(" and token.gap and _is_aside(cursor, last):
        value = "".join(part.text for part in cursor.tokens[cursor.index + 1 :][:2]).rstrip(")")
        raise ambiguous(f"{spell(last)} alone", f"{spell(last)}*({value})", token.place)
    elif isinstance(last, Number) and before.type == "number":
        inside = range(cursor.index, cursor.partner.get(cursor.index, 0))
        shape = [
            cursor.tokens[n].type for n in inside if cursor.tokens[n].type not in (OPEN, CLOSE)
        ]
        fraction = token.type == OPEN and shape == ["number", "/", "number"]
        if fraction and last.decimal is None:
            raise ambiguous(f"{last.text} + a/b", f"{last.text}*a/b", token.place)


def _is_aside(cursor: Cursor, last: Node) -> bool:
    """Whether the bracket ahead ends an entry with one decimal, as in -1 + √2 (0.414)."""
    size = cursor.partner[cursor.index] - cursor.index
    number, after = cursor.peek(size - 1), cursor.peek(size + 1)
    alone = size == 2 + (cursor.peek(1).type == "-") and "." in number.text
    return alone and after.type in (",", ";", "\n", "end") and not varies(last)


def _is_bare_rate(node: Node) -> bool:
    """Whether it is like e^(-1+2j), whose brackets may be round the rate alone."""
    if not isinstance(node, Power) or not isinstance(node.exponent, Sum):
        return False
    return spell(node.base) == "e" and len(node.exponent.terms) > 1 and not varies(node)


def check_number(cursor: Cursor, last: Node) -> None:
    token, before, after = cursor.token, cursor.peek(-1), cursor.peek(1)
    if isinstance(last, Name) and last.text in ("j", "I") and cursor.peek(-2).type != "number":
        return
    leads = after.type in ("name", "function") and (token.gap > 0 or before.type == CLOSE)
    if before.type != "number" and leads and not is_list(last):
        return
    if before.type == "number" or token.gap or is_list(last):
        raise Unreadable("An operator or a comma is missing before this number.", token.place)
    base = spell(last) if isinstance(last, Name | Call) else f"({spell(last)})"
    raise Unreadable(
        f"An operator is missing. Type {base}^{token.text} or {base}*{token.text},"
        " or put the value in place of a name.",
        token.place,
    )


def check_after_division(factors: list[tuple[str, Node]], factor: Node, token: Token) -> None:
    """In 1/2s and 1/s(s+2) the last factor may be above or below the bar.

    A space ends a constant denominator, as in 1/2 t. A matrix, a step or an impulse cannot be
    part of one.
    """
    below = factors[-1][1]
    signal = isinstance(factor, Call) and factor.function in ("step", "delta")
    if is_list(factor) or signal or (token.gap and not varies(below)):
        return
    above = spell(Product(0, tuple(factors[:-1])))
    if spell(below).isdigit() and _is_mode(factor, above):
        return
    both = spell(Product(0, (("*", below), ("*", factor))))
    outside = spell(Product(0, (("*", Product(0, tuple(factors))), ("*", factor))))
    raise ambiguous(f"{above}/({both})", outside, token.place)


def _is_mode(factor: Node, above: str) -> bool:
    """Whether nobody would mean it below the bar, as in 35/4e^-4t. Some would in 1/2e^t."""
    start = "exp(" if above.isdigit() and above != "1" else "exp(-"
    return varies(factor) and spell(factor).startswith(start)


def check_root(cursor: Cursor, base: Node, exponent: Node, kind: Kind) -> None:
    """In (1-2t)^1/2 the fraction may be the exponent. In t^3/2 it is taken not to be."""
    bar, below = cursor.token, cursor.peek(1)
    if bar.type != "/" or bar.gap or below.gap or not below.text.isdigit():
        return
    top = spell(exponent)
    odd = kind.entries == "function" and isinstance(base, Sum) and top in ("3", "-3", "5")
    first = top in ("1", "-1") and kind.entries not in ("polynomial", "rational")
    if first or (odd and below.text == "2"):
        start = f"({spell(base)})^({top}"
        raise ambiguous(f"{start}/{below.text})", f"{start})/{below.text}", bar.place)


def check_sets(cursor: Cursor) -> None:
    """{1, 2} - {2} and {1, 2}\\{2} are neither two lists nor arithmetic on their entries."""
    before = cursor.peek(-2 if cursor.peek(-1).type in ("-", "+", "/", "*") else -1)
    if before.type == "}":
        raise Unreadable(
            "This combines two sets. Give one list, of the values that you mean.",
            cursor.token.place,
        )


def time_follows(cursor: Cursor) -> bool:
    """In e^-2*t and cos 3*t the constant is a rate. Before another exponential it may not be."""
    skip = int(cursor.token.type == "*")
    time, after = cursor.peek(skip), cursor.peek(skip + 1)
    if time[:2] != ("name", "t") or (not skip and time.gap >= cursor.narrowest):
        return False
    following = cursor.peek(skip + 2) if after.type == "*" else after
    return after.type != "^" and following.text not in ("e", "E", "exp")


def continues(cursor: Cursor, head: str) -> bool:
    """Whether the factor ahead still belongs to an exponent or argument without brackets."""
    token = cursor.token
    if token.gap and (head.endswith("^") or token.gap >= cursor.narrowest):
        return False
    if token.type == "name":
        return token.text not in ("e", "E")
    return token.type in ("number", OPEN) or (token.type == "function" and token.text == "sqrt")


def check_reach(cursor: Cursor, head: str, node: Node, *, lone: bool) -> None:
    token, after = cursor.token, cursor.peek(1)
    constant = not varies(node)
    if token.type == "/":
        doubtful = not lone and not token.gap and after.type in ("number", "name", "function")
    elif token.type == "*":
        doubtful = constant and (is_variable(after) or after.text in ("j", "pi"))
    elif token.gap >= cursor.narrowest:
        doubtful = False
    elif constant:
        doubtful = is_variable(token) or (token.type == "(" and not token.gap)
    else:
        doubtful = token.type == "name" or token.text == "sqrt"
        doubtful = doubtful and not token.gap and token.text not in ("e", "E")
    if doubtful:
        operator = token.type if token.type in ("*", "/") else "*"
        operand = after if token.type in ("*", "/") else token
        rest = operator + (operand.text if operand.type in ("number", "name") else "(…)")
        raise ambiguous(f"{head}({spell(node)}{rest})", f"{head}({spell(node)}){rest}", token.place)
