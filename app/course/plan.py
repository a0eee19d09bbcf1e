"""What an assignment asks for, as a manifest records it too. It needs no TOML reader."""

import hashlib
import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from eigensheet import question_banks
from eigensheet.algebra import ProblemError
from eigensheet.generator.selection import EVERYTHING, Selection
from eigensheet.question_banks import FREE_TEXT

Layout = Literal["homework", "exam"]

Visibility = Literal["after_due_date", "visible", "after_published", "hidden"]
"""When Gradescope shows a student their marks."""


@dataclass(frozen=True)
class Slot:
    """What an assignment asks for in one place of the sheet."""

    id: str
    family: str
    """Empty for a pick from a pool."""
    level: int
    case: str | tuple[str, ...] | None
    """One case, any of several, or any at all."""
    given: dict[str, Any] | None
    points: float
    version: int | None
    pool: tuple[str, ...] = ()
    """The families to pick from. The picks of one pool have the ids `ID/1`, `ID/2`, ..."""
    shuffle: bool = False
    """Whether the picks of the pool come in any order."""
    space: float | None = None
    selection: Selection = EVERYTHING
    dropped: bool = False
    """It keeps its place on the sheet, and its `points` are 0."""
    excused: bool = False
    """Whoever hands in gets its full points."""
    excused_families: tuple[str, ...] = ()
    """Those of its pool in which it is excused."""

    @property
    def text(self) -> str:
        """The words of a free-text problem, and empty for any other."""
        return str(self.given["text"]) if self.given and self.family == FREE_TEXT else ""

    @property
    def is_fixed(self) -> bool:
        """Whether its givens make one problem for everyone."""
        if self.given is not None and self.family != FREE_TEXT:
            with suppress(ProblemError):  # Another course's own family may be unknown here.
                return question_banks.family(self.family, self.version).is_fixed_by(self.given)
        return self.given is not None

    @property
    def table(self) -> str:
        """The id of its `[[problem]]` table."""
        return self.id.rpartition("/")[0] if self.pool else self.id


def worth_digest(slots: Iterable[Slot]) -> str:
    """It changes with the points, weights and fates of the problems, and not with their words."""
    worths = (
        [x.id, float(x.points), x.dropped, x.excused, x.excused_families, x.selection.weights]
        for x in sorted(slots, key=lambda slot: slot.id)
    )
    return hashlib.sha256(json.dumps(list(worths), sort_keys=True).encode()).hexdigest()[:16]
