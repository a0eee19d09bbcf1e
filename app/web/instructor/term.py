"""One class's marks for the term, joined as `eigensheet gradebook` joins them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.weighting import Weighting
from eigensheet.lms.students import Student
from eigensheet.marks.term import folders
from eigensheet.marks.term.entries import Column, Source
from eigensheet.marks.term.joining import SEVERAL, Note, Row, Term, join
from eigensheet.web.instructor.desk import Desk
from eigensheet.web.store.people import Person
from eigensheet.web.term_marks import web_class

_SHOWN_IN_THE_CELL = ("missing", "not due", "excused")


@dataclass(frozen=True)
class ClassTerm:
    term: Term
    weighting: Weighting
    served: frozenset[str]
    people: Mapping[Student, Person]
    """By a row's student. Someone who has marks on files only is not among them."""
    warnings: Sequence[str]
    faults: Sequence[str]
    """Why there are no totals."""

    @property
    def columns(self) -> list[Column]:
        """Without the files that are neither served nor marked."""
        idle = set(self.term.unmarked) - self.served
        return [one for one in self.term.columns if one.id not in idle]

    def counts(self, column: Column) -> bool:
        return column.id not in self.term.left_out and column.id not in self.term.unmarked

    def is_provisional(self, row: Row) -> bool:
        return any(row.cells[x.id].state == "provisional" for x in self.columns if self.counts(x))

    def mean(self, column: Column) -> float | None:
        cells = [row.cells[column.id] for row in self.term.rows]
        points = [cell.points for cell in cells if cell.has_points]
        return sum(points) / len(points) if points else None

    def row_of(self, person: Person) -> Row | None:
        return next((x for x in self.term.rows if self.people.get(x.student) == person), None)

    def notes(self, row: Row, column: Column) -> list[Note]:
        return [
            note
            for note in self.term.notes
            if (note.student, note.assignment) == (row.student, column.id)
            and note.kind not in _SHOWN_IN_THE_CELL
        ]

    @property
    def several(self) -> list[Note]:
        return [note for note in self.term.notes if note.kind == SEVERAL]


def class_term(desk: Desk) -> ClassTerm:
    """An LMS course sees the marks folders only as far as they concern its own students."""
    site, contents = desk.site, desk.site.shelf.contents
    course, warnings, faults = contents.course, list[str](), list[str]()
    found = folders.search(course.folder)
    known = [folders.column_of(one) for one in contents.assignments.values()]
    columns = folders.read_columns(found, warnings.append, known)
    try:
        on_files = folders.read_sources(found, columns, course.term, warnings.append)
    except EigensheetError as error:
        on_files = []
        faults.append(f"The marks on files cannot be read. {error}")
    with site.db.reading() as tx:
        web = web_class(tx, desk.group, columns)
    if not desk.is_local:
        on_files = _of_these(on_files, [person.student for person in desk.students])
    sources, weighting = [*on_files, *web.sources], course.gradebook
    facts = site.now(), [web.students]
    records = folders.kept_students(on_files)
    try:
        term = join(columns, sources, weighting, *facts, records)
    except EigensheetError as error:
        faults.append(str(error))
        term = join(columns, sources, Weighting(), *facts, folders.kept_students(on_files))
    people = _people(term, desk.students)
    rows = [
        replace(row, total=None, grade="") if faults else row
        for row in term.rows
        if desk.is_local or row.student in people
    ]
    rows.sort(key=lambda row: (row.student.name or row.student.id).casefold())
    listed = {row.student for row in rows}
    term = replace(term, rows=rows, notes=[x for x in term.notes if x.student in listed])
    warnings += term.warnings if desk.is_local else ()
    served = frozenset(site.shelf.assignments())
    return ClassTerm(term, weighting, served, people, warnings, faults)


def _of_these(sources: Sequence[Source], students: Sequence[Student]) -> list[Source]:
    ours = {name for student in students for name in student.identifiers}
    return [
        replace(one, entries=[x for x in one.entries if ours & x.student.identifiers])
        for one in sources
    ]


def _people(term: Term, students: Sequence[Person]) -> dict[Student, Person]:
    """A row keeps the id that it was first seen with, and the class list's rows come first."""
    by_id: dict[str, list[Person]] = {}
    for person in sorted(students, key=lambda one: (not one.active, one.id)):
        by_id.setdefault(person.student.id, []).append(person)
    found = {}
    for row in term.rows:
        holders = by_id.get(row.student.id, [])
        fitting = (one for one in holders if one.student.name in ("", row.student.name))
        if holder := next(fitting, None):
            holders.remove(holder)
            found[row.student] = holder
    return found
