"""`eigensheet catalogue`."""

from pathlib import Path
from typing import Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console, options
from eigensheet.commands.options import EngineName


def catalogue(
    words: options.Words = None,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The PDF to write.")] = Path(
        "catalogue.pdf"
    ),
    seed: options.Seed = "1",
    level: options.Level = 2,
    convention: options.ConventionChoices = None,
    course: options.CourseFolder = None,
    engine: options.EngineOption = EngineName.auto,
) -> None:
    """Write one PDF with a sample problem and its worked solution from every family that fits."""
    from eigensheet.generator.searching import by_topic
    from eigensheet.typeset.catalogue import write_catalogue
    from eigensheet.typeset.pdf import choose_engine

    if out.is_dir():
        raise EigensheetError(f"{out} is a folder. Name a file, such as {out / 'catalogue.pdf'}.")
    options.use_course(course)
    topics = by_topic(options.families_that_fit(words))
    if not (listed := [family for families in topics.values() for family in families]):
        raise EigensheetError(options.NOTHING_FITS)
    chosen, problems = choose_engine(engine.value), []
    with console.progress_bar("Writing the catalogue") as progress:
        for done, family in enumerate(listed):
            progress(done, len(listed) + 1)
            nearest = min(family.levels, key=lambda other: abs(other - level))
            problems.append(
                options.chosen_problem(family.id, seed, nearest, None, None, convention)
            )
        warnings = write_catalogue(problems, out, chosen)
    for warning in warnings:
        console.warn(warning)
    source = f"each of {len(listed)} families" if listed[1:] else listed[0].id
    console.say(f"{out} has a problem and its solution from {source}.")
