"""The files that hold a whole class: one PDF to print or upload, and Moodle's archives."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from eigensheet.lms.moodle_archive import write_moodle_archive
from eigensheet.lms.students import folded
from eigensheet.sheets import printing
from eigensheet.sheets.manifest import Manifest, Variant
from eigensheet.typeset.binding import bind

HANDOUTS = "handouts.pdf"
PRINT = "print.pdf"
MARKING_KEY = "marking-key.pdf"
MOODLE_HANDOUTS = "moodle-handouts.zip"
MOODLE_SOLUTIONS = "moodle-solutions.zip"
FILES = (HANDOUTS, PRINT, MARKING_KEY, MOODLE_HANDOUTS, MOODLE_SOLUTIONS)


def write_bundles(manifest: Manifest, folder: Path) -> list[str]:
    """Gather the sheets that are printed in `folder`, and return the warnings.

    A resit is sat on another day, so it is only in the marking key.
    """

    def parts(
        variants: Iterable[Variant], file: Callable[[Path, Variant], Path]
    ) -> list[tuple[str, Path]]:
        ordered = sorted(variants, key=_place)
        return [(_bookmark(variant), file(folder, variant)) for variant in ordered]

    if manifest.cover.layout == "exam":
        bind(parts(manifest.variants, printing.handout), folder / PRINT, duplex=True)
        bind(parts((*manifest.variants, *manifest.resits), printing.key), folder / MARKING_KEY)
    elif len(manifest.variants) > 1:
        bind(parts(manifest.variants, printing.handout), folder / HANDOUTS)
    owned = [(variant.student, variant) for variant in manifest.variants if variant.student]
    if not owned:
        return []
    handouts = [(student, printing.handout(folder, variant)) for student, variant in owned]
    warnings = write_moodle_archive(
        folder / MOODLE_HANDOUTS,
        ((student, [pdf, pdf.with_name(printing.ANSWERS)]) for student, pdf in handouts),
    )
    # Without the filled-in answer file, which would take the place of the blank one.
    write_moodle_archive(
        folder / MOODLE_SOLUTIONS,
        ((student, [printing.solution(folder, variant)]) for student, variant in owned),
    )
    return warnings


def _place(variant: Variant) -> tuple[str, str]:
    return folded(variant.student.name) if variant.student else "", folded(variant.id)


def _bookmark(variant: Variant) -> str:
    if variant.student:
        return f"{variant.id} {variant.student.name}".strip()
    return "All students" if variant.id == "all" else f"Version {variant.id}"
