"""`eigensheet show`."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eigensheet.commands import console, options
from eigensheet.commands.options import EngineName

if TYPE_CHECKING:
    from eigensheet.generator.problem import Problem


def show(
    family: options.FamilyId,
    seed: options.Seed = "1",
    level: options.Level = 2,
    case: options.Case = None,
    given: options.Givens = None,
    convention: options.ConventionChoices = None,
    ask: options.Ask = None,
    working: options.Working = False,
    method: Annotated[
        str, typer.Option(metavar="NAME", help="How the worked solution goes, such as laplace.")
    ] = "",
    pdf: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the problem with its worked solution."),
    ] = None,
    engine: options.EngineOption = EngineName.auto,
    course: options.CourseFolder = None,
    as_json: options.Json = False,
) -> None:
    """Show one problem: its statement, its answer fields and a right answer for each."""
    options.use_course(course)
    problem = options.chosen_problem(
        family, seed, level, case, given, convention, ask, working, method
    )
    if pdf:
        from eigensheet.typeset.preview import preview

        for warning in preview([problem], pdf, engine=engine.value):
            console.warn(warning)
    if as_json:
        console.show_json(describe(problem) | {"key": dict(problem.key)})
        return
    _show_statement(problem, course)
    key = problem.key
    console.show_table(
        ["Field", "A right answer", "What is asked"],
        ([field.name, key[field.name], field.about] for field in problem.fields),
    )
    if names := problem.working_names():
        console.say(f"\n--working adds the fields {', '.join(names)}.")
    if problem.family.methods and not method:
        console.say(f"\n--method chooses among {', '.join(problem.family.methods)}.")
    if pdf:
        console.say(f"\nThe problem and its worked solution are in {pdf}")


def describe(problem: Problem) -> dict[str, object]:
    return {
        "family": problem.family.id,
        "version": problem.family.version,
        "seed": problem.seed,
        "level": problem.level,
        "case": problem.case,
        "effort": problem.effort,
        "conventions": problem.conventions.as_dict(),
        "givens": dict(problem.givens),
        "fields": [{"name": f.name, "about": f.about, "weight": f.weight} for f in problem.fields],
    }


def _show_statement(problem: Problem, course: Path | None) -> None:
    from eigensheet.course.families import course_around
    from eigensheet.sheets.printing import overrides_in
    from eigensheet.typeset.terminal import statement_text

    folder = course or course_around(Path())
    width = min(max(shutil.get_terminal_size().columns, 40), 100)
    statement = statement_text(problem, width=width, overrides=folder and overrides_in(folder))
    show_givens(problem, statement)


def show_givens(problem: Problem, statement: str = "") -> None:
    from eigensheet.algebra.notation import with_decimals

    drawn = "" if problem.seed is None else f"seed {problem.seed}, level {problem.level}, "
    console.say(f"{problem.family.title} ({drawn}case {problem.case})\n", "bold")
    if statement:
        console.say(f"{statement}\n")
        console.say("Givens", "bold")
    for name, value in problem.givens.items():
        console.say(f"  {name} = {with_decimals(value) if problem.in_decimals else value}")
    console.say()
