"""Whose sheet a submission is marked against, from the users that Gradescope names."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from eigensheet.grader.answer_file import variant_codes
from eigensheet.lms.students import Student, describe, folded
from eigensheet.lms.submissions import Submission
from eigensheet.marks.graded import Flag
from eigensheet.marks.identifying import Script, identify
from eigensheet.sheets.codes import read_code
from eigensheet.sheets.manifest import Manifest

STAFF_FILE = "staff.json"

_ANYONE = Student("")


@dataclass(frozen=True)
class User:
    """A Gradescope account. Both are folded, and either may be empty."""

    email: str
    sid: str


def read_users(metadata: Path) -> list[User]:
    """Several for a group, and none for an instructor's trial."""
    if not metadata.exists():
        return []
    users = json.loads(metadata.read_bytes()).get("users") or []
    return [
        User(folded(str(user.get("email") or "")), folded(str(user.get("sid") or "")))
        for user in users
    ]


def without_staff(users: Sequence[User], source: Path) -> list[User]:
    """Test Autograder may list the instructor. With nobody left, the code chooses the sheet."""
    path = source / STAFF_FILE
    staff = set(map(folded, json.loads(path.read_bytes()))) if path.exists() else set()
    return [user for user in users if user.email not in staff]


def class_of(manifest: Manifest) -> list[Student]:
    """Everyone with a personal sheet, once each."""
    students = (variant.student for variant in manifest.variants if variant.student)
    return list({folded(student.id): student for student in students}.values())


def emails_of(student: Student) -> set[str]:
    """Some rosters have the address only as the id or the login."""
    if student.email.strip():
        return {folded(student.email)}
    return {folded(name) for name in (student.id, *student.aliases) if "@" in name}


def script_of(manifest: Manifest, users: Sequence[User], uploads: Sequence[Submission]) -> Script:
    """Match the first of `uploads` to its sheet.

    The code chooses among a group's sheets. It never gives a user a sheet that is not theirs.
    """
    if manifest.cover.mode != "students":
        return identify(manifest, _ANYONE, uploads)
    everyone = class_of(manifest)
    members = {student for user in users for student in _known_as(user, everyone)}
    named = _named_in(manifest, uploads[0].text) if uploads else set()
    if users and not members:
        who = ", ".join(user.email or user.sid or "this account" for user in users)
        message = (
            f"No sheet was issued to {who}, so nothing was marked. Ask your instructor to put "
            "the email address of your Gradescope account on the class list."
        )
        private = " ".join(f"The file has the code of {describe(one)}." for one in named)
        private += " If this is your own trial, export again with --staff and your address."
        return Script(
            _ANYONE, "no-variant", None, flags=(Flag("unmatched", message, "", private.strip()),)
        )
    if len(members) != 1:
        ids = {folded(student.id) for student in (members or everyone)}
        members = {student for student in named if folded(student.id) in ids}
    if len(members) == 1:
        return identify(manifest, members.pop(), uploads)
    if not uploads or uploads[0].error:
        return replace(identify(manifest, _ANYONE, uploads), variant=None)
    message = (
        "It is not clear whose sheet this is, so nothing was marked. Start the file with the "
        "variant code of one sheet that was issued to you or to a member of your group."
    )
    return Script(_ANYONE, "no-variant", None, flags=(Flag("no-code", message),))


def _known_as(user: User, students: Sequence[Student]) -> list[Student]:
    by_email = [student for student in students if user.email in emails_of(student)]
    if len(by_email) == 1 or not user.sid:
        return by_email
    among = by_email or students
    return (
        [student for student in among if user.sid == folded(student.id)]
        or [student for student in among if user.sid in map(folded, student.aliases)]
        or by_email
    )


def _named_in(manifest: Manifest, text: str) -> set[Student]:
    variants = (manifest.by_code.get(read_code(code) or "") for code in variant_codes(text))
    return {variant.student for variant in variants if variant and variant.student}
