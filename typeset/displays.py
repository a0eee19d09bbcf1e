"""Displayed formulas that break themselves to fit the line, and lists of formulas in prose."""

import re
from collections.abc import Iterable
from itertools import groupby

from eigensheet.typeset.mathematics import latex
from eigensheet.typeset.widths import LINE, width

_TOKEN = re.compile(r"\\(?:begin|end)\{[^}]*\}|\\(?:left|right)(?![a-z])\\?.|\\[A-Za-z]+|\\.|\S")
_OPENS = ("{", "(", "[", r"\{", r"\begin{")
_CLOSES = ("}", ")", "]", r"\}", r"\end{")
_FENCE = re.compile(r"\\(left|right)(?![a-z])")
_SIGN_AFTER_A_GAP = re.compile(r"(\\(?<!&\\)(?<!& \\)q?quad\s*&?\s*|\\text\{[^{}]* \}\s*)-(?=\S)")
_EQUALS = 1.35
_INDENT = 2.0


def source(item: object) -> str:
    """A string is LaTeX already; anything else is a mathematical value."""
    return item if isinstance(item, str) else latex(item)


def with_signs(text: str) -> str:
    r"""A minus after a label or a word is a sign, which TeX would space as a subtraction.

    >>> print(with_signs(r"(1)\quad -x = 2 \\ &\quad - y"))
    (1)\quad {-}x = 2 \\ &\quad - y
    """
    return _SIGN_AFTER_A_GAP.sub(r"\1{-}", text)


def listed(items: Iterable[object], conjunction: str = "and") -> str:
    """Formulas in a sentence: $a$, $b$ and $c$."""
    formulas = [f"${source(item)}$" for item in items]
    if len(formulas) < 2:
        return "".join(formulas)
    return f"{', '.join(formulas[:-1])} {conjunction} {formulas[-1]}"


def chain(*items: object, end: str = ".") -> str:
    """The display a = b = c. An item that repeats the one before it is left out."""
    sides = [next(same) for _, same in groupby(map(source, items), key=_without_spaces)]
    return _broken(sides, end)


def _is_labelled_row(formula: str) -> bool:
    """Whether it is one line of text behind a label, such as "(2)" or "s = 1:"."""
    is_labelled = r")\quad " in formula or r"\colon\quad " in formula
    return is_labelled and r"\begin" not in formula and width(formula) <= LINE


def display(*items: object, end: str = ".") -> str:
    """Formulas side by side, on as many lines as they need."""
    formulas = [source(item) for item in items]
    lines = _filled(formulas, r", \qquad ", LINE)
    if 1 < len(lines) <= len(formulas) <= 6 and all(map(_is_labelled_row, formulas)):
        rows = [f"&{formula}," for formula in formulas[:-1]]
        return _environment("align*", [*rows, f"&{formulas[-1]}{end}"])
    if len(lines) > 1:  # Narrow the measure as far as it goes, so the lines come out even.
        for measure in range(int(LINE) // 2, int(LINE), 2):
            if len(even := _filled(formulas, r", \qquad ", measure)) == len(lines):
                lines = even
                break
    if len(lines) == 1 and width(lines[0]) <= LINE:
        return f"\\[ {lines[0]}{end} \\]"
    ends = [","] * (len(lines) - 1) + [end]
    rows = []
    for line, mark in zip(lines, ends, strict=False):
        aligned = _aligned(_sides(line), mark) if width(line) > LINE else None
        rows.append(_environment("aligned", aligned) if aligned else line + mark)
    return _environment("gather*", rows) if rows else ""


def _without_spaces(formula: str) -> str:
    return "".join(formula.split())


def _broken(sides: list[str], end: str) -> str:
    whole = " = ".join(sides)
    if width(whole) <= LINE:
        return f"\\[ {whole}{end} \\]"
    return _environment("align*", _aligned([p for side in sides for p in _sides(side)], end))


def _environment(name: str, rows: list[str]) -> str:
    # The empty group keeps a row that starts with a bracket from being read as an option.
    body = " \\\\\n".join("{}" + row if row.startswith("[") else row for row in rows)
    return f"\\begin{{{name}}}\n{body}\n\\end{{{name}}}"


def _aligned(sides: list[str], end: str) -> list[str]:
    """Rows aligned at the first equals sign, or under the first side if that leaves no room."""
    first, *rest = sides
    beside = LINE - width(first) - _EQUALS
    if rest and (max(map(width, rest)) <= beside or width(first) < 4):
        rows = continued(rest, "&= ", beside)
        rows[0] = f"{first} {rows[0]}"
    else:
        if rest and width(rest[0]) <= beside:
            first += " = " + rest.pop(0)
        rows = continued([first], "&", LINE) + continued(rest, r"&\quad = ", LINE - 1 - _EQUALS)
    rows[-1] += end
    return rows


def continued(sides: list[str], lead: str, room: float) -> list[str]:
    rows = []
    lines = _filled(sides, " = ", room)
    if lines[1:] and lines[-1] == sides[-1] and lines[-2] != sides[-2] and width(sides[-1]) < 3:
        ending = " = ".join(sides[-2:])  # A lone number is no line of its own.
        if width(ending) <= room:
            lines = [*_filled(sides[:-2], " = ", room), ending]
    for line in lines:
        first, *others = [line] if width(line) <= room else _pieces(line, room - _INDENT)
        rows.append(lead + first)
        indent = r"\quad" * (2 + lead.count(r"\quad"))
        for piece in others:
            sign = "" if piece.startswith(("+", "-", r"\cdot")) else r"\cdot "
            rows.append(f"&{indent} {{}} {sign}{piece}")
    return rows


def _pieces(formula: str, room: float) -> list[str]:
    """Lines that start at a plus or minus or, in a term that is too wide alone, at a matrix."""
    parts = []
    for term in _cut(formula, ("+", "-")):
        parts += [term] if width(term) <= room else _factors(term)
    return _filled(parts, " ", room)


def _factors(term: str) -> list[str]:
    factors: list[str] = []
    for piece in _cut(term, (r"\begin{", r"\left[", r"\left(")):
        if factors and not re.search(r"\\end\{|\\right", factors[-1]):
            factors[-1] += " " + piece  # A sign or a scalar stays with its matrix.
        elif factors and factors[-1].endswith(r"\cdot"):
            factors[-1] = factors[-1].removesuffix(r"\cdot")
            factors.append(r"\cdot " + piece)
        else:
            factors.append(piece)
    return factors


def _sides(formula: str) -> list[str]:
    first, *rest = _cut(formula, ("=",))
    return [first, *(side[1:].strip() for side in rest)]


def _cut(formula: str, before: tuple[str, ...]) -> list[str]:
    """Split before the given tokens, where they stand outside all brackets."""
    starts, depth, previous = [0], 0, "^"
    for match in _TOKEN.finditer(formula):
        token = match[0]
        if depth == 0 and token.startswith(before) and previous not in ("^", "_", ":", r"\cdot"):
            starts.append(match.start())
        if fence := _FENCE.match(token):
            depth += 1 if fence[1] == "left" else -1
        else:
            depth += token.startswith(_OPENS) - token.startswith(_CLOSES)
        previous = token
    return [formula[a:b].strip() for a, b in zip(starts, [*starts[1:], None], strict=True)]


def _filled(parts: list[str], joint: str, room: float) -> list[str]:
    """Join the parts into lines, each as full as the room allows."""
    lines: list[str] = []
    used = 0.0
    for part in parts:
        # An empty group stands for the neighbours, which give an operator its spaces.
        needed = width("{}" + joint + "{}") + width(part) + 0.44 * part.startswith(("+", "-"))
        if lines and used + needed <= room:
            lines[-1] += joint + part
            used += needed
        else:
            lines.append(part)
            used = width(part)
    return lines
