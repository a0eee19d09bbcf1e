"""A term's gradebook as tables, and in a copy of an LMS's export."""

from __future__ import annotations

import glob
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from eigensheet.lms.errors import FileError
from eigensheet.lms.gradebook import EXCUSED, Filled, Gradebook, Marks, fill_all
from eigensheet.lms.tables import write_table
from eigensheet.marks.carrying_over import named
from eigensheet.marks.term.entries import Entry
from eigensheet.marks.term.joining import Term

_START = ("student_id", "name")
_NOTES = (*_START, "assignment", "kind", "detail")


def notes_path(out: Path) -> Path:
    return out.with_name(f"{out.stem}-notes.csv")


def upload_path(out: Path, filled: Filled) -> Path:
    return out.with_name(f"{out.stem}-upload{Path(filled.name).suffix}")


def earlier_uploads(out: Path) -> list[Path]:
    return sorted(out.parent.glob(f"{glob.escape(out.stem)}-upload.*"))


def paths(out: Path, filled: Filled | None) -> list[Path]:
    return [out, notes_path(out), *([upload_path(out, filled)] if filled else [])]


def check_target(out: Path) -> None:
    """Only an earlier gradebook is ever written over."""
    if out.suffix.casefold() != ".csv" or out.is_dir():
        raise FileError("--out takes a file whose name ends in .csv, such as gradebook.csv.")
    for path, known in ((out, b"total"), (notes_path(out), b"detail")):
        if path.is_file() and path.stat().st_size:
            with path.open("rb") as file:
                header = file.readline(100_000)
            if b"student_id" not in header or known not in header or b"max_points" in header:
                raise FileError(f"{path} is in the way. Give --out another name.")


def filled_export(term: Term, book: Gradebook, headers: Mapping[str, str]) -> Filled:
    """Only final marks go in. `headers` name the export's columns, by assignment."""
    assignments = [
        Marks(
            column.title,
            column.id,
            column.max_points,
            {
                row.student: EXCUSED
                if (entry := row.cells[column.id]).state == "excused"
                else (entry.points if entry.state == "final" else None)
                for row in term.rows
            },
            headers.get(column.id),
            f'--column {column.id}="HEADER"',
        )
        for column in term.columns
        if column.id not in term.unmarked
    ]
    filled = fill_all(book, assignments)
    return replace(filled, warnings=(*filled.warnings, *_excused_there_only(term, book, filled)))


def _excused_there_only(term: Term, book: Gradebook, filled: Filled) -> Iterator[str]:
    cells = {row.student: row.cells for row in term.rows}
    for name, students in filled.excused.items():
        if ids := [x.id for x in students if cells[x][name].state not in ("excused", "not due")]:
            yield (
                f"{book.path}: {name} is excused there, but still counts in the total: "
                f"{named(ids)}. To excuse it here too, override their total with EX."
            )


def write_term(term: Term, out: Path, filled: Filled | None, *, with_grades: bool) -> None:
    header = [*_START, *(column.id for column in term.columns), "total"] + ["grade"] * with_grades
    rows: list[list[str | float]] = [
        [
            row.student.id,
            row.student.name,
            *(_shown(row.cells[column.id]) for column in term.columns),
            "" if row.total is None else row.total,
            *([row.grade] if with_grades else []),
        ]
        for row in term.rows
    ]
    notes = [(x.student.id, x.student.name, x.assignment, x.kind, x.detail) for x in term.notes]
    _whole(out, lambda draft: write_table(draft, header, rows))
    if notes:
        _whole(notes_path(out), lambda draft: write_table(draft, _NOTES, notes))
    else:
        notes_path(out).unlink(missing_ok=True)
    if filled:
        _whole(upload_path(out, filled), lambda draft: draft.write_bytes(filled.content))


def _shown(entry: Entry) -> str | float:
    return entry.points if entry.has_points else "excused" if entry.state == "excused" else ""


def _whole(path: Path, write: Callable[[Path], object]) -> None:
    draft = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write(draft)
        draft.replace(path)
    except OSError as error:
        raise FileError(
            f"{path} cannot be written: {error.strerror}. Close it if it is open, or give --out "
            "another name."
        ) from None
    finally:
        if draft.exists():
            draft.unlink()
