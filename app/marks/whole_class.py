"""Grading a class: from a build and its submissions to the tables, the report and the feedback."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from eigensheet.algebra.errors import ProblemError
from eigensheet.generator.problem import Problem
from eigensheet.grader.answer_file import variant_codes
from eigensheet.grader.marks import Rules
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import Student, describe
from eigensheet.lms.submissions import Submission
from eigensheet.marks import changes, tables, totals
from eigensheet.marks.carrying_over import join
from eigensheet.marks.class_list import known_so_far
from eigensheet.marks.class_report import class_report
from eigensheet.marks.class_rows import problems_meant
from eigensheet.marks.folder import (
    FEEDBACK_FILE,
    FEEDBACK_FOLDER,
    MOODLE_FILE,
    REPORT_FILE,
    MarksFolder,
)
from eigensheet.marks.graded import Flag, Graded, Outline
from eigensheet.marks.group_work import dealt_to_members
from eigensheet.marks.handed_in import write_kept
from eigensheet.marks.identifying import Script
from eigensheet.marks.kept_overrides import Decided, is_repeat, layers, remembered
from eigensheet.marks.one_student import grade_script
from eigensheet.marks.override_file import start_overrides
from eigensheet.marks.recovery import held_again
from eigensheet.marks.scripts import Job, jobs_for
from eigensheet.runs.workers import Progress, in_batches
from eigensheet.sheets.codes import read_code
from eigensheet.sheets.manifest import MANIFEST_FILE, Manifest

if TYPE_CHECKING:
    from eigensheet.lms.gradebook import Filled
    from eigensheet.marks.feedback import FeedbackWriter
    from eigensheet.marks.gradebook_copy import GradebookCopy


@dataclass(frozen=True)
class ClassMarks:
    graded: tuple[Graded, ...]
    unmatched: tuple[Flag, ...]
    """A flag for each file that belongs to no student."""
    gradebook: Filled | None = None
    notes: tuple[str, ...] = ()
    """What earlier runs have to do with these marks."""


def grade_class(
    manifest: Manifest,
    submissions: Sequence[Submission],
    folder: MarksFolder,
    *,
    warn: Callable[[str], None],
    students: Sequence[Student] | None = None,
    decided: Decided,
    gradebook: GradebookCopy | None = None,
    feedback: FeedbackWriter | None = None,
    processes: int | None = None,
    progress: Progress | None = None,
) -> ClassMarks:
    """Mark everyone, with what the folder has kept too, and write it whole or not at all.

    `students` is the class, if known.
    """
    marks = folder.path
    if is_repeat(decided, folder.given_for_another()):
        warn(
            f"{decided.named} still has the overrides of the assignment that was graded here "
            "before, and is left out. If they are for this one too, give it once more."
        )
        decided = Decided(decided.own)
    kept = remembered(folder.kept(decided.own), decided, marks)
    rows = layers(kept, decided)
    is_listed = students is not None or kept.has_class_list
    if students is None:
        has_files = any(work.counting for work in kept.work)
        on_paper = not submissions and (bool(decided.named or decided.sheet) or not has_files)
        students = known_so_far(kept, rows, on_paper=on_paper)
    submissions = dealt_to_members(submissions, students, manifest)
    joined = join(manifest, kept, submissions, students, is_open=not is_listed)
    meant = problems_meant(manifest, (row for layer in rows for row in layer.rows), kept.meant)
    kept = replace(kept, meant=meant)
    jobs = jobs_for(manifest, joined.entries, rows, warn)
    students = [job.script.student for job in jobs]
    submissions = [file for job in jobs if job.work.counting for file in job.work.counting.files]
    unmatched = tuple(_unmatched(manifest, submission) for submission in joined.unmatched)
    everyone = (*(job.work for job in jobs), *joined.left)
    kept = replace(kept, work=everyone, has_class_list=is_listed, unmatched=joined.unmatched)
    if gradebook:
        gradebook.check()
    outline = Outline.of(manifest)
    for warning in changes.warnings(joined, jobs):
        warn(warning)
    graded: list[Graded] = []
    with folder.writing(warn) as draft:

        def warn_in_place(warning: str) -> None:
            warn(warning.replace(str(draft), str(marks)))

        work = partial(_grade_batch, manifest.rules, outline, feedback, draft / FEEDBACK_FOLDER)
        for batch, warnings in in_batches(work, jobs, processes=processes, progress=progress):
            graded += batch
            for warning in warnings:
                warn_in_place(warning)
        write_kept(draft, kept)
        tables.write_reports(draft, graded, unmatched)
        page = class_report(manifest.cover.title, graded, unmatched)
        (draft / REPORT_FILE).write_text(page, encoding="utf-8", errors="replace")
        filled = gradebook.write(draft, graded, warn) if gradebook else None
        if feedback and graded:
            from eigensheet.marks.handing_back import gather

            paths = (draft / FEEDBACK_FOLDER, draft / FEEDBACK_FILE, draft / MOODLE_FILE)
            gather(*paths, students, (*submissions, *joined.unmatched), warn_in_place)
    start_overrides(marks)
    return ClassMarks(tuple(graded), unmatched, filled, tuple(changes.notes(joined, rows)))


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
    jobs: Sequence[Job],
) -> tuple[list[Graded], list[str]]:
    marked = []
    for job in jobs:
        problems = _problems(job.script)
        graded = held_again(grade_script(job.script, problems, rules))
        marked.append((totals.decided(graded, job.decisions, outline), problems))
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
