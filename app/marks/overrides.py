"""The instructor decides last: checking overrides against the class, and applying them."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

from eigensheet.generator.spelling import unknown
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import Student, folded
from eigensheet.lms.tables import cell
from eigensheet.marks import totals
from eigensheet.marks.graded import LATE, TOTAL, Decision
from eigensheet.marks.identifying import Script
from eigensheet.marks.override_file import Override
from eigensheet.sheets.codes import read_code
from eigensheet.sheets.manifest import Manifest, Variant

_LABEL = re.compile(r"(?:problem[\s_]*)?([0-9]{1,3})(?:\s*\.\s*(.+))?", re.IGNORECASE)


def by_student(
    rows: Sequence[Override], students: Sequence[Student], *, lenient: bool = False
) -> dict[Student | None, list[Override]]:
    """Whose each row is, with None for the whole class. An id outranks another student's alias.

    A row of nobody in the class is an error, unless it is blank or we are `lenient`.
    """
    named: dict[str, list[Student]] = defaultdict(list)
    unpadded: dict[str, list[Student]] = defaultdict(list)
    called: dict[str, list[Student]] = defaultdict(list)
    for student in students:
        for name in {folded(name) for name in (student.email, *student.aliases) if name}:
            named[name].append(student)
        unpadded[student.id.lstrip("0")].append(student)
        called[folded(student.name)].append(student)
    named |= {folded(student.id): [student] for student in students}
    theirs: dict[Student | None, list[Override]] = defaultdict(list)
    for row in (row for row in rows if not row.is_blank):
        namesakes = called[folded(row.name)] if row.name else []
        # A spreadsheet saves 007 as 7. The name, or the code of a student's own sheet, confirms it.
        found = named.get(folded(row.student)) or [
            one
            for one in (unpadded[row.student] if row.student else ())
            if one in namesakes or (not one.name and read_code(row.version))
        ]
        if not found and row.is_for_all:
            theirs[None].append(row)
        elif len(found) > 1:
            both = " and ".join(student.id for student in found[:2])
            raise FileError(f"{row.place}: {row.student} fits both {both}. Write the id.")
        elif found and namesakes and found[0] not in namesakes and not lenient:
            raise FileError(
                f"{row.place}: the id is {row.student}, and the name is that of "
                f"{namesakes[0].id}. Correct one of them, and check the rows around it."
            )
        elif found:
            theirs[found[0]].append(row)
        elif not lenient:
            raise FileError(f"{row.place}: {_no_student(row.student, students)}")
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
        if named is None and read_code(row.version):
            raise FileError(
                f"{row.place}: {row.version} is no sheet of {manifest.cover.title}. Are these "
                "the marks of another assignment?"
            )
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
        seen[label] = _within(_rescaled(row, label, worth, warn), label, worth, warn)
        if row.decision.excused and label != TOTAL:
            warn(
                f"{row.place}: {row.student} is excused from {label}, and has its full points. "
                "To excuse from the whole assignment, write excused for the total."
            )
    scored = {k: row for k, row in seen.items() if row.decision.points is not None and k != LATE}
    for label, row in scored.items():
        wider = scored.get(TOTAL) or scored.get(label.partition(".")[0])
        if wider and wider.line == row.line and wider is not row:
            warn(f"{row.place}: the points for {wider.field} count in place of their parts.")
        elif wider and wider is not row:
            warn(f"{row.place}: the points in row {wider.line} count in place of these.")
    return {label: row.decision for label, row in seen.items()}


def _target(row: Override, sheets: Sequence[Variant], *, known: bool) -> tuple[str, float]:
    """The label that a row means, and the most that it can give."""
    if row.field.casefold() == LATE:
        return LATE, math.inf
    if row.field.casefold() == TOTAL:
        return TOTAL, max(sheet.max_points for sheet in sheets)
    match = _LABEL.fullmatch(row.field)
    number, name = (int(match[1]), match[2]) if match else (0, None)
    problems = [sheet.problems[number - 1] for sheet in sheets if 0 < number <= len(sheet.problems)]
    if any(issued.dropped for issued in problems) and not name:
        return str(number), math.inf  # The mark is kept, and does not count.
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
            return f"{number}.{found[0].name}", math.inf if problems[0].dropped else problems[
                0
            ].points * share
    labels = [TOTAL, LATE]
    for n, issued in enumerate(sheets[0].problems, start=1):
        labels.append(str(n))
        if known and (n == number or not problems):
            labels += [f"{n}.{f.name}" for f in issued.problem().fields]
    raise FileError(f"{row.place}, for {row.student}: {unknown('field', row.field, labels)}")


def _rescaled(row: Override, label: str, worth: float, warn: Callable[[str], None]) -> Override:
    """Marks that were given out of another maximum follow today's points."""
    points, out_of = row.decision.points, row.out_of
    if points is None or not out_of or math.isinf(worth) or abs(out_of - worth) < 0.006:
        return row
    if totals.within(points, out_of) is None:
        raise FileError(
            f"{row.place}: the column {row.field} is out of {cell(out_of)}, and {row.student} gets "
            f"{cell(points)}. Correct it or, if the marks are out of {cell(worth)}, the heading."
        )
    warn(
        f"{row.file}: the column {label} is out of {cell(out_of)}, and the problem is now worth "
        f"{cell(worth)}, so its marks were rescaled. If they are out of {cell(worth)} already, "
        "correct the heading."
    )
    return replace(row, decision=replace(row.decision, points=min(points / out_of, 1) * worth))


def _within(row: Override, label: str, worth: float, warn: Callable[[str], None]) -> Override:
    points = row.decision.points
    if points is None or points <= worth:
        return row
    if totals.within(points, worth) is not None:
        return replace(row, decision=replace(row.decision, points=worth))
    fault = f"{row.place}: {label} is worth {cell(worth)}, and {row.student} gets {cell(points)}."
    if label != TOTAL:
        raise FileError(f"{fault} Correct it, or give extra credit in a row for the total.")
    warn(f"{fault} The rest counts as extra credit.")
    return row
