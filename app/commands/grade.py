"""`eigensheet grade`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console, options
from eigensheet.commands.console import counted
from eigensheet.commands.options import EngineName

if TYPE_CHECKING:
    from eigensheet.marks.whole_class import ClassMarks
    from eigensheet.sheets.manifest import Manifest

_SMALL_CLASS = 30
_MOST_LINES = 40
_MOST_NAMED = 8


def _file_option(text: str) -> typer.models.OptionInfo:
    return typer.Option(metavar="FILE", help=text)


def grade(
    built: Annotated[Path, typer.Argument(metavar="OUT", help="The folder that build wrote.")],
    out: Annotated[Path, typer.Option(metavar="MARKS", help="The folder to write.")],
    submissions: Annotated[
        Path | None,
        typer.Argument(
            metavar="SUBMISSIONS",
            help="A folder of answer files, an LMS's zip, or a table with a row a student. "
            "For work marked on paper, the filled-in marks-sheet.csv or .xlsx. "
            "Leave it out to mark again what MARKS has kept.",
        ),
    ] = None,
    roster: Annotated[Path | None, _file_option("The class list, if the build had none.")] = None,
    gradebook: Annotated[
        Path | None, _file_option("Your LMS's gradebook export. A filled copy goes into MARKS.")
    ] = None,
    column: Annotated[
        str | None, typer.Option(metavar="NAME", help="The gradebook's column to fill.")
    ] = None,
    overrides: Annotated[
        Path | None, _file_option("Your own marks and comments, instead of MARKS/overrides.csv.")
    ] = None,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Set aside what MARKS has kept, and start again.")
    ] = False,
    feedback: Annotated[bool, typer.Option(help="Write a document for each student.")] = True,
    show_answers: Annotated[
        bool,
        typer.Option(
            "--show-answers", help="Put right answers into the feedback, once solutions are out."
        ),
    ] = False,
    engine: options.EngineOption = EngineName.auto,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 if anything is flagged.")
    ] = False,
    jobs: options.Jobs = None,
    header: options.Headers = None,
) -> None:
    """Mark a class's answer files against the sheets that were issued.

    A missing, unreadable or copied file is reported, and stops nobody else's marks. MARKS keeps
    what was handed in, so a late file can be graded alone.
    """
    from eigensheet.course.families import use_build
    from eigensheet.lms.gradebook import read_gradebook
    from eigensheet.lms.submissions import read_submissions
    from eigensheet.marks.class_list import class_list
    from eigensheet.marks.deciding import read_decided
    from eigensheet.marks.folder import open_marks
    from eigensheet.marks.gradebook_copy import GradebookCopy
    from eigensheet.marks.override_file import holds_marks
    from eigensheet.marks.whole_class import grade_class
    from eigensheet.runs.output import settle
    from eigensheet.sheets.manifest import read_manifest
    from eigensheet.sheets.marks_sheet import MARKS_SHEET

    if column is not None and gradebook is None:
        raise EigensheetError("--column names a column of a gradebook. Add --gradebook FILE.")
    if show_answers and not feedback:
        raise EigensheetError("--show-answers adds to the feedback. Leave out --no-feedback.")
    settle(built)
    manifest = read_manifest(built)
    _warn_if_not_built(built, manifest)
    use_build(built)
    if roster and manifest.cover.mode == "students":
        raise EigensheetError(
            f"{built} already has its class list, so leave out --roster. To add a student, "
            "build again with the longer roster."
        )
    _protect(out, filter(None, (built, submissions, roster, gradebook, overrides)))
    sheet = submissions if submissions and holds_marks(submissions) else None
    if sheet:
        console.say(f"{sheet} holds no answers, so it is read as the points that you gave.")
    folder = open_marks(out, manifest, fresh=fresh, named=overrides or sheet)
    decided = read_decided(folder, overrides, sheet, console.warn)
    if submissions is None and not (overrides or decided.own) and not folder.has_own_marks:
        raise EigensheetError(
            "Name the SUBMISSIONS after OUT or, for work marked on paper, fill in "
            f"{built / MARKS_SHEET} and name that."
        )
    book = read_gradebook(gradebook, options.headers(header)) if gradebook else None
    listed = options.students_in(roster, header) if roster else None
    students = class_list(manifest, listed, book)
    writer = None
    if feedback:
        from eigensheet.marks.feedback import FeedbackWriter
        from eigensheet.typeset.pdf import choose_engine

        writer = FeedbackWriter(manifest.cover, choose_engine(engine.value), built, show_answers)
    with console.progress_bar("Marking") as progress:
        marks = grade_class(
            manifest,
            read_submissions(submissions) if submissions and not sheet else [],
            folder,
            warn=console.warn_once(),
            students=students,
            decided=decided,
            gradebook=GradebookCopy(book, manifest, column) if book else None,
            feedback=writer,
            processes=jobs,
            progress=progress,
        )
    _summarise(manifest, marks)
    if marks.notes:
        console.say("\n" + "\n".join(marks.notes))
    flagged = _list_flags(marks)
    _describe_gradebook(marks)
    _list_files(out, marks, decided.named, flagged=flagged)
    if strict and flagged:
        raise typer.Exit(console.Exit.NOT_RIGHT)


def _warn_if_not_built(built: Path, manifest: Manifest) -> None:
    """Marks go by the build, so points that were only changed in the assignment have no effect."""
    from eigensheet.course.families import course_around
    from eigensheet.course.plan import worth_digest
    from eigensheet.sheets.manifest import MANIFEST_FILE

    course, record = course_around(built), built / MANIFEST_FILE
    file = course / f"{manifest.cover.assignment}.toml" if course else None
    if not (file and file.is_file() and record.is_file()):
        return
    if file.stat().st_mtime <= record.stat().st_mtime:
        return
    from eigensheet.course.assignment import read_assignment

    try:
        today = read_assignment(file)
    except EigensheetError as error:
        console.warn(f"These marks go by {file.name} as it was last built. {error}")
        return
    if worth_digest(today.slots) != worth_digest(manifest.slots):
        console.warn(
            f"The problems or points in {file.name} have changed since {built} was built, and "
            "these marks go by the old ones. Build again, and then grade again."
        )


def _protect(out: Path, inputs: Iterable[Path]) -> None:
    from eigensheet.marks.folder import RESULTS

    for path in inputs:
        if out.resolve() == path.resolve():
            raise EigensheetError(f"The marks need a folder of their own, and {out} is an input.")
        if any(path.resolve().is_relative_to(out.resolve() / name) for name in RESULTS):
            raise EigensheetError(f"Grading replaces {path}. Copy it out of {out}, and name that.")


def _describe_gradebook(marks: ClassMarks) -> None:
    if marks.gradebook is None:
        return
    what = "the marks are" if marks.gradebook.entered else "no mark was entered"
    console.say(f"\nIn the gradebook's copy, {what} in the column {marks.gradebook.column}.")
    untouched = [one for one in marks.graded if not one.is_final]
    absent = [one for one in untouched if one.standing == "missing" and not one.decisions]
    waiting = [one for one in untouched if one.standing != "missing" or one.decisions]
    for why, group in (("nothing handed in", absent), ("waiting for your mark", waiting)):
        if group:
            named = ", ".join(one.student.id for one in group[:_MOST_NAMED])
            more = f" and {len(group) - _MOST_NAMED} more" if len(group) > _MOST_NAMED else ""
            console.say(f"  Cells left untouched, {why}: {named}{more}")


def _list_files(out: Path, marks: ClassMarks, overrides: Path | None, *, flagged: bool) -> None:
    from eigensheet.lms.canvas_archive import CANVAS_FILE
    from eigensheet.marks import folder, tables
    from eigensheet.marks.override_file import OVERRIDES_FILE

    files = [
        ("Marks", out / tables.GRADES_FILE),
        *([("To upload", out / marks.gradebook.name)] if marks.gradebook else []),
        ("Report", out / folder.REPORT_FILE),
        *([("To look at", out / tables.ATTENTION_FILE)] if flagged else []),
        ("Your own marks", overrides or out / OVERRIDES_FILE),
        ("Feedback", out / folder.FEEDBACK_FOLDER),
        ("  in one PDF", out / folder.FEEDBACK_FILE),
        ("  for Moodle", out / folder.MOODLE_FILE),
        ("  for Canvas", out / CANVAS_FILE),
    ]
    console.say()
    console.show_files((what, path) for what, path in files if path.exists())


def _summarise(manifest: Manifest, marks: ClassMarks) -> None:

    points = [one.points for one in marks.graded if one.status == "marked"]
    mean = f", with a mean of {sum(points) / len(points):.1f} points" if points else ""
    students = counted(len(marks.graded), "student")
    console.say(f"{manifest.cover.title}: marked {len(points)} of {students}{mean}.")
    if 0 < len(marks.graded) <= _SMALL_CLASS:
        console.say()
        console.show_table(
            ["Student", "Name", "Points", "Status"],
            (
                [
                    one.student.id,
                    one.student.name,
                    "" if one.is_excused else f"{round(one.points, 2):g} / {one.max_points:g}",
                    one.status,
                ]
                for one in marks.graded
            ),
        )


def _list_flags(marks: ClassMarks) -> bool:
    """Print what needs a look, files before single answers, and say whether anything does."""
    from eigensheet.marks.graded import AWAITING_MARK

    flags = [("", flag) for flag in marks.unmatched]
    flags += [(one.student.id, flag) for one in marks.graded for flag in one.flags]
    awaiting = Counter(flag.label for _, flag in flags if flag.kind == AWAITING_MARK)
    flags = [item for item in flags if item[1].kind != AWAITING_MARK]
    flags.sort(key=lambda item: (item[1].kind == "invalid", item[1].kind == "missing"))
    if flags or awaiting:
        console.say("\nTo look at", "bold")
    for label, count in awaiting.items():
        students = counted(count, "student")
        console.say(f"  {label} ({AWAITING_MARK}): free text, for you to mark for {students}.")
    for student, flag in flags[:_MOST_LINES]:
        place = " ".join(filter(None, (student, flag.label, f"({flag.kind})")))
        console.say(f"  {place}: {flag.message} {flag.private}".rstrip())
    if len(flags) > _MOST_LINES:
        console.say(f"  and {len(flags) - _MOST_LINES} more")
    return bool(flags or awaiting)
