"""The problems that count for a mark, whose solutions practice must not show."""

from __future__ import annotations

import threading
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from pydantic import TypeAdapter
from sqlalchemy import select

from eigensheet.generator.problem import Problem
from eigensheet.lms.students import Student
from eigensheet.sheets.manifest import Issued, Variant
from eigensheet.sheets.repeats import identity
from eigensheet.web import foresight
from eigensheet.web.course_folder import Contents
from eigensheet.web.errors import Refused
from eigensheet.web.foresight import Draw
from eigensheet.web.store import Database, practice, tables

_MOST_WAITING = 8
_SHEETS_AT_ONCE = 500
_ISSUED = TypeAdapter(Issued)


@dataclass
class _Known:
    """Of one family: the identities that are graded, and the draws that could add to them."""

    identities: set[str]
    undrawn: dict[str, Draw] = field(default_factory=dict)


class GradedProblems:
    """A class takes many draws. Only those are made that could give the problem in question."""

    def __init__(self, contents: Contents, db: Database) -> None:
        self._contents = contents
        self._db = db
        self._known: dict[str, _Known] = {}
        self._drawing = threading.Lock()
        self._waiting = threading.Semaphore(_MOST_WAITING)
        self._stored: dict[str, set[str]] = defaultdict(set)
        self._undecoded: dict[str, list[object]] = defaultdict(list)
        self._sheets_read: set[int] = set()
        self._reading = threading.Lock()

    def holds(self, problem: Problem) -> bool:
        family, wanted = problem.family.id, identity(Issued.of(problem))
        known = self._known.get(family)
        if known is None or any(one.may_give(problem) for one in known.undrawn.values()):
            known = self._foresee(problem)
        return wanted in known.identities or wanted in self._in_database(family)

    def _foresee(self, problem: Problem) -> _Known:
        """Few requests may wait for the draws, so that threads stay free for submissions."""
        if not self._waiting.acquire(blocking=False):
            raise Refused(503, "Practice problems are being prepared. Reload in a few seconds.")
        try:
            with self._drawing:
                family = problem.family.id
                known = self._known.get(family) or self._from_folder(family)
                found = self._drawn(problem, known.undrawn)
                self._known[family] = _Known(
                    known.identities | {found[key] for key in known.undrawn if key in found},
                    {key: one for key, one in known.undrawn.items() if key not in found},
                )
                return self._known[family]
        finally:
            self._waiting.release()

    def _drawn(self, problem: Problem, undrawn: dict[str, Draw]) -> dict[str, str]:
        """What any worker has drawn, and all else that might be this problem."""
        family = problem.family.id
        is_lasting = foresight.is_lasting(family)
        with self._db.reading() as tx:
            stored = practice.foreseen(tx, family) if is_lasting else {}
        new = foresight.drawn(
            one for key, one in undrawn.items() if key not in stored and one.may_give(problem)
        )
        if new and is_lasting:
            with self._db.transaction() as tx:
                practice.foresee(tx, family, new)
        return stored | new

    def _from_folder(self, family: str) -> _Known:
        issued = (one for sheet in self._on_file(family) for one in sheet.problems)
        distinct = {one.content: one for one in issued if one.family == family}
        undrawn = {one.key: one for one in foresight.draws(self._contents, family)}
        return _Known(set(map(identity, distinct.values())), undrawn)

    def _on_file(self, family: str) -> Iterator[Variant]:
        """The sheets that are built, and the family's pinned problems."""
        contents = self._contents
        for build in contents.builds:
            yield from build.sheets
        for assignment in contents.assignments.values():
            slots = (one for one in assignment.slots if family in (one.family, *one.pool))
            if pinned := tuple(slot for slot in slots if slot.is_fixed):
                yield contents.drawn(replace(assignment, slots=pinned), Student("all"))

    def _in_database(self, family: str) -> set[str]:
        """Also of students whom no file lists, whose sheets any worker may have issued."""
        columns = tables.sheets.c
        with self._reading:
            with self._db.reading() as tx:
                new = list(set(tx.scalars(select(columns.id))) - self._sheets_read)
                for start in range(0, len(new), _SHEETS_AT_ONCE):
                    some = new[start : start + _SHEETS_AT_ONCE]
                    for variant in tx.scalars(select(columns.variant).where(columns.id.in_(some))):
                        for record in variant["problems"]:
                            self._undecoded[record["family"]].append(record)
                    self._sheets_read.update(some)
            issued = map(_ISSUED.validate_python, self._undecoded[family])
            self._stored[family] |= set(map(identity, issued))
            self._undecoded[family].clear()
            return self._stored[family]
