"""The navigation bar: where a visitor may go, and where they are."""

from __future__ import annotations

from dataclasses import dataclass
from urllib.parse import quote

from fastapi import Request

from eigensheet.web.store.people import Person

# Each place is a name and a path below the person's first page, which comes first.
_STUDENT = {"Assignments": "", "Practice": "/-/practice", "Marks": "/-/marks"}
_INSTRUCTOR = {
    "Assignments": "",
    "Gradebook": "/-/gradebook",
    "Students": "/-/students",
    "New assignment": "/-/edit",
    "LMS": "/-/lms",
}


@dataclass(frozen=True)
class Link:
    name: str
    path: str
    is_current: bool


@dataclass(frozen=True)
class Navigation:
    links: list[Link]
    visitor: str = ""


def navigation(request: Request, *, practice: bool) -> Navigation:
    """A person's links hold their token, so they are given only once it has been accepted."""
    person: Person | None = getattr(request.state, "person", None)
    here = request.url.path
    if person is None or here.startswith("/lti/"):
        is_practising = practice and (here == "/" or here.startswith("/practice/"))
        return Navigation([Link("Practice", "/", True)] if is_practising else [])
    area, places = ("i", _INSTRUCTOR) if person.role == "instructor" else ("s", _STUDENT)
    home = f"/{area}/{quote(request.path_params['token'], safe='')}"
    below = "/".join(["", *here.split("/")[3:5]])
    is_of_one = "assignment_id" in request.path_params
    current = below if below in places.values() and not is_of_one else ""
    links = [
        Link(name, home + path, path == current)
        for name, path in places.items()
        if practice or name != "Practice"
    ]
    return Navigation(links, person.student.name or person.student.id)
