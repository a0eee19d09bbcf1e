"""Who is in the class, from the build, a roster and a gradebook."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from eigensheet.lms.gradebook import Gradebook, matched_rows
from eigensheet.lms.students import Student, folded
from eigensheet.sheets.manifest import Manifest


def class_list(
    manifest: Manifest, roster: Sequence[Student] | None, book: Gradebook | None
) -> Sequence[Student] | None:
    """The first list that there is, knowing every id that the gradebook has for its students."""
    if manifest.cover.mode == "students":
        roster = [variant.student for variant in manifest.variants if variant.student]
    if book is None:
        return roster
    if roster is None:
        return book.students
    # The gradebook's own matching, so that a student's ids and mark belong to the same row.
    rows = matched_rows(roster, book.export, [])
    entries = {row: entry for entry, row in book.export.rows.items()}
    return [_merged(one, entries[rows[one]]) if one in rows else one for one in roster]


def _merged(student: Student, entry: Student) -> Student:
    known = student.identifiers | {""}
    new = (name for name in (entry.id, entry.email, *entry.aliases) if folded(name) not in known)
    return replace(student, aliases=(*student.aliases, *dict.fromkeys(new)))
