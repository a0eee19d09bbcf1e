"""The student's routes: their assignments, one sheet, its previews and its solutions."""

from __future__ import annotations

import secrets
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse

from eigensheet.web import answer_boxes, scoring
from eigensheet.web.answer_boxes import Posted, Typing
from eigensheet.web.errors import Refused
from eigensheet.web.policy import standing
from eigensheet.web.sessions import AnyPerson
from eigensheet.web.site import TheSite
from eigensheet.web.store import sheets
from eigensheet.web.student_pages import Visit, assignments_page, sheet_page, solutions_page
from eigensheet.web.turns import Ahead, MarkingTurn, Turn

router = APIRouter(prefix="/s/{token}")

_ALREADY_USED = (
    "This copy of the page was already submitted, as attempt {number}. Your changes are saved as "
    "a draft. Submit again to hand them in."
)


def _visit(site: TheSite, person: AnyPerson, token: str, assignment_id: str) -> Visit:
    assignment, now = site.shelf.assignment(assignment_id), site.now()
    sheet = site.shelf.sheet_for(person, assignment_id)
    return Visit(site, person, token, assignment, sheet, standing(assignment, sheet, now))


TheVisit = Annotated[Visit, Depends(_visit)]


@router.get("")
def assignments(request: Request, site: TheSite, person: AnyPerson, token: str) -> Response:
    return assignments_page(request, site, person, token)


@router.get("/{assignment_id}")
def sheet(request: Request, visit: TheVisit, _: Turn) -> Response:
    if visit.is_editable and not visit.sheet.attempts_used:
        visit.site.markers.expect(visit.sheet.id, visit.sheet.variant)
    with visit.site.precedence.long():
        return sheet_page(request, visit)


@router.post("/{assignment_id}")
def submit(request: Request, visit: TheVisit, form: Posted, _: MarkingTurn) -> Response:
    """Only what changes the record redirects. A refusal shows the page with what was typed."""
    answers = {label: form[label] for label in visit.labels if label in form}
    action = form.get("action", "submit")
    try:
        if action == "save":
            _save(visit, answers)
            return RedirectResponse(visit.path, 303)
        outcome = scoring.submit(
            visit.site,
            visit.person,
            visit.assignment.id,
            answers,
            token=form.get("token") or secrets.token_hex(16),
            anyway=action == "anyway",
            arrived=visit.standing.now,
        )
        if outcome.repeated and outcome.attempt and outcome.attempt.answers != answers:
            raise Refused(409, _ALREADY_USED.format(number=outcome.attempt.number))
        if not (outcome.attempt or outcome.unreadable):
            raise Refused(422, "Every answer is blank, so no attempt was spent.")
    except Refused as refused:
        visit = _visit(visit.site, visit.person, visit.token, visit.assignment.id)
        return sheet_page(request, visit, refused.status, typed=answers, refusal=refused.message)
    if outcome.attempt is None:
        return sheet_page(request, visit, 422, typed=answers, unreadable=outcome.unreadable)
    return RedirectResponse(visit.path, 303)


@router.post("/{assignment_id}/preview")
def preview(_: Ahead, visit: TheVisit, typing: Typing) -> dict[str, str]:
    _require_editable(visit)
    reply = answer_boxes.preview(*visit.problem_with(typing.label), typing)
    _save(visit, {typing.label: answer_boxes.tidied(typing.text)})
    return reply


@router.get("/{assignment_id}/solutions")
def solutions(request: Request, visit: TheVisit, _: Turn) -> Response:
    if not visit.shows_solutions:
        raise Refused(403, "The solutions to this assignment have not been released.")
    return solutions_page(request, visit)


def _require_editable(visit: Visit) -> None:
    if not visit.is_editable:
        raise Refused(403, visit.standing.why_not)


def _save(visit: Visit, answers: dict[str, str]) -> None:
    _require_editable(visit)
    with visit.site.db.transaction() as tx:
        sheets.save_drafts(tx, visit.sheet.id, answers, visit.standing.now)
