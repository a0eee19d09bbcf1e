"""Which of a student's hand-ins counts, and what the instructor must hear of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from eigensheet.grader.answer_file import has_answers, read_answers
from eigensheet.lms.submissions import Submission
from eigensheet.marks.graded import LATE, RESUBMITTED, UNKNOWN_CODE, Decision, Flag
from eigensheet.marks.handed_in import HANDED_IN_FILE, HandIn, Work
from eigensheet.marks.identifying import Script, identify
from eigensheet.marks.recovery import LOST
from eigensheet.sheets.manifest import Manifest


def received(manifest: Manifest, work: Work, files: Sequence[Submission]) -> Work:
    """With today's files. They replace the earlier ones, unless they are older or of no use."""
    if not files:
        return work
    new, old = HandIn(tuple(files)), work.counting
    if old is None or is_same(manifest, work, new):
        return replace(work, counting=new)
    if any(_is_this_file(one.files[0], files[0]) for one in (*work.replaced, *work.passed_over)):
        return work
    if 0 < _stated_time(files[0]) < _stated_time(old.files[0]):
        return replace(work, replaced=(*work.replaced, new))
    if _is_usable(manifest, work, old) and not _is_usable(manifest, work, new):
        others = (one for one in work.passed_over if one.files[0].source != files[0].source)
        return replace(work, passed_over=(*others, new))
    replaced = (*work.replaced, old, *work.passed_over)
    return replace(work, counting=new, replaced=replaced, passed_over=())


def is_same(manifest: Manifest, work: Work, new: HandIn) -> bool:
    """Whether `new` says what the hand-in that counts says."""
    old, text = work.counting, new.files[0].text
    if old is None or old.recovered is None:
        return old is not None and _words(old.files[0].text) == _words(text)
    script = identify(manifest, work.student, new.files)
    if not old.recovered.answers or (sheet := script.variant) is None:
        is_lost = any(flag.kind == LOST for flag in old.recovered.flags)
        return is_lost or script.standing == old.recovered.standing or not has_answers(text)
    problems = list(enumerate((issued.problem() for issued in sheet.problems), start=1))
    read = read_answers(
        text,
        [[f.name for f in problem.fields] for _, problem in problems],
        prose=[(n, f.name) for n, problem in problems for f in problem.fields if f.is_prose],
        prompts={(n, f.name): f.about for n, problem in problems for f in problem.fields},
        signature=f"{work.student.name} {work.student.id}",
    )
    now = {f"{n}.{name}": t for n, one in enumerate(read.by_problem, 1) for name, t in one.items()}
    return all(
        now.get(label, "")[:1000].split() == answer[:1000].split()
        for label, answer in old.recovered.answers.items()
    )


def repeats_a_replaced_one(work: Work) -> bool:
    """The student may have gone back to it, or the instructor may have graded an old copy."""
    said = [_words(one.files[0].text) for one in work.replaced]
    return work.counting is not None and _words(work.counting.files[0].text) in said


def _words(text: str) -> list[list[str]]:
    """By line, as a line break parts the rows of a matrix."""
    return [line.split() for line in text.splitlines() if line.strip()]


def _is_this_file(one: Submission, other: Submission) -> bool:
    return (one.source, one.time, one.text) == (other.source, other.time, other.text)


def _stated_time(file: Submission) -> float:
    """Only an LMS or a form knows when. A file's own date is often that of its download."""
    return file.time if file.sender.system == "table" else file.sender.time


def _is_usable(manifest: Manifest, work: Work, hand_in: HandIn) -> bool:
    flags = identify(manifest, work.student, hand_in.files).flags
    flags += hand_in.recovered.flags if hand_in.recovered else ()
    return has_answers(hand_in.files[0].text) and all(f.kind != UNKNOWN_CODE for f in flags)


def script_of(manifest: Manifest, work: Work) -> Script:
    script = identify(manifest, work.student, work.counting.files if work.counting else ())
    if work.counting and (found := work.counting.recovered):
        flags = script.flags if found.standing == "marked" else ()
        script = replace(script, flags=(*flags, *found.flags))
        if found.standing != "marked":
            sheet = None if found.standing == "no-variant" else script.variant
            script = replace(script, standing=found.standing, variant=sheet)
    for hand_in in work.passed_over:
        file = hand_in.files[0]
        why = file.error or "It has no answers to this assignment."
        message = f"{file.source} came later, but the earlier hand-in counts. {why}"
        script = replace(script, flags=(*script.flags, Flag("several-files", message)))
    return script


def with_decisions(
    before: Work, now: Work, decisions: Mapping[str, Decision], *, is_new: bool
) -> Work:
    """`is_new` says that the hand-in that counts came in this run.

    A row that is first seen with a resubmission may have been written for the earlier hand-in.
    """
    outdated = before.outdated
    if is_new:
        unseen = {label: one for label, one in decisions.items() if label != LATE}
        outdated = (
            {**before.decided, **unseen}
            if before.counting
            else {label: one for label, one in before.decided.items() if label != LATE}
        )
    standing = {
        label: one
        for label, one in outdated.items()
        if decisions.get(label) == one and one != Decision(comment=one.comment)
    }
    return replace(now, decided=decisions, outdated=standing)


def outdated_flags(work: Work) -> tuple[Flag, ...]:
    if not work.outdated:
        return ()
    advice = (
        f"Your override of {', '.join(work.outdated)} still counts. Change or delete its row, or "
        f"add a comment to it to let it stand. Every hand-in is kept in {HANDED_IN_FILE}."
    )
    message = "This was handed in after the instructor had given a mark."
    return (Flag(RESUBMITTED, message, private=advice),)
