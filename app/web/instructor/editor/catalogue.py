"""The families to choose from: finding them, their parts, and samples."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from eigensheet import api, question_banks
from eigensheet.algebra.errors import EigensheetError
from eigensheet.generator import searching
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family
from eigensheet.generator.problem import Problem
from eigensheet.generator.selection import Selection
from eigensheet.web import answer_boxes
from eigensheet.web.site import Site


@dataclass(frozen=True)
class Sample:
    statement: Markup | None = None
    solution: Markup | None = None
    fault: str = ""


def search(query: str, topic: str = "") -> list[Family]:
    """The best first, from one topic or from all."""
    families = [one for one in question_banks.families() if topic in ("", one.topic)]
    return searching.search(query, families)


def usual_level(family: Family) -> int:
    return 2 if 2 in family.levels else family.levels[0]


def parts(site: Site, family: Family, level: int, cases: Sequence[str]) -> dict[str, Part]:
    """The fields that these cases can ask for, by name."""
    found: dict[str, Part] = {}
    for case in cases or family.cases:
        for name, part in _parts(family, level, case, site.course.conventions).items():
            found.setdefault(name, part)
    return found


@dataclass(frozen=True)
class Part:
    about: str
    is_working: bool
    """Whether it is asked only together with the working."""


def parts_of(problem: Problem) -> dict[str, Part]:
    plain = {one.name for one in problem.choosing(Selection()).fields}
    fields = problem.choosing(Selection(working=True)).fields
    return {one.name: Part(one.about, one.name not in plain) for one in fields}


@lru_cache(maxsize=2048)
def _parts(family: Family, level: int, case: str, conventions: Conventions) -> dict[str, Part]:
    options: dict[str, Any] = {"conventions": conventions, "version": family.version}
    return parts_of(api.problem(family.id, "sample", level=level, case=case, **options))


def sample(
    site: Site, family: Family, level: int, cases: Sequence[str], chosen: Selection, number: int
) -> Sample:
    """Its seed is not made from the course's secret, so it is nobody's sheet."""
    try:
        problem = api.problem(
            family.id,
            f"sample {number}",
            level=level,
            case=tuple(cases) or None,
            conventions=site.course.conventions,
            version=family.version,
        ).choosing_from(chosen)
        return shown(site, problem)
    except EigensheetError as error:
        return Sample(fault=str(error).replace(" to 'ask'", " to the parts"))


def shown(site: Site, problem: Problem) -> Sample:
    return Sample(answer_boxes.statement(site, problem, 1), answer_boxes.solution(site, problem, 1))
