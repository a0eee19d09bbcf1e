"""From a form to the course folder: nothing is written that would not be served."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from dataclasses import dataclass
from datetime import timezone, tzinfo
from itertools import count
from pathlib import Path
from typing import Any

from eigensheet.algebra.errors import EigensheetError
from eigensheet.course import editing
from eigensheet.course.assignment import Assignment, assignment_in
from eigensheet.course.toml_file import TomlFile
from eigensheet.sheets import issuing
from eigensheet.web.errors import Refused
from eigensheet.web.instructor.desk import Desk
from eigensheet.web.instructor.editor import form, rights
from eigensheet.web.instructor.editor.form import Form
from eigensheet.web.instructor.forms import EntryError
from eigensheet.web.store import owners

_LONGEST_ID = 40
_RESERVED = re.compile(r"course|pyproject|ruff|con|prn|aux|nul|(com|lpt)[0-9]")


@dataclass(frozen=True)
class Source:
    """The file that a form starts from. It is empty for an assignment made from nothing."""

    text: str = ""
    assignment: Assignment | None = None
    path: Path | None = None
    """None if saving makes a new file."""

    @property
    def data(self) -> dict[str, Any]:
        return tomllib.loads(self.text)

    @property
    def version(self) -> str:
        return editing.version_of(self.text)

    def zone(self, desk: Desk) -> tzinfo:
        if self.assignment:
            return self.assignment.schedule.zone
        return desk.site.course.zone or timezone.utc


def source_of(desk: Desk, assignment_id: str, *, to_copy: bool = False) -> Source:
    shelf = desk.site.shelf
    rights.visible(desk, assignment_id)
    path = shelf.path_of(assignment_id)
    try:
        file = TomlFile.read(path)
        assignment = assignment_in(file, desk.site.course)
    except EigensheetError as error:
        reason = _without_folder(desk, error)
        raise Refused(409, f"The file has a fault. Correct it there first. {reason}") from None
    if assignment.id != assignment_id:
        raise Refused(409, f"{path.name} has another id now. Open it from the list again.")
    return Source(file.text, assignment, None if to_copy else path)


def save(desk: Desk, source: Source, new: Form, version: str) -> str:
    """Returns the id of the assignment."""
    if version != source.version:
        raise editing.Outdated("The assignment was changed by someone else in the meantime.")
    if not new.rows:
        raise EntryError("Add at least one problem.")
    zone, course = source.zone(desk), desk.site.course
    old, tables = form.of_file(source.data, zone), source.data.get("problem", [])
    if not new.settings["title"] and (old.settings["title"] or not source.path):
        raise EntryError("Give the assignment a title.")
    origins = [row.origin for row in new.rows if row.origin is not None]
    if len(set(origins)) < len(origins) or max(origins, default=-1) >= len(tables):
        raise EntryError("This form does not fit the assignment. Open the editor again.")
    if source.path and source.assignment and rights.is_issued(desk, source.assignment.id):
        _keep_questions(old, new)
    problems = [
        form.placed(number, row, {} if row.origin is None else tables[row.origin])
        for number, row in enumerate(new.rows, start=1)
    ]
    settings = dict(form.changed_settings(old.settings, new.settings, zone))
    path = source.path or _free_path(desk, new.settings["title"])
    if not source.path:
        settings["id"] = None
    text = editing.edited(source.text, settings, problems)
    try:
        assignment = assignment_in(TomlFile(path, text), course)
        issuing.issue(assignment, issuing.Order("all"))
    except EigensheetError as error:
        # The lines are those of a text that nobody has seen.
        reason = re.sub(rf"{re.escape(str(path))}(, line \d+)?: ", "", str(error))
        reason = reason.replace(" to 'ask'", " to the parts")
        raise EntryError(reason[:1].upper() + reason[1:]) from None
    if not source.path:
        editing.write(course.folder, path, text, None)
        with desk.site.db.transaction() as tx:
            owners.set_owner(tx, assignment.id, desk.group.id)
    elif text != source.text:
        editing.write(course.folder, path, text, version)
    desk.site.shelf.refresh()
    return assignment.id


def _keep_questions(old: Form, new: Form) -> None:
    if [row.question for row in old.rows] != [row.question for row in new.rows]:
        raise EntryError(
            "Students have their sheets by now, so the problems, their order and their parts "
            "stay as they are. Drop or excuse a problem, or make a copy of the assignment."
        )


def _free_path(desk: Desk, title: str) -> Path:
    """Named after the title, with an id that no file, sheet or link has had."""
    plain = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode().lower()
    stem = "-".join(re.findall(r"[a-z0-9]+", plain))[:_LONGEST_ID].rstrip("-") or "assignment"
    folder, contents = desk.site.course.folder, desk.site.shelf.contents
    taken = {*contents.assignments, *(one.cover.assignment for one in contents.builds)}
    taken = {name.casefold() for name in (*taken, *(one.stem for one in folder.glob("*.toml")))}
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    with desk.site.db.reading() as tx:
        name = next(
            name
            for name in names
            if not (name in taken or _RESERVED.fullmatch(name) or owners.users(tx, name))
        )
    return folder / f"{name}.toml"


def _without_folder(desk: Desk, error: EigensheetError) -> str:
    return str(error).replace(f"{desk.site.course.folder}/", "")
