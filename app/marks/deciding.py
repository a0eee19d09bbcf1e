"""Which of the instructor's tables a run of `grade` reads."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from eigensheet.lms.errors import FileError
from eigensheet.lms.students import folded
from eigensheet.marks.folder import MarksFolder
from eigensheet.marks.kept_overrides import Decided
from eigensheet.marks.override_file import (
    OVERRIDES_FILE,
    OVERRIDES_FILES,
    Override,
    OverrideFile,
    read_named,
    read_own,
)


def read_decided(
    folder: MarksFolder, named: Path | None, sheet: Path | None, warn: Callable[[str], None]
) -> Decided:
    """`named` was given with --overrides, and `sheet` in place of the submissions."""

    def rows_of(read: OverrideFile) -> tuple[Override, ...]:
        for warning in read.warnings:
            warn(warning)
        return read.rows

    usual = [(folder.path / name).resolve() for name in OVERRIDES_FILES]
    if sheet and sheet.resolve() in (*usual, named and named.resolve()):
        named, sheet = named or sheet, None
    if named and named.resolve() in usual and named.exists():
        if not folder.holds_another:
            return _with_sheet(Decided(rows_of(read_own(folder.path))), sheet, rows_of, warn)
        named = None
    read = read_named(named) if named else OverrideFile()
    if read.is_grid and not sheet:
        named, sheet = None, named
    if named is None:
        own = rows_of(read_own(folder.source)) if folder.source else ()
        return _with_sheet(Decided(own), sheet, rows_of, warn)
    own = ()
    if folder.source:
        try:
            has_rows = bool(own := read_own(folder.source).rows)
        except FileError:
            has_rows = True
        if has_rows:
            file = own[0].file if own else folder.source / OVERRIDES_FILE
            warn(f"The overrides are those of {named}. The rows of {file} do not count.")
    return _with_sheet(Decided(own, named, rows_of(read)), sheet, rows_of, warn)


def _with_sheet(
    decided: Decided,
    sheet: Path | None,
    rows_of: Callable[[OverrideFile], tuple[Override, ...]],
    warn: Callable[[str], None],
) -> Decided:
    if sheet is None:
        return decided
    rows = rows_of(read_named(sheet))
    cells = {(folded(row.student), row.field): row.decision.points for row in rows}
    for row in decided.rows if decided.named else decided.own:
        if cells.get((folded(row.student), row.field)) not in (None, row.decision.points):
            warn(f"{row.place} counts for {row.field} of {row.student}, and not {sheet.name}.")
    return replace(decided, sheet=sheet, sheet_rows=rows)
