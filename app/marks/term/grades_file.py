"""Reading a marks folder's grades.csv back, also after a spreadsheet has saved it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from eigensheet.lms.errors import FileError
from eigensheet.lms.students import Student
from eigensheet.lms.tables import read_table
from eigensheet.marks.graded import (
    HOLDING,
    OLD_OVERRIDE,
    RESUBMITTED,
    TOTAL,
    UNKNOWN_CODE,
)
from eigensheet.marks.term.entries import Entry

_NEEDED = {"student_id", "points", "max_points", "status"}
_NUMBER = re.compile(r"\d{1,9}([.,]\d+)?([eE][+-]?0?\d)?")
_REMEDY = "Grade again, which writes it anew."


def read_grades(path: Path, warn: Callable[[str], None]) -> tuple[list[Entry], list[str]]:
    """An entry for each row, and the code of each row's sheet."""
    if not path.is_file():
        raise FileError(f"{path} is missing. {_REMEDY}")
    table = read_table(path, lambda cells: _NEEDED.issubset(map(str.casefold, cells)))
    if table is None:
        raise FileError(f"{path} lacks one of the columns {', '.join(sorted(_NEEDED))}. {_REMEDY}")
    if table.doubt:
        warn(table.doubt)
    header = [name.casefold() for name in table.header.cells]
    entries, codes = [], []
    for row in table.rows:
        cells = dict(zip(header, row.cells, strict=False))
        try:
            entries.append(_entry(cells))
        except ValueError as error:
            raise FileError(f"{path}, line {row.line}: {error}. {_REMEDY}") from None
        codes.append(cells.get("variant", "").upper())
    return entries, codes


def _entry(cells: Mapping[str, str]) -> Entry:
    student = Student(_text(cells, "student_id"), _text(cells, "name"), _text(cells, "email"))
    status, flags = cells.get("status", "").casefold(), cells.get("flags", "").casefold().split()
    if not (student.id and status):
        raise ValueError("the row has no student_id, or no status")
    most = _number(cells, "max_points")
    if status == "excused":
        return Entry(student, "excused", 0, most)
    points = _number(cells, "points")
    if status == "missing" and not points and "partly-marked" not in flags:
        return Entry(student, "missing", 0, most)
    overridden = cells.get("overridden", "").casefold().split()
    by_hand = TOTAL in overridden
    why = (
        [] if status == "marked" or (status == "missing" and "partly-marked" in flags) else [status]
    )
    if flags and not by_hand:
        why += [flag for flag in flags if flag in HOLDING]
        numbers = (
            x.removeprefix("problem_") for x in cells if x.startswith("problem_") and cells[x]
        )
        if UNKNOWN_CODE in flags and not set(numbers) <= set(overridden):
            why.append(UNKNOWN_CODE)
    remark = " ".join([*why, *[kind for kind in (RESUBMITTED, OLD_OVERRIDE) if kind in flags][:1]])
    return Entry(student, "provisional" if why else "final", points, most, remark, by_hand)


def _text(cells: Mapping[str, str], name: str) -> str:
    """Without the mark that keeps a spreadsheet from taking it for a formula."""
    text = cells.get(name, "")
    return text[1:] if text[:1] == "'" and text[1:2] in ("=", "+", "-", "@") else text


def _number(cells: Mapping[str, str], name: str) -> float:
    text = cells.get(name, "")
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{name} should be a number, and is '{text[:40]}'")
    return float(text.replace(",", "."))
