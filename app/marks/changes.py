"""What a run tells the instructor about the earlier runs that it builds on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from eigensheet.marks.carrying_over import Joined, named
from eigensheet.marks.handed_in import HANDED_IN_FILE
from eigensheet.marks.kept_overrides import Layer
from eigensheet.marks.resubmissions import repeats_a_replaced_one
from eigensheet.marks.scripts import Job


def notes(joined: Joined, layers: Sequence[Layer]) -> Iterator[str]:
    entries = [entry for entry in joined.entries if entry.before.counting]
    if kept := [entry.now.student.id for entry in entries if not entry.has_files]:
        who = "1 student keeps their" if len(kept) == 1 else f"{len(kept)} students keep their"
        yield (
            f"{who} earlier work, marked again with today's points and overrides: {named(kept)}. "
            "To start again without it, add --fresh."
        )
    if again := [entry.now.student.id for entry in entries if entry.is_new]:
        yield (
            f"Handed in again: {named(again)}. The new file counts, and the earlier one is kept "
            f"in {HANDED_IN_FILE}."
        )
    if stale := [
        entry.now.student.id
        for entry in entries
        if entry.has_files and entry.now.counting is entry.before.counting
    ]:
        yield (
            f"The work that was kept still counts for {named(stale)}, as today's file is older "
            "or cannot be marked."
        )
    for layer in layers:
        if layer.is_kept and layer.rows:
            yield (
                f"The overrides that were read from {layer.rows[0].file} earlier still count. "
                "To change one, give it again."
            )


def warnings(joined: Joined, jobs: Sequence[Job]) -> Iterator[str]:
    if lost := [
        job.work.student.id
        for entry, job in zip(joined.entries, jobs, strict=True)
        if not job.decisions and any(d.points is not None for d in entry.before.decided.values())
    ]:
        yield (
            f"The earlier marks had overrides for {named(lost)}, and these have none. If an id "
            "has gone to another student, so have its rows in the overrides: correct them."
        )
    if undone := [
        entry.now.student.id
        for entry in joined.entries
        if entry.is_new and repeats_a_replaced_one(entry.now)
    ]:
        yield (
            f"Today's file for {named(undone)} is the same as one that they had replaced, and it "
            "counts again. If it is only an old copy, copy their newer file into a new "
            "folder and grade that."
        )
    if left := [work.student.id for work in joined.left if work.counting]:
        yield (
            f"Not in the class list any more, and so not in the marks: {named(left)}. "
            f"Their work is kept in {HANDED_IN_FILE}, and counts again if they return to it."
        )
