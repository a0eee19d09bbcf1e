"""Matching senders to the class list. Where two students could be meant, neither is."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import permutations

from eigensheet.lms.senders import Sender
from eigensheet.lms.students import Student, file_name, folded

_MOST_WORDS_REORDERED = 5


@dataclass(frozen=True)
class Match:
    student: Student | None = None
    note: str = ""
    """Why there is no student, or what is uncertain about this one. It names nobody else."""


class Owners:
    """The students of a class, and the accounts that appear in one download."""

    def __init__(self, students: Sequence[Student], senders: Iterable[Sender]) -> None:
        self._by_id = {folded(file_name(student.id)): student for student in students}
        self._by_id |= {folded(student.id): student for student in students}
        self._by_alias: dict[str, set[Student]] = {}
        self._by_name: dict[str, set[Student]] = {}
        for student in students:
            for alias in filter(None, (student.email, *student.aliases)):
                self._by_alias.setdefault(folded(alias), set()).add(student)
            for spelling in _spellings(student.name):
                self._by_name.setdefault(spelling, set()).add(student)
        self._accounts: dict[Student, set[tuple[str, ...]]] = {}
        """The accounts that are, or bear the name of, each student."""
        self._numbered = False
        """Whether the class list has this download's account numbers."""
        senders = {sender for sender in senders if not sender.is_group}
        self.has_moodle_numbers = any(
            sender.system == "moodle" and bears_name(sender, student)
            for sender in senders
            for student in self._holders(sender.identifiers[0] if sender.identifiers else "")
        )
        """Whether a name confirms that the folders have the class list's participant numbers."""
        for sender in senders:
            found = self._by_identifier(sender).student
            self._numbered |= found is not None and sender.system in ("canvas", "moodle")
            for student in [found] if found else self._named(sender):
                self._accounts.setdefault(student, set()).add(sender.identifiers)

    def match(self, sender: Sender) -> Match:
        found = self._by_identifier(sender)
        if found.student or sender.is_group or (sender.system == "table" and sender.identifiers):
            return found
        named = self._named(sender)
        if not named and sender.system == "table":  # A column called Student may hold ids.
            return self._by_identifier(replace(sender, identifiers=(sender.name,)))
        if not named:
            return found
        student, *namesakes = named
        if namesakes or (sender.system != "table" and len(self._accounts[student]) > 1):
            return Match(note="Several students have this name. Use the LMS's export as roster.")
        if self._numbered and student.aliases:
            return Match(note="The student of this name has another number in the class list.")
        return Match(student)

    def _named(self, sender: Sender) -> set[Student]:
        exact = self._by_name.get(_letters(sender.name), set())
        return exact or self._by_name.get(_ascii(sender.name), set())

    def _holders(self, identifier: str) -> set[Student]:
        key = folded(identifier)
        return self._by_alias.get(key, set()) | (
            {self._by_id[key]} if key in self._by_id else set()
        )

    def _by_identifier(self, sender: Sender) -> Match:
        if sender.system == "canvas":
            return self._by_canvas_id(sender)
        found: set[Student] = set()
        for identifier in sender.identifiers:
            student = self._by_id.get(folded(identifier))
            found |= {student} if student else self._holders(identifier)
        if sender.system == "moodle":
            found |= self._numbered_as(sender)
        if len(found) > 1:
            return Match(note="It could be from more than one student.")
        student = next(iter(found), None)
        if student and sender.system == "moodle" and not sender.is_group:
            return self._by_moodle_number(sender, student)
        return Match(student)

    def _by_moodle_number(self, sender: Sender, student: Student) -> Match:
        """A group's folder has the group's number, which may be some participant's as well."""
        if self.has_moodle_numbers or bears_name(sender, student):
            return Match(student)
        if not student.group and self._is_telling(sender, student):
            return Match(student, "The file was matched by its number and only a part of the name.")
        return Match(
            note="Its number is that of a participant with another name. If it is a group's, give "
            "this assignment's grading worksheet with --gradebook."
        )

    def _is_telling(self, sender: Sender, student: Student) -> bool:
        """Whether the two names share a word that no other student's name has."""
        others = (_words(other.name) for other in self._by_id.values() if other != student)
        return bool((_words(sender.name) & _words(student.name)).difference(*others))

    def _numbered_as(self, sender: Sender) -> set[Student]:
        """A class list made by hand may give the bare participant number as the id."""
        student = self._by_id.get(sender.identifiers[0].rpartition(" ")[2])
        return {student} & self._named(sender) if student else set()

    def _by_canvas_id(self, sender: Sender) -> Match:
        """Canvas's number may well be someone else's id in the class list, so the name decides."""
        number = sender.identifiers[0]
        holders, named = self._holders(number), self._named(sender)
        if len(holders & named) == 1:
            return Match((holders & named).pop())
        if len(holders) == 1 and not named:
            [student] = holders
            words = [word for word in map(_ascii, student.name.split()) if len(word) > 1]
            slug = _ascii(sender.name)
            alike = any(slug.startswith(word) or slug.endswith(word) for word in words)
            if alike or not words or not slug:
                doubt = f"The file was matched by the number {number} alone, and not by name."
                return Match(student, doubt)
        note = f"The class list has the number {number} under another name."
        return Match(note=note if holders else "")


def bears_name(sender: Sender, student: Student) -> bool:
    """Whether nothing in the name of a Moodle folder speaks against its being this student's."""
    if not sender.name or not student.name:
        return not sender.name or not student.group
    ours, theirs = _words(student.name), _words(sender.name)
    alike = len(ours & theirs) > 1 or set() < theirs <= ours
    return alike or _ascii(sender.name) in _spellings(student.name)


def _words(name: str) -> set[str]:
    return set(map(_ascii, re.split(r"[\s,_-]+", name))) - {""}


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFC", name.casefold())))


def _ascii(name: str) -> str:
    """Without accents. Letters of other scripts stay."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))


def _spellings(name: str) -> set[str]:
    """A name's words in any order, run together as Canvas does."""
    words = re.split(r"[\s,]+", name.strip())
    rotations = [(*words[i:], *words[:i]) for i in range(len(words))]
    orders = permutations(words) if len(words) <= _MOST_WORDS_REORDERED else rotations
    spellings = {spell("".join(order)) for order in orders for spell in (_letters, _ascii)}
    if _ascii(name).isascii():  # Some downloads leave accented letters out.
        spellings |= {spelling.encode("ascii", "ignore").decode() for spelling in spellings}
    return spellings - {""}
