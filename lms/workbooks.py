"""Spreadsheet files (xlsx, xls, ods) as the text that their cells show."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from eigensheet.lms.errors import FileError
from eigensheet.lms.text import MEGABYTE

Kind = Literal["xlsx", "xls", "ods"]
_Shown = Iterator[tuple[str, int, int, str]]
"""Sheet, row, column and text of the numbers that are shown with leading zeros."""

_UNPACKED_LIMIT = 200 * MEGABYTE
_CELL_LIMIT = 5_000_000
_PADDED_FORMAT_IN_XLS = re.compile(rb"\x1e\x04.{6}[\x00\x01](0\x00?){2}", re.DOTALL)


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[list[str]]
    doubt: str = ""


def kind_of(data: bytes) -> Kind | None:
    """By content, not by name: Blackboard calls a text file `.xls`."""
    if data.startswith(b"PK\x03\x04"):
        if b"xl/workbook.xml" in data:
            return "xlsx"
        return "ods" if b"content.xml" in data and b"opendocument.text" not in data else None
    return "xls" if data.startswith(b"\xd0\xcf\x11\xe0") else None


def read_sheets(data: bytes, name: str) -> list[Sheet]:
    """The visible sheets, each from its cell A1."""
    kind = kind_of(data)
    try:
        if kind != "xls":
            _check_size(data, name)
        grids = _values(data, name)
        if kind != "xls":
            for sheet, row, column, text in (_xlsx_zeros if kind == "xlsx" else _ods_zeros)(data):
                if sheet in grids:
                    grids[sheet][row][column] = text
    except FileError:
        raise
    except Exception as error:  # a damaged file fails in as many ways as it has parts
        raise FileError(
            f"{name} cannot be read as a spreadsheet ({error}). "
            "Save it again without a password, as xlsx or CSV."
        ) from None
    doubt = ""
    if kind == "xls" and _PADDED_FORMAT_IN_XLS.search(data):
        doubt = (
            f"{name} shows some numbers with leading zeros, which are lost in reading an xls "
            "file. If they are ids, save it as xlsx."
        )
    return [Sheet(sheet, rows, doubt) for sheet, rows in grids.items()]


def blank_form(header: Sequence[str], rows: Sequence[Sequence[str]], *, labels: int) -> bytes:
    """An xlsx file to fill in, whose first `labels` columns hold text and stay in view.

    The same table gives the same bytes.
    """
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook()
    book.properties.created = book.properties.modified = datetime(2000, 1, 1)
    sheet = book.worksheets[0]
    sheet.freeze_panes = f"{get_column_letter(labels + 1)}2"
    for column, texts in enumerate(zip(header, *rows, strict=True), start=1):
        shape = sheet.column_dimensions[get_column_letter(column)]
        shape.width = min(max(12, *map(len, texts)) + 3, 40)
        shape.number_format = "@" if column <= labels else "General"
        for line, text in enumerate(texts, start=1):
            if text:
                cell = sheet.cell(line, column, ILLEGAL_CHARACTERS_RE.sub("", text))
                cell.data_type, cell.number_format = "s", "@"
        sheet.cell(1, column).font = Font(name="Calibri", size=11, bold=True)
    dated, undated = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(undated, "w") as target:
        for part in source.namelist():
            target.writestr(zipfile.ZipInfo(part), source.read(part), zipfile.ZIP_DEFLATED)
    return undated.getvalue()


def _check_size(data: bytes, name: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > _UNPACKED_LIMIT:
            raise FileError(
                f"{name} unpacks to more than the limit of {_UNPACKED_LIMIT // MEGABYTE} MB. "
                "Save the one sheet as CSV."
            )


def _values(data: bytes, name: str) -> dict[str, list[list[str]]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grids = {}
    for about in book.sheets_metadata:
        if about.visible == SheetVisibleEnum.Visible and about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            if (last_row + 1) * (last_column + 1) > _CELL_LIMIT:
                raise FileError(
                    f"{name}: the sheet {about.name} spans more than the limit of "
                    f"{_CELL_LIMIT:,} cells. Copy the table to a new file."
                )
            rows = sheet.to_python(skip_empty_area=False)
            grids[about.name] = [[_text(value) for value in row] for row in rows]
    return grids


def _text(value: object) -> str:
    # A spreadsheet keeps 15 digits, so a longer id comes out as the rounded number that it is.
    return f"{value:.15G}" if isinstance(value, float) else str(value)


def _xlsx_zeros(data: bytes) -> _Shown:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions
        for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()
            for cell in (cell for row in sheet.iter_rows() for cell in row):
                if type(cell.value) in (int, float) and cell.value >= 0 and cell.value % 1 == 0:
                    zeros = re.fullmatch(r"#*(00+)(;.*)?", cell.number_format)
                    if zeros:
                        text = _text(float(cell.value)).zfill(len(zeros[1]))
                        yield sheet.title, cell.row - 1, cell.column - 1, text


def _ods_zeros(data: bytes) -> _Shown:
    from xml.etree import ElementTree

    table = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        content = ElementTree.fromstring(archive.read("content.xml"))
    for sheet in content.iter(f"{table}table"):
        top = 0
        for row in sheet.iter(f"{table}table-row"):
            left = 0
            for cell in row:
                width = int(cell.get(f"{table}number-columns-repeated", 1))
                text = "".join(cell.itertext()).strip()
                if re.fullmatch(r"0\d+", text):
                    for column in range(left, left + width):
                        yield sheet.get(f"{table}name", ""), top, column, text
                left += width
            top += int(row.get(f"{table}number-rows-repeated", 1))
