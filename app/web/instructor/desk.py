"""What one instructor may see: their own group, and nothing outside it."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated
from urllib.parse import quote, urlencode, urlsplit

from fastapi import Depends, Request
from fastapi.responses import HTMLResponse, RedirectResponse

from eigensheet.course.assignment import Assignment
from eigensheet.typeset.documents import printed_points
from eigensheet.web.errors import Refused
from eigensheet.web.sessions import Instructor, personal_link
from eigensheet.web.site import Site, TheSite
from eigensheet.web.store import people, revisions
from eigensheet.web.store.people import Group, Person

_NUMBER = re.compile(r"[0-9]{1,9}")
# A redirect names its confirmation by a key, so that no link can put words on the page.
_CONFIRMATIONS = {
    "marked": "Your mark is saved.",
    "unmarked": "Your mark and comment are removed.",
    "all-marked": "Nobody awaits a mark.",
    "next": "This student awaits a mark.",
    "extended": "The extension is saved.",
    "unextended": "The extension is removed.",
    "regraded": "Every attempt was marked again. Scores that changed: {count}.",
    "retried": "Scores queued to be sent again now: {count}.",
    "excused": "The excusal is saved.",
    "unexcused": "The excusal is removed, and the work counts again.",
    "entered": "The answers are marked, and recorded as attempt {count}.",
    "entered-by-problem": "The answers are marked, and recorded as an attempt at their problems.",
    "revoked": "Every earlier link of this student has stopped working.",
    "relinked": "Your earlier links have stopped working. Keep the new one, below.",
    "unregistered": "The registration is removed. Answers and marks are kept.",
    "disconnected": "The course is disconnected. Answers and marks are kept.",
    "connected": "The course is connected again.",
    "synced": "The class list is up to date. Students in the LMS: {count}.",
}


@dataclass(frozen=True)
class Desk:
    site: Site
    request: Request
    group: Group
    home: str
    """The path of the instructor's first page."""

    def assignment(self, assignment_id: str) -> Assignment:
        found = self.site.shelf.assignments().get(assignment_id)
        if found is None:
            raise Refused(404, "This course serves no such assignment.")
        return found

    def student(self, person_id: str) -> Person:
        """A student of another group gets the same answer as one who does not exist."""
        with self.site.db.reading() as tx:
            found = people.person(tx, int(person_id)) if _NUMBER.fullmatch(person_id) else None
        if found is None or found.group_id != self.group.id or found.role != "student":
            raise Refused(404, "This class has no such student.")
        return found

    @cached_property
    def students(self) -> list[Person]:
        """In the order of names, with those who have left."""
        with self.site.db.reading() as tx:
            members = people.members(tx, self.group.id)
        return sorted(
            (one for one in members if one.role == "student"),
            key=lambda one: ((one.student.name or one.student.id).casefold(), one.id),
        )

    @property
    def faults(self) -> list[str]:
        """Why an edit has not taken effect. Files are named from the course folder on."""
        folder = self.site.course.folder
        told = list(self.site.shelf.faults().values())
        for start in (folder.resolve(), folder):
            told = [one.replace(f"{start}{os.sep}", "") for one in told] if start.name else told
        return told

    @cached_property
    def old_marks(self) -> list[tuple[str, int, str, str]]:
        with self.site.db.reading() as tx:
            found = revisions.old_marks(tx, self.group.id)
        return [one for one in found if one[0] in self.site.shelf.assignments()]

    @property
    def is_local(self) -> bool:
        return self.group.platform_id is None

    def path(self, *parts: str | int) -> str:
        return "/".join([self.home, *(quote(str(part), safe="") for part in parts)])

    def link(self, person: Person) -> str:
        return self.site.url(self.request, urlsplit(personal_link(self.site, person)).path)

    def page(self, name: str, status: int = 200, **context: object) -> HTMLResponse:
        query = self.request.query_params
        count = query.get("count", "")
        confirmation = _CONFIRMATIONS.get(query.get("done", ""), "")
        return self.site.page(
            self.request,
            f"instructor/{name}.html",
            status=status,
            desk=self,
            number=printed_points,
            confirmation=confirmation.format(count=count if _NUMBER.fullmatch(count) else 0),
            **context,
        )


def confirmed(path: str, done: str, count: int | None = None) -> RedirectResponse:
    query = {"done": done} if count is None else {"done": done, "count": str(count)}
    return RedirectResponse(f"{path}?{urlencode(query)}", status_code=303)


def _desk(request: Request, site: TheSite, instructor: Instructor, token: str) -> Desk:
    with site.db.reading() as tx:
        group = people.group(tx, instructor.group_id)
    assert group is not None  # A foreign key sees to it.
    return Desk(site, request, group, f"/i/{quote(token, safe='')}")


TheDesk = Annotated[Desk, Depends(_desk)]
