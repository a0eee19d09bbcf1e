"""From a marked problem of a student's sheet to another like it, for practice."""

from __future__ import annotations

from fastapi import APIRouter, Response

from eigensheet import question_banks
from eigensheet.algebra.errors import ProblemError
from eigensheet.generator.selection import Selection
from eigensheet.web import practice
from eigensheet.web.errors import Refused
from eigensheet.web.policy import standing
from eigensheet.web.sessions import AnyPerson
from eigensheet.web.site import TheSite
from eigensheet.web.store import sheets

router = APIRouter()

_NONE_LIKE_IT = "There is no other problem like this one. Pick a kind under Practice."


@router.get("/s/{token}/{assignment_id}/another/{number}")
def another(
    site: TheSite, person: AnyPerson, token: str, assignment_id: str, number: int
) -> Response:
    """Of the same family, level and parts. The case is left open: its name is often an answer."""
    practice.require_practice(site)
    assignment = site.shelf.assignment(assignment_id)
    with site.db.reading() as tx:
        sheet = sheets.find_sheet(tx, person.id, assignment_id)
    is_open = standing(assignment, sheet, site.now()).is_open or person.role == "instructor"
    if not (sheet and is_open and 1 <= number <= len(sheet.variant.problems)):
        raise Refused(404, "Your sheet has no such problem. Open the assignment again.")
    issued = sheet.variant.problems[number - 1]
    try:
        family = question_banks.family(issued.family)
    except ProblemError:
        raise Refused(404, _NONE_LIKE_IT) from None
    chosen, level = issued.selection, issued.level
    if level is None or level not in family.levels:
        level = practice.usual_level(family)
    # The names on the page: the assignment's own list may tell of other families and cases.
    asked = chosen.ask and tuple(x.name for x in site.shelf.problem(sheet, issued).fields)
    selection = Selection(asked, working=chosen.working, methods=chosen.methods)
    choice = practice.Choice(family, level, "", selection)
    return practice.fresh(site, choice, practice.Visitor(person, token))
