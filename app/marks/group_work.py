"""Dealing what a Moodle group handed in to its members."""

from __future__ import annotations

import html
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from eigensheet.grader.answer_file import variant_codes
from eigensheet.lms.students import Student, folded
from eigensheet.lms.submissions import Submission
from eigensheet.sheets.codes import read_code
from eigensheet.sheets.manifest import Manifest

_LEFT_OUT_OF_FOLDERS = re.compile(r"""amp;|[\s_&<>"`|':\\/]""")


def dealt_to_members(
    submissions: Sequence[Submission], students: Sequence[Student] | None, manifest: Manifest
) -> list[Submission]:
    """The submissions, with a group's file in the name of each member for whom it counts.

    That is every member if they share a sheet, and otherwise the one whose code it has.
    """
    groups = defaultdict(list)
    for student in students or ():
        if student.group:
            groups[_key(student.group)].append(student)
    dealt = []
    for submission in submissions:
        sender = submission.sender
        members = groups.get(_key(sender.name)) if sender.system == "moodle" else None
        if not members:
            dealt.append(submission)
            continue
        owners, why = _owners(submission, members, manifest)
        for owner in [student.id for student in owners] or [f"group {sender.name}"]:
            theirs = replace(sender, identifiers=(owner,), is_group=True)
            dealt.append(replace(submission, owner=owner, sender=theirs, mismatch=why))
    return dealt


def _owners(
    submission: Submission, members: Sequence[Student], manifest: Manifest
) -> tuple[Sequence[Student], str]:
    """For whom a group's file counts, or why for nobody."""
    if len({member.group for member in members}) > 1:
        return [], "Several groups have this name."
    if manifest.cover.mode != "students" or len(members) == 1:
        return members, ""
    sheets = (
        manifest.by_code.get(read_code(code) or "") for code in variant_codes(submission.text)
    )
    holders = {folded(sheet.student.id) for sheet in sheets if sheet and sheet.student}
    owners = [member for member in members if folded(member.id) in holders]
    if len(owners) == 1:
        return owners, ""
    return [], "It is a group's, and does not have the variant code of exactly one of its members."


def _key(group: str) -> str:
    return folded(_LEFT_OUT_OF_FOLDERS.sub("", html.unescape(group)))
