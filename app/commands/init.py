"""`eigensheet init`."""

import re
import secrets
from datetime import date
from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The course folder to make.")],
) -> None:
    """Start a course: settings, a secret, twelve weeks of homework, two exams, a roster.

    No file is overwritten. In an existing course it only makes a missing secret.
    """
    from eigensheet.course.families import FAMILIES
    from eigensheet.course.settings import COURSE_FILE, SECRET_FILE

    if folder.exists() and not folder.is_dir():
        raise EigensheetError(f"{folder} is a file. Name a folder for the course.")
    folder.mkdir(parents=True, exist_ok=True)
    was_empty = not any(folder.iterdir())
    is_new = not (folder / COURSE_FILE).exists()
    # What git must leave alone is listed before the secret exists.
    _ignore(folder / ".gitignore", [SECRET_FILE, "out/", "marks/", "submissions/"])
    contents = {SECRET_FILE: f"{secrets.token_hex(32)}\n".encode()}
    if is_new:
        starter = files("eigensheet.course") / "starter"
        contents |= {file.name: file.read_bytes() for file in starter.iterdir() if file.is_file()}
        term = f'term = "{date.today().year}"'.encode()
        contents[COURSE_FILE] = re.sub(rb'term = ".*"', term, contents[COURSE_FILE], count=1)
        own = (starter / FAMILIES).iterdir()
        contents |= {f"{FAMILIES}/{file.name}": file.read_bytes() for file in own}
    made = sorted(name for name in contents if not (folder / name).exists())
    for name in made:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).touch(mode=0o600 if name == SECRET_FILE else 0o666)
        (folder / name).write_bytes(contents[name])
    if not made:
        console.say(f"{folder} is already a course. Nothing was overwritten.")
        return
    names = ", ".join(made)
    console.say(f"Made in {folder}: {re.sub('hw01.toml, .*hw12', 'hw01.toml to hw12', names)}")
    console.say(f"{SECRET_FILE} decides who gets which problem. Keep it private, with a backup.")
    if was_empty:
        arguments = ("--roster", folder / "roster.csv", "--out", folder / "out" / "hw01")
        console.say(f"Next: {console.command_line('build', folder / 'hw01.toml', *arguments)}")


def _ignore(gitignore: Path, patterns: list[str]) -> None:
    present = gitignore.read_bytes() if gitignore.exists() else b""
    missing = [pattern for pattern in patterns if pattern.encode() not in present.splitlines()]
    if missing:
        start = [""] if present and not present.endswith(b"\n") else []
        with gitignore.open("a", encoding="utf-8") as file:
            file.write("\n".join([*start, *missing, ""]))
