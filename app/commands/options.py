"""Options that several commands share."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console

if TYPE_CHECKING:
    from eigensheet.generator.family import Family
    from eigensheet.generator.problem import Problem
    from eigensheet.lms.students import Student


class EngineName(str, Enum):
    auto = "auto"
    tex = "tex"
    embedded = "embedded"


EngineOption = Annotated[
    EngineName, typer.Option(help="How to make PDFs. auto uses TeX if it is installed.")
]
Jobs = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="Use N processes, instead of one a core.")
]
Words = Annotated[
    list[str] | None,
    typer.Argument(help="Only the families that fit these words, such as: root locus."),
]
NOTHING_FITS = "No family fits all of these words. Try fewer, or see them all with: eigensheet list"
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
CourseFolder = Annotated[
    Path | None,
    typer.Option(
        "--course",
        metavar="DIR",
        help="The course whose own families to use, if you are not in it.",
    ),
]

FamilyId = Annotated[str, typer.Argument(metavar="FAMILY", help="An id from eigensheet list.")]
Seed = Annotated[str, typer.Option(help="The same seed gives the same problem.")]
Level = Annotated[int, typer.Option(help="From 1, the lightest, to 3.")]
Case = Annotated[
    str | None, typer.Option(help="A case from eigensheet list, or any of several: a,b.")
]
Ask = Annotated[
    list[str] | None,
    typer.Option(metavar="FIELDS", help="Ask only for these fields, such as eigenvalues,J."),
]
Working = Annotated[bool, typer.Option("--working", help="Add the fields that show the work.")]
Givens = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=VALUE", help="Your own given, such as A='[0 1; -2 -3]'. Repeat it."),
]
ConventionChoices = Annotated[
    list[str] | None,
    typer.Option(metavar="KEY=CHOICE", help="A convention, such as similarity=z=Tx. Repeat it."),
]
Headers = Annotated[
    list[str] | None,
    typer.Option(
        metavar="ROLE=HEADER",
        help="Name a column of a translated class list or export, such as id=Tunnus. Repeat it.",
    ),
]


def pairs(option: str, texts: Sequence[str] | None) -> dict[str, str]:
    """The values of a repeated NAME=VALUE option."""
    found: dict[str, str] = {}
    for text in texts or ():
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals):
            raise EigensheetError(f"{option} takes NAME=VALUE, and got '{text}'.")
        if name in found:
            raise EigensheetError(f"{option} sets {name} twice. Keep one.")
        found[name] = value
    return found


def _listed(texts: Sequence[str]) -> list[str]:
    """The names in an option that is repeated, or has commas."""
    return [name.strip() for text in texts for name in text.split(",") if name.strip()]


def chosen_problem(
    family: str,
    seed: str,
    level: int,
    case: str | None,
    given: Sequence[str] | None,
    convention: Sequence[str] | None,
    ask: Sequence[str] | None = None,
    working: bool = False,
    method: str = "",
) -> Problem:
    from eigensheet.api import problem

    return problem(
        family,
        int(seed) if re.fullmatch(r"-?[0-9]{1,100}", seed) else seed,
        level=level,
        case=None if case is None else _listed([case]),
        ask=_listed(ask) if ask else None,
        working=working,
        method=method,
        given=pairs("--given", given) or None,
        conventions=pairs("--convention", convention),
    )


def headers(texts: Sequence[str] | None) -> dict[str, str]:
    """The values of --header, by role."""
    from eigensheet.generator.spelling import unknown
    from eigensheet.lms.dialects import NAMEABLE, key

    roles = {key(role): role for role in NAMEABLE}
    found: dict[str, str] = {}
    for role, title in pairs("--header", texts).items():
        if key(role) not in roles:
            raise EigensheetError(f"--header: {unknown('role', role, NAMEABLE)}")
        if not key(title) or key(title) in map(key, found.values()):
            raise EigensheetError(f"--header: give {role} a column of its own, after the = sign.")
        found[roles[key(role)]] = title
    return found


def students_in(roster: Path, header: Sequence[str] | None = None) -> tuple[Student, ...]:
    from eigensheet.lms.roster import read_roster

    read = read_roster(roster, headers(header))
    for warning in read.warnings:
        console.warn(warning)
    return read.students


def use_course(course: Path | None) -> None:
    """Make the families of this course known or, with None, of the course that we are in."""
    from eigensheet.course import families

    families.use_course(course or families.course_around(Path()))


def families_that_fit(words: list[str] | None) -> list[Family]:
    from eigensheet.generator.searching import search
    from eigensheet.question_banks import families

    return search(" ".join(words or ()), families())
