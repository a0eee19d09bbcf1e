"""The instructor's own gradebook export, with the columns of assignments filled."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final, Literal

from eigensheet.lms import dialects
from eigensheet.lms.column_maxima import decimal_mark_of, maximum_of, number_in
from eigensheet.lms.dialects import BLACKBOARD, CANVAS, MOODLE, PLAIN, WORKSHEET
from eigensheet.lms.errors import FileError
from eigensheet.lms.grade_columns import (
    Column,
    find_column,
    is_moodle_activity,
    new_column,
    points_possible,
)
from eigensheet.lms.roster import Export, read_export
from eigensheet.lms.students import Student
from eigensheet.lms.table_edits import Edit, edited
from eigensheet.lms.tables import TABLE_LIMIT, Row, cell
from eigensheet.lms.text import read_bytes
from eigensheet.lms.workbooks import kind_of

EXCUSED: Final = "excused"

_EXCUSED = {"ex", "excused", "exempt", "exempted", "na"}
_LOCKS = (
    "importing this into Moodle's gradebook overrides the activity's grade in every row, blank "
    "ones too. That locks the assignment: marks given in it later no longer count. To avoid that, "
    "fill the assignment's grading worksheet."
)
_NO = {"no", "nein", "non", "nee", "nao", "nei", "nej"}


@dataclass(frozen=True)
class Gradebook:
    path: Path
    content: bytes = field(repr=False)
    export: Export = field(repr=False)

    @property
    def students(self) -> tuple[Student, ...]:
        return tuple(self.export.rows)


@dataclass(frozen=True)
class Score:
    """Points on a sheet with a maximum of its own, which may not be the assignment's."""

    points: float
    out_of: float


Entry = float | Score | Literal["excused"] | None
"""For one cell. A number is out of the assignment's maximum, and None leaves the cell alone."""


@dataclass(frozen=True)
class Marks:
    """What goes into one assignment's column."""

    title: str
    assignment_id: str
    max_points: float
    points: Mapping[Student, Entry]
    column: str | None = None
    """Its header or name, where the title does not find it."""
    option: str = "--column"
    """How the user names the column, for messages."""


@dataclass(frozen=True)
class Filled:
    name: str
    """For the file in the folder of marks."""
    content: bytes = field(repr=False)
    columns: tuple[str, ...]
    """The headers of those that were filled, in the order of the assignments."""
    warnings: tuple[str, ...]
    entered: int
    """How many marks it got."""
    excused: Mapping[str, Sequence[Student]] = field(default_factory=dict)
    """By assignment, those whose cell was already excused in the export."""

    @property
    def column(self) -> str:
        return ", ".join(self.columns)


def read_gradebook(path: Path, headers: Mapping[str, str] | None = None) -> Gradebook:
    content = read_bytes(path, limit=TABLE_LIMIT)
    return Gradebook(path, content, read_export(content, path, headers))


def fill(
    book: Gradebook,
    *,
    title: str,
    assignment_id: str,
    max_points: float,
    points: Mapping[Student, Entry],
    column: str | None = None,
) -> Filled:
    """A copy of the export with one assignment's points in it.

    With no points this only finds the column, which shows a doubtful one before any marking.
    """
    return fill_all(book, [Marks(title, assignment_id, max_points, points, column)])


def fill_all(book: Gradebook, assignments: Sequence[Marks]) -> Filled:
    """A copy of the export with a column filled, or added, for each assignment."""
    export, notes = book.export, list[str]()
    decimal_mark = decimal_mark_of(export)
    everyone = dict.fromkeys(student for marks in assignments for student in marks.points)
    targets = _targets(book, assignments)
    unmatched: list[str] = []
    rows = matched_rows(list(everyone), export, unmatched)
    edits, entered, excused = list[Edit](), 0, {}
    for marks, (column, is_new) in zip(assignments, targets, strict=True):
        values: dict[int, str | float] = {}
        if is_new:
            values[export.table.header.line] = column.header
            if maxima := points_possible(export):
                values[maxima.line] = marks.max_points
            notes.append(_added(export, column, marks.option))
        scale = 1.0 if is_new else _scale(book, column, marks.max_points, decimal_mark, notes)
        due = {} if scale is None else _cells(marks, scale, export, notes)
        cells = {rows[student]: value for student, value in due.items() if student in rows}
        if not is_new:
            cells = _writable(cells, export, column, decimal_mark, notes)
            excused[marks.assignment_id] = [
                one for one, row in rows.items() if dialects.key(row[column.index]) in _EXCUSED
            ]
        entered += len(cells)
        values |= {row.line: value for row, value in cells.items()}
        index = column.index + (sum(edit.insert for edit in edits) if is_new else 0)
        edits.append(Edit(index, values, insert=is_new, decimal_mark=decimal_mark))
    content = edited(book.content, str(book.path), export.table, *edits)
    notes += unmatched
    if any(not is_new and is_moodle_activity(column, export) for column, is_new in targets):
        notes.append(_LOCKS)
    name = f"gradebook{_suffix(book, notes)}"
    warnings = (*export.warnings, *(f"{book.path}: {note}" for note in notes))
    headers = tuple(column.header for column, _ in targets)
    return Filled(name, content, headers, warnings, entered, excused)


def _targets(book: Gradebook, assignments: Sequence[Marks]) -> list[tuple[Column, bool]]:
    """Each assignment's column, and whether it has to be added."""
    if book.export.dialect is WORKSHEET and len(assignments) > 1:
        raise FileError(
            f"{book.path} is the grading worksheet of one assignment, and has no room for "
            f"{len(assignments)}. Export the course's gradebook."
        )
    titles = Counter(marks.title.casefold() for marks in assignments)
    targets, takers = [], dict[str, str]()
    for marks in assignments:
        name = marks.assignment_id
        title = marks.title if titles[marks.title.casefold()] == 1 else name
        found = find_column(
            book.export,
            book.path,
            title=title,
            assignment_id=name,
            asked=marks.column,
            option=marks.option,
        )
        heading = " ".join((marks.column or title).split())
        column = found or new_column(book.export, heading, cell(marks.max_points))
        if column.header in takers:
            raise FileError(
                f"{book.path}: the column '{column.header}' fits both {takers[column.header]} and "
                f"{name}. Give each a column that is named as its title."
            )
        takers[column.header] = name
        targets.append((column, found is None))
    return targets


def _cells(
    marks: Marks, scale: float, export: Export, notes: list[str]
) -> dict[Student, str | float]:
    """What to write for whom. `scale` leads from the assignment's maximum to the column's."""
    cells: dict[Student, str | float] = {}
    by_hand, rescaled, held = list[Student](), list[Student](), list[Student]()
    for student, entry in marks.points.items():
        if isinstance(entry, str):
            if export.dialect in (CANVAS, PLAIN):
                cells[student] = "EX"
            else:
                by_hand.append(student)
        elif not isinstance(entry, Score):
            if entry is not None:
                cells[student] = entry * scale
        elif math.isclose(entry.out_of, marks.max_points):
            cells[student] = entry.points * scale
        elif entry.out_of and marks.max_points:
            cells[student] = entry.points / entry.out_of * marks.max_points * scale
            rescaled.append(student)
        else:
            held.append(student)
    other = f"their sheet of {marks.title} is not out of {cell(marks.max_points)}"
    _note(notes, f"{other}, so the mark is the same share of the column's maximum", rescaled)
    _note(notes, f"{other} and cannot be rescaled, so no mark was entered", held)
    what = f"excused from {marks.title}, which you must enter in {export.dialect.name} by hand"
    _note(notes, what, by_hand)
    return cells


def _suffix(book: Gradebook, notes: list[str]) -> str:
    kind = kind_of(book.content)
    if kind in ("xls", "ods"):
        notes.append(f"the copy is CSV, since {kind} files are read but not written.")
        return ".csv"
    suffix = book.path.suffix.casefold()
    return ".xlsx" if kind else suffix if suffix in (".tsv", ".txt", ".xls") else ".csv"


def _added(export: Export, column: Column, option: str) -> str:
    note = f"no column is called '{column.name}', so one was added, out of {column.maximum}."
    if export.dialect in (MOODLE, BLACKBOARD):
        note += f" Set that maximum in {export.dialect.name}, which does not take it from the file."
    return f"{note} To fill another column, name it with {option}."


def _scale(
    book: Gradebook, column: Column, max_points: float, decimal_mark: str, notes: list[str]
) -> float | None:
    """The column's maximum over the assignment's. None if it is unknown and cannot be 1."""
    export = book.export
    maximum = maximum_of(column, export, book.path, decimal_mark)
    if not maximum and is_moodle_activity(column, export):
        top = max(number_in(row[column.index], decimal_mark) or 0 for row in export.rows.values())
        if top > max_points + 0.005:
            notes.append(
                f"'{column.header}' holds a mark of {cell(top)}, so it is not out of "
                f"{cell(max_points)}, and no mark was entered. Fill the assignment's grading "
                "worksheet, or export again with the display types Real and Percentage."
            )
            return None
    if not maximum or not max_points:
        if export.dialect is not PLAIN:
            notes.append(
                f"'{column.header}' states no maximum, so the points are out of "
                f"{cell(max_points)}. Check that {export.dialect.name} has the same."
            )
        return 1.0
    if not math.isclose(maximum, max_points):
        notes.append(
            f"'{column.header}' is out of {cell(maximum)} and the assignment out of "
            f"{cell(max_points)}, so the points were rescaled."
        )
    return maximum / max_points


def _writable(
    marks: Mapping[Row, str | float],
    export: Export,
    column: Column,
    decimal_mark: str,
    notes: list[str],
) -> dict[Row, str | float]:
    """The marks whose cells are neither excused nor locked."""
    header = export.table.header.cells
    changeable = dialects.column_of(header, "changeable") if export.dialect is WORKSHEET else None
    written, kept, replaced = {}, [], []
    for student, row in export.rows.items():
        if row not in marks:
            continue
        old, new = number_in(row[column.index], decimal_mark), marks[row]
        if dialects.key(row[column.index]) in _EXCUSED or dialects.key(row[changeable]) in _NO:
            kept += [] if isinstance(new, str) else [student]
            continue
        written[row] = new
        if old is not None and (isinstance(new, str) or abs(old - new) > 0.005):
            replaced.append(student)
    _note(notes, f"excused or locked in '{column.header}', so left as it was", kept)
    _note(notes, f"a different mark in '{column.header}' was replaced", replaced)
    return written


def matched_rows(
    students: Sequence[Student], export: Export, notes: list[str]
) -> dict[Student, Row]:
    """Each student's row, where the identifiers leave no doubt."""
    listed = defaultdict(list)
    for entry in export.rows:
        for identifier in entry.identifiers:
            listed[identifier].append(entry)
    claims: dict[Student, list[Student]] = defaultdict(list)
    missing, doubtful = list[Student](), list[Student]()
    for student in students:
        shared = Counter(entry for known in student.identifiers for entry in listed[known])
        likely = {entry: n for entry, n in shared.items() if not _coincidence(student, entry)}
        best = [entry for entry, n in likely.items() if n == max(likely.values())]
        if student in export.rows or len(best) == 1:
            claims[student if student in export.rows else best[0]].append(student)
        else:
            (doubtful if shared else missing).append(student)
    doubtful += [student for rivals in claims.values() if len(rivals) > 1 for student in rivals]
    _note(notes, "no row has this id or email, so no mark was entered", missing)
    _note(notes, "the ids and names do not point to one row, so no mark was entered", doubtful)
    strangers = [entry for entry in export.rows if entry not in claims]
    _note(notes, "not among those graded, so left as it was", strangers)
    return {rivals[0]: export.rows[entry] for entry, rivals in claims.items() if len(rivals) == 1}


def _coincidence(student: Student, entry: Student) -> bool:
    """Whether two people share only a number, as one's Canvas ID may be another's student id."""
    shared = student.identifiers & entry.identifiers
    if len(shared) > 1 or not shared.pop().isdigit():
        return False
    first, second = (
        {dialects.key(word) for word in re.split(r"[\s,-]+", person.name)} - {""}
        for person in (student, entry)
    )
    return not (first <= second or second <= first or len(first & second) > 1)


def _note(notes: list[str], what: str, students: Iterable[Student]) -> None:
    names = [f"{s.name} ({s.id})" if s.name else s.id for s in students]
    if names:
        notes.append(f"{what}: {', '.join(names)}.")
