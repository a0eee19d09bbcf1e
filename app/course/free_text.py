"""A problem in the instructor's own words, such as a proof. A person marks it."""

from __future__ import annotations

from dataclasses import replace

from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.problem import Problem
from eigensheet.grader import by_hand
from eigensheet.question_banks import FREE_TEXT

FIELD = "answer"
TITLE = "Written answer"


def _as_latex(text: str) -> str:
    from eigensheet.typeset.free_text import as_latex  # Grading imports no typesetting.

    return as_latex(text)


def _solve(conventions: Conventions, title: str, text: str, solution: str = "") -> Solution:
    field = by_hand.written(FIELD)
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
