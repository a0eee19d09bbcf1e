"""Polynomials and transfer functions that are given as lists of coefficients."""

from __future__ import annotations

import re

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading import limits
from eigensheet.grader.reading.names import variables
from eigensheet.grader.reading.source import Source, join

_REAL = r"(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?"
_ENTRY = re.compile(rf"\(-?{_REAL}(?:[-+]{_REAL}j)?\)|[-+]?{_REAL}(?:/\d+|[-+]{_REAL}j)?")
_CELL = re.compile(r"[^\s,;]+")
_FACTOR = re.compile(r"\([^\[\]]*\)\*(?=\[)")
_INNERMOST = re.compile(r"\[([^\[\]]*)\]")
_WRAPPING = re.compile(r"(?:array|[Mm]atrix|[\s,;()\[\]{}])*")
_ROW = re.compile(r"[^;\n]+")
_TOUCHING_COMMA = re.compile(r"\d,\d")
_SPACED = re.compile(r"[\d.] +[-\d.]")
_ASCENDING = re.compile(
    r"Polynomial\(\[([^\[\]]*)\](?:,\s*(?:domain|window)=\[-1\.?, +1\.?\]|,\s*symbol='\w+')*\)"
)
_SYSTEM = re.compile(
    r"TransferFunction(?:Continuous|Discrete)?\(\s*((?:\[\[)?array\(.*[)\]])(, 1)?\s*\)", re.DOTALL
)
_QUOTIENT = re.compile(r"(\[[-\d., ]+\]) ?/ ?(\[[-\d.]+(?:,? +[-\d.]+)+\])")
_TUPLE = re.compile(r"\(([^()]*,[^()]*)\)")
_ARRAY = re.compile(r"array\((\[[^\[\]]*\])\)")
_ARRAY_ROW = re.compile(r"\[(?:array\(\[[^\[\]]*\]\),?\s*)+\]")
_LEADING = re.compile(r"[\[{]?(?:[\d.]+ ?\*?)?([sz]\^\d+)")
_AFTER_HIGHEST = re.compile(r"([sz]\^\d+) (?=[\d.]+ ?[-+])")
_LINE_BREAK = re.compile(r"\n")


def plain_objects(source: Source) -> Source:
    """The repr of python-control's TransferFunction, and of a Polynomial, which rises in degree."""
    source = source.sub(_ASCENDING, lambda match: _falling(source.group(match, 1)))
    start = source.text.find("TransferFunction")
    if start < 0 or not (match := _SYSTEM.match(source.text, start)):
        return source
    system = _system(source.group(match, 1).sub(_LINE_BREAK, " "), match[2] or "")
    return join([source[:start], system, source[match.end() :]]) if system else source


def _falling(rising: Source) -> Source:
    cells = [rising.group(cell) for cell in re.finditer(r"[^,\s][^,\n]*", rising.text)]
    return join([rising[:0], "poly2sym([", join(reversed(cells), ", "), "])"])


def _system(arguments: Source, period: str) -> Source | None:
    """The numerators come first, row by row, and then the denominators."""
    rows = [arguments.group(row) for row in _ARRAY_ROW.finditer(arguments.text)]
    tables = [[row.group(x, 1) for x in _ARRAY.finditer(row.text)] for row in rows]
    if not rows:
        return join([arguments[:0], "tf(", arguments, period, ")"])
    between = _ARRAY_ROW.sub("R", arguments.text).replace(" ", "")
    half = ",".join("R" * (len(rows) // 2))
    if between != f"[{half}],[{half}]" or len(set(map(len, tables))) > 1:
        return None
    lines = (
        join(
            (join([n[:0], "tf(", n, ", ", d, period, ")"]) for n, d in zip(*pair, strict=True)),
            ", ",
        )
        for pair in zip(tables, tables[len(rows) // 2 :], strict=False)
    )
    return join([arguments[:0], "[", join(lines, "; "), "]"])


def as_quotient(source: Source) -> Source:
    """[1 3]/[1 3 2], as one polynomial over another."""
    if not (match := _QUOTIENT.fullmatch(source.text)):
        return source
    return join([source[:0], "tf(", source.group(match, 1), ", ", source.group(match, 2), ")"])


def as_polynomials(source: Source, kind: Kind) -> Source:
    """[1 3 2] as s^2 + 3s + 2, and a row for each polynomial where several are asked for."""
    if kind.shape != "scalar":
        source = _parted(source)
    factor = _FACTOR.match(source.text)
    scale, rest = source[: factor.end() if factor else 0], source[factor.end() if factor else 0 :]
    if ", " in rest.text and (inside := _TUPLE.fullmatch(rest.text)):
        rest = rest.group(inside, 1)
    lists = [rest.group(match, 1) for match in _INNERMOST.finditer(rest.text)]
    if lists and not _WRAPPING.fullmatch(_INNERMOST.sub("", rest.text)):
        return source
    rows = [x.group(row) for x in lists or [rest] for row in _ROW.finditer(x.text)]
    table = [cells for row in rows if (cells := [row.group(c) for c in _CELL.finditer(row.text)])]
    entries = [cell for cells in table for cell in cells]
    if len(entries) < 2 or not all(_ENTRY.fullmatch(cell.text) for cell in entries):
        return source
    # Here a comma between digits may be a decimal one.
    if _TOUCHING_COMMA.search(rest.text) and (
        _SPACED.search(rest.text) or ", " in "".join(row.text for row in rows) or not lists
    ):
        return source
    wrapped = bool(lists) and ";" not in rest.text and "." in rest.text
    if kind.shape == "scalar":
        if len(table) not in (1, len(entries)) and not (wrapped and len(lists) == 1):
            return source
        table = [entries]
    elif len(table) < 2 or min(map(len, table)) < 2:
        return source
    letter = variables(kind)[0]
    return join((_polynomial(cells, letter, scale) for cells in table), ", ")


def _parted(source: Source) -> Source:
    """In s^2 + 1 s^2 + 4 the leading power comes again, so a second polynomial starts there."""
    if leading := _LEADING.match(source.text):
        power = re.escape(leading[1])
        gap = re.compile(rf"([-+] ?[\d./]+) (?=(?:[\d.]+ ?\*?)?{power}(?!\d))")
    else:
        gap = _AFTER_HIGHEST
    if re.search("[,;\n\t]|  ", source.text):
        return source
    return source.sub(gap, lambda match: join([source.group(match, 1), ", "]))


def _polynomial(cells: list[Source], letter: str, scale: Source) -> Source:
    if len(cells) > limits.DEGREE + 1:
        raise limits.too_large(f"degree {limits.DEGREE}", cells[0].origin[0])
    parts: list[Source | str] = [cells[0][:0]]
    for power, cell in zip(reversed(range(len(cells))), cells, strict=True):
        if "j" in cell.text:
            parts += [" + (", cell, ")"]
        else:
            parts += [" - " if cell.text[0] == "-" else " + ", cell[int(cell.text[0] in "+-") :]]
        parts.append({0: "", 1: f"*{letter}"}.get(power, f"*{letter}^{power}"))
    return join([scale, "(", *parts, ")"] if scale.text else parts).strip()
