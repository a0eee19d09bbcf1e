"""The demo's assignment, and five invented students who each answer it in their own way."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from pathlib import Path

from eigensheet.grader.answer_file import Prompt, Section, compose
from eigensheet.lms.students import Student
from eigensheet.lms.tables import write_table
from eigensheet.sheets.manifest import Manifest

_FIRST_LINE = "# Written by eigensheet demo, which replaces it on each run."

ASSIGNMENT = f"""{_FIRST_LINE}
title = "Sample homework"

[[problem]]
family = "jordan-form"
level = 1
case = "defective"
weights = {{ eigenvalues = 1 }}

[[problem]]
family = "controllability"
level = 2
weights = {{ eigenvalues = 1.5, controllable = 1.5 }}

[[problem]]
family = "discrete-bibo"
level = 1
"""

Key = Mapping[str, str]


def _scaled(matrix: str, factor: str) -> str:
    return re.sub(r"\d+(/\d+)?", lambda entry: str(Fraction(entry[0]) * Fraction(factor)), matrix)


def _right(key: Key) -> Key:
    return key


def _differently_right(key: Key) -> Key:
    """Twice the key's change of basis, with all that follows from it, in Python's notation."""
    factors = {"eigenvectors": "3", "Q": "2", "Bhat": "1/2", "Chat": "2"}
    scaled = {name: _scaled(key[name], factors[name]) for name in factors if name in key}
    return {name: scaled.get(name, text.replace("^", "**")) for name, text in key.items()}


def _off_by_one(text: str) -> str:
    """With its last whole number one larger."""
    return re.sub(r"\d+(?=\D*$)", lambda number: str(int(number[0]) + 1), text)


def _wrong(key: Key) -> Key:
    """Slips in arithmetic, and verdicts that go against the student's own work."""
    slipped = ("eigenvectors", "J") if "J" in key else ("eigenvalues",)
    opposite = {"yes": "no", "no": "yes"}
    slips = {name: _off_by_one(key[name]) for name in slipped if name in key}
    slips |= {name: opposite[key[name]] for name in ("controllable", "bibo") if name in key}
    return {**key, **slips}


def _unreadable(key: Key) -> Key:
    """An unclosed bracket, and a fraction that can be read in two ways."""
    slips = {"Q": key.get("Q", "").rstrip("]"), "G": "1/2z"}
    return {name: slips.get(name, text) for name, text in key.items()}


_CLASS: tuple[tuple[Student, str, Callable[[Key], Key] | None], ...] = (
    (Student("s001", "Ada Sample", "ada@example.edu"), "the answers of the key", _right),
    (
        Student("s002", "Bjørn Sample", "bjorn@example.edu"),
        "other right answers",
        _differently_right,
    ),
    (Student("s003", "Chen Sample", "chen@example.edu"), "some wrong answers", _wrong),
    (Student("s004", "Dara Sample", "dara@example.edu"), "two unreadable answers", _unreadable),
    (Student("s005", "Emil Sample", "emil@example.edu"), "nothing", None),
)


def may_use(folder: Path, assignment: Path) -> bool:
    """Whether an existing folder is empty or holds an earlier demo."""
    if assignment.is_file():
        return assignment.read_bytes().startswith(_FIRST_LINE.encode())
    return folder.is_dir() and not any(folder.iterdir())


def write_roster(path: Path) -> None:
    write_table(path, ["id", "name", "email"], [[s.id, s.name, s.email] for s, _, _ in _CLASS])


def hand_in(manifest: Manifest, folder: Path) -> list[tuple[str, str]]:
    """Write the submissions. Returns each student's id, with what they handed in."""
    folder.mkdir(exist_ok=True)
    for student, what, answer in _CLASS:
        if answer is None:
            continue
        variant = manifest.by_id[student.id]
        sections = []
        for issued in variant.problems:
            problem = issued.problem()
            prompts = [Prompt(name, answer=text) for name, text in answer(problem.key).items()]
            sections.append(Section(problem.title, prompts))
        text = compose(variant.code, [f"A sample submission: {what}."], sections)
        (folder / f"{student.id}.txt").write_text(text, encoding="utf-8")
    return [(student.id, what) for student, what, _ in _CLASS]
