"""One problem's statement or solution, as LaTeX."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import jinja2

from eigensheet.algebra import assuming
from eigensheet.typeset.environment import environment, located
from eigensheet.typeset.errors import TemplateError
from eigensheet.typeset.figures import Figure
from eigensheet.typeset.letters import assumption, declaration
from eigensheet.typeset.mathematics import in_decimals
from eigensheet.typeset.scope import Scope, entered

if TYPE_CHECKING:
    from eigensheet.generator.problem import Problem

Block = Literal["problem", "solution"]


def render(
    problem: Problem,
    block: Block,
    *,
    number: int = 1,
    overrides: Path | None = None,
    figures: list[Figure] | None = None,
) -> str:
    """Fill in one block of the family's template, and add what it draws to `figures`."""
    original = str(Path(problem.family.template).absolute())
    names = tuple(field.name for field in problem.fields)
    unasked = tuple(field.name for field in problem.solution.fields if field.name not in names)
    unasked += tuple(problem.solution.depends)
    context = {"level": problem.level, "original": original, **problem.context}
    with located(), entered(Scope(number, names, [] if figures is None else figures, unasked)):
        jinja = environment(overrides)
        template = jinja.select_template([f"{problem.family.id}.tex.j2", original])
        with assuming(problem.letters), in_decimals(problem.in_decimals):
            text = _only(jinja, block).render(context, _family=template)
    _, found, text = text.partition(_MARK)
    if not found:
        raise TemplateError(f"{template.filename} has no <% block {block} %>. Add one.")
    assumed = problem.solution.assumed
    opening = declaration(problem.letters, assumed) if block == "problem" else assumption(assumed)
    return opening + text.partition(_MARK)[0].strip()


_MARK = "\ue000"


@lru_cache(maxsize=32)
def _only(jinja: jinja2.Environment, block: Block) -> jinja2.Template:
    """A child that keeps one block. As its parent, a family still runs its top-level imports."""
    other = "solution" if block == "problem" else "problem"
    return jinja.from_string(
        f"<% extends _family %><% block {other} %><% endblock %>"
        f"<% block {block} %>{_MARK}<< super() >>{_MARK}<% endblock %>"
    )
