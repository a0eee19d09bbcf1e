"""A formula in LaTeX, with any input in it."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from fractions import Fraction

from eigensheet.generator.operators.formula import Formula, Node
from eigensheet.generator.operators.witnesses import Input

_RANKS = {"+": 0, "-": 0, "integral": 0, "sum": 0, "neg": 1, "*": 1, "^": 2, "/": 2, "exp": 2}
_NAMES = {"pi": r"\pi", "inf": r"\infty", "tau": r"\tau", "sigma": r"\sigma"}
_ARITHMETIC: dict[str, Callable[..., Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "neg": operator.neg,
}


def _round(text: str) -> str:
    return rf"\left({text}\right)" if r"\frac" in text or r"\int" in text else f"({text})"


def at(formula: Formula, name: str, time: object) -> str:
    return f"{name}[{time}]" if formula.is_discrete else name + _round(str(time))


def _worked_out(node: Node, values: Mapping[str, str]) -> Fraction | None:
    """The value of plain arithmetic on numbers, and on names that stand for numbers."""
    if not node.parts:
        text = values.get(node.op, node.text)
        return Fraction(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else None
    parts = [_worked_out(part, values) for part in node.parts]
    if node.op not in _ARITHMETIC or None in parts or (node.op == "/" and not parts[1]):
        return None
    return _ARITHMETIC[node.op](*parts)


def written(formula: Formula, node: Node | None = None, letter: str = "", time: str = "") -> str:
    """The formula or a part of it, perhaps with another name for the input and another time."""

    def inside(part: Node, rank: int) -> str:
        is_sum = part.op == formula.time and any(sign in time for sign in "+-")
        is_low = _RANKS.get(part.op, 3) < rank or is_sum or write(part).startswith("-")
        return _round(write(part)) if is_low else write(part)

    def product(a: Node, b: Node) -> str:
        left = write(a) if _RANKS.get(a.op) in (1, 2) else inside(a, 1)
        right = inside(b, 1)
        return (
            left
            + (r" \cdot " if right[0].isdigit() else r"\," if a.op != "number" else " ")
            + right
        )

    def instant(x: Node) -> str:
        """An argument of the input or a limit, which is worked out if the time is a number."""
        value = _worked_out(x, {formula.time: time}) if time else None
        return write(x) if value is None else str(value)

    def first_term(x: Node) -> str:
        """A sum would seem to take in the terms that follow it."""
        return rf"\left({write(x)}\right)" if x.op == "sum" else write(x)

    def write(x: Node) -> str:
        p = x.parts
        forms: dict[str, Callable[[], str]] = {
            "number": lambda: x.text,
            formula.time: lambda: time or x.op,
            "u": lambda: at(formula, (letter or formula.letter) + x.text, instant(p[0])),
            "+": lambda: f"{first_term(p[0])} + {write(p[1])}".replace("+ -", "- "),
            "-": lambda: f"{first_term(p[0])} - {inside(p[1], 1)}",
            "neg": lambda: f"-{inside(p[0], 1)}",
            "*": lambda: product(*p),
            "/": lambda: rf"\frac{{{write(p[0])}}}{{{write(p[1])}}}",
            "^": lambda: f"{inside(p[0], 3)}^{{{write(p[1])}}}",
            "exp": lambda: f"e^{{{write(p[0])}}}",
            "sqrt": lambda: rf"\sqrt{{{write(p[0])}}}",
            "abs": lambda: rf"\left|{write(p[0])}\right|",
            "integral": lambda: (
                rf"\int_{{{instant(p[2])}}}^{{{instant(p[3])}}} {inside(p[0], 1)}\,d{write(p[1])}"
            ),
            "sum": lambda: (
                rf"\sum_{{{write(p[1])} = {instant(p[2])}}}^{{{instant(p[3])}}} {inside(p[0], 1)}"
            ),
        }
        if x.op in forms:
            return forms[x.op]()
        call = rf"\operatorname{{{x.op}}}" + _round(", ".join(map(write, p)))
        return call if p else _NAMES.get(x.op, x.op)

    return write(node or formula.tree)


def signal(formula: Formula, u: Input) -> str:
    shifted = formula.time + f" {'+' if u.centre < 0 else '-'} {abs(u.centre)}" * bool(u.centre)
    if not u.height:
        return str(u.level)
    if not u.power:
        shape = at(formula, r"\delta" if formula.is_discrete else r"\Lambda", shifted)
    else:
        shape = f"({shifted})" if u.centre and (u.power, u.height) != (1, 1) else shifted
        shape += f"^{{{u.power}}}" * (u.power > 1)
    term = {1: "", -1: "-"}.get(u.height, str(u.height)) + shape
    return f"{u.level} + {term}".replace("+ -", "- ") if u.level else term


def equals(x: float) -> str:
    """`= 1/2` for a simple fraction, and otherwise three digits."""
    near = Fraction(x).limit_denominator(12)
    if not math.isclose(near, x, abs_tol=1e-12):
        return rf"\approx {round(x, 2 - math.floor(math.log10(abs(x)))):f}".rstrip("0").rstrip(".")
    top, bottom = near.as_integer_ratio()
    return f"= {top}" if bottom == 1 else rf"= {'-' * (top < 0)}\frac{{{abs(top)}}}{{{bottom}}}"
