"""What a student is asked about before an attempt is spent on a sheet with blanks."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from eigensheet.grader.reading import is_blank
from eigensheet.marks.attempts import number_of
from eigensheet.web import answer_boxes
from eigensheet.web.entering import entered, is_repeat
from eigensheet.web.store import attempts
from eigensheet.web.student_pages import Visit


@dataclass(frozen=True)
class Doubts:
    blank: list[str]
    unreadable: dict[str, str]
    """Asked about at the same time, so that there is one question."""


def doubts_about(visit: Visit, answers: Mapping[str, str], problem: int | None) -> Doubts | None:
    """None unless an attempt would be spent at a problem that counts and has a blank."""
    with visit.site.db.reading() as tx:
        made = attempts.attempts(tx, visit.sheet.id)
    entry = entered(visit.standing, visit.sheet, made, answers, problem, "student")
    texts = {
        label: answers.get(label, "")
        for number, one in enumerate(visit.sheet.variant.problems, start=1)
        if problem in (None, number) and not (one.dropped or one.excused)
        if not entry.spent_on or number in entry.spent_on
        for label in visit.labels
        if number_of(label) == number
    }
    blank = [label for label, text in texts.items() if is_blank(text)]
    if not (blank and entry.answers) or (not entry.spent_on and is_repeat(made, entry.answers)):
        return None
    errors = {
        label: _error(visit, label, text) for label, text in texts.items() if label not in blank
    }
    return Doubts(blank, {label: error for label, error in errors.items() if error})


def _error(visit: Visit, label: str, text: str) -> str:
    typing = answer_boxes.Typing(label=label, text=text)
    return answer_boxes.preview(*visit.problem_with(label), typing)["error"]
