"""The files of one sheet, and the stamp that shows when they need not be made again."""

from __future__ import annotations

import hashlib
import json
import shutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from eigensheet import __version__
from eigensheet.course.families import COURSE_COPY, figures_of
from eigensheet.course.figures import illustrated
from eigensheet.generator.problem import Problem
from eigensheet.generator.selection import EVERYTHING
from eigensheet.grader.answer_file import Prompt, Section, compose
from eigensheet.lms.students import Student, file_name
from eigensheet.sheets.manifest import Cover, Variant
from eigensheet.typeset.binding import pad
from eigensheet.typeset.documents import Document, homework, solutions, write_tex
from eigensheet.typeset.exams import exam, marking_key
from eigensheet.typeset.pdf import Engine, Job
from eigensheet.typeset.sheets import Heading, Item, Sheet

FOLDERS = ("handouts", "solutions", "keys", "tex")
STAMPS_FILE = ".printed.json"
ANSWERS = "answers.txt"
_FORMAT = 1
_HOW_TO_ANSWER = (
    "",
    "Leave the first line as it is. Write each answer after its equals sign; it may run over",
    "several lines. Text after # is a comment. Hand this file in as plain text.",
    "A matrix: [1 2; 3 4]",
    "A list: -1, -2+3j, -2-3j",
    "A function: (s+1)/(s^2+4) or t*exp(-2*t)",
    "Write none for a thing that does not exist, or for an empty list.",
)


def handout(folder: Path, variant: Variant) -> Path:
    return folder / "handouts" / file_name(variant.id) / "problems.pdf"


def solution(folder: Path, variant: Variant) -> Path:
    return folder / "solutions" / file_name(variant.id) / "solutions.pdf"


def key(folder: Path, variant: Variant) -> Path:
    return folder / "keys" / file_name(variant.id) / "marking-key.pdf"


@dataclass(frozen=True)
class Press:
    """All that decides how an assignment's sheets look."""

    cover: Cover
    model_answers: Mapping[str, str]
    engine: Engine
    folder: Path
    overrides: Path | None
    course_digest: str
    figures: Path

    @classmethod
    def of(
        cls,
        cover: Cover,
        model_answers: Mapping[str, str],
        engine: Engine,
        folder: Path,
        overrides: Path | None,
        figures: Path | None = None,
    ) -> Press:
        """A press that writes to `folder`, where the copy of the course is in place already."""
        digest, figures = _digest(folder, [COURSE_COPY]), figures or figures_of(folder)
        return cls(cover, model_answers, engine, folder, overrides, digest, figures)

    def solved(self, variant: Variant) -> list[Problem]:
        return [one.problem(self.model_answers.get(one.slot, "")) for one in variant.problems]

    def compose(self, variant: Variant, problems: Sequence[Problem]) -> list[Job]:
        """Write the answer files and the LaTeX, and return the PDFs that are to be typeset."""
        problems = [illustrated(problem, self.figures) for problem in problems]
        sheet = sheet_of(self.cover, variant, problems, variant.student)
        is_exam = self.cover.layout == "exam"
        layouts: dict[Path, Callable[..., Document]] = {
            handout(self.folder, variant): exam if is_exam else homework,
            solution(self.folder, variant): solutions,
        }
        for path, filled in zip(layouts, (False, True), strict=True):
            path.parent.mkdir(parents=True)
            answers = answer_file(sheet, filled=filled)
            path.with_name(ANSWERS).write_text(answers, encoding="utf-8")
        if is_exam:
            layouts[key(self.folder, variant)] = marking_key
        jobs = [(lay(sheet, overrides=self.overrides), path) for path, lay in layouts.items()]
        for document, path in jobs:
            write_tex(document, self.folder / "tex" / path.parent.name / f"{path.stem}.tex")
        return jobs

    def finish(self, variant: Variant) -> str:
        """Pad the typeset handout of an exam, and return the sheet's stamp."""
        if self.cover.layout == "exam":
            pad(handout(self.folder, variant), variant.code)
        return self._stamp(variant, self.folder)

    def reuse(self, variant: Variant, out: Path, stamp: str | None) -> bool:
        """Copy the sheet's files from `out`, if they are just what this press would make."""
        if stamp is None or stamp != self._stamp(variant, out):
            return False
        for own in _folders(variant):
            if (out / own).is_dir():
                shutil.copytree(out / own, self.folder / own, copy_function=shutil.copyfile)
        return True

    def _stamp(self, variant: Variant, folder: Path) -> str:
        printed = replace(variant, student=variant.student and _as_printed(variant.student))
        press = (__version__, self.cover, self.model_answers, self.engine.name, self.course_digest)
        files = _digest(folder, _folders(variant))
        chosen = [
            (one.slot, one.selection, one.in_decimals)
            for one in variant.problems
            if one.selection != EVERYTHING or one.in_decimals
        ]
        fates = [(one.slot, one.dropped) for one in variant.problems if one.dropped or one.excused]
        stamped = ascii((press, printed, files, *chosen, *fates))
        return hashlib.sha256(stamped.encode()).hexdigest()[:32]


def read_stamps(out: Path) -> dict[str, str]:
    """By variant code. Without them, every sheet is printed again."""
    try:
        data = json.loads((out / STAMPS_FILE).read_text(encoding="utf-8"))
        return dict(data["stamps"]) if data["format"] == _FORMAT else {}
    except (OSError, ValueError, TypeError, KeyError):
        return {}


def write_stamps(stamps: Mapping[str, str], folder: Path) -> None:
    text = json.dumps({"format": _FORMAT, "stamps": stamps}, sort_keys=True)
    (folder / STAMPS_FILE).write_text(text, encoding="utf-8")


def _as_printed(student: Student) -> Student:
    return Student(student.id, student.name)


def _folders(variant: Variant) -> list[str]:
    return [f"{folder}/{file_name(variant.id)}" for folder in FOLDERS]


def _digest(folder: Path, entries: Iterable[str]) -> str:
    digest = hashlib.sha256()
    for path in sorted(path for entry in entries for path in (folder / entry).rglob("*")):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(bytes(path.relative_to(folder)) + b"\0" + path.read_bytes())
    return digest.hexdigest()


def overrides_in(folder: Path) -> Path | None:
    """A course's own templates, if it has any."""
    return folder / "templates" if (folder / "templates").is_dir() else None


def sheet_of(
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
    items = (Item(problem, x.points, x.space, x.dropped, x.excused) for problem, x in pairs)
    return Sheet(heading, tuple(items))


def answer_file(sheet: Sheet, *, filled: bool) -> str:
    """The sheet's answer file: blank for the student, or filled in with the key."""
    heading = sheet.heading
    version = heading.version and f"version {heading.version}"
    about = (heading.course, heading.title, heading.student, heading.student_id, version)
    sections = []
    for item in sheet.items:
        key = item.problem.key if filled else {}
        prompts = [Prompt(f.name, f.about, key.get(f.name, "")) for f in item.problem.fields]
        fate = " (dropped)" if item.dropped else " (excused)" if item.excused else ""
        sections.append(Section(item.problem.title + fate, prompts))
    return compose(heading.code, [", ".join(filter(None, about)), *_HOW_TO_ANSWER], sections)
