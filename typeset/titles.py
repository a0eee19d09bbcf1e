"""A title is plain text, but for simple formulas between dollar signs."""

import re
from collections.abc import Iterator
from contextlib import suppress

from eigensheet.typeset import symbols
from eigensheet.typeset.escaping import escape
from eigensheet.typeset.formula import (
    SIZES,
    Command,
    Fenced,
    Node,
    Row,
    Scripts,
    Unsupported,
    Words,
    parse,
)

# No space stands just inside the dollars and no digit follows them, so prices stay text.
_FORMULA = re.compile(r"(?<![\\$])\$(?!\s)([^$]{1,120})(?<!\s)\$(?![\d$])")
_PLAIN = re.compile(r"[A-Za-z0-9 .,;!?/()|\[\]-]+")
_SYMBOLS = {
    *symbols.ORDINARY,
    *symbols.BINARY,
    *symbols.RELATIONS,
    *symbols.DELIMITERS,
    *symbols.OPERATORS,
    *symbols.SPACES,
}


def title_parts(title: str) -> Iterator[tuple[str, str]]:
    """Each run of text with the formula after it, if any. What is not known to be safe is text."""
    start = 0
    for match in _FORMULA.finditer(title):
        with suppress(Unsupported):
            yield title[start : match.start()], _row(parse(match[1]))
            start = match.end()
    yield title[start:], ""


def title_latex(title: str, limit: int) -> str:
    r"""One line of LaTeX. It is cut past `limit`, though never inside a formula.

    >>> print(title_latex("$A^T$ for $5 or $6", 40))
    $A^{T}$ for \$5 or \$6
    """
    latex = ""
    for text, formula in title_parts(title):
        latex += " " * text[:1].isspace() + escape(text, limit=max(limit, 0))
        if len(text) > limit:
            break
        latex += " " * text[-1:].isspace() + (formula and f"${formula}$")
        limit -= len(text) + len(re.sub(r"\\[A-Za-z]+|[ {}^_]", "", formula)) + bool(formula)
    return latex.strip()


def _row(row: Row) -> str:
    return " ".join(map(_node, row))


def _node(node: Node) -> str:
    """Written afresh from the tree, so that TeX meets only known commands, well formed."""
    match node:
        case str() if node in _SYMBOLS or _PLAIN.fullmatch(node):
            return node
        case Scripts(base, below, above):
            scripts = (("_", below), ("^", above))
            return _node(base) + "".join(f"{sign}{{{_row(row)}}}" for sign, row in scripts if row)
        case Command(name, arguments) if name not in (*SIZES, r"\limits", r"\nthroot"):
            return name + "".join(f"{{{_row(row)}}}" for row in arguments)
        case Words(name, text) if name != r"\end" and _PLAIN.fullmatch(text):
            return f"{name}{{{text}}}"
        case Fenced(left, body, right) if {left, right} <= {*symbols.DELIMITERS}:
            return rf"\left{left} {_row(body)} \right{right}"
    raise Unsupported(node)
