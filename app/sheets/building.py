"""Building an assignment: handouts, solutions, LaTeX and the manifest."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path

from eigensheet.algebra.errors import AlreadyIssued
from eigensheet.course.assignment import Assignment
from eigensheet.course.families import COURSE_COPY, FAMILIES, copy_families
from eigensheet.course.figures import copy_figures
from eigensheet.course.pictures import copy_pictures
from eigensheet.lms.students import describe, file_name, folded
from eigensheet.runs.output import replacing
from eigensheet.runs.workers import Progress, in_batches
from eigensheet.sheets import (
    bundles,
    changes,
    codes,
    existence,
    issuing,
    printing,
    repeats,
    unasked,
)
from eigensheet.sheets.issuing import Audience, Order
from eigensheet.sheets.manifest import (
    MANIFEST_FILE,
    Manifest,
    Variant,
    read_manifest,
    write_manifest,
)
from eigensheet.sheets.marks_sheet import MARKS_SHEET, MARKS_WORKBOOK, write_marks_sheets
from eigensheet.sheets.printing import FOLDERS, STAMPS_FILE, Press, read_stamps, write_stamps
from eigensheet.sheets.revising import revised
from eigensheet.typeset.pdf import Engine, write_batch

ENTRIES = (MANIFEST_FILE, *FOLDERS, COURSE_COPY, STAMPS_FILE, *bundles.FILES)

Warn = Callable[[str], None]


@dataclass(frozen=True)
class Built:
    manifest: Manifest
    unchanged: int
    """How many of the sheets had been issued before, with the same problems."""
    revisions: Sequence[str] = ()
    """What has changed on them since."""


def build(
    assignment: Assignment,
    audience: Audience,
    out: Path,
    *,
    engine: Engine,
    warn: Warn,
    avoid: Sequence[Manifest] = (),
    reissue: bool = False,
    processes: int | None = None,
    progress: Progress | None = None,
) -> Built:
    """Write every sheet to `out`. Sheets issued there before change only with `reissue`."""
    cover = issuing.cover(assignment, audience.mode)
    secret = assignment.course.secret
    with replacing(out, ENTRIES, warn) as draft:
        earlier = read_manifest(out) if (out / MANIFEST_FILE).exists() else None
        if earlier and earlier.cover.term != cover.term:
            _set_aside(earlier, cover.term, out, reissue, warn)
            earlier = None
        if earlier:
            _compare(earlier, assignment, audience, out, reissue, warn)
        continued = (
            earlier if earlier and issuing.continues(earlier, assignment, cover.mode) else None
        )
        named = repeats.identities(sheet for one in avoid for sheet in one.sheets)
        avoided = named.union(continued.avoided if continued else ())
        orders = issuing.orders(assignment, audience, earlier)
        if left := [order.id for order in orders[audience.size :]]:
            warn(f"No longer asked for, but issued before and so kept: {', '.join(left)}.")
            if not reissue:
                _refuse_second_sheets(orders[: audience.size], orders[audience.size :], out)
        for order in orders:
            if order.student and order.earlier and folded(order.earlier.id) != folded(order.id):
                warn(
                    f"{describe(order.student)} had the id {order.earlier.id}, and keeps that "
                    "sheet, as the email address is the same."
                )
        orders = [replace(order, avoid=avoided) for order in orders]
        if reissue:
            orders = [_without(order, named) for order in orders]
        sheets = _planned(assignment, orders, audience, continued)
        past = issuing.handed_on(earlier.sheets if earlier else (), orders)
        if earlier and earlier.cover.assignment == assignment.id:
            past = tuple(revised(sheet, assignment.slots) for sheet in past)
        sittings = {resit.code for resit in continued.resits} if continued else set()
        resits = tuple(sheet for sheet in past if sheet.code in sittings)
        if overrides := printing.overrides_in(assignment.course.folder):
            shutil.copytree(overrides, draft / COURSE_COPY / overrides.name)
        copy_families(assignment.course.folder, out, draft)
        figures = [slot.selection.figure for slot in assignment.slots]
        copy_figures(figures, assignment.course.folder, out, draft)
        copy_pictures(assignment.slots, assignment.solutions, assignment.course.folder, draft, warn)
        press = Press.of(cover, assignment.solutions, engine, draft, overrides)
        made = print_sheets(
            press,
            [*sheets, *resits],
            out,
            warn,
            assignment=assignment,
            afresh=reissue,
            processes=processes,
            progress=progress,
        )
        current = {variant.code for variant in made}
        manifest = Manifest(
            cover,
            assignment.rules,
            assignment.course.conventions.as_dict(),
            assignment.slots,
            tuple(made[: len(sheets)]),
            replaced=tuple(sheet for sheet in past if sheet.code not in current),
            fingerprint=codes.fingerprint(secret),
            resits=resits,
            shuffle=assignment.shuffle,
            solutions=assignment.solutions,
            avoided=tuple(sorted(avoided)),
            redraw_key=codes.redraw_key(assignment.course.term_secret, assignment.id),
        )
        for warning in (*repeats.remarks(manifest, named), *existence.remarks(manifest)):
            warn(warning)
        _warn_of_other_totals(manifest, warn)
        if overrides or (draft / COURSE_COPY / FAMILIES).is_dir():
            for warning in unasked.remarks(manifest, overrides):
                warn(warning)
        finish(manifest, draft, warn)
    write_marks_sheets(manifest, out, warn, assignment.course.folder)
    unchanged = current & {variant.code for variant in earlier.variants} if earlier else set()
    is_revised = continued and not changes.changes(continued, assignment, cover.mode)
    revisions = changes.revisions(continued, assignment.slots) if continued and is_revised else []
    return Built(manifest, len(unchanged), revisions)


def print_sheets(
    press: Press,
    sheets: Sequence[Order | Variant],
    out: Path,
    warn: Warn,
    *,
    assignment: Assignment | None = None,
    afresh: bool = False,
    processes: int | None = None,
    progress: Progress | None = None,
) -> list[Variant]:
    """Fill the press's folder, issuing each order from `assignment`.

    Files in `out` that would come out the same are copied, unless they are wanted `afresh`.
    """
    before = {} if afresh else read_stamps(out)
    stamps, variants = {}, {}
    for place, sheet in enumerate(sheets):
        if isinstance(sheet, Variant) and press.reuse(sheet, out, before.get(sheet.code)):
            variants[place], stamps[sheet.code] = sheet, before[sheet.code]
    places = [place for place in range(len(sheets)) if place not in variants]
    work = partial(_make_sheets, assignment, press)
    jobs, waiting = [sheets[place] for place in places], iter(places)
    for made, warnings in (
        in_batches(work, jobs, processes=processes, progress=progress) if jobs else ()
    ):
        for variant, stamp in made:
            variants[next(waiting)], stamps[variant.code] = variant, stamp
        for warning in warnings:
            warn(warning.replace(str(press.folder), str(out)))
    write_stamps(stamps, press.folder)
    return [variants[place] for place in range(len(sheets))]


def finish(manifest: Manifest, draft: Path, warn: Warn) -> None:
    """Write what belongs to the whole class, once every sheet is printed."""
    write_manifest(manifest, draft / MANIFEST_FILE)
    for warning in bundles.write_bundles(manifest, draft):
        warn(warning)


def _compare(
    earlier: Manifest,
    assignment: Assignment,
    audience: Audience,
    out: Path,
    reissue: bool,
    warn: Warn,
) -> None:
    if not reissue and (found := changes.changes(earlier, assignment, audience.mode)):
        listed = "".join(f"\n  - {change}" for change in found)
        advice = "Add --reissue to replace what changed, or name another folder with --out."
        if len(assignment.slots) < len(earlier.slots):
            advice = (
                "To take a problem out of the marks, put it back and give it dropped = true, or "
                "excused = true for full points. Only if nobody has a sheet yet, add --reissue."
            )
        raise AlreadyIssued(
            f"{out} holds sheets that may already have been issued, and this build would change "
            f"them:{listed}\nNothing was written. {advice}"
        )
    if earlier.rules != assignment.rules:
        warn("The marking rules have changed. Grade again to apply them.")
    if earlier.fingerprint != codes.fingerprint(assignment.course.secret):
        warn(
            "The secret has changed. Issued problems stay as they are, and only new ones are "
            "drawn from it. To draw them all again, name a new folder with --out."
        )


def _set_aside(earlier: Manifest, term: str, out: Path, reissue: bool, warn: Warn) -> None:
    """Another term's sheets are no part of this one's, and stay fit to be graded."""
    then, now = (f"the term '{x}'" if x else "no term" for x in (earlier.cover.term, term))
    if not reissue:
        raise AlreadyIssued(
            f"{out} was built with {then}, and course.toml now has {now}, which gives everyone "
            "other problems. Nothing was written. For a new term, name another folder with --out, "
            "or add --reissue to set the old sheets aside. To go on with them, put 'term' back as "
            "it was."
        )
    name = file_name(earlier.cover.term or "no-term")
    places = (out / "earlier" / (f"{name}-{n}" if n > 1 else name) for n in count(1))
    kept = next(place for place in places if not place.exists())
    kept.mkdir(parents=True)
    for entry in ENTRIES:
        if (out / entry).is_dir():
            shutil.copytree(out / entry, kept / entry)
        elif (out / entry).exists():
            shutil.copy2(out / entry, kept / entry)
    for name in (MARKS_SHEET, MARKS_WORKBOOK):  # Left in place, their marks would be carried on.
        if (out / name).exists():
            (out / name).rename(kept / name)
    warn(f"The sheets that were built with {then} are kept in {kept}.")


def _warn_of_other_totals(manifest: Manifest, warn: Warn) -> None:
    totals = {sheet.max_points for sheet in manifest.sheets} - {manifest.max_points}
    if totals:
        warn(
            f"Some earlier sheets are out of {' or '.join(f'{x:g}' for x in sorted(totals))} "
            f"points, and today's are out of {manifest.max_points:g}. A file that answers one of "
            "those is marked, and held until you give its total."
        )


def _refuse_second_sheets(asked: Sequence[Order], left: Sequence[Order], out: Path) -> None:
    """A student who comes back under another id would be marked against the wrong sheet."""
    holders = {
        known: order.student
        for order in left
        if order.student
        for known in order.student.identifiers
    }
    for student in (order.student for order in asked if order.student and not order.earlier):
        for known in student.identifiers & holders.keys():
            if folded(holders[known].name) == folded(student.name):
                raise AlreadyIssued(
                    f"{describe(student)} already has a sheet in {out}, under the id "
                    f"{holders[known].id}, and would get a second one. Nothing was written. Use "
                    "a roster with the same ids or email addresses as before, or add "
                    "--reissue to allow it."
                )


def _without(order: Order, avoided: frozenset[str]) -> Order:
    """The order, keeping none of these problems."""
    if order.earlier is None:
        return order
    return replace(order, kept=order.kept - repeats.repeating(order.earlier, avoided))


def _planned(
    assignment: Assignment, orders: Sequence[Order], audience: Audience, earlier: Manifest | None
) -> Sequence[Order | Variant]:
    """The sheets that are settled already, and orders for those that any process can draw."""
    if audience.mode != "versions":
        return [issuing.standing(assignment, order) or order for order in orders]
    seen = repeats.identities(earlier.sheets if earlier else ())
    return issuing.versions(assignment, [replace(o, avoid=o.avoid | seen) for o in orders])


def _make_sheets(
    assignment: Assignment | None, press: Press, sheets: Sequence[Order | Variant]
) -> tuple[list[tuple[Variant, str]], list[str]]:
    variants, jobs = [], []
    for sheet in sheets:
        if isinstance(sheet, Variant):
            variant, problems = sheet, press.solved(sheet)
        else:
            assert assignment is not None
            variant, problems = issuing.issue(assignment, sheet)
        variants.append(variant)
        jobs += press.compose(variant, problems)
    warnings = write_batch(jobs, press.engine)
    return [(variant, press.finish(variant)) for variant in variants], warnings
