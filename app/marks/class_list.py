"""Who is in the class, from the build, a roster and a gradebook."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from eigensheet.lms.gradebook import Gradebook, matched_rows
from eigensheet.lms.students import Student, folded
from eigensheet.marks.handed_in import Kept
from eigensheet.marks.kept_overrides import Layer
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


def known_so_far(kept: Kept, layers: Sequence[Layer], *, on_paper: bool) -> list[Student]:
    """The class when no list is given. For work marked `on_paper`, the overrides are the list."""
    if kept.has_class_list:
        return [work.student for work in kept.work if work.is_in_class]
    rows = [row for layer in layers for row in layer.rows if not row.is_for_all]
    named = {folded(row.student): Student(row.student, row.name) for row in rows if row.student}
    known = [w.student for w in kept.work if w.counting or w.student.identifiers & named.keys()]
    taken = {name for student in known for name in student.identifiers}
    return known + [student for name, student in named.items() if on_paper and name not in taken]


def _merged(student: Student, entry: Student) -> Student:
    known = student.identifiers | {""}
    new = (name for name in (entry.id, entry.email, *entry.aliases) if folded(name) not in known)
    aliases = (*student.aliases, *dict.fromkeys(new))
    return replace(student, aliases=aliases, group=entry.group or student.group)
