"""What TeX does before it sets anything: drop the comments, and expand a course's own commands."""

import re
from collections.abc import Container

from eigensheet.typeset.errors import MarkupError

VERBATIM = r"\\begin\{verbatim\}.*?\\end\{verbatim\}|\\verb(?P<bar>[^A-Za-z\s]).*?(?P=bar)"
_COMMENT = re.compile(
    rf"(?P<kept>{VERBATIM}|\\[\\%])|(?P<word>\\[A-Za-z]+)?%[^\n]*(?:\n[ \t]*(?=\S))?", re.DOTALL
)
_DEFINITION = re.compile(
    r"\\(?P<kind>(?:new|renew|provide)command|DeclareMathOperator|def)(?P<star>\*?)\s*"
    r"(?P<brace>\{\s*)?\\(?P<name>[A-Za-z]+)\s*(?(brace)\})(?P<parameters>(?:#\d)*)\s*"
    r"(?:\[(?P<count>\d)\]\s*)?(?:\[(?P<default>[^\]]*)\]\s*)?(?=[{\\])"
)
_COMMAND = re.compile(rf"{VERBATIM}|\\(?P<name>[A-Za-z]+)[ \t]*|\\.", re.DOTALL)
_TOKEN = re.compile(r"\s*(\\[A-Za-z]+|\\.|[^\s}])", re.DOTALL)
_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)
OPTION = re.compile(r"\s*\[((?:\{[^{}]*\}|[^\]{])*)\]")
_MOST_EXPANSIONS, _LONGEST = 10_000, 2_000_000


def argument(latex: str, at: int) -> tuple[str, int]:
    """The group or single token that starts here, and where it ends. Empty if there is none."""
    token, depth = _TOKEN.match(latex, at), 0
    if not token or token[1] != "{":
        return (token[1], token.end()) if token else ("", at)
    for brace in _BRACE.finditer(latex, at):
        depth += (brace[0] == "{") - (brace[0] == "}")
        if depth == 0:
            return latex[token.end() : brace.start()], brace.end()
    return "", at


def expanded(latex: str, macros: str, kept: Container[str] = ()) -> str:
    r"""The LaTeX without what it or `macros` defines. The commands in `kept` stay.

    >>> print(expanded(r"$\norm x$ % long", r"\newcommand{\norm}[2][2]{\lVert#2\rVert_#1}").strip())
    $\lVert x\rVert_2$
    """
    if "%" in latex or "%" in macros:
        latex, macros = (_COMMENT.sub(_uncommented, text) for text in (latex, macros))
    if not macros and not _DEFINITION.search(latex):
        return latex
    defined: dict[str, tuple[int, str | None, str]] = {}
    at = 0
    while definition := _DEFINITION.search(macros, at):
        at = _define(definition, defined)
    at = count = 0
    while command := _COMMAND.search(latex, at):
        start, at, name = command.start(), command.end(), command["name"]
        if definition := _DEFINITION.match(latex, start):
            latex, at = latex[:start] + latex[_define(definition, defined) :], start
        elif name in defined and name not in kept:
            if (count := count + 1) > _MOST_EXPANSIONS or len(latex) > _LONGEST:
                raise MarkupError(f"the definition of \\{name} never comes to an end")
            latex, at = _joined(latex[:start], *_applied(*defined[name], latex, at)), start
    return latex


def _uncommented(match: re.Match[str]) -> str:
    return match["kept"] or (f"{match['word']} " if match["word"] else "")


def _define(match: re.Match[str], defined: dict[str, tuple[int, str | None, str]]) -> int:
    body, end = argument(match.string, match.end())
    if match["kind"] == "DeclareMathOperator":
        body = rf"\operatorname{match['star']}{{{body}}}"
    if match["kind"] != "providecommand" or match["name"] not in defined:
        count = int(match["count"] or match["parameters"].count("#"))
        defined[match["name"]] = count, match["default"], body
    return end


def _applied(count: int, default: str | None, body: str, latex: str, at: int) -> list[str]:
    """The pieces of a macro's body, with the arguments that start here, and then the rest."""
    values = {"##": "#"}
    for number in range(1, count + 1):
        if number > 1 or default is None:
            values[f"#{number}"], at = argument(latex, at)
        else:
            option = OPTION.match(latex, at)
            values["#1"], at = (option[1], option.end()) if option else (default, at)
    return [*(values.get(piece, piece) for piece in re.split(r"(\\#|#[#\d])", body)), latex[at:]]


def _joined(text: str, *pieces: str) -> str:
    """A command at the end of one piece swallows neither a letter nor a space of the next."""
    for piece in pieces:
        if (piece[:1].isalpha() or piece[:1] == " ") and re.search(r"\\[A-Za-z]+\Z", text[-40:]):
            text += " " if piece[0].isalpha() else "{}"
        text += piece
    return text
