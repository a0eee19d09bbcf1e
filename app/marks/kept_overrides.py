"""Overrides from several files: the folder's own, and those once given with --overrides."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from eigensheet.marks.handed_in import Given, Kept
from eigensheet.marks.override_file import Override


@dataclass(frozen=True)
class Decided:
    """The overrides that were read for this run."""

    own: Sequence[Override] = ()
    """Those in the marks folder."""
    named: Path | None = None
    """A file that is given in their place."""
    rows: Sequence[Override] = ()
    """Its rows."""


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
    if decided.named is None:
        return kept
    try:
        path = Path(os.path.relpath(decided.named.resolve(), marks.resolve())).as_posix()
    except ValueError:  # Windows has no path from one drive to another.
        path = decided.named.resolve().as_posix()
    others = (one for one in kept.given if one.path != path)
    given = (*others, Given(path, tuple(decided.rows)))
    return replace(kept, given=given, outranked=tuple(decided.own))


def layers(kept: Kept, decided: Decided) -> list[Layer]:
    """A later one outranks an earlier, wherever both decide the same thing."""
    given = [Layer(one.rows, is_kept=True) for one in kept.given]
    if decided.named:
        return [*given[:-1], Layer(decided.rows)]
    outranked = set(map(_said, kept.outranked))
    older = [row for row in decided.own if _said(row) in outranked]
    newer = [row for row in decided.own if _said(row) not in outranked]
    return [Layer(older), *given, Layer(newer)]


def is_for_everyone(row: Override) -> bool:
    return row.student.casefold() in ("*", "all")


def _said(row: Override) -> object:
    return row.student, row.field, row.decision
