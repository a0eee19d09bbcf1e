"""Tables in and out: workbooks, CSV as spreadsheets save it, and cells that stay text."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from eigensheet.lms.errors import FileError
from eigensheet.lms.text import MEGABYTE, decode, read_bytes
from eigensheet.lms.workbooks import kind_of, read_sheets

TABLE_LIMIT = 10 * MEGABYTE

_SEPARATORS = ",;\t|"
# A spreadsheet set to another separator starts a new cell after a semicolon or a tab too. There a
# sign counts only before a name, which leaves the rows of a matrix as they are.
_FORMULA_START = re.compile(r"^(?=\s*[=+\-@])|(?<=[;\t\r\n])(?=\s*[=@]|[+-][^;\t\r\n]*[A-Za-z]{2})")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060]")


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]

    def __getitem__(self, column: int | None) -> str:
        """A cell, which is empty if the table has no such column or the row ends early."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    header: Row
    rows: tuple[Row, ...]
    doubt: str = ""
    separator: str = ""
    """Between the cells, if the file is text."""
    sheet: str = ""
    """Which one holds the table, if the file is a workbook."""


def read_table(path: Path, is_header: Callable[[Sequence[str]], bool]) -> Table | None:
    """The rows below the first that `is_header` accepts, or None if it accepts none.

    The file is CSV, xlsx, xls or ods. Title rows, empty rows and repeats of the header are left
    out.
    """
    return table_in(read_bytes(path, limit=TABLE_LIMIT), str(path), is_header)


def table_in(data: bytes, name: str, is_header: Callable[[Sequence[str]], bool]) -> Table | None:
    """As `read_table`, for the content of the file called `name`."""
    if kind_of(data):
        return _in_workbook(data, name, is_header)
    text = decode(data, name)
    found = [
        replace(table, doubt=text.doubt, separator=separator)
        for separator in _SEPARATORS
        if (table := _below_header(_records(text.content, separator, name), is_header))
    ]
    return max(found, key=lambda table: len(table.header.cells), default=None)


def _in_workbook(
    data: bytes, name: str, is_header: Callable[[Sequence[str]], bool]
) -> Table | None:
    found = [
        replace(table, doubt=sheet.doubt, sheet=sheet.name)
        for sheet in read_sheets(data, name)
        if (table := _below_header(enumerate(sheet.rows, start=1), is_header))
    ]
    if len(found) > 1:
        others = ", ".join(table.sheet for table in found[1:])
        doubt = f"{name}: only the sheet {found[0].sheet} was read, and not {others}."
        return replace(found[0], doubt=f"{doubt} {found[0].doubt}".strip())
    return found[0] if found else None


def _below_header(
    records: Iterable[tuple[int, list[str]]], is_header: Callable[[Sequence[str]], bool]
) -> Table | None:
    every = (Row(line, tuple(map(_trimmed, cells))) for line, cells in records)
    rows = (row for row in every if any(row.cells) and not _is_fence(row))
    header = next((row for row in rows if is_header(row.cells)), None)
    if header is None:
        return None
    return Table(header, tuple(row for row in rows if row.cells != header.cells))


def _is_fence(row: Row) -> bool:
    """A table that was copied from a chat stands between two such lines."""
    return row[0].startswith("```") and not any(row.cells[1:])


def _trimmed(text: str) -> str:
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).strip()


def _records(content: str, separator: str, name: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(content), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise FileError(f"{name}, line {line}: a cell never ends. Close its quotes.") from None


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[str | float]]) -> None:
    """Write UTF-8 CSV in which no text can be taken for a formula."""
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        csv.writer(file).writerows([cell(value) for value in row] for row in (header, *rows))


def cell(value: str | float) -> str:
    """A number with at most four decimals, or text that a spreadsheet leaves as text."""
    if not isinstance(value, str):
        return f"{value:.4f}".rstrip("0").rstrip(".")
    return _FORMULA_START.sub("'", value)
