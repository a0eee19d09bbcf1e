"""The class's feedback, gathered into one PDF and into the archives that an LMS takes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from eigensheet.algebra.errors import EigensheetError
from eigensheet.lms.moodle_archive import has_participants, write_moodle_archive
from eigensheet.lms.students import Student, describe, file_name, folded
from eigensheet.lms.submissions import Submission
from eigensheet.typeset.binding import bind


def gather(
    folder: Path,
    pdf: Path,
    archive: Path,
    students: Sequence[Student],
    submissions: Sequence[Submission],
    warn: Callable[[str], None],
) -> None:
    """Gather the documents in `folder`. A failure here costs nobody their marks."""
    ordered = sorted(students, key=lambda student: (folded(student.name), folded(student.id)))
    files = [(student, _document(folder, student)) for student in ordered]
    parts = [(describe(student), path) for student, path in files if path.suffix == ".pdf"]
    if parts and (texts := [student.id for student, path in files if path.suffix != ".pdf"]):
        warn(f"{pdf.name} lacks the feedback that is plain text, such as that for {texts[0]}.")
    try:
        warnings = write_moodle_archive(archive, [(s, [path]) for s, path in files], submissions)
        for warning in warnings if has_participants(students, submissions) else ():
            warn(warning)
    except EigensheetError as error:
        warn(f"{archive.name} was not written. {error}")
    try:
        if parts:
            bind(parts, pdf)
    except EigensheetError as error:
        warn(f"{pdf.name} was not written. {error}")


def _document(folder: Path, student: Student) -> Path:
    text = folder / f"{file_name(student.id)}.txt"
    return text if text.exists() else folder / f"{file_name(student.id)}.pdf"
