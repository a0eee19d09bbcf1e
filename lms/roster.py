"""The class list: a table with the columns id, name and email, or the export of an LMS."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from eigensheet.lms import dialects
from eigensheet.lms.dialects import BLACKBOARD, BRIGHTSPACE, CANVAS, MOODLE, PLAIN, Dialect
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import Student, bare, folded
from eigensheet.lms.tables import TABLE_LIMIT, Row, Table, table_in
from eigensheet.lms.text import read_bytes

_ROUNDED_ID = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)
_CANVAS_TEST_NAMES = {"studenttest", "teststudent"}
_CANVAS_TEST_LOGIN = re.compile(r"[0-9a-f]{40}")


@dataclass(frozen=True)
class Roster:
    students: tuple[Student, ...]
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Export:
    """A class list together with the table that it stands in."""

    dialect: Dialect
    table: Table
    columns: dict[str, int]
    """By role, those that say who a student is."""
    rows: dict[Student, Row]
    preamble: tuple[Row, ...]
    """Canvas's rows between the header and the students."""
    warnings: tuple[str, ...]


def read_roster(path: Path, headers: Mapping[str, str] | None = None) -> Roster:
    export = read_export(read_bytes(path, limit=TABLE_LIMIT), path, headers)
    return Roster(tuple(export.rows), export.warnings)


def read_export(data: bytes, path: Path, headers: Mapping[str, str] | None = None) -> Export:
    """`headers` are by role, for an export in a language that is not known."""
    table, dialect = _class_table(data, path, headers or {})
    columns = _columns(table.header, dialect, path)
    named = any("name" in role.split() for role in columns)
    warnings = [table.doubt] if table.doubt else []
    warnings += [
        f"{path} has no column '{title}', which --header gives as the {role}."
        for role, title in (headers or {}).items()
        if not dialects.columns_of(table.header.cells, role)
    ]
    rows: dict[Student, Row] = {}
    lines: dict[str, int] = {}
    preamble = []
    group = (
        dialects.column_of(table.header.cells, "group") if dialect is dialects.WORKSHEET else None
    )
    for row in table.rows:
        place = f"{path}, line {row.line}"
        _check_shape(row, table, columns, place)
        cells = _cells(row, columns, dialect)
        if dialect is CANVAS and not rows and _is_preamble(cells):
            preamble.append(row)
        elif not _is_test_student(cells, dialect):
            student = _student(cells, dialect, place)
            first = lines.setdefault(folded(student.id), row.line)
            if first != row.line:
                raise FileError(
                    f"{path}, lines {first} and {row.line}: the id {student.id} appears twice. "
                    "Remove one row, or give each student an id of their own."
                )
            if named and not student.name:
                warnings.append(f"{place}: '{student.id}' has no name. Is this row a student?")
            rows[replace(student, group=row[group])] = row
    if not rows:
        raise FileError(f"{path} lists no students. Add a row for each below the header.")
    if dialect in (PLAIN, MOODLE):
        spare = [i for i in dialects.spare_columns(table.header.cells) if i not in columns.values()]
        rows = _with_aliases(rows, spare)
    return Export(dialect, table, columns, rows, tuple(preamble), tuple(warnings))


def _class_table(data: bytes, path: Path, headers: Mapping[str, str]) -> tuple[Table, Dialect]:
    def below(is_header: Callable[[Sequence[str]], object]) -> Table | None:
        def accepts(cells: Sequence[str]) -> bool:
            return bool(is_header(dialects.translated(cells, headers)))

        table = table_in(data, str(path), accepts)
        if table is None:
            return None
        header = replace(table.header, cells=dialects.translated(table.header.cells, headers))
        return replace(table, header=header)

    table = below(dialects.dialect_of)
    if table and (dialect := dialects.dialect_of(table.header.cells)):
        return table, dialect
    table = below(lambda cells: dialects.columns_of(cells, "email"))
    if table:  # Only now, as a title row may also have a cell that says Email.
        column = dialects.column_of(table.header.cells, "email")
        if any("@" in row[column] for row in table.rows):
            return table, MOODLE
    if table := below(dialects.spare_columns):
        return table, PLAIN
    table = table_in(data, str(path), lambda cells: sum(map(bool, cells)) > 1)
    seen = [title[:40] for title in table.header.cells if title][:8] if table else []
    found = f" Its first row has {', '.join(seen)}." if seen else ""
    raise FileError(
        f"{path} has no column called id. Give it the header row id,name,email or, for an export "
        'in another language, say which column is which: --header id="Its header" --header '
        f'name="Its header".{found}'
    )


def _columns(header: Row, dialect: Dialect, path: Path) -> dict[str, int]:
    found = dialects.layout(header.cells, dialect)
    for role, columns in found.items():
        if len(columns) > 1:
            raise FileError(f"{path}, line {header.line}: two columns hold the {role}. Rename one.")
    return {role: columns[0] for role, columns in found.items() if columns}


def _with_aliases(rows: dict[Student, Row], columns: Sequence[int]) -> dict[Student, Row]:
    """The students, known also by what these columns hold for them and for nobody else."""
    offered = {student: {bare(row[i]): None for i in columns} for student, row in rows.items()}
    uses = Counter(
        name for one, names in offered.items() for name in one.identifiers | set(map(folded, names))
    )

    def known(student: Student) -> Student:
        new = (
            name
            for name in offered[student]
            if name and uses[folded(name)] == 1 and not _ROUNDED_ID.fullmatch(name)
            if folded(name) not in student.identifiers
        )
        return replace(student, aliases=(*student.aliases, *new))

    return {known(student): row for student, row in rows.items()}


def _check_shape(row: Row, table: Table, columns: dict[str, int], place: str) -> None:
    for role, column in columns.items():
        is_wrapped_name = "name" in role.split() and table.separator not in row[column]
        if table.separator and "\n" in row[column] and not is_wrapped_name:
            raise FileError(f"{place}: a cell runs on into the next rows. Close its quotes.")
    if any(row.cells[len(table.header.cells) :]):
        raise FileError(
            f"{place}: the row has more cells than the header. "
            'Put quotes round a name that has a comma: "Lee, Ada".'
        )


def _cells(row: Row, columns: dict[str, int], dialect: Dialect) -> dict[str, str]:
    """What the row holds for each role, without the marks that protect an identifier."""
    cells = {role: " ".join(row[columns.get(role)].split()) for role in dialect.roles}
    for role in dialect.identifiers:
        cells[role] = bare(cells[role])
        if dialect is BRIGHTSPACE:
            cells[role] = cells[role].removeprefix("#")
    if dialect is PLAIN and "id" in columns and not cells["id"]:
        cells["username"] = cells["other id"] = ""  # someone has left the id out by mistake
    if number := re.fullmatch(r"\D*(\d+)", cells.get("participant", "")):
        cells["participant"] = f"participant {number[1]}"
    return cells


def _is_preamble(cells: dict[str, str]) -> bool:
    """Points Possible and the posting policy, in any language."""
    return not any(cells[role] for role in CANVAS.identifiers) and "," not in cells["name"]


def _is_test_student(cells: dict[str, str], dialect: Dialect) -> bool:
    """The account with which an instructor sees the course as a student would."""
    if dialect is CANVAS and not cells["sis id"]:
        name = dialects.key(_name(cells, dialect))
        return name in _CANVAS_TEST_NAMES or bool(_CANVAS_TEST_LOGIN.fullmatch(cells["sis login"]))
    return dialect is BLACKBOARD and cells["username"].casefold().endswith("_previewuser")


def _student(cells: dict[str, str], dialect: Dialect, place: str) -> Student:
    identifiers = [cells[role] for role in dialect.identifiers if cells[role]]
    if not identifiers:
        raise FileError(f"{place}: the id is empty. Fill it in or remove the row.")
    identifier = identifiers[0]
    if _ROUNDED_ID.fullmatch(identifier):
        raise FileError(
            f"{place}: a spreadsheet has rounded the id to {identifier}. "
            "Export the list again with that column formatted as text."
        )
    others = (text for text in identifiers if not _ROUNDED_ID.fullmatch(text))
    aliases = tuple(dict.fromkeys(text for text in others if folded(text) != folded(identifier)))
    email = cells["email"] or next((text for text in identifiers if "@" in text), "")
    return Student(identifier, _name(cells, dialect), email, aliases)


def _name(cells: dict[str, str], dialect: Dialect) -> str:
    if dialect is CANVAS and cells["name"].count(",") == 1:
        last, first = cells["name"].split(",")
        return f"{first.strip()} {last.strip()}".strip()
    return cells["name"] or f"{cells['first name']} {cells['last name']}".strip()
