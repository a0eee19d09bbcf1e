"""Which families of a pool a sheet gets, and the order of its problems."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from eigensheet.course.plan import Slot
from eigensheet.sheets.manifest import Issued, Variant

Lot = Callable[[str], str]
"""For any name, a text that sorts at random, and always alike for one sheet."""


def families(
    slots: Sequence[Slot], kept: Mapping[str, Issued], rivals: Sequence[Variant], lot: Lot
) -> dict[str, str]:
    """The family for each slot. A pool prefers those that this sheet, then its rivals, lack."""
    chosen = {slot.id: slot.family for slot in slots if not slot.pool}
    chosen |= {name: issued.family for name, issued in kept.items()}
    elsewhere = Counter(issued.family for rival in rivals for issued in rival.problems)
    for slot in slots:
        if slot.id not in chosen:
            picked = {chosen.get(other.id) for other in slots if other.table == slot.table}
            here = Counter(chosen.values())
            chosen[slot.id] = min(
                (here[family], elsewhere[family], lot(f"{slot.table} {family}"), family)
                for family in slot.pool
                if family not in picked
            )[-1]
    return chosen


def arranged(
    slots: Sequence[Slot], chosen: Mapping[str, str], shuffle: bool, lot: Lot
) -> list[str]:
    """The slots' ids in the order of the sheet. A pool's picks are as listed, unless shuffled."""
    tables = [slot.table for slot in slots]

    def place(slot: Slot) -> tuple[int, str, int]:
        return (
            0 if shuffle else tables.index(slot.table),
            lot(f"{slot.id} place") if shuffle or slot.shuffle else "",
            slot.pool.index(chosen[slot.id]) if slot.pool else 0,
        )

    return [slot.id for slot in sorted(slots, key=place)]
