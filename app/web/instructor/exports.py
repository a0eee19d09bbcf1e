"""The tables that `eigensheet grade` writes, for a class on the web."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from fastapi import Response

from eigensheet.course.assignment import Assignment
from eigensheet.lms.students import file_name
from eigensheet.lms.tables import write_table
from eigensheet.marks import tables
from eigensheet.marks.graded import NOTHING_HANDED_IN, Graded, Outline
from eigensheet.marks.identifying import Script
from eigensheet.marks.one_student import grade_script
from eigensheet.web import scoring
from eigensheet.web.instructor.desk import Desk
from eigensheet.web.scoring import Score
from eigensheet.web.store.people import Person

TABLES = (tables.GRADES_FILE, tables.FIELDS_FILE, tables.ATTENTION_FILE)


def class_table(desk: Desk, assignment: Assignment, name: str) -> Response:
    """`name` is one of `TABLES`."""
    with TemporaryDirectory() as folder:
        tables.write_reports(Path(folder), class_marks(desk, assignment), ())
        return download(Path(folder, name), f"{file_name(assignment.id)}-{name}")


def table(name: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> Response:
    with TemporaryDirectory() as folder:
        write_table(Path(folder, name), header, rows)
        return download(Path(folder, name), name)


def download(path: Path, name: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(name)}"
    return Response(
        path.read_bytes(), media_type="text/csv", headers={"Content-Disposition": disposition}
    )


def class_marks(desk: Desk, assignment: Assignment) -> list[Graded]:
    """Each student's marks, as the report and the tables take them."""
    scores = scoring.scores(desk.site, desk.group.id, assignment.id)
    return [
        _graded(desk, assignment, person, scores.get(person.id))
        for person in desk.students
        if person.active or person.id in scores
    ]


def _graded(desk: Desk, assignment: Assignment, person: Person, score: Score | None) -> Graded:
    if score is None:
        outline = Outline(len(assignment.slots), sum(slot.points for slot in assignment.slots))
        return Graded(person.student, "missing", None, (NOTHING_HANDED_IN,), outline=outline)
    if score.attempt:
        return score.graded
    sheet = desk.site.shelf.sheet_for(person, assignment.id)
    nothing = Script(person.student, "missing", sheet.variant)
    blank = grade_script(nothing, desk.site.shelf.problems(sheet), assignment.rules)
    return replace(score.graded, results=blank.results, answers=blank.answers)
