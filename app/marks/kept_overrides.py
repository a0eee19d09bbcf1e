"""Overrides from several files: the folder's own, and those once given with --overrides."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from eigensheet.marks.handed_in import Given, Kept
from eigensheet.marks.override_rows import Override, is_mark


@dataclass(frozen=True)
class Decided:
    """The overrides that were read for this run."""

    own: Sequence[Override] = ()
    """Those in the marks folder."""
    named: Path | None = None
    """A file that is given in their place."""
    rows: Sequence[Override] = ()
    """Its rows."""
    sheet: Path | None = None
    """A table of marks from paper. It stands for the students' work, so overrides outrank it."""
    sheet_rows: Sequence[Override] = ()


@dataclass(frozen=True)
class Layer:
    """The rows of one file."""

    rows: Sequence[Override]
    is_kept: bool = False
    """From an earlier run, and not read today."""


def is_repeat(decided: Decided, earlier: Sequence[Given]) -> bool:
    """Whether the named file is one that was given earlier, and says what it said then."""
    return bool(decided.rows) and any(one.rows == tuple(decided.rows) for one in earlier)


def remembered(kept: Kept, decided: Decided, marks: Path) -> Kept:
    """A file that is given again replaces all that it said before.

    No file is read again unasked, as by now it may hold the marks of another assignment.
    """
    if decided.sheet:
        kept = _with_file(kept, decided.sheet, decided.sheet_rows, marks, is_sheet=True)
    if decided.named is None:
        return replace(kept, outranked=()) if decided.sheet else kept
    return replace(
        _with_file(kept, decided.named, decided.rows, marks), outranked=tuple(decided.own)
    )


def _with_file(
    kept: Kept, file: Path, rows: Sequence[Override], marks: Path, *, is_sheet: bool = False
) -> Kept:
    try:
        path = Path(os.path.relpath(file.resolve(), marks.resolve())).as_posix()
    except ValueError:  # Windows has no path from one drive to another.
        path = file.resolve().as_posix()
    others = (
        one if one.path != path else Given("", one.rows)
        for one in kept.given
        if one.path != path or (is_sheet and _is_another_sheet(one.rows, rows))
    )
    return replace(kept, given=(*others, Given(path, tuple(rows))))


def _is_another_sheet(before: Sequence[Override], now: Sequence[Override]) -> bool:
    """Whether a blank sheet has taken the name of a filled one, rather than being it, corrected."""
    old, new = (
        {row.student.lstrip("0") for row in rows if is_mark(row.decision)} for rows in (before, now)
    )
    return old.isdisjoint(new) and len(old) > (1 if new else 0)


def layers(kept: Kept, decided: Decided) -> list[Layer]:
    """A later one outranks an earlier, wherever both decide the same thing."""
    given = [Layer(one.rows, is_kept=True) for one in kept.given]
    if decided.sheet:
        given[-2 if decided.named else -1] = Layer(decided.sheet_rows)
    if decided.named:
        return [*given[:-1], Layer(decided.rows)]
    outranked = set(map(_said, kept.outranked))
    older = [row for row in decided.own if _said(row) in outranked]
    newer = [row for row in decided.own if _said(row) not in outranked]
    return [Layer(older), *given, Layer(newer)]


def _said(row: Override) -> object:
    return row.student, row.field, row.decision
