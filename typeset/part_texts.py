"""The texts of a problem file, with values in place of `<< name >>`, and its formulas as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from eigensheet.algebra import Matrix, typed
from eigensheet.generator.problem_files.names import INSERT
from eigensheet.grader.reading import tree
from eigensheet.typeset.escaping import escape
from eigensheet.typeset.free_text import as_latex
from eigensheet.typeset.mathematics import LatexNotation, latex

_SLOT = re.compile(r"VALUE(\\?_)(\d+)SLOT")
"""Outside a formula, `as_latex` escapes the underscore."""
_IN_FORMULA = re.compile(
    r"(?P<before>[-+\d]?)(?P<gap>\s*)VALUE_(?P<index>\d+)SLOT(?P<after>\s*(?:\\,\s*)?)"
)
_SIGNS = {"±": r"\pm"}
_FACTOR = re.compile(r"[A-Za-z(]|\\(?:sqrt|d?dot|sin|cos|left|alpha|beta|theta|omega|lambda|begin)")


def filled(text: str, value_of: Callable[[str], str]) -> str:
    r"""LaTeX for the text. `value_of` gives the LaTeX of a formula, which is never read again.

    >>> print(filled("$s - << a >> + <<b>>x$ at << a >>", {"a": "-3", "b": "1"}.get))
    $s + 3 + x$ at $-3$
    """
    values: list[str] = []

    def slot(match: re.Match[str]) -> str:
        values.append(value_of(match[1].strip()))
        return f"VALUE_{len(values) - 1}SLOT"

    def inside(match: re.Match[str]) -> str:
        before, gap, after = match["before"], match["gap"], match["after"]
        value, rest = values[int(match["index"])], match.string[match.end() :]
        earlier = match.string[: match.start("gap")]
        is_factor = bool(_FACTOR.match(rest))
        is_multiplied = bool(re.search(r"(?<![\\A-Za-z])[A-Za-z]\Z|[\d)]\Z|\\cdot\Z", earlier))
        is_sum = bool(re.search(r" [-+] ", _outermost(value)))
        is_raised = rest.startswith("^") and not re.fullmatch(r"[\d.]+|\w|\\begin.*", value, re.S)
        if (
            is_raised
            or (is_sum and (is_factor or before == "-"))
            or (is_multiplied and (is_sum or value[0] == "-"))
        ):
            value = rf"\left({value}\right)"
        elif is_multiplied and re.match(r"\d|\\frac", value):
            value = value if earlier.endswith(r"\cdot") else rf"\cdot {value}"
        elif is_factor and value in ("1", "-1"):
            value, after = value[:-1], ""
        elif earlier.endswith(("^", "_")):
            value = f"{{{value}}}"
        if before in ("+", "-") and value.startswith("-"):
            before, value = "-" if before == "+" else "+", value[1:]
        is_glued = re.search(r"\\[A-Za-z]+\Z", value) or re.search(r"\\[A-Za-z]+\Z", earlier + gap)
        return before + gap + (f" {value} " if is_glued else value) + after

    result = _IN_FORMULA.sub(inside, as_latex(INSERT.sub(slot, _SLOT.sub("", text))))
    return _SLOT.sub(lambda match: _in_prose(values[int(match[2])]), result)


def _outermost(formula: str) -> str:
    before = ""
    while formula != before:
        before = formula
        formula = re.sub(r"\\begin\{(\w+)\}.*?\\end\{\1\}|\([^()]*\)", "", formula, flags=re.S)
        formula = formula if formula != before else re.sub(r"\{[^{}]*\}", "", formula)
    return formula


def _in_prose(value: str) -> str:
    words = re.fullmatch(r"\\text\{([^{}]*)\}", value)
    return words[1] if words else f"${value}$"


def value_latex(value: Any) -> str:
    if value is None or isinstance(value, str):
        return rf"\text{{{escape(typed(value))}}}"
    if isinstance(value, tuple):
        return r",\ ".join(map(latex, value))
    return latex(value[0, 0] if isinstance(value, Matrix) and value.shape == (1, 1) else value)


def name_latex(name: str) -> str:
    """As a lecturer writes it: Acl is A with the index cl, and xbar has a bar."""
    if accent := re.fullmatch(r"([A-Za-z])(bar|hat)", name):
        return rf"\{accent[2]}{{{accent[1]}}}"
    if indexed := re.fullmatch(r"([A-Z])_?([a-z]{1,3})|([A-Za-z])_([A-Za-z]+)", name):
        letter, index = filter(None, indexed.groups())
        return rf"{letter}_{{\mathrm{{{index}}}}}"
    symbol = LatexNotation().symbol(name)
    is_letter = re.fullmatch(r"([A-Za-z]|\\[A-Za-z]+)(_\{[A-Za-z\d]+\})?", symbol)
    return symbol if is_letter else rf"\text{{{escape(name)}}}"


def formula_latex(node: tree.Node) -> str:
    """A formula in its names."""

    def bound(part: tree.Node, *looser: type[tree.Node]) -> str:
        return (
            rf"\left({formula_latex(part)}\right)"
            if isinstance(part, looser)
            else formula_latex(part)
        )

    match node:
        case tree.Number(_, text):
            return text
        case tree.Name(_, text):
            return {"pi": r"\pi", ":": ":"}.get(text) or name_latex(text.removeprefix("@"))
        case tree.Sum(_, terms):
            signed = (f"{_SIGNS.get(sign, sign)} {bound(x, tree.Sum)}" for sign, x in terms)
            return " ".join(signed).removeprefix("+ ")
        case tree.Product(_, factors):
            pieces = [(sign, bound(x, tree.Sum)) for sign, x in factors]
            joints = {"*": r" \cdot ", "/": "/"}
            later = (
                joints[s] + x if s == "/" or x[0].isdigit() or r"\text{" in left + x else f" {x}"
                for (_, left), (s, x) in pairwise(pieces)
            )
            return pieces[0][1] + "".join(later)
        case tree.Power(_, base, exponent):
            return f"{{{bound(base, tree.Sum, tree.Product)}}}^{{{formula_latex(exponent)}}}"
        case tree.Call(_, "adjoint" | "transpose", (matrix,)):
            return f"{{{bound(matrix, tree.Sum, tree.Product)}}}^{{T}}"
        case tree.Call(_, "index", (matrix, *places)):
            index = ",".join(map(formula_latex, places))
            return f"{{{bound(matrix, tree.Sum, tree.Product)}}}_{{{index}}}"
        case tree.Call(_, "sqrt", (inside,)):
            return rf"\sqrt{{{formula_latex(inside)}}}"
        case tree.Call(_, function, arguments):
            inner = ", ".join(map(formula_latex, arguments))
            return rf"\operatorname{{{function}}}\left({inner}\right)"
        case tree.Group(_, "[", rows) if node.entries[1:]:
            lines = r" \\ ".join(" & ".join(map(formula_latex, row)) for row in rows)
            return rf"\begin{{bmatrix}}{lines}\end{{bmatrix}}"
    return r",\ ".join(map(formula_latex, tree.children(node)))
