"""The tables of a grading run, and feedback as plain text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from eigensheet.grader.by_hand import AWAITING
from eigensheet.grader.marks import Mark
from eigensheet.lms.students import describe
from eigensheet.lms.tables import cell, write_table
from eigensheet.marks.graded import AWAITING_MARK, LATE, TOTAL, Flag, Graded
from eigensheet.marks.remarks import notes
from eigensheet.marks.totals import days_late

GRADES_FILE = "grades.csv"
FIELDS_FILE = "fields.csv"
ATTENTION_FILE = "attention.csv"
OVERRIDDEN = "overridden"

_LONGEST_CELL = 2000

Cells = list[str | float]


def write_reports(folder: Path, graded: Sequence[Graded], unmatched: Sequence[Flag]) -> None:
    """grades.csv has columns on late work only if some work was late."""
    numbers = range(1, max((len(one.numbers) for one in graded), default=0) + 1)
    header = ["student_id", "name", "points", "max_points", "status", "flags", "email", "variant"]
    header += [*(f"problem_{number}" for number in numbers), OVERRIDDEN]
    if any(one.penalty or days_late(one) for one in graded):
        header += ["days_late", "late_penalty"]
    rows = (_grades_row(one, numbers)[: len(header)] for one in graded)
    write_table(folder / GRADES_FILE, header, rows)
    write_table(
        folder / FIELDS_FILE,
        [
            *("student_id", "field", "family", "case", "status", "points", "max_points"),
            *("answer", "read_as", "mistake", "message", "comment"),
        ],
        (row for one in graded for row in _field_rows(one)),
    )
    flags = [(one.student.id, one.student.name, flag) for one in graded for flag in one.flags]
    flags += [("", "", flag) for flag in unmatched]
    write_table(
        folder / ATTENTION_FILE,
        ["student_id", "name", "kind", "field", "message"],
        (
            [identifier, name, flag.kind, flag.label, f"{flag.message} {flag.private}".strip()]
            for identifier, name, flag in flags
        ),
    )


def _grades_row(graded: Graded, numbers: range) -> Cells:
    return [
        graded.student.id,
        graded.student.name,
        "" if graded.is_excused else graded.points,
        graded.max_points,
        graded.status,
        " ".join(dict.fromkeys(flag.kind for flag in graded.flags)),
        graded.student.email,
        graded.variant.code if graded.variant else "",
        *(_problem_cell(graded, number) for number in numbers),
        " ".join(
            label
            for label, decision in graded.decisions.items()
            if graded.given(label) is not None or decision.excused
        ),
        days_late(graded) or "",
        graded.lost or "",
    ]


def _problem_cell(graded: Graded, number: int) -> str | float:
    if number not in graded.numbers or graded.fate(number) == "dropped":
        return ""
    if not graded.is_marked(number) and (
        graded.standing != graded.status
        or not graded.results
        or AWAITING in graded.results[number - 1].values()
    ):
        return ""
    return graded.problem_points(number)


def _field_rows(graded: Graded) -> Iterator[Cells]:
    """Points that a wider decision replaces are left out, so that the rest add up to the total."""

    def row(label: str, about: Cells, points: float | None, worth: str | float) -> Cells:
        return [graded.student.id, label, *about, "" if points is None else points, worth]

    def decision_row(label: str, family: str, case: str, worth: str | float) -> Cells:
        status = "comment" if graded.given(label) is None else OVERRIDDEN
        points = graded.given(label) if label == TOTAL or in_total else None
        if graded.decisions[label].excused:
            status = "excused"
        elif label.isdigit():
            status = graded.fate(int(label)) or status
        start = row(label, [family, case, status], points, worth)
        return [*start, "", "", "", "", graded.comment(label)]

    in_total = graded.given(TOTAL) is None
    late: list[Cells] = []
    if graded.penalty or LATE in graded.decisions:
        start = row(LATE, ["", "", LATE], -graded.lost or None, "")
        late.append([*start, days_late(graded) or "", "", "", "", graded.comment(LATE)])
    if graded.variant is None:
        yield from (decision_row(label, "", "", "") for label in graded.decisions if label != LATE)
        yield from late
        return
    problems = zip(graded.variant.problems, graded.results, graded.answers, strict=True)
    for number, (issued, result, answers) in enumerate(problems, start=1):
        counts = in_total and graded.given(number) is None
        for name, mark in result.items():
            label = f"{number}.{name}"
            if graded.standing == "marked" or label in graded.decisions:
                status = _status(mark) if graded.given(label) is None else OVERRIDDEN
                status = graded.fate(number) or status
                points = (graded.field_points(number, name) or 0) if counts else None
                yield [
                    *row(label, [issued.family, issued.case, status], points, result.worth[name]),
                    answers.get(name, "")[:_LONGEST_CELL],
                    mark.read_as[:_LONGEST_CELL],
                    mark.mistake or "",
                    "" if graded.fate(number) else mark.message,
                    graded.comment(label),
                ]
        if str(number) in graded.decisions:
            yield decision_row(str(number), issued.family, issued.case, issued.points)
    yield from late
    if TOTAL in graded.decisions:
        yield decision_row(TOTAL, "", "", graded.variant.max_points)


def _status(mark: Mark) -> str:
    return AWAITING_MARK if mark == AWAITING else mark.status


def feedback_text(graded: Graded, title: str) -> str:
    """Feedback for a student for whom there is no PDF."""
    points = "excused" if graded.is_excused else cell(graded.points)
    total = f"Points: {points}{_decided(graded, TOTAL)}"
    lines = [title, describe(graded.student), total, "", *notes(graded)]
    for number in graded.numbers:
        result = graded.results[number - 1] if graded.results else None
        if not result and str(number) not in graded.decisions:
            continue
        worth = f" of {cell(result.max_points)}" if result else ""
        earned = f"{cell(graded.problem_points(number))}{worth}{_decided(graded, str(number))}"
        lines += ["", f"Problem {number}: {earned}"]
        for name, mark in (result or {}).items():
            label = f"{number}.{name}"
            if (given := graded.given(label)) is not None:
                lines.append(f"{label}: {cell(given)}{_decided(graded, label)}")
            elif not is_superseded(graded, number, name):
                lines.append(f"{label}: {_status(mark)}. {mark.message}{_decided(graded, label)}")
    return "\n".join(line.rstrip() for line in lines) + "\n"


def is_superseded(graded: Graded, number: int, name: str) -> bool:
    """Whether a field has no mark of its own, and needs none after a wider decision."""
    if graded.fate(number) or graded.is_excused:
        return True
    wider = graded.given(number) is not None or graded.given(TOTAL) is not None
    return wider and graded.field_points(number, name) is None


def _decided(graded: Graded, label: str) -> str:
    whose = " (the instructor's mark)" if graded.given(label) is not None else ""
    return whose + (f" Comment: {graded.comment(label)}" if graded.comment(label) else "")
