"""From what was handed in and decided, to what each student is marked on."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from eigensheet.lms.errors import FileError
from eigensheet.lms.students import Student
from eigensheet.marks import overrides, resubmissions
from eigensheet.marks.bases import with_bases
from eigensheet.marks.carrying_over import Entry
from eigensheet.marks.class_rows import with_class_rows
from eigensheet.marks.graded import LATE, TOTAL, Decision
from eigensheet.marks.handed_in import Work
from eigensheet.marks.identifying import Script
from eigensheet.marks.kept_overrides import Layer
from eigensheet.marks.override_file import Override
from eigensheet.marks.override_rows import is_mark
from eigensheet.sheets.manifest import Manifest, Variant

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
    # Rows that were kept cannot be corrected, so one for a student who has left is no error.
    sorted_rows = [overrides.by_student(one.rows, students, lenient=one.is_kept) for one in layers]
    jobs = [
        _job(manifest, entry, _theirs(student, layers, sorted_rows), warn)
        for entry, student in zip(entries, students, strict=True)
    ]
    own = [(job.script, job.decisions) for job in jobs]
    shared = [layer.rows for layer in _theirs(None, layers, sorted_rows)]
    whole = with_class_rows(manifest, own, shared, warn)
    return [_decided(manifest, job, found) for job, found in zip(jobs, whole, strict=True)]


def _decided(manifest: Manifest, job: Job, decisions: Mapping[str, Decision]) -> Job:
    work, flags = with_bases(manifest, job.script.variant, job.work, decisions)
    return Job(replace(job.script, flags=(*job.script.flags, *flags)), work, decisions)


def _theirs(
    student: Student | None,
    layers: Sequence[Layer],
    sorted_rows: Sequence[Mapping[Student | None, Sequence[Override]]],
) -> list[Layer]:
    """Without the rows that a later file has answered, which may no longer fit today's points."""
    theirs: list[Layer] = []
    answered: set[str] = set()
    for layer, by_student in zip(reversed(layers), reversed(sorted_rows), strict=True):
        rows = [row for row in by_student.get(student, ()) if row.field.casefold() not in answered]
        answered |= {row.field.casefold() for row in rows if is_mark(row.decision)}
        theirs.insert(0, replace(layer, rows=rows))
    return [layer for layer in theirs if layer.rows]


def _decisions(
    manifest: Manifest, sheet: Variant | None, layers: Sequence[Layer], warn: Callable[[str], None]
) -> dict[str, Decision]:
    merged: dict[str, Decision] = {}
    for layer in layers:
        try:
            found = overrides.decisions(manifest, sheet, layer.rows, warn)
        except FileError as error:
            if not layer.is_kept:
                raise
            raise FileError(
                f"{error} This row is kept from an earlier run, so name its file with --overrides."
            ) from None
        for label, decision in found.items():
            wider = {TOTAL, label.partition(".")[0]} - {label, *found}
            for other in wider if decision.points is not None and label != LATE else ():
                if other in merged and merged[other].points is not None:
                    warn(
                        f"{layer.rows[0].file}: the points that an earlier file gave "
                        f"{layer.rows[0].student} for {other} count in place of those for {label}."
                    )
        for label, decision in found.items():
            keeps_mark = label in merged and not is_mark(decision)
            merged[label] = (
                replace(merged[label], comment=decision.comment) if keeps_mark else decision
            )
    return merged


def _job(
    manifest: Manifest,
    entry: Entry,
    layers: Sequence[Layer],
    warn: Callable[[str], None],
) -> Job:
    script = resubmissions.script_of(manifest, entry.now)
    naming = next((one.rows for one in layers[::-1] if any(r.version for r in one.rows)), ())
    sheet = overrides.sheet_named(manifest, script, naming)
    script = replace(script, variant=sheet)
    text = entry.now.counting.files[0].text if entry.now.counting else ""
    if sheet and text and script.standing == "no-variant":
        flags = tuple(flag for flag in script.flags if flag.kind not in _CODE_FAULTS)
        script = replace(script, standing="marked", text=text, flags=flags)
    decisions = _decisions(manifest, sheet, layers, warn)
    work = resubmissions.with_decisions(entry.before, entry.now, decisions, is_new=entry.is_new)
    flags = (*script.flags, *resubmissions.outdated_flags(work))
    return Job(replace(script, flags=flags), work, decisions)
