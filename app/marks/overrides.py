"""The instructor decides last: checking overrides against the class, and applying them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from eigensheet.generator.spelling import unknown
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import Student, folded
from eigensheet.lms.tables import cell
from eigensheet.marks.one_student import TOTAL, Decision, Script
from eigensheet.marks.override_file import Override
from eigensheet.sheets.codes import read_code
from eigensheet.sheets.manifest import Manifest, Variant

_LABEL = re.compile(r"(?:problem[\s_]*)?([0-9]{1,3})(?:\s*\.\s*(.+))?", re.IGNORECASE)
# Feedback shows two decimals, so 0.67 is full marks for a field that is worth two thirds.
_ROUNDING = 0.00501


def by_student(
    rows: Sequence[Override], students: Sequence[Student]
) -> dict[Student, list[Override]]:
    """Whose each row is. An id outranks another student's alias."""
    named: dict[str, list[Student]] = defaultdict(list)
    for student in students:
        for name in {folded(name) for name in (student.email, *student.aliases) if name}:
            named[name].append(student)
    named |= {folded(student.id): [student] for student in students}
    theirs = defaultdict(list)
    for row in rows:
        found = named.get(folded(row.student), [])
        if not found:
            raise FileError(f"{row.place}: {_no_student(row.student, students)}")
        if len(found) > 1:
            both = " and ".join(student.id for student in found[:2])
            raise FileError(f"{row.place}: {row.student} fits both {both}. Write the id.")
        theirs[found[0]].append(row)
    return dict(theirs)


def _no_student(typed: str, students: Sequence[Student]) -> str:
    if not typed:
        return "there is no student. Write an id or an email address in every row."
    for student in students:
        if folded(typed) in (student.id.lstrip("0"), folded(student.name)):
            return f"There is no student {typed!r}. Did you mean {student.id!r}?"
    names = [s.email if "@" in typed and s.email else s.id for s in students]
    return unknown("student", typed, names) if names else "nobody has handed anything in."


def sheet_named(manifest: Manifest, script: Script, rows: Sequence[Override]) -> Variant | None:
    """The student's sheet. Where no answer file says which it is, the version column may."""
    sheet = script.variant if script.standing == "marked" else None
    for row in rows:
        if not row.version:
            continue
        named = manifest.by_code.get(read_code(row.version) or "")
        named = named or manifest.by_id.get(folded(row.version))
        if named is None:
            raise FileError(
                f"{row.place}: {unknown('version', row.version, (v.id for v in manifest.variants))}"
            )
        if named.student and folded(named.student.id) != folded(script.student.id):
            raise FileError(f"{row.place}: {row.version} is the sheet of {named.student.id}.")
        if sheet and sheet.code != named.code:
            raise FileError(
                f"{row.place}: {script.student.id} has the sheet {sheet.id} ({sheet.code}), and "
                f"this row says {row.version}. Correct the row, or empty its version."
            )
        sheet = named
    return sheet or script.variant


def decisions(
    manifest: Manifest, sheet: Variant | None, rows: Sequence[Override], warn: Callable[[str], None]
) -> dict[str, Decision]:
    """One student's decisions, by label. `sheet` is None if their version is unknown."""
    seen: dict[str, Override] = {}
    for row in rows:
        if row.decision == Decision():
            continue
        label, worth = _target(row, [sheet] if sheet else manifest.variants, known=bool(sheet))
        if label in seen:
            raise FileError(
                f"{row.place}: {label} of {row.student} is also in row {seen[label].line}. "
                "Keep one of the two."
            )
        seen[label] = _within(row, label, worth, warn)
    scored = {label: row for label, row in seen.items() if row.decision.points is not None}
    for label, row in scored.items():
        wider = scored.get(TOTAL) or scored.get(label.partition(".")[0])
        if wider and wider is not row:
            warn(f"{row.place}: the points in row {wider.line} count in place of these.")
    return {label: row.decision for label, row in seen.items()}


def _target(row: Override, sheets: Sequence[Variant], *, known: bool) -> tuple[str, float]:
    """The label that a row means, and the most that it is worth."""
    if row.field.casefold() == TOTAL:
        return TOTAL, max(sheet.max_points for sheet in sheets)
    match = _LABEL.fullmatch(row.field)
    number, name = (int(match[1]), match[2]) if match else (0, None)
    problems = [sheet.problems[number - 1] for sheet in sheets if 0 < number <= len(sheet.problems)]
    if problems and not name:
        return str(number), max(issued.points for issued in problems)
    if problems and name and not known:
        raise FileError(
            f"{row.place}: nothing says which version {row.student} had, so {row.field} cannot "
            "be found. Add a column version with its letter, or give points for whole problems."
        )
    if problems and name:
        fields = problems[0].problem().fields
        found = [f for f in fields if f.name == name]
        found = found or [f for f in fields if f.name.casefold() == name.casefold()]
        if len(found) == 1:
            share = found[0].weight / (sum(f.weight for f in fields) or 1)
            return f"{number}.{found[0].name}", problems[0].points * share
    labels = [TOTAL]
    for n, issued in enumerate(sheets[0].problems, start=1):
        labels.append(str(n))
        if known and (n == number or not problems):
            labels += [f"{n}.{f.name}" for f in issued.problem().fields]
    raise FileError(f"{row.place}, for {row.student}: {unknown('field', row.field, labels)}")


def _within(row: Override, label: str, worth: float, warn: Callable[[str], None]) -> Override:
    points = row.decision.points
    if points is None or points <= worth:
        return row
    if points <= worth + _ROUNDING:
        return replace(row, decision=replace(row.decision, points=worth))
    fault = f"{row.place}: {label} is worth {cell(worth)}, and {row.student} gets {cell(points)}."
    if label != TOTAL:
        raise FileError(f"{fault} Correct it, or give extra credit in a row for the total.")
    warn(f"{fault} The rest counts as extra credit.")
    return row
