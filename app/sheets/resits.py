"""Resits and replaced problems, drawn from a manifest alone. Nothing here writes a file."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import count

from eigensheet import question_banks
from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.plan import Slot
from eigensheet.generator.conventions import Conventions
from eigensheet.lms.students import folded
from eigensheet.sheets import codes
from eigensheet.sheets.issuing import unrepeated
from eigensheet.sheets.manifest import Issued, Manifest, Variant
from eigensheet.sheets.matching import Want, matched
from eigensheet.sheets.repeats import TooFew, identities


def with_resit(
    manifest: Manifest, original: Variant, warn: Callable[[str], None]
) -> tuple[Manifest, Variant]:
    """The manifest with one more sheet, which has the families and the effort of `original`."""
    stem = original.resit_of or original.id
    names = (f"{stem}-resit{number if number > 1 else ''}" for number in count(1))
    name = next(name for name in names if folded(name) not in manifest.by_id)
    numbers = []
    for number, issued in enumerate(original.problems, start=1):
        if not _slot(manifest, issued).is_fixed:
            numbers.append(number)
        else:
            warn(f"Problem {number} is fixed by the assignment, so the resit repeats it.")
    if not numbers:
        raise EigensheetError("No problem of this sheet is drawn, so a resit would be the same.")
    try:
        problems = _matched(manifest, original, numbers, name, manifest.by_code.values())
    except TooFew:
        if original.student is None:
            raise
        problems = _matched(manifest, original, numbers, name, _rivals(manifest, original))
        warn("The class has used up a family, so the resit has a problem of another student.")
    resit = _coded(
        manifest, replace(original, id=name, problems=problems, resit_of=stem, former_ids=())
    )
    return replace(manifest, resits=(*manifest.resits, resit)), resit


def with_replacement(
    manifest: Manifest, only: Variant | None, number: int
) -> tuple[Manifest, list[Variant]]:
    """The manifest with one problem drawn again, on one sheet or on all but the resits.

    `number` is the problem's on that sheet. For all sheets, it is the assignment's.
    """
    if only and manifest.by_id.get(folded(only.id)) is not only:
        raise EigensheetError(
            f"The sheet {only.code} has been replaced already. Name the current one: {only.id}."
        )
    most = len(only.problems if only else manifest.slots)
    if not 1 <= number <= most:
        raise EigensheetError(f"There is no problem {number}. Give --replace one from 1 to {most}.")
    fresh = []
    for old in [only] if only else manifest.variants:
        place = number
        if manifest.shuffle and not only:
            place = 1 + [issued.slot for issued in old.problems].index(
                manifest.slots[number - 1].id
            )
        new = _coded(manifest, replace(old, problems=_redrawn(manifest, old, place)))
        fresh.append(new)
        manifest = replace(
            manifest,
            variants=tuple(new if one is old else one for one in manifest.variants),
            resits=tuple(new if one is old else one for one in manifest.resits),
            replaced=(*manifest.replaced, old),
        )
    return manifest, fresh


def _redrawn(manifest: Manifest, sheet: Variant, number: int) -> tuple[Issued, ...]:
    old = sheet.problems[number - 1]
    slot = _slot(manifest, old)
    if slot.is_fixed:
        raise EigensheetError(
            f"Problem {number} is fixed by the assignment, so it cannot be drawn again. Change it "
            "there, and build with --reissue."
        )
    rivals = _rivals(manifest, sheet)
    if sheet.student is None or sheet.resit_of:
        return _matched(manifest, sheet, [number], sheet.code, rivals)
    want = _want(manifest, old, sheet.code, ())
    problem = unrepeated(want, identities(rivals) | set(manifest.avoided))
    new = Issued.of(problem).placed(replace(slot, selection=old.selection))
    return (*sheet.problems[: number - 1], new, *sheet.problems[number:])


def _matched(
    manifest: Manifest, sheet: Variant, numbers: Sequence[int], name: str, seen: Collection[Variant]
) -> tuple[Issued, ...]:
    """The problems of `sheet`, with those of these numbers exchanged for others like them."""
    olds = [sheet.problems[number - 1] for number in numbers]
    rivals = [one for one in _rivals(manifest, sheet) if one is not sheet]
    wants = [_want(manifest, old, name, rivals) for old in olds]
    total = sum(old.effort for old in olds)
    news = matched(wants, identities(seen) | set(manifest.avoided), total)
    problems = list(sheet.problems)
    for number, old, new in zip(numbers, olds, news, strict=True):
        problems[number - 1] = replace(
            new.worth_as(old), slot=old.slot, space=old.space, selection=old.selection
        )
    return tuple(problems)


def _want(manifest: Manifest, old: Issued, name: str, rivals: Sequence[Variant]) -> Want:
    alike = (one for rival in rivals for one in rival.problems if one.family == old.family)
    return Want(
        replace(_slot(manifest, old), selection=old.selection),
        question_banks.family(old.family, old.version),
        Conventions.of(old.conventions),
        codes.seed(manifest.redraw_key, manifest.cover.assignment, name, old.slot),
        tuple({one.content: one for one in (old, *alike)}.values()),
    )


def _rivals(manifest: Manifest, sheet: Variant) -> list[Variant]:
    """Every sheet that this student has had or, for a sheet that is nobody's, every such sheet."""

    def holder(variant: Variant) -> str | None:
        return folded(variant.student.id) if variant.student else None

    mine = holder(sheet)
    return [one for one in manifest.sheets if holder(one) == mine]


def _slot(manifest: Manifest, issued: Issued) -> Slot:
    for slot in manifest.slots:
        if slot.id == issued.slot and issued.family in (slot.family, *slot.pool):
            return slot
    raise EigensheetError(
        f"The assignment no longer has this sheet's problem {issued.slot}. Name a current sheet."
    )


def _coded(manifest: Manifest, sheet: Variant) -> Variant:
    content = [issued.content for issued in sheet.problems]
    code = codes.variant_code(manifest.redraw_key, manifest.cover.assignment, sheet.id, content)
    return replace(sheet, code=code)
