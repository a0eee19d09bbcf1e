"""Printing from a manifest alone: a sheet once more, or a build whose sheets have changed."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from eigensheet.course.families import COURSE_COPY, course_around, figures_of
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import file_name, folded
from eigensheet.runs.output import replacing
from eigensheet.runs.workers import Progress
from eigensheet.sheets import building, printing
from eigensheet.sheets.building import Warn
from eigensheet.sheets.manifest import MANIFEST_FILE, Manifest, Variant, read_manifest
from eigensheet.sheets.marks_sheet import write_marks_sheets
from eigensheet.sheets.printing import Press
from eigensheet.typeset.engines.files import write_file
from eigensheet.typeset.pdf import Engine

Change = Callable[[Manifest], tuple[Manifest, Sequence[Variant]]]
"""Gives the new manifest, and the sheets that are new in it."""


def amend(
    out: Path,
    change: Change,
    *,
    engine: Engine,
    warn: Warn,
    processes: int | None = None,
    progress: Progress | None = None,
) -> tuple[Manifest, Sequence[Variant]]:
    """Change the sheets of a build, and bring all its files up to date."""
    with replacing(out, building.ENTRIES, warn) as draft:
        manifest, fresh = change(read_manifest(out))
        if (out / COURSE_COPY).is_dir():
            cache = shutil.ignore_patterns("__pycache__")
            shutil.copytree(out / COURSE_COPY, draft / COURSE_COPY, ignore=cache)
        sheets = (*manifest.variants, *manifest.resits)
        press = _press(manifest, out, engine, draft)
        building.print_sheets(press, sheets, out, warn, processes=processes, progress=progress)
        building.finish(manifest, draft, warn)
    write_marks_sheets(manifest, out, warn, course_around(out))
    return manifest, fresh


def reprint(
    manifest: Manifest,
    sheets: Sequence[Variant],
    out: Path,
    to: Path,
    *,
    engine: Engine,
    warn: Warn,
) -> None:
    """Write the handouts and solutions of these sheets of the build `out` to the folder `to`."""
    if (to / MANIFEST_FILE).exists() and not to.samefile(out):
        raise FileError(f"{to} holds another build. Name another folder with --out.")
    with TemporaryDirectory() as name:
        scratch = Path(name)
        press = _press(manifest, out, engine, scratch)
        building.print_sheets(press, sheets, out, warn, afresh=True)
        for sheet in sheets:
            target = file_name(filed_as(manifest, sheet).id)
            for kind in ("handouts", "solutions", "keys"):
                for path in (scratch / kind / file_name(sheet.id)).glob("*"):
                    write_file(to / kind / target / path.name, path.read_bytes())


def filed_as(manifest: Manifest, sheet: Variant) -> Variant:
    """A replaced sheet is filed under its code too, so that it is not taken for the current one."""
    current = manifest.by_id.get(folded(sheet.id)) == sheet
    return sheet if current else replace(sheet, id=f"{sheet.id}-{sheet.code}")


def _press(manifest: Manifest, out: Path, engine: Engine, folder: Path) -> Press:
    overrides = printing.overrides_in(out / COURSE_COPY)
    return Press.of(manifest.cover, manifest.solutions, engine, folder, overrides, figures_of(out))
