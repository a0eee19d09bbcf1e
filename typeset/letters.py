"""The sentences that say what is declared and assumed about a problem's letters."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from eigensheet.algebra import Condition, Letters, Scalar, as_poly, symbol, symbols_in
from eigensheet.typeset.mathematics import LatexNotation

_FORWARDS = {">": ">", ">=": r"\ge", "!=": r"\neq"}
_BACKWARDS = {">": "<", ">=": r"\le", "!=": r"\neq"}


def declaration(letters: Letters, assumed: Sequence[Condition]) -> str:
    """The opening of a statement."""
    if not letters:
        return ""
    names = _listed([_tex(symbol(name)) for name in letters.names])
    are = "are real parameters" if len(letters.names) > 1 else "is a real parameter"
    bounds = f" with {_listed(_conditions(letters.conditions))}" if letters.conditions else ""
    further = f" Assume that {_assumed(assumed)}." if assumed else ""
    return f"In this problem, {names} {are}{bounds}.{further}\n"


def assumption(assumed: Sequence[Condition]) -> str:
    """The opening of a solution."""
    return f"Throughout, we assume that {_assumed(assumed)}.\n\n" if assumed else ""


def _tex(x: Scalar) -> str:
    return LatexNotation(flat=True).scalar(x)


def _listed(formulas: Sequence[str]) -> str:
    *first, last = (f"${formula}$" for formula in formulas)
    return f"{', '.join(first)} and {last}" if first else last


def _forwards(c: Condition) -> str:
    return f"{_tex(c.left)} {_FORWARDS[c.relation]} {_tex(c.right)}"


def _conditions(conditions: Sequence[Condition]) -> list[str]:
    """With the letter first, or between its bounds."""
    found: list[str] = []
    for before, c in zip((None, *conditions), conditions, strict=False):
        if before and before.left == c.right and "!=" not in (before.relation, c.relation):
            opening = f"{_tex(before.right)} {_BACKWARDS[before.relation]} {_tex(c.right)}"
            if found[-1] == _forwards(before):
                found[-1] = f"{opening} {_BACKWARDS[c.relation]} {_tex(c.left)}"
                continue
        if isinstance(c.left, Fraction):
            found.append(f"{_tex(c.right)} {_BACKWARDS[c.relation]} {_tex(c.left)}")
        else:
            found.append(_forwards(c))
    return found


def _assumed(conditions: Sequence[Condition]) -> str:
    return _listed(
        [_forwards(_solved(c)) if c.relation == "!=" else _forwards(c) for c in conditions]
    )


def _solved(c: Condition) -> Condition:
    """For a letter, where that takes no division by another."""
    for name in sorted(symbols_in(c.gap)):
        line = as_poly(c.gap, name)
        if line and line.degree == 1 and isinstance(line.lead, Fraction):
            return Condition(symbol(name), "!=", -line[0] / line.lead)
    return c
