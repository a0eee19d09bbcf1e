"""Marks in a table with a row for each student and a column for each problem."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from eigensheet.lms import dialects
from eigensheet.lms.dialects import key
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import bare
from eigensheet.lms.tables import Row, Table
from eigensheet.marks.graded import LATE, TOTAL, Decision
from eigensheet.marks.override_rows import Override, OverrideFile, check_comment, decision_in
from eigensheet.sheets.codes import read_code

_PROBLEM = re.compile(
    r"(?:(?:problem|question|exercise|task|aufgabe|[pq])[\s_.]*)?"
    r"([0-9]{1,3})(?:\.0?|(\.[^\W\d][\w-]*))?",
    re.IGNORECASE,
)
_REMARK = re.compile(r"\s*(?:[(\[/]|\bout of\b)", re.IGNORECASE)
_MAXIMUM = re.compile(
    r"\W*(?:out of|max\w*)?\W*([0-9]{1,6}(?:[.,][0-9]+)?)\s*(?:p\w*|marks?)?[\s.)\]]*", re.I
)
_ROLES = {
    **dict.fromkeys(("total", "sum"), TOTAL),
    **dict.fromkeys(("late", "dayslate", "latedays"), LATE),
    **dict.fromkeys(("comment", "comments", "feedback"), "comment"),
    **dict.fromkeys(("version", "variant", "code", "variantcode"), "version"),
}
_NO_MARK = ("-", "–", "—", "absent", "abs", "missing")
_SUMMARY = re.compile(r"max(imum|points)?|outof|pointspossible|mean|median|average|totals?|sum")


@dataclass(frozen=True)
class _Layout:
    students: list[int]
    """The first of these that a row fills says whose it is."""
    names: list[int]
    columns: dict[int, str]
    """The label of each column of points, or `comment` or `version`."""
    maxima: dict[int, float]

    def column(self, role: str) -> int | None:
        return next((index for index, found in self.columns.items() if found == role), None)

    @property
    def problems(self) -> dict[int, str]:
        return {index: label for index, label in self.columns.items() if label[0].isdigit()}


def is_grid(header: Sequence[str]) -> bool:
    layout = _layout(header)
    return bool(layout.students and (layout.problems or {TOTAL, LATE} & {*layout.columns.values()}))


def read_grid(path: Path, table: Table) -> OverrideFile:
    """An override for each filled cell, and a blank one for a student who has none."""
    header = table.header.cells
    layout = _layout(header)
    roles = list(layout.columns.values())
    if twice := next((role for role in roles if roles.count(role) > 1), None):
        raise FileError(f"{path}, row {table.header.line}: two columns are headed {twice}.")
    known = {*layout.students, *layout.names, *layout.columns}
    warnings = [
        f"{path}: the column {title[:40] or index + 1!r} was not read. A column of points is "
        "headed by a problem's number, or by total."
        for index, title in enumerate(header)
        if index not in known and any(row[index] for row in table.rows)
    ]
    rows = []
    for row in table.rows:
        if said := _overrides(path, table, row, layout):
            rows.append(said)
        else:
            warnings.append(
                f"{path}, row {row.line} was taken for a summary, and not read. If it is a "
                "student's, add their name."
            )
    if any(one.field[0].isdigit() for row in rows for one in row):
        rows = list(map(_without_sum, rows))
    found = (one for row in rows for one in row if one.student or not one.is_blank)
    return OverrideFile(tuple(found), tuple(warnings), is_grid=True)


def _layout(header: Sequence[str]) -> _Layout:
    columns, maxima = {}, {}
    for index, title in enumerate(header):
        head, *remark = _REMARK.split(unicodedata.normalize("NFKC", title), maxsplit=1)
        if problem := _PROBLEM.fullmatch(head):
            columns[index] = f"{int(problem[1])}{problem[2] or ''}"
            if remark and (maximum := _MAXIMUM.fullmatch(remark[0])):
                maxima[index] = float(maximum[1].replace(",", "."))
        elif key(head) in _ROLES:
            columns[index] = _ROLES[key(head)]
    found = dialects.layout(header, dialects.PLAIN)
    student = [index for index, title in enumerate(header) if key(title) == "student"]
    students = [*found["id"], *dialects.spare_columns(header), *found["email"]] or student
    names = found["name"] or found["first name"] + found["last name"]
    if student and not found["id"]:
        students = [*students, *student]
    return _Layout(students, [index for index in names if index not in students], columns, maxima)


def _overrides(path: Path, table: Table, row: Row, layout: _Layout) -> list[Override] | None:
    """None for a row that sums up the others."""
    place = f"{path}, row {row.line}"
    student = next((bare(row[i]).removeprefix("'") for i in layout.students if row[i]), "")
    name = " ".join(" ".join(row[i] for i in layout.names).split()).removeprefix("'")
    comment, version = row[layout.column("comment")], row[layout.column("version")]
    if _SUMMARY.fullmatch(key(student + name)) and not version:
        return None
    _refuse_shifted_cells(place, table, row, layout)
    check_comment(place, comment, table)
    said = {
        index: decision_in(f"{place}, column {label}", label, row[index])
        for index, label in layout.columns.items()
        if label not in ("comment", "version") and row[index].casefold() not in ("", *_NO_MARK)
    }
    column = layout.column(TOTAL)
    total = Decision() if column is None else said.pop(column, Decision())
    if layout.problems and all(i in said and said[i].excused for i in layout.problems):
        said, total = {}, Decision(excused=True)
    if not said and not comment and total == Decision() and read_code(version):
        version = ""  # Written by build, so it does not show that this sheet was answered.
    whole = Override(path, row.line, student, TOTAL, replace(total, comment=comment), version, name)
    parts = (
        replace(whole, field=layout.columns[i], decision=decision, out_of=layout.maxima.get(i))
        for i, decision in said.items()
    )
    return [*parts, whole]


def _without_sum(row: Sequence[Override]) -> list[Override]:
    """A total that only adds up its row is left out, or no problem could be dropped later."""
    added = sum(one.decision.points or 0 for one in row if one.field[0].isdigit())
    return [
        replace(one, decision=replace(one.decision, points=None))
        if one.field == TOTAL
        and one.decision.points is not None
        and math.isclose(one.decision.points, added, abs_tol=1e-6)
        else one
        for one in row
    ]


def _refuse_shifted_cells(place: str, table: Table, row: Row, layout: _Layout) -> None:
    if not table.separator:
        return
    if any("\n" in row[i] and table.separator in row[i] for i in (*layout.students, *layout.names)):
        raise FileError(f"{place}: a cell runs on into the next rows. Close its quotes.")
    extra = row.cells[len(table.header.cells) :]
    pairs = zip(row.cells, row.cells[1:], strict=False)
    is_split = table.separator == "," and any(a.isdigit() and b.isdigit() for a, b in pairs)
    if any(extra) or (extra and is_split):
        raise FileError(
            f"{place} has more cells than the header. Write 7.5 rather than 7,5, and put double "
            f"quotes round a name or a comment that contains {table.separator!r}."
        )
