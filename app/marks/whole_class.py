"""Grading a class: from a build and its submissions to the tables, the report and the feedback."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from eigensheet.algebra.errors import ProblemError
from eigensheet.generator.problem import Problem
from eigensheet.grader.answer_file import variant_codes
from eigensheet.grader.marks import Rules
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import Student, describe, folded
from eigensheet.lms.submissions import Pile, Submission, sort_by_student
from eigensheet.lms.tables import cell
from eigensheet.marks import overrides, tables, totals
from eigensheet.marks.class_report import class_report
from eigensheet.marks.one_student import (
    Decision,
    Flag,
    Graded,
    Outline,
    Script,
    grade_script,
    identify,
)
from eigensheet.marks.override_file import Override, start_overrides
from eigensheet.runs.output import replacing
from eigensheet.runs.workers import Progress, in_batches
from eigensheet.sheets.codes import read_code
from eigensheet.sheets.manifest import MANIFEST_FILE, Manifest

if TYPE_CHECKING:
    from eigensheet.lms.gradebook import Filled
    from eigensheet.marks.feedback import FeedbackWriter
    from eigensheet.marks.gradebook_copy import GradebookCopy

REPORT_FILE = "report.html"
FEEDBACK_FOLDER = "feedback"
FEEDBACK_FILE = "feedback.pdf"
MOODLE_FILE = "moodle-feedback.zip"
RESULTS = (
    *(tables.GRADES_FILE, tables.FIELDS_FILE, tables.ATTENTION_FILE, REPORT_FILE),
    *(FEEDBACK_FOLDER, FEEDBACK_FILE, MOODLE_FILE),
    *(f"gradebook.{suffix}" for suffix in ("csv", "tsv", "txt", "xls", "xlsx")),
)
"""What each run replaces or removes, so that nothing stale is uploaded. Never the overrides."""

_CODE_FAULTS = ("no-code", "mistyped-code", "unknown-code", "several-codes")
_Job = tuple[Script, Mapping[str, Decision]]


@dataclass(frozen=True)
class ClassMarks:
    graded: tuple[Graded, ...]
    unmatched: tuple[Flag, ...]
    """A flag for each file that belongs to no student."""
    gradebook: Filled | None = None


def grade_class(
    manifest: Manifest,
    submissions: Sequence[Submission],
    marks: Path,
    *,
    warn: Callable[[str], None],
    students: Sequence[Student] | None = None,
    decided: Sequence[Override] = (),
    gradebook: GradebookCopy | None = None,
    feedback: FeedbackWriter | None = None,
    processes: int | None = None,
    progress: Progress | None = None,
) -> ClassMarks:
    """Mark everyone and write `marks`, whole or not at all. `students` is the class, if known."""
    if students is None and not submissions:  # Marked on paper: the overrides are the class list.
        named = {folded(row.student): Student(row.student) for row in decided if row.student}
        students = list(named.values())
    pile = sort_by_student(submissions, students)
    students = list(pile.by_student)
    jobs = _jobs(manifest, pile, decided, warn)
    unmatched = tuple(_unmatched(manifest, submission) for submission in pile.unmatched)
    if gradebook:
        gradebook.check()
    outline = Outline.of(manifest)
    _warn_of_lost_overrides(marks, jobs, warn)
    graded: list[Graded] = []
    with replacing(marks, RESULTS, warn) as draft:

        def warn_in_place(warning: str) -> None:
            warn(warning.replace(str(draft), str(marks)))

        work = partial(_grade_batch, manifest.rules, outline, feedback, draft / FEEDBACK_FOLDER)
        for batch, warnings in in_batches(work, jobs, processes=processes, progress=progress):
            graded += batch
            for warning in warnings:
                warn_in_place(warning)
        tables.write_reports(draft, manifest, graded, unmatched)
        page = class_report(manifest.cover.title, graded, unmatched)
        (draft / REPORT_FILE).write_text(page, encoding="utf-8", errors="replace")
        filled = gradebook.write(draft, graded, warn) if gradebook else None
        if feedback and graded:
            from eigensheet.marks.handing_back import gather

            paths = (draft / FEEDBACK_FOLDER, draft / FEEDBACK_FILE, draft / MOODLE_FILE)
            gather(*paths, students, submissions, warn_in_place)
    start_overrides(marks)
    return ClassMarks(tuple(graded), unmatched, filled)


def _jobs(
    manifest: Manifest, pile: Pile, decided: Sequence[Override], warn: Callable[[str], None]
) -> list[_Job]:
    rows = overrides.by_student(decided, list(pile.by_student))
    jobs: list[_Job] = []
    for student, submissions in pile.by_student.items():
        script, theirs = identify(manifest, student, submissions), rows.get(student, [])
        sheet = overrides.sheet_named(manifest, script, theirs)
        script = replace(script, variant=sheet)
        if sheet and script.standing == "no-variant":
            flags = tuple(flag for flag in script.flags if flag.kind not in _CODE_FAULTS)
            script = replace(script, standing="marked", text=submissions[0].text, flags=flags)
        jobs.append((script, overrides.decisions(manifest, sheet, theirs, warn)))
    return jobs


def _warn_of_lost_overrides(marks: Path, jobs: Sequence[_Job], warn: Callable[[str], None]) -> None:
    kept = {cell(script.student.id) for script, decisions in jobs if decisions}
    if lost := sorted(tables.overridden_earlier(marks) - kept):
        warn(
            f"The earlier marks had overrides for {', '.join(lost[:5])}"
            f"{' and others' if lost[5:] else ''}, and these have none. "
            "If that is a slip, grade again with --overrides FILE."
        )


def _unmatched(manifest: Manifest, submission: Submission) -> Flag:
    message = f"{submission.source} is named after no student of the class, and was not marked."
    remedy = "rename it"
    if submission.sender.system == "table":
        who = (
            f"'{submission.owner[:80]}', who is not in the class" if submission.owner else "nobody"
        )
        message, remedy = f"{submission.source} names {who}, and was not marked.", "correct the row"
    if submission.mismatch:
        message = f"{submission.source} was not marked. {submission.mismatch}"
    for typed in variant_codes(submission.text):
        variant = manifest.by_code.get(read_code(typed) or "")
        if variant and variant.student:
            advice = f"It has the code of {describe(variant.student)}; if it is theirs, {remedy}."
            return Flag("unmatched", message, private=advice)
    return Flag("unmatched", message)


def _grade_batch(
    rules: Rules,
    outline: Outline,
    feedback: FeedbackWriter | None,
    folder: Path,
    jobs: Sequence[_Job],
) -> tuple[list[Graded], list[str]]:
    marked = []
    for script, decisions in jobs:
        problems = _problems(script)
        graded = grade_script(script, problems, rules)
        marked.append((totals.decided(graded, decisions, outline), problems))
    warnings = feedback.write(marked, folder) if feedback else []
    return [graded for graded, _ in marked], warnings


def _problems(script: Script) -> list[Problem]:
    if script.variant is None:
        return []
    try:
        return [issued.problem() for issued in script.variant.problems]
    except ProblemError as error:
        raise FileError(
            f"{MANIFEST_FILE}, variant {script.variant.code}: {error} "
            "Grade with the release that built it, or a later one."
        ) from None
