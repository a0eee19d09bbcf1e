"""The paper that a student writes on, and the key that it is marked with."""

from __future__ import annotations

from math import ceil
from pathlib import Path

from eigensheet.typeset.documents import laid_out
from eigensheet.typeset.engines.document import Document
from eigensheet.typeset.keys import key_of
from eigensheet.typeset.paper import on_paper
from eigensheet.typeset.sheets import Item, Sheet

STATEMENT = 0.3
"""The share of a page that is reckoned for a statement."""
EFFORT_PER_PAGE = 150
LEAST_ROOM = 0.5
MOST_ROOM = 3.5
UNMEASURED_ROOM = 1.5


def exam(sheet: Sheet, *, overrides: Path | None = None) -> Document:
    """A cover, then each problem with room to write. It ends on an even page."""
    pages = [_pages(item) for item in sheet.items]
    return laid_out("exam", sheet, overrides=overrides, pages=pages, on_paper=on_paper)


def marking_key(sheet: Sheet, *, overrides: Path | None = None) -> Document:
    """The givens, and each step with its right answer and its points."""
    keys = [key_of(item, number) for number, item in enumerate(sheet.items, 1)]
    return laid_out("marking-key", sheet, overrides=overrides, keys=keys, on_paper=on_paper)


def _pages(item: Item) -> int:
    """The pages that a problem has to itself, or 0 if it is answered elsewhere."""
    room = _usual_room(item) if item.space is None else item.space
    return ceil(room + STATEMENT) if room > 0 else 0


def _usual_room(item: Item) -> float:
    """A drawn problem goes by its level, since its own effort would hint at its case."""
    problem = item.problem
    if problem.level is not None and problem.level in problem.family.effort:
        effort = sum(problem.family.effort[problem.level]) / 2
    elif problem.level is None and problem.family.levels:
        effort = problem.effort
    else:
        return UNMEASURED_ROOM
    if problem.selection.ask is not None:
        whole = problem.solution.fields
        asked = sum(field.weight for field in whole if field.name in problem.selection.ask)
        # A part that is asked alone still takes some of the work that leads up to it.
        effort *= (1 + asked / (sum(field.weight for field in whole) or 1)) / 2
    return min(LEAST_ROOM + effort / EFFORT_PER_PAGE, MOST_ROOM)
