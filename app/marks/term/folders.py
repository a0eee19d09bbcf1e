"""The assignments and the marks folders below a course folder."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timezone
from functools import cached_property
from pathlib import Path

from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.assignment import Assignment, read_assignment
from eigensheet.course.families import COURSE_COPY, COURSE_FILE, FAMILIES
from eigensheet.course.plan import worth_digest
from eigensheet.lms.students import Student
from eigensheet.marks.handed_in import read_kept
from eigensheet.marks.override_file import OVERRIDES_FILE
from eigensheet.marks.record import EARLIER_FOLDER, RECORD_FILE, read_record
from eigensheet.marks.tables import FIELDS_FILE, GRADES_FILE
from eigensheet.marks.term.entries import Column, Entry, Source
from eigensheet.marks.term.grades_file import read_grades
from eigensheet.runs.output import settle
from eigensheet.sheets.manifest import MANIFEST_FILE, Cover, Manifest, read_manifest

Warn = Callable[[str], None]

_OF_OTHER_TOOLS = {"pyproject.toml", "ruff.toml", "pyvenv.cfg"}
_OF_A_RESULT = {"edited", "feedback", "handouts", "solutions", COURSE_COPY}
_SAME_RUN = 5
"""Seconds within which the files of a folder count as written, or copied, together."""


@dataclass
class Found:
    assignments: list[Path] = field(default_factory=list)
    builds: list[Path] = field(default_factory=list)
    marks: list[Path] = field(default_factory=list)

    @cached_property
    def manifests(self) -> list[Manifest]:
        """They are large, and most gradebooks need none."""
        return [read_manifest(build) for build in self.builds]


def search(course: Path, further: Sequence[Path] = ()) -> Found:
    """Another course inside this one is left alone. `further` folders hold marks and builds."""
    found, seen = Found(), set[Path]()
    for top in (course, *further):
        for root, folders, names in os.walk(top, followlinks=True):
            here = Path(root)
            is_other = here != top and bool({COURSE_FILE, *_OF_OTHER_TOOLS}.intersection(names))
            if is_other or here.resolve() in seen:
                folders.clear()
                continue
            seen.add(here.resolve())
            settle(here)
            has_marks = (here / RECORD_FILE).exists() or (here / FIELDS_FILE).exists()
            has_build = (here / MANIFEST_FILE).exists()
            found.marks += [here] if has_marks else []
            found.builds += [here] if has_build else []
            skipped = {FAMILIES, *(_OF_A_RESULT if has_marks or has_build else ())}
            folders[:] = sorted(x for x in folders if x[0] != "." and x not in skipped)
            if top == course and (here == top or not (has_marks or has_build)):
                files = sorted({*names} - {COURSE_FILE, *_OF_OTHER_TOOLS})
                found.assignments += [here / x for x in files if re.fullmatch(r"[^.].*\.toml", x)]
    return found


def read_columns(found: Found, warn: Warn, known: Sequence[Column] = ()) -> list[Column]:
    """In the order of their ids, with hw2 before hw10. The `known` ones overrule the files."""
    columns: dict[str, Column] = {}
    for path in sorted(found.assignments, key=lambda path: len(path.parts)):
        try:
            one = read_assignment(path)
        except EigensheetError as error:
            warn(f"{path.name} cannot be read, so its points and dates are unknown. {error}")
            continue
        if one.id in columns:
            warn(f"{path} is passed over, as another assignment has the id '{one.id}'.")
            continue
        columns[one.id] = column_of(one)
    columns |= {column.id: column for column in known}
    return sorted(columns.values(), key=lambda one: re.sub(r"\d+", _padded, one.id.casefold()))


def column_of(one: Assignment) -> Column:
    points = round(sum(slot.points for slot in one.slots), 9)
    due = one.schedule.due
    return Column(one.id, one.title, points, due, one.slots, not (one.is_listed or due))


def _padded(number: re.Match[str]) -> str:
    return number[0].zfill(12)


def read_sources(found: Found, columns: Sequence[Column], term: str, warn: Warn) -> list[Source]:
    today = {column.id: column for column in columns}
    folders = [x for path in found.marks for x in _source(path, found, term, warn)]
    sources = []
    for source, codes in folders:
        if sum(other.assignment == source.assignment for other, _ in folders) > 1:
            resits = {resit.code for manifest in found.manifests for resit in manifest.resits}
            pairs = zip(source.entries, codes, strict=True)
            entries = [replace(one, is_resit=True) if x in resits else one for one, x in pairs]
            source = replace(source, entries=entries)
        if source.assignment in today and _is_outdated(source, today[source.assignment]):
            source = replace(source, entries=list(map(_held, source.entries)))
        sources.append(source)
    return sources


def _source(
    folder: Path, found: Found, term: str, warn: Warn
) -> Iterator[tuple[Source, list[str]]]:
    record = read_record(folder)
    if record and record.superseded:
        return
    if record and record.term != term:
        warn(of_another_term(folder, record.term))
        return
    entries, codes = read_grades(folder / GRADES_FILE, warn)
    written = (folder / GRADES_FILE).stat().st_mtime
    if record:
        name, title, graded = record.assignment, record.title, record.graded
    elif (cover := _cover(codes, found)) is None:
        warn(
            f"{folder} is left out: no build in the course has its variant codes, so its "
            "assignment is unknown. Grade it again."
        )
        return
    elif cover.term != term:
        warn(of_another_term(folder, cover.term))
        return
    else:
        name, title = cover.assignment, cover.title
        graded = datetime.fromtimestamp(written, timezone.utc).isoformat()
    if folder.parent.name != EARLIER_FOLDER:
        for path in sorted(folder.glob(f"{Path(OVERRIDES_FILE).stem}.*")):
            if path.stat().st_mtime > written + _SAME_RUN:
                warn(f"{path} was changed after the grading. Grade again, for it to count.")
    yield (
        Source(name, str(folder), entries, title, graded, worth=record.worth if record else ""),
        codes,
    )


def kept_students(sources: Sequence[Source]) -> Iterator[Student]:
    """With every id that their class list had. grades.csv has only one."""
    for source in sources:
        if not source.is_web and (kept := read_kept(Path(source.place))):
            yield from (work.student for work in kept.work)


def of_another_term(place: Path | str, term: str) -> str:
    whose = f"of the term {term}" if term else "from before course.toml had a term"
    return f"{place} is left out: its marks are {whose}."


def _cover(codes: Sequence[str], found: Found) -> Cover | None:
    covers = {
        (one.cover.assignment, one.cover.term): one.cover
        for one in found.manifests
        if not one.by_code.keys().isdisjoint(codes)
    }
    return covers.popitem()[1] if len(covers) == 1 else None


def _is_outdated(source: Source, today: Column) -> bool:
    """Whether the points changed after the grading, which would give other marks today."""
    if source.worth:
        return source.worth != worth_digest(today.slots)
    return any(slot.excused or slot.excused_families for slot in today.slots) or not any(
        math.isclose(one.max_points, today.max_points, abs_tol=1e-4) for one in source.entries
    )


def _held(entry: Entry) -> Entry:
    remark = "The points have changed since the grading. Build and grade it again."
    return replace(entry, state="provisional", remark=remark) if entry.has_points else entry
