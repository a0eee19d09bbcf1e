"""A formula in a line of text is not broken inside a bracket, nor at all if it is short.

Neither engine breaks a group, so what stands between the brackets is put into braces.
"""

import re
from functools import lru_cache

from eigensheet.typeset.widths import width

_WIDEST = 11.0
_SIZE = r"\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])\s*"
_TOKEN = re.compile(rf"(?:{_SIZE})?(?:\\[A-Za-z]+|\\.|\S)")
_OPERATOR = re.compile(r"[-+=<>]|\\(?:pm|mp|cdot|times|[lgn]eq?|in|to)(?![A-Za-z])")
_CANNOT_BE_GROUPED = re.compile(r"[&$%]|\\\\|\\(?:middle|begin|end)")
_BETWEEN_FACTORS = re.compile(r"\}(?:\\right)?\)(?:\^\{\d+\})?(?=\(|\\left\()")
_BREAKABLE = re.compile(
    r"=|[\w})|]\s*[-+<>]|\\(?:[lgn]eq?|approx|gets|to|in|times|cdot|pm|\w*arrow)\b"
)
_INLINE = re.compile(
    r"\\verb\*?(.).*?\1|(?s:\\begin\{verbatim\}.*?\\end\{verbatim\})|\\.|%.*"
    r"|(?s:\$\$.*?\$\$|\$(?P<formula>(?:\\.|[^$\\])+)\$)"
)


@lru_cache(maxsize=4096)
def unbroken(formula: str) -> str:
    """A bracket that takes much of a line may still be broken.

    >>> unbroken("(s + 1)(s - 2)^2 + f(x)")
    '({s + 1})({s - 2})^2 + f(x)'
    """
    opened: list[tuple[str, int]] = []
    spans: list[tuple[int, int]] = []
    for token in _TOKEN.finditer(formula):
        kind, opens = _bracket(token[0])
        if opens:
            opened.append((kind, token.end()))
        elif kind:
            if not opened or opened[-1][0] != kind:
                return formula
            start = opened.pop()[1]
            is_in_group = any(outer == "group" for outer, _ in opened)
            if kind != "group" and not is_in_group and _is_kept(formula[start : token.start()]):
                spans = [*(span for span in spans if span[0] < start), (start, token.start())]
    for start, end in reversed(spans):
        formula = f"{formula[:start]}{{{formula[start:end]}}}{formula[end:]}"
    return formula


@lru_cache(maxsize=4096)
def is_short(formula: str) -> bool:
    """Whether it is a row operation, or a short relation or sum, that a line might end in."""
    limit = 14 if r"\gets" in formula else 11 if set("=<>") & set(formula) else 8
    return bool(_BREAKABLE.search(formula)) and width(formula) < limit


def with_unbroken_brackets(latex: str) -> str:
    """The same for every formula between single dollars."""
    return _INLINE.sub(lambda m: f"${_for_tex(m['formula'])}$" if m["formula"] else m[0], latex)


def _for_tex(formula: str) -> str:
    """TeX runs into the margin unless, as a last resort, it may break between two factors."""
    return _BETWEEN_FACTORS.sub(r"\g<0>\\penalty9000 ", unbroken(formula))


def _bracket(token: str) -> tuple[str, bool]:
    """The kind of bracket, if any, and whether it opens."""
    if token in ("{", "}"):
        return "group", token == "{"
    if re.match(r"\\(left|right)(?![A-Za-z])", token):
        return "fence", token.startswith(r"\left")
    return "plain" if token[-1] in "([{)]}" else "", token[-1] in "([{"


def _is_kept(body: str) -> bool:
    can_break = _OPERATOR.search(body.lstrip(" -"))
    return bool(can_break) and not _CANNOT_BE_GROUPED.search(body) and width(body) < _WIDEST
