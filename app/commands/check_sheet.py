"""`eigensheet check`, for a sheet that has been issued."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

from eigensheet.algebra.errors import EigensheetError
from eigensheet.api import grade
from eigensheet.commands import console
from eigensheet.commands.show import describe, show_givens
from eigensheet.course.families import use_build
from eigensheet.generator.problem import Problem
from eigensheet.generator.spelling import unknown
from eigensheet.grader.marks import Result
from eigensheet.lms.tables import cell
from eigensheet.sheets.lookup import find_sheet


def check_sheet(
    name: str,
    out: Path | None,
    answers: Mapping[str, str],
    *,
    exact: bool,
    tolerance: float | None,
    as_json: bool,
) -> bool:
    """Print the marks for these answers, by label, and return whether all are correct."""
    folder, manifest, sheet = find_sheet(name, out)
    use_build(folder)
    numbered = [re.match(r"([0-9]{1,3})\.", label) for label in answers]
    numbers = set(range(1, len(sheet.problems) + 1))
    if all(found and int(found[1]) in numbers for found in numbered):
        numbers = {int(found[1]) for found in numbered if found}
    problems = {number: sheet.problems[number - 1].problem() for number in sorted(numbers)}
    typed: dict[int, dict[str, str]] = {}
    for label, text in answers.items():
        number, field = _field(label, problems)
        if field in typed.setdefault(number, {}):
            raise EigensheetError(f"--answer sets {number}.{field} twice. Keep one.")
        typed[number][field] = text
    results = {}
    for number in sorted(typed):
        issued = sheet.problems[number - 1]
        if issued.is_free_text:
            raise EigensheetError(f"Problem {number} is free text. Mark it by hand.")
        results[number] = grade(
            problems[number],
            typed[number],
            points=issued.points,
            carried=manifest.rules.carried,
            exact=exact or manifest.rules.exact,
            tolerance=manifest.rules.tolerance if tolerance is None else tolerance,
        )
    if as_json:
        console.show_json({"id": sheet.id, "variant": sheet.code} | _described(problems, results))
    else:
        was_replaced = " (since replaced)" if sheet in manifest.replaced else ""
        console.say(f"{manifest.cover.title}, sheet {sheet.id}, {sheet.code}{was_replaced}")
        for number, result in results.items():
            console.say()
            show_givens(problems[number])
            _show(number, result, list(typed[number]))
    return all(results[n][field].status == "correct" for n in typed for field in typed[n])


def _field(label: str, problems: Mapping[int, Problem]) -> tuple[int, str]:
    """Letter case matters only where it tells two fields apart."""
    fields = [(n, field.name) for n, problem in problems.items() for field in problem.fields]
    for fold in (str, str.casefold):
        found = [
            (n, name) for n, name in fields if fold(label) in (fold(name), fold(f"{n}.{name}"))
        ]
        if len(found) == 1:
            return found[0]
        if found:
            labels = " or ".join(f"{n}.{name}" for n, name in found)
            raise EigensheetError(f"'{label}' could be {labels}. Give the whole label.")
    raise EigensheetError(unknown("field", label, [f"{n}.{name}" for n, name in fields]))


def _show(number: int, result: Result, names: Sequence[str]) -> None:
    rows = []
    for name in filter(names.__contains__, result):
        mark, worth = result[name], result.worth[name]
        points = f"{cell(round(mark.score * worth, 2))} of {cell(round(worth, 2))}"
        status = console.status(mark.status)
        rows.append((f"{number}.{name}", status, points, mark.read_as, mark.message))
    console.show_table(["Field", "Status", "Points", "Read as", "Message"], rows)


def _described(problems: Mapping[int, Problem], results: Mapping[int, Result]) -> dict[str, object]:
    return {
        "points": sum(result.points for result in results.values()),
        "max_points": sum(result.max_points for result in results.values()),
        "problems": {str(number): describe(problems[number]) for number in results},
        "marks": {
            f"{number}.{name}": asdict(mark)
            for number, result in results.items()
            for name, mark in result.items()
        },
    }
