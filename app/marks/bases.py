"""What each override was given for, so that it is looked at again when that changes."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import replace

from eigensheet.course.plan import worth_digest
from eigensheet.marks.graded import LATE, OLD_OVERRIDE, TOTAL, Decision, Flag
from eigensheet.marks.handed_in import Basis, Work
from eigensheet.sheets.manifest import Manifest, Variant


def with_bases(
    manifest: Manifest, sheet: Variant | None, work: Work, decisions: Mapping[str, Decision]
) -> tuple[Work, tuple[Flag, ...]]:
    """A row keeps the basis that it was first seen with, until the instructor changes it."""
    bases, changes = {}, []
    for label, decision in decisions.items():
        if decision.points is None or label == LATE:
            continue
        then, now = work.bases.get(label), _today(manifest, sheet, label, decision)
        basis = then if then and then.decision == decision else now
        if basis:
            bases[label] = basis
        if basis and now and basis != now:
            changes.append(_change(label, basis, now))
    advice = (
        f"{' '.join(changes)} Your points still count as typed. Change or delete the row, or add "
        "a comment to it to let it stand."
    )
    message = "The assignment has changed since the instructor gave a mark."
    flags = (Flag(OLD_OVERRIDE, message, private=advice),) if changes else ()
    return replace(work, bases=bases), flags


def _today(
    manifest: Manifest, sheet: Variant | None, label: str, decision: Decision
) -> Basis | None:
    """None if the row has no effect, or the problem is unknown."""
    if label == TOTAL:
        return Basis(decision, worth_digest(manifest.slots), (sheet or manifest).max_points)
    if sheet is None:
        return None
    issued = sheet.problems[int(label.partition(".")[0]) - 1]
    if issued.dropped or issued.excused:
        return None
    # A free text's givens are its words, which may be mended.
    subject = issued.slot if issued.is_free_text else issued.content
    return Basis(decision, hashlib.sha256(subject.encode()).hexdigest()[:16], issued.points)


def _change(label: str, then: Basis, now: Basis) -> str:
    part = "the total" if label == TOTAL else f"problem {label.partition('.')[0]}"
    if label != TOTAL and then.subject != now.subject:
        what = f"{part} was another problem"
    elif then.worth != now.worth:
        what = f"{part} was out of {then.worth:g}, and it is now out of {now.worth:g}"
    else:
        what = "the problems counted differently"
    return f"You gave {then.decision.points:g} for {label} when {what}."
