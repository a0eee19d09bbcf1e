"""Practice on any family, for anyone. Nothing is stored: the address names the variant."""

from __future__ import annotations

import hmac
import json
import secrets
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse

from eigensheet import api, question_banks
from eigensheet.algebra.errors import ProblemError
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family
from eigensheet.generator.problem import Problem, drawn
from eigensheet.web import answer_boxes
from eigensheet.web.answer_boxes import Posted, Typing
from eigensheet.web.errors import Refused
from eigensheet.web.site import Site, TheSite

router = APIRouter()

_MOST_DRAWS = 25
_USUAL_LEVEL = 2


@dataclass(frozen=True)
class Choice:
    """The kind of problem to practise. An empty case is any case."""

    family: Family
    level: int
    case: str

    @property
    def query(self) -> str:
        return urlencode({"level": self.level} | ({"case": self.case} if self.case else {}))

    def path(self, variant: str) -> str:
        return f"/practice/{self.family.id}/{variant}"


def _choice(site: TheSite, family: str, level: str = "", case: str = "") -> Choice:
    if not site.practice:
        raise Refused(404, "Practice is switched off on this server.")
    try:
        found = question_banks.family(family)
    except ProblemError:
        raise Refused(404, "There is no such kind of problem. Pick one from the list.") from None
    levels = {str(one): one for one in found.levels}
    levels[""] = _USUAL_LEVEL if _USUAL_LEVEL in found.levels else found.levels[0]
    if level not in levels or case not in ("", *found.cases):
        raise Refused(404, "This kind of problem has no such level or case.")
    return Choice(found, levels[level], case)


Chosen = Annotated[Choice, Depends(_choice)]


@lru_cache(maxsize=256)
def _drawn(choice: Choice, seed: str, conventions: Conventions) -> Problem:
    with question_banks.blaming_the_course():
        return drawn(choice.family, seed, choice.level, choice.case or None, conventions)


def draw(site: Site, choice: Choice, variant: str) -> Problem:
    """No name of a variant leads to the seed of a sheet, as the hash has a label of its own."""
    message = json.dumps(["practice", variant]).encode()
    seed = hmac.digest(site.course.term_secret.encode(), message, "sha256")[:16].hex()
    return _drawn(choice, seed, site.course.conventions)


def _problem(site: TheSite, choice: Chosen, variant: str) -> Problem:
    problem = draw(site, choice, variant)
    if site.shelf.is_graded(problem):
        raise Refused(404, "This variant is not open for practice. Go back and take a new one.")
    return problem


Practised = Annotated[Problem, Depends(_problem)]


@router.get("/")
def families(request: Request, site: TheSite) -> Response:
    topics: dict[str, list[Family]] = {}
    for family in question_banks.families() if site.practice else ():
        topics.setdefault(family.topic, []).append(family)
    return site.page(request, "families.html", topics=topics)


@router.get("/practice/{family}")
def new_variant(site: TheSite, choice: Chosen) -> Response:
    for _ in range(_MOST_DRAWS):
        variant = secrets.token_hex(5)
        if not site.shelf.is_graded(draw(site, choice, variant)):
            return RedirectResponse(f"{choice.path(variant)}?{choice.query}", 303)
    raise Refused(404, "No variant of this kind is free for practice. Try another level or case.")


@router.get("/practice/{family}/{variant}")
def show(
    request: Request, site: TheSite, choice: Chosen, problem: Practised, variant: str
) -> Response:
    return check(request, site, choice, problem, variant, {})


@router.post("/practice/{family}/{variant}")
def check(
    request: Request, site: TheSite, choice: Chosen, problem: Practised, variant: str, form: Posted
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
    return site.page(
        request,
        "practice.html",
        family=choice.family,
        choice=choice,
        path=choice.path(variant),
        query=choice.query,
        problem=answer_boxes.posed(
            site, problem, 1, form, marks, form, released=action == "solution"
        ),
        summary=summary,
        is_solved=right == len(fields),
        solution=answer_boxes.solution(site, problem, 1) if action == "solution" else None,
    )


@router.post("/practice/{family}/{variant}/preview")
def preview(problem: Practised, typing: Typing) -> dict[str, str]:
    return answer_boxes.preview(problem, 1, typing)
