"""Handing in for a student: answers that came on paper or in a file."""

from __future__ import annotations

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Depends, Response

from eigensheet.course.assignment import Assignment
from eigensheet.generator.problem import Problem
from eigensheet.marks.attempts import Attempt, number_of
from eigensheet.web import answer_boxes, scoring
from eigensheet.web.answer_boxes import Posted
from eigensheet.web.instructor import forms, uploads
from eigensheet.web.instructor.desk import Desk, TheDesk, confirmed
from eigensheet.web.instructor.forms import EntryError
from eigensheet.web.instructor.uploads import Uploaded
from eigensheet.web.policy import standing
from eigensheet.web.store import attempts, sheets
from eigensheet.web.store.people import Person
from eigensheet.web.store.sheets import SheetRecord

router = APIRouter(prefix="/{assignment_id}/students/{person_id}/answers")


@dataclass(frozen=True)
class Subject:
    """Whose answers, and to what."""

    desk: Desk
    assignment: Assignment
    person: Person
    sheet: SheetRecord
    problems: Sequence[Problem]


def _subject(desk: TheDesk, assignment_id: str, person_id: str) -> Subject:
    assignment, person = desk.assignment(assignment_id), desk.student(person_id)
    sheet = desk.site.shelf.sheet_for(person, assignment.id)
    return Subject(desk, assignment, person, sheet, desk.site.shelf.problems(sheet))


TheSubject = Annotated[Subject, Depends(_subject)]


@router.get("")
def form(subject: TheSubject, start: str = "") -> Response:
    """It starts from the answers that count, so that one of them can be put right."""
    site = subject.desk.site
    if start == "drafts":
        with site.db.reading() as tx:
            drafts = sheets.drafts(tx, subject.sheet.id)
        return _page(subject, drafts, source="the student's saved answers")
    score = scoring.score(site, subject.sheet)
    if score and score.attempt:
        return _page(subject, score.attempt.answers, source="the answers that count now")
    return _page(subject, {})


@router.post("/file")
def upload(subject: TheSubject, file: Uploaded) -> Response:
    """It only fills the form, so that the instructor sees what was read."""
    try:
        read = uploads.read(file, subject.person.student, subject.sheet.variant, subject.problems)
    except EntryError as error:
        return _page(subject, {}, fault=str(error))
    return _page(subject, read.answers, source="the file", doubts=read.doubts)


@router.post("")
def record(subject: TheSubject, typed: Posted) -> Response:
    desk, assignment, person = subject.desk, subject.assignment, subject.person
    if typed.get("action") == "read":
        return _page(subject, typed)
    answers = {label: typed[label] for label in scoring.labels(subject.problems) if label in typed}
    try:
        arrived = _arrival(subject, typed.get("handed_in", ""))
    except EntryError as error:
        return _page(subject, typed, fault=str(error))
    outcome = scoring.submit(
        *(desk.site, person, assignment.id, answers),
        token=typed.get("token") or secrets.token_hex(16),
        anyway=typed.get("action") == "anyway",
        arrived=arrived,
        by="instructor",
    )
    if (attempt := outcome.attempt) is None:
        if outcome.unreadable:
            return _page(subject, typed, unreadable=outcome.unreadable)
        return _page(subject, typed, fault="The answers are blank, or were handed in already.")
    if outcome.repeated and not _is_recorded(subject, attempt, answers):
        fault = "This form was recorded already, with other answers. Record it again."
        return _page(subject, typed, fault=fault)
    done = "entered-by-problem" if attempt.spent_on else "entered"
    return confirmed(desk.path(assignment.id, "students", person.id), done, attempt.number)


def _is_recorded(subject: Subject, attempt: Attempt, answers: Mapping[str, str]) -> bool:
    """An attempt may leave out a problem whose answers were handed in before."""
    with subject.desk.site.db.reading() as tx:
        made = attempts.attempts(tx, subject.sheet.id)[: attempt.number]
    typed = {label: text.strip() for label, text in answers.items() if text.strip()}

    def holds(one: Attempt, number: object) -> bool:
        own = (label for label in typed if number_of(label) == number)
        return all(one.answers.get(label, "").strip() == typed[label] for label in own)

    candidates = made if attempt.spent_on else [attempt]
    return all(any(holds(one, n) for one in candidates) for n in set(map(number_of, typed)))


def _arrival(subject: Subject, text: str) -> datetime:
    """With no time given, the work counts as in time."""
    now = subject.desk.site.now()
    moment = forms.read_due(text, subject.assignment.schedule.zone, what="the time")
    if moment and moment > now:
        raise EntryError("The time of handing in is still to come. Correct it, or leave it empty.")
    return moment or min(now, standing(subject.assignment, subject.sheet, now).due or now)


def _page(
    subject: Subject,
    typed: Mapping[str, str],
    *,
    source: str = "",
    doubts: Sequence[str] = (),
    fault: str = "",
    unreadable: Mapping[str, str] | None = None,
) -> Response:
    site = subject.desk.site
    return subject.desk.page(
        "enter",
        422 if fault or unreadable else 200,
        assignment=subject.assignment,
        person=subject.person,
        sheet=subject.sheet,
        standing=standing(subject.assignment, subject.sheet, site.now()),
        problems=[
            answer_boxes.posed(site, problem, number, typed, {}, typed)
            for number, problem in enumerate(subject.problems, start=1)
        ],
        token=secrets.token_hex(16),
        handed_in=typed.get("handed_in", ""),
        source=source,
        doubts=doubts,
        fault=fault,
        unreadable=unreadable,
    )
