"""An assignment as students get it: on a page to try, and as PDFs."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from fastapi import APIRouter, Response

from eigensheet import api
from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.assignment import Assignment
from eigensheet.course.figures import illustrated
from eigensheet.generator.problem import Problem
from eigensheet.lms.students import Student
from eigensheet.sheets import issuing, printing
from eigensheet.sheets.manifest import Variant
from eigensheet.typeset import documents
from eigensheet.typeset.binding import bind
from eigensheet.typeset.exams import exam
from eigensheet.typeset.pdf import choose_engine, write_batch
from eigensheet.web import answer_boxes
from eigensheet.web.answer_boxes import Posted, Typing
from eigensheet.web.errors import Refused
from eigensheet.web.instructor.desk import Desk, TheDesk
from eigensheet.web.instructor.editor import rights
from eigensheet.web.instructor.editor.form import whole
from eigensheet.web.store.people import Person

router = APIRouter()

_SAMPLE = Student("sample student", "Sample Student")
_PRESS = threading.Lock()
_PATIENCE_SECONDS = 20


@router.get("/{assignment_id}/view")
def view(desk: TheDesk, assignment_id: str) -> Response:
    return try_answers(desk, assignment_id, {})


@router.post("/{assignment_id}/view")
def try_answers(desk: TheDesk, assignment_id: str, form: Posted) -> Response:
    """The sheet of a student who does not exist. Nothing is stored."""
    assignment = rights.visible(desk, assignment_id)
    variant, rules, shown = _sheet(desk, assignment, None), assignment.rules, []
    for number, problem in enumerate(_solved(assignment, variant), start=1):
        fields, marks = answer_boxes.labelled(problem, number), {}
        fields = {label: one for label, one in fields.items() if not one.is_prose}
        answers = {one.name: form.get(label, "") for label, one in fields.items()}
        if any(answers.values()):
            result = api.grade(
                problem,
                answers,
                carried=rules.carried,
                exact=rules.exact,
                tolerance=rules.tolerance,
            )
            marks = {label: answer_boxes.verdict(result[x.name]) for label, x in fields.items()}
        posed = answer_boxes.posed(desk.site, problem, number, form, marks, form, released=True)
        shown.append((variant.problems[number - 1], posed))
    return desk.page("editor/view", assignment=assignment, problems=shown)


@router.post("/{assignment_id}/preview")
def preview(desk: TheDesk, assignment_id: str, typing: Typing) -> dict[str, str]:
    assignment = rights.visible(desk, assignment_id)
    number = whole(typing.label.partition(".")[0])
    issued = dict(enumerate(_sheet(desk, assignment, None).problems, start=1)).get(number)
    if issued is None:
        raise Refused(404, answer_boxes.NO_SUCH_ANSWER)
    return answer_boxes.preview(issued.problem(), number, typing)


@router.get("/{assignment_id}/pdf")
def download(desk: TheDesk, assignment_id: str, kind: str = "problems", who: str = "") -> Response:
    """`who` is a student's number, `class`, or empty for the sample sheet."""
    assignment = rights.visible(desk, assignment_id)
    if kind not in ("problems", "solutions"):
        raise Refused(404, "There is no such PDF. Choose the problems or the solutions.")
    holders: Sequence[Person | None] = [one for one in desk.students if one.active]
    if who != "class":
        holders = [desk.student(who) if who else None]
    if not holders:
        raise Refused(404, "This class has no students yet. Take the sample sheet.")
    if not _PRESS.acquire(timeout=_PATIENCE_SECONDS):
        raise Refused(503, "Other PDFs are being made. Try again in a minute.")
    try:
        pdf = _printed(assignment, [_sheet(desk, assignment, one) for one in holders], kind)
    except EigensheetError as error:
        raise Refused(422, f"The PDF cannot be made. {error}") from None
    finally:
        _PRESS.release()
    name = quote(f"{assignment.id}-{kind}.pdf", safe="")
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{name}"}
    return Response(pdf, media_type="application/pdf", headers=headers)


def _sheet(desk: Desk, assignment: Assignment, person: Person | None) -> Variant:
    """A student's sheet is issued here, so that what is printed stays theirs on the web."""
    shelf = desk.site.shelf
    if person is None:
        return shelf.contents.drawn(assignment, _SAMPLE)
    if not assignment.is_served:
        raise Refused(422, "This exam is not on the web. Print it with: eigensheet build")
    return shelf.sheet_for(person, assignment.id).variant


def _solved(assignment: Assignment, variant: Variant) -> list[Problem]:
    return [one.problem(assignment.solutions.get(one.slot, "")) for one in variant.problems]


def _printed(assignment: Assignment, variants: Sequence[Variant], kind: str) -> bytes:
    cover, folder = issuing.cover(assignment, "students"), assignment.course.folder
    handout = exam if cover.layout == "exam" else documents.homework
    lay = documents.solutions if kind == "solutions" else handout
    with TemporaryDirectory() as name:
        jobs, parts = [], []
        for number, variant in enumerate(variants):
            problems = [illustrated(one, folder) for one in _solved(assignment, variant)]
            sheet = printing.sheet_of(cover, variant, problems, variant.student)
            path = Path(name, f"{number}.pdf")
            jobs.append((lay(sheet, overrides=printing.overrides_in(folder)), path))
            parts.append((sheet.heading.student or variant.id, path))
        write_batch(jobs, choose_engine("embedded"))
        if len(parts) > 1:
            bind(parts, path := Path(name, "all.pdf"))
        return path.read_bytes()
