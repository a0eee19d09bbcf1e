"""`eigensheet audit`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from eigensheet.algebra.errors import ProblemError
from eigensheet.commands import console, options
from eigensheet.commands.console import counted
from eigensheet.commands.options import EngineName

if TYPE_CHECKING:
    from eigensheet.generator.audit.survey import Survey

_CHECKS = {
    "draw": "Every seed gives a problem",
    "key": "The key earns full marks",
    "opinion": "The floating-point route agrees",
    "near misses": "Near misses are refused",
    "documents": "The documents render",
    "effort": "Effort stays in its band",
}
_MOST_FAULTS = 5


def audit(
    family: Annotated[
        str | None, typer.Argument(metavar="[FAMILY]", help="Without one, every family.")
    ] = None,
    seeds: Annotated[
        int, typer.Option(min=1, max=100_000, metavar="N", help="Seeds for each family.")
    ] = 30,
    first: Annotated[int, typer.Option(min=0, metavar="SEED", help="The first seed.")] = 0,
    level: Annotated[
        int | None, typer.Option(help="One level. Without it, the seeds go to each in turn.")
    ] = None,
    course: options.CourseFolder = None,
    engine: options.EngineOption = EngineName.auto,
    jobs: options.Jobs = None,
    as_json: options.Json = False,
) -> None:
    """Try a family on many seeds: are its keys right, its marks sound and its variants fair?

    It exits with 1 if it finds a fault, and names the seed.
    """
    from eigensheet import question_banks
    from eigensheet.course import auditing
    from eigensheet.generator.spelling import unknown
    from eigensheet.typeset.pdf import choose_engine

    options.use_course(course)
    choose_engine(engine.value)
    wanted = []
    for one in [question_banks.family(family)] if family else question_banks.families():
        if level not in (None, *one.levels):
            raise ProblemError(f"{one.id}: {unknown('level', level, map(str, one.levels))}")
        wanted += auditing.jobs(one, range(first, first + seeds), level, engine.value)
    surveys: list[Survey] = []
    with console.progress_bar("Auditing") as progress:
        progress(0, len(wanted))
        for found in auditing.audit(wanted, jobs):
            surveys.append(found)
            progress(len(surveys), len(wanted))
    if as_json:
        console.show_json([asdict(found) for found in surveys])
    else:
        _show_figures(surveys)
        _show_cases(surveys)
        _show_checks(surveys)
    if any(found.faults for found in surveys):
        raise typer.Exit(console.Exit.NOT_RIGHT)


def _show_figures(surveys: Sequence[Survey]) -> None:
    console.show_table(
        [
            *("Family", "Level", "Distinct", "Effort", "Spread", "Largest number"),
            *("Constant guess", "Copied", "Draw"),
        ],
        (
            [
                found.family,
                str(found.level),
                f"{found.distinct} of {found.seeds}",
                f"{found.effort:.0f}",
                f"{found.spread:.0%}",
                str(found.largest),
                f"{found.guess:.0%}",
                f"{found.copied:.0%}",
                f"{found.milliseconds:.0f} ms",
            ]
            for found in surveys
        ),
    )
    console.say()


def _show_cases(surveys: Sequence[Survey]) -> None:
    console.show_table(
        ["Family", "Level", "Mix of cases"],
        (
            [found.family, str(found.level), ", ".join(f"{c} {n}" for c, n in found.cases.items())]
            for found in surveys
        ),
    )
    console.say()


def _show_checks(surveys: Sequence[Survey]) -> None:
    from eigensheet.generator.audit.survey import ENOUGH_FOR_SPREAD
    from eigensheet.question_banks import family

    alone = sorted({found.family for found in surveys if not found.has_opinion})
    untried = {
        "opinion": alone and f"not tried for {', '.join(alone)}: no file in second_opinions/",
        "effort": any(found.seeds < ENOUGH_FOR_SPREAD for found in surveys)
        and f"judged only with {ENOUGH_FOR_SPREAD} seeds a level",
    }
    if all(family(found.family).source for found in surveys):
        untried["effort"] = "a problem file has none; narrow a wide spread with 'require'"
    failed = [fault.check for found in surveys for fault in found.faults]
    for check, claim in _CHECKS.items():
        count = failed.count(check)
        verdict = f"no, {counted(count, 'fault')}" if count else untried.get(check) or "yes"
        console.say(f"{claim}: {verdict}", "red" if count else "")
    for found in surveys:
        for fault in found.faults[:_MOST_FAULTS]:
            seed = "" if fault.seed is None else f", seed {fault.seed}"
            console.say(f"\n{found.family}, level {found.level}{seed}: {fault.message}")
            if fault.seed is not None:
                shown = ("show", found.family, "--level", found.level, "--seed", fault.seed)
                console.say(f"  {console.command_line(*shown)}", "dim")
