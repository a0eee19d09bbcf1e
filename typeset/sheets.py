"""What a document is made from. Text here is plain: it is escaped on its way to a template."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from eigensheet.generator.problem import Problem
    from eigensheet.grader.marks import Result


@dataclass(frozen=True)
class Heading:
    """Whose sheet this is, and what for."""

    course: str
    title: str
    code: str
    """The variant code, which every page carries."""
    student: str = ""
    student_id: str = ""
    version: str = ""
    due: str = ""
    instructions: str = ""
    paper: str = "a4"
    """Either a4 or letter."""
    duration: str = ""
    """How long an exam lasts, such as "3 hours"."""


@dataclass(frozen=True)
class Item:
    """A problem and what it is worth."""

    problem: Problem
    points: float
    space: float | None = None
    """Pages of room to write in an exam. None leaves it to the effort of the problem's level."""
    dropped: bool = False
    excused: bool = False


@dataclass(frozen=True)
class Sheet:
    """One variant of an assignment."""

    heading: Heading
    items: tuple[Item, ...]


@dataclass(frozen=True)
class Feedback:
    """A marked sheet, with one result and one set of typed answers for each item."""

    sheet: Sheet
    results: tuple[Result, ...]
    answers: tuple[Mapping[str, str], ...]
    notes: tuple[str, ...] = ()
    shows_answers: bool = False
    """Whether a right answer stands beside each one that is not."""
