"""What a student is told beside their marks, in feedback and on Gradescope."""

from __future__ import annotations

from collections.abc import Collection

from eigensheet.marks.graded import LATE, Graded


def notes(graded: Graded, announced: Collection[int] = ()) -> tuple[str, ...]:
    """What the student is told about their file as a whole.

    The `announced` problems say themselves that they are dropped or excused.
    """
    said = [flag.message for flag in graded.flags if not flag.label]
    if graded.is_excused:
        said.append("You are excused from this assignment. It does not count towards your total.")
    if comment := graded.comment(LATE):
        said.append(f"On the late work: {comment}")
    fates = (fate_note(graded, number) for number in graded.numbers if number not in announced)
    return (*said, *filter(None, fates))


def fate_note(graded: Graded, number: int) -> str:
    if graded.fate(number) == "dropped":
        return f"Problem {number} was dropped, and does not count."
    if graded.fate(number) and graded.took_part:
        return f"Problem {number} is excused: it has full points, whatever the answer."
    return ""
