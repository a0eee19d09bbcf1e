"""The class list: personal links for the local roster, or the members of an LMS course."""

from __future__ import annotations

from urllib.parse import urlsplit

from fastapi import APIRouter, Response

from eigensheet.algebra.errors import EigensheetError
from eigensheet.web import lti
from eigensheet.web.answer_boxes import Posted
from eigensheet.web.errors import Refused
from eigensheet.web.instructor import exports
from eigensheet.web.instructor.desk import Desk, TheDesk, confirmed
from eigensheet.web.private_files import write_links
from eigensheet.web.sessions import Instructor, personal_link
from eigensheet.web.store import people

router = APIRouter(prefix="/-")


@router.get("/students")
def class_list(desk: TheDesk) -> Response:
    return _class_list(desk)


@router.get("/links.csv")
def links(desk: TheDesk) -> Response:
    if not desk.is_local:
        raise Refused(404, "The students of an LMS course come in through the LMS, with no links.")
    return exports.table(
        "links.csv",
        ["student_id", "name", "email", "link"],
        (
            [one.student.id, one.student.name, one.student.email, desk.link(one)]
            for one in desk.students
            if one.active
        ),
    )


@router.post("/students")
def sync(desk: TheDesk) -> Response:
    if desk.is_local:
        raise Refused(404, "This class comes from the course's roster file, and not from an LMS.")
    try:
        count = lti.sync_roster(desk.site, desk.group)
    except EigensheetError as error:
        return _class_list(desk, 502, f"The class list is unchanged. {error}")
    return confirmed(desk.path("-", "students"), "synced", count)


@router.post("/students/{person_id}/revoke")
def revoke(desk: TheDesk, person_id: str) -> Response:
    person = desk.student(person_id)
    with desk.site.db.transaction() as tx:
        people.revoke_links(tx, id=person.id)
        members = people.members(tx, desk.group.id)
    if desk.is_local:
        students = [one for one in members if one.role == "student" and one.active]
        write_links(desk.site, students, desk.site.url(desk.request, "/").rstrip("/"))
    return confirmed(desk.path("-", "students", person.id), "revoked")


@router.post("/students/own-link")
def revoke_own(desk: TheDesk, instructor: Instructor, typed: Posted) -> Response:
    if not desk.is_local or "confirm" not in typed:
        return _class_list(desk)
    with desk.site.db.transaction() as tx:
        people.revoke_links(tx, id=instructor.id)
        renewed = people.person(tx, instructor.id)
    assert renewed
    return confirmed(f"{urlsplit(personal_link(desk.site, renewed)).path}/-/students", "relinked")


def _class_list(desk: Desk, status: int = 200, fault: str = "") -> Response:
    students = desk.students
    links = {one.id: desk.link(one) for one in students if desk.is_local and one.active}
    return desk.page("students", status, students=students, links=links, fault=fault)
