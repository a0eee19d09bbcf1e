"""`[gradebook]` in course.toml: how the assignments of a term make one total and one grade."""

from __future__ import annotations

from collections.abc import Iterable
from fnmatch import fnmatchcase

from pydantic import Field, field_validator

from eigensheet.course.toml_file import Settings


def is_among(assignment: str, patterns: Iterable[str]) -> bool:
    """`hw*` stands for every id that begins with hw."""
    return any(
        assignment == one or fnmatchcase(assignment.casefold(), one.casefold()) for one in patterns
    )


def _ids(value: object) -> list[str]:
    names = [value] if isinstance(value, str) else value
    if not (isinstance(names, list) and all(isinstance(name, str) for name in names)):
        raise ValueError('should be a list of ids, such as ["hw1", "hw2"] or ["hw*"]')
    return names


class Group(Settings):
    name: str = ""
    assignments: list[str]
    weight: float = Field(ge=0)
    drop_lowest: int = Field(default=0, ge=0)
    equal: bool = False
    """Whether each assignment counts alike, whatever its points."""

    _listed = field_validator("assignments", mode="before")(_ids)

    @property
    def title(self) -> str:
        return self.name or ", ".join(self.assignments)


class Weighting(Settings):
    group: list[Group] = Field(default_factory=list)
    leave_out: list[str] = Field(default_factory=list)
    limits: dict[str, float] = Field(default_factory=dict)
    """The least percentage for each grade."""

    _listed = field_validator("leave_out", mode="before")(_ids)

    @field_validator("limits")
    @classmethod
    def _percentages(cls, limits: dict[str, float]) -> dict[str, float]:
        least = limits.values()
        if limits and not (min(least) == 0 and max(least) > 1 and len(set(least)) == len(least)):
            raise ValueError(
                "should give each grade a percentage of its own, and the lowest 0, such as "
                "{ A = 90, B = 75, C = 50, F = 0 }"
            )
        return limits

    def grade(self, percentage: float) -> str:
        reached = [name for name, least in self.limits.items() if percentage >= least]
        return max(reached, key=self.limits.__getitem__, default="")
