"""A student's answer file, read as `eigensheet grade` reads it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PureWindowsPath
from typing import Annotated

from fastapi import Depends, Request

from eigensheet.generator.problem import Problem
from eigensheet.grader.answer_file import variant_codes
from eigensheet.lms.documents import text_of
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import Student
from eigensheet.marks.one_student import answers_in
from eigensheet.sheets.codes import read_code
from eigensheet.sheets.manifest import Variant
from eigensheet.web.answer_boxes import tidied
from eigensheet.web.instructor.forms import EntryError


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes


@dataclass(frozen=True)
class Read:
    answers: dict[str, str]
    """By label."""
    doubts: list[str]


async def _uploaded(request: Request) -> Upload | None:
    async with request.form(max_files=1) as form:
        file = form.get("file")
        if file is None or isinstance(file, str) or not file.filename:
            return None
        return Upload(tidied(PureWindowsPath(file.filename).name[-100:]), await file.read())


Uploaded = Annotated[Upload | None, Depends(_uploaded)]


def read(
    upload: Upload | None, student: Student, variant: Variant, problems: Sequence[Problem]
) -> Read:
    """A file with the code of another sheet is refused: its answers are to other numbers."""
    if upload is None:
        raise EntryError("Choose a file first.")
    try:
        text = text_of(upload.name, upload.content)
    except FileError as error:
        raise EntryError(str(error)) from None
    codes = {read_code(code) for code in variant_codes(text.content)}
    if others := sorted(code for code in codes if code and code != variant.code):
        raise EntryError(
            f"{upload.name} answers the sheet {others[0]}, and this student has {variant.code}. "
            "Check whose file it is. For another version, give your own marks instead."
        )
    found = answers_in(text.content, problems, student)
    answers = {
        f"{number}.{name}": tidied(answer)
        for number, typed in enumerate(found.by_problem, start=1)
        for name, answer in typed.items()
    }
    doubts = [*found.repeated.values(), *found.unsettled.values(), *found.unknown, *found.notes]
    if not answers:
        why = " ".join(doubts[:3]) or "It needs lines such as 1.Q = [3 1; 1 0]."
        raise EntryError(f"{upload.name} has no answer to this sheet. {why}")
    if variant.code not in codes:
        doubts.insert(0, f"The file lacks the code {variant.code}. Check whose it is.")
    return Read(answers, [doubt for doubt in (text.doubt, *doubts) if doubt])
