"""Notation of Julia, Maxima, Maple, Word and others, rewritten as the grammar knows it."""

from __future__ import annotations

import re

from eigensheet.grader.reading.errors import ambiguous
from eigensheet.grader.reading.source import Source, join

_NEEDED = re.compile(r"""[%"&■;:'J\\]|\] ?x|//|->|d/d|<<|\*\*|\]\[|[A-Za-z]{3}""")
_ARGUMENT = r"(?:[^(),]|\([^()]*\))+"
_SPELLINGS = {
    "%e": "E",
    "%i": "j",
    "%pi": "pi",
    "&lt;": "<",
    "&gt;": ">",
    "&le;": "<=",
    "&ge;": ">=",
    "&amp;": "&",
    "\\oplus": "⊕",
}
_SPELLING = re.compile(r"%(?:e|i|pi)\b|&(?:[lg][te]|amp);|\\oplus")
_JULIA_RATIONAL = re.compile(r"(?<=\d)//(?=\d)")
_QUOTED = re.compile(r'(?<![^\s;,=])"([^"\n]*)"(?![^\s;,.])|\A\s*\*\*([^*]+)\*\*\s*\Z')
_MATRIX_STRING = re.compile(r"""(?<=matrix\()['"]([^'"]*)['"](?=\))""")
_TOUCHING_ROWS = re.compile(r"(?<=\])(?=\[)")
_NESTED_ROWS = re.compile(r"\[ ?(?:\[[^\[\];]*\]){2,24} ?\]")
_WORD_MATRIX = re.compile(r"■\(((?:[^()]|\([^()]*\))*)\)")
_WORD_SEPARATOR = re.compile("[&@]")
_WRAPPER = re.compile(r"\b(?:sym|vpa|Polynomial)(?=\()")
_SOLUTION = re.compile(
    r"\A\s*MatrixForm\[(.*)\]\s*\Z|\A\s*(?:Eq\(\w+\(t\), (.*)\)|\{\{\w+\[t\] -> ([^{}]*)\}\})\s*\Z"
)
_SOLVED_KEY = re.compile(r"\{[a-z]+: ([^{}:]*)\}")
_DERIVATIVE = re.compile(r"Derivative\[(\d)\]\[DiracDelta\]|\bd/dt ?(?:δ|delta)")
_OVERLINE = "\u0305"
_OVERLINED = re.compile(rf"(?<![\d.])(\d{{0,9}})\.(\d{{0,9}}?)((?:\d{_OVERLINE}){{1,9}})")
_BRACKETED_PERIOD = re.compile(r"-?(\d{1,9})\.(\d{0,9})\((\d{1,9})\)")
_MAPLE_MATRIX = re.compile(
    r"<(?:<[^<>|;,]*,[^<>|;]*>(?: ?\| ?<[^<>|;]*>)+|[^<>|;,]*,[^<>|;]*;[^<>|]*)>"
)
_MAPLE_SIGN = re.compile("[,|]")
_KEY = re.compile(r"(?:(?<=[{, ][^\W\d]\d)|(?<=[{, ][^\W\d]_\d)):(?!=)")
_JORDAN_BLOCK = re.compile(r"(?<![A-Za-z])J_?(?:(\d\d?)|\{(\d\d?)\})\((?=[^(),;]*\)(?! *=))")
_SET_MINUS = re.compile(
    r"(?<=\}) *\\(?: +|setminus *|backslash *)(?=\\?\{)|(?<=\d\}) +\\(?=\{[^\\]*\Z)"
)
_CROSS = re.compile(r"(?<=\]) ?x ?(?=\[)")
_COMPLEX = re.compile(rf"\b[Cc]omplex\(({_ARGUMENT}),({_ARGUMENT})\)")


def plain_dialect(source: Source) -> Source:
    if not _NEEDED.search(source.text):
        return source
    source = source.sub(_SPELLING, lambda match: _SPELLINGS[match[0]]).sub(_JULIA_RATIONAL, "/")
    source = source.sub(_MATRIX_STRING, lambda match: _between("[", source.group(match, 1), "]"))
    for wrapper in (_QUOTED, _SOLUTION, _SOLVED_KEY):
        source = _unwrapped(source, wrapper)
    source = source.sub(_NESTED_ROWS, lambda match: source.group(match).sub(_TOUCHING_ROWS, ","))
    source = source.sub(_WORD_MATRIX, lambda match: _word_matrix(source.group(match, 1)))
    source = source.sub(_MAPLE_MATRIX, lambda match: _maple_rows(source.group(match)))
    if source.text.startswith("{") and source.text.endswith("}"):
        source = source.sub(_KEY, "=")
    source = source.sub(_JORDAN_BLOCK, lambda match: f"jordanblock({match[1] or match[2]}, ")
    source = source.sub(_SET_MINUS, "∖").sub(_CROSS, "*")
    source = source.sub(_DERIVATIVE, lambda match: "delta" + "'" * int(match[1] or 1))
    return source.sub(_COMPLEX, r"((\1)+(\2)*j)").sub(_WRAPPER, "")


def repeating(match: re.Match[str]) -> str:
    """A decimal as a fraction, from its whole part, its first digits and its period."""
    whole, fixed, period = match[1], match[2], match[3].replace(_OVERLINE, "")
    top = int(whole + fixed + period) - int(whole + fixed or "0")
    return f"({top}/{'9' * len(period)}{'0' * len(fixed)})"


def with_repeating_digits(source: Source) -> Source:
    """0.(6), and 0.16 with a line over the 6. With digits before it, a bracket may be a factor."""
    if match := _BRACKETED_PERIOD.fullmatch(source.text):
        if match[2]:
            product = f"{match[1]}.{match[2]}*{match[3]}"
            raise ambiguous(repeating(match), product, source.origin[match.start(3) - 1])
        return source.sub(_BRACKETED_PERIOD, lambda m: "-" * m[0].startswith("-") + repeating(m))
    return source.sub(_OVERLINED, repeating) if _OVERLINE in source.text else source


def _maple_rows(source: Source) -> Source:
    """<1, 2; 3, 4> by rows, and <<1, 3> | <2, 4>> by columns."""
    if ";" not in source.text:
        source = source.sub(_MAPLE_SIGN, lambda m: {",": ";", "|": ","}.get(m[0], m[0]))
    return Source(source.text.replace("<", "[").replace(">", "]"), source.origin)


def _between(before: str, inside: Source, after: str) -> Source:
    return join([inside[:0], before, inside, after])


def _unwrapped(source: Source, wrapper: re.Pattern[str]) -> Source:
    return source.sub(wrapper, lambda match: source.group(match, match.lastindex or 0))


def _word_matrix(cells: Source) -> Source:
    return _between("[", cells.sub(_WORD_SEPARATOR, lambda m: ", " if m[0] == "&" else "; "), "]")
