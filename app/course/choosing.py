"""The keys of a `[[problem]]` table that choose from its family, and the test that they fit."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import PureWindowsPath
from typing import Any

from pydantic import Field, field_validator

from eigensheet import api, question_banks
from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.figures import figure_in
from eigensheet.course.pictures import check_text
from eigensheet.course.plan import Slot
from eigensheet.course.settings import COURSE_FILE, Course, Methods
from eigensheet.course.toml_file import Settings, TomlFile
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family
from eigensheet.generator.problem import Problem, cases_of, posed
from eigensheet.generator.selection import Selection, SelectionError, check_methods
from eigensheet.typeset.figures.pictures import picture

Fault = tuple[tuple[str, ...], str]
"""The key that keeps a problem from being made, and why."""


class ChoosingTable(Settings):
    case: Any = None
    ask: Any = None
    working: bool = False
    method: Methods = ()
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
            self.method,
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
        if selection.methods:
            check_methods(selection.methods, _methods_of(_families(slot)))
        key = "ask" if selection.ask else "weights"
        if slot.given is None and (selection.ask or selection.weights):
            _try_on(list(_samples(slot, course.conventions)), slot)
        elif slot.given is not None and slot.family != question_banks.FREE_TEXT:
            key = "given"
            pinned(slot, course.conventions)
    except EigensheetError as error:
        return (error.key if isinstance(error, SelectionError) else key,), str(error)
    return None


def check_course_methods(course: Course) -> None:
    if not course.methods:
        return
    try:
        check_methods(course.methods, _methods_of(question_banks.families()))
    except SelectionError as error:
        raise TomlFile.read(course.folder / COURSE_FILE).error(("method",), str(error)) from None


def with_course_methods(slot: Slot, course: Course) -> Slot:
    """The course's methods come after the problem's own, as far as they concern its families."""
    known = _methods_of(_families(slot)) if course.methods else ()
    methods = (*slot.selection.methods, *(name for name in course.methods if name in known))
    return replace(slot, selection=replace(slot.selection, methods=tuple(dict.fromkeys(methods))))


def _families(slot: Slot) -> list[Family]:
    names = [name for name in slot.pool or (slot.family,) if name != question_banks.FREE_TEXT]
    return [question_banks.family(name, slot.version) for name in names]


def _methods_of(families: Iterable[Family]) -> list[str]:
    return list(dict.fromkeys(name for family in families for name in family.methods))


def pinned(slot: Slot, conventions: Conventions) -> Problem:
    """The problem of a slot that has its givens."""
    family = question_banks.family(slot.family, slot.version)
    with question_banks.blaming_the_course():
        whole = posed(family, slot.given or {}, conventions)
    return whole.choosing(slot.selection)


def _samples(slot: Slot, conventions: Conventions) -> Iterator[Problem]:
    for name in slot.pool or (slot.family,):
        options: dict[str, Any] = {"conventions": conventions, "version": slot.version}
        options["working"] = slot.selection.working
        for case in cases_of(question_banks.family(name, slot.version), slot.case):
            yield api.problem(name, level=slot.level, case=case, **options)


def _try_on(samples: Sequence[Problem], slot: Slot) -> None:
    selection = slot.selection
    names = dict.fromkeys(field.name for sample in samples for field in sample.fields)
    try:
        selection.check_names(list(names))
    except SelectionError as error:
        if remedy := next(filter(None, (x.needs_working(selection) for x in samples)), ""):
            raise SelectionError(remedy, error.key) from None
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
