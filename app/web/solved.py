"""Issued problems, solved again from their givens and kept at hand in this process."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import lru_cache

from eigensheet.generator.problem import Problem
from eigensheet.sheets.manifest import Issued

PROBLEMS_IN_MEMORY = 4096


@dataclass(frozen=True)
class _Recipe:
    """An issued problem as the key of a cache."""

    content: str
    level: int | None
    solution: str
    issued: Issued = field(compare=False)


class Solved:
    def __init__(self) -> None:
        self._solve = lru_cache(PROBLEMS_IN_MEMORY)(_solve)

    def problem(self, issued: Issued, solution: str = "") -> Problem:
        """Only a free-text problem needs its `solution`."""
        return self._solve(_Recipe(issued.content, issued.level, solution, issued))


def _solve(recipe: _Recipe) -> Problem:
    return recipe.issued.problem(recipe.solution)
