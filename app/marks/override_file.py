"""The tables in which the instructor gives marks and comments."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from eigensheet.generator.spelling import unknown
from eigensheet.grader.answer_file import labels_in
from eigensheet.lms.dialects import key
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import bare, folded
from eigensheet.lms.tables import Row, Table, read_table
from eigensheet.marks.graded import TOTAL, Decision
from eigensheet.marks.override_grid import is_grid, read_grid
from eigensheet.marks.override_rows import Override, OverrideFile, check_comment, decision_in

__all__ = ["Override", "OverrideFile"]

OVERRIDES_FILE = "overrides.csv"
_SUFFIXES = (".csv", ".xlsx", ".ods", ".xls")
OVERRIDES_FILES = tuple(f"overrides{suffix}" for suffix in _SUFFIXES)
"""What a spreadsheet may have saved a marks folder's table as. All of them count."""

_HEADER = "student,field,points,comment"
_COLUMNS = {
    **dict.fromkeys(("student", "studentid", "id"), "student"),
    **dict.fromkeys(("field", "problem"), "field"),
    **dict.fromkeys(("comment", "comments"), "comment"),
    **dict.fromkeys(("version", "variant"), "version"),
    "points": "points",
}
_OF_A_FORM = re.compile(r"\d\.[^\W\d]|^(timestamp|completion time)$", re.IGNORECASE)


def start_overrides(marks: Path) -> None:
    """Give a marks folder an empty table, unless it has one."""
    with suppress(FileExistsError), (marks / OVERRIDES_FILE).open("xb") as file:
        file.write(f"{_HEADER}\r\n".encode())


def holds_marks(path: Path) -> bool:
    """Whether what was named as the submissions is a table of points, and not of answers."""
    table = None
    with suppress(FileError):
        table = read_table(path, _is_header) if path.is_file() else None
    if table is None or any(map(_OF_A_FORM.search, table.header.cells)):
        return False
    read = [i for i, name in enumerate(_columns(table.header.cells)) if name != "comment"]
    return not any(labels_in(row[i]) for row in table.rows for i in read)


def read_overrides(path: Path) -> OverrideFile:
    """A table with a row for each mark, or one with a row for each student."""
    table = read_table(path, _is_header)
    if table is None:
        raise FileError(
            f"{path} has no header row. Start it with {_HEADER} or, for a row a student and a "
            "column a problem, with id,name,1,2."
        )
    read = _read_list(path, table) if _is_list(table.header.cells) else read_grid(path, table)
    return replace(read, warnings=(*filter(None, [table.doubt]), *read.warnings))


def read_own(marks: Path) -> OverrideFile:
    """A marks folder's table, in every format that it is saved in. These must not disagree."""
    rows: list[Override] = []
    warnings: list[str] = []
    for path in filter(Path.exists, (marks / name for name in OVERRIDES_FILES)):
        read, earlier = read_overrides(path), {_subject(row): row for row in rows}
        warnings += read.warnings
        if rows and read.rows:
            warnings.append(f"The rows of both {rows[0].file} and {path} count. Keep one file.")
        for row in read.rows:
            rival = earlier.get(_subject(row))
            if rival is None or Decision() in (row.decision, rival.decision):
                rows.append(row)
            elif rival.decision != row.decision:
                raise FileError(
                    f"{row.place} and {rival.place} differ on {row.field} of {row.student}. "
                    "Delete the file or the row that is out of date."
                )
    return OverrideFile(tuple(rows), tuple(warnings))


def read_named(path: Path) -> OverrideFile:
    """Only this file, with a warning if its namesake in another format says more."""
    read = read_overrides(path)
    said, warnings = {(_subject(row), row.decision) for row in read.rows}, list(read.warnings)
    for twin in (path.with_suffix(suffix) for suffix in _SUFFIXES):
        if twin.is_file() and not twin.samefile(path):
            with suppress(FileError):
                rows = (row for row in read_overrides(twin).rows if row.decision != Decision())
                if any((_subject(row), row.decision) not in said for row in rows):
                    warnings.append(f"{twin} has other marks than {path.name}, and was not read.")
    if all(row.is_blank for row in read.rows):
        warnings.append(f"{path} has no marks in it.")
    return replace(read, warnings=tuple(warnings))


def _subject(row: Override) -> tuple[str, str]:
    return folded(row.student), row.field.casefold()


def _is_header(cells: Sequence[str]) -> bool:
    return _is_list(cells) or is_grid(cells)


def _is_list(cells: Sequence[str]) -> bool:
    return {"student", "field", "points"} <= set(_columns(cells))


def _read_list(path: Path, table: Table) -> OverrideFile:
    """The rows that say something. One with only a student and a field is still to be filled."""
    names = _columns(table.header.cells)
    warnings = []
    for title, name in zip(table.header.cells, names, strict=True):
        if name and names.count(name) > 1:
            raise FileError(f"{path}, row {table.header.line}: two columns give the {name}.")
        if title and not name and "comment" not in names:
            hint = unknown("column", title, dict.fromkeys(_COLUMNS.values()))
            warnings.append(f"{path}: a column was not read. {hint}")
    column = {name: index for index, name in enumerate(names) if name}
    rows = (_override(path, table, row, column) for row in table.rows)
    return OverrideFile(tuple(row for row in rows if not row.is_blank), tuple(warnings))


def _columns(titles: Sequence[str]) -> list[str]:
    return [_COLUMNS.get(key(title), "") for title in titles]


def _override(path: Path, table: Table, row: Row, column: dict[str, int]) -> Override:
    place = f"{path}, row {row.line}"
    field, points, comment = (row[column.get(name)] for name in ("field", "points", "comment"))
    if table.separator:
        _refuse_split_cells(place, table, row, column["points"])
    if key(field) == "excused" and not points:
        field, points = TOTAL, field
    decision = decision_in(place, field, points, comment)
    check_comment(place, comment, table)
    if decision.points is not None and not field:
        raise FileError(f"{place} has no field. Write one such as 1.Q, a problem number or total.")
    student, version = bare(row[column["student"]]), row[column.get("version")]
    return Override(path, row.line, student, field or TOTAL, decision, version)


def _refuse_split_cells(place: str, table: Table, row: Row, points: int) -> None:
    if len(re.findall(r"[,;\t|]", row[0])) > 1 and not any(row.cells[1:]):
        raise FileError(
            f"{place} is all one cell. Separate cells with {table.separator!r}, as in the header."
        )
    whole, rest = row[points], row[points + 1]
    fits = len(row.cells) == len(table.header.cells)
    is_label = fits and _columns([table.header[points + 1]]) in (["student"], ["field"])
    if table.separator == "," and re.fullmatch(r"\d*", whole) and rest.isdigit() and not is_label:
        raise FileError(
            f"{place}: {whole},{rest} may be one number or two cells, as commas separate the cells "
            f"here. Write {whole or 0}.{rest} for the number, or put words in the comment."
        )
    if any(row.cells[len(table.header.cells) :]):
        raise FileError(
            f"{place} has more cells than the header. Put double quotes round a comment that "
            f"contains {table.separator!r}."
        )
