"""The structure of a LaTeX formula, for estimating its width and for translating it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

from eigensheet.typeset.markup.reader import read
from eigensheet.typeset.markup.tree import Formula


class Unsupported(ValueError):
    """The formula is malformed, or uses LaTeX that only an engine can judge."""


@dataclass(frozen=True, slots=True)
class Command:
    """A command with its arguments. A bare group has the empty name."""

    name: str
    arguments: tuple[Row, ...]


@dataclass(frozen=True, slots=True)
class Words:
    """A command whose argument is text, as it was written."""

    name: str
    text: str


@dataclass(frozen=True, slots=True)
class Scripts:
    base: Node
    below: Row = ()
    above: Row = ()


@dataclass(frozen=True, slots=True)
class Fenced:
    left: str
    body: Row
    right: str


@dataclass(frozen=True, slots=True)
class Grid:
    """A matrix, an array or aligned lines. A rule is the count of rows or columns before it."""

    environment: str
    sides: str  # l, c or r for each column
    rows: tuple[tuple[Row, ...], ...]
    rules: tuple[int, ...] = ()
    bars: tuple[int, ...] = ()

    @property
    def has_sums(self) -> bool:
        """If so, its columns stand further apart, or "a - b" and "a  -b" would look alike."""
        return any("+" in cell[1:] or "-" in cell[1:] for row in self.rows for cell in row)


Node = str | Command | Words | Scripts | Fenced | Grid
Row = tuple[Node, ...]

EMPTY = Command("", ((),))
_HEIGHTS = {"big": 1.2, "Big": 1.8, "bigg": 2.4, "Bigg": 3.0}
SIZES = {f"\\{name}{side}": ems for name, ems in _HEIGHTS.items() for side in ("", "l", "r")}
_ONE_ARGUMENT = (
    "sqrt hat widehat bar overline underline tilde widetilde dot ddot vec check mathrm mathbf "
    "mathit mathsf mathtt mathcal mathbb boldsymbol boxed phantom underbrace overbrace xrightarrow "
    "mathfrak"
)
_TWO_ARGUMENTS = "nthroot frac dfrac tfrac binom overset underset stackrel"
_ARITY = {
    **{f"\\{name}": 1 for name in _ONE_ARGUMENT.split()},
    **{f"\\{name}": 2 for name in _TWO_ARGUMENTS.split()},
    **dict.fromkeys(SIZES, 1),
}
# Most of a solution is matrices of whole numbers. Each is one token, and is taken apart only once.
_WHOLE_NUMBERS = re.compile(r"\\begin\{bmatrix\} -?\d+(?: (?:&|\\\\) -?\d+)* \\end\{bmatrix\}")
_TOKEN = re.compile(
    rf"{_WHOLE_NUMBERS.pattern}"
    r"|\\(?:text|textrm|textbf|textit|mbox|operatorname\*?|begin|end)\s*\{(?:[^{}]|\{[^{}]*\})*\}"
    r"|\\\\(?:\[[^\]]*\])?|\\[A-Za-z]+|\\.|\d+(?:\.\d+)?|\S",
    re.DOTALL,
)
_CLOSING = ("}", "&", "\\\\", r"\end{", r"\right", r"\hline")


def spelt(words: Words) -> list[str | Row]:
    """The text, whose spaces do not break, and the formulas inside it."""
    parts: list[str | Row] = []
    for node in read(words.text, {}):
        if not isinstance(node, (str, Formula)):
            raise Unsupported(getattr(node, "name", words.text))
        parts.append(node.replace(" ", "\u00a0") if isinstance(node, str) else parse(node.source))
    return parts


@lru_cache(maxsize=4096)
def parse(source: str) -> Row:
    """The nodes of a formula. A command that is not known here stays a plain symbol."""
    tokens = _TOKEN.findall(source)[::-1]
    try:
        row = _row(tokens)
    except IndexError:
        raise Unsupported(source) from None
    if tokens:
        raise Unsupported(source)
    return row


def _row(tokens: list[str]) -> Row:
    row: list[Node] = []
    while tokens:
        token = tokens[-1]
        if token[0] not in "\\{}&^_'":
            row.append(tokens.pop())
            continue
        if token.startswith(_CLOSING) and not token.startswith(r"\righta"):
            break
        if token == r"\limits" and row:
            row[-1] = Command(tokens.pop(), ((row[-1],),))
            continue
        if token not in ("^", "_", "'"):
            row.append(_node(tokens))
            continue
        base = row.pop() if row else EMPTY
        scripts = base if isinstance(base, Scripts) else Scripts(base)
        sign = tokens.pop()
        script = (r"\prime",) if sign == "'" else _argument(tokens)
        if sign == "_":
            row.append(Scripts(scripts.base, script, scripts.above))
        else:
            row.append(Scripts(scripts.base, scripts.below, scripts.above + script))
    return tuple(row)


def _node(tokens: list[str]) -> Node:
    token = tokens.pop()
    if token == "{":
        return Command("", (_until("}", tokens),))
    if token[0] != "\\":
        return token
    if token == r"\xrightarrow" and tokens[-2:] == ["{", "["]:
        tokens.pop()
        below = _argument(tokens)
        if tokens.pop() != "]":
            raise Unsupported(token)
        return Command(r"\labelledarrow", (_argument(tokens), below))
    if token in _ARITY:
        if tokens[-1] == "[" and token not in SIZES:
            raise Unsupported(token)
        return Command(token, tuple(_argument(tokens) for _ in range(_ARITY[token])))
    if token == r"\substack" and tokens.pop() == "{":
        return _grid("substack", tokens)
    if token == r"\left":
        return Fenced(tokens.pop(), _until(r"\right", tokens), tokens.pop())
    if token.endswith(r" \end{bmatrix}"):
        return _whole_numbers(token)
    name, brace, text = token[:-1].partition("{")
    if not brace:
        return "\\ " if token[1:].isspace() else token
    if name == r"\operatorname*":
        return Command(r"\limits", ((Words(name[:-1], text),),))
    return _grid(text, tokens) if name == r"\begin" else Words(name.strip(), text)


@lru_cache(maxsize=1024)
def _whole_numbers(matrix: str) -> Grid:
    lines = matrix.removeprefix(r"\begin{bmatrix} ").removesuffix(r" \end{bmatrix}").split(r" \\ ")
    rows = [
        tuple([("-", cell[1:]) if cell[0] == "-" else (cell,) for cell in line.split(" & ")])
        for line in lines
    ]
    return Grid("bmatrix", "c" * max(map(len, rows)), tuple(rows))


def _until(end: str, tokens: list[str]) -> Row:
    row = _row(tokens)
    if tokens.pop() != end:
        raise Unsupported(end)
    return row


def _argument(tokens: list[str]) -> Row:
    token = tokens[-1]
    if token == "{":
        tokens.pop()
        return _until("}", tokens)
    if token[0].isdigit() and len(token) > 1:  # x^12 raises only the 1
        tokens[-1] = token[1:]
        return (token[0],)
    return (_node(tokens),)


def _grid(environment: str, tokens: list[str]) -> Grid:
    columns = _argument(tokens) if environment == "array" else ("l", "l") * (environment == "cases")
    if not {*columns} <= {*"lcr|"}:
        raise Unsupported("the columns of this array")
    rows: list[list[Row]] = [[]]
    rules: list[int] = []
    while True:
        while tokens[-1] == r"\hline":
            tokens.pop()
            rules.append(len(rows) - 1)
        rows[-1].append(_row(tokens))
        end = tokens.pop()
        if end == ("}" if environment == "substack" else f"\\end{{{environment}}}"):
            break
        if end.startswith("\\\\"):
            rows.append([])
        elif end != "&":
            raise Unsupported(end)
    if len(rows) > 1 and rows[-1] == [()]:
        rows.pop()
    sides = "".join(str(side) for side in columns if side != "|").ljust(max(map(len, rows)), "c")
    bars = (at - columns[:at].count("|") for at, side in enumerate(columns) if side == "|")
    return Grid(environment, sides, tuple(map(tuple, rows)), tuple(rules), tuple(bars))
