"""Changing some columns of a table that someone else wrote, and nothing else in the file."""

from __future__ import annotations

import csv
import io
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from eigensheet.lms.tables import Table, cell
from eigensheet.lms.text import decode
from eigensheet.lms.workbooks import kind_of, read_sheets

_LINE_END = r"\r*\n|\r"


@dataclass(frozen=True)
class Edit:
    column: int
    values: Mapping[int, str | float]
    """By line."""
    insert: bool
    """Whether the column is a new one, which moves the later ones to the right."""
    decimal_mark: str = "."

    def text(self, line: int) -> str:
        value = self.values.get(line, "")
        return (
            cell(value) if isinstance(value, str) else cell(value).replace(".", self.decimal_mark)
        )


def edited(data: bytes, name: str, table: Table, *edits: Edit) -> bytes:
    """The file with the edits made. An xls or ods file, which no LMS imports, becomes CSV.

    New columns are inserted last, each counting those inserted before it.
    """
    edits = tuple(sorted(edits, key=lambda edit: edit.insert))
    kind = kind_of(data)
    if kind == "xlsx":
        return _in_xlsx(data, table, edits)
    if kind:
        return _as_csv(data, name, table, edits)
    encoding = decode(data, name).encoding
    content = data.decode(encoding, errors="surrogateescape")
    body = content.rstrip("\x00\x1a")
    by_line = _by_line(table, edits)
    pieces = []
    for line, cells, end in _raw_records(body, table.separator):
        for edit in by_line.get(line, ()):
            text = edit.text(line).encode(encoding, errors="replace").decode(encoding)
            _put(cells, edit, _quoted_alike(text, cells, edit, table.separator))
        pieces.append(table.separator.join(cells) + end)
    return ("".join(pieces) + content[len(body) :]).encode(encoding, errors="surrogateescape")


def _by_line(table: Table, edits: Sequence[Edit]) -> dict[int, list[Edit]]:
    return {
        row.line: [edit for edit in edits if edit.insert or row.line in edit.values]
        for row in (table.header, *table.rows)
    }


def _put(cells: list[str], edit: Edit, text: str) -> None:
    cells += [""] * (edit.column - len(cells))
    cells[edit.column : edit.column + (not edit.insert)] = [text]


def _raw_records(content: str, separator: str) -> Iterator[tuple[int, list[str], str]]:
    """Line, cells and line end of each record as the csv module divides it, quotes and all."""
    mark = re.escape(separator)
    field = re.compile(
        rf'((?:[ \ufeff]*"[^"]*(?:""[^"]*)*"?)?[^{mark}\r\n]*)({mark}|{_LINE_END}|\Z)'
    )
    line, cells = 1, []
    for found in field.finditer(content):
        cells.append(found[1])
        if found[2] != separator:
            yield line, cells, found[2]
            if not found[2]:
                return
            line += 1 + len(re.findall(_LINE_END, separator.join(cells)))
            cells = []


def _quoted_alike(text: str, cells: list[str], edit: Edit, separator: str) -> str:
    """In quotes if it needs them, if the cell had them, or if the whole row has them."""
    old = "" if edit.insert else "".join(cells[edit.column : edit.column + 1])
    models = [old] if old else [raw for raw in cells if raw]
    usual = all(raw.lstrip(" \ufeff").startswith('"') for raw in models)
    if usual or any(character in text for character in f'{separator}"\r\n'):
        return '"' + text.replace('"', '""') + '"'
    return text


def _in_xlsx(data: bytes, table: Table, edits: Sequence[Edit]) -> bytes:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions
        book = load_workbook(io.BytesIO(data), rich_text=True)
    sheet = book[table.sheet]
    rows = (row for other in book.worksheets for row in other.iter_rows())
    has_formulas = any(found.data_type == "f" for row in rows for found in row)
    for edit in edits:
        column = edit.column + 1
        if edit.insert and column <= sheet.max_column:
            if has_formulas:  # which would not follow the cells that move
                column = sheet.max_column + 1
            else:
                sheet.insert_cols(column)
        for line, value in edit.values.items():
            target = sheet.cell(line, column)
            target.value = value if isinstance(value, str) else float(cell(value))
            target.data_type = "s" if isinstance(value, str) else "n"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _as_csv(data: bytes, name: str, table: Table, edits: Sequence[Edit]) -> bytes:
    sheet = next(sheet for sheet in read_sheets(data, name) if sheet.name == table.sheet)
    by_line = _by_line(table, edits)
    file = io.StringIO()
    for line, row in enumerate(sheet.rows, start=1):
        # Text that a workbook held as text must stay so. Moodle's dash for no grade is harmless.
        cells = [text if re.fullmatch(r"-[\d.]*", text) else cell(text) for text in row]
        for edit in by_line.get(line, ()):
            _put(cells, edit, edit.text(line))
        if line >= table.header.line and any(cells):
            csv.writer(file).writerow(cells)
    return file.getvalue().encode()
