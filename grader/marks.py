"""What grading returns, and the rules that a course sets for it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

from eigensheet.grader.kinds import Kind
from eigensheet.grader.notebooks import Displayed

TOLERANCES = "a share of at least 0 and less than 1, such as 0.01 for one per cent"

Status = Literal["correct", "carried", "partial", "incorrect", "invalid", "blank"]


@dataclass(frozen=True)
class Mark:
    """The verdict on one field. Nothing in it reveals the key."""

    status: Status
    score: float
    """The share of the field's points, from 0 to 1."""
    message: str = ""
    read_as: str = ""
    """How the text was understood, in a form that reads back as the same value."""
    mistake: str | None = None
    """The name of the known mistake that was recognised."""
    undecided: bool = False
    """No normal form settles this answer. It is `invalid`, and waits for the instructor."""


@dataclass(frozen=True)
class Rules:
    """A course's choices in marking."""

    carried: float = 0.5
    """The share of the points for an answer that follows from an earlier wrong one."""
    exact: bool = False
    """Whether rounded decimals are refused."""
    tolerance: float = 0.0
    """The share by which a decimal may miss a value that its digits could not give exactly."""


@dataclass(frozen=True)
class Result(Mapping[str, Mark], Displayed):
    """The marks for one problem, by field name and in the order of the fields."""

    marks: Mapping[str, Mark]
    worth: Mapping[str, float]
    """The points that each field can earn."""
    kinds: Mapping[str, Kind] = field(default_factory=dict, repr=False, compare=False)
    """What each answer was read as, for a notebook to typeset it."""

    @property
    def points(self) -> float:
        return round(sum(mark.score * self.worth[name] for name, mark in self.marks.items()), 9)

    @property
    def max_points(self) -> float:
        return round(sum(self.worth.values()), 9)

    def __getitem__(self, name: str) -> Mark:
        return self.marks[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.marks)

    def __len__(self) -> int:
        return len(self.marks)
