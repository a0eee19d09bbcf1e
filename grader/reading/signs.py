"""Unicode, and each program's spelling of an operator, brought to one plain spelling.

NFKC is applied to single characters only, after superscripts and fractions are taken care of:
on its own it would turn 10³ into 103.
"""

from __future__ import annotations

import math
import re
import unicodedata

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.errors import Unreadable, ambiguous
from eigensheet.grader.reading.source import Source

OPEN, CLOSE = "⟮", "⟯"
"""Brackets that group but were never seen, such as those round the parts of a fraction."""

_SAME = {
    "-": "−–—‐‑‒﹣－˗",
    "*": "×·⋅∙•∗✕⨯",
    "/": "÷∕⁄",
    "^": "ˆ＾‸\u0302",
    "'": "′’‘ʹ´\u0307",
    "''": "″",
    "(": "⟨〈〈❨",
    ")": "⟩〉〉❩",
    "[": "【⟦",
    "]": "】⟧",
    "|": "∣",
    "<=": "≤⩽≦",
    ">=": "≥⩾≧",
    "!=": "≠",
    "=": "≈≃≅≔",
    "->": "→↦",
    "cbrt": "∛",
    "&": "∧∩⋀⋂",
    "∪": "⋃",
    "∨": "⋁",
    "i": "ı",
    "°": "º˚",
    "∅": "Ø⌀",
    "∈": "∊ϵ",
    "ℝ": "ℝ",
    "^T": "ᵀ",
    "T": "⊤",
    "\n": "\r\x0b\x0c\x85\u2028\u2029",
    "": "\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\u2063\ufeff\xad\ufe0f",
}
_PLAIN = {sign: plain for plain, signs in _SAME.items() for sign in signs}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁱʲᵗᵏⁿˢᶻ"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉"
_UNUSUAL = re.compile(
    rf"(?P<fraction>(?<![\w)])[{_RAISED[:10]}]+[/⁄][{_LOWERED}]+)"
    rf"|(?P<raised>[{_RAISED}]+(?:[.·˙][{_RAISED[:10]}][{_RAISED}]*)?)"
    rf"|(?P<lowered>[{_LOWERED}]+(?:,[{_LOWERED}]+)*)|\r\n|[^\t\n -~]"
)
_HALF_RAISED = re.compile(rf"e[{_RAISED[:12]}]+t")
_OPERATORS = {
    "**": "^",
    ".**": "^",
    ".^": "^",
    ".*": "*",
    "./": "/",
    "+/-": "±",
    "-/+": "∓",
    "=<": "<=",
    "< =": "<=",
    "> =": ">=",
    "=>": ">=",
    "~=": "!=",
    "<>": "!=",
    "=/=": "!=",
    ":=": "=",
    "&&": "&",
    "@": "*",
}
_OPERATOR = re.compile("|".join(map(re.escape, sorted(_OPERATORS, key=len, reverse=True))))
_TIMES_TEN = re.compile(r"(?<=\d) ?[xX] ?(?=10\^)")
# Only in a product or a quotient, as in t^3/3!: elsewhere the sign may be an exclamation.
_FACTORIAL = re.compile(
    r"(?<=/)(\d)!(?![!=\d]|[.,]\d|[eE][-+]?\d)|(?<![\w.^,])(?<!\^[-+ ])(\d)!(?= ?[/*])"
)
_ENTRYWISE = re.compile(
    r"\][)']? ?\.(?:\^|\* ?(?:\[|diag|eye|ones|inv))|array\([^()]*\) ?\*(?:\*| ?array\()"
)
_DOUBLE_BAR = re.compile(r"\|\|")


def plain_characters(source: Source) -> Source:
    return source.sub(_UNUSUAL, _plain)


def plain_operators(source: Source, kind: Kind) -> Source:
    if "]" in source.text and (match := _ENTRYWISE.search(source.text)):
        raise Unreadable(
            "This works entry by entry in the program it comes from. Work it out, and give the"
            " entries.",
            source.origin[match.start() + 1],
        )
    source = source.sub(_OPERATOR, lambda match: _OPERATORS[match[0]])
    if "!" in source.text:
        source = source.sub(_FACTORIAL, lambda match: str(math.factorial(int(match[0][0]))))
    if kind.entries == "number" and "10^" in source.text:
        source = source.sub(_TIMES_TEN, "*")
    return source.sub(_DOUBLE_BAR, "∨") if kind.shape in ("range", "multiset") else source


def is_blank(text: str) -> bool:
    """Whether the text holds nothing but spaces, seen or unseen."""
    return not text.strip(" \t\n\xa0" + _SAME[""] + _SAME["\n"]).strip()


def _plain(match: re.Match[str]) -> str:
    sign = match[0]
    if sign == "\r\n":
        return "\n"
    if sign in _PLAIN:
        return _PLAIN[sign]
    flat = unicodedata.normalize("NFKC", re.sub("[·˙]", ".", sign)).replace("−", "-")
    if match["raised"]:
        around = match.string[max(match.start() - 1, 0) : match.end() + 1]
        if _HALF_RAISED.fullmatch(around):
            raise ambiguous(f"e^({flat}t)", f"e^({flat})*t", match.end())
        return f"^{OPEN}{flat}{CLOSE}"
    if match["lowered"]:
        return "_" + flat
    if match["fraction"] or "⁄" in flat:
        return OPEN + flat.replace("⁄", "/") + CLOSE
    # Only a change of font or width keeps the meaning; a raised or circled letter does not.
    harmless = ("<font>", "<wide>", "<noBreak>", "<compat>", "<small>")
    return flat if flat.isspace() or unicodedata.decomposition(sign).startswith(harmless) else sign
