"""A student, and how an id is compared and becomes a file name."""

from __future__ import annotations

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

_SAFE = re.compile(r"\w([\w.@+-]{0,58}\w)?")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""
    email: str = ""
    aliases: tuple[str, ...] = ()
    """Every other identifier that the LMS shows: its own id, a login, "participant 812"."""
    group: str = field(default="", compare=False)
    """With whom they hand in, if the class list is the worksheet of a Moodle group assignment."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "aliases", tuple(self.aliases))  # JSON gives a list back

    @property
    def identifiers(self) -> set[str]:
        """The id, the email address and the aliases, folded."""
        return {folded(text) for text in (self.id, self.email, *self.aliases) if text}


def folded(identifier: str) -> str:
    """The form in which ids are compared. File systems differ on case and on accents."""
    return unicodedata.normalize("NFC", identifier.strip().casefold())


def bare(identifier: str) -> str:
    """An id without what a table has added to it.

    ="007" and '007 are how spreadsheets are made to keep leading zeros, and 1001.0 is what a
    script makes of a column of numbers with a gap in it.
    """
    return re.sub(r"""^="(.*)"$|^'(\d+)$|^(\d+)\.0$""", r"\1\2\3", identifier)


def file_name(identifier: str) -> str:
    """The id itself where every system allows it, otherwise a likeness with a short hash."""
    if _SAFE.fullmatch(identifier) and not _DEVICE.match(identifier):
        return identifier
    likeness = re.sub(r"[\W_]+", "_", identifier).strip("_")[:40] or "student"
    digest = hashlib.sha256(folded(identifier).encode(errors="replace")).hexdigest()
    return f"{likeness}-{digest[:8]}"


def describe(student: Student) -> str:
    return f"{student.id} ({student.name})" if student.name else student.id


def some_ids(students: Sequence[Student], most: int = 5) -> str:
    """For a message: the first few, and how many more there are."""
    more = f" and {len(students) - most} more" if len(students) > most else ""
    return ", ".join(student.id for student in students[:most]) + more
