"""The columns of a gradebook that take marks, and which of them is an assignment's."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from eigensheet.lms import dialects
from eigensheet.lms.dialects import BLACKBOARD, BRIGHTSPACE, CANVAS, MOODLE, PLAIN, WORKSHEET
from eigensheet.lms.errors import FileError
from eigensheet.lms.roster import Export
from eigensheet.lms.tables import Row

_NUMBER = r"\d+(?:[.,]\d+)*"
_CANVAS_TOTAL = re.compile(r"(current|final|override) (score|points|grade|status)$", re.IGNORECASE)
_MOODLE_NOT_POINTS = re.compile(
    r"\((percentage|letter|feedback|prozent|note|pourcentage|lettre|porcentaje|letra)\)$"
    r"|^course total|^(institution|department)$",
    re.IGNORECASE,
)
_COMMENTS = re.compile(r"\b(feedback|comments?)\W*$", re.IGNORECASE)
_SUBTITLE = re.compile(r"\s*[:–—]\s*|\s+-\s+|(?<=\d)\.\s+")
_ABBREVIATIONS = {"hw": "homework", "ps": "problem set", "pset": "problem set"}


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    name: str
    """The assignment's, without what the LMS adds to it."""
    maximum: str = ""
    """As the export writes it, if it does."""
    shown_as: str = ""
    """Set if the cells hold something other than points."""


def grade_columns(export: Export) -> list[Column]:
    header = export.table.header.cells
    if export.dialect is WORKSHEET:
        index = dialects.columns_of(header, "grade")[0]
        maxima = dialects.column_of(header, "maximum")
        maximum = Counter(row[maxima] for row in export.rows.values()).most_common(1)[0][0]
        return [Column(index, header[index], header[index], maximum, "" if maximum else "a scale")]
    other = {
        *export.columns.values(),
        *(dialects.column_of(header, role) for role in ("section", "groups", "downloaded")),
    }
    read = _READERS[export.dialect]
    found = (read(export, i, text) for i, text in enumerate(header) if text and i not in other)
    return [column for column in found if column]


def points_possible(export: Export) -> Row | None:
    """Canvas's row of maxima: the one in the preamble that has a label."""
    labels = (export.columns.get("name"), export.columns.get("last name"), 0)
    return next((row for row in export.preamble if any(row[i] for i in labels)), None)


def _canvas(export: Export, index: int, header: str) -> Column | None:
    maxima = points_possible(export)
    maximum = maxima[index] if maxima else ""
    if maximum.startswith("(") or _CANVAS_TOTAL.search(header):  # (read only)
        return None
    return Column(index, header, re.sub(r"\s*\(\d+\)$", "", header), maximum)


def _moodle(export: Export, index: int, header: str) -> Column | None:
    if _MOODLE_NOT_POINTS.search(header):
        return None
    return Column(index, header, re.sub(r"\s*\([^()]*\)$", "", header))


def _blackboard(export: Export, index: int, header: str) -> Column | None:
    item = re.fullmatch(rf"(.*?)\s*\[[^\[\]:]*:\s*({_NUMBER})\s*([^\[\]]*)\]\s*(\|\d+)?", header)
    if item is None:  # which leaves out the calculated columns, with their "up to 100"
        item = re.fullmatch(r"([^\[\]]*?)\s*\|\d+", header)
        return Column(index, header, item[1]) if item else None
    other = item[3].casefold() in ("percentage", "letter", "complete/incomplete")
    return Column(index, header, item[1], item[2], item[3] if other else "")


def _brightspace(export: Export, index: int, header: str) -> Column | None:
    item = re.fullmatch(r"(.*?)\s+Points Grade\s*(<.*>)?", header, re.IGNORECASE)
    if item is None:
        return None
    maximum = re.search(rf"Max[\W_]*Points[\W_]*({_NUMBER})", item[2] or "", re.IGNORECASE)
    return Column(index, header, item[1], maximum[1] if maximum else "")


_READERS: dict[dialects.Dialect, Callable[[Export, int, str], Column | None]] = {
    CANVAS: _canvas,
    MOODLE: _moodle,
    BLACKBOARD: _blackboard,
    BRIGHTSPACE: _brightspace,
    PLAIN: lambda export, index, header: Column(index, header, header),
}


def new_column(export: Export, name: str, maximum: str) -> Column:
    """A column for the assignment, in the form and the place in which the LMS expects one."""
    header = export.table.header.cells
    index, text = len(header), name
    if export.dialect is CANVAS:
        last = max(*export.columns.values(), dialects.column_of(header, "section") or 0)
        totals = (i for i in range(last + 1, index) if not _canvas(export, i, header[i]))
        index = next(totals, index)
    elif export.dialect is BLACKBOARD:
        text = f"{name} [Total Pts: {maximum} Score]"
    elif export.dialect is BRIGHTSPACE:
        text = f"{name} Points Grade <Numeric MaxPoints:{maximum}>"
        index = dialects.column_of(header, "end") or index
    return Column(index, text, name, maximum)


def find_column(
    export: Export,
    path: Path,
    *,
    title: str,
    assignment_id: str,
    asked: str | None,
    option: str = "--column",
) -> Column | None:
    """The column that was asked for, or else the assignment's. None if there is none like it."""
    columns = grade_columns(export)
    wanted = " ".join(unicodedata.normalize("NFC", asked or title).split())
    literal = [c for c in columns if " ".join(c.header.casefold().split()) == wanted.casefold()]
    if asked and not literal and wanted.casefold() in map(str.casefold, export.table.header.cells):
        raise FileError(
            f"{path}: the column '{asked}' does not take points. Give --column {_list(columns)}."
        )
    if export.dialect is WORKSHEET:  # which belongs to one assignment
        return columns[0]
    names = [wanted] if asked or _misleads(assignment_id, title) else [wanted, assignment_id]
    columns = [column for column in columns if not _COMMENTS.search(column.name)]

    def matching(likeness: Callable[[str, str], bool], name: str) -> list[Column]:
        return [c for c in columns if any(likeness(name, form) for form in _forms(c, export))]

    def at_odds(column: Column) -> bool:
        if column in literal or column in matching(_same, wanted):
            return False
        return any(_other_subtitle(wanted, form) for form in _forms(column, export))

    tiers = [literal, *(matching(like, name) for name in names for like in (_equal, _same))]
    tiers += [matching(_same_but_for_a_subtitle, name) for name in names]
    best = next(filter(None, tiers), [])
    if len(best) == 1 and not at_odds(best[0]):
        return best[0]
    near = best or list(dict.fromkeys(c for name in names for c in matching(_starts_alike, name)))
    if near:
        raise FileError(
            f"{path}: the column for '{wanted}' may be {_list(near)}. "
            f"Give its header with {option}, or give a new name to add a column."
        )
    return None


def _list(columns: Sequence[Column]) -> str:
    return " or ".join(f"'{column.header}'" for column in columns) or "a new name"


def is_moodle_activity(column: Column, export: Export) -> bool:
    """Whether the column belongs to an activity, and was not made by hand in the gradebook."""
    return len(_forms(column, export)) > 1


def _forms(column: Column, export: Export) -> list[str]:
    """Moodle puts the kind of activity first, as in `Assignment: Homework 1`."""
    bare = re.match(r"[^\d:]+:\s*(.+)", column.name) if export.dialect is MOODLE else None
    return [column.name, bare[1]] if bare else [column.name]


def _words(name: str) -> list[str]:
    """`HW01` and `Homework #1` have the same words, and `Homework 10` has others."""
    found = re.findall(r"\d+(?:\.\d+)*|[^\W\d_]+", name.casefold())
    spelled = " ".join(_ABBREVIATIONS.get(word, word) for word in found)
    return [re.sub(r"^0+(?=\d)", "", word) for word in spelled.split()] or [name]


def _head(name: str) -> str:
    return _SUBTITLE.split(name)[0]


def _equal(a: str, b: str) -> bool:
    return a.casefold() == b.casefold()


def _same(a: str, b: str) -> bool:
    return _words(a) == _words(b)


def _same_but_for_a_subtitle(a: str, b: str) -> bool:
    return _same(_head(a), b) or _same(a, _head(b))


def _other_subtitle(a: str, b: str) -> bool:
    return a != _head(a) and b != _head(b) and _same(_head(a), _head(b)) and not _same(a, b)


def _starts_alike(name: str, column: str) -> bool:
    """As `Homework 1` and `Homework 1 resit`, which may or may not be the same assignment."""
    words = _words(_head(name))
    return _words(column)[: len(words)] == words and not _disagree(name, column)


def _misleads(assignment_id: str, title: str) -> bool:
    """Whether the id says less than the title, as hw does, or something else."""
    words = _words(assignment_id)
    return _disagree(assignment_id, title) or words == _words(_head(title))[: len(words)]


def _disagree(a: str, b: str) -> bool:
    """Whether two names are numbered differently, as the title `Homework 3` in hw02.toml."""
    first, second = ([word for word in _words(_head(n)) if word[:1].isdigit()] for n in (a, b))
    return bool(first and second) and first[0] != second[0]
