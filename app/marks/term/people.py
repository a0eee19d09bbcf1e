"""Telling which rows of several class lists are the same student."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from eigensheet.lms.students import Student, describe, folded


class People:
    """Give it the most recent list first: a student keeps the id that they are first seen with.

    `records` show which ids belong together, as a row of an LMS's export does. They are read only
    if one name comes up under two ids.
    """

    def __init__(self, records: Iterable[Student] = ()) -> None:
        self._records = records
        self._by_name: dict[str, set[int]] = defaultdict(set)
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

    def namesakes_apart(self, lists: Sequence[Sequence[Student]]) -> list[str]:
        """The names with several rows, unless one list shows that these are several people."""
        groups = [sorted(numbers) for numbers in self._by_name.values() if len(numbers) > 1]
        together = [set(self.numbers(listed)) for listed in lists] if groups else []
        return [
            f"{self.students[group[0]].name} ({' and '.join(self.students[n].id for n in group)})"
            for group in groups
            if not any(numbers.issuperset(group) for numbers in together)
        ]

    @cached_property
    def _linked(self) -> dict[tuple[str, str], set[str]]:
        """For a name with one of its ids, the others. An id alone may be another's by chance."""
        linked: dict[tuple[str, str], set[str]] = defaultdict(set)
        for record in dict.fromkeys(self._records):
            for identifier in (identifiers := record.identifiers):
                linked[_name(record), identifier] |= identifiers
        return linked

    def _number(self, student: Student) -> int:
        """The same id and name decide, or else the email, the id, or a record of both ids."""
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
        if namesakes := self._by_name.get(_name(student)):
            ids = self._linked.get((_name(student), folded(student.id)), set())
            found = [number for number in namesakes if folded(self.students[number].id) in ids]
            if len(found) == 1:
                return found[0]
        for number in holders:
            self._warn(
                f"{describe(student)} and {describe(self.students[number])} share an id, but "
                "neither name nor email, so each has a row."
            )
        self.students.append(student)
        return len(self.students) - 1

    def _remember(self, student: Student, number: int) -> int:
        known = self.students[number]
        if folded(student.id) not in known.identifiers and folded(student.email) in self._by_email:
            self._warn(f"{describe(known)} also has the marks of {student.id}, by their email.")
        if name := _name(student):
            self._by_name[name].add(number)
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


def _name(student: Student) -> str:
    """The same for `Sample, Ada` as for `Ada Sample`."""
    return " ".join(sorted(re.findall(r"\w+", folded(student.name))))


def _names(student: Student) -> tuple[str, ...]:
    return (student.id, student.email, *student.aliases)


def _differ(one: Student, other: Student) -> bool:
    pairs = ((one.email, other.email), (one.name, other.name))
    return all(a and b and folded(a) != folded(b) for a, b in pairs)
