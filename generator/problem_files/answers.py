"""The field of a part whose answer is a formula."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    Matrix,
    NoClosedForm,
    ProblemError,
    approx,
    as_scalar,
    charpoly,
    is_hurwitz,
    stability,
    symbols_in,
    sympy_text,
)
from eigensheet.algebra.scalars.numeric import rational_approx
from eigensheet.generator.problem_files.designs import design_field
from eigensheet.generator.problem_files.formulas import holds
from eigensheet.generator.problem_files.inexact import (
    any_roots,
    as_inexact,
    in_rationals,
    is_inexact,
)
from eigensheet.generator.problem_files.model import ChoicePart, FormulaPart
from eigensheet.generator.problem_files.names import Reader
from eigensheet.grader import ask, kinds
from eigensheet.grader.answers import Answer
from eigensheet.grader.expectations import expecting
from eigensheet.grader.fields import RIGHT, Field, Mistake
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import as_kind, entries, outline

_ABOUT = {
    "number": "one value",
    "multiset": "a list, in any order",
    "rational": "a rational function",
    "time": "a function of t",
    "range": "a range, as inequalities",
    "boolean": "yes or no",
    "stability": "asymptotically stable, marginally stable or unstable",
}
_UP_TO = {"scale": ", at any scale", "similarity": ", in any basis"}
_CLEAR_OF_AXIS = 1e-3
_EXACT = Fraction(1, 10**8)
"""An answer in closed form is this close to a key that was worked out in decimals."""
_TRUTH = {"yes": True, "true": True, "no": False, "false": False}


def formula_field(part: FormulaPart, names: Reader, lets: Mapping[str, str]) -> Field:
    if part.must:
        field = design_field(part, _plain_field(replace(part, tolerance=0), names), names, lets)
    else:
        field = _plain_field(part, names)
    if part.size:
        if not isinstance(field.key, Matrix) or field.key.shape != part.size:
            raise ProblemError("this is no matrix of the stated 'size'. Change one of them.")
        field = replace(field, fixed=kinds.Fixed(part.size[0], part.size[1]))
    if part.entries:
        if field.kind.shape != "vector" or len(entries(field.key)) != len(part.entries):
            raise ProblemError("'entries' is for kind = \"vector\", with one name for each entry.")
        field = replace(field, kind=replace(field.kind, entry_names=part.entries))
    if part.unit:
        field = replace(field, about=f"{field.about}, in {part.unit}")
        letters = (x for x in entries(field.key) if symbols_in(as_scalar(x)))
        if field.kind.entries == "number" and not any(letters):  # A letter may look like a unit.
            field = replace(field, kind=replace(field.kind, unit=part.unit))
    known = (_mistake(one, names) for one in part.mistakes)
    return replace(field, mistakes=(*field.mistakes, *known))


def _mistake(one: Mapping[str, str], names: Reader) -> Mistake:
    """Its names are noted apart, since the right answer does not rest on them."""
    own = Reader(names.known, names.letters, names.changed)
    own.formula(one["answer"])
    return Mistake(one["name"], one["hint"], compute=lambda: own.unrounded(one["answer"]))


def right_choices(part: ChoicePart, names: Reader) -> tuple[int, ...]:
    found = tuple(k for k, text in enumerate(part.conditions) if holds(text, names.value))
    if part.conditions and len(found) != 1:
        raise ProblemError(f"{len(found)} of these conditions hold. Exactly one has to.")
    return found or part.right


def _plain_field(part: FormulaPart, names: Reader) -> Field:
    name, text, kind = part.name, part.answer.strip(), part.kind
    if not kind and text.lower() in _TRUTH:
        kind = "boolean"
    if kind == "boolean":
        truth = _TRUTH[text.lower()] if text.lower() in _TRUTH else holds(text, names.value)
        return ask.yes_no(name, truth, _ABOUT[kind])
    if kind == "stability":
        return ask.stability(name, _stability(text, names), _ABOUT[kind])
    if kind == "range" or text == "none":
        model = expecting(kind or "number", names.written_into(text))
        return ask.equal(name, model.key, _ABOUT.get(kind, f"a {kind or 'value'}"), model.kind)
    value = names.value(text)
    if part.up_to in ("span", "similarity"):
        return _up_to_a_basis(part, value)
    kind = kind or _kind_of(value)
    if isinstance(value, Matrix) and kind in ("vector", "multiset") and min(value.shape) == 1:
        value = value.entries
    model = expecting(kind, sympy_text(in_rationals(value)))
    about = _ABOUT.get(kind, f"a {kind}") + _UP_TO.get(part.up_to, "")
    if part.up_to:
        if not any(entries(model.key)):
            raise ProblemError("zero has no direction. Exclude that with 'require'.")
        return ask.scaled(name, model.key, about, kind=model.kind)
    field = ask.equal(name, model.key, about, model.kind)
    if is_inexact([value]):
        field = replace(_within(field, _EXACT), key=as_inexact(field.key))
        field = replace(field, about=f"{about}, to four digits")
    return _within(field, Fraction(str(part.tolerance))) if part.tolerance else field


def _kind_of(value: object) -> str:
    if isinstance(value, (Matrix, tuple)) and len(entries(value)) > 1:
        return "matrix" if isinstance(value, Matrix) else "multiset"
    letters = {letter for x in entries(value) for letter in symbols_in(as_scalar(x))}
    return "time" if "t" in letters else "rational" if letters & {"s", "z"} else "number"


def _stability(text: str, names: Reader) -> str:
    if text.lower() in kinds.STABILITY.choices:
        return text.lower()
    if call := re.fullmatch(r"stability(\(.*\))", text, re.DOTALL):
        A = as_kind(names.value(call[1]), kinds.MATRIX)
        if A is not None and A.is_square:
            return _class_of(in_rationals(A))
    classes = ", ".join(kinds.STABILITY.choices)
    raise ProblemError(f"the answer should be {classes}, or stability(A) for a square matrix A.")


def _class_of(A: Matrix) -> str:
    try:
        return str(stability(A))
    except NoClosedForm:
        p = charpoly(A)
        if any(map(symbols_in, A.entries)):
            raise
        if is_hurwitz(p):
            return "asymptotically stable"
        if max(approx(x).real for x in any_roots(p)) > _CLEAR_OF_AXIS:
            return "unstable"
        raise


def _up_to_a_basis(part: FormulaPart, value: object) -> Field:
    M = as_kind([[x] for x in value] if isinstance(value, tuple) else value, kinds.MATRIX)
    if part.up_to == "span":
        return ask.span(part.name, M.T if M is not None and M.nrows == 1 else M, "a basis")
    if M is None or not M.is_square:
        raise ProblemError("only a square matrix has similar ones. Check the formula.")
    return ask.similar(part.name, M, "a matrix" + _UP_TO["similarity"])


def _within(field: Field, share: Fraction) -> Field:
    """Right also where each number misses its own by at most this share."""

    def is_near(x: Any, key: Any) -> bool:
        gap, size = as_scalar(x) - as_scalar(key), as_scalar(key)
        if symbols_in(gap) or symbols_in(size):
            return not gap
        squares = [sum(part**2 for part in rational_approx(y)) for y in (gap, size)]
        return bool(squares[0] <= share**2 * squares[1])

    def check(answer: Answer) -> Mark:
        if outline(answer.value) == outline(field.key):
            left = list(answer.entries)
            for key in entries(field.key):
                pool = left if field.kind.shape == "multiset" else left[:1]
                if near := [x for x in pool if is_near(x, key)]:
                    left.remove(near[0])
                else:
                    break
            if not left:
                return RIGHT
        assert callable(field.check)
        return field.check(answer)

    return replace(field, check=check, about=f"{field.about}, to within {float(share * 100):g}%")
