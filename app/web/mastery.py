"""A student's own record of practice. It counts towards no mark."""

from __future__ import annotations

from dataclasses import dataclass

from eigensheet.generator.problem import Problem
from eigensheet.sheets.manifest import Issued
from eigensheet.sheets.repeats import identity
from eigensheet.web.site import Site
from eigensheet.web.store import practice
from eigensheet.web.store.people import Person

NEEDED = 3
"""Different problems of a family, each answered rightly before its solution was opened."""


@dataclass(frozen=True)
class Progress:
    solved: int

    @property
    def is_mastered(self) -> bool:
        return self.solved >= NEEDED

    @property
    def words(self) -> str:
        return "Mastered" if self.is_mastered else f"{self.solved} of {NEEDED} solved"


def progress(site: Site, person: Person) -> dict[str, Progress]:
    """By family, for those in which they have solved any problem."""
    with site.db.reading() as tx:
        return {name: Progress(count) for name, count in practice.solved(tx, person.id).items()}


def note(site: Site, person: Person, problem: Problem, *, unaided: bool) -> bool:
    """Record that it was solved, or its solution opened. Returns whether it counts."""
    which = person.id, problem.family.id, identity(Issued.of(problem))
    with site.db.transaction() as tx:
        practice.record(tx, *which, unaided=unaided)
        return not practice.was_helped(tx, *which)
