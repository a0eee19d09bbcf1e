"""Plain text as LaTeX that prints just that text."""

import re
import unicodedata

# What TeX obeys, and what fonts turn into dashes, curly quotes or guillemets.
_LITERAL = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "&%$#_{}"},
        **{sign: f"{{{sign}}}" for sign in "-[]"},
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "\\": r"\textbackslash{}",
        "'": r"\textquotesingle{}",
        '"': r"\textquotedbl{}",
        "`": r"\textasciigrave{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)
# Fonts join these pairs into one sign, and in Typst only a box between them prevents it.
_JOINT = re.compile(r"(?<=-)(?=-)|(?<=,)(?=,)|(?<=')(?=')|(?<=[?!`])(?=`)")
_LONGEST_WORD = 28
_JOINERS = "\u200c\u200d"


def escape(text: str, *, limit: int | None = None) -> str:
    """One line of LaTeX, in which overlong words may break. Text past `limit` is cut."""
    if limit is not None and len(text) > limit:
        return escape(text[:limit]) + r"\,\ldots{}"
    return " ".join(_word(word) for word in _printable(text).split())


def escape_paragraphs(text: str) -> str:
    """As `escape`, but lines are kept, and an empty one starts a new paragraph."""
    lines = "\n".join(map(escape, text.splitlines())).strip()
    return "\n\n".join(part.replace("\n", r"\newline{}") for part in re.split(r"\n\n+", lines))


def listing(code: str) -> str:
    """Lines of a program, in a typewriter font."""
    return "\\newline{}\n".join(rf"\texttt{{{escape(line)}}}" for line in code.splitlines())


def _printable(text: str) -> str:
    return "".join(
        character
        for character in unicodedata.normalize("NFC", text)
        if character.isprintable() or character.isspace() or character in _JOINERS
    )


def _word(word: str) -> str:
    if len(word) > _LONGEST_WORD:
        return r"\allowbreak{}".join(_word(word[at : at + 7]) for at in range(0, len(word), 7))
    return r"\mbox{}".join(part.translate(_LITERAL) for part in _JOINT.split(word))
