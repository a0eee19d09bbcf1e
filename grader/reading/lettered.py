"""Answers to a multiple-choice question: one letter, or several."""

from __future__ import annotations

import re

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.remarks import REASON, Aside, objection, second_answer
from eigensheet.grader.reading.result import LEFT_OUT, Reading
from eigensheet.grader.reading.source import Source

_LEAD = re.compile(
    r"(?i)\A(?:[\s$*\"'`]|\\(?:text\w*|mathrm|boxed)(?=\{)|only\b|both\b|i (?:choose|chose|pick)\b"
    r"|(?:(?:the|my) )?(?:(?:right|correct) )?(?:answer|ans|choice|option|alternative|statement)s?"
    r"\b(?: is\b| are\b)? ?[:=]?)*"
)
_ITEM = re.compile(
    r"(?i)(?:(?:option|choice) )?[(\[{\"']{0,2} ?(?P<letters>[a-z]+)\b(?: ?[)\]}\"'$*`]){0,3}"
)
_BETWEEN = re.compile(r"(?i)\.?(?:[\s,;&+]|\band\b)*")
_REMARK = re.compile(r" \((?![a-zA-Z]\b[ ,)])(?P<words>[^()\n]{3,200})\)")
_CLOSE = re.compile(r"(?i)(?: only\b| (?:is|are) (?:right|correct|true)\b)?")
_SET_OFF = re.compile(rf"(?i) *(?:[,;:.(#%\n]|-+ |(?=(?:{REASON})\b))[\s.]*")
_ANNOUNCED = re.compile(rf"(?i)(?:{REASON})\b(?! well)")
_NONE = re.compile(r"(?i)none(?: of (?:them|these|the above))?\b")
_ALL = re.compile(r"(?i)all(?: of (?:them|these|the above))?\b")
_PAIR = re.compile(r"(?<=[a-z] )[(\[][A-Z], ?[A-Z]{1,2}[)\]]")
_NAMED = re.compile(
    r"(?i)(?:\A|[,;:.\n&+]|\b(?:and|or|also|plus|well as|so is|so does|but|then|option|choice)\b)"
    r"[\s(]*\b(?P<letter>[a-z])\b(?P<after>[^\n,;.]*)"
)
_DISMISSED = re.compile(r"(?i)\)? (?:is|are) (?:false|not true)\b|\)? fails\b| ?[=<>^*/(]")


def read_letters(source: Source, kind: Kind) -> Reading:
    """The value is the letters in order, as in "a, c", or "none"."""
    if noted := LEFT_OUT.search(source.text):
        return read_letters(source[: noted.start()], kind).without(noted[1])
    text = source.text
    at = _end(_LEAD, text, 0)
    asides: list[Source] = []
    if kind.several and (word := _NONE.match(text, at) or _ALL.match(text, at)):
        typed, at = "" if word.re is _NONE else "".join(kind.choices), word.end()
    else:
        typed, at = _listed(source, at, kind, asides)
    closed = _end(_CLOSE, text, at)
    if text[closed:].strip(" .,;!\n"):
        start = _end(_SET_OFF, text, closed)
        if start == closed and text[closed - 1] != ")":
            raise _how(kind, source.origin[closed])
        asides.append(source[start:].strip())
    chosen = sorted(set(typed.lower()))
    for aside in asides:
        _check(aside, typed, kind)
    if len(chosen) > 1 and not kind.several:
        raise Unreadable("Only one of the choices is right. Give one letter.", 0)
    value = ", ".join(chosen) or "none"
    return Reading(value, value, value).without("; ".join(aside.text for aside in asides))


def _end(pattern: re.Pattern[str], text: str, at: int) -> int:
    found = pattern.match(text, at)
    return found.end() if found else at


def _listed(source: Source, at: int, kind: Kind, asides: list[Source]) -> tuple[str, int]:
    """The letters as typed, and where they end. Remarks between them are added to `asides`."""
    text, typed, start = source.text, "", at
    while (item := _ITEM.match(text, start)) and _are_choices(item["letters"], kind):
        typed, at = typed + item["letters"], item.end()
        if remark := _REMARK.match(text, at):
            asides.append(source.group(remark, "words"))
            at = remark.end()
        start = _end(_BETWEEN, text, at)
        # In "b, a stable system" and "b, A is stable", the second letter opens a remark.
        if re.match(rf"(?i)[a-z] (?!(?:and|only|are|{REASON})\b)[a-z]{{2}}", text[start:]):
            break
    if not typed:
        raise _how(kind, 0)
    return typed, at


def _are_choices(word: str, kind: Kind) -> bool:
    """Three letters that run together must be in order, so that "bad" is no answer."""
    letters = list(word.lower())
    in_order = len(letters) < 3 or letters == sorted(letters)
    return in_order and len(set(letters)) == len(letters) and set(letters) <= set(kind.choices)


def _check(aside: Source, typed: str, kind: Kind) -> None:
    """Refuse words that hedge, or that may add a choice or take one back."""
    text = aside.text
    if not text:
        return
    announced = bool(_ANNOUNCED.match(text))
    if refusal := objection(Aside(aside, announced), kind, None, none=False):
        raise refusal
    if not announced and not re.search(r"[^\W\d]{2}|[=<>]", text):
        raise _how(kind, aside.origin[0])
    denied = re.findall(r"\b(?:not|without) \(?([a-z])\b(?! [a-z]{2})", text.lower())
    if set(denied) & set(typed.lower()):
        raise second_answer(aside.origin[0])
    for named in _NAMED.finditer(_PAIR.sub("the pair", text)):
        letter, after = named["letter"], named["after"]
        is_claim = re.match(
            rf"(?i)\W*\Z|\)| (?:too|also|and|{REASON}|is (?:also|right|correct|true))\b", after
        )
        is_word = letter == "a" or (letter.isupper() and typed.islower())
        if letter.lower() in set(kind.choices) - set(typed.lower()):
            if not _DISMISSED.match(after) and (is_claim or not is_word):
                raise second_answer(aside.origin[0])
        elif letter.lower() in typed.lower() and re.match(r"\)? is (?:false|not true)", after):
            raise second_answer(aside.origin[0])


def _how(kind: Kind, place: int) -> Unreadable:
    span = f"from a to {kind.choices[-1]}"
    what = f"letters {span}, with commas between them" if kind.several else f"one letter {span}"
    return Unreadable(f'Type {what}. Put "because" before a reason.', place)
