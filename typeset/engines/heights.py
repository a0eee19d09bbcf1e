"""How tall things are, in lines of text, and so where a page may end in a display."""

import re
from functools import lru_cache

from eigensheet.typeset.markup import tree

_TALLEST_WHOLE = 16
"""A taller display, sent to the next page whole, could leave a third of a page blank."""
_ANY = 1000.0
_CHARACTERS_IN_A_LINE = 80
_OF_ANY_HEIGHT = re.compile(r"figure|vspace|skip|fill$|page$|writeon|row$")
_OF_LINES = r"(?:align|gather)\*?"
_DISPLAY = re.compile(
    r"\\verb\*?(.).*?\1|(?s:\\begin\{verbatim\}.*?\\end\{verbatim\})|\\[\\%]|%.*"
    rf"|(?s:\\begin\{{(?P<name>{_OF_LINES})\}}.*?\\end\{{(?P=name)\}})"
)
_WRAPPED = re.compile(r"\s*\\begin\{(?:align|gather)(?:ed|\*)?\}")
_TOKEN = re.compile(r"\\(?:begin|end)\{[^}]*\}|\\d?frac|\\.|[{}]")


def _rows(display: str) -> list[tuple[int, float]]:
    """Where each row of a display ends, and its height."""
    opening = _WRAPPED.match(display)
    rows, tallest, stacked = [], 1.0, [1]
    for token in _TOKEN.finditer(display, opening.end() if opening else 0):
        text = token[0]
        if text == "{" or text.startswith(r"\begin"):
            stacked.append(1)
        elif text == "}" or text.startswith(r"\end"):
            if len(stacked) > 1:
                tallest = max(tallest, stacked.pop())
        elif text.endswith("frac"):
            tallest = max(tallest, 1.7)
        elif text == "\\\\" and len(stacked) > 1:
            stacked[-1] += 1
        elif text == "\\\\":
            rows.append((token.end(), tallest + 0.3))
            tallest = 1.0
    return [*rows, (len(display), tallest + 0.3)]


@lru_cache(maxsize=4096)
def _display_height(display: str) -> float:
    return sum(lines for _, lines in _rows(display))


def stays_whole(display: str) -> bool:
    return _display_height(display) <= _TALLEST_WHOLE


def with_rows_tied(latex: str) -> str:
    """For TeX: only a tall display is split, and then with two rows or more on either page."""
    return _DISPLAY.sub(lambda found: _tied(found[0]) if found["name"] else found[0], latex)


def _tied(display: str) -> str:
    ends = [end for end, _ in _rows(display)[:-1]]
    if not stays_whole(display):
        ends = sorted({ends[0], ends[-1]}) if len(ends) > 2 else []
    for end in reversed(ends):
        if not display.startswith("*", end):
            display = f"{display[:end]}*{display[end:]}"
    return display


def height(content: tree.Content) -> float:
    """An estimate that errs on the tall side."""
    return sum(map(_height, content))


def _height(node: tree.Node) -> float:
    match node:
        case str():
            return len(node) / _CHARACTERS_IN_A_LINE
        case tree.Formula(source, True):
            return _display_height(source) + 2
        case tree.Formula(source):
            return len(source) / _CHARACTERS_IN_A_LINE + source.count("\\\\")
        case tree.Command(name, arguments) if not _OF_ANY_HEIGHT.search(name):
            starts_a_line = name in ("par", "newline") or name.startswith("{")
            return starts_a_line + sum(map(height, arguments))
        case _:
            return _ANY
