"""The people who come by personal link: the roster's students and one instructor."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import count

from eigensheet.lms.returning import returning
from eigensheet.lms.students import Student, folded
from eigensheet.web.site import Site
from eigensheet.web.store import Transaction, people
from eigensheet.web.store.people import Person

_INSTRUCTOR = Student("(instructor)", "Instructor")
_STUDENT = "student "


def enrol_roster(site: Site) -> tuple[Person, list[Person]]:
    """The instructor and the students. Whoever has left the roster keeps their work, not access."""
    with site.db.transaction() as tx:
        group = people.local_group(tx)
        instructor = people.enrol(tx, group.id, "instructor", _INSTRUCTOR, "instructor")
        students = _enrol_students(tx, group.id, site.shelf.contents.roster)
        present = {person.id for person in (instructor, *students)}
        for person in people.members(tx, group.id):
            if person.active != (person.id in present):
                people.set_active(tx, person.id, person.id in present)
    return instructor, students


def _enrol_students(tx: Transaction, group_id: int, roster: Sequence[Student]) -> list[Person]:
    """Someone whose id has changed keeps their subject, and with it their link and their work."""
    known = [one for one in people.members(tx, group_id) if one.role == "student"]
    places = returning(roster, [one.student for one in known])
    subjects, ids = {one.subject for one in known}, {folded(one.id) for one in roster}
    enrolled = []
    for place, student in enumerate(roster):
        if place in places:
            person = known[places[place]]
            subject, student = person.subject, _with_former_ids(student, person, ids)
            if (person.student.id, person.student.aliases) != (student.id, student.aliases):
                people.set_ids(tx, person.id, student)
        else:
            stem = _STUDENT + folded(student.id)
            names = (f"{number} {stem}" if number > 1 else stem for number in count(1))
            subject = next(name for name in names if name not in subjects)
        enrolled.append(people.enrol(tx, group_id, subject, student, "student"))
    return enrolled


def _with_former_ids(student: Student, person: Person, in_use: Collection[str]) -> Student:
    """Marks on files may still be under one of them."""
    first = person.subject.partition(_STUDENT)[2]
    if first == folded(student.id) == folded(person.student.id):
        return student if student.aliases else replace(student, aliases=person.student.aliases)
    former = (*person.student.aliases, person.student.id)
    free = (one for one in former if folded(one) not in in_use)
    return replace(student, aliases=tuple(dict.fromkeys((*student.aliases, *free))))


def locked_out(site: Site, group_id: int) -> list[str]:
    """The ids of students who were on an earlier roster, and are not on this one."""
    with site.db.reading() as tx:
        return [one.student.id for one in people.members(tx, group_id) if not one.active]
