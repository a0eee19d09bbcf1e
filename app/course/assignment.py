"""An assignment file: a title, and what to draw for each problem."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from pathlib import Path
from typing import Any

from pydantic import Field, field_validator

from eigensheet import question_banks
from eigensheet.algebra.errors import EigensheetError
from eigensheet.course import free_text
from eigensheet.course.choosing import (
    ChoosingTable,
    Fault,
    check_course_methods,
    selection_fault,
    with_course_methods,
)
from eigensheet.course.families import use_course
from eigensheet.course.pictures import check_text
from eigensheet.course.plan import Layout, Slot, Visibility
from eigensheet.course.schedule import Schedule, ScheduleTable, read_schedule
from eigensheet.course.settings import Course, MarkingTable, course_of
from eigensheet.course.toml_file import Settings, TomlFile
from eigensheet.generator.problem import cases_of
from eigensheet.generator.spelling import unknown
from eigensheet.grader.marks import Rules

MOST_PROBLEMS = 50
_OF_FREE_TEXT = ("text", "solution")
_OF_A_FAMILY = ("level", "case", "given", "version", "ask", "working", "weights", "method")
_OF_A_POOL = ("pick", "shuffle")


class _ProblemTable(ChoosingTable):
    family: str | None = None
    text: str | None = None
    solution: str = ""
    level: int = 2
    given: dict[str, Any] | None = None
    points: float = Field(default=10, ge=0, le=10_000)
    version: int | None = None
    id: str | None = Field(default=None, min_length=1)
    pool: Any = None
    pick: int = Field(default=1, ge=1)
    shuffle: bool = False
    space: float | None = Field(default=None, ge=0, le=10)
    dropped: bool = False
    excused: Any = False

    @field_validator("excused")
    @classmethod
    def _all_or_some(cls, excused: object) -> object:
        if not isinstance(excused, bool | list):
            raise ValueError('should be true or false, or in a pool a list such as ["routh"]')
        return excused

    @field_validator("pool")
    @classmethod
    def _families(cls, pool: object) -> object:
        if not (isinstance(pool, list) and pool and all(isinstance(one, str) for one in pool)):
            raise ValueError('should be a list of families, such as ["routh", "lyapunov"]')
        return pool


class _GradescopeTable(Settings):
    visibility: Visibility = "after_due_date"


class _AssignmentFile(ScheduleTable):
    elsewhere = dict.fromkeys(
        ("paper", "conventions", "similarity", "companion", "term"),
        "course.toml, not in an assignment",
    ) | {"method": "a [[problem]], or in course.toml for the whole course"}
    elsewhere |= dict.fromkeys(("dropped", "excused"), "the [[problem]] that it is meant for")
    title: str | None = None
    id: str | None = Field(default=None, min_length=1)
    instructions: str = ""
    layout: Layout | None = None
    duration: Any = ""
    shuffle: bool = False
    listed: bool = True
    marking: MarkingTable = MarkingTable()
    gradescope: _GradescopeTable = _GradescopeTable()
    web: ScheduleTable | None = None
    problem: list[_ProblemTable] = Field(default_factory=list)

    @field_validator("duration")
    @classmethod
    def _minutes_or_text(cls, duration: object) -> object:
        if type(duration) is int and duration > 0:
            return f"{duration} minutes"
        if not isinstance(duration, str):
            raise ValueError('should be whole minutes, or text such as "2 hours"')
        return duration


@dataclass(frozen=True)
class Assignment:
    course: Course
    id: str
    """Part of every seed, so that two assignments never draw alike."""
    title: str
    due: date | str
    instructions: str
    rules: Rules
    slots: tuple[Slot, ...]
    warnings: tuple[str, ...] = ()
    solutions: dict[str, str] = field(default_factory=dict)
    """Of the free-text problems, by slot."""
    visibility: Visibility = "after_due_date"
    layout: Layout | None = None
    """None leaves it to the kind of sheets."""
    duration: str = ""
    shuffle: bool = False
    schedule: Schedule = field(default_factory=Schedule)
    is_served: bool = True
    """An exam is not, unless it has a `[web]` table."""
    is_listed: bool = True
    """If not, it is no work to do: students see it only by its link, or once they hand it in."""

    @property
    def due_as_printed(self) -> str:
        if isinstance(self.due, str):
            return self.due
        time = f", {self.due:%H:%M %Z}".rstrip() if isinstance(self.due, datetime) else ""
        return f"{self.due.day} {self.due:%B %Y}{time}"


def read_assignment(path: Path) -> Assignment:
    """Read and check an assignment with its course. Pinned problems are solved as a test.

    From here on, the families of that course are the ones in use.
    """
    return assignment_in(TomlFile.read(path))


def assignment_in(file: TomlFile, course: Course | None = None) -> Assignment:
    """The text need not be on disk yet. A `course` is one whose families are in use already."""
    path, settings = file.path, file.parse(_AssignmentFile)
    if course is None:
        course = course_of(path)
        use_course(course.folder)
    return _assignment(file, settings, course)


def assignment_of(file: TomlFile, course: Course) -> Assignment:
    """From a text that need not be on the disk, with the families that are in use."""
    return _assignment(file, file.parse(_AssignmentFile), course)


def _assignment(file: TomlFile, settings: _AssignmentFile, course: Course) -> Assignment:
    path = file.path
    check_course_methods(course)
    count = sum(table.pick if table.pool else 1 for table in settings.problem)
    if not 1 <= count <= MOST_PROBLEMS:
        raise file.error(
            ("problem",),
            f"an assignment has 1 to {MOST_PROBLEMS} problems, and this has "
            f"{count}. Start each with [[problem]] and name its family.",
        )
    slots: dict[str, Slot] = {}
    solutions = {}
    uses: Counter[str] = Counter()
    for index, table in enumerate(settings.problem):
        # A slot is named by its family, so that moving or adding a problem changes no other.
        family = "" if table.pool else table.family or question_banks.FREE_TEXT
        uses[family] += table.id is None
        name = table.id or f"{family or 'pool'}#{uses[family]}"
        given, selection = table.given, table.selection
        if table.text is not None:
            given = {"title": table.title or free_text.TITLE, "text": table.text.strip()}
            solutions[name], selection = table.solution, replace(selection, title="")
        slot = Slot(name, family, table.level, table.case, given, table.points, table.version)
        slot = replace(slot, pool=tuple(table.pool or ()), shuffle=table.shuffle, space=table.space)
        slot = replace(slot, selection=selection, dropped=table.dropped)
        if isinstance(table.excused, list):
            slot = replace(slot, excused_families=tuple(table.excused))
        else:
            slot = replace(slot, excused=table.excused)
        slot = replace(slot, points=0.0) if table.dropped else slot
        if fault := _fault(table, course) or selection_fault(slot, course):
            place, message = fault
            raise file.error(("problem", index, *place), f"in problem {index + 1}: {message}")
        slot = with_course_methods(slot, course)
        ids = [f"{name}/{pick + 1}" for pick in range(table.pick)] if table.pool else [name]
        if any(other.table == name or other.id in ids for other in slots.values()):
            raise file.error(("problem", index, "id"), f"two problems have the id '{name}'.")
        slots |= {one: replace(slot, id=one) for one in ids}
    return Assignment(
        course,
        settings.id or path.stem,
        path.stem if settings.title is None else settings.title,
        settings.due or (settings.web.due if settings.web else ""),
        settings.instructions.strip(),
        settings.marking.over(course.rules),
        tuple(slots.values()),
        warnings=course.warnings + ((file.doubt,) if file.doubt else ()),
        solutions=solutions,
        visibility=settings.gradescope.visibility,
        layout=settings.layout,
        duration=settings.duration,
        shuffle=settings.shuffle,
        schedule=read_schedule(file, settings, settings.web, course.zone),
        is_served=settings.layout != "exam" or settings.web is not None,
        is_listed=settings.listed,
    )


def _fault(table: _ProblemTable, course: Course) -> Fault | None:
    if table.dropped and table.excused:
        return ("excused",), (
            "it is both dropped and excused. Keep 'dropped' to take its points out of the total, "
            "or 'excused' to give them to everyone."
        )
    for name in table.excused if isinstance(table.excused, list) else ():
        if name not in (table.pool or ()):
            return ("excused",), f"'{name}' is in no pool here. Name one that is, or write true."
    if table.pool:
        return _pool_fault(table, course)
    for key in _OF_A_POOL:
        if key in table.model_fields_set:
            return (key,), (
                f"here '{key}' needs a 'pool' of families. To shuffle all the problems, put "
                "shuffle = true at the top of the file."
            )
    if table.family is None:
        return _free_text_fault(table, course)
    for key in _OF_FREE_TEXT:
        if key in table.model_fields_set:
            return (key,), (
                f"'{key}' is for a free-text problem, which has no family. Leave out one of the "
                "two. A story before a family's statement goes in 'intro'."
            )
    key = "family"
    try:
        question_banks.family(table.family)
        key = "version"
        family = question_banks.family(table.family, table.version)
    except EigensheetError as error:
        return (key,), str(error)
    if table.level not in family.levels:
        return ("level",), unknown("level", table.level, map(str, family.levels))
    if table.case is None:
        return None
    if table.given is not None:
        return ("case",), "The givens decide the case. Leave out either 'case' or 'given'."
    try:
        cases_of(family, table.case)
    except EigensheetError as error:
        return ("case",), str(error)
    return None


def _pool_fault(table: _ProblemTable, course: Course) -> Fault | None:
    for key in ("family", "case", "given", "version", *_OF_FREE_TEXT):
        if key in table.model_fields_set:
            return (key,), f"a pool has no '{key}'. Leave out one of the two."
    for family in table.pool:
        if table.pool.count(family) > 1:
            return ("pool",), f"the pool names {family} twice. Keep one."
        if fault := _fault(_ProblemTable(family=family, level=table.level), course):
            place, message = fault
            return (place, f"{family}: {message}") if place == ("level",) else (("pool",), message)
    if table.pick > len(table.pool):
        return ("pick",), f"'pick' is {table.pick}, and the pool has only {len(table.pool)}."
    return None


def _free_text_fault(table: _ProblemTable, course: Course) -> Fault | None:
    if table.text is None:
        return (), "'family' is missing. Add it, or 'text' for a free-text problem."
    if not table.text.strip():
        return ("text",), "'text' is empty. Write the problem there."
    for key in _OF_A_FAMILY:
        if key in table.model_fields_set:
            return (key,), f"a free-text problem has no '{key}'. Leave it out."
    for key, words in (("text", table.text), ("solution", table.solution)):
        try:
            check_text(words, course.folder)
        except EigensheetError as error:
            return (key,), str(error)
    return None
