"""A problem in the instructor's own words, such as a proof. A person marks it."""

from __future__ import annotations

from dataclasses import replace

from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.problem import Problem
from eigensheet.grader.fields import Field
from eigensheet.grader.kinds import Kind
from eigensheet.grader.marks import Mark
from eigensheet.question_banks import FREE_TEXT

FIELD = "answer"
TITLE = "Written answer"
AWAITING = Mark(
    "invalid",
    0,
    "This problem awaits a mark from the instructor. Its points are not in the total yet.",
    undecided=True,
)


def _as_latex(text: str) -> str:
    from eigensheet.typeset.free_text import as_latex  # Grading imports no typesetting.

    return as_latex(text)


def _solve(conventions: Conventions, title: str, text: str, solution: str = "") -> Solution:
    field = Field(
        FIELD,
        Kind("choice"),
        "See the worked solution.",
        "your answer in words, or where you handed it in; a person marks it",
        check=lambda answer: AWAITING,
        same=lambda answer, value: False,
    )
    return Solution("", [field], {"model_answer": solution, "as_latex": _as_latex})


_FAMILY = Family(
    id=FREE_TEXT,
    title=TITLE,
    topic="",
    cases=(),
    givens=(Given("title", write=str), Given("text", write=str)),
    draw=lambda rng, level, case: {},
    solve=_solve,
    levels=(),
)


def written(title: str, text: str, solution: str = "") -> Problem:
    """The solution is no given, so that correcting it changes no issued sheet."""
    conventions = Conventions()
    solved = _solve(conventions, title, text, solution)
    return Problem(
        replace(_FAMILY, title=title), {"title": title, "text": text}, solved, conventions
    )
