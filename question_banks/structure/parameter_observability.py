"""The values of a parameter in A or C at which a system is not observable, from its dual."""

from dataclasses import replace
from functools import partial
from typing import Any

from eigensheet.algebra import Matrix, ProblemError
from eigensheet.generator import steps
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.grader import ask
from eigensheet.grader.fields import Field, Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.structure.parameter_controllability import FAMILY as DUAL

WORDS = {"controll": "observ", "ctrb": "obsv", "A or B": "A or C", "columns": "rows"}


def draw(rng: Stream, level: int, case: str) -> Givens:
    dual = DUAL.draw(rng, level, case)
    return {"A": dual["A"].T, "C": dual["B"].T}


def _reworded(text: str) -> str:
    for old, new in WORDS.items():
        text = text.replace(old, new)
    return text


def _following(follows: Follows, own: Any) -> Any:
    return follows.rule(own.T if isinstance(own, Matrix) else own)


def _dual(field: Field) -> Field:
    """The field for (A, C) that says what this one says of the transposed pair."""
    if field.name == "ctrb":
        key = field.key.T
        field = ask.equal("obsv", key, field.about, field.kind, fixed=Fixed(*key.shape))
    return replace(
        field,
        about=_reworded(field.about),
        mistakes=tuple(replace(m, message=_reworded(m.message)) for m in field.mistakes),
        follows=tuple(Follows(_reworded(*f.names), partial(_following, f)) for f in field.follows),
        shown_by=tuple(map(_reworded, field.shown_by)),
        may_be_shown_by=tuple(map(_reworded, field.may_be_shown_by)),
    )


def solve(conventions: Conventions, A: Matrix, C: Matrix) -> Solution:
    try:
        dual = DUAL.solve(conventions, A.T, C.T)
    except ProblemError as error:
        raise ProblemError(_reworded(str(error))) from None
    untransposed = Mistake(
        "A transposed",
        "These values belong to the rows C, CAᵀ, … Each block is the one before it times A.",
        compute=lambda: DUAL.solve(conventions, A, C.T).fields[0].key,
    )

    def turned(fields: Any) -> list[Field]:
        *first, values = map(_dual, fields)
        return [*first, replace(values, mistakes=(*values.mistakes, untransposed))]

    working = dual.working
    return Solution(
        dual.case,
        turned(dual.fields),
        {**dual.steps, "expanded": steps.determinant, "reduction": steps.reduction},
        working=working and (lambda: turned(working())),
    )


FAMILY = replace(
    DUAL,
    id="parameter-observability",
    title="Observability with a parameter",
    givens=(DUAL.givens[0], replace(DUAL.givens[1], name="C", size=("p", "n"))),
    draw=draw,
    solve=solve,
    version=1,
)
