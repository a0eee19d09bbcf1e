"""How wide a formula will print, estimated from the metrics of Computer Modern."""

from functools import lru_cache
from itertools import zip_longest

from eigensheet.typeset.formula import (
    Command,
    Fenced,
    Grid,
    Node,
    Row,
    Scripts,
    Unsupported,
    Words,
    parse,
)
from eigensheet.typeset.symbols import BINARY, OPERATORS, RELATIONS, SPACES

LINE = 38.5
"""The ems that a display may take inside a lettered part, with a little to spare."""

GAP = 0.92
WIDER_FOR_SUMS = 0.33
"""The embedded engine adds this to the gap between columns; a formula has to fit in both."""

_SCRIPT = 0.76
_SYMBOLS = {
    **dict.fromkeys("()", 0.39),
    **dict.fromkeys("[]|.!", 0.28),
    **dict.fromkeys(",;ijlt", 0.43),
    **dict.fromkeys("cersz", 0.48),
    **dict.fromkeys("mMNW", 1.0),
    **dict.fromkeys((r"\dots", r"\ldots", r"\cdots", r"\ddots", r"\int"), 1.35),
    **dict.fromkeys((r"\sum", r"\prod"), 1.6),
    **dict.fromkeys((r"\displaystyle", r"\textstyle"), 0.0),
    **{name: 0.45 * len(name) - 0.2 for name in OPERATORS},
    **SPACES,
}
_LONG_ARROWS = "⟶⟹⟺"


@lru_cache(maxsize=4096)
def width(formula: str) -> float:
    """The width of a displayed formula, in ems."""
    try:
        return row_width(parse(formula), spaced=True)
    except Unsupported:
        return 0.25 * len(formula)


def row_width(row: Row, *, spaced: bool) -> float:
    total, after_operand = 0.0, False
    for node in row:
        if not isinstance(node, str):
            total += _compound(node, spaced=spaced)
            after_operand = True
        elif node in RELATIONS:
            total += (2.0 if RELATIONS[node] in _LONG_ARROWS else 0.8) + 0.56 * spaced
            after_operand = False
        elif node in BINARY:
            total += (0.28 if node == r"\cdot" else 0.78) + 0.44 * (spaced and after_operand)
            after_operand = False
        else:
            total += _symbol(node)
            after_operand = node not in "([,"
    return total


@lru_cache(maxsize=1024)
def _symbol(symbol: str) -> float:
    if symbol[0].isdigit():
        return 0.5 * len(symbol)
    return _SYMBOLS.get(symbol, 0.77 if symbol.isupper() else 0.56)


@lru_cache(maxsize=1024)
def _script(*rows: Row) -> float:
    return _SCRIPT * max(row_width(row, spaced=False) for row in rows)


def _compound(node: Node, *, spaced: bool) -> float:
    match node:
        case Scripts(base, below, above):
            return row_width((base,), spaced=spaced) + _script(below, above) + 0.05
        case Words(_, text):
            return 0.48 * len(text)
        case Fenced(_, body, _):
            return row_width(body, spaced=spaced) + 1.4
        case Grid():
            return _grid(node)
        case Command(r"\tfrac" | r"\xrightarrow" as name, arguments):
            return _script(*arguments) + (0.24 if name == r"\tfrac" else 1.4)
        case Command(name, arguments):
            extra = {r"\frac": 0.24, r"\dfrac": 0.24, r"\sqrt": 0.9, r"\binom": 1.5}.get(name, 0)
            return max(row_width(argument, spaced=spaced) for argument in arguments) + extra
    raise Unsupported(node)


def _grid(grid: Grid) -> float:
    lines = grid.environment.startswith(("align", "gather", "split"))
    columns = [
        max(row_width(cell, spaced=True) if lines else _entry(cell) for cell in column)
        for column in zip_longest(*grid.rows, fillvalue=())
    ]
    gap = GAP + WIDER_FOR_SUMS * grid.has_sums
    return sum(columns) + (0 if lines else gap * (len(columns) - 1) + 1.4)


@lru_cache(maxsize=1024)
def _entry(cell: Row) -> float:
    """In a matrix, a fraction is set small."""
    small = tuple(
        Command(r"\tfrac", node.arguments)
        if isinstance(node, Command) and node.name == r"\frac"
        else node
        for node in cell
    )
    return row_width(small, spaced=True)
