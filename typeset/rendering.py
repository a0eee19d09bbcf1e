"""One problem's statement or solution, as LaTeX."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2

from eigensheet.algebra import assuming, holds_root
from eigensheet.grader.values import entries
from eigensheet.typeset import plain_lists
from eigensheet.typeset.displays import with_signs
from eigensheet.typeset.environment import BUILT_IN, environment, located
from eigensheet.typeset.errors import PictureError, TemplateError
from eigensheet.typeset.escaping import escape
from eigensheet.typeset.figures import Figure
from eigensheet.typeset.figures.pictures import picture
from eigensheet.typeset.free_text import as_latex
from eigensheet.typeset.included import with_pictures
from eigensheet.typeset.letters import assumption, declaration
from eigensheet.typeset.mathematics import in_decimals
from eigensheet.typeset.paper import as_typed
from eigensheet.typeset.parts import Block as Block
from eigensheet.typeset.parts import parts_of
from eigensheet.typeset.scope import Scope, entered, placed

if TYPE_CHECKING:
    from eigensheet.generator.problem import Problem


def render(
    problem: Problem,
    block: Block,
    *,
    number: int = 1,
    overrides: Path | None = None,
    figures: list[Figure] | None = None,
) -> str:
    """Fill in one block of the family's template, and add what it draws to `figures`."""
    return as_typed(for_a_layout(problem, block, number, overrides, figures))


def for_a_layout(
    problem: Problem,
    block: Block,
    number: int,
    overrides: Path | None,
    figures: list[Figure] | None,
) -> str:
    """Likewise, but what is marked `if_typed` is left for the layout to decide."""
    scope = _scope(problem, number, [] if figures is None else figures)
    text, assumed = _asked(overrides, problem, block, scope, {}), problem.assumed
    if block == "solution":
        return with_pictures(assumption(assumed) + with_signs(text), scope.figures)
    with entered(scope):
        text = _introduced(problem, declaration(problem.letters, assumed) + text)
    return with_pictures(text, scope.figures)


def _asked(
    overrides: Path | None, problem: Problem, block: Block, scope: Scope, values: Mapping[str, Any]
) -> str:
    """The block with only the parts that are asked. `values` replace the template's own."""
    scope = replace(
        scope,
        method=next((name for name in scope.methods if name in problem.family.methods), ""),
        may_lack=lambda name: problem.solution.computed or name in problem.working_names(),
    )
    if problem.family.source:
        values = {**values, "parts_of": partial(parts_of, scope, partial(_asked, overrides))}
    text = _filled(problem, block, overrides, scope, values)
    if scope.unasked and not scope.lettering.count:
        if block == "problem":
            text = plain_lists.statement_of(text)
        else:
            statement = _filled(problem, "problem", overrides, replace(scope, figures=[]), {})
            text = plain_lists.solution_of(text, plain_lists.asked_parts(statement))
    return text.replace(plain_lists.UNASKED, "")


def _introduced(problem: Problem, statement: str) -> str:
    """The statement after the instructor's story and figure."""
    intro, figure = as_latex(problem.selection.intro), _figure(Path(problem.selection.figure))
    if figure and not intro and not problem.family.levels:  # Free text is its own story.
        return statement.replace("\\answerlabels", f"\n\n{figure}\n\\answerlabels", 1)
    return "\n\n".join(filter(None, (intro, figure, statement)))


def _figure(path: Path) -> str:
    """A sheet that was issued still opens when its figure has since been lost."""
    if not path.name:
        return ""
    if path.is_absolute():
        with suppress(PictureError):
            return placed(picture(path))
    return f"\\emph{{The figure {escape(path.name)} cannot be shown. Ask your instructor.}}"


def _scope(problem: Problem, number: int, figures: list[Figure]) -> Scope:
    names = tuple(field.name for field in problem.fields)
    unasked = tuple(field.name for field in problem.solution.fields if field.name not in names)
    unasked += tuple(problem.solution.depends)
    return Scope(number, names, figures, unasked, methods=problem.selection.methods)


def _filled(
    problem: Problem, block: Block, overrides: Path | None, scope: Scope, values: Mapping[str, Any]
) -> str:
    """A computer exercise has its own solution. A note on digits follows its statement."""
    templates = [(problem.family.id, problem.family.template)]
    computed = "computed", BUILT_IN / "computed.tex.j2"
    keys = (
        x
        for item in problem.fields
        if item.name in scope.fields and not item.has_tolerance
        for x in entries(item.key)
    )
    is_rounded = not problem.family.source and any(map(holds_root, keys))
    if block == "problem" and (problem.solution.computed or is_rounded):
        templates.append(computed)
    elif problem.solution.computed:
        templates = [computed]
    fill = partial(_block_of, problem, block, overrides, scope, values)
    return "\n\n".join(fill(name, path) for name, path in templates)


def _block_of(
    problem: Problem,
    block: Block,
    overrides: Path | None,
    scope: Scope,
    values: Mapping[str, Any],
    name: str,
    path: Path,
) -> str:
    original = str(Path(path).absolute())
    context = {"level": problem.level, "original": original, **problem.context, **values}
    with located(), entered(scope):
        jinja = environment(overrides)
        template = jinja.select_template([f"{name}.tex.j2", original])
        with assuming(problem.letters), in_decimals(problem.in_decimals):
            text = _only(jinja, block).render(context, _family=template)
    _, found, text = text.partition(_MARK)
    if not found:
        raise TemplateError(f"{template.filename} has no <% block {block} %>. Add one.")
    return text.partition(_MARK)[0].strip()


_MARK = "\ue000"


@lru_cache(maxsize=32)
def _only(jinja: jinja2.Environment, block: Block) -> jinja2.Template:
    """A child that keeps one block. As its parent, a family still runs its top-level imports."""
    other = "solution" if block == "problem" else "problem"
    return jinja.from_string(
        f"<% extends _family %><% block {other} %><% endblock %>"
        f"<% block {block} %>{_MARK}<< super() >>{_MARK}<% endblock %>"
    )
