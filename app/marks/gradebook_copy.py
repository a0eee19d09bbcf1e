"""The marks in a copy of the instructor's own gradebook."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from eigensheet.lms.gradebook import Filled, Gradebook, fill
from eigensheet.lms.students import Student
from eigensheet.marks.one_student import Graded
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
        filled = self._filled({one.student: one.points if one.is_final else None for one in graded})
        (folder / filled.name).write_bytes(filled.content)
        for warning in filled.warnings:
            warn(warning)
        return filled

    def _filled(self, points: Mapping[Student, float | None]) -> Filled:
        return fill(
            self.book,
            title=self.manifest.cover.title,
            assignment_id=self.manifest.cover.assignment,
            max_points=self.manifest.variants[0].max_points,
            points=points,
            column=self.column,
        )
