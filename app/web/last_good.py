"""Reading a course that is in use: an edit that would harm it leaves the last good state served.

The text of each assignment is kept in the database, and the course's families in `server/`.
"""

from __future__ import annotations

import hashlib
import json
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from eigensheet import question_banks
from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.assignment import Assignment, assignment_of
from eigensheet.course.families import FAMILIES, copy_families, stand_in
from eigensheet.course.settings import COURSE_FILE, Course, read_course
from eigensheet.course.toml_file import TomlFile
from eigensheet.lms.errors import FileError
from eigensheet.sheets.manifest import Variant
from eigensheet.sheets.revising import revised
from eigensheet.web import course_folder
from eigensheet.web.course_folder import Contents
from eigensheet.web.store import Database, revisions, settings

_KEPT = "last-good-assignments"
_COPIES = ".families"
_DELETED = (
    "{name}: your edit is held back, as it deletes a problem that students have been given. Put it "
    "back, and add dropped = true to take its points out of the total, or excused = true to give "
    "them to everyone."
)
_OTHER_PROBLEMS = (
    "{name}: your edit is held back, as students who have opened it would be marked out of another "
    "total than the rest. Undo it, and set new problems in an assignment of their own. To start "
    "everyone afresh, give this one a new id."
)


@dataclass
class _Reading:
    assignments: dict[str, Assignment] = field(default_factory=dict)
    files: dict[str, TomlFile] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)
    lost: list[str] = field(default_factory=list)
    """Why assignments that were served cannot be, even from their last good text."""


class LiveFolder:
    def __init__(
        self, folder: Path, db: Database, roster: Path | None, headers: Mapping[str, str] | None
    ) -> None:
        self.folder, self.roster = folder, roster
        self._db, self._headers = db, headers
        self._copies = course_folder.database_file(folder).with_name(_COPIES)

    def read(self, before: Contents | None) -> Contents:
        """With nothing read `before`, a broken course.toml or roster is an error."""
        faults: dict[str, str] = {}
        course = self._course(before, faults)
        files = list(course_folder.files_of(self.folder))
        reading = self._with_families(course, [one for one in files if one.suffix == ".toml"])
        self._keep(reading.files)
        warnings = [*course.warnings, *reading.faults.values()]
        warnings += course_folder.doubts(reading.assignments.values())
        builds = course_folder.builds_in(files, reading.assignments, warnings)
        try:
            students = course_folder.students_of(self.folder, self.roster, self._headers, warnings)
            if before and before.roster and not students:
                raise FileError("The roster is missing or empty. Put it back.")
        except EigensheetError as error:
            if before is None:
                raise
            students = before.roster
            faults[course_folder.ROSTER_FILE] = f"The class list stays as it was. {error}"
        return Contents(
            course,
            reading.assignments,
            builds,
            students,
            tuple(dict.fromkeys(warnings)),
            {name: file.path for name, file in reading.files.items()},
            faults | reading.faults,
            families_digest(),
        )

    def _course(self, before: Contents | None, faults: dict[str, str]) -> Course:
        try:
            course = read_course(self.folder)
            if before and course.secret != before.course.secret:
                raise FileError("secret.key has changed, and with it every sheet. Put it back.")
            with self._db.transaction() as tx:
                settings.keep_to_term(tx, course.term)
        except EigensheetError as error:
            if before is None:
                raise
            faults[COURSE_FILE] = f"The course's settings stay as they were. {error}"
            return before.course
        return course

    def _with_families(self, course: Course, paths: list[Path]) -> _Reading:
        """Today's families, unless they lose an assignment that the last good ones serve."""
        copy = max(self._copies.glob("[!.]*"), key=lambda one: one.stat().st_mtime, default=None)
        try:
            stand_in(self.folder, None)
        except EigensheetError as error:
            if copy is None:
                raise
            today, causes = None, [str(error)]
        else:
            today = self._assignments(course, paths)
            causes = today.lost
            if not (causes and copy):
                self._copy_families()
                return today
        stand_in(self.folder, copy)
        earlier = self._assignments(course, paths)
        if today and len(earlier.lost) >= len(causes):
            stand_in(self.folder, None)
            self._copy_families()
            return today
        earlier.faults[FAMILIES] = f"The course's own problems stay as they were. {causes[0]}"
        return earlier

    def _assignments(self, course: Course, paths: list[Path]) -> _Reading:
        kept = {name: TomlFile(self.folder / at, text) for name, (at, text) in self._kept().items()}
        names = {file.path: name for name, file in kept.items()}
        reading = _Reading()
        for path in sorted(paths, key=lambda one: one not in names):  # A copy takes no id over.
            name, fault = names.get(path, ""), ""
            try:
                file = TomlFile.read(path)
                assignment = self._checked(file, course)
                course_folder.require_id(path, assignment, reading.assignments)
                if (old := kept.get(assignment.id)) and old.text != file.text:
                    name, fault = assignment.id, self._objection(old, assignment, path)
            except EigensheetError as error:
                fault = f"{path.name} is not served. {error}"
                if name in kept and name not in reading.assignments:
                    fault = f"{path.name} is served as it was before your edit. {error}"
                else:
                    reading.faults[str(path.relative_to(self.folder))] = fault
                    continue
            if fault:
                file = replace(kept[name], path=path)
                try:
                    assignment = replace(self._checked(file, course), id=name)
                except EigensheetError as error:
                    reading.lost.append(str(error))
                    reading.faults[name] = f"{path.name} is not served. {error}"
                    continue
                reading.faults[name] = fault
            reading.assignments[assignment.id], reading.files[assignment.id] = assignment, file
        order = sorted(reading.files, key=lambda name: paths.index(reading.files[name].path))
        return replace(reading, assignments={name: reading.assignments[name] for name in order})

    def _checked(self, file: TomlFile, course: Course) -> Assignment:
        """The course's own families must still solve what they have set."""
        assignment = assignment_of(file, course)
        if own := own_families(assignment):
            opened = (one for sheet in self._opened(assignment.id) for one in sheet.problems)
            for issued in {one.slot: one for one in opened if one.family in own}.values():
                issued.problem()
        return assignment

    def _objection(self, old: TomlFile, edited: Assignment, path: Path) -> str:
        """Why the sheets that are open could not follow this edit."""
        try:
            before = assignment_of(old, edited.course)
        except EigensheetError:
            return ""
        if not any(_fits(one, before) > _fits(one, edited) for one in self._opened(edited.id)):
            return ""
        is_shorter = len(edited.slots) < len(before.slots)
        return (_DELETED if is_shorter else _OTHER_PROBLEMS).format(name=path.name)

    def _opened(self, assignment_id: str) -> list[Variant]:
        with self._db.reading() as tx:
            return [one.variant for one in revisions.sheets_of(tx, assignment_id, "student")]

    def _kept(self) -> dict[str, list[str]]:
        """The place and the text of each assignment, by id."""
        with self._db.reading() as tx:
            return dict(json.loads(settings.value(tx, _KEPT) or "{}"))

    def _keep(self, files: Mapping[str, TomlFile]) -> None:
        """One whose file is gone stays, since some editors delete a file as they save it."""
        now = {k: [str(one.path.relative_to(self.folder)), one.text] for k, one in files.items()}
        places, kept = {place for place, _ in now.values()}, self._kept()
        now |= {k: one for k, one in kept.items() if k not in now and one[0] not in places}
        if now != kept:
            with self._db.transaction() as tx:
                settings.put(tx, _KEPT, json.dumps(now))

    def _copy_families(self) -> None:
        """Workers may do this at once. Where nothing can be written, there is no copy."""
        if not (digest := families_digest()):
            return
        copy = self._copies / digest
        with suppress(OSError):
            if not copy.exists():
                course_folder.private_folder(self.folder)
                self._copies.mkdir(exist_ok=True)
                with tempfile.TemporaryDirectory(prefix=".", dir=self._copies) as scratch:
                    draft = Path(scratch, digest)
                    copy_families(self.folder, draft, draft)
                    draft.rename(copy)
            for other in set(self._copies.glob("[!.]*")) - {copy}:
                shutil.rmtree(other)


def own_families(assignment: Assignment) -> set[str]:
    """Those of its families that come from the course folder."""
    folder = question_banks.in_use()
    named = {name for slot in assignment.slots for name in (slot.family, *slot.pool)}
    return named.intersection(folder.files if folder else ())


def families_digest(only: Iterable[str] | None = None) -> str:
    """It changes with the course's families that are in use, and is empty if there are none."""
    if not (folder := question_banks.in_use()):
        return ""
    files = folder.path.rglob("[!.]*") if only is None else (folder.files[name] for name in only)
    digest = hashlib.sha256()
    for file in sorted(one for one in files if "__pycache__" not in one.parts):
        with suppress(OSError):
            digest.update(file.name.encode(errors="replace") + b"\0" + file.read_bytes())
    return digest.hexdigest()[:16]


def _fits(sheet: Variant, assignment: Assignment) -> bool:
    slots = assignment.slots
    gap = revised(sheet, slots).max_points - sum(slot.points for slot in slots)
    return len(sheet.problems) == len(slots) and abs(gap) < 1e-6
