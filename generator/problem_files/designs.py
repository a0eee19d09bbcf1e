"""A part that any answer solves which meets the conditions in `must`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from eigensheet.algebra import ProblemError, Undecided, approx, as_scalar, symbols_in
from eigensheet.generator.problem_files.formulas import COMPARISON, holds
from eigensheet.generator.problem_files.model import FormulaPart
from eigensheet.generator.problem_files.names import Ahead, Known, Reader
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.comparisons import wrong_size
from eigensheet.grader.fields import RIGHT, Field, wrong
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import entries, limit_work, outline

ROUNDED = 0.01
"""The share by which an answer in rounded decimals may miss a bound that it is allowed to touch."""
_SLACK_SIDES = {"<=": (1,), "≤": (1,), ">=": (-1,), "≥": (-1,), "==": (1, -1), "=": (1, -1)}


class _Trial(Ahead):
    """The names so far, with one design."""

    def __init__(self, names: Reader, lets: Mapping[str, str], name: str, design: Any) -> None:
        known = {**names.known, name: Known(name, design)}
        super().__init__(Reader(known, names.letters, names.changed), lets)

    def miss(self, condition: str, slack: float) -> str | None:
        """None if it is met, and otherwise by how much it is not, where numbers can say so."""
        if holds(condition, self.value):
            return None
        if re.search(r"\b(or|not)\b", condition):
            return ""
        for clause in re.split(r"\band\b", condition):
            pieces = COMPARISON.split(clause)
            if not pieces[1:] and not holds(clause, self.value):
                return ""
            for (left, right), sign in zip(pairwise(pieces[::2]), pieces[1::2], strict=True):
                if not holds(left + sign + right, self.value):
                    gap = _gap(self.value(left), sign, self.value(right), slack)
                    if gap is not None:
                        return gap
        return None


def _gap(left: Any, sign: str, right: Any, slack: float) -> str | None:
    sides = [[as_scalar(x) for x in entries(side)] for side in (left, right)]
    if len(sides[0]) != len(sides[1]) or any(symbols_in(x) for side in sides for x in side):
        return ""
    for a, b in zip(*(map(approx, side) for side in sides), strict=True):
        if sign in _SLACK_SIDES:
            over = abs(a - b) if _SLACK_SIDES[sign][1:] else _SLACK_SIDES[sign][0] * (a - b).real
            if over <= slack * min(abs(a), abs(b)) and slack:
                continue
        if a.imag or b.imag or sides[0][1:]:
            return ""
        off = f", which is off by {abs(a - b):.3g}" if a != b else ""
        return f" That needs {a.real:.4g} {sign} {b.real:.4g}{off}."
    return None


def design_field(part: FormulaPart, model: Field, names: Reader, lets: Mapping[str, str]) -> Field:
    """`model` has the author's own design as its key. Raises ProblemError if that falls short."""
    trial = _Trial(names, lets, part.name, model.key)
    for words, condition in part.must.items():
        if trial.miss(condition, part.tolerance or ROUNDED) is not None and not names.changed:
            raise ProblemError(f"this answer does not meet `{words}`. Change one of the two.")
    names.used |= {x: None for x in trial.reader.used if names.known.get(x.name) is x}

    def check(answer: Answer) -> Mark:
        if answer.value is None:
            return wrong("There is a design that meets the requirements.")
        if outline(answer.value) != outline(model.key):
            return wrong_size(answer.value)
        limit_work(answer.value)
        own = _Trial(names, lets, part.name, answer.value)
        slack = part.tolerance or (ROUNDED if answer.is_rounded else 0)
        for words, condition in part.must.items():
            try:
                gap = own.miss(condition, slack)
            except ProblemError as error:
                if not re.search("divides by zero|has no inverse|empty matrix", str(error)):
                    raise Undecided(f"it is not clear whether {words}") from None
                gap = ""
            if gap is not None:
                return wrong(f"This requirement is not met: {words}.{gap}", "requirement missed")
        return RIGHT

    share = f", to within {float(Fraction(str(part.tolerance)) * 100):g}%" * bool(part.tolerance)
    return replace(model, check=check, about=f"{model.about} that meets the requirements{share}")
