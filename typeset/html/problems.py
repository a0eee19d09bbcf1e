"""One problem's statement or solution, as HTML."""

from __future__ import annotations

from itertools import count
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, cast

from eigensheet.typeset import environment, scope
from eigensheet.typeset.errors import MarkupError, TemplateError
from eigensheet.typeset.figures import Figure
from eigensheet.typeset.figures.pictures import UNDESCRIBED
from eigensheet.typeset.html.figures import described, figure_html
from eigensheet.typeset.html.prose import Prose
from eigensheet.typeset.included import with_pictures
from eigensheet.typeset.rendering import Block, render

if TYPE_CHECKING:
    from eigensheet.generator.problem import Problem


def statement_html(problem: Problem, number: int, *, overrides: Path | None = None) -> str:
    """Each field is named in exactly one marker, `<!--answers Q J-->`, between paragraphs.

    Fields that the template does not ask for are in a marker at the end.
    """
    return _html(problem, "problem", number, overrides)


def solution_html(problem: Problem, number: int, *, overrides: Path | None = None) -> str:
    """The worked solution, which has no markers."""
    return _html(problem, "solution", number, overrides)


def _html(problem: Problem, block: Block, number: int, overrides: Path | None) -> str:
    figures: list[Figure] = []
    descriptions: dict[str, str] = {}
    unplaced = [field.name for field in problem.fields] if block == "problem" else []
    serial = count(1)

    def draw(name: str, /, *arguments: object, **options: object) -> str:
        latex = scope.figure(name, *arguments, **options)
        descriptions[figures[-1].name] = described(name, *arguments, **options)
        return latex

    def figure(name: str) -> str:
        drawn = next((figure for figure in figures if figure.name == name), None)
        prefix = f"{block}{number}-{next(serial)}-{name[-6:]}"
        return figure_html(drawn, descriptions.get(name, UNDESCRIBED), prefix) if drawn else ""

    def answers(labels: str) -> str:
        asked = dict.fromkeys(label.partition(".")[2] for label in labels.split(", "))
        names = [name for name in asked if name in unplaced]
        unplaced[:] = [name for name in unplaced if name not in names]
        return _marker(names)

    describing = SimpleNamespace(
        family=problem.family,
        level=problem.level,
        letters=problem.letters,
        fields=problem.fields,
        solution=problem.solution,
        selection=problem.selection,
        working_names=problem.working_names,
        assumed=problem.assumed,
        in_decimals=problem.in_decimals,
        context={"figure": draw, **problem.context},
    )
    latex = render(
        cast("Problem", describing), block, number=number, overrides=overrides, figures=figures
    )
    macros = environment.render("macros.tex.j2", {"paper": "a4"}, overrides=overrides)
    macros = with_pictures(macros, figures)
    try:
        return Prose(macros, answers, figure).html(latex) + _marker(unplaced)
    except MarkupError as error:
        raise TemplateError(
            f"The {block} of {problem.family.id} cannot be shown: {error}."
        ) from None


def _marker(names: list[str]) -> str:
    return f"<!--answers {' '.join(names)}-->" if names else ""
