"""`eigensheet new-family`."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console, options


def new_family(
    name: Annotated[str, typer.Argument(metavar="NAME", help="Its id, such as steady-state.")],
    course: options.CourseFolder = None,
    toml: Annotated[
        bool, typer.Option("--toml", help="Write a problem file, which needs no Python.")
    ] = False,
) -> None:
    """Start a family of your own in the course's families folder.

    It works as it is, and needs no registration. No file is overwritten.
    """
    from eigensheet.course.families import FAMILIES, course_around, require_course
    from eigensheet.question_banks import is_built_in
    from eigensheet.typeset.engines.files import write_file

    home = course or course_around(Path())
    if home is None:
        raise EigensheetError(
            "A family belongs to a course. Run this in the course folder, name it with "
            "--course DIR, or make one with: eigensheet init DIR"
        )
    require_course(home)
    stem = _stem(name)
    id, folder = stem.replace("_", "-"), home / FAMILIES
    paths = {
        "family.py.in": folder / f"{stem}.py",
        "second_opinion.py.in": folder / "second_opinions" / f"{stem}.py",
        "family.tex.j2.in": folder / f"{stem}.tex.j2",
    }
    labels = ["Draw and solve", "A second opinion", "Words"]
    for path in (*paths.values(), folder / f"{stem}.toml", folder / f"{id}.toml"):
        if path.exists():
            raise EigensheetError(f"{path} exists already. Choose another name.")
    if toml:
        paths, labels = {"problem.toml.in": folder / f"{stem}.toml"}, ["Edit"]
    for source, path in paths.items():
        text = (files("eigensheet.course") / "scaffold" / source).read_text(encoding="utf-8")
        text = text.replace("@ID@", id).replace("@TITLE@", stem.replace("_", " ").capitalize())
        path.parent.mkdir(parents=True, exist_ok=True)
        write_file(path, text.encode())
    console.say(f"Made the family {id}.")
    if is_built_in(id):
        console.say(f"In this course it takes the place of the built-in {id}.")
    console.show_files(list(zip(labels, paths.values(), strict=True)))
    where = ("--course", course) if course else ()
    console.say(f"Look at it: {console.command_line('show', id, '--pdf', 'sample.pdf', *where)}")
    console.say(f"Test it: {console.command_line('audit', id, *where)}")


def _stem(name: str) -> str:
    """The name of the family's files."""
    from eigensheet.question_banks import is_taken
    from eigensheet.question_banks.course_folder import NAME, REPLACED

    stem = "_".join(name.lower().replace("-", " ").split())
    id = stem.replace("_", "-")
    if not NAME.fullmatch(stem) or len(stem) > 60:
        raise EigensheetError(
            f"'{name}' cannot name a family. Start with a letter, and use at most 60 letters, "
            "digits and hyphens, as in steady-state."
        )
    if REPLACED.search(id):
        raise EigensheetError(f"An ending like that of {id} marks a replaced version. Drop it.")
    if is_taken(id):
        raise EigensheetError(f"{id} is built in. Choose another name, such as my-{id}.")
    return stem
