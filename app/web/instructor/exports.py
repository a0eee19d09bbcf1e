"""The tables that `eigensheet grade` writes, for a class on the web."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from fastapi import Response

from eigensheet.course.assignment import Assignment
from eigensheet.lms.students import file_name
from eigensheet.lms.tables import write_table
from eigensheet.marks import tables
from eigensheet.marks.one_student import Flag, Graded, Script, grade_script
from eigensheet.sheets.manifest import Cover, Issued, Manifest, Variant
from eigensheet.web import scoring
from eigensheet.web.instructor.desk import Desk
from eigensheet.web.scoring import Score
from eigensheet.web.store.people import Person

TABLES = (tables.GRADES_FILE, tables.FIELDS_FILE, tables.ATTENTION_FILE)


@dataclass(frozen=True)
class _Counted(Graded):
    """Marks whose total is the one that the student is given, after any late penalty."""

    after_penalty: float = 0

    @property
    def points(self) -> float:
        return self.after_penalty


def class_table(desk: Desk, assignment: Assignment, name: str) -> Response:
    """`name` is one of `TABLES`."""
    graded = [_counted(*marks) for marks in class_marks(desk, assignment)]
    with TemporaryDirectory() as folder:
        tables.write_reports(Path(folder), _manifest(assignment, graded), graded, ())
        return _download(Path(folder, name), f"{file_name(assignment.id)}-{name}")


def table(name: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> Response:
    with TemporaryDirectory() as folder:
        write_table(Path(folder, name), header, rows)
        return _download(Path(folder, name), name)


def _download(path: Path, name: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(name)}"
    return Response(
        path.read_bytes(), media_type="text/csv", headers={"Content-Disposition": disposition}
    )


def class_marks(desk: Desk, assignment: Assignment) -> list[tuple[Graded, Score | None]]:
    """Each student's marks before any late penalty, as the report and the tables take them."""
    scores = scoring.scores(desk.site, desk.group.id, assignment.id)
    return [
        (_graded(desk, assignment, person, scores.get(person.id)), scores.get(person.id))
        for person in desk.students
        if person.active or person.id in scores
    ]


def _graded(desk: Desk, assignment: Assignment, person: Person, score: Score | None) -> Graded:
    if score is None:
        return Graded(person.student, "missing", None, (Flag("missing", "Nothing was handed in."),))
    if score.attempt:
        return score.graded
    sheet = desk.site.shelf.sheet_for(person, assignment.id)
    nothing = Script(person.student, "missing", sheet.variant)
    blank = grade_script(nothing, desk.site.shelf.problems(sheet), assignment.rules)
    return replace(score.graded, results=blank.results, answers=blank.answers)


def _counted(graded: Graded, score: Score | None) -> Graded:
    if not (score and score.attempt and score.attempt.penalty):
        return graded
    parts = {part.name: getattr(graded, part.name) for part in fields(Graded)}
    parts["flags"] += (Flag("late", "The attempt that counts was submitted late."),)
    return _Counted(**parts, after_penalty=score.points)


def _manifest(assignment: Assignment, graded: Sequence[Graded]) -> Manifest:
    """Its first sheet has no problems drawn, and gives the points of a student with no sheet."""
    undrawn = Issued("", "", 0, "", {}, {}, 0)
    outline = Variant("", "", None, tuple(map(undrawn.placed, assignment.slots)))
    sheets = (outline, *(one.variant for one in graded if one.variant))
    cover = Cover("", assignment.id, assignment.title, "", "", "", "students")
    return Manifest(cover, assignment.rules, {}, assignment.slots, sheets)
