"""An issued sheet under today's words and points. Nothing here draws, so no code changes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from eigensheet.course.plan import Slot
from eigensheet.sheets.manifest import Issued, Variant


def revised(variant: Variant, slots: Sequence[Slot]) -> Variant:
    """The sheet with the words, points, weights and fates of `slots`, and its own givens.

    A problem that was exchanged for another is worth what that one is, and one that was deleted
    is dropped. Where it is unclear which is which, or the sheet lacks a problem, its total may
    differ from the assignment's.
    """
    by_id = {slot.id: slot for slot in slots}
    unclear = _renumbered([one.slot for one in variant.problems], by_id)
    own = {
        one.slot: slot
        for one in variant.problems
        if (slot := by_id.get(one.slot))
        and one.family in (slot.family, *slot.pool)
        and _series(one.slot) not in unclear
    }
    gone = [one.slot for one in variant.problems if one.slot not in own]
    new = [slot for slot in slots if slot.id not in own]
    heirs = dict(zip(gone, new, strict=True)) if len(gone) == len(new) else {}

    def today(issued: Issued) -> Issued:
        if issued.slot in own:
            return _reworded(issued, own[issued.slot])
        if heir := heirs.get(issued.slot):
            return issued.worth_as(heir)
        return issued if new else replace(issued, points=0, dropped=True, excused=False)

    return replace(variant, problems=tuple(map(today, variant.problems)))


def _reworded(issued: Issued, slot: Slot) -> Issued:
    """It goes on asking for the answers that it was printed with."""
    then, now = issued.selection, slot.selection
    if (set(then.ask or ()), then.working) != (set(now.ask or ()), now.working):
        now = replace(now, ask=then.ask, working=then.working, weights=then.weights)
    return issued.placed(replace(slot, selection=now))


def _series(slot: str) -> str:
    """`routh` for `routh#2`. Problems without an id of their own are numbered within a family."""
    return slot.partition("#")[0] if "#" in slot else f"#{slot}"


def _renumbered(then: Iterable[str], now: Iterable[str]) -> set[str]:
    """The series that have lost or gained a problem, so that an id may now mean another one."""
    old, new = (Counter(map(_series, {x.partition("/")[0] for x in ids})) for ids in (then, now))
    return {series for series in old if "#" not in series and old[series] != new[series]}
