"""What a marking key says of one problem. Every string in it is LaTeX."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from inspect import getclosurevars, isfunction
from typing import TYPE_CHECKING, Any

from eigensheet.algebra import Matrix, RatFunc
from eigensheet.grader.fields import Field, Joint
from eigensheet.typeset.displays import display
from eigensheet.typeset.escaping import escape
from eigensheet.typeset.mathematics import (
    factored,
    grid,
    in_decimals,
    latex,
    lone,
    pulled,
    signed_frac,
)
from eigensheet.typeset.sheets import Item
from eigensheet.typeset.widths import LINE, width

if TYPE_CHECKING:
    from eigensheet.generator.problem import Problem

BESIDE = 19.5
"""The ems that an answer may take beside its label."""

_COMPARING = {
    "check_equal",
    "check_ticks",
    "count",
    "multiset",
    "distinct",
    "signal",
    "points",
    "to_four_digits",
}
"""The checks, or the builders of checks, that accept one value only."""


@dataclass(frozen=True)
class Step:
    label: str
    about: str
    points: str
    free: bool
    """Whether other answers may be right."""
    beside: str
    below: str
    """The answer as a display, where it is too wide to stand beside the label."""


@dataclass(frozen=True)
class Key:
    givens: Sequence[str] = ()
    """Empty where only the statement can say what is given."""
    steps: Sequence[Step] = ()
    mistakes: Sequence[str] = ()
    written: bool = False
    """Whether this is a free-text problem, whose key is its solution."""

    @property
    def free(self) -> list[str]:
        return [step.label for step in self.steps if step.free]


def key_of(item: Item, number: int) -> Key:
    with in_decimals(item.problem.in_decimals):
        return _key(item, number)


def _key(item: Item, number: int) -> Key:
    problem = item.problem
    if not problem.family.levels:
        return Key(written=True)
    fields = problem.fields
    steps = [
        Step(escape(f"{number}.{f.name}"), escape(f.about), points, _is_free(f), *_answer(f))
        for f, points in zip(fields, shares(item.points, [f.weight for f in fields]), strict=True)
    ]
    mistakes = list(dict.fromkeys(escape(m.name) for f in fields for m in f.mistakes))
    return Key(_givens(problem), steps, mistakes)


def shares(points: float, weights: Sequence[float]) -> list[str]:
    """The points by weight, rounded to hundredths so that they still add up.

    >>> shares(10, [1, 1, 1])
    ['3.34', '3.33', '3.33']
    """
    hundredths = Fraction(f"{points:.2f}") * 100
    total = sum(map(Fraction, weights)) or 1
    exact = [hundredths * Fraction(weight) / total for weight in weights]
    whole = [int(share) for share in exact]
    neediest = sorted(range(len(exact)), key=lambda k: whole[k] - exact[k])
    for k in neediest[: int(sum(exact)) - sum(whole)]:
        whole[k] += 1
    return [f"{share / 100:.2f}".rstrip("0").rstrip(".") for share in whole]


def _is_free(field: Field) -> bool:
    """A field does not declare this, so its check decides. An unknown check counts as free."""
    if isinstance(field.check, Joint) or not isfunction(field.check):
        return True
    check = getclosurevars(field.check).nonlocals.get("check", field.check)
    builder = getattr(check, "__qualname__", "").partition(".")[0]
    return field.key is not None and builder not in _COMPARING


_LONGEST_WORDS = 70
"""Characters in a given of words. With more, the key shows the statement instead."""


def _givens(problem: Problem) -> list[str]:
    shown = []
    for name, value in problem.values.items():
        if value is None:
            continue
        parts = value if isinstance(value, tuple) else (value,)
        if parts and all(isinstance(part, str) for part in parts):
            if len(words := f"{name}: {', '.join(parts)}") > _LONGEST_WORDS:
                return []
            shown.append(escape(words))
            continue
        try:
            formula = f"({latex(value)})" if len(parts) > 1 else _brief(lone(value))
        except (TypeError, AttributeError):  # A circuit, say, which has no formula.
            return []
        if width(formula) > LINE - 6:
            return []
        shown.append(rf"$\displaystyle {_symbol(name)} = {formula}$")
    return shown


def _symbol(name: str) -> str:
    if match := re.fullmatch(r"([A-Za-z])([a-z]|\d*)", name):
        return f"{match[1]}_{{{match[2]}}}" if match[2] else name
    if re.fullmatch(r"[A-Za-z]bar", name):
        return rf"\bar{{{name[0]}}}"
    return rf"\text{{{name.replace('_', ' ')}}}"


def _answer(field: Field) -> tuple[str, str]:
    """The right answer as it stands beside its label, or else below it."""
    value = lone(field.key)
    if value is None or isinstance(value, str):
        return escape("none" if value is None else value), ""
    if field.kind.shape == "vectors" and isinstance(value, Matrix):
        value = tuple(map(_brief, value.columns))
        formula = r",\ ".join(value)
    else:
        formula = _brief(value)
    if isinstance(value, Matrix) and width(formula) > BESIDE:
        formula = min(formula, pulled(value), key=width)
    if width(formula) <= BESIDE:
        return rf"$\displaystyle {formula}$", ""
    return "", display(*([formula] if width(formula) <= LINE else _pieces(value)), end="")


def _brief(value: Any) -> str:
    """A tall column of integers lies down, and a denominator shows its poles."""
    if isinstance(value, RatFunc) and value.den.degree and _whole(value.den.coefficients):
        return signed_frac(value.num, factored(value.den))
    if not isinstance(value, Matrix):
        return latex(value)
    if value.ncols == 1 and value.nrows > 2 and _whole(value.entries):
        return latex(value.T) + r"^{\mathsf{T}}"
    return grid([[_brief(entry) for entry in row] for row in value.rows])


def _whole(numbers: Sequence[Any]) -> bool:
    return all(isinstance(x, Fraction) and x.denominator == 1 for x in numbers)


def _pieces(value: Any) -> list[Any]:
    """What is too wide for a line, in parts that `display` can break."""
    if isinstance(value, Matrix):
        return [
            rf"\text{{entry }}({i}, {j}) = {_brief(entry)}"
            for i, row in enumerate(value.rows, 1)
            for j, entry in enumerate(row, 1)
        ]
    return list(value) if isinstance(value, tuple) else [value]
