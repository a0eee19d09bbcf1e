"""Which sheet a student's file answers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from eigensheet.grader.answer_file import variant_codes
from eigensheet.lms.students import Student, describe, folded
from eigensheet.lms.submissions import Submission
from eigensheet.marks.graded import (
    NOTHING_HANDED_IN,
    OTHER_TOTAL,
    UNKNOWN_CODE,
    Flag,
    Standing,
)
from eigensheet.sheets.codes import read_code
from eigensheet.sheets.manifest import Manifest, Variant


@dataclass(frozen=True)
class Script:
    """A student's submission, matched to its sheet but not yet marked."""

    student: Student
    standing: Standing
    variant: Variant | None
    text: str = ""
    flags: tuple[Flag, ...] = ()


def identify(manifest: Manifest, student: Student, submissions: Sequence[Submission]) -> Script:
    """Decide which sheet the first of a student's submissions is marked against.

    A personal sheet is found by the student, and its code is only checked. A lettered version
    is found by its code, as nothing else says who had which.
    """
    mode = manifest.cover.mode
    own = manifest.by_id.get(folded(student.id)) if mode == "students" else None
    own = manifest.variants[0] if mode == "shared" else own
    if not submissions:
        return Script(student, "missing", own, flags=(NOTHING_HANDED_IN,))
    submission, *others = submissions
    flags = []
    if others:
        sources = ", ".join(other.source for other in others)
        flags.append(Flag("several-files", f"{submission.source} counts, and not {sources}."))
    if submission.error:
        return Script(
            student, "unreadable", own, "", (*flags, Flag("unreadable", submission.error))
        )
    if submission.doubt:
        flags.append(Flag("doubt", submission.doubt))
    script = _by_code(manifest, student, own, submission.text)
    if script.variant and script.variant.max_points != manifest.max_points:
        own_total, total = script.variant.max_points, manifest.max_points
        message = f"This sheet is out of {own_total:g}, and the assignment is now out of {total:g}."
        advice = f"The mark is held until you override the total, out of {own_total:g}."
        flags.append(Flag(OTHER_TOTAL, message, private=advice))
    return replace(script, flags=(*flags, *script.flags))


def _by_code(manifest: Manifest, student: Student, own: Variant | None, text: str) -> Script:
    typed = variant_codes(text)
    codes = {read_code(code) or "" for code in typed}
    named = [manifest.by_code[code] for code in sorted(codes) if code in manifest.by_code]
    for variant in named:
        if variant.student and folded(variant.student.id) != folded(student.id):
            message = "The file has the variant code of another student, and earns no points."
            private = f"The code {variant.code} was issued to {describe(variant.student)}."
            return Script(
                student, "other-variant", own, "", (Flag("other-variant", message, "", private),)
            )
    if len(named) == 1 and manifest.by_id.get(folded(named[0].id)) is not named[0]:
        message = f"The sheet {named[0].code} has been replaced. The file was marked against it."
        return Script(student, "marked", named[0], text, (Flag("replaced-variant", message),))
    if len(named) == 1:
        return Script(student, "marked", named[0], text)
    if named:
        kind, fault = "several-codes", "The file has more than one variant code."
    elif not typed:
        kind, fault = "no-code", "The file has no variant code."
    elif read_code(typed[0]):
        kind, fault = UNKNOWN_CODE, f"The variant code {typed[0][:30]} is not of this assignment."
    else:
        kind, fault = "mistyped-code", f"The variant code {typed[0][:30]} is mistyped."
    if own is None or _has_other_sheets(manifest, own):
        message = f"{fault} It cannot be marked until it has the code printed on the sheet."
        return Script(student, "no-variant", None, "", (Flag(kind, message),))
    message = f"{fault} It was marked against the sheet that was issued, {own.code}."
    advice = "If it does answer that sheet, correct its code or override the total."
    flag = Flag(kind, message, private=advice if kind == UNKNOWN_CODE else "")
    return Script(student, "marked", own, text, (flag,))


def _has_other_sheets(manifest: Manifest, own: Variant) -> bool:
    """Whether a resit or a replaced sheet could be the one that was answered."""
    others = (*manifest.resits, *manifest.replaced)
    return any(_holder(other) == _holder(own) for other in others)


def _holder(variant: Variant) -> str:
    return folded(variant.student.id) if variant.student else ""
