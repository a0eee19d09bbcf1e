"""The zip that Moodle's "Upload multiple feedback files in a zip" takes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from eigensheet.lms.archives import write_archive
from eigensheet.lms.owners import Owners, bears_name
from eigensheet.lms.students import Student, file_name, folded, some_ids
from eigensheet.lms.submissions import Submission, sort_by_student

_PARTICIPANT = re.compile(r"participant ?(\d+)", re.IGNORECASE)
# Moodle splits a folder's name at underscores, and skips names that start with a dot or a tilde.
_UNFIT = re.compile(r'[\x00-\x1f\x7f_/\\:*?"<>|]|^[\s.~]+')


def has_participants(students: Iterable[Student], submissions: Sequence[Submission] = ()) -> bool:
    """Whether the class list or the submissions come from a Moodle assignment."""
    return any(map(_number, students)) or any(s.sender.system == "moodle" for s in submissions)


def write_moodle_archive(
    path: Path,
    files: Iterable[tuple[Student, Sequence[Path]]],
    submissions: Sequence[Submission] = (),
) -> list[str]:
    """Write a folder of files for each student, and return warnings.

    Nothing is written if Moodle would deliver none of it.
    """
    listed = list(files)
    students = [student for student, _ in listed]
    folders = _folders(students, submissions)
    if folders:
        write_archive(
            path,
            (
                (f"{folder}/{file.name.lstrip('.~')}", file)
                for student, theirs in listed
                for folder in [folders.get(student) or _folder(student, _stand_in(student))]
                for file in theirs
            ),
        )
    unknown = [student for student, theirs in listed if theirs and student not in folders]
    if not unknown or not has_participants(students, submissions):
        return []
    if not folders and any(student.group for student in students):
        return [
            f"{path.name} was not written: in a group assignment, Moodle gives each file of such "
            "an archive to a whole group. Use the worksheet of an assignment without groups."
        ]
    fault = f"{path.name}: Moodle will skip the folders of" if folders else f"No {path.name} for"
    return [
        f"{fault} {some_ids(unknown)}, whose participant numbers are not known. Download this "
        "assignment's offline grading worksheet and use it as the roster, or with --gradebook."
    ]


def _number(student: Student) -> str:
    """The last alias is from the worksheet that was given last."""
    matches = map(_PARTICIPANT.fullmatch, (*reversed(student.aliases), student.id))
    return next((match[1] for match in matches if match), "")


def _folders(students: Sequence[Student], submissions: Sequence[Submission]) -> dict[Student, str]:
    """The folder of each student whom it is sure to reach, and alone.

    A group assignment reads every number as a group's. So the class list's numbers do not count
    where the class list or the download speaks of groups, unless the download confirms them.
    """
    from_moodle = [submission for submission in submissions if submission.sender.folder]
    confirmed = Owners(students, (one.sender for one in from_moodle)).has_moodle_numbers
    downloaded = {}
    for student, theirs in sort_by_student(from_moodle, students).by_student.items():
        senders = [one.sender for one in theirs if not one.sender.is_group]
        is_one = len({sender.identifiers for sender in senders}) == 1
        if is_one and (confirmed or bears_name(senders[0], student)):
            downloaded[student] = senders[0].folder.lstrip(".~")
    may_be_groups = any(student.group for student in students) or (from_moodle and not downloaded)
    if may_be_groups and not confirmed:
        return downloaded
    # The downloaded name has the number for this very assignment.
    return {one: _folder(one, number) for one in students if (number := _number(one))} | downloaded


def _folder(student: Student, number: str) -> str:
    name = _UNFIT.sub(" ", student.name or student.id).strip(" .~")[:80] or "Student"
    return f"{name}_{number}_assignsubmission_file"


def _stand_in(student: Student) -> str:
    """The id, in a form that Moodle cannot take for the participant number of someone else."""
    identifier = file_name(student.id).replace("_", "-")
    return f"id{identifier}" if folded(identifier)[0].isdigit() else identifier
