"""Who may see and change an assignment, and how much of it."""

from __future__ import annotations

from eigensheet.course.assignment import Assignment
from eigensheet.web.instructor.desk import Desk
from eigensheet.web.store import owners, people


def visible(desk: Desk, assignment_id: str) -> Assignment:
    """An exam that is not served is only for whoever runs the server."""
    found = desk.site.shelf.contents.assignments.get(assignment_id) if desk.is_local else None
    return found or desk.assignment(assignment_id)


def objection(desk: Desk, assignment_id: str) -> str:
    """Why this instructor may not change it, or nothing.

    Whoever runs the server may change all. An LMS course may change what it made or was given,
    and the folder's other files as long as it is the only LMS course and no one else uses them.
    """
    if desk.is_local:
        return ""
    with desk.site.db.reading() as tx:
        if (owner := owners.owner(tx, assignment_id)) is not None:
            return "" if owner == desk.group.id else "This assignment belongs to another course."
        courses = {one.id for one in people.groups(tx) if one.platform_id is not None}
        users = owners.users(tx, assignment_id) | courses
    return "" if users == {desk.group.id} else "This assignment is shared with other courses."


def is_issued(desk: Desk, assignment_id: str) -> bool:
    """Whether anyone has a sheet of it, on the web or on paper."""
    contents = desk.site.shelf.contents
    built = {(one.cover.assignment, one.cover.term) for one in contents.builds}
    with desk.site.db.reading() as tx:
        opened = owners.with_sheets(tx, assignment_id)
    return bool(opened) or (assignment_id, contents.course.term) in built
