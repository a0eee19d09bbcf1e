"""The table to fill in when marking on paper: a row for each student, a column for each problem.

It is the one file of a build that the instructor writes in, so a changed one is never replaced.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from eigensheet.lms.errors import FileError
from eigensheet.lms.roster import read_roster
from eigensheet.lms.students import Student, folded
from eigensheet.lms.tables import cell, read_table, write_table
from eigensheet.lms.workbooks import blank_form
from eigensheet.sheets.manifest import Issued, Manifest

MARKS_SHEET = "marks-sheet.csv"
MARKS_WORKBOOK = "marks-sheet.xlsx"

_STATE = ".eigensheet"
_MOST_NAMED = 5


def write_marks_sheets(
    manifest: Manifest, out: Path, warn: Callable[[str], None], course: Path | None = None
) -> None:
    """Where the sheets are nobody's, the rows are those of the `course`'s roster.csv."""
    header, rows = _header(manifest), _rows(manifest, course)
    rows = [[*row, *[""] * (len(header) - len(row))] for row in rows]
    for name in (MARKS_SHEET, MARKS_WORKBOOK):
        path, draft, stamp = out / name, out / _STATE / name, out / _STATE / f"{name}.sha256"
        try:
            if name == MARKS_SHEET:
                write_table(draft, header, rows)
            else:
                draft.write_bytes(blank_form(header, rows, labels=3))
            ours = (_digest(draft), stamp.read_bytes() if stamp.exists() else b"")
            if path.exists() and _digest(path) not in ours:
                draft.unlink()
                _warn_if_outdated(path, header, rows, warn)
            else:
                draft.replace(path)
                stamp.write_bytes(ours[0])
        except OSError as error:  # Windows locks a file that is open in a spreadsheet.
            warn(f"{path} was not written: {error.strerror}. Close it, and build again.")


def _digest(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).hexdigest().encode()


def _header(manifest: Manifest) -> list[str]:
    places = zip(*(variant.problems for variant in manifest.variants), strict=False)
    return [
        "id",
        "name",
        "version" if manifest.cover.mode == "versions" else "code",
        *(_heading(number, problems) for number, problems in enumerate(places, start=1)),
        "total",
        *(["days late"] if manifest.cover.late_penalty else []),
        "comment",
    ]


def _heading(number: int, problems: Sequence[Issued]) -> str:
    """The number is that on the student's paper, so in a shuffled exam the points may differ."""
    worth = {"dropped" if one.dropped else f"out of {cell(one.points)}" for one in problems}
    return f"{number} ({worth.pop()})" if len(worth) == 1 else str(number)


def _rows(manifest: Manifest, course: Path | None) -> list[list[str]]:
    codes = {variant.student: variant.code for variant in manifest.variants if variant.student}
    if not codes:
        code = manifest.variants[0].code if manifest.cover.mode == "shared" else ""
        codes = dict.fromkeys(_enrolled(course), code)
    ordered = sorted(codes, key=lambda student: (folded(student.name), folded(student.id)))
    return [[student.id, student.name, codes[student]] for student in ordered]


def _enrolled(course: Path | None) -> Sequence[Student]:
    with suppress(FileError):  # This build was not asked to read it, so its faults stop nothing.
        return read_roster(course / "roster.csv").students if course else ()
    return ()


def _warn_if_outdated(
    path: Path, header: Sequence[str], rows: Sequence[Sequence[str]], warn: Callable[[str], None]
) -> None:
    table = None
    with suppress(FileError):
        table = read_table(path, lambda cells: "id" in cells)
    if table is None:
        return
    cells = {folded(text).lstrip("'0") for row in table.rows for text in row.cells}
    cells.discard("")
    lacking = [
        row[0]
        for row in rows
        if cells.isdisjoint(folded(text).lstrip("0") for text in (row[0], row[2]))
    ]
    changed = [title for title in header if title[0].isdigit() and title not in table.header.cells]
    faults = [f"Grading goes by today's problems: {', '.join(changed)}."] if changed else []
    if lacking:
        more = " and others" if lacking[_MOST_NAMED:] else ""
        faults.append(f"Add a row for {', '.join(lacking[:_MOST_NAMED])}{more}.")
    if faults:
        warn(f"{path} has been written in, so it stays as it is. {' '.join(faults)}")
