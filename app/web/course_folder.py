"""The assignments, builds and class list that a course folder holds."""

from __future__ import annotations

import os
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.assignment import Assignment
from eigensheet.course.families import FAMILIES
from eigensheet.course.settings import COURSE_FILE, Course
from eigensheet.lms.errors import FileError
from eigensheet.lms.roster import read_roster
from eigensheet.lms.students import Student, folded
from eigensheet.sheets import issuing
from eigensheet.sheets.changes import changes
from eigensheet.sheets.manifest import MANIFEST_FILE, Manifest, Variant, read_manifest
from eigensheet.sheets.revising import revised

ROSTER_FILE = "roster.csv"
_OF_OTHER_TOOLS = ("pyproject.toml", "ruff.toml", "pyvenv.cfg")


@dataclass(frozen=True)
class Contents:
    course: Course
    assignments: Mapping[str, Assignment]
    """Also the exams that are not served."""
    builds: tuple[Manifest, ...]
    """The newest first."""
    roster: tuple[Student, ...]
    warnings: tuple[str, ...]
    paths: Mapping[str, Path]
    """The file of each assignment."""
    faults: Mapping[str, str]
    """Why a file is not served as it stands, by its assignment's id or else by its name."""
    families: str
    """A digest of the course's own families."""

    def built(self, assignment: Assignment, student: Student) -> Variant | None:
        """The student's sheet on paper, if there is one, with today's words and points."""
        for build in self._class_builds(assignment.id):
            variant = build.by_email.get(folded(student.email))
            variant = build.by_id.get(folded(student.id), variant)
            if variant and not variant.resit_of:
                return revised(variant, assignment.slots)
        return None

    def drawn(self, assignment: Assignment, student: Student) -> Variant:
        """What the next build would give this student."""
        return issuing.issue(assignment, self.order(assignment, student))[0]

    def order(self, assignment: Assignment, student: Student) -> issuing.Order:
        builds = self._class_builds(assignment.id)
        avoid = frozenset(builds[0].avoided if builds else ())
        return issuing.Order(student.id, student, avoid=avoid)

    def _class_builds(self, assignment_id: str) -> list[Manifest]:
        """This term's builds of an assignment that have a sheet for each student."""
        wanted = (assignment_id, "students", self.course.term)
        covers = ((one, one.cover) for one in self.builds)
        return [
            one for one, cover in covers if (cover.assignment, cover.mode, cover.term) == wanted
        ]


def database_file(course: Path) -> Path:
    """Where the service keeps its work, unless it is given a database."""
    return course / "server" / "eigensheet.sqlite"


def private_folder(course: Path) -> Path:
    """Only its owner reads it, and git ignores it."""
    folder = database_file(course).parent
    folder.mkdir(mode=0o700, exist_ok=True)
    if not (folder / ".gitignore").exists():
        (folder / ".gitignore").write_text("*\n", encoding="utf-8")
    return folder


def students_of(
    folder: Path, roster: Path | None, headers: Mapping[str, str] | None, warnings: list[str]
) -> tuple[Student, ...]:
    if not (roster or (folder / ROSTER_FILE).exists()):
        return ()
    read = read_roster(roster or folder / ROSTER_FILE, headers)
    warnings += read.warnings
    return read.students


def files_of(course: Path) -> Iterator[Path]:
    """The visible files of this course, those at the top first. Of a build, only the manifest."""
    for root, folders, names in os.walk(course):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        is_inside = Path(root) != course
        if not is_inside and FAMILIES in folders:  # Its TOML files are problems, not assignments.
            folders.remove(FAMILIES)
        if is_inside and {COURSE_FILE, MANIFEST_FILE, *_OF_OTHER_TOOLS}.intersection(names):
            folders.clear()
            names = [MANIFEST_FILE] if MANIFEST_FILE in names else []
        for name in sorted(names):
            if not name.startswith(".") and name not in (COURSE_FILE, *_OF_OTHER_TOOLS):
                yield Path(root, name)


def require_id(path: Path, assignment: Assignment, taken: Container[str]) -> None:
    if assignment.id in taken:
        raise FileError(
            f"{path}: another assignment has the id '{assignment.id}'. Give it an id of its own."
        )
    if set(assignment.id) & set("/\\?#%") or not assignment.id.strip("."):
        raise FileError(f"{path}: give it an id with none of / \\ ? # %.")


def doubts(assignments: Iterable[Assignment]) -> Iterator[str]:
    for assignment in assignments:
        yield from assignment.warnings
        yield from assignment.schedule.doubts if assignment.is_served else ()


def builds_in(
    files: list[Path], assignments: Mapping[str, Assignment], warnings: list[str]
) -> tuple[Manifest, ...]:
    paths = [path for path in files if path.name == MANIFEST_FILE]
    builds = []
    newest: dict[str, Path] = {}
    for path in sorted(paths, key=lambda path: path.stat().st_mtime, reverse=True):
        try:
            build = read_manifest(path)
        except EigensheetError as error:
            warnings.append(f"A build is left out, so web and paper may differ. {error}")
            continue
        builds.append(build)
        assignment = assignments.get(build.cover.assignment)
        if not (assignment and assignment.is_served and build.cover.mode == "students"):
            continue
        if build.cover.term != assignment.course.term:
            continue
        if (first := newest.setdefault(assignment.id, path)) != path:
            warnings.append(
                f"{assignment.id} is also built in {path.parent}. A student who is in both "
                f"gets the newer sheet, from {first.parent}."
            )
        elif changed := changes(build, assignment, "students"):
            warnings.append(
                f"{assignment.id} has changed since it was built ({changed[0]}). Students get "
                f"the sheets in {path.parent} until you build it again with --reissue."
            )
    return tuple(builds)
