"""What a gradebook's column is out of, and how the export writes its numbers."""

from __future__ import annotations

import re
from collections import Counter
from pathlib import Path

from eigensheet.lms.dialects import MOODLE, key
from eigensheet.lms.errors import FileError
from eigensheet.lms.grade_columns import Column
from eigensheet.lms.roster import Export

_WIDEST_DOUBT = 1.02


def decimal_mark_of(export: Export) -> str:
    """The one that the export's own numbers have. `1,000` is no evidence."""
    marks = Counter(
        number[1]
        for row in export.table.rows
        for index, text in enumerate(row.cells)
        if index not in export.columns.values()
        and (number := re.fullmatch(r"-?\d+([.,])(?!\d{3}\b)\d+ ?%?", text))
    )
    return "," if marks[","] > marks["."] and not export.table.sheet else "."


def number_in(text: str, decimal_mark: str) -> float | None:
    """The last point or comma is the decimal mark, unless it groups thousands, as in 1,000."""
    parts = re.fullmatch(r"(-?\d[\d.,]*?)(?:([.,])(\d+))?", "".join(text.split()))
    if parts is None:
        return None
    whole, mark, rest = re.sub(r"[.,]", "", parts[1]), parts[2], parts[3] or ""
    grouping = mark != decimal_mark and len(rest) == 3 and len(whole) == 1 and rest[-1] == "0"
    return float(whole + rest if grouping else f"{whole}.{rest}")


def maximum_of(column: Column, export: Export, path: Path, decimal_mark: str) -> float | None:
    """None if the export does not show it."""
    if column.shown_as:
        raise FileError(
            f"{path}: the column '{column.header}' shows {column.shown_as}, not points. "
            f"Set it to points in {export.dialect.name} and export again."
        )
    maximum = number_in(column.maximum, decimal_mark)
    if maximum is None and column.maximum:
        raise FileError(
            f"{path}: the maximum of '{column.header}' is '{column.maximum}', which is not a "
            "plain number. Export the gradebook again, and use the file as it comes."
        )
    return _from_percentages(column, export, decimal_mark) if export.dialect is MOODLE else maximum


def _from_percentages(column: Column, export: Export, decimal_mark: str) -> float | None:
    """Moodle states no maximum, but a mark beside its percentage gives it, up to their rounding."""
    twins = [
        index
        for index, header in enumerate(export.table.header.cells)
        if key(header.rpartition("(")[0]) == key(column.name)
    ]
    bounds = []
    for row in export.rows.values():
        texts = row[column.index], next((row[i] for i in twins if row[i].endswith("%")), "")[:-1]
        points, share = (number_in(text, decimal_mark) or 0 for text in texts)
        if points > 0 and 0 < share < 100:
            slack, spread = (_rounding(text, decimal_mark) for text in texts)
            bounds.append(
                ((points - slack) / (share + spread), (points + slack) / (share - spread))
            )
        elif points > 0 and share == 100:
            bounds.append((points / 100, points / 100))
    if not bounds:
        return None
    low, high = 100 * max(low for low, _ in bounds), 100 * min(high for _, high in bounds)
    roundest = (round((low + high) / 2, digits) for digits in range(3))
    fitting = (value for value in roundest if low - 1e-9 <= value <= high + 1e-9)
    return next(fitting, None) if high < low * _WIDEST_DOUBT else None


def _rounding(text: str, decimal_mark: str) -> float:
    return 0.5 * 0.1 ** len(text.strip().partition(decimal_mark)[2])
