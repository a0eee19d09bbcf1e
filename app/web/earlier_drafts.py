"""What is worth offering from a sheet's history, which has a text for each pause in typing."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta

from fastapi import Request, Response

from eigensheet.web import drafts
from eigensheet.web.errors import Refused
from eigensheet.web.store import sheets
from eigensheet.web.store.sheets import Saved
from eigensheet.web.student_pages import Visit

MOST_TEXTS = 30
MOST_SITTINGS = 10
_PAUSE = timedelta(minutes=1)
_BREAK = timedelta(minutes=10)


@dataclass(frozen=True)
class Sitting:
    """The sheet as it was left."""

    last: Saved
    differing: dict[str, str]
    """The answers that it had and the sheet no longer has."""


def page(request: Request, visit: Visit) -> Response:
    labels = visit.labels
    with visit.site.db.reading() as tx:
        history = [one for one in sheets.history(tx, visit.sheet.id) if one.label in labels]
    present = {one.label: one.text for one in history}
    earlier = {label: texts_of(history, label) for label in labels}
    return visit.site.page(
        request,
        "drafts.html",
        assignment=visit.assignment,
        path=visit.path,
        editable=visit.is_editable,
        why_not=visit.standing.why_not,
        answers=[(label, present[label], texts) for label, texts in earlier.items() if texts],
        sittings=sittings(history),
        when=lambda one: visit.standing.when(one.saved_at) if one.saved_at else "Some time ago",
    )


def bring_back(visit: Visit, form: Mapping[str, str]) -> str:
    """One `draft`, or all that a `sitting` had. Returns the first label that it concerns."""
    labels, wanted = visit.labels, form.get("sitting") or form.get("draft")
    with visit.site.db.transaction() as tx:
        history = sheets.history(tx, visit.sheet.id)
        found = next((one for one in history if str(one.id) == wanted), None)
        if not found or found.label not in labels:
            raise Refused(404, "This sheet has no such draft. Go back and reload the page.")
        then = [one for one in history if one.id <= found.id] if "sitting" in form else [found]
        texts = {one.label: one.text for one in then}
        changes = {label: texts[label] for label in labels if texts.get(label, "").strip()}
        drafts.write(tx, visit.sheet, drafts.Edit(changes, {}), visit.standing.now)
    return next(iter(changes), found.label)


def texts_of(history: Sequence[Saved], label: str) -> list[Saved]:
    """Newest first, each once, without the present text or the steps of typing and erasing one."""
    own = [one for one in history if one.label == label]
    found: dict[str, Saved] = {}
    for index in reversed(range(len(own) - 1)):
        one, after, before = own[index], own[index + 1], own[max(index - 1, 0)]
        is_typing = one.text in after.text and _within(one, after, _PAUSE)
        is_erasing = one.text != before.text and one.text in before.text and after.text in one.text
        is_step = is_typing or (is_erasing and _within(one, after, _PAUSE))
        if one.text.strip() and one.text != own[-1].text and not is_step:
            found.setdefault(one.text, one)
    return list(found.values())[:MOST_TEXTS]


def sittings(history: Sequence[Saved]) -> list[Sitting]:
    """Newest first: before each break, and before each change of several answers at once."""
    present = {one.label: one.text for one in history}
    then: dict[str, str] = {}
    found: list[Sitting] = []
    for index, one in enumerate(history[:-1]):
        then[one.label] = one.text
        after, *further = history[index + 1 : index + 3]
        is_bulk = any(one.saved_at != after.saved_at == other.saved_at for other in further)
        if is_bulk or not (one.saved_at == after.saved_at or _within(one, after, _BREAK)):
            differing = {k: text for k, text in then.items() if text.strip() and text != present[k]}
            if differing and not (found and found[-1].differing == differing):
                found.append(Sitting(one, differing))
    return found[::-1][:MOST_SITTINGS]


def _within(one: Saved, after: Saved, gap: timedelta) -> bool:
    return bool(one.saved_at and after.saved_at and after.saved_at - one.saved_at < gap)
