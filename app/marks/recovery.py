"""What was handed in, read back from the tables of a marks folder that did not keep it."""

from __future__ import annotations

import csv
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from eigensheet.grader.marks import Mark
from eigensheet.lms.errors import FileError
from eigensheet.lms.senders import senders_of
from eigensheet.lms.students import Student, file_name
from eigensheet.lms.submissions import Submission
from eigensheet.lms.tables import read_table
from eigensheet.marks import tables
from eigensheet.marks.graded import AWAITING_MARK, Decision, Flag, Graded, Standing
from eigensheet.marks.handed_in import Given, HandIn, Kept, Recovered, Work
from eigensheet.marks.override_file import Override
from eigensheet.runs.output import is_edited

LOST = "lost"
"""The kind of flag on a hand-in of which the tables tell too little."""

_CUT_AT = 2000
_LINE = "line"
_GUARD = re.compile(r"^'(?=\s*[=+\-@])|(?<=[;\t\r\n])'(?=\s*[=+\-@])")
_BY_HAND = (tables.OVERRIDDEN, "comment")
_HOLDING = ("undecided", "repeated-label")
_FOUND_AGAIN = ("invalid", "blank", "missing", "partly-marked", "replaced-variant", AWAITING_MARK)
_UNMARKED: tuple[Standing, ...] = ("unreadable", "other-variant", "no-variant")

Row = dict[str, str]


def grades_in(folder: Path) -> list[Row]:
    """The rows of grades.csv, even if a spreadsheet has saved it since."""
    path = folder / tables.GRADES_FILE
    table = read_table(path, lambda cells: "student_id" in cells) if path.is_file() else None
    if table is None:
        return []
    return [_plain(zip(table.header.cells, row.cells, strict=False)) for row in table.rows]


def _plain(cells: Iterable[tuple[str, str]]) -> Row:
    """Without the apostrophes that keep text from being taken for a formula."""
    return defaultdict(str, {name: _GUARD.sub("", text) for name, text in cells})


def recover(folder: Path, own_rows: Sequence[Override], archive: Path) -> Kept:
    """`own_rows` are those of the folder's overrides, and `archive` is its feedback for Moodle."""
    fields = _by_student(folder, tables.FIELDS_FILE)
    attention = _by_student(folder, tables.ATTENTION_FILE) or {}
    path, work, rows = folder / tables.FIELDS_FILE, [], []
    grades, numbers = grades_in(folder), _participants(archive)
    for row in grades:
        known = numbers.get(file_name(row["student_id"]), ())
        student = Student(row["student_id"], row["name"], row["email"], known)
        theirs = (fields or {}).get(student.id, [])
        decided = dict(_decisions(theirs))
        hand_in = _hand_in(row, theirs, attention.get(student.id, []))
        if row["status"] == "marked" and not theirs:
            hand_in = _lost(student.id)
        work.append(Work(student, hand_in, decided=decided))
        version = "" if hand_in else row["variant"]
        rows += [
            Override(path, int(one[_LINE]), student.id, one["field"], decision, version)
            for one in theirs
            if (decision := decided.get(one["field"]))
        ]
    # A spreadsheet that saves grades.csv turns the id 007 into 7.
    unlisted = (fields or {}).keys() - {row["student_id"] for row in grades}
    work += [Work(Student(name), _lost(name)) for name in sorted(unlisted)]
    made = {(one.field.casefold(), one.decision) for one in rows}
    is_own = any((one.field.casefold(), one.decision) in made for one in own_rows)
    return Kept(
        tuple(work),
        has_class_list=any(one.counting is None and not one.decided for one in work),
        given=(Given(tables.FIELDS_FILE, tuple(rows)),) if rows and not is_own else (),
    )


def held_again(graded: Graded) -> Graded:
    """An answer that was held for what stood around it in the file is still for a person."""
    flags = tuple(dict.fromkeys(graded.flags))
    held = {flag.label: flag.message for flag in flags if flag.kind in _HOLDING}
    results = []
    for number, result in enumerate(graded.results, start=1):
        waiting = {
            name: Mark("invalid", 0, held[label], undecided=True)
            for name in result
            if (label := f"{number}.{name}") in held
        }
        results.append(replace(result, marks={**result.marks, **waiting}))
    return replace(graded, results=tuple(results), flags=flags) if held else graded


def _by_student(folder: Path, name: str) -> dict[str, list[Row]] | None:
    """None unless the table is as written: a spreadsheet turns the answer 3/5 into a date."""
    found = defaultdict(list)
    try:
        with (folder / name).open(encoding="utf-8", newline="") as file:
            for line, row in enumerate(csv.DictReader(file, restval=""), start=2):
                plain = _plain(row.items())
                plain[_LINE] = str(line)
                found[plain["student_id"]].append(plain)
    except (OSError, ValueError, TypeError, csv.Error):
        return None
    return None if is_edited(folder, name) else found


def _decisions(rows: Sequence[Row]) -> Iterator[tuple[str, Decision]]:
    for row in rows:
        is_given = row["status"] == tables.OVERRIDDEN and row["points"]
        try:
            decision = Decision(float(row["points"]) if is_given else None, row["comment"])
        except ValueError:
            raise FileError(
                f"{tables.FIELDS_FILE} is damaged. Grade all the files with --fresh."
            ) from None
        if decision != Decision():
            yield row["field"], decision


def _participants(archive: Path) -> dict[str, tuple[str, ...]]:
    """Moodle's numbers, by the name of each student's feedback file."""
    try:
        with zipfile.ZipFile(archive) as opened:
            paths = [name.split("/") for name in opened.namelist()]
    except (OSError, zipfile.BadZipFile):
        return {}
    return {
        Path(parts[-1]).stem: sender.identifiers
        for parts, sender in zip(paths, senders_of(paths), strict=True)
        if sender.system == "moodle"
    }


def _source(student: str, text: str = "") -> Submission:
    return Submission("the file that was graded earlier", student, text=text)


def _lost(student: str) -> HandIn:
    return HandIn((_source(student),), Recovered("unreadable", (Flag(LOST, ""),), {}))


def _hand_in(grade: Row, fields: Sequence[Row], attention: Sequence[Row]) -> HandIn | None:
    fields = [row for row in fields if "." in row["field"]]
    kinds = grade["flags"].split()
    # The messages of attention.csv may name another student.
    flags = [
        Flag(kind, "This file was flagged when it was first graded.", private=" ".join(told))
        for kind in kinds
        if kind not in (*_HOLDING, *_FOUND_AGAIN)
        for told in [[row["message"] for row in attention if row["kind"] == kind]]
    ]
    for standing in _UNMARKED:
        if grade["status"] == standing:
            return HandIn((_source(grade["student_id"]),), Recovered(standing, tuple(flags), {}))
    was_read = any(row["answer"] or row["status"] not in _BY_HAND for row in fields)
    if grade["status"] == "missing" or not was_read:
        return None
    held = {row["field"]: row["kind"] for row in attention if row["kind"] in _HOLDING}
    unplaced = "" if attention else next((kind for kind in kinds if kind in _HOLDING), "")
    for row in fields:
        if len(row["answer"]) >= _CUT_AT and row["status"] not in (AWAITING_MARK, *_BY_HAND):
            flags.append(Flag(LOST, ""))
        elif row["status"] == "invalid" and (kind := held.get(row["field"], unplaced)):
            flags.append(Flag(kind, row["message"], row["field"]))
    answers = {row["field"]: row["answer"] for row in fields}
    lines = [f"variant = {grade['variant']}"]
    for label, answer in answers.items():
        lines.append(f"{label} =" + ("\n" if "\n" in answer else " ") + answer)
    recovered = Recovered("marked", tuple(flags), answers)
    return HandIn((_source(grade["student_id"], "\n".join(lines) + "\n"),), recovered)
