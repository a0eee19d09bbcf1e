"""LaTeX formulas as Typst.

What raises `Unsupported` is left to pandoc.
"""

from collections.abc import Iterable
from functools import lru_cache
from itertools import compress

from eigensheet.typeset.formula import (
    SIZES,
    Command,
    Fenced,
    Grid,
    Node,
    Row,
    Scripts,
    Unsupported,
    Words,
    parse,
    spelt,
)
from eigensheet.typeset.symbols import BINARY, DELIMITERS, OPERATORS, ORDINARY, RELATIONS, SPACES
from eigensheet.typeset.typst.compiler import quoted
from eigensheet.typeset.widths import GAP, WIDER_FOR_SUMS


def _literal(sign: str) -> str:
    """Escaped, a bracket keeps its size and a comma or slash is not syntax."""
    return f"\\{sign}" if sign in "()[]{}|‖⟨⟩⌊⌋⌈⌉,;:./!?%#&_$<>" else sign


_SYMBOLS = {
    **{name: _literal(sign) for name, sign in (ORDINARY | BINARY | RELATIONS | DELIMITERS).items()},
    **{sign: _literal(sign) for sign in ",;.!?"},
    **{name: f'class("normal", \\{sign})' for name, sign in DELIMITERS.items() if sign in "|‖"},
    **{name: name[1:] for name in OPERATORS},
    **{name: f"#h({ems}em);" for name, ems in SPACES.items()},
    "/": r'class("normal", \/)',
    r"\colon": r'class("punctuation", \:)',
    r"\lvert": r'class("opening", \|)',
    r"\lVert": r'class("opening", \‖)',
    r"\nonumber": "",
    r"\notag": "",
}
_STYLES = {r"\displaystyle": "display", r"\textstyle": "inline", r"\scriptstyle": "script"}
_COMMANDS = {
    **{f"\\{name}": name + "({})" for name in ("sqrt", "hat", "tilde", "dot", "overline")},
    **{f"\\{name}": name + "({})" for name in ("underline", "underbrace", "overbrace")},
    r"\frac": "frac({}, {})",
    r"\dfrac": "display(frac({}, {}))",
    r"\tfrac": "inline(frac({}, {}))",
    r"\nthroot": "root({}, {})",
    r"\mathfrak": "frak({})",
    r"\binom": "binom({}, {})",
    r"\hat": "hat({}, size: #0%)",
    r"\widehat": "hat({})",
    r"\widetilde": "tilde({})",
    r"\bar": "macron({})",
    r"\ddot": "dot.double({})",
    r"\vec": "arrow({})",
    r"\check": "caron({})",
    r"\mathrm": "upright({})",
    r"\mathbf": "bold(upright({}))",
    r"\mathit": "italic({})",
    r"\mathsf": "sans(upright({}))",
    r"\mathtt": "mono(upright({}))",
    r"\mathcal": "cal({})",
    r"\mathbb": "bb({})",
    r"\boldsymbol": "bold({})",
    r"\phantom": "#hide(${}$);",
    r"\xrightarrow": "stretch(→, size: #(100% + 0.8em))^({})",
    r"\labelledarrow": "stretch(→, size: #(100% + 0.8em))^({})_({})",
    r"\limits": "limits({})",
    r"\overset": "limits({1})^({0})",
    r"\stackrel": "limits({1})^({0})",
    r"\underset": "limits({1})_({0})",
}
_BRACKETS = {
    "matrix": "#none",
    "array": "#none",
    "bmatrix": '"["',
    "pmatrix": '"("',
    "Bmatrix": '"{"',
    "vmatrix": '"|"',
    "Vmatrix": '"‖"',
    "cases": '#("{", none)',
}
_LINES = ("align", "aligned", "gather", "gathered", "split", "equation", "multline")


@lru_cache(maxsize=4096)
def translate(formula: str) -> str:
    """What stands between Typst's dollars."""
    row = parse(formula)
    if row and isinstance(grid := row[0], Grid) and _is_lines(grid) and len(row) <= 2:
        return _lines(grid) + " " + _row(row[1:])  # with the punctuation that follows
    return _row(row)


def _row(row: Row) -> str:
    result = ""
    for at, node in enumerate(row):
        if isinstance(node, str) and node in _STYLES:
            return f"{result} {_STYLES[node]}({_filled(row[at + 1 :])})"
        part = _node(node)
        if at and _stand_apart(row[at - 1], node):
            part = f"#h(0.1em); {part}"
        # Typst prints a space that is typed next to a string.
        result += part if not result or result[-1] == '"' or part[:1] == '"' else " " + part
    return result


def _stand_apart(first: Node, second: Node) -> bool:
    """TeX leaves a little room beside a matrix. An operator brings its own."""
    if not isinstance(first, (Grid, Fenced)) and not isinstance(second, Grid):
        return False
    return not any(isinstance(n, str) and (n in RELATIONS or n in BINARY) for n in (first, second))


@lru_cache(maxsize=4096)
def _filled(row: Row) -> str:
    return _row(row) or "zws"


def _node(node: Node) -> str:
    match node:
        case str():
            return _symbol(node)
        case Scripts(base, below, above):
            return _scripts(base, below, above)
        case Fenced(left, body, right):
            return f"lr({_delimiter(left)} {_row(body)} {_delimiter(right)})"
        case Words():
            return _words(node)
        case Grid():
            return _grid(node)
        case Command("", (body,)):
            return f'class("normal", {_filled(body)})'
        case Command(name, ((str(sign),),)) if name in SIZES:
            side = {"l": "opening", "r": "closing"}.get(name[-1], "normal")
            return f'class("{side}", stretch({_delimiter(sign)}, size: #{SIZES[name]}em))'
        case Command(r"\boxed", (body,)):
            return _framed(f"display({_filled(body)})", ["rest"])
        case Command(name, arguments) if name in _COMMANDS:
            return _COMMANDS[name].format(*map(_filled, arguments))
    raise Unsupported(getattr(node, "name", node))


def _symbol(symbol: str) -> str:
    if symbol in _SYMBOLS:
        return _SYMBOLS[symbol]
    if symbol[0].isalnum():
        return symbol
    raise Unsupported(symbol)


def _delimiter(sign: str) -> str:
    if sign == ".":
        return "zws"
    if sign not in DELIMITERS:
        raise Unsupported(sign)
    return _literal(DELIMITERS[sign])


def _scripts(base: Node, below: Row, above: Row) -> str:
    if isinstance(base, Command) and base.name in (r"\underbrace", r"\overbrace"):
        return f"{base.name[1:]}({_filled(base.arguments[0])}, {_filled(below + above)})"
    result = _node(base)
    if result.endswith(";") or not result:  # a space, which cannot carry a script
        result += " zws"
    if above and set(above) == {r"\prime"}:
        result, above = result + "'" * len(above), ()
    return result + "".join(
        f"{sign}({_filled(script)})" for sign, script in (("_", below), ("^", above)) if script
    )


def _words(words: Words) -> str:
    parts = (quoted(part) if isinstance(part, str) else _row(part) for part in spelt(words))
    styles = {r"\textbf": "bold({})", r"\textit": "italic({})", r"\operatorname": "op({})"}
    return styles.get(words.name, "{}").format("".join(parts) or '""')


def _is_lines(grid: Grid) -> bool:
    return grid.environment.rstrip("*") in _LINES


def _lines(grid: Grid) -> str:
    """Cells pair up around a relation, and the pairs stand apart."""
    return " \\\n".join(
        " & ".join(
            ("#h(2em); " if column and column % 2 == 0 else "") + _row(cell)
            for column, cell in enumerate(row)
        )
        for row in grid.rows
    )


def _grid(grid: Grid) -> str:
    if grid.environment == "substack":
        lines = "; ".join(f"script({_filled(row[0])})" for row in grid.rows)
        return f"inline(mat(delim: #none, row-gap: #0.3em, {lines};))"
    if _is_lines(grid):
        rows = (" & ".join(f"display({_filled(c)})" for c in row) for row in grid.rows)
        return f"mat(delim: #none, row-gap: #0.6em, {'; '.join(map(_spaced_relation, rows))})"
    if grid.environment not in _BRACKETS:
        raise Unsupported(f"\\begin{{{grid.environment}}}")
    count = len(grid.sides)
    options = [f"delim: {_BRACKETS[grid.environment]}"]
    if count > 1 and grid.has_sums:
        options.append(f"column-gap: #{GAP + WIDER_FOR_SUMS:.2f}em")
    if grid.bars or grid.rules:
        inner = f"hline: {_inner(grid.rules, len(grid.rows))}, vline: {_inner(grid.bars, count)}"
        options += [
            f"augment: #({inner}, stroke: 0.4pt)",
            f"row-gap: #{0.65 if grid.rules else 0.35}em",
        ]
    elif any(getattr(node, "name", "") == r"\dfrac" for r in grid.rows for c in r for node in c):
        options.append("row-gap: #0.8em")
    elif any("frac(" in _filled(cell) for row in grid.rows for cell in row):
        options.append("row-gap: #0.35em")
    aligned = {"l": "& {}", "r": "{} &", "c": "{}"}
    cells = [aligned[side] for side in grid.sides]
    if grid.environment == "vmatrix":  # Typst would let the entries touch the bars.
        cells[0] = "thin " + cells[0]
        cells[-1] += " thin"
    rows = (
        ", ".join(
            form.format(_filled(cell))
            for form, cell in zip(cells, row + ((),) * count, strict=False)
        )
        for row in grid.rows
    )
    # As in TeX, the entries keep their size in a line of text.
    matrix = f"display(mat({', '.join(options)}, {'; '.join(rows)};))"
    ruled = (0 in grid.rules, len(grid.rows) in grid.rules, 0 in grid.bars, count in grid.bars)
    edges = list(compress(("top", "bottom", "left", "right"), ruled))
    return _framed(matrix, edges) if edges else matrix


def _framed(typst: str, edges: list[str]) -> str:
    stroke = ", ".join(f"{edge}: 0.4pt" for edge in edges)
    return f"#box(stroke: ({stroke}), inset: 3pt, {at_full_height(typst)});"


def at_full_height(typst: str) -> str:
    """Typst code for a formula in a line that, unlike others, cannot reach into the next line."""
    return f'text(top-edge: "bounds", bottom-edge: "bounds", ${typst.strip()}$)'


def _spaced_relation(row: str) -> str:
    return row.replace(" & display(", ' & display(class("normal", zws) ')


def _inner(rules: Iterable[int], count: int) -> str:
    return f"({''.join(f'{rule},' for rule in rules if 0 < rule < count)})"
