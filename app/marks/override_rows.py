"""One mark or comment of the instructor's, and how a cell says it, in a table of either shape."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from eigensheet.lms.dialects import key
from eigensheet.lms.errors import FileError
from eigensheet.lms.tables import Table
from eigensheet.marks.graded import LATE, TOTAL, Decision

_EVERYONE = ("*", "all")
_EXCUSED = ("ex", "exc", "excused", "exempt")
_NUMBER = re.compile(r"([0-9]{1,6}([.,][0-9]*)?|[.,][0-9]+)(e[+-]?[0-9]{1,2})?", re.IGNORECASE)
_MOST_POINTS = 1e6
_LONGEST_COMMENT = 1500


@dataclass(frozen=True)
class Override:
    """A row as it was typed: nothing has checked yet that its student and field exist."""

    file: Path
    line: int
    student: str
    field: str
    decision: Decision
    version: str = ""
    name: str = ""
    """The student's, if the table has it."""
    out_of: float | None = None
    """The maximum that stands at the head of the column."""

    @property
    def place(self) -> str:
        return f"{self.file}, row {self.line}"

    @property
    def is_for_all(self) -> bool:
        return self.student.casefold() in _EVERYONE

    @property
    def is_blank(self) -> bool:
        """Whether it only lists a student."""
        return self.decision == Decision() and not self.version


@dataclass(frozen=True)
class OverrideFile:
    rows: tuple[Override, ...] = ()
    warnings: tuple[str, ...] = ()
    is_grid: bool = False
    """Whether it has a row for each student, rather than for each mark."""


def is_mark(decision: Decision | None) -> bool:
    """Whether it is more than a comment."""
    return decision is not None and (decision.points is not None or decision.excused)


def decision_in(place: str, field: str, text: str, comment: str = "") -> Decision:
    """What a cell of points says about a field."""
    is_late = field.casefold() == LATE
    if is_late:
        text = "" if key(text) == "no" else re.sub(r"(?i)(?<=\d)\s*d(ays?)?$", "", text)
    if not text:
        return Decision(None, comment)
    if key(text) in _EXCUSED:
        return Decision(0, comment) if is_late else Decision(None, comment, excused=True)
    if _NUMBER.fullmatch(text) and (points := float(text.replace(",", "."))) < _MOST_POINTS:
        return Decision(points, comment)
    if is_late:
        raise FileError(f"{place}: {text[:40]!r} is not a number of days late. Write, say, 2.")
    if key(text) == LATE:
        raise FileError(f"{place}: write the days late under late, and the points here.")
    raise FileError(
        f"{place}: {text[:40]!r} is not a number of points. Write the points that the "
        "student gets, such as 2.5 or 2,5, with no sign, or write excused."
    )


def check_comment(place: str, comment: str, table: Table) -> None:
    if len(comment) > _LONGEST_COMMENT:
        raise FileError(f"{place}: shorten the comment to {_LONGEST_COMMENT} characters.")
    row = rf"{re.escape(table.separator)}\s*(\d+(\.\w+)?|{TOTAL}|{LATE})\s*[,;\t|]\s*\d"
    if table.separator and any(
        re.search(row, line) or table.separator * 2 in line for line in comment.splitlines()[1:]
    ):
        raise FileError(f"{place}: the comment runs on into the next rows. Close its quotes.")
