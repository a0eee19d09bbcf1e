"""Practice on any family. The address names the variant, and no answer is stored.

The same pages stand at /practice for anyone, and below a student's link, where they keep a record.
"""

from __future__ import annotations

import hmac
import json
import secrets
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated
from urllib.parse import quote, urlencode

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import RedirectResponse

from eigensheet import api, question_banks
from eigensheet.algebra.errors import ProblemError
from eigensheet.generator import searching
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family
from eigensheet.generator.problem import Problem, drawn
from eigensheet.generator.selection import EVERYTHING, Selection, SelectionError
from eigensheet.web import answer_boxes, mastery
from eigensheet.web.answer_boxes import Posted, Typing
from eigensheet.web.errors import Refused
from eigensheet.web.sessions import AnyPerson
from eigensheet.web.site import Site, TheSite
from eigensheet.web.steps import first_steps
from eigensheet.web.store.people import Person

router = APIRouter()
_problems = APIRouter()

_MOST_DRAWS = 25
_USUAL_LEVEL = 2


@dataclass(frozen=True)
class Choice:
    """The kind of problem to practise. An empty case is any case."""

    family: Family
    level: int
    case: str
    selection: Selection = EVERYTHING

    @property
    def parts(self) -> list[tuple[str, str]]:
        """The selection, as the address has it."""
        chosen = self.selection
        asked = [("ask", name) for name in chosen.ask or ()]
        return asked + [("working", "1")] * chosen.working + [("method", x) for x in chosen.methods]

    @property
    def query(self) -> str:
        case = [("case", self.case)] if self.case else []
        return urlencode([("level", str(self.level)), *case, *self.parts])


@dataclass(frozen=True)
class Visitor:
    """Anyone at all, or a person who came by their link."""

    person: Person | None = None
    token: str = ""

    @property
    def root(self) -> str:
        return f"/s/{quote(self.token, safe='')}/-/practice" if self.person else "/practice"

    @property
    def home(self) -> str:
        return self.root if self.person else "/"


async def _recognise(request: Request, person: AnyPerson, token: str) -> None:
    request.state.practising = Visitor(person, token)


async def _visitor(request: Request) -> Visitor:
    return getattr(request.state, "practising", Visitor())


TheVisitor = Annotated[Visitor, Depends(_visitor)]


def usual_level(family: Family) -> int:
    return _USUAL_LEVEL if _USUAL_LEVEL in family.levels else family.levels[0]


def require_practice(site: Site) -> None:
    if not site.practice:
        raise Refused(404, "Practice is switched off on this server.")


def _choice(
    site: TheSite,
    family: str,
    level: str = "",
    case: str = "",
    ask: Annotated[list[str] | None, Query()] = None,
    working: bool = False,
    method: Annotated[list[str] | None, Query()] = None,
) -> Choice:
    require_practice(site)
    try:
        found = question_banks.family(family)
    except ProblemError:
        raise Refused(404, "There is no such kind of problem. Pick one from the list.") from None
    levels = {str(one): one for one in found.levels} | {"": usual_level(found)}
    if level not in levels or case not in ("", *found.cases):
        raise Refused(404, "This kind of problem has no such level or case.")
    methods = tuple(one for one in method or () if one in found.methods)
    selection = Selection(tuple(ask) if ask else None, working=working, methods=methods)
    return Choice(found, levels[level], case, selection)


Chosen = Annotated[Choice, Depends(_choice)]


@lru_cache(maxsize=256)
def _drawn(choice: Choice, seed: str, conventions: Conventions) -> Problem:
    with question_banks.blaming_the_course():
        whole = drawn(choice.family, seed, choice.level, choice.case or None, conventions)
        return whole if choice.selection == EVERYTHING else whole.choosing_from(choice.selection)


def draw(site: Site, choice: Choice, variant: str) -> Problem:
    """No name of a variant leads to the seed of a sheet, as the hash has a label of its own."""
    message = json.dumps(["practice", variant]).encode()
    seed = hmac.digest(site.course.term_secret.encode(), message, "sha256")[:16].hex()
    return _drawn(choice, seed, site.course.conventions)


def _problem(site: TheSite, choice: Chosen, variant: str) -> Problem:
    try:
        problem = draw(site, choice, variant)
    except SelectionError:
        raise Refused(404, "This variant has no such parts. Go back and take a new one.") from None
    if site.shelf.is_graded(problem):
        raise Refused(404, "This variant is not open for practice. Go back and take a new one.")
    return problem


Practised = Annotated[Problem, Depends(_problem)]


@router.get("/")
def families(request: Request, site: TheSite, visitor: TheVisitor, q: str = "") -> Response:
    offered = question_banks.families() if site.practice else ()
    ids = {family.id for family in offered}
    record = mastery.progress(site, visitor.person) if visitor.person else {}
    return site.page(
        request,
        "families.html",
        topics=searching.by_topic(offered),
        visitor=visitor,
        search=q,
        count=len(ids),
        found={family.id for family in searching.search(q, offered)},
        record=record,
        mastered=sum(record[name].is_mastered for name in record.keys() & ids),
        needed=mastery.NEEDED,
    )


def fresh(site: Site, choice: Choice, visitor: Visitor) -> Response:
    """The way to a new variant, which is nobody's graded problem."""
    for _ in range(_MOST_DRAWS):
        variant = secrets.token_hex(5)
        with suppress(SelectionError):  # The parts may belong to some cases only.
            if not site.shelf.is_graded(draw(site, choice, variant)):
                path = f"{visitor.root}/{choice.family.id}/{variant}"
                return RedirectResponse(f"{path}?{choice.query}", 303)
    raise Refused(404, "No variant of this kind is free for practice. Try another level or case.")


@_problems.get("/{family}")
def new_variant(site: TheSite, choice: Chosen, visitor: TheVisitor) -> Response:
    return fresh(site, choice, visitor)


@_problems.get("/{family}/{variant}")
def show(
    request: Request,
    site: TheSite,
    choice: Chosen,
    problem: Practised,
    variant: str,
    visitor: TheVisitor,
) -> Response:
    return check(request, site, choice, problem, variant, visitor, {})


@_problems.post("/{family}/{variant}")
def check(
    request: Request,
    site: TheSite,
    choice: Chosen,
    problem: Practised,
    variant: str,
    visitor: TheVisitor,
    form: Posted,
) -> Response:
    fields = answer_boxes.labelled(problem, 1)
    answers = {field.name: form[label] for label, field in fields.items() if label in form}
    action = form.get("action", "check")
    marks, summary, right = {}, "", 0
    if answers and action != "preview" and (action == "check" or any(answers.values())):
        rules = site.course.rules
        result = api.grade(
            problem, answers, carried=rules.carried, exact=rules.exact, tolerance=rules.tolerance
        )
        marks = {label: answer_boxes.verdict(result[field.name]) for label, field in fields.items()}
        right = sum(mark.status == "correct" for mark in result.values())
        summary = f"Correct answers: {right} of {len(result)}."
    steps = None
    if (wanted := _steps_wanted(form)) != 0:
        steps = first_steps(answer_boxes.solution(site, problem, 1), wanted)
    is_solved, counts, progress = right == len(fields), False, None
    if person := visitor.person:
        if is_solved or steps:
            counts = mastery.note(site, person, problem, unaided=is_solved)
        progress = mastery.progress(site, person).get(choice.family.id, mastery.Progress(0))
    is_released = steps is not None and steps.shown == steps.count
    return site.page(
        request,
        "practice.html",
        family=choice.family,
        choice=choice,
        visitor=visitor,
        path=f"{visitor.root}/{choice.family.id}/{quote(variant, safe='')}",
        query=choice.query,
        problem=answer_boxes.posed(site, problem, 1, form, marks, form, released=is_released),
        summary=summary,
        is_solved=is_solved,
        counts=counts,
        progress=progress,
        steps=steps,
    )


def _steps_wanted(form: dict[str, str]) -> int | None:
    """None is the whole solution."""
    action, text = form.get("action"), form.get("steps", "")
    shown = int(text) if text.isdecimal() and len(text) < 5 else 0
    return None if action == "solution" else shown + (action == "step")


@_problems.post("/{family}/{variant}/preview")
def preview(problem: Practised, typing: Typing) -> dict[str, str]:
    return answer_boxes.preview(problem, 1, typing)


_PERSONAL = "/s/{token}/-/practice"
router.add_api_route(_PERSONAL, families, dependencies=[Depends(_recognise)])
router.include_router(_problems, prefix=_PERSONAL, dependencies=[Depends(_recognise)])
router.include_router(_problems, prefix="/practice")
