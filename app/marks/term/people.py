"""Telling which rows of several class lists are the same student."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from eigensheet.lms.students import Student, describe, folded


class People:
    """Give it the most recent list first: a student keeps the id that they are first seen with."""

    def __init__(self) -> None:
        self.students: list[Student] = []
        self.warnings: dict[str, None] = {}
        self._by_email: dict[str, int] = {}
        self._by_id: dict[str, list[int]] = {}
        self._seen: dict[Student, int] = {}
        self._shared_emails = {""}

    def doubt_shared_emails(self, listed: Sequence[Student]) -> None:
        """An address that two students of one list have tells nothing of either."""
        emails = Counter(email for _, email in {(one.id, folded(one.email)) for one in listed})
        self._shared_emails |= {email for email, count in emails.items() if count > 1}

    def numbers(self, listed: Sequence[Student]) -> list[int]:
        """Each one's place in `students`."""
        return [
            self._seen[one] if one in self._seen else self._remember(one, self._number(one))
            for one in listed
        ]

    def _number(self, student: Student) -> int:
        """The same id and name decide, or else the email, or else the id."""
        holders = self._by_id.get(folded(student.id), [])
        for number in holders:
            if student.name and folded(student.name) == folded(self.students[number].name):
                return number
        if folded(student.email) in self._by_email:
            return self._by_email[folded(student.email)]
        if not holders and "@" in student.id and folded(student.id) in self._by_email:
            return self._by_email[folded(student.id)]
        for number in holders:
            if not _differ(student, self.students[number]):
                return number
        for number in holders:
            self._warn(
                f"{describe(student)} and {describe(self.students[number])} share an id, but "
                "neither name nor email, so each has a row."
            )
        self.students.append(student)
        return len(self.students) - 1

    def _remember(self, student: Student, number: int) -> int:
        known = self.students[number]
        if folded(student.id) not in known.identifiers:
            self._warn(f"{describe(known)} also has the marks of {student.id}, by their email.")
        others = (student.id, student.email, *student.aliases)
        self.students[number] = replace(
            known,
            name=known.name or student.name,
            email=known.email or student.email,
            aliases=(*known.aliases, *(x for x in others if x and x not in _names(known))),
        )
        if (email := folded(student.email)) not in self._shared_emails:
            self._by_email.setdefault(email, number)
        holders = self._by_id.setdefault(folded(student.id), [])
        holders.insert(len(holders) if student.id != known.id else 0, number)
        # A number among the aliases may be an LMS's own, and so another student's id.
        for alias in student.aliases:
            if not alias.isdigit():
                self._by_id.setdefault(folded(alias), []).append(number)
        self._seen[student] = number
        return number

    def _warn(self, warning: str) -> None:
        self.warnings[warning] = None


def _names(student: Student) -> tuple[str, ...]:
    return (student.id, student.email, *student.aliases)


def _differ(one: Student, other: Student) -> bool:
    pairs = ((one.email, other.email), (one.name, other.name))
    return all(a and b and folded(a) != folded(b) for a, b in pairs)
