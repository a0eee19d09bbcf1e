"""A course folder: course.toml, the secret, and the course's own templates."""

from __future__ import annotations

import hmac
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, PlainValidator, field_validator

from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.families import COURSE_FILE as COURSE_FILE
from eigensheet.course.families import course_around
from eigensheet.course.schedule import time_zone
from eigensheet.course.toml_file import Settings, TomlFile
from eigensheet.course.weighting import Weighting
from eigensheet.generator.conventions import Conventions
from eigensheet.grader.marks import TOLERANCES, Rules
from eigensheet.lms.errors import FileError
from eigensheet.lms.text import read_text

SECRET_FILE = "secret.key"
_SHORTEST_SECRET = 16


def _methods(value: object) -> tuple[str, ...]:
    names = [value] if isinstance(value, str) else value
    if not (isinstance(names, list) and all(isinstance(name, str) for name in names)):
        raise ValueError('should be a method or a list of them, such as ["laplace", "ackermann"]')
    return tuple(names)


Methods = Annotated[tuple[str, ...], PlainValidator(_methods)]


def _term(value: object) -> str:
    if type(value) not in (str, int):
        raise ValueError('should be a year or a name in quotes, such as "2031" or "Spring 2031"')
    return " ".join(str(value).split())


class MarkingTable(Settings):
    """`[marking]`, in course.toml or in an assignment."""

    carried: float = Field(default=Rules.carried, ge=0, le=1)
    exact: bool = Rules.exact
    tolerance: float = Rules.tolerance

    @field_validator("tolerance", mode="before")
    @classmethod
    def _share(cls, tolerance: object) -> object:
        if isinstance(tolerance, bool) or not (
            isinstance(tolerance, (int, float)) and 0 <= tolerance < 1
        ):
            raise ValueError(f"should be {TOLERANCES}")
        return tolerance

    def over(self, rules: Rules) -> Rules:
        """`rules`, changed by the keys that this table sets."""
        return replace(rules, **self.model_dump(exclude_unset=True))


class _ConventionsTable(Settings):
    similarity: str = ""
    feedback: str = ""
    companion: str = ""


class _CourseFile(Settings):
    elsewhere = dict.fromkeys(
        ("problem", "due", "instructions", "layout", "duration", "shuffle", "gradescope"),
        "an assignment's file, not in course.toml",
    )
    title: str = ""
    term: Annotated[str, PlainValidator(_term)] = ""
    paper: Literal["a4", "letter"] = "a4"
    timezone: str = ""
    method: Methods = ()
    conventions: _ConventionsTable = _ConventionsTable()
    marking: MarkingTable = MarkingTable()
    gradebook: Weighting = Weighting()


@dataclass(frozen=True)
class Course:
    folder: Path
    title: str
    paper: str
    conventions: Conventions
    rules: Rules
    secret: str = field(repr=False)
    warnings: tuple[str, ...] = ()
    zone: tzinfo | None = None
    methods: tuple[str, ...] = ()
    """For each problem that names none of its own, and whose family has one of these."""
    term: str = ""
    gradebook: Weighting = field(default_factory=Weighting, compare=False)

    @property
    def term_secret(self) -> str:
        """What every seed and code is made from, so that no two terms draw alike."""
        if not self.term:
            return self.secret
        return hmac.digest(self.secret.encode(), f"term {self.term}".encode(), "sha256").hex()


def course_of(assignment: Path) -> Course:
    """The course whose course.toml is beside an assignment file, or in a folder above it."""
    if folder := course_around(assignment.parent) or course_around(assignment.resolve().parent):
        return read_course(folder)
    raise FileError(
        f"There is no {COURSE_FILE} beside {assignment}. "
        f"Make one with: eigensheet init {assignment.parent}"
    )


def read_course(folder: Path) -> Course:
    file = TomlFile.read(folder / COURSE_FILE)
    settings = file.parse(_CourseFile)
    chosen = settings.conventions.model_dump(exclude_unset=True)
    for key, choice in chosen.items():
        try:
            Conventions.of({key: choice})
        except EigensheetError as error:
            raise file.error(("conventions", key), str(error)) from None
    return Course(
        folder,
        settings.title,
        settings.paper,
        Conventions.of(chosen),
        settings.marking.over(Rules()),
        _read_secret(folder),
        warnings=(file.doubt,) if file.doubt else (),
        zone=time_zone(file, ("timezone",), settings.timezone),
        methods=settings.method,
        term=settings.term,
        gradebook=settings.gradebook,
    )


def rules_of(folder: Path) -> Rules:
    """The marking rules alone, which need no secret."""
    return TomlFile.read(folder / COURSE_FILE).parse(_CourseFile).marking.over(Rules())


def _read_secret(folder: Path) -> str:
    path = folder / SECRET_FILE
    if not path.exists():
        raise FileError(
            f"{path} is missing. It is kept out of version control, so copy it from where the "
            f"course was made, or make a new one with: eigensheet init {folder}"
        )
    secret = read_text(path).content.strip()
    if len(secret) < _SHORTEST_SECRET:
        raise FileError(
            f"{path} has fewer than {_SHORTEST_SECRET} characters, so it could be guessed. "
            f"Delete it, and make a new one with: eigensheet init {folder}"
        )
    return secret
