"""The editor's page. It is one form, and every button but Save only shows it anew."""

from __future__ import annotations

from collections.abc import AsyncIterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse
from starlette.datastructures import FormData

from eigensheet import question_banks
from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.assignment import MOST_PROBLEMS
from eigensheet.course.editing import Keys, Outdated
from eigensheet.generator.family import Family
from eigensheet.generator.problem import posed
from eigensheet.generator.selection import Selection
from eigensheet.web.errors import Refused
from eigensheet.web.instructor.desk import Desk, TheDesk
from eigensheet.web.instructor.editor import catalogue, form, rights, saving
from eigensheet.web.instructor.editor.catalogue import Part, Sample
from eigensheet.web.instructor.editor.form import Form, Row
from eigensheet.web.instructor.editor.saving import Source
from eigensheet.web.instructor.forms import read_points
from eigensheet.web.store import owners, people

router = APIRouter()

_NO_FORM = FormData()


async def _posted(request: Request) -> AsyncIterator[FormData]:
    async with request.form(max_fields=5000, max_files=0) as posted:
        yield posted


Posted = Annotated[FormData, Depends(_posted)]


@dataclass(frozen=True)
class Card:
    """A row, with what its page shows of it."""

    row: Row
    title: str
    note: str = ""
    family: Family | None = None
    """Only of a problem that is drawn, and so has a level and cases."""
    parts: Mapping[str, Part] = field(default_factory=dict)
    sample: Sample | None = None


@router.get("")
def new(desk: TheDesk, copy: str = "") -> Response:
    source = saving.source_of(desk, copy, to_copy=True) if copy else Source()
    shown = form.of_file(source.data, source.zone(desk))
    if copy:
        shown.settings["title"] = f"{shown.settings['title'] or copy} (copy)"
    return _page(desk, source, shown)


@router.post("")
def create(desk: TheDesk, posted: Posted, copy: str = "") -> Response:
    return _act(desk, saving.source_of(desk, copy, to_copy=True) if copy else Source(), posted)


@router.get("/{assignment_id}")
def edit(desk: TheDesk, assignment_id: str) -> Response:
    assignment = rights.visible(desk, assignment_id)
    if objection := rights.objection(desk, assignment_id):
        return desk.page("editor/foreign", assignment=assignment, objection=objection)
    source = saving.source_of(desk, assignment_id)
    return _page(desk, source, form.of_file(source.data, source.zone(desk)))


@router.post("/{assignment_id}")
def change(desk: TheDesk, assignment_id: str, posted: Posted) -> Response:
    rights.visible(desk, assignment_id)
    if objection := rights.objection(desk, assignment_id):
        raise Refused(403, f"{objection} Make a copy, and change that.")
    return _act(desk, saving.source_of(desk, assignment_id), posted)


@router.post("/{assignment_id}/owner")
def hand_over(desk: TheDesk, assignment_id: str, posted: Posted) -> Response:
    if not desk.is_local:
        raise Refused(403, "Only whoever runs the server can give an assignment to a course.")
    rights.visible(desk, assignment_id)
    with desk.site.db.transaction() as tx:
        group = people.group(tx, form.whole(str(posted.get("owner"))))
        if group is None:
            raise Refused(404, "There is no such course. Choose one from the list.")
        owners.set_owner(tx, assignment_id, group.id)
    return _saved(desk, assignment_id)


def _saved(desk: Desk, assignment_id: str) -> Response:
    return RedirectResponse(f"{desk.path('-', 'edit', assignment_id)}?saved", 303)


def _act(desk: Desk, source: Source, posted: FormData) -> Response:
    shown = form.of_request(posted)
    verb, _, subject = str(posted.get("action", "")).partition(":")
    if verb == "save":
        try:
            return _saved(desk, saving.save(desk, source, shown, str(posted.get("version"))))
        except EigensheetError as error:
            status = 409 if isinstance(error, Outdated) else 422
            return _page(desk, source, shown, posted, status, fault=str(error))
    rows, at = shown.rows, form.whole(subject)
    browsed, number = str(posted.get("browsed", "")), form.whole(str(posted.get("number")), 1)
    if verb == "browse":
        browsed, number = subject, number + 1 if subject == browsed else 1
    card = _browsed(desk, posted, subject if verb == "add" else browsed, number, verb != "add")
    if verb == "add" and card and len(rows) < MOST_PROBLEMS:
        rows.append(replace(card.row, sample=0))
        card = None
    elif verb == "remove" and at < len(rows):
        del rows[at]
    elif verb == "swap" and at + 1 < len(rows):
        rows[at], rows[at + 1] = rows[at + 1], rows[at]
    elif verb in ("sample", "fold") and at < len(rows):
        rows[at] = replace(rows[at], sample=rows[at].sample + 1 if verb == "sample" else 0)
    return _page(desk, source, shown, posted, browsed=card)


def _browsed(desk: Desk, posted: FormData, name: str, number: int, is_shown: bool) -> Card | None:
    """A family of the catalogue, at the level and in the case that were chosen for it."""
    family = next((one for one in question_banks.families() if one.id == name), None)
    if family is None:
        return None
    row = Row(None, name, catalogue.usual_level(family), sample=number)
    if posted.get("browsed") == name:
        level, case = form.whole(str(posted.get("level"))), str(posted.get("case"))
        row = replace(row, level=level if level in family.levels else row.level)
        row = replace(row, cases=(case,) if case in family.cases else ())
    if not is_shown:
        return Card(row, family.title)
    sample = catalogue.sample(desk.site, family, row.level, row.cases, Selection(), number)
    return Card(row, family.title, family=family, sample=sample)


def _card(desk: Desk, row: Row, table: Keys) -> Card:
    """Only a row that is unfolded draws anything."""
    if "pool" in table:
        return Card(row, "Pool", f"{table.get('pick', 1)} of {', '.join(table['pool'])}")
    if not row.family:
        return Card(row, table.get("title", "Free text"), "Its words are in the file.")
    site, card = desk.site, Card(row, row.family)
    chosen = Selection(row.ask, working=row.working, intro=table.get("intro", ""))
    try:
        family = question_banks.family(row.family, table.get("version"))
        card = replace(card, title=table.get("title") or family.title)
        if "given" in table:
            card = replace(
                card,
                note="Your own numbers"
                if family.is_fixed_by(table["given"])
                else "Drawn for each student",
            )
            if row.sample:
                problem = posed(family, table["given"], site.course.conventions)
                card = replace(card, parts=catalogue.parts_of(problem))
                card = replace(card, sample=catalogue.shown(site, problem.choosing_from(chosen)))
            return card
        card = replace(card, family=family)
        if row.sample:
            card = replace(card, parts=catalogue.parts(site, family, row.level, row.cases))
            sample = catalogue.sample(site, family, row.level, row.cases, chosen, row.sample)
            card = replace(card, sample=sample)
    except EigensheetError as error:
        card = replace(card, sample=Sample(fault=str(error)))
    return card


def _page(
    desk: Desk,
    source: Source,
    shown: Form,
    posted: FormData = _NO_FORM,
    status: int = 200,
    **context: object,
) -> Response:
    version = posted.get("version", source.version)
    tables = dict(enumerate(source.data.get("problem", []))) if version == source.version else {}
    own: list[Keys] = [
        {} if row.origin is None else tables.get(row.origin, {}) for row in shown.rows
    ]
    total = 0.0
    for row, table in zip(shown.rows, own, strict=True):
        with suppress(EigensheetError):
            points = read_points(row.points, 0, may_exceed=True) or 0
            total += 0 if row.fate == "dropped" else points * table.get("pick", 1)
    assignment = source.assignment if source.path else None
    query, topic = str(posted.get("q", ""))[:200], str(posted.get("topic", ""))
    with desk.site.db.reading() as tx:
        groups = people.groups(tx) if desk.is_local else []
        owner = owners.owner(tx, assignment.id) if assignment else None
    return desk.page(
        "editor/form",
        status,
        assignment=assignment,
        version=version,
        is_outdated=status == 409,
        is_changed=bool(posted),
        is_issued=assignment and rights.is_issued(desk, assignment.id),
        settings=shown.settings,
        times=form.TIMES,
        zone=source.zone(desk),
        cards=[_card(desk, row, table) for row, table in zip(shown.rows, own, strict=True)],
        total=total,
        is_full=len(shown.rows) >= MOST_PROBLEMS,
        query=query,
        topic=topic,
        topics=list(dict.fromkeys(one.topic for one in question_banks.families())),
        found=catalogue.search(query, topic),
        groups=groups,
        owner=owner,
        **context,
    )
