"""The keys of a `[[problem]]` table that choose from its family, and the test that they fit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import PureWindowsPath
from typing import Any

from pydantic import Field, field_validator

from eigensheet import api, question_banks
from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.figures import figure_in
from eigensheet.course.pictures import check_text
from eigensheet.course.plan import Slot
from eigensheet.course.settings import Course
from eigensheet.course.toml_file import Settings
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.problem import Problem, cases_of, posed
from eigensheet.generator.selection import Selection, SelectionError
from eigensheet.typeset.figures.pictures import picture

Fault = tuple[tuple[str, ...], str]
"""The key that keeps a problem from being made, and why."""


class ChoosingTable(Settings):
    case: Any = None
    ask: Any = None
    working: bool = False
    weights: dict[str, float] = Field(default_factory=dict)
    title: str | None = None
    intro: str = ""
    figure: str | None = Field(default=None, min_length=1)

    @field_validator("case")
    @classmethod
    def _cases(cls, case: object) -> object:
        names = _names(case, 'a case or a list of cases, such as ["distinct", "defective"]')
        return names if len(names) > 1 else names[0]

    @field_validator("ask")
    @classmethod
    def _fields(cls, ask: object) -> object:
        return _names(ask, 'a list of fields, such as ["eigenvalues", "J"]')

    @property
    def selection(self) -> Selection:
        return Selection(
            self.ask,
            tuple(sorted(self.weights.items())),
            self.working,
            (self.title or "").strip(),
            self.intro.strip(),
            PureWindowsPath(self.figure).as_posix() if self.figure else "",
        )


def _names(value: object, wanted: str) -> tuple[str, ...]:
    """Sorted, so that another order is no change to the assignment."""
    names = [value] if isinstance(value, str) else value
    if not (isinstance(names, list) and names and all(isinstance(one, str) for one in names)):
        raise ValueError(f"should be {wanted}")
    return tuple(sorted(set(names)))


def selection_fault(slot: Slot, course: Course) -> Fault | None:
    """The selection is tried on every case of every family that the slot may get."""
    selection, key = slot.selection, "intro"
    try:
        check_text(selection.intro, course.folder)
        if selection.figure:
            key = "figure"
            picture(figure_in(course.folder, selection.figure), name=selection.figure)
        key = "ask" if selection.ask else "weights"
        if slot.given is None and (selection.ask or selection.weights):
            _try_on(list(_samples(slot, course.conventions)), slot)
        elif slot.given is not None and slot.family != question_banks.FREE_TEXT:
            key = "given"
            pinned(slot, course.conventions)
    except EigensheetError as error:
        return (error.key if isinstance(error, SelectionError) else key,), str(error)
    return None


def pinned(slot: Slot, conventions: Conventions) -> Problem:
    """The problem of a slot that has its givens."""
    family = question_banks.family(slot.family, slot.version)
    with question_banks.blaming_the_course():
        whole = posed(family, slot.given or {}, conventions)
    return whole.choosing(slot.selection)


def _samples(slot: Slot, conventions: Conventions) -> Iterator[Problem]:
    for name in slot.pool or (slot.family,):
        options: dict[str, Any] = {"conventions": conventions, "version": slot.version}
        for case in cases_of(question_banks.family(name, slot.version), slot.case):
            yield api.problem(name, level=slot.level, case=case, **options)


def _try_on(samples: Sequence[Problem], slot: Slot) -> None:
    selection = slot.selection
    names = dict.fromkeys(field.name for sample in samples for field in sample.fields)
    try:
        selection.check_names(list(names))
    except SelectionError as error:
        by_convention = samples[0].conventions != Conventions()
        note = " The conventions in course.toml decide some of these names." * by_convention
        raise SelectionError(f"{error}{note}", error.key) from None
    for sample in samples:
        try:
            selection.within(sample.fields).of(sample.fields)
        except SelectionError as error:
            own = {_fields_of(one) for one in samples if one.family is sample.family}
            where = f" in the case '{sample.case}'" if len(own) > 1 else ""
            other = " Or list only the other cases in 'case'." if where and not slot.pool else ""
            raise SelectionError(f"{sample.family.id}{where}: {error}{other}", error.key) from None


def _fields_of(problem: Problem) -> tuple[str, ...]:
    return tuple(field.name for field in problem.fields)
