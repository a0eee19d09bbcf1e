"""The term's gradebook, and one student across the assignments."""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import APIRouter, Response

from eigensheet.lms.students import Student
from eigensheet.marks.term import writing
from eigensheet.web.errors import Refused
from eigensheet.web.instructor import exports
from eigensheet.web.instructor.desk import TheDesk
from eigensheet.web.instructor.term import class_term
from eigensheet.web.policy import standing
from eigensheet.web.store import sheets

router = APIRouter(prefix="/-")


@router.get("/gradebook")
def gradebook(desk: TheDesk, find: str = "") -> Response:
    book, words = class_term(desk), find.casefold().split()
    rows = [row for row in book.term.rows if all(x in _names(row.student) for x in words)]
    return desk.page("gradebook", book=book, rows=rows, find=find)


@router.get("/gradebook.csv")
def gradebook_table(desk: TheDesk) -> Response:
    book = class_term(desk)
    if book.faults:
        raise Refused(409, " ".join(book.faults))
    with TemporaryDirectory() as folder:
        path = Path(folder, "gradebook.csv")
        writing.write_term(book.term, path, None, with_grades=bool(book.weighting.limits))
        return exports.download(path, path.name)


@router.get("/students/{person_id}")
def one_student(desk: TheDesk, person_id: str) -> Response:
    site, person = desk.site, desk.student(person_id)
    with site.db.reading() as tx:
        standings = {
            name: standing(one, sheets.find_sheet(tx, person.id, name), site.now())
            for name, one in site.shelf.assignments().items()
        }
    book = class_term(desk)
    return desk.page(
        "person",
        person=person,
        book=book,
        row=book.row_of(person),
        standings=standings,
        link=desk.link(person) if desk.is_local and person.active else "",
    )


def _names(student: Student) -> str:
    return " ".join([student.name, student.id, student.email]).casefold()
