"""results.json: how each answer was read, shown at once, and the marks, shown when allowed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from eigensheet.course.plan import Visibility
from eigensheet.generator.problem import Problem
from eigensheet.grader.by_hand import AWAITING
from eigensheet.grader.marks import Mark, Result
from eigensheet.marks import remarks
from eigensheet.marks.graded import Graded

_WHEN: dict[Visibility, str] = {
    "visible": "Your marks are below.",
    "after_due_date": "Your marks appear after the due date, or the late due date if there is one.",
    "after_published": "Your marks appear when your instructor publishes the grades.",
    "hidden": "Your marks are not shown here.",
}
_MOST_CHARACTERS = 2000


def results(
    graded: Graded, problems: Sequence[Problem], source: str, visibility: Visibility
) -> dict[str, Any]:
    """`source` is the name of the answer file."""
    if graded.standing != "marked" or graded.variant is None:
        return _report(0, ["Nothing was marked.", *(flag.message for flag in graded.flags)], [])
    readings, marks, unreadable = [], [], []
    for index, issued in enumerate(graded.variant.problems):
        number, result = index + 1, graded.results[index]
        title = f"Problem {number}: {problems[index].title}"
        if graded.fate(number):
            marks.append(_marks(title, graded, number, visibility))
        elif issued.is_free_text:
            readings.append(_written(title, issued.points, graded.answers[index]))
        else:
            unreadable += [f"{number}.{name}" for name in result if _is_unreadable(result[name])]
            readings.append(_reading(title, number, result))
            marks.append(_marks(title, graded, number, visibility))
    summary = [
        f"{source} was read as the answers to sheet {graded.variant.code}.",
        *remarks.notes(graded),
    ]
    if unreadable:
        summary.append(f"Could not be read: {', '.join(unreadable)}. Correct and submit again.")
    summary.append("Check below that each answer was read as you meant it. " + _WHEN[visibility])
    return _report(graded.points, summary, [*readings, *marks])


def for_the_instructor(graded: Graded) -> list[str]:
    """Lines for standard output. A hidden test in their place would hide the student's total."""
    return [
        " ".join(filter(None, (flag.label, f"({flag.kind})", flag.message, flag.private)))
        for flag in graded.flags
    ]


def _report(points: float, lines: Sequence[str], tests: list[dict[str, Any]]) -> dict[str, Any]:
    return {
        "score": round(points, 4),
        "output": "\n".join(lines),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "stdout_visibility": "hidden",
        "tests": tests,
    }


def _is_unreadable(verdict: Mark) -> bool:
    """An answer can also become invalid after it is read, but that may depend on its rightness."""
    return verdict.status == "invalid" and not verdict.read_as and verdict != AWAITING


def _reading(title: str, number: int, result: Result) -> dict[str, Any]:
    lines = []
    for name, verdict in result.items():
        if _is_unreadable(verdict):
            lines.append(f"{number}.{name} could not be read. {verdict.message}")
        elif verdict == AWAITING:
            lines.append(f"{number}.{name} is marked by your instructor. It is not in this score.")
        elif verdict.status == "blank":
            lines.append(f"{number}.{name} is blank.")
        else:
            lines.append(f"{number}.{name} was read as {_shortened(verdict.read_as)}")
    test = {"name": f"{title} (as read)", "output": "\n".join(lines), "visibility": "visible"}
    return test | ({"status": "failed"} if any(map(_is_unreadable, result.values())) else {})


def _written(title: str, points: float, answers: Mapping[str, str]) -> dict[str, Any]:
    typed = _shortened("".join(answers.values())) or "(Nothing was typed.)"
    note = f"Your instructor marks this problem, out of {points:g}. It is not in this score."
    return {"name": title, "output": f"{note}\n\n{typed}", "visibility": "visible"}


def _marks(title: str, graded: Graded, number: int, visibility: Visibility) -> dict[str, Any]:
    result = graded.results[number - 1]
    lines = [note] if (note := remarks.fate_note(graded, number)) else []
    for name, verdict in () if note else result.items():
        worth = result.worth[name]
        status = "awaits the instructor" if verdict.undecided else verdict.status
        share = f"{round(verdict.score * worth, 2):g} of {round(worth, 2):g}"
        lines.append(f"{number}.{name}: {status}, {share}. {verdict.message}".rstrip())
    return {
        "name": f"{title} (marks)",
        "score": round(graded.problem_points(number), 4),
        "max_score": round(result.max_points, 4),
        "output": "\n".join(lines),
        "visibility": visibility,
    }


def _shortened(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]} ..."
