"""What a term's gradebook is made from, wherever the marks were given."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from eigensheet.course.plan import Slot
from eigensheet.lms.students import Student

State = Literal["final", "provisional", "excused", "missing", "not due"]


@dataclass(frozen=True)
class Column:
    id: str
    title: str
    max_points: float
    due: datetime | None = None
    slots: tuple[Slot, ...] = ()
    is_sample: bool = False
    """Neither listed for students nor ever due."""


@dataclass(frozen=True, slots=True)
class Entry:
    """What one place says of one student's work on one assignment."""

    student: Student
    state: State
    points: float = 0
    max_points: float = 0
    remark: str = ""
    """Why it is provisional, or what else to look at."""
    by_hand: bool = False
    """Whether the instructor gave the total."""
    is_resit: bool = False
    due: datetime | None = None
    """With an extension."""

    @property
    def has_points(self) -> bool:
        return self.state in ("final", "provisional")

    @property
    def share(self) -> float:
        return self.points / self.max_points if self.max_points else self.points


@dataclass(frozen=True)
class Source:
    """The marks for one assignment in one marks folder, or in one class on the web."""

    assignment: str
    place: str
    entries: Sequence[Entry]
    title: str = ""
    graded: str = ""
    """When, so that a later time sorts later. Empty for the web."""
    is_web: bool = False
    worth: str = ""
    """The `worth_digest` of the problems as they were graded, if it is known."""
