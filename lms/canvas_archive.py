"""The zip that Canvas's "Re-Upload Submissions" takes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from eigensheet.lms.archives import write_archive
from eigensheet.lms.students import Student, some_ids
from eigensheet.lms.submissions import Submission, sort_by_student

CANVAS_FILE = "canvas-feedback.zip"


def write_canvas_archive(
    path: Path, files: Mapping[Student, Path], submissions: Sequence[Submission]
) -> list[str]:
    """Name each student's file as a reply to their upload, and return warnings.

    Nothing is written if nobody uploaded a file to Canvas.
    """
    from_canvas = [one for one in submissions if one.sender.system == "canvas"]
    pile = sort_by_student(from_canvas, list(files)).by_student
    stems = {student: _stem(theirs) for student, theirs in pile.items() if theirs}
    named = [(f"{stem}{files[s].suffix}", files[s]) for s, stem in stems.items() if stem]
    if named:
        write_archive(path, named)
    if left_out := [student for student, stem in stems.items() if not stem]:
        return [
            f"No feedback in {path.name} for {some_ids(left_out)}: Canvas takes it only in reply "
            "to a file that was uploaded under the student's name. Attach theirs in SpeedGrader."
        ]
    return []


def _stem(theirs: Sequence[Submission]) -> str:
    """Canvas takes the first two numbers for the user and for a file of their latest attempt."""
    newest = max((one.sender for one in theirs), key=lambda sender: sender.attachment)
    user, *others = {one.sender.identifiers[0] for one in theirs}
    if others or not user.isdigit() or not newest.attachment:
        return ""
    name = "".join(filter(str.isalpha, newest.name))[:80] or "student"
    return f"{name}_{user}_{newest.attachment}_feedback"
