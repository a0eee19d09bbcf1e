"""`eigensheet build`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console, options
from eigensheet.commands.console import counted
from eigensheet.commands.options import EngineName

if TYPE_CHECKING:
    from eigensheet.course.assignment import Assignment
    from eigensheet.sheets.manifest import Variant

_FAIR_SPREAD = 0.1


class LayoutName(str, Enum):
    homework = "homework"
    exam = "exam"


def build(
    assignment: Annotated[
        Path, typer.Argument(metavar="ASSIGNMENT", help="A TOML file beside course.toml.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write.")],
    roster: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A sheet for each student in this class list or LMS export."
        ),
    ] = None,
    versions: Annotated[
        int | None, typer.Option(min=1, max=26, metavar="N", help="N versions, lettered from A.")
    ] = None,
    avoid: Annotated[
        list[Path] | None,
        typer.Option(metavar="OUT", help="Set no problem of this build or manifest. Repeat it."),
    ] = None,
    layout: Annotated[
        LayoutName | None, typer.Option(help="In place of the assignment's own layout.")
    ] = None,
    engine: options.EngineOption = EngineName.auto,
    reissue: Annotated[
        bool, typer.Option("--reissue", help="Allow other problems on sheets that are in DIR.")
    ] = False,
    jobs: options.Jobs = None,
    header: options.Headers = None,
) -> None:
    """Build an assignment: handouts, worked solutions and the manifest for grading.

    With neither --roster nor --versions, the whole class gets one sheet. Building again into the
    same folder keeps every sheet that is there and adds those of new students. Words
    and points may change, and a problem may be dropped or excused: codes and givens stay.
    """
    from eigensheet.course.assignment import read_assignment
    from eigensheet.sheets import building, bundles, marks_sheet
    from eigensheet.sheets.issuing import Audience
    from eigensheet.sheets.manifest import MANIFEST_FILE, read_manifest
    from eigensheet.typeset.pdf import choose_engine

    if roster and versions:
        raise EigensheetError("Choose either --roster or --versions.")
    read = read_assignment(assignment)
    if layout:
        read = replace(read, layout=layout.value)
    for warning in read.warnings:
        console.warn(warning)
    audience = Audience(options.students_in(roster, header) if roster else (), versions or 0)
    with console.progress_bar("Building") as progress, _blaming_free_text(read, assignment):
        built = building.build(
            read,
            audience,
            out,
            engine=choose_engine(engine.value),
            warn=console.warn_once(),
            avoid=[read_manifest(path) for path in avoid or ()],
            reissue=reissue,
            processes=jobs,
            progress=progress,
        )
    sheets = counted(len(built.manifest.variants), "sheet")
    kept = f", {built.unchanged} with the same problems as before" if built.unchanged else ""
    console.say(f"{read.title}: built {sheets} of {counted(len(read.slots), 'problem')}{kept}.")
    for revision in built.revisions:
        console.say(revision)
    if built.revisions:
        total = built.manifest.max_points
        console.say(f"Codes and givens are as before, and the total is {total:g}.")
        console.say("If you have graded already, grade again to bring the marks up to date.")
    if versions:
        show_efforts(built.manifest.variants)
    files = {
        "Safe to hand out": "handouts",
        "All in one PDF": bundles.HANDOUTS,
        "Print on both sides": bundles.PRINT,
        "Handouts for Moodle": bundles.MOODLE_HANDOUTS,
        "Worked solutions": "solutions",
        "Marking key": bundles.MARKING_KEY,
        "For marks on paper": marks_sheet.MARKS_SHEET,
        "  as a workbook": marks_sheet.MARKS_WORKBOOK,
        "Keep, for grading": MANIFEST_FILE,
    }
    console.show_files((what, out / name) for what, name in files.items() if (out / name).exists())


@contextmanager
def _blaming_free_text(assignment: Assignment, path: Path) -> Iterator[None]:
    """The typesetter knows only templates, but the instructor's own LaTeX is the likelier cause."""
    from eigensheet.typeset.errors import TypesetError

    try:
        yield
    except TypesetError as error:
        if not (assignment.solutions or any(slot.selection.intro for slot in assignment.slots)):
            raise
        own = f"intros and free-text problems in {path}"
        advice = f"Check the formulas of the {own}, and your templates."
        raise TypesetError(str(error).replace("Check the template.", advice)) from None


def show_efforts(sheets: Sequence[Variant]) -> None:
    """The hand arithmetic of each problem, in the order of each sheet."""
    console.say()
    console.show_table(
        ["Sheet", "Code", "Effort", "By problem"],
        (
            [s.id, s.code, f"{s.effort:.0f}", " ".join(f"{p.effort:4.0f}" for p in s.problems)]
            for s in sheets
        ),
    )
    efforts = [sheet.effort for sheet in sheets]
    spread = max(efforts) / min(efforts) - 1 if min(efforts) else 0
    if len(sheets) > 1:
        console.say(f"The totals are within {spread:.1%} of each other.")
    console.say()
    if spread > _FAIR_SPREAD:
        console.warn(
            f"The sheets differ in effort by {spread:.0%}. Pool only families that are about as "
            "much work, and choose another level for a problem whose efforts are far apart."
        )
