"""Telling who on a new class list was on the old one, although an id has changed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from eigensheet.lms.students import Student, folded

_SIGNS: tuple[Callable[[Student], tuple[str, ...]], ...] = (
    lambda student: (student.id, student.email),
    lambda student: (student.id, student.name),
    lambda student: (student.email,),
    lambda student: (student.id,),
)
"""What shows two rows to be one person, the surest first."""


def returning(now: Sequence[Student], before: Sequence[Student]) -> dict[int, int]:
    """For each place in `now` that has one, the same person's place in `before`.

    An email address that several people have shows nothing.
    """
    found: dict[int, int] = {}
    for sign in _SIGNS:
        new, old = _unique(now, sign), _unique(before, sign)
        taken = set(found.values())
        for key, place in new.items():
            if place not in found and key in old and old[key] not in taken:
                found[place] = old[key]
    return found


def _unique(
    students: Sequence[Student], sign: Callable[[Student], tuple[str, ...]]
) -> dict[tuple[str, ...], int]:
    keys = [tuple(map(folded, sign(student))) for student in students]
    counts = Counter(keys)
    return {key: place for place, key in enumerate(keys) if all(key) and counts[key] == 1}
