"""An instructor's words as LaTeX: formulas, emphasis and lists work, and the rest stays text."""

from __future__ import annotations

import re
from pathlib import PureWindowsPath

from eigensheet.typeset.errors import TypesetError
from eigensheet.typeset.escaping import escape
from eigensheet.typeset.included import INCLUSION

_TOKEN = re.compile(
    r"\$\$(?P<dollars>.+?)\$\$|\\\[(?P<display>.+?)\\\]|\\\((?P<brackets>.+?)\\\)"
    r"|\\begin\{(?P<kind>align|gather|equation)\*?\}(?P<lines>.+?)\\end\{(?P=kind)\*?\}"
    r"|(?P<price>\$(?=\d[\d.,]*(?:\s+[A-Za-z]{2,}[^$]*(?:\s\$|\Z)|[^$]*(?:\s\$\d|\Z))))"
    r"|\$(?P<inline>(?:\\text\{[^{}]*\}|\\.|(?!\n\s*\n)[^$\\])+)\$"
    r"|\\(?P<sign>[$%&_#{}])"
    rf"|(?P<picture>{INCLUSION})|(?P<idle>\\centering\b|(?<=\\begin\{{figure\}})\[[!htbpH]+\])"
    r"|(?P<open>\\(?:emph|textbf|textit|texttt|caption)\{"
    r"|\\begin\{(?:enumerate|itemize|center|figure)\}|\{)"
    r"|(?P<close>\\end\{(?:enumerate|itemize|center|figure)\}|\})"
    r"|(?P<item>\\item\b)|(?P<space>\s+)"
    r"|(?P<stray>\$|\\[\[\]()]|\\(?:begin|end)\{[^}]*\})"
    r"|[^\s\\${}]+|.",
    re.DOTALL,
)
_FORMULAS = ("dollars", "display", "brackets", "lines", "inline")
_SPELT = {
    **{"{": escape("{"), r"\caption{": "\n\n\\emph{"},
    **{r"\begin{figure}": r"\begin{center}", r"\end{figure}": r"\end{center}"},
}
# What double quotes in TOML make of \beta, \frac, \right, \times and \neq.
_EATEN = re.compile(r"[\b\f]|\r[a-z]|\t(?:imes|heta|ext|au|op|ilde|frac|o)\b|\n(?:eq|abla)\b")


def as_latex(text: str) -> str:
    r"""Raises TypesetError, with the words at fault, where something is left open.

    >>> print(as_latex(r"Is 5% of $x_1$ \emph{small} & real?"))
    Is 5\% of $x_1$ \emph{small} \& real?
    """
    parts: list[str] = []
    opened: list[re.Match[str]] = []
    for token in _TOKEN.finditer(text.strip()):
        kind, typed = token.lastgroup, token[0]
        if kind in _FORMULAS:
            parts.append(_formula(token, str(kind)))
        elif kind == "stray":
            raise _fault(
                token,
                f"{typed} has no partner, or stands outside a formula. Put mathematics in $...$ "
                r"or \[...\], and write \$ for a dollar sign",
            )
        elif kind == "space":
            parts.append("\n\n" if typed.count("\n") > 1 else " ")
        elif kind == "open":
            opened.append(token)
            parts.append(_SPELT.get(typed, typed))
        elif kind == "close" and opened and _closer(opened[-1][0]) == typed:
            parts.append(escape(typed) if opened.pop()[0] == "{" else _SPELT.get(typed, typed))
        elif kind == "picture":
            parts.append(_picture(token, opened))
        elif kind == "item" and opened and opened[-1][0].endswith(("enumerate}", "itemize}")):
            parts.append("\n\\item ")
        elif kind != "idle":
            parts.append(escape(token["sign"] or typed))
    for token in opened:
        if token[0] != "{":
            raise _fault(token, f"{token[0]} is never closed. Add {_closer(token[0])}")
    return "".join(parts)


def _picture(token: re.Match[str], opened: list[re.Match[str]]) -> str:
    """Centred on a line of its own, unless the text centres it, as two side by side need."""
    if PureWindowsPath(token["file"].strip()).anchor:
        raise _fault(
            token, "the picture must lie within the course folder, and be named from there"
        )
    is_centred = any(one[0].endswith(("center}", "figure}")) for one in opened)
    return token[0] if is_centred else f"\\begin{{center}}{token[0]}\\end{{center}}"


def _closer(opener: str) -> str:
    return opener.replace("begin", "end") if opener.startswith(r"\begin") else "}"


def _formula(token: re.Match[str], kind: str) -> str:
    if _EATEN.search(token[kind]):
        raise _fault(
            token, "double quotes have swallowed a backslash. Use single quotes, '''...'''"
        )
    bare = re.sub(r"\\.", "", token[kind], flags=re.DOTALL)
    if bare.count("{") != bare.count("}"):
        raise _fault(token, "the braces of this formula do not pair up")
    body = re.sub(r"(\\.)|([%#])", lambda m: m[1] or f"\\{m[2]}", " ".join(token[kind].split()))
    if kind in ("inline", "brackets"):
        return f"${body or ' '}$"
    if token["kind"] in ("align", "gather"):
        return f"\\begin{{{token['kind']}*}}{body}\\end{{{token['kind']}*}}"
    return f"\\[{body}\\]"


def _fault(token: re.Match[str], cause: str) -> TypesetError:
    words = " ".join(token.string[token.start() : token.start() + 30].split())
    return TypesetError(f"at `{''.join(filter(str.isprintable, words))}`, {cause}.")
