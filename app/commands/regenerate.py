"""`eigensheet regenerate`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console, options
from eigensheet.commands.build import show_efforts
from eigensheet.commands.options import EngineName

if TYPE_CHECKING:
    from eigensheet.sheets.manifest import Manifest, Variant


def regenerate(
    built: Annotated[Path, typer.Argument(metavar="OUT", help="The folder that build wrote.")],
    code: Annotated[
        str | None,
        typer.Argument(metavar="[CODE]", help="A variant code, a student id or a version letter."),
    ] = None,
    resit: Annotated[
        bool, typer.Option("--resit", help="Add a sheet like this one, with other problems.")
    ] = False,
    number: Annotated[
        int | None,
        typer.Option(
            "--replace", metavar="N", help="Draw problem N again. Without CODE, on every sheet."
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the sheet here. A reprint goes to OUT/reprints."),
    ] = None,
    engine: options.EngineOption = EngineName.auto,
    jobs: options.Jobs = None,
) -> None:
    """Print a sheet and its solution again, make a resit, or replace one problem.

    It needs only the manifest in OUT. A resit or a replacement is recorded there, so that grade,
    check and a later build know it.
    """
    from eigensheet.course.families import use_build
    from eigensheet.runs.output import settle
    from eigensheet.sheets import printing, reprinting, resits
    from eigensheet.sheets.lookup import build_folder, sheet_in
    from eigensheet.sheets.manifest import read_manifest
    from eigensheet.typeset.pdf import choose_engine

    if resit and number is not None:
        raise EigensheetError("Choose either --resit or --replace.")
    built = build_folder(built)
    settle(built)
    manifest = read_manifest(built)
    use_build(built)
    if code is None and number is None:
        if len(manifest.variants) > 1:
            raise EigensheetError("Name a sheet by its variant code, student id or version letter.")
        code = manifest.variants[0].code
    named = None if code is None else sheet_in(manifest, code, built)
    chosen, warn = choose_engine(engine.value), console.warn_once()

    def change(now: Manifest) -> tuple[Manifest, Sequence[Variant]]:
        sheet = named and now.by_code[named.code]
        if number is not None:
            return resits.with_replacement(now, sheet, number)
        assert sheet is not None
        changed, made = resits.with_resit(now, sheet, warn)
        return changed, [made]

    sheets: Sequence[Variant] = [named] if named else []
    if resit or number is not None:
        with console.progress_bar("Printing") as progress:
            manifest, sheets = reprinting.amend(
                built, change, engine=chosen, warn=warn, processes=jobs, progress=progress
            )
    else:
        out = out or built / "reprints"
    if out:
        reprinting.reprint(manifest, sheets, built, out, engine=chosen, warn=warn)
    folder = out or built
    if named is None:
        count = console.counted(len(sheets), "sheet")
        console.say(f"Replaced problem {number} on {count}, which have new variant codes.")
        console.show_files([("Hand out again", folder / "handouts")])
        return
    (sheet,) = sheets
    if resit:
        console.say(f"Made the resit {sheet.id}, with the variant code {sheet.code}.")
        show_efforts([named, sheet])
    elif number is not None:
        console.say(f"Replaced problem {number} of {sheet.id}. Its new code is {sheet.code}.")
    else:
        console.say(f"Printed {sheet.id}, variant {sheet.code}, again.")
    filed = reprinting.filed_as(manifest, sheet)
    console.show_files(
        [
            ("Safe to hand out", printing.handout(folder, filed)),
            ("Worked solution", printing.solution(folder, filed)),
        ]
    )
