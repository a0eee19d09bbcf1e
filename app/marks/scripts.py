"""From what was handed in and decided, to what each student is marked on."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from eigensheet.lms.students import Student, folded
from eigensheet.marks import overrides, resubmissions
from eigensheet.marks.carrying_over import Entry
from eigensheet.marks.handed_in import Work
from eigensheet.marks.kept_overrides import Layer, is_for_everyone
from eigensheet.marks.one_student import Decision, Script
from eigensheet.marks.override_file import Override
from eigensheet.sheets.manifest import Manifest

_CODE_FAULTS = ("no-code", "mistyped-code", "unknown-code", "several-codes")


@dataclass(frozen=True)
class Job:
    script: Script
    work: Work
    decisions: Mapping[str, Decision]


def jobs_for(
    manifest: Manifest,
    entries: Sequence[Entry],
    layers: Sequence[Layer],
    warn: Callable[[str], None],
) -> list[Job]:
    students = [entry.now.student for entry in entries]
    sorted_rows = [overrides.by_student(_in_class(one, students), students) for one in layers]
    return [
        _job(manifest, entry, [rows.get(student, []) for rows in sorted_rows], warn)
        for entry, student in zip(entries, students, strict=True)
    ]


def _in_class(layer: Layer, students: Sequence[Student]) -> Sequence[Override]:
    """Rows that were kept cannot be corrected, so one for a student who has left is no error."""
    if not layer.is_kept:
        return layer.rows
    names = {name for student in students for name in student.identifiers}
    return [row for row in layer.rows if is_for_everyone(row) or folded(row.student) in names]


def _job(
    manifest: Manifest,
    entry: Entry,
    layers: Sequence[Sequence[Override]],
    warn: Callable[[str], None],
) -> Job:
    script = resubmissions.script_of(manifest, entry.now)
    naming = next((rows for rows in reversed(layers) if any(row.version for row in rows)), [])
    sheet = overrides.sheet_named(manifest, script, naming)
    script = replace(script, variant=sheet)
    text = entry.now.counting.files[0].text if entry.now.counting else ""
    if sheet and text and script.standing == "no-variant":
        flags = tuple(flag for flag in script.flags if flag.kind not in _CODE_FAULTS)
        script = replace(script, standing="marked", text=text, flags=flags)
    decisions: dict[str, Decision] = {}
    personal: dict[str, Decision] = {}
    for rows in filter(None, layers):
        decisions |= overrides.decisions(manifest, sheet, rows, warn)
        own = [row for row in rows if not is_for_everyone(row)]
        personal |= overrides.decisions(manifest, sheet, own, lambda _: None)
    decisions |= personal
    work = resubmissions.with_decisions(entry.before, entry.now, personal, is_new=entry.is_new)
    flags = (*script.flags, *resubmissions.outdated_flags(work))
    return Job(replace(script, flags=flags), work, decisions)
