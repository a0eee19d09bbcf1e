"""Plain text cut into tokens, each of which knows how much space stood before it."""

from __future__ import annotations

import re
from typing import NamedTuple

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading import limits
from eigensheet.grader.reading.errors import Unreadable, ambiguous
from eigensheet.grader.reading.names import variables, vocabulary
from eigensheet.grader.reading.signs import CLOSE, OPEN
from eigensheet.grader.reading.source import Source

CLOSERS = {"(": ")", "[": "]", "{": "}", OPEN: CLOSE}
TIMES = "⨰"
"""Stands between a value and its multiplicity."""


class Token(NamedTuple):
    type: str
    """number, name, function, set, end, or the sign itself."""
    text: str
    place: int
    gap: int
    """The width of the space before it. A tab counts as a wide gap."""


_TOKEN = re.compile(
    r"(?P<gap>[ \t]*)(?:"
    r"(?P<dots>\.\.+)"
    r"|(?P<number>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?P<exponent>[eE][-+]?[0-9]+)?)"
    rf"|(?P<transpose>\.'|\.T\b|\^(?:T|{OPEN}T{CLOSE}|\(T\))(?![A-Za-z]))"
    rf"|(?P<sign>[<>!=]=|[-+*/^±∓,;\n()\[\]{{}}{OPEN}{CLOSE}'°∠|<>=&∨∈∖⊕{TIMES}])"
    r"|(?P<end>\Z)|)"
)
_WORD = re.compile(r"[^\W\d]\w*")
_LOST_CARET = re.compile(r"[eE](?P<rate>[-+]?[0-9.]*) ?t(?![a-df-z])|[eE][-+][0-9.]*\*?t\b")
_UNIT_STEP = re.compile(r"1\( ?t ?[-)]")


def tokenize(source: Source, kind: Kind) -> list[Token]:
    text, origin = source.text, source.origin
    words = vocabulary(kind)
    in_time = kind.entries in ("time", "function")
    tokens: list[Token] = []
    index = 0
    while match := _TOKEN.match(text, index):
        start, index = match.end("gap"), match.end()
        place, gap = origin[start], len(match["gap"].replace("\t", "  "))
        type_, word = match.lastgroup, text[start:index]
        if type_ == "end":
            break
        if type_ == "dots":
            raise Unreadable("Dots leave something out. Type every entry.", place)
        if type_ == "sign":
            type_ = word
        elif type_ == "transpose" and "T" in kind.parameters and word[0] == "^":
            type_, word, index = "^", "^", start + 1
        elif type_ == "number":
            limits.check_literal(word, place)
            if in_time and match["exponent"]:
                _refuse_lost_caret(source, start, match.start("exponent"))
            if in_time and _UNIT_STEP.match(text, start) and not _is_operand(tokens):
                type_, word = "function", "step"
            if not gap and _is_power(word, tokens, kind):
                tokens.append(Token("^", "^", place, 0))
        elif type_ != "transpose":
            found = words.match(text, start)
            if found is None or (not gap and _is_doubled(tokens, found[:2])):
                raise _unknown(source, start, kind)
            type_, word, index = found
            if in_time and word in ("e", "E") and text[index : index + 1] in ("-", "+"):
                _refuse_lost_caret(source, start, start)
        tokens.append(Token(type_, word, place, gap))
        limits.check_tokens(len(tokens), place)
    return [*tokens, Token("end", "", origin[-1], 0)]


def partners(tokens: list[Token]) -> dict[int, int]:
    """For each opening bracket, the index of the bracket that closes it, or of the end."""
    found: dict[int, int] = {}
    waiting: list[int] = []
    for index, token in enumerate(tokens):
        if token.type in CLOSERS:
            waiting.append(index)
            limits.check_nesting(len(waiting), token.place)
        elif waiting and token.type in (")", "]", "}", CLOSE):
            found[waiting.pop()] = index
    return found | dict.fromkeys(waiting, len(tokens) - 1)


def _is_power(number: str, tokens: list[Token], kind: Kind) -> bool:
    """Pasted as plain text, s³ - 5s² loses its raised digits. Nobody writes 3s as s3."""
    if kind.entries not in ("polynomial", "rational") or not re.fullmatch("[2-9]", number):
        return False
    return bool(tokens) and tokens[-1].text in variables(kind)


def _is_operand(tokens: list[Token]) -> bool:
    return bool(tokens) and tokens[-1].type in ("^", "/")


def _is_doubled(tokens: list[Token], name: tuple[str, str]) -> bool:
    """A letter twice running belongs to a word, such as "see", and is no product."""
    return bool(tokens) and name[0] == "name" and tokens[-1][:2] == name


def _refuse_lost_caret(source: Source, start: int, letter: int) -> None:
    """In 2e-3t the e may be scientific notation, or an exponential that has lost its caret."""
    match = _LOST_CARET.match(source.text, letter)
    if match is None or (match["rate"] is None and start < letter):
        return
    before, rate = source.text[start:letter], match[0][1:-1].rstrip(" *")
    literal = f"({before}e{rate})*t" if before else f"e {rate[0]} {rate[1:]}t"
    raise ambiguous(f"{before}e^({rate}t)", literal, source.origin[letter])


def _unknown(source: Source, index: int, kind: Kind) -> Unreadable:
    text = source.text
    if not text[index].isalpha() and text[index] not in "_∞":
        sign = text[index] if text[index].isprintable() else f"U+{ord(text[index]):04X}"
        remedy = "Give one value, without the working." if sign == "=" else "Remove or retype it."
        return Unreadable(f"The sign {sign} has no meaning here. {remedy}", source.origin[index])
    while index and text[index - 1].isalpha():
        index -= 1
    match = _WORD.match(text, index)
    word = match[0][:20] if match else text[index]
    letters = [" or ".join(variables(kind)), *kind.parameters]
    allowed = ", ".join(filter(None, letters))
    if word.lower() in ("nan", "inf", "infinity", "oo", "zoo", "∞"):
        message = f"{word} is not a finite number. Look for a division by zero in your work."
    elif word.lower() == "or":
        message = "This offers two answers. Give only one."
    elif allowed:
        message = f'The name "{word}" is not known here. Write the answer in terms of {allowed}.'
    else:
        message = f'The name "{word}" is not known here. Give numbers only, with no names or units.'
    return Unreadable(message, source.origin[index])
