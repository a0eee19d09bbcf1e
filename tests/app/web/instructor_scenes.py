"""Steps that the tests of the instructor's pages share."""

import csv
import io
from datetime import datetime, timezone

from eigensheet.lms.students import Student
from eigensheet.web import scoring
from eigensheet.web.sessions import home_of
from eigensheet.web.store import people, platforms

PROBLEMS = """
[[problem]]
family = "controllability"
given = { A = "[2 -3; 4 -5]", B = "[0 0; 2 2]" }
points = 10

[[problem]]
text = "Show that a nilpotent matrix has only the eigenvalue zero."
points = 5
"""
SCHEDULE = """
due = 2030-03-01 12:00:00
timezone = "Europe/Oslo"
attempts = 2
late_penalty = 0.2
"""
IN_TIME = datetime(2030, 2, 28, tzinfo=timezone.utc)
A_DAY_LATE = datetime(2030, 3, 2, tzinfo=timezone.utc)


def schedule(web, keys=SCHEDULE, problems=PROBLEMS):
    web.clock.set(IN_TIME)
    web.configure(keys, problems)


def right_answers(web, person):
    problem = web.site.shelf.problems(web.site.shelf.sheet_for(person, "hw"))[0]
    return {f"1.{name}": text for name, text in problem.key.items()}


def hand_in(web, person, changes=None):
    answers = right_answers(web, person) | {"2.answer": "A proof."} | (changes or {})
    return scoring.submit(web.site, person, "hw", answers, token=repr(answers), anyway=True)


def class_path(web, instructor=None):
    return home_of(web.site, instructor or web.instructor, "hw")


def work_path(web, student, instructor=None):
    return f"{class_path(web, instructor)}/students/{student.id}"


def lms_course(web, context, name="Cy Sample"):
    """The instructor and the one student of an LMS course that has a gradebook column."""
    lms = "http://127.0.0.1"
    with web.site.db.transaction() as tx:
        platform = platforms.register(tx, "LMS", lms, "tool", lms, lms, lms)
        group = people.lms_group(tx, platform.id, "1", context, f"Course {context}", f"{lms}/who")
        platforms.set_link(tx, group.id, "hw", "link", f"{lms}/{context}/column")
        return (
            people.enrol(tx, group.id, "teacher", Student("teacher"), "instructor"),
            people.enrol(tx, group.id, "learner", Student(f"{context}-1", name), "student"),
        )


def rows_of(response):
    assert response.status_code == 200
    return list(csv.DictReader(io.StringIO(response.text)))


def grades(web, instructor=None):
    rows = rows_of(web.client.get(f"{class_path(web, instructor)}/tables/grades.csv"))
    return {row["student_id"]: row for row in rows}
