"""A problem as a form: its statement, and under each part the inputs that it asks for.

Templates get these views and never a Problem, so that no page can print a key by accident.
"""

from __future__ import annotations

import dataclasses
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Annotated

from fastapi import Depends, Request
from markupsafe import Markup, escape
from pydantic import BaseModel

from eigensheet.generator.problem import Problem
from eigensheet.grader.fields import Field
from eigensheet.grader.kinds import Kind
from eigensheet.grader.marks import Mark
from eigensheet.sheets.printing import overrides_in
from eigensheet.typeset.documents import printed_points
from eigensheet.typeset.html import reading_html, solution_html, statement_html
from eigensheet.typeset.html.labels import name_html, symbol_of, with_symbols
from eigensheet.web.choice_buttons import Choice, choices
from eigensheet.web.errors import Refused
from eigensheet.web.site import Site
from eigensheet.web.solved import PROBLEMS_IN_MEMORY
from eigensheet.web.store.columns import storable

NO_SUCH_ANSWER = "This sheet has no such answer. Reload the page."

_MARKER = re.compile(r"<!--answers (.*?)-->")
_MOST_ROWS = 12
_VERDICTS = {
    "correct": ("Correct", "good"),
    "carried": ("Follows on", "warn"),
    "partial": ("Partly right", "warn"),
    "incorrect": ("Incorrect", "bad"),
    "invalid": ("Unreadable", "warn"),
    "blank": ("No answer", ""),
}


@dataclass(frozen=True)
class Reading:
    """How an answer is understood. It says nothing of whether the answer is right."""

    mathml: Markup | None = None
    error: str = ""
    cells: tuple[tuple[str, ...], ...] = ()
    """What a grid shows of it."""

    @property
    def html(self) -> Markup:
        if self.error:
            shape = Markup('<span class="caption">Not read</span> <span class="unread">{}</span>')
            return shape.format(self.error)
        if self.mathml:
            cells = f' data-cells="{escape(json.dumps(self.cells))}"' if self.cells else ""
            formula = f'<span class="formula"{cells}>{escape(self.mathml)}</span>'
            return Markup(f'<span class="caption">Read as</span> {formula}')
        return Markup()


@dataclass(frozen=True)
class Verdict:
    word: str
    tone: str
    points: str = ""
    message: str = ""

    def naming(self, names: Iterable[str]) -> Verdict:
        """With these fields called in the message as their labels call them."""
        if not self.message:
            return self
        return dataclasses.replace(self, message=with_symbols(self.message, names))


@dataclass(frozen=True)
class Box:
    """One input."""

    label: str
    about: str
    text: str
    reading: Reading
    kind: Kind
    is_prose: bool
    mark: Verdict | None
    is_changed: bool
    """Whether the text is no longer the one that was marked."""
    right: Markup | None = None
    """A right answer, beside a marked one that is not, once the solutions are released."""

    @property
    def symbol(self) -> Markup:
        """Empty where the name is only words, which `about` says better."""
        name = self.label.partition(".")[2]
        return name_html(name) if symbol_of(name) or not self.about else Markup()

    @property
    def choices(self) -> list[Choice]:
        return choices(self.kind, self.text)

    @property
    def rows(self) -> int:
        """It depends on what was typed alone, so that no size hints at the answer."""
        return min(max(self.text.count("\n") + 1, 5 if self.is_prose else 1), _MOST_ROWS)


@dataclass(frozen=True)
class Posed:
    title: str
    parts: list[tuple[Markup, list[Box]]]
    """Stretches of the statement, each with the inputs that follow it."""


class Typing(BaseModel):
    """What the page sends while a student types."""

    label: str
    text: str


def tidied(text: str) -> str:
    """Text with plain line breaks, and without what a database cannot keep."""
    return storable(text.replace("\r\n", "\n").replace("\r", "\n"))


async def _posted(request: Request) -> dict[str, str]:
    async with request.form(max_fields=5000) as form:
        return {name: tidied(value) for name, value in form.items() if isinstance(value, str)}


Posted = Annotated[dict[str, str], Depends(_posted)]


def labelled(problem: Problem, number: int) -> dict[str, Field]:
    return {f"{number}.{field.name}": field for field in problem.fields}


def out_of(points: float, most: float) -> str:
    return f"{printed_points(points)} of {worth(most)}"


def worth(points: float) -> str:
    return f"{printed_points(points)} point{'' if points == 1 else 's'}"


def verdict(mark: Mark, points: str = "") -> Verdict:
    if mark.undecided:
        return Verdict("To be reviewed", "", "", mark.message)
    return Verdict(*_VERDICTS[mark.status], points, "" if mark.status == "blank" else mark.message)


def reading(problem: Problem, field: Field, text: str) -> Reading:
    if field.is_prose or not text.strip():
        return Reading()
    preview = reading_html(field, text, problem.values)
    return Reading(Markup(preview.mathml), preview.error, preview.cells)


def preview(problem: Problem, number: int, typing: Typing) -> dict[str, str]:
    """The reply to a request for a preview."""
    if not (field := labelled(problem, number).get(typing.label)):
        raise Refused(404, NO_SUCH_ANSWER)
    read = reading(problem, field, tidied(typing.text))
    return {"html": read.html, "error": read.error}


def posed(
    site: Site,
    problem: Problem,
    number: int,
    texts: Mapping[str, str],
    marks: Mapping[str, Verdict],
    marked: Mapping[str, str],
    *,
    released: bool = False,
) -> Posed:
    """`texts` fill the inputs, and `marks` were given to the texts in `marked`. All by label."""
    boxes = {}
    names = [field.name for field in problem.fields]
    for label, field in labelled(problem, number).items():
        text, mark = texts.get(label, ""), marks.get(label)
        is_due = released and mark is not None and mark.tone != "good"
        boxes[field.name] = Box(
            label,
            field.about,
            text,
            reading(problem, field, text),
            kind=field.kind,
            is_prose=field.is_prose,
            mark=mark.naming(names) if mark else None,
            right=reading(problem, field, problem.key[field.name]).mathml if is_due else None,
            is_changed=text.strip() != marked.get(label, "").strip(),
        )
    *pieces, ending = _MARKER.split(statement(site, problem, number))
    parts = [
        (Markup(html), [boxes.pop(name) for name in asked.split() if name in boxes])
        for html, asked in zip(pieces[::2], pieces[1::2], strict=True)
    ]
    # A course's own template need not place every field.
    return Posed(problem.title, [*parts, (Markup(ending), list(boxes.values()))])


def statement(site: Site, problem: Problem, number: int) -> Markup:
    return _statement(_Same(id(problem), problem), number, site.course.folder)


@dataclass(frozen=True)
class _Same:
    """A problem as a key that equals only this very object."""

    address: int
    problem: Problem = dataclasses.field(compare=False)


@lru_cache(maxsize=PROBLEMS_IN_MEMORY)
def _statement(same: _Same, number: int, course: Path) -> Markup:
    return Markup(statement_html(same.problem, number, overrides=overrides_in(course)))


def solution(site: Site, problem: Problem, number: int) -> Markup:
    return Markup(solution_html(problem, number, overrides=overrides_in(site.course.folder)))
