"""Issued problems, solved again from their givens and kept at hand in this process."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from eigensheet.course.figures import illustrated
from eigensheet.generator.problem import Problem
from eigensheet.generator.selection import Selection
from eigensheet.sheets.manifest import Issued

PROBLEMS_IN_MEMORY = 4096


@dataclass(frozen=True)
class _Recipe:
    """An issued problem as the key of a cache."""

    content: str
    level: int | None
    selection: Selection
    in_decimals: bool
    solution: str
    figures: Path | None
    issued: Issued = field(compare=False)


class Solved:
    def __init__(self, figures: Path | None = None) -> None:
        """Problems that are to be shown need the folder of their `figures`."""
        self._figures = figures
        self._solve = lru_cache(PROBLEMS_IN_MEMORY)(_solve)

    def problem(self, issued: Issued, solution: str = "") -> Problem:
        """Only a free-text problem needs its `solution`."""
        stated = issued.content, issued.level, issued.selection, issued.in_decimals
        return self._solve(_Recipe(*stated, solution, self._figures, issued))


def _solve(recipe: _Recipe) -> Problem:
    problem = recipe.issued.problem(recipe.solution)
    return illustrated(problem, recipe.figures) if recipe.figures else problem
