"""A feedback document for each student, and the class's gathered for handing back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from eigensheet.course.families import COURSE_COPY, figures_of
from eigensheet.course.figures import illustrated
from eigensheet.generator.problem import Problem
from eigensheet.lms.students import file_name
from eigensheet.marks import remarks, tables
from eigensheet.marks.graded import TOTAL, Graded
from eigensheet.sheets import printing
from eigensheet.sheets.manifest import Cover
from eigensheet.typeset import documents
from eigensheet.typeset.documents import LONGEST_MESSAGE, Document, printed_points, shown_result
from eigensheet.typeset.escaping import escape
from eigensheet.typeset.pdf import Engine, write_batch
from eigensheet.typeset.sheets import Feedback, Sheet

Marked = tuple[Graded, Sequence[Problem]]


@dataclass(frozen=True)
class FeedbackWriter:
    cover: Cover
    engine: Engine
    out: Path
    """The build, which has the course's templates."""
    shows_answers: bool = False

    def write(self, batch: Sequence[Marked], folder: Path) -> list[str]:
        """Write `ID.pdf`, or `ID.txt` where that cannot be done. Returns warnings."""
        folder.mkdir(exist_ok=True)
        try:
            return self._typeset(batch, folder)
        except OSError:
            raise
        except Exception as error:  # Nothing that one student typed may cost the class its marks.
            if len(batch) > 1:
                return [warning for one in batch for warning in self.write([one], folder)]
            graded, _ = batch[0]
            self._write_text(graded, folder)
            return [
                f"The feedback for {graded.student.id} is plain text, as its PDF failed: {error}"
            ]

    def _typeset(self, batch: Sequence[Marked], folder: Path) -> list[str]:
        templates = printing.overrides_in(self.out / COURSE_COPY)
        jobs = []
        for graded, problems in batch:
            if graded.variant is None:
                self._write_text(graded, folder)
                continue
            problems = [illustrated(problem, figures_of(self.out)) for problem in problems]
            sheet = printing.sheet_of(self.cover, graded.variant, problems, graded.student)
            path = folder / f"{file_name(graded.student.id)}.pdf"
            jobs.append((feedback_document(graded, sheet, templates, self.shows_answers), path))
        return write_batch(jobs, self.engine)

    def _write_text(self, graded: Graded, folder: Path) -> None:
        text = tables.feedback_text(graded, self.cover.title)
        (folder / f"{file_name(graded.student.id)}.txt").write_text(text, encoding="utf-8")


def feedback_document(
    graded: Graded, sheet: Sheet, templates: Path | None, shows_answers: bool = False
) -> Document:
    # A course's own templates may not print the line under a problem's heading.
    own = templates and any((templates / f"{x}.tex.j2").exists() for x in ("layout", "feedback"))
    announced = [n for n, item in enumerate(sheet.items, 1) if item.dropped or item.excused]
    notes = remarks.notes(graded, () if own else announced)
    content = Feedback(sheet, graded.results, graded.answers, notes, shows_answers)
    return documents.laid_out(
        "feedback",
        sheet,
        overrides=templates,
        results=[_problem(graded, number, content) for number in graded.numbers],
        earned=printed_points(graded.points),
        excused=graded.is_excused,
        notes=[escape(note, limit=LONGEST_MESSAGE) for note in content.notes],
        **_decision(graded, TOTAL),
    )


def _problem(graded: Graded, number: int, content: Feedback) -> dict[str, Any]:
    result: dict[str, Any] = shown_result(content, number - 1)
    marks = []
    for name, mark in zip(graded.results[number - 1], result["marks"], strict=True):
        label = f"{number}.{name}"
        mark |= _decision(graded, label)
        if (given := graded.given(label)) is not None:
            mark |= {"earned": printed_points(given), "message": ""}
        elif tables.is_superseded(graded, number, name):
            mark |= {"superseded": True, "message": ""}
        elif label in graded.decisions and graded.decisions[label].excused:
            earned = printed_points(graded.field_points(number, name) or 0)
            mark |= {"earned": earned, "message": "Excused.", "decided": True}
        if mark["typed"] or mark["comment"] or "superseded" not in mark:
            marks.append(mark)
    return {
        "earned": printed_points(graded.problem_points(number)),
        "marks": marks,
        "superseded": graded.is_excused
        or (graded.given(TOTAL) is not None and not graded.is_marked(number)),
        **_decision(graded, str(number)),
    }


def _decision(graded: Graded, label: str) -> dict[str, Any]:
    return {
        "decided": graded.given(label) is not None,
        "comment": escape(graded.comment(label), limit=LONGEST_MESSAGE),
    }
