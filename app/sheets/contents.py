"""From a variant in the manifest to what is printed for it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from eigensheet.generator.problem import Problem
from eigensheet.grader.answer_file import Prompt, Section, compose
from eigensheet.lms.students import Student
from eigensheet.sheets.manifest import Cover, Variant
from eigensheet.typeset.sheets import Heading, Item, Sheet

_HOW_TO_ANSWER = (
    "",
    "Leave the first line as it is. Write each answer after its equals sign; it may run over",
    "several lines. Text after # is a comment. Hand this file in as plain text.",
    "A matrix: [1 2; 3 4]",
    "A list: -1, -2+3j, -2-3j",
    "A function: (s+1)/(s^2+4) or t*exp(-2*t)",
    "Write none for a thing that does not exist, or for an empty list.",
)


def overrides_in(folder: Path) -> Path | None:
    """A course's own templates, if it has any."""
    return folder / "templates" if (folder / "templates").is_dir() else None


def sheet(
    cover: Cover, variant: Variant, problems: Sequence[Problem], student: Student | None
) -> Sheet:
    heading = Heading(
        course=cover.course,
        title=cover.title,
        code=variant.code,
        student=student.name if student else "",
        student_id=student.id if student else "",
        version=variant.id if cover.mode == "versions" else "",
        due=cover.due,
        instructions=cover.instructions,
        paper=cover.paper,
        duration=cover.duration,
    )
    pairs = zip(problems, variant.problems, strict=True)
    return Sheet(heading, tuple(Item(problem, one.points, one.space) for problem, one in pairs))


def answer_file(sheet: Sheet, *, filled: bool) -> str:
    """The sheet's answer file: blank for the student, or filled in with the key."""
    heading = sheet.heading
    version = heading.version and f"version {heading.version}"
    about = (heading.course, heading.title, heading.student, heading.student_id, version)
    sections = []
    for item in sheet.items:
        key = item.problem.key if filled else {}
        prompts = [Prompt(f.name, f.about, key.get(f.name, "")) for f in item.problem.fields]
        sections.append(Section(item.problem.family.title, prompts))
    return compose(heading.code, [", ".join(filter(None, about)), *_HOW_TO_ANSWER], sections)
