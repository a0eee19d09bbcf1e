"""The table in which the instructor gives marks and comments."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from eigensheet.generator.spelling import unknown
from eigensheet.lms.errors import FileError
from eigensheet.lms.tables import Row, Table, read_table
from eigensheet.marks.one_student import TOTAL, Decision

OVERRIDES_FILE = "overrides.csv"

_HEADER = "student,field,points,comment"
_LONGEST_COMMENT = 1500
_COLUMNS = {
    **dict.fromkeys(("student", "studentid", "id"), "student"),
    **dict.fromkeys(("field", "problem"), "field"),
    **dict.fromkeys(("comment", "comments"), "comment"),
    **dict.fromkeys(("version", "variant"), "version"),
    "points": "points",
}
_POINTS = re.compile(r"[0-9]{1,6}([.,][0-9]*)?|[.,][0-9]+")


@dataclass(frozen=True)
class Override:
    """A row as it was typed: nothing has checked yet that its student and field exist."""

    file: Path
    line: int
    student: str
    field: str
    decision: Decision
    version: str = ""

    @property
    def place(self) -> str:
        return f"{self.file}, row {self.line}"


@dataclass(frozen=True)
class OverrideFile:
    rows: tuple[Override, ...] = ()
    warnings: tuple[str, ...] = ()


def start_overrides(marks: Path) -> None:
    """Give a marks folder an empty table, unless it has one."""
    with suppress(FileExistsError), (marks / OVERRIDES_FILE).open("xb") as file:
        file.write(f"{_HEADER}\r\n".encode())


def read_overrides(path: Path) -> OverrideFile:
    """The rows that say something. One with only a student and a field is still to be filled."""
    table = read_table(path, lambda cells: {"student", "field", "points"} <= set(_columns(cells)))
    if table is None:
        raise FileError(f"{path} has no header row. Start it with {_HEADER}.")
    names = _columns(table.header.cells)
    warnings = [table.doubt] if table.doubt else []
    for title, name in zip(table.header.cells, names, strict=True):
        if name and names.count(name) > 1:
            raise FileError(f"{path}, row {table.header.line}: two columns give the {name}.")
        if title and not name and "comment" not in names:
            hint = unknown("column", title, dict.fromkeys(_COLUMNS.values()))
            warnings.append(f"{path}: a column was not read. {hint}")
    column = {name: index for index, name in enumerate(names) if name}
    rows = (_override(path, table, row, column) for row in table.rows)
    said = tuple(row for row in rows if row.decision != Decision() or row.version)
    return OverrideFile(said, tuple(warnings))


def _columns(titles: Sequence[str]) -> list[str]:
    return [_COLUMNS.get(re.sub(r"[\s_-]", "", title.casefold()), "") for title in titles]


def _override(path: Path, table: Table, row: Row, column: dict[str, int]) -> Override:
    place = f"{path}, row {row.line}"
    points, comment = row[column["points"]], row[column.get("comment")]
    if table.separator:
        _refuse_split_cells(place, table, row, column["points"])
    if points and not _POINTS.fullmatch(points):
        raise FileError(
            f"{place}: {points[:40]!r} is not a number of points. Write the points that the "
            "student gets, such as 2.5 or 2,5, with no sign."
        )
    if len(comment) > _LONGEST_COMMENT:
        raise FileError(f"{place}: shorten the comment to {_LONGEST_COMMENT} characters.")
    if "\n" in comment and any(
        re.search(rf"{re.escape(table.separator)}\s*(\d+(\.\w+)?|{TOTAL})\s*[,;\t|]\s*\d", line)
        for line in comment.splitlines()[1:]
        if table.separator
    ):
        raise FileError(f"{place}: the comment runs on into the next rows. Close its quotes.")
    field = row[column["field"]]
    if points and not field:
        raise FileError(f"{place} has no field. Write one such as 1.Q, a problem number or total.")
    decision = Decision(float(points.replace(",", ".")) if points else None, comment)
    student, version = row[column["student"]], row[column.get("version")]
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
