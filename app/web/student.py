"""The student's routes: their assignments, one sheet, its drafts and its solutions."""

from __future__ import annotations

import re
import secrets
from collections.abc import Mapping
from functools import partial
from typing import Annotated
from urllib.parse import quote, urlencode

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import JSONResponse, RedirectResponse

from eigensheet.marks.attempts import number_of
from eigensheet.web import answer_boxes, deadlines, drafts, earlier_drafts, scoring
from eigensheet.web.answer_boxes import Posted, Typing
from eigensheet.web.doubts import doubts_about
from eigensheet.web.errors import Refused
from eigensheet.web.policy import standing
from eigensheet.web.scoring import Outcome
from eigensheet.web.sessions import AnyPerson, person_of
from eigensheet.web.site import TheSite
from eigensheet.web.store import sheets
from eigensheet.web.student_pages import Visit, assignments_page, sheet_page, solutions_page
from eigensheet.web.turns import Ahead, MarkingTurn, Turn

router = APIRouter(prefix="/s/{token}")

_ALREADY_USED = (
    "This copy of the page was already submitted. Your changes are saved as "
    "a draft. Submit again to hand them in."
)


class Drafting(Typing):
    seen: str | None = None
    """What the tab takes the saved answer to be."""
    saves: bool = True
    """False for a text that the tab only shows, having got it from the server."""


def _visit(site: TheSite, person: AnyPerson, token: str, assignment_id: str) -> Visit:
    assignment, now = site.shelf.assignment(assignment_id), site.now()
    sheet = site.shelf.sheet_for(person, assignment_id)
    sheet = deadlines.settled(site, person, assignment, sheet, now)
    return Visit(site, person, token, assignment, sheet, standing(assignment, sheet, now))


def _arrival(request: Request, site: TheSite, token: str, assignment_id: str) -> Visit:
    """One dependency for both, as each one costs a preview a change of thread."""
    return _visit(site, person_of(request, site, token), token, assignment_id)


TheVisit = Annotated[Visit, Depends(_arrival)]


@router.get("")
def assignments(request: Request, site: TheSite, person: AnyPerson, token: str) -> Response:
    return assignments_page(request, site, person, token)


@router.get("/{assignment_id}")
def sheet(request: Request, visit: TheVisit, _: Turn) -> Response:
    if visit.is_editable:
        visit.site.markers.expect(visit.sheet.id, visit.sheet.variant)
    with visit.site.precedence.long():
        replaced = [one for one in request.query_params.getlist("replaced") if one in visit.labels]
        return sheet_page(request, visit, replaced=replaced)


@router.post("/{assignment_id}")
def submit(request: Request, visit: TheVisit, form: Posted, _: MarkingTurn) -> Response:
    """Only what changes the record redirects. A refusal shows the page with what was typed."""
    site, labels, now = visit.site, visit.labels, visit.standing.now
    action, problem = form.get("action", "submit"), _problem(request, form)
    with site.db.reading() as tx:
        edit = drafts.edit_in(tx, visit.sheet, labels, form)
        kept = sheets.drafts(tx, visit.sheet.id)
    answers, replaced = drafts.handed_in(kept, edit, labels, form), []
    if visit.is_editable and not edit.changes.items() <= kept.items():
        with site.db.transaction() as tx:
            replaced = list(drafts.write(tx, visit.sheet, edit, now))
    unsaved = {} if visit.is_editable else edit.changes
    page = partial(sheet_page, request, typed=unsaved, replaced=replaced, problem=problem)
    query = f"?{urlencode({'replaced': replaced}, doseq=True)}" if replaced else ""
    try:
        if action == "save":
            _require_editable(visit)
            return RedirectResponse(visit.path + query, 303)
        asks = action != "anyway" and "ask_about_blanks" in form and visit.standing.can_submit
        if asks and (doubts := doubts_about(visit, answers, problem)):
            return page(visit, 422, blank=doubts.blank, unreadable=doubts.unreadable)
        outcome = scoring.submit(
            *(site, visit.person, visit.assignment.id, answers),
            token=form.get("token") or secrets.token_hex(16),
            anyway=action == "anyway",
            arrived=now,
            problem=problem,
            are_drafts=True,
        )
        _require_news(outcome, answers, problem)
    except Refused as refused:
        visit = _visit(site, visit.person, visit.token, visit.assignment.id)
        return page(visit, refused.status, refusal=refused.message)
    if outcome.attempt is None:
        return page(visit, 422, unreadable=outcome.unreadable)
    return RedirectResponse(visit.path + query + (f"#check-{problem}" if problem else ""), 303)


@router.post("/{assignment_id}/preview")
def preview(_: Ahead, visit: TheVisit, typing: Drafting) -> Response:
    _require_editable(visit)
    reply = answer_boxes.preview(*visit.problem_with(typing.label), typing)
    if not typing.saves:
        return JSONResponse(reply)
    seen = {} if typing.seen is None else {typing.label: answer_boxes.tidied(typing.seen)}
    edit = drafts.Edit({typing.label: answer_boxes.tidied(typing.text)}, seen)
    with visit.site.db.transaction() as tx:
        replaced = drafts.write(tx, visit.sheet, edit, visit.standing.now)
    return JSONResponse(reply | ({"replaced": replaced[typing.label]} if replaced else {}))


@router.get("/{assignment_id}/saved")
def saved(_: Ahead, visit: TheVisit) -> dict[str, dict[str, str]]:
    _require_editable(visit)
    with visit.site.db.reading() as tx:
        return {"drafts": sheets.drafts(tx, visit.sheet.id)}


@router.get("/{assignment_id}/drafts")
def earlier(request: Request, visit: TheVisit, _: Turn) -> Response:
    return earlier_drafts.page(request, visit)


@router.post("/{assignment_id}/drafts")
def bring_back(visit: TheVisit, form: Posted, _: Turn) -> Response:
    _require_editable(visit)
    label = earlier_drafts.bring_back(visit, form)
    return RedirectResponse(f"{visit.path}#answer-{quote(label)}", 303)


@router.get("/{assignment_id}/solutions")
def solutions(request: Request, visit: TheVisit, _: Turn) -> Response:
    if not visit.shows_solutions:
        raise Refused(403, "The solutions to this assignment have not been released.")
    return solutions_page(request, visit)


def _require_editable(visit: Visit) -> None:
    if not visit.is_editable:
        raise Refused(403, visit.standing.why_not)


def _problem(request: Request, form: Mapping[str, str]) -> int | None:
    """The one to be checked. A button that has an action to post names it in its address."""
    named = form.get("problem") or request.query_params.get("problem")
    if named and not re.fullmatch("[0-9]{1,4}", named):
        raise Refused(404, "This sheet has no such problem.")
    return int(named) if named else None


def _require_news(outcome: Outcome, answers: Mapping[str, str], problem: int | None) -> None:
    if outcome.attempt and outcome.repeated:
        spent = outcome.attempt
        numbers = {problem} if problem else set(spent.spent_on)
        sent = {k: text for k, text in answers.items() if not numbers or number_of(k) in numbers}
        if not sent.items() <= spent.answers.items():
            raise Refused(409, _ALREADY_USED)
    if outcome.unchanged:
        raise Refused(409, "You have handed in these answers already, so no attempt was spent.")
    if not (outcome.attempt or outcome.unreadable):
        raise Refused(422, "Every answer is blank, so no attempt was spent.")
