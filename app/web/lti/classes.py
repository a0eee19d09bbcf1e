"""An LMS's courses, people and links, as the database keeps them."""

from __future__ import annotations

import logging
from dataclasses import replace

from eigensheet.course.assignment import Assignment
from eigensheet.lms.lti import members, scores
from eigensheet.lms.lti.errors import LtiError
from eigensheet.lms.lti.launches import Launch
from eigensheet.lms.lti.members import Member
from eigensheet.lms.lti.platforms import Registration, is_canvas
from eigensheet.lms.students import Student, folded
from eigensheet.web.errors import Refused
from eigensheet.web.lti.tool import registered, tool_of
from eigensheet.web.site import Site
from eigensheet.web.store import people, platforms, queue
from eigensheet.web.store.database import Transaction
from eigensheet.web.store.people import Group, Person

log = logging.getLogger("eigensheet.web")


def admit(site: Site, platform_id: int, launch: Launch) -> Person:
    with site.db.transaction() as tx:
        place = platform_id, launch.deployment_id, launch.context_id
        group = people.lms_group(tx, *place, launch.context_title, launch.roster_url)
        if group.disconnected and not launch.member.teaches:
            raise Refused(403, "This course is disconnected from the tool. Ask your instructor.")
        taken: set[str] = set()
        if not (known := people.find_person(tx, group.id, launch.member.subject)):
            everyone = _locked_members(tx, group)
            known = next((one for one in everyone if one.subject == launch.member.subject), None)
            taken = {folded(one.student.id) for one in everyone}
        return _enrol(site, tx, group, launch.member, known, taken)


def sync_roster(site: Site, group: Group) -> int:
    """Take the class list from the LMS and count its students. Those who left keep their work."""
    registration = registered(site, group.platform_id)
    if not group.roster_url:
        raise LtiError(
            "The LMS does not share its class list. Allow the tool the Names and Role "
            "Provisioning service there, then open an assignment from the LMS again."
        )
    listed = members.active_members(tool_of(site).services, registration, group.roster_url)
    if not listed:
        raise LtiError("The LMS sent an empty class list.")
    with site.db.transaction() as tx:
        known = {one.subject: one for one in _locked_members(tx, group)}
        taken = {folded(one.student.id) for one in known.values()}
        if not is_canvas(registration.endpoints.issuer, group.roster_url):
            # Moodle lists a non-editing teacher as a learner, so only a launch can demote her.
            staff = {subject for subject, one in known.items() if one.role == "instructor"}
            listed = [replace(one, teaches=one.teaches or one.subject in staff) for one in listed]
        for member in listed:
            person = known.pop(member.subject, None)
            if person or member.learns or member.teaches:
                taken.add(folded(_enrol(site, tx, group, member, person, taken).student.id))
        for person in known.values():
            # An administrator can teach a course whose roster does not list them.
            if person.role == "student":
                people.set_active(tx, person.id, False)
    return sum(member.learns and not member.teaches for member in listed)


def _locked_members(tx: Transaction, group: Group) -> list[Person]:
    """The lock on the group keeps two newcomers from being given one student id."""
    queue.hold_scores(tx, group.id)
    return people.members(tx, group.id)


def _enrol(
    site: Site, tx: Transaction, group: Group, member: Member, known: Person | None, taken: set[str]
) -> Person:
    """The roster's student, unless another user of this course has that id already."""
    student = site.shelf.student_for(
        email=member.email, sourced_id=member.sourced_id, subject=member.subject, name=member.name
    )
    if known and known.student.id != student.id:
        student = Student(known.student.id, member.name, member.email)
    while not known and folded(student.id) in taken:
        own = f"lms-{member.subject}"
        student = Student(f"{student.id}+" if own in student.id else own, member.name, member.email)
    role: people.Role = "instructor" if member.teaches else "student"
    return people.enrol(tx, group.id, member.subject, student, role)


def remembered_assignment(site: Site, person: Person, launch: Launch) -> str:
    """The assignment that this link has named before, if there is just one."""
    with site.db.reading() as tx:
        named = [
            assignment_id
            for assignment_id in site.shelf.assignments()
            for link in platforms.links(tx, person.group_id, assignment_id)
            if link.resource_link_id == launch.resource_link_id
        ]
    return named[0] if len(named) == 1 else ""


def note_link(site: Site, person: Person, launch: Launch, assignment_id: str) -> bool:
    """Store the link, and say whether the assignment has a gradebook column that still exists."""
    with site.db.transaction() as tx:
        place = person.group_id, assignment_id
        platforms.set_link(tx, *place, launch.resource_link_id, launch.lineitem_url)
        if launch.lineitem_url:
            return True
        columns = {link.lineitem_url for link in platforms.links(tx, *place) if link.lineitem_url}
        return bool(columns - queue.gone_line_items(tx, *place))


def find_column(
    site: Site, registration: Registration, person: Person, launch: Launch, assignment_id: str
) -> None:
    """Runs after the launch has been answered. If it fails, the next launch tries again."""
    tool = tool_of(site)
    if not launch.lineitems_url or not tool.making_column.acquire(timeout=1):
        return
    try:
        assignment = site.shelf.assignment(assignment_id)
        wanted = scores.line_item(assignment_id, assignment.title, maximum(assignment))
        if url := scores.find_or_make_line_item(tool.services, registration, launch, wanted):
            with site.db.transaction() as tx:
                platforms.set_link(tx, person.group_id, assignment_id, launch.resource_link_id, url)
    except LtiError as error:
        log.warning("%s has no gradebook column yet. %s", assignment_id, error)
    finally:
        tool.making_column.release()


def maximum(assignment: Assignment) -> float:
    return round(sum(slot.points for slot in assignment.slots), 9)
