"""Joining today's submissions with those that a marks folder has kept."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Container, Sequence
from dataclasses import dataclass, replace

from eigensheet.grader.answer_file import has_answers
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import Student, folded
from eigensheet.lms.submissions import Pile, Submission, sort_by_student
from eigensheet.marks.handed_in import Kept, Work
from eigensheet.marks.recovery import LOST
from eigensheet.marks.resubmissions import is_same, received
from eigensheet.sheets.manifest import Manifest

_MOST_NAMED = 8


@dataclass(frozen=True)
class Entry:
    """One student of today's class."""

    before: Work
    now: Work
    is_new: bool
    """The hand-in that counts came in this run, and differs from any that counted before."""
    has_files: bool
    """In this run."""


@dataclass(frozen=True)
class Joined:
    entries: tuple[Entry, ...]
    unmatched: tuple[Submission, ...]
    left: tuple[Work, ...]
    """Of those who are no longer in the class."""


def named(ids: Sequence[str]) -> str:
    more = f" and {len(ids) - _MOST_NAMED} more" if ids[_MOST_NAMED:] else ""
    return ", ".join(ids[:_MOST_NAMED]) + more


def join(
    manifest: Manifest,
    kept: Kept,
    submissions: Sequence[Submission],
    students: Sequence[Student],
    *,
    is_open: bool,
) -> Joined:
    """In a class that `is_open`, whoever hands something in is a student."""
    # Without a class list, a name shows nothing: a newcomer may be someone's namesake.
    senders = sort_by_student(submissions if is_open else (), None)
    known = {name for student in students for name in student.identifiers}
    students = [*students, *(one for one in senders.by_student if folded(one.id) not in known)]
    earlier, left = _whose(kept.work, students)
    taken = {name for student in students for name in student.identifiers}
    earlier = {_knowing(s, earlier.get(s), taken): earlier.get(s) or Work(s) for s in students}
    pile = _by_id(senders, earlier) if is_open else sort_by_student(submissions, list(earlier))
    seen = {file.text for file in submissions} | {file.source for file in submissions}
    waiting = [file for file in kept.unmatched if seen.isdisjoint((file.text, file.source))]
    retried = sort_by_student(filter(_is_work, waiting), list(earlier))
    entries = []
    for student, work in earlier.items():
        before = replace(work, student=student, is_in_class=True)
        files = pile.by_student[student] or retried.by_student[student]
        now = received(manifest, before, files)
        is_new = now.counting is not None and now.counting is not before.counting
        if now.counting and is_new and before.counting:
            is_new = not is_same(manifest, before, now.counting)
        entries.append(Entry(before, now, is_new, bool(files)))
    _refuse_to_guess(entries)
    return Joined(tuple(entries), (*pile.unmatched, *retried.unmatched), left)


def _by_id(senders: Pile, students: Collection[Student]) -> Pile:
    theirs = {folded(one.id): files for one, files in senders.by_student.items()}
    found = {
        student: [file for name in sorted(student.identifiers) for file in theirs.get(name, ())]
        for student in students
    }
    return replace(senders, by_student=found)


def _is_work(file: Submission) -> bool:
    return has_answers(file.text)


def _whose(
    work: Sequence[Work], students: Sequence[Student]
) -> tuple[dict[Student, Work], tuple[Work, ...]]:
    """An email address outlasts an id, which may even have gone to someone else."""
    by_email, by_name = defaultdict(list), defaultdict(list)
    for student in students:
        by_email[folded(student.email)].append(student)
        for name in student.identifiers:
            by_name[name].append(student)
    by_id = {folded(student.id): [student] for student in students}
    files = [file for one in work if one.counting for file in one.counting.files[:1]]
    senders = {
        (file.source, file.owner): [student]
        for student, theirs in sort_by_student(files, students).by_student.items()
        for file in theirs
    }

    def clues(one: Work) -> list[list[Student]]:
        email, name = folded(one.student.email), folded(one.student.id)
        file = one.counting.files[0] if one.counting else None
        sender = senders.get((file.source, file.owner), []) if file else []
        return [by_email[email] if email else [], by_id.get(name, []), by_name[name], sender]

    found: dict[Student, Work] = {}
    rest = [(one, clues(one)) for one in sorted(work, key=lambda one: one.counting is None)]
    for rank in range(4):
        rest = [
            (one, fits)
            for one, fits in rest
            if len(fits[rank]) != 1 or found.setdefault(fits[rank][0], one) is not one
        ]
    left = (one for one, _ in rest if one.counting or one.decided)
    return found, tuple(replace(one, is_in_class=False) for one in left)


def _knowing(student: Student, work: Work | None, taken: Container[str]) -> Student:
    """With the names that earlier runs knew, which overrides and the LMS's archives go by."""
    if work is None:
        return student
    earlier = (work.student.id, *work.student.aliases)
    new = dict.fromkeys(name for name in earlier if folded(name) not in taken)
    group = student.group or work.student.group
    return replace(student, aliases=(*student.aliases, *new), group=group)


def _refuse_to_guess(entries: Sequence[Entry]) -> None:
    lost = [
        entry.now.student.id
        for entry in entries
        if entry.now.counting
        and entry.now.counting.recovered
        and any(flag.kind == LOST for flag in entry.now.counting.recovered.flags)
    ]
    if lost:
        raise FileError(
            f"The earlier marks do not hold all that {named(lost)} handed in, as fields.csv is "
            "missing, edited or cut short. Grade with their files once more, and after that a "
            "late file can be graded alone. Or start again with --fresh."
        )
