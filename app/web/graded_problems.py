"""The problems that count for a mark, whose solutions practice must not show."""

from __future__ import annotations

import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from sqlalchemy import select

from eigensheet.algebra.errors import ProblemError
from eigensheet.generator.problem import Problem
from eigensheet.lms.students import Student
from eigensheet.sheets.manifest import Issued, Variant
from eigensheet.sheets.repeats import identity
from eigensheet.web.course_folder import Contents
from eigensheet.web.errors import Refused
from eigensheet.web.store import Database, sheets, tables

_MOST_WAITING = 8


class GradedProblems:
    """Worked out for a family when it is first practised, since a class takes many draws."""

    def __init__(self, contents: Contents, db: Database) -> None:
        self._contents = contents
        self._db = db
        self._foreseen: dict[str, frozenset[str]] = {}
        self._drawing = threading.Lock()
        self._waiting = threading.Semaphore(_MOST_WAITING)
        self._stored: dict[str, set[str]] = defaultdict(set)
        self._sheets_read: set[int] = set()
        self._reading = threading.Lock()

    def holds(self, problem: Problem) -> bool:
        family, wanted = problem.family.id, identity(Issued.of(problem))
        if family not in self._foreseen:
            self._foresee(family)
        self._read_new_sheets()
        return wanted in self._foreseen[family] or wanted in self._stored[family]

    def _foresee(self, family: str) -> None:
        """Few requests may wait for the draws, so that threads stay free for submissions."""
        if not self._waiting.acquire(blocking=False):
            raise Refused(503, "Practice problems are being prepared. Reload in a few seconds.")
        try:
            with self._drawing:
                if family not in self._foreseen:
                    issued = (one for sheet in self._on_file(family) for one in sheet.problems)
                    distinct = {one.content: one for one in issued if one.family == family}
                    self._foreseen[family] = frozenset(map(identity, distinct.values()))
        finally:
            self._waiting.release()

    def _on_file(self, family: str) -> Iterator[Variant]:
        """The sheets that follow from the course folder. They may lack other families' problems."""
        contents = self._contents
        for build in contents.builds:
            yield from build.sheets
        for assignment in contents.assignments.values():
            slots = tuple(one for one in assignment.slots if family in (one.family, *one.pool))
            if pinned := tuple(slot for slot in slots if slot.given is not None):
                yield contents.drawn(replace(assignment, slots=pinned), Student("all"))
            drawn = tuple(slot for slot in slots if slot.given is None)
            if any(slot.pool for slot in drawn):  # A pool's pick depends on the whole sheet.
                drawn = assignment.slots
            for student in contents.roster if drawn else ():
                if not contents.built(assignment, student):
                    with suppress(ProblemError):  # Then the student cannot be given it either.
                        yield contents.drawn(replace(assignment, slots=drawn), student)

    def _read_new_sheets(self) -> None:
        """Those of students whom no file lists, which any worker may have issued."""
        columns = tables.sheets.c
        with self._reading, self._db.reading() as tx:
            rows = tx.execute(select(columns.id, columns.person_id, columns.assignment_id)).all()
            for sheet_id, person_id, assignment_id in rows:
                if sheet_id not in self._sheets_read:
                    sheet = sheets.find_sheet(tx, person_id, assignment_id)
                    for issued in sheet.variant.problems if sheet else ():
                        self._stored[issued.family].add(identity(issued))
                    self._sheets_read.add(sheet_id)
