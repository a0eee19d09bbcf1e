"""One student's work on one assignment: attempts, marks, the sheet and extensions."""

from __future__ import annotations

from datetime import datetime
from functools import partial

from fastapi import APIRouter, Response

from eigensheet.course.assignment import Assignment
from eigensheet.marks.attempts import handed_in
from eigensheet.marks.graded import TOTAL
from eigensheet.web import answer_boxes, navigator, scoring
from eigensheet.web.answer_boxes import Posted
from eigensheet.web.errors import Refused
from eigensheet.web.instructor import forms, marking
from eigensheet.web.instructor.desk import Desk, TheDesk, confirmed
from eigensheet.web.instructor.forms import EntryError, Rejected
from eigensheet.web.instructor.progress import class_progress
from eigensheet.web.policy import standing
from eigensheet.web.store import attempts, queue, sheets
from eigensheet.web.store.people import Person
from eigensheet.web.store.sheets import SheetRecord

router = APIRouter(prefix="/{assignment_id}/students/{person_id}")


@router.get("")
def work(desk: TheDesk, assignment_id: str, person_id: str) -> Response:
    return _work_page(desk, desk.assignment(assignment_id), desk.student(person_id))


@router.get("/sheet")
def solved_sheet(desk: TheDesk, assignment_id: str, person_id: str) -> Response:
    assignment, person = desk.assignment(assignment_id), desk.student(person_id)
    sheet = _sheet(desk, assignment, person)
    if sheet is None:
        raise Refused(404, "This student has not opened the assignment, and has no sheet yet.")
    problems = [
        (
            one,
            answer_boxes.statement(desk.site, one.problem, one.number),
            answer_boxes.solution(desk.site, one.problem, one.number),
        )
        for one in marking.by_problem(sheet.variant, desk.site.shelf.problems(sheet))
    ]
    return desk.page("sheet", assignment=assignment, person=person, sheet=sheet, problems=problems)


@router.get("/next")
def next_to_mark(desk: TheDesk, assignment_id: str, person_id: str) -> Response:
    """The next student in the order of names who awaits a mark, going round at the end."""
    assignment, person = desk.assignment(assignment_id), desk.student(person_id)
    rows = class_progress(desk, assignment.id)
    here = next((at for at, row in enumerate(rows) if row.person.id == person.id), 0)
    for row in (*rows[here + 1 :], *rows[: here + 1]):
        if row.awaits_mark or row.is_resubmitted:
            return confirmed(desk.path(assignment.id, "students", row.person.id), "next")
    return confirmed(desk.path(assignment.id), "all-marked")


@router.post("/override")
def override(desk: TheDesk, assignment_id: str, person_id: str, typed: Posted) -> Response:
    assignment, person = desk.assignment(assignment_id), desk.student(person_id)
    sheet = desk.site.shelf.sheet_for(person, assignment.id)
    label = typed.get("label", "")
    part = marking.by_label(sheet.variant, desk.site.shelf.problems(sheet)).get(label)
    if part is None:
        raise Refused(404, "This sheet has no such field or problem. Reload the page.")
    points, comment = None, ""
    try:
        if "remove" not in typed:
            _check_unchanged(sheet, typed.get("attempts_seen", str(sheet.attempts_used)))
            may_exceed = label == TOTAL and "extra_credit" in typed
            points = forms.read_points(typed.get("points", ""), part.worth, may_exceed=may_exceed)
            comment = forms.read_comment(typed.get("comment", ""))
    except EntryError as error:
        return _work_page(desk, assignment, person, Rejected(label, str(error), typed))
    scoring.set_override(desk.site, sheet, label, points, comment)
    done = "unmarked" if points is None and not comment else "marked"
    return confirmed(desk.path(assignment.id, "students", person.id), done)


@router.post("/extension")
def extension(desk: TheDesk, assignment_id: str, person_id: str, typed: Posted) -> Response:
    assignment, person = desk.assignment(assignment_id), desk.student(person_id)
    try:
        due, extra = (None, 0) if "remove" in typed else _extension(desk, assignment, typed)
    except EntryError as error:
        return _work_page(desk, assignment, person, Rejected("extension", str(error), typed))
    sheet = desk.site.shelf.sheet_for(person, assignment.id)
    scoring.set_extension(desk.site, sheet, due, extra)
    done = "extended" if due or extra else "unextended"
    return confirmed(desk.path(assignment.id, "students", person.id), done)


@router.post("/excusal")
def excusal(desk: TheDesk, assignment_id: str, person_id: str, typed: Posted) -> Response:
    assignment, person = desk.assignment(assignment_id), desk.student(person_id)
    sheet, excused = desk.site.shelf.sheet_for(person, assignment.id), "remove" not in typed
    scoring.set_excused(desk.site, sheet, typed.get("label", TOTAL), excused)
    done = "excused" if excused else "unexcused"
    return confirmed(desk.path(assignment.id, "students", person.id), done)


def _check_unchanged(sheet: SheetRecord, attempts_seen: str) -> None:
    if attempts_seen != str(sheet.attempts_used):
        raise EntryError("The student has submitted again. Read the new attempt, then save.")


def _extension(
    desk: Desk, assignment: Assignment, typed: dict[str, str]
) -> tuple[datetime | None, int]:
    """One that would change nothing is refused, so that nobody relies on it."""
    usual = standing(assignment, None, desk.site.now())
    due = forms.read_due(typed.get("due", ""), assignment.schedule.zone)
    extra = forms.read_extra_attempts(typed.get("extra_attempts", ""))
    if due and usual.due is None:
        raise EntryError("This assignment has no due time to extend.")
    if due and usual.due and due <= usual.due:
        raise EntryError(f"Choose a time after {usual.when(usual.due)}, when it is due for all.")
    if extra and usual.attempts_allowed is None:
        raise EntryError("This assignment already allows any number of attempts.")
    return due, extra


def _sheet(desk: Desk, assignment: Assignment, person: Person) -> SheetRecord | None:
    """Looking issues no sheet, since an issued one no longer follows the assignment's file."""
    with desk.site.db.reading() as tx:
        return sheets.find_sheet(tx, person.id, assignment.id)


def _work_page(
    desk: Desk, assignment: Assignment, person: Person, rejected: Rejected | None = None
) -> Response:
    site, sheet = desk.site, _sheet(desk, assignment, person)
    with site.db.reading() as tx:
        made = attempts.attempts(tx, sheet.id) if sheet else []
        overrides = attempts.overrides(tx, sheet.id) if sheet else {}
        drafts = sheets.drafts(tx, sheet.id) if sheet else {}
        passbacks = queue.passbacks(tx, desk.group.id, assignment.id)
    score = scoring.score(site, sheet) if sheet else None
    submitted = handed_in(made)
    worth = sheet.variant.max_points if sheet else sum(slot.points for slot in assignment.slots)
    return desk.page(
        "work",
        422 if rejected else 200,
        assignment=assignment,
        person=person,
        sheet=sheet,
        standing=standing(assignment, sheet, site.now()),
        score=score,
        waiting=marking.waiting(score, made) if score else {},
        attempts=made,
        name_at=navigator.name_at,
        name_of=navigator.name_of,
        others=marking.outdone(score, made) if score else [],
        overrides=overrides,
        drafts={
            k: text for k, text in drafts.items() if text.strip() != submitted.get(k, "").strip()
        },
        passbacks=[one for one in passbacks if one.person_id == person.id],
        problems=marking.by_problem(sheet.variant, site.shelf.problems(sheet)) if sheet else [],
        total=marking.Part(TOTAL, worth),
        rejected=rejected,
        statement=partial(answer_boxes.statement, site),
        reading=answer_boxes.reading,
        verdict=answer_boxes.verdict,
        longest_comment=forms.LONGEST_COMMENT,
    )
