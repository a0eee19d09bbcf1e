"""manifest.json: what was issued to whom. With it, grading needs no secret and no seed.

This module and `marks.one_student` use only the standard library and the layers that grade, so
that they can be shipped to an autograder.
"""

from __future__ import annotations

import json
from collections import Counter
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, Literal, get_args

from eigensheet import __version__, question_banks
from eigensheet.course import free_text
from eigensheet.course.plan import Layout, Slot, Visibility
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family
from eigensheet.generator.problem import Problem, posed
from eigensheet.generator.selection import EVERYTHING, Selection
from eigensheet.grader.marks import Rules
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import Student, folded
from eigensheet.lms.text import MEGABYTE, read_text

FORMAT = 1
MANIFEST_FILE = "manifest.json"

Mode = Literal["students", "versions", "shared"]
"""A sheet for each student, lettered versions, or one sheet for all."""


@dataclass(frozen=True)
class Issued:
    """One problem on one sheet."""

    slot: str
    family: str
    version: int
    case: str
    givens: dict[str, str]
    conventions: dict[str, str]
    points: float
    effort: float = 0
    space: float | None = None
    """Room to write in an exam, in pages."""
    level: int | None = None
    """None for a problem that was not drawn."""
    in_decimals: bool = field(default=False, repr=False)
    selection: Selection = field(default=EVERYTHING, repr=False)
    dropped: bool = field(default=False, repr=False)
    excused: bool = field(default=False, repr=False)
    """These four are not in the repr, so that the stamp of a sheet without them stays as it is."""

    @classmethod
    def of(cls, problem: Problem) -> Issued:
        """The record of a problem that is yet to be `placed`."""
        family, conventions = problem.family, problem.conventions.as_dict()
        return cls(
            "",
            family.id,
            family.version,
            problem.case,
            problem.givens,
            conventions,
            0,
            problem.effort,
            level=problem.level,
            in_decimals=problem.in_decimals,
            selection=problem.selection,
        )

    def placed(self, slot: Slot) -> Issued:
        """With all that the slot says of it. The words of a free-text problem are its givens."""
        givens = dict(slot.given) if self.is_free_text and slot.given else self.givens
        placed = replace(self, slot=slot.id, space=slot.space, selection=slot.selection)
        return replace(placed, givens=givens).worth_as(slot)

    def worth_as(self, other: Slot | Issued) -> Issued:
        excused = other.excused or (
            isinstance(other, Slot) and self.family in other.excused_families
        )
        return replace(self, points=other.points, dropped=other.dropped, excused=excused)

    @property
    def content(self) -> str:
        """Everything that decides which answers are due, and which are right."""
        ask, working = self.selection.ask, self.selection.working
        asked = [ask and sorted(ask), working] if ask or working else []
        return json.dumps([self.family, self.version, self.givens, self.conventions, *asked])

    @property
    def is_free_text(self) -> bool:
        return self.family == question_banks.FREE_TEXT

    def problem(self, solution: str = "") -> Problem:
        """Solved again from its givens. Only a free-text problem needs its `solution`."""
        if self.is_free_text:
            solved = free_text.written(self.givens["title"], self.givens["text"], solution)
        else:
            family = question_banks.family(self.family, self.version)
            solved = _solved(family, json.dumps([self.givens, self.conventions]))
        solved = replace(solved, in_decimals=self.in_decimals, level=self.level)
        return solved.choosing_from(self.selection)


@lru_cache(maxsize=64)  # a class shares its pinned problems and its lettered versions
def _solved(family: Family, stated: str) -> Problem:
    givens, conventions = json.loads(stated)
    with question_banks.blaming_the_course():
        return posed(family, givens, Conventions.of(conventions))


@dataclass(frozen=True)
class Variant:
    """One sheet."""

    id: str
    """The student's id, the version's letter, or `all`."""
    code: str
    student: Student | None
    problems: tuple[Issued, ...]
    resit_of: str = ""
    """For a resit, the id of the first sheet."""
    former_ids: tuple[str, ...] = field(default=(), repr=False)
    """The ids that its student had before, oldest first."""

    @property
    def effort(self) -> float:
        return sum(issued.effort for issued in self.problems)

    @property
    def max_points(self) -> float:
        return round(sum(issued.points for issued in self.problems), 9)


@dataclass(frozen=True)
class Cover:
    """What every sheet of an assignment has in common."""

    course: str
    assignment: str
    title: str
    due: str
    instructions: str
    paper: str
    mode: Mode
    visibility: Visibility = "after_due_date"
    layout: Layout = "homework"
    duration: str = ""
    term: str = field(default="", repr=False)
    late_penalty: float = field(default=0, repr=False)
    """The share lost for each day begun. These two are not printed, and so are in no stamp."""


@dataclass(frozen=True)
class Manifest:
    cover: Cover
    rules: Rules
    conventions: dict[str, str]
    slots: tuple[Slot, ...]
    variants: tuple[Variant, ...]
    replaced: tuple[Variant, ...] = ()
    """Sheets that were issued and later replaced. Someone may still hand one in."""
    fingerprint: str = ""
    """Of the secret at the latest build."""
    resits: tuple[Variant, ...] = ()
    """Further sheets, which only their codes lead to in grading."""
    shuffle: bool = False
    solutions: dict[str, str] = field(default_factory=dict)
    """Of the free-text problems, by slot."""
    avoided: tuple[str, ...] = ()
    """The identities of problems that no new sheet may have."""
    redraw_key: str = ""
    """Stands in for the secret when a resit or a replacement is drawn."""

    @property
    def sheets(self) -> tuple[Variant, ...]:
        """All that were ever issued."""
        return (*self.replaced, *self.variants, *self.resits)

    @property
    def max_points(self) -> float:
        """Of every current sheet. A replaced one may have another total."""
        return self.variants[0].max_points

    @cached_property
    def by_id(self) -> dict[str, Variant]:
        """The current sheets, by folded id. A student's former id leads to theirs too."""
        former = {folded(name): one for one in self.variants for name in one.former_ids}
        return former | {folded(one.id): one for one in (*self.resits, *self.variants)}

    @cached_property
    def by_email(self) -> dict[str, Variant]:
        """The students' sheets, by each folded address that only one of them has."""
        pairs = [(folded(one.student.email), one) for one in self.variants if one.student]
        counts = Counter(email for email, _ in pairs)
        return {email: one for email, one in pairs if email and counts[email] == 1}

    @cached_property
    def by_code(self) -> dict[str, Variant]:
        return {variant.code: variant for variant in self.sheets}


_USUAL = (
    ("in_decimals", False),
    ("group", ""),
    ("dropped", False),
    ("excused", False),
    ("excused_families", ()),
    ("former_ids", ()),
    ("term", ""),
    ("late_penalty", 0),
)


def write_manifest(manifest: Manifest, path: Path) -> None:
    data = asdict(manifest, dict_factory=lambda pairs: dict(p for p in pairs if p not in _USUAL))
    data = {"format": FORMAT, "eigensheet": __version__, **data.pop("cover"), **data}
    path.write_text(json.dumps(data, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def read_manifest(out: Path) -> Manifest:
    """The manifest in a folder that `build` wrote, or in this very file."""
    path = out if out.is_file() and out.suffix.lower() == ".json" else out / MANIFEST_FILE
    if not path.is_file():
        raise FileError(
            f"{out} has no {MANIFEST_FILE}. Name the folder that eigensheet build wrote."
        )
    try:
        data = json.loads(read_text(path, limit=200 * MEGABYTE).content)
        if data["format"] > FORMAT:
            raise FileError(
                f"{path} has format {data['format']}, and this release reads format {FORMAT}. "
                "Upgrade Eigensheet."
            )
        return _manifest(data)
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise FileError(
            f"{path} is damaged: {cause}. Restore it from a copy, or build the same assignment "
            "with the same secret into a new folder."
        ) from None


def _manifest(data: dict[str, Any]) -> Manifest:
    if data["mode"] not in get_args(Mode) or not data["variants"]:
        raise ValueError("it does not say who has which sheet")
    return Manifest(
        Cover(**_known(Cover, data)),
        Rules(**_known(Rules, data["rules"])),
        data["conventions"],
        tuple(Slot(**_known(Slot, slot)) for slot in data["slots"]),
        tuple(map(_variant, data["variants"])),
        tuple(map(_variant, data["replaced"])),
        data["fingerprint"],
        tuple(map(_variant, data.get("resits", ()))),
        data.get("shuffle", False),
        data.get("solutions", {}),
        tuple(data.get("avoided", ())),
        data.get("redraw_key", ""),
    )


def _variant(data: dict[str, Any]) -> Variant:
    student = Student(**_known(Student, data["student"])) if data["student"] else None
    problems = tuple(Issued(**_known(Issued, issued)) for issued in data["problems"])
    if not all(issued.points >= 0 for issued in problems):
        raise ValueError("a problem has negative points")
    former = tuple(data.get("former_ids", ()))
    return Variant(data["id"], data["code"], student, problems, data.get("resit_of", ""), former)


def _known(record: Any, data: dict[str, Any]) -> dict[str, Any]:
    """A record's keys. Later releases may add keys with defaults under the same format."""
    found = {key.name: data[key.name] for key in fields(record) if key.name in data}
    if "selection" in found:
        found["selection"] = Selection.from_record(found["selection"])
    return {key: tuple(value) if isinstance(value, list) else value for key, value in found.items()}
