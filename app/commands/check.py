"""`eigensheet check`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console, options
from eigensheet.commands.show import describe, show_givens


def check(
    context: typer.Context,
    answer: Annotated[
        list[str],
        typer.Option(metavar="FIELD=TEXT", help="An answer, such as Q='[3 1; 1 0]'. Repeat it."),
    ],
    family: Annotated[
        str | None,
        typer.Argument(
            metavar="FAMILY|CODE", help="An id from eigensheet list, or a sheet's variant code."
        ),
    ] = None,
    variant: Annotated[
        str | None,
        typer.Option(metavar="CODE", help="A variant code, a student id or a version letter."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="The sheet's build, if it is not in or below this folder."
        ),
    ] = None,
    seed: options.Seed = "1",
    level: options.Level = 2,
    case: options.Case = None,
    given: options.Givens = None,
    convention: options.ConventionChoices = None,
    ask: options.Ask = None,
    working: options.Working = False,
    exact: Annotated[bool, typer.Option("--exact", help="Refuse rounded decimals.")] = False,
    tolerance: Annotated[
        float | None,
        typer.Option(metavar="SHARE", help="How far off a decimal may be: 0.01 is 1%."),
    ] = None,
    course: options.CourseFolder = None,
    as_json: options.Json = False,
) -> None:
    """Mark answers to an issued sheet, or to the problem that show prints for the same options.

    On a sheet, name a field as it is printed: --answer 2.Q='[3 1; 1 0]'.

    Exits with 0 if every answer that you give is correct, and with 1 if not.
    """
    from eigensheet.api import grade
    from eigensheet.lms.tables import cell

    answers = options.pairs("--answer", answer)
    if (family is None) == (variant is None):
        raise EigensheetError("Name one family, or one sheet by its variant code.")
    if family is None or out or _names_a_sheet(family, course):
        from eigensheet.commands.check_sheet import check_sheet

        for option in ("seed", "level", "case", "given", "convention", "ask", "working"):
            if (source := context.get_parameter_source(option)) and source.name == "COMMANDLINE":
                raise EigensheetError(f"A sheet has its problems already. Leave out --{option}.")
        if not check_sheet(
            variant or family or "", out, answers, exact=exact, tolerance=tolerance, as_json=as_json
        ):
            raise typer.Exit(console.Exit.NOT_RIGHT)
        return
    options.use_course(course)
    problem = options.chosen_problem(family, seed, level, case, given, convention, ask, working)
    tolerance = _tolerance_of(course) if tolerance is None else tolerance
    result = grade(problem, answers, exact=exact, tolerance=tolerance)
    if as_json:
        marks = {name: asdict(mark) for name, mark in result.items()}
        points = {"points": result.points, "max_points": result.max_points}
        console.show_json(describe(problem) | points | {"marks": marks})
    else:
        show_givens(problem)
        console.show_table(
            ["Field", "Status", "Read as", "Message"],
            ([name, console.status(m.status), m.read_as, m.message] for name, m in result.items()),
        )
        console.say(f"\n{cell(result.points)} of {cell(result.max_points)} points")
    if any(result[name].status != "correct" for name in answers):
        raise typer.Exit(console.Exit.NOT_RIGHT)


def _tolerance_of(course: Path | None) -> float:
    from eigensheet.course.families import COURSE_FILE, course_around

    folder = course or course_around(Path())
    if folder is None or not (folder / COURSE_FILE).is_file():
        return 0
    from eigensheet.course.settings import rules_of

    return rules_of(folder).tolerance


def _names_a_sheet(name: str, course: Path | None) -> bool:
    from eigensheet import question_banks
    from eigensheet.sheets.lookup import looks_like_a_code

    if not (looks_like_a_code(name) or (len(name) == 1 and name.isupper())):
        return False
    options.use_course(course)
    folder = question_banks.in_use()
    return not (question_banks.is_built_in(name) or (folder and name in folder.files))
