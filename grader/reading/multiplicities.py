"""The ways of saying that a root is repeated, brought to the one that the grammar knows."""

from __future__ import annotations

import re

from eigensheet.grader.kinds import Fixed
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.source import Source, join
from eigensheet.grader.reading.tokens import TIMES

NUMBER_WORDS = {"zero": 0, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6}
NUMBER_WORDS |= {"seven": 7, "eight": 8, "nine": 9, "ten": 10, "eleven": 11, "twelve": 12}
_COUNTS = {"once": 1, "single": 1, "simple": 1, "twice": 2, "double": 2, "thrice": 3, "triple": 3}
_COUNTS |= {"quadruple": 4} | {word: n for word, n in NUMBER_WORDS.items() if n}
_WORD = "one|two|three|four|five|six"
_COUNT = rf"(?:\d{{1,3}}|{_WORD})"
_MULTIPLE = "single|simple|double|triple|quadruple"
_NOUN = r"(?: (?:root|pole|zero|eigenvalue))"
_EQUALS = rf"(?: of| is)? ?[=:]? ?{_COUNT}"
_SAID = (
    rf"(?:(?:with|of|has) )?(?:an? )?"
    rf"(?:(?:alg(?:ebraic|\.)? ?)?mult(?:iplicity|\.)?|order){_EQUALS}"
    rf"|(?:(?:repeated|occurs|counted) )?(?:{_COUNT} times|twice|thrice)|once|{_COUNT}[- ]?fold"
    rf"|(?:{_MULTIPLE}){_NOUN}?|x ?\d{{1,3}}|repeated{_NOUN}?(?! ?[,\w])|a\.?m\.? ?= ?\d{{1,3}}"
)
_SHORT = r"\* ?\d{1,3}|\d{1,3} ?[x*](?: repeated)?|(?:a\.?m\.?|m_?a?) ?[=:]? ?\d{1,3}"
_MULTIPLICITY = re.compile(
    rf"(?ai)[(\[] ?(?:an? |repeated{_NOUN}?, )?(?:{_SAID}|{_SHORT}) ?[)\]]"
    rf"|(?:, ?)?(?<![a-z])(?:{_SAID})(?![\w.])"
)
_GEOMETRIC = re.compile(
    rf"(?ai), ?(?:geo(?:m|metric)?\.?(?: ?mult(?:iplicity|\.)?)?|g\.?m\.?|m_?g){_EQUALS}(?= ?\))"
)
_AT = r"(?:at |in )?(?:[sz] ?= ?)?"
_FIRST = re.compile(rf"(?ai)\b(?:a )?({_MULTIPLE}){_NOUN}? {_AT}([-±\d][^,;\n]*)")
_COUNT_FIRST = re.compile(
    rf"(?ai)\b({_WORD}|\d)(?:{_NOUN}s?|(?= at )) {_AT}(-?[\d./]+)(?=\Z|, +(?:{_WORD}|a) )"
)
"""Not in "two poles at -1, -2" or "two poles at -1 ± j", where it counts them all."""
_EACH = re.compile(rf"(?ai),? *(\()?(?:(?:each|both|all) ({_SAID})|({_SAID}) each)(?(1)\))")
_CONJUGATE = re.compile(
    r"(?i)(?:[-+]|\A|(?<=[,=] ))((?:[\d./* ]|sqrt|√|\(\d+\)){0,20}[ij]"
    r"(?:[\d./*]|sqrt|√|\(\d+\)){0,20})"
    r"(?:, +| \((?:and|\+) | \(, +| \+ | plus | with )(?:its |the )?(?:complex )?"
    r"(?:conj(?:ugate|\.)?|c\.c\.?)\)?(?=,|\Z)"
)
_NEEDED = re.compile(r"(?i)[a-z]{2}|[mx*:]")
_SYMPY_COUNT = re.compile(r" ?: ?(?=\d+ ?[,}])")


def with_multiplicities(source: Source, fixed: Fixed) -> Source:
    if not _NEEDED.search(source.text):
        return source
    source = source.sub(_GEOMETRIC, "").sub(_CONJUGATE, lambda match: _paired(source, match))
    source = source.sub(_EACH, lambda match: _for_each(source, match))
    source = _with_count_last(_with_count_last(source, _COUNT_FIRST), _FIRST)
    source = source.sub(_MULTIPLICITY, lambda match: _counted(source, match, fixed))
    return source.sub(_SYMPY_COUNT, TIMES) if source.text.startswith("{") else source


def _with_count_last(source: Source, pattern: re.Pattern[str]) -> Source:
    return source.sub(pattern, lambda match: join([source.group(match, 2), _times(match[1])]))


def _counted(source: Source, match: re.Match[str], fixed: Fixed) -> str:
    """The word "repeated" gives no count. A length that the statement fixes does."""
    if not re.fullmatch(rf"(?i)\W*(?:a )?repeated{_NOUN}?\W*", match[0]):
        return _times(match[0])
    rest = source.text[: match.start()] + source.text[match.end() :]
    others = len(re.findall("[,;\n]", rest))
    is_plain = not re.search(f"[±∓{TIMES}]", rest) and not _MULTIPLICITY.search(rest)
    if is_plain and fixed.rows and fixed.rows - others > 1:
        return f" {TIMES}{fixed.rows - others}"
    if is_plain and not others and fixed.most != 2:
        raise Unreadable(
            "Say how often it is repeated, as in -2 (twice), or repeat the value.",
            source.origin[match.start()],
        )
    return _times(match[0])


def _times(phrase: str) -> str:
    words = re.findall(r"\d+|[a-z]+", phrase.lower().replace("fold", ""))
    counts = (str(_COUNTS.get(word, word)) for word in words)
    return f" {TIMES}{next(filter(str.isdigit, counts), 2)}"  # "Repeated" alone is twice.


def _paired(source: Source, match: re.Match[str]) -> Source:
    return join([source.group(match)[:0], "±", source.group(match, 1)])


def _for_each(source: Source, match: re.Match[str]) -> str:
    """After one ± pair, "each twice" is clear. After a list it may reach back any distance."""
    times = _times(match[2] or match[3])
    if times.endswith(f"{TIMES}1"):
        return ""
    if re.search("[,;\n]", source.text[: match.start()]):
        raise Unreadable(
            "Give the multiplicity after each value, or repeat the values.",
            source.origin[match.start()],
        )
    return times
