"""`eigensheet init`."""

import secrets
from pathlib import Path
from typing import Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The course folder to make.")],
    start: Annotated[
        str | None,
        typer.Option(
            metavar="DATE",
            help="The first day of week 1, such as 2030-08-19. Each week's homework opens on the "
            "first day of its week and is due a week later.",
        ),
    ] = None,
    timezone: Annotated[
        str | None,
        typer.Option(
            metavar="ZONE",
            help="The zone of all dates, such as Europe/Oslo. With --start it is this computer's.",
        ),
    ] = None,
    course: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="The course to start from: linear-systems (state space; the default) or "
            "first-control (transfer functions, root locus, Bode, Nyquist, PID).",
        ),
    ] = None,
) -> None:
    """Start a course: settings, a secret, twelve weeks of homework, two exams, a roster.

    No file is overwritten. In an existing course it only makes a missing secret.
    """
    from eigensheet.course import starting
    from eigensheet.course.settings import COURSE_FILE, SECRET_FILE

    if folder.exists() and not folder.is_dir():
        raise EigensheetError(f"{folder} is a file. Name a folder for the course.")
    starter = starting.starter_named(course)
    first = None if start is None else starting.first_day(start)
    zone = "" if timezone is None else starting.zone_named(timezone)
    is_new = not (folder / COURSE_FILE).exists()
    if (first or zone) and not is_new:
        raise EigensheetError(
            f"{folder} is already a course, and init changes no file. Name a new folder, or set "
            f"opens and due in each assignment and timezone in {COURSE_FILE}."
        )
    if course and not is_new:
        raise EigensheetError(
            f"{folder} is already a course, and init changes no file. Name a new folder, and copy "
            "the assignments that you want from there."
        )
    zone = zone or (starting.local_zone() if first else "")
    folder.mkdir(parents=True, exist_ok=True)
    was_empty = not any(folder.iterdir())
    # What git must leave alone is listed before the secret exists.
    _ignore(folder / ".gitignore", [SECRET_FILE, "out/", "marks/", "submissions/"])
    contents = {SECRET_FILE: f"{secrets.token_hex(32)}\n".encode()}
    if is_new:
        contents |= starting.starter_files(starter, first, zone)
    made = sorted(name for name in contents if not (folder / name).exists())
    for name in made:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch(mode=0o600 if name == SECRET_FILE else 0o666)
        (folder / name).write_bytes(contents[name])
    if not made:
        console.say(f"{folder} is already a course. Nothing was overwritten.")
        return
    weeks = starting.weeks({name: contents[name] for name in made})
    console.say(f"Made in {folder}: {_listed(made, list(weeks))}")
    if first and weeks:
        dues = [starting.dates_of(week, first)[1] for week in weeks.values()]
        console.say(f"Homework is due at the end of {dues[0]:%A}s, from {dues[0]} to {dues[-1]}.")
        told = f"The time zone is {zone}. To change it, set" if zone else "Times are UTC. Set"
        console.say(f'{told} timezone in {COURSE_FILE}, such as "Europe/Oslo".')
    console.say(f"{SECRET_FILE} decides who gets which problem. Keep it private, with a backup.")
    if was_empty and weeks:
        sheet = folder / next(iter(weeks))
        arguments = ("--roster", folder / "roster.csv", "--out", folder / "out" / sheet.stem)
        console.say(f"Next: {console.command_line('build', sheet, *arguments)}")


def _listed(names: list[str], weekly: list[str]) -> str:
    """With the weekly sheets as one range."""
    shown = {weekly[0]: f"{weekly[0]} to {weekly[-1]}"} if len(weekly) > 1 else {}
    return ", ".join(shown.get(name, name) for name in names if name not in weekly[1:])


def _ignore(gitignore: Path, patterns: list[str]) -> None:
    present = gitignore.read_bytes() if gitignore.exists() else b""
    missing = [pattern for pattern in patterns if pattern.encode() not in present.splitlines()]
    if missing:
        start = [""] if present and not present.endswith(b"\n") else []
        with gitignore.open("a", encoding="utf-8") as file:
            file.write("\n".join([*start, *missing, ""]))
