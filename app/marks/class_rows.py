"""Overrides for the whole class, whose student is `*` or `all`."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace

from eigensheet.lms.errors import FileError
from eigensheet.lms.students import folded
from eigensheet.marks import overrides
from eigensheet.marks.carrying_over import named
from eigensheet.marks.graded import LATE, TOTAL, Decision
from eigensheet.marks.identifying import Script
from eigensheet.marks.override_file import OVERRIDES_FILE
from eigensheet.marks.override_rows import Override, is_mark
from eigensheet.sheets.manifest import Manifest, Variant
from eigensheet.sheets.revising import slot_of

Decisions = Mapping[str, Decision]

_NUMBERED = re.compile(r"(?:problem[\s_]*)?([0-9]{1,3})\s*(\..+)?", re.IGNORECASE)
_ABSENT = "who handed in nothing and have no mark"
_OWN = "who have a mark of their own for it"
_UNPLACED = "whose version is unknown, or lacks it"


def with_class_rows(
    manifest: Manifest,
    students: Sequence[tuple[Script, Decisions]],
    layers: Sequence[Sequence[Override]],
    warn: Callable[[str], None],
) -> list[Decisions]:
    """Each student's own decisions, and those for the class where these say nothing.

    A problem has its number in the assignment, wherever it stands on a shuffled sheet. A later
    layer outranks an earlier one.
    """
    for row in (row for rows in layers for row in rows):
        _check_number(manifest, row, warn)
    is_anyone_present = any(_is_present(*student) for student in students)
    left_out: dict[tuple[Override, str], list[str]] = defaultdict(list)
    found: list[Decisions] = []
    for script, own in students:
        sheet, shared = script.variant, dict[str, Decision]()
        is_absent = is_anyone_present and not _is_present(script, own)
        for rows in filter(None, layers):
            placed = {}
            for row in rows:
                field = _on_sheet(manifest, sheet, row)
                if is_absent and not (row.decision.excused and row.field.casefold() == TOTAL):
                    left_out[row, _ABSENT].append(script.student.id)
                elif field is None:
                    left_out[row, _UNPLACED].append(script.student.id)
                else:
                    placed[row] = replace(row, field=field)
            shared |= overrides.decisions(manifest, sheet, list(placed.values()), warn)
            for row, moved in placed.items():
                labels = overrides.decisions(manifest, sheet, [moved], lambda _: None)
                if is_mark(row.decision) and any(is_mark(own.get(label)) for label in labels):
                    left_out[row, _OWN].append(script.student.id)
        found.append(
            {label: _joined(own.get(label), shared.get(label)) for label in {**shared, **own}}
        )
    for (row, why), ids in left_out.items():
        warn(f"{row.place}: this does not count for those {why}: {named(ids)}.")
    return found


def problems_meant(
    manifest: Manifest, rows: Iterable[Override], before: Mapping[str, str]
) -> dict[str, str]:
    """Refuses a row for the class whose number has gone to another problem since it was written."""
    meant = {}
    for row in (row for row in rows if row.is_for_all and is_mark(row.decision)):
        match = _NUMBERED.fullmatch(row.field)
        if match is None or not 0 < int(match[1]) <= len(manifest.slots):
            continue
        slot, said = (
            manifest.slots[int(match[1]) - 1],
            json.dumps([row.field, asdict(row.decision)]),
        )
        look = [slot.id] if slot.text else [slot.family, slot.level, slot.given]
        meant[said] = json.dumps(look, sort_keys=True, default=str)
        if before.get(said, meant[said]) != meant[said]:
            raise FileError(
                f"{row.place}: when you wrote this row, problem {match[1]} was another problem. A "
                "row for the whole class goes by today's numbers, so correct or delete it. If it "
                "is right as it is, add to its comment."
            )
    return meant


def _is_present(script: Script, own: Decisions) -> bool:
    marks = (decision for label, decision in own.items() if label != LATE)
    return script.standing != "missing" or any(one.points is not None for one in marks)


def _joined(own: Decision | None, shared: Decision | None) -> Decision:
    if own is None or shared is None:
        return own or shared or Decision()
    return (
        own if is_mark(own) else replace(shared, comment=f"{shared.comment} {own.comment}".strip())
    )


def _check_number(manifest: Manifest, row: Override, warn: Callable[[str], None]) -> None:
    if (match := _NUMBERED.fullmatch(row.field)) is None:
        return
    number, most = int(match[1]), len(manifest.slots)
    if not 0 < number <= most:
        raise FileError(f"{row.place}: there is no problem {number}. Write one from 1 to {most}.")
    slot = manifest.slots[number - 1].id
    places = (sheet.problems[number - 1 : number] for sheet in manifest.variants)
    if all(issued.slot == slot for place in places for issued in place):
        return
    meant = f"{row.place}: the sheets are shuffled, and a row for the whole class goes by the"
    if row.out_of is not None:
        raise FileError(
            f"{meant} numbers in the assignment's file, which are not those of these columns. "
            f"Put it in {OVERRIDES_FILE}, as in *,2,4."
        )
    warn(f"{meant} assignment's file: it is for problem {number} there, wherever that is printed.")


def _on_sheet(manifest: Manifest, sheet: Variant | None, row: Override) -> str | None:
    """The row's field as this sheet numbers it, or None if that cannot be told."""
    match = _NUMBERED.fullmatch(row.field)
    if match is None:
        return row.field
    slot = manifest.slots[int(match[1]) - 1].id
    places = {_place(manifest, one, slot) for one in ([sheet] if sheet else manifest.variants)}
    if len(places) > 1 or None in places or (match[2] and sheet is None):
        return None
    return f"{places.pop()}{match[2] or ''}"


def _place(manifest: Manifest, sheet: Variant, slot: str) -> int | None:
    """On a sheet that has been replaced, the slot's id may be that of another problem."""
    ids: list[str | None] = [issued.slot for issued in sheet.problems]
    if manifest.by_id.get(folded(sheet.id)) is not sheet:
        today = (slot_of(issued, sheet, manifest.slots) for issued in sheet.problems)
        ids = [one.id if one else None for one in today]
    return ids.index(slot) + 1 if slot in ids else None
