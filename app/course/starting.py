"""The files of a new course, made from a starter course and dated for its term.

A starter's weekly sheets are its listed assignments, other than exams, that have a number in the
file's name. That number is the week.
"""

from __future__ import annotations

import os
import re
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path
from zoneinfo import available_timezones

from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.settings import COURSE_FILE

_STARTERS = {"linear-systems": "starter", "first-control": "first_control"}
_WEEK = re.compile(r"[^/\d]*(\d{1,2})(?!\d)[^/]*\.toml")
_YEARS = range(1970, 2990)


def starter_named(name: str | None) -> Traversable:
    """With no name, the course on linear systems."""
    key = "linear-systems" if name is None else re.sub(r"[ _]", "-", name.strip().lower())
    if key not in _STARTERS:
        raise EigensheetError(
            f"There is no course '{name}' to start from. Give --course {' or '.join(_STARTERS)}."
        )
    return files("eigensheet.course") / _STARTERS[key]


def starter_files(starter: Traversable, start: date | None, zone: str = "") -> dict[str, bytes]:
    """By path within the course."""
    contents = dict(_files(starter))
    settings: dict[str, str] = {"term": f'"{(start or date.today()).year}"'}
    settings |= {"timezone": f'"{zone}"'} if zone else {}
    contents[COURSE_FILE] = _with_keys(contents[COURSE_FILE], settings)
    if start:
        for name, week in weeks(contents).items():
            opens, due = dates_of(week, start)
            contents[name] = _with_keys(contents[name], {"opens": str(opens), "due": str(due)})
    return contents


def weeks(contents: dict[str, bytes]) -> dict[str, int]:
    """The week of each weekly sheet, in order."""
    found = {}
    for name, content in contents.items():
        if numbered := _WEEK.fullmatch(name):
            keys = tomllib.loads(content.decode())
            if keys.get("listed", True) and keys.get("layout") != "exam":
                found[name] = int(numbered[1])
    return dict(sorted(found.items(), key=lambda item: (item[1], item[0])))


def dates_of(week: int, start: date) -> tuple[date, date]:
    """When a week's sheet opens, and the day at whose end it is due."""
    return start + timedelta(weeks=week - 1), start + timedelta(weeks=week)


def first_day(text: str) -> date:
    with suppress(ValueError):
        if (day := date.fromisoformat(text.strip())).year in _YEARS:
            return day
    raise EigensheetError(
        f"--start is '{text}'. Give the first day of week 1 as year-month-day, such as 2030-08-19."
    )


def zone_named(name: str) -> str:
    if found := next((x for x in available_timezones() if x.lower() == name.strip().lower()), ""):
        return found
    raise EigensheetError(
        f"There is no time zone '{name}'. Give --timezone a name such as Europe/Oslo or "
        "America/Chicago."
    )


def local_zone() -> str:
    """The name of this computer's time zone, or nothing where it does not tell."""
    setting = os.environ.get("TZ", "").lstrip(":") or str(Path("/etc/localtime").resolve())
    name = setting.rpartition("zoneinfo/")[2]
    return name if name in available_timezones() else ""


def _files(folder: Traversable, prefix: str = "") -> Iterator[tuple[str, bytes]]:
    for entry in folder.iterdir():
        if entry.is_file():
            yield prefix + entry.name, entry.read_bytes()
        elif entry.name != "__pycache__":
            yield from _files(entry, f"{prefix}{entry.name}/")


def _with_keys(content: bytes, values: dict[str, str]) -> bytes:
    """Each key takes the place of its line, set or commented out, or else goes below the title."""
    text = content.decode()
    table = re.search(r"^\[", text, re.MULTILINE)
    top, tables = (text[: table.start()], text[table.start() :]) if table else (text, "")
    lines = top.splitlines()
    at = next((n + 1 for n, line in enumerate(lines) if re.match(r"title\s*=", line)), 0)
    for key, value in values.items():
        line = re.compile(rf"(?:# ?)?{key}\s*=[^#]*?(\s+#.*)?")
        for n, old in enumerate(lines):
            if found := line.fullmatch(old):
                lines[n], at = f"{key} = {value}{found[1] or ''}", n + 1
                break
        else:
            lines.insert(at, f"{key} = {value}")
            at += 1
    return ("\n".join([*lines, ""]) + tables).encode()
