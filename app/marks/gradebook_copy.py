"""The marks in a copy of the instructor's own gradebook."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from eigensheet.lms.gradebook import EXCUSED, Entry, Filled, Gradebook, Score, fill
from eigensheet.lms.students import Student
from eigensheet.marks.graded import Graded
from eigensheet.sheets.manifest import Manifest


@dataclass(frozen=True)
class GradebookCopy:
    book: Gradebook
    manifest: Manifest
    column: str | None = None

    def check(self) -> None:
        """Raise now what a doubtful column would raise after the marking."""
        self._filled({})

    def write(self, folder: Path, graded: Sequence[Graded], warn: Callable[[str], None]) -> Filled:
        """Only whole marks go in: a provisional 0 in an LMS looks like a final one."""
        filled = self._filled({one.student: _entry(one) for one in graded})
        (folder / filled.name).write_bytes(filled.content)
        for warning in filled.warnings:
            warn(warning)
        return filled

    def _filled(self, points: Mapping[Student, Entry]) -> Filled:
        return fill(
            self.book,
            title=self.manifest.cover.title,
            assignment_id=self.manifest.cover.assignment,
            max_points=self.manifest.variants[0].max_points,
            points=points,
            column=self.column,
        )


def _entry(one: Graded) -> Entry:
    if one.is_excused:
        return EXCUSED
    if not one.is_final:
        return None
    return Score(one.points, one.variant.max_points) if one.variant else one.points
