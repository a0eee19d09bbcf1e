"""The class's feedback, gathered into one PDF and into the archives that an LMS takes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from eigensheet.algebra.errors import EigensheetError
from eigensheet.lms.canvas_archive import CANVAS_FILE, write_canvas_archive
from eigensheet.lms.moodle_archive import write_moodle_archive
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
    """Gather the documents in `folder`. A failure here costs nobody their marks.

    `archive` is Moodle's, and Canvas's goes beside it.
    """
    ordered = sorted(students, key=lambda student: (folded(student.name), folded(student.id)))
    files = [(student, _document(folder, student)) for student in ordered]
    parts = [(describe(student), path) for student, path in files if path.suffix == ".pdf"]
    if parts and (texts := [student.id for student, path in files if path.suffix != ".pdf"]):
        warn(f"{pdf.name} lacks the feedback that is plain text, such as that for {texts[0]}.")
    canvas = archive.with_name(CANVAS_FILE)
    with _reported(archive, warn):
        for warning in write_moodle_archive(archive, [(s, [p]) for s, p in files], submissions):
            warn(warning)
    with _reported(canvas, warn):
        for warning in write_canvas_archive(canvas, dict(files), submissions):
            warn(warning)
    if parts:
        with _reported(pdf, warn):
            bind(parts, pdf)


@contextmanager
def _reported(path: Path, warn: Callable[[str], None]) -> Iterator[None]:
    try:
        yield
    except EigensheetError as error:
        warn(f"{path.name} was not written. {error}")


def _document(folder: Path, student: Student) -> Path:
    text = folder / f"{file_name(student.id)}.txt"
    return text if text.exists() else folder / f"{file_name(student.id)}.pdf"
