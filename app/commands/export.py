"""`eigensheet export`."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console
from eigensheet.commands.console import counted

if TYPE_CHECKING:
    from eigensheet.sheets.manifest import Issued, Manifest

_MOST_NAMES = 10

app = typer.Typer(help="Pack a build for another system to grade.", no_args_is_help=True)


class VisibilityName(str, Enum):
    after_due_date = "after_due_date"
    visible = "visible"
    after_published = "after_published"
    hidden = "hidden"


@app.command()
def gradescope(
    built: Annotated[Path, typer.Argument(metavar="OUT", help="The folder that build wrote.")],
    out: Annotated[Path, typer.Option(metavar="FILE.zip", help="The file to write.")],
    visibility: Annotated[
        VisibilityName | None,
        typer.Option(help="When students see their marks. By default, as the assignment says."),
    ] = None,
    staff: Annotated[
        list[str] | None,
        typer.Option(
            metavar="EMAIL",
            help="A Gradescope account that may try any sheet, such as yours. Can be repeated.",
        ),
    ] = None,
) -> None:
    """Make the autograder for a Gradescope programming assignment.

    Students see at once how their answers were read. The zip holds no secret and no solutions.
    """
    from eigensheet.course.families import use_build
    from eigensheet.gradescope.archive import write_autograder
    from eigensheet.runs.output import settle
    from eigensheet.sheets.manifest import read_manifest

    if out.suffix.casefold() != ".zip" or out.is_dir():
        raise EigensheetError(f"{out} cannot be the zip. Name a file such as --out autograder.zip.")
    for address in staff or ():
        if address.count("@") != 1 or "," in address:
            raise EigensheetError(f"--staff takes one email address, and {address!r} is not one.")
    settle(built)
    manifest = read_manifest(built)
    use_build(built)
    _require_families(manifest, built)
    if visibility:
        manifest = replace(manifest, cover=replace(manifest.cover, visibility=visibility.value))
    _warn_of_emails(manifest)
    write_autograder(manifest, built, out, staff or ())
    sheets = counted(len(manifest.variants), "sheet")
    console.say(f"{manifest.cover.title}: an autograder for {sheets}.\n")
    console.show_files(
        [("Upload", out), *_points(manifest), ("Visibility of marks", manifest.cover.visibility)]
    )


def _require_families(manifest: Manifest, built: Path) -> None:
    from eigensheet import question_banks
    from eigensheet.algebra.errors import ProblemError

    problems = (issued for variant in manifest.by_code.values() for issued in variant.problems)
    for id, version in {(one.family, one.version) for one in problems if not one.is_free_text}:
        try:
            question_banks.family(id, version)
        except ProblemError as error:
            raise EigensheetError(f"{built} cannot be graded: {error} Build it again.") from None


def _warn_of_emails(manifest: Manifest) -> None:
    from eigensheet.gradescope.submitters import class_of, emails_of

    emails = {student.id: emails_of(student) for student in class_of(manifest)}
    holders = Counter(email for theirs in emails.values() for email in theirs)
    without = [id for id, theirs in emails.items() if not theirs]
    sharing = [id for id, theirs in emails.items() if any(holders[one] > 1 for one in theirs)]
    for ids, fault in ((without, "no email address"), (sharing, "a shared email address")):
        if ids:
            listed = ", ".join(ids[:_MOST_NAMES]) + (", ..." if len(ids) > _MOST_NAMES else "")
            console.warn(
                f"The roster has {fault} for {counted(len(ids), 'student')}: {listed}. Their "
                "Student ID on Gradescope must then be one that the roster has for them. To match "
                "by email, correct the roster, build again and export again."
            )


def _points(manifest: Manifest) -> list[tuple[str, object]]:
    """What to enter in Gradescope's settings."""
    sheets = [[(issued, _by_hand(issued)) for issued in x.problems] for x in manifest.variants]
    automatic = max(sum(one.points - sum(own.values()) for one, own in sheet) for sheet in sheets)
    manual = {
        (issued.slot, what): f"{round(points, 4):g} for {what}"
        for sheet in sheets
        for issued, own in sheet
        for what, points in own.items()
    }
    return [
        ("Autograder points", f"{automatic:g}"),
        *(("Manual points", one) for one in manual.values()),
    ]


def _by_hand(issued: Issued) -> dict[str, float]:
    """The points that a person gives, by what they are for."""
    from eigensheet import question_banks

    if issued.dropped or issued.excused:
        return {}
    if issued.is_free_text:
        return {issued.givens["title"]: issued.points}
    if not question_banks.family(issued.family, issued.version).source:
        return {}
    problem = issued.problem()
    worth = problem.mark({}, points=issued.points).worth
    return {f"{x.name} of {problem.title}": worth[x.name] for x in problem.fields if x.is_prose}
