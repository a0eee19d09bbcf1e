"""The assignments that are served, and each person's sheet."""

from __future__ import annotations

import threading
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from eigensheet.course import choosing
from eigensheet.course.assignment import Assignment
from eigensheet.course.plan import Slot
from eigensheet.generator.problem import Problem
from eigensheet.lms.students import Student, folded
from eigensheet.sheets import issuing
from eigensheet.sheets.manifest import Issued, Variant
from eigensheet.sheets.revising import revised
from eigensheet.web.course_folder import Contents
from eigensheet.web.errors import Refused
from eigensheet.web.folder_stamp import FolderStamp
from eigensheet.web.graded_problems import GradedProblems
from eigensheet.web.last_good import LiveFolder
from eigensheet.web.solved import Solved
from eigensheet.web.store import Database, revisions, sheets
from eigensheet.web.store.people import Person
from eigensheet.web.store.sheets import SheetRecord


class Shelf:
    def __init__(self, folder: LiveFolder, db: Database) -> None:
        self._folder = folder
        self._db = db
        self._refreshing = threading.Lock()
        self._stamp = FolderStamp(folder.folder, folder.roster)
        self._take(folder.read(None))

    def is_stale(self) -> bool:
        return not self._stamp.is_current()

    def refresh(self, *, if_stale: bool = False) -> None:
        """Read the course folder again now. What is broken stays as it was, and is in `faults`."""
        with self._refreshing:
            if not if_stale or self.is_stale():
                stamp = FolderStamp(self._folder.folder, self._folder.roster)
                self._take(self._folder.read(self.contents))
                self._stamp = stamp

    def _take(self, contents: Contents) -> None:
        db = self._db
        self._served = {name: one for name, one in contents.assignments.items() if one.is_served}
        self._known = _by_identifier(contents)
        self._solved = Solved(contents.course.folder)
        self._graded = GradedProblems(contents, db)
        self.contents = contents

    def path_of(self, assignment_id: str) -> Path:
        """The file of an assignment, also of an exam that is not served."""
        if assignment_id not in self.contents.paths:
            raise Refused(404, "This course has no such assignment.")
        return self.contents.paths[assignment_id]

    def faults(self) -> Mapping[str, str]:
        """Why a file is not served as it stands, by its assignment's id or else by its name."""
        return self.contents.faults

    def assignments(self) -> Mapping[str, Assignment]:
        return self._served

    def assignment(self, assignment_id: str) -> Assignment:
        if assignment_id not in self._served:
            raise Refused(404, "There is no such assignment. Ask your instructor.")
        return self._served[assignment_id]

    def sheet_for(self, person: Person, assignment_id: str) -> SheetRecord:
        """Issued at first use. From then on no change to the course alters its givens."""
        assignment = self.assignment(assignment_id)
        with self._db.reading() as tx:
            sheet = sheets.find_sheet(tx, person.id, assignment_id)
        if sheet:
            return sheet
        variant = self.contents.built(assignment, person.student)
        variant = variant or self.contents.drawn(assignment, person.student)
        with self._db.transaction() as tx:
            return sheets.add_sheet(tx, person.id, assignment_id, variant)

    def problems(self, sheet: SheetRecord) -> list[Problem]:
        return [self.problem(sheet, issued) for issued in sheet.variant.problems]

    def problem(self, sheet: SheetRecord, issued: Issued) -> Problem:
        assignment = self.contents.assignments.get(sheet.assignment_id)
        solutions = assignment.solutions if assignment else {}
        issued = _by_its_method(issued, assignment) if assignment else issued
        return self._solved.problem(issued, solutions.get(issued.slot, ""))

    def is_graded(self, problem: Problem) -> bool:
        """Whether it is pinned, built or issued, or a student of the roster would get it."""
        return self._graded.holds(problem)

    def student_for(
        self, *, email: str = "", sourced_id: str = "", subject: str = "", name: str = ""
    ) -> Student:
        """The student of the roster or of a build, so that web and paper agree; or a new one.

        An LMS's own `subject` is never looked up: it may be a number that is another's id.
        """
        for identifier in filter(None, (email, sourced_id)):
            if len(found := self._known.get(folded(identifier), {})) == 1:
                (student,) = found.values()
                return replace(student, name=student.name or name, email=student.email or email)
        own = sourced_id or email or subject
        return Student(f"lms-{subject or own}" if folded(own) in self._known else own, name, email)

    def outdated(self, *only: str) -> Iterator[str]:
        """A warning for each assignment that now sets other problems than students have opened."""
        for name in only or self._served:
            assignment = self.assignment(name)
            with self._db.reading() as tx:
                opened = revisions.sheets_of(tx, name, "student")
            followed = (revised(sheet.variant, assignment.slots) for sheet in opened)
            if count := sum(not self.is_current(assignment, variant) for variant in followed):
                yield (
                    f"{name} has changed since {count} of its sheets were opened. They keep their "
                    "problems, at today's points. To start everyone afresh, give the assignment "
                    "a new id."
                )

    def is_current(self, assignment: Assignment, variant: Variant) -> bool:
        """Whether the assignment still sets the problems of this sheet."""
        problems = [_by_its_method(one, assignment) for one in variant.problems]
        if variant.student and (built := self.contents.built(assignment, variant.student)):
            return [_by_its_method(one, assignment) for one in built.problems] == problems
        issued = {one.slot: one for one in problems}
        return len(issued) == len(assignment.slots) and all(
            slot.id in issued and _fills(issued[slot.id], slot, assignment)
            for slot in assignment.slots
        )


def _by_its_method(issued: Issued, assignment: Assignment) -> Issued:
    """A sheet that is open already gets the solutions that the assignment asks for now."""
    methods = next((x.selection.methods for x in assignment.slots if x.id == issued.slot), ())
    if methods == issued.selection.methods:
        return issued
    return replace(issued, selection=replace(issued.selection, methods=methods))


def _fills(issued: Issued, slot: Slot, assignment: Assignment) -> bool:
    """Whether the slot still asks for this problem, judged with no draw."""
    if issued.points != slot.points or issued.family not in (slot.family, *slot.pool):
        return False
    if issued.selection != slot.selection or issued.worth_as(slot) != issued:
        return False
    if slot.is_fixed:
        (pinned,) = issuing.issue(replace(assignment, slots=(slot,)), issuing.Order("all"))[1]
        return Issued.of(pinned).placed(slot).content == issued.content
    if slot.given:
        wanted = choosing.pinned(slot, assignment.course.conventions).givens
        if any(issued.givens.get(name) != wanted[name] for name in slot.given):
            return False
    conventions = assignment.course.conventions.as_dict()
    cases = (slot.case,) if isinstance(slot.case, str) else slot.case or (issued.case,)
    return issued.case in cases and (slot.level, conventions) == (issued.level, issued.conventions)


def _by_identifier(contents: Contents) -> dict[str, dict[str, Student]]:
    """For each id, alias and email, the students who have it. The roster overrules the builds."""
    builds = [build for build in contents.builds if build.cover.term == contents.course.term]
    built = [one.student for build in builds for one in build.variants if one.student]
    known: dict[str, dict[str, Student]] = {}
    for students in (built, contents.roster):
        found: dict[str, dict[str, Student]] = defaultdict(dict)
        for student in students:
            for identifier in filter(None, (student.id, student.email, *student.aliases)):
                found[folded(identifier)].setdefault(folded(student.id), student)
        known |= found
    return known
