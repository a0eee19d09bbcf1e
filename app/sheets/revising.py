"""An issued sheet under today's words and points. Nothing here draws, so no code changes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from eigensheet.course.plan import Slot
from eigensheet.sheets.manifest import Issued, Variant


def revised(variant: Variant, slots: Sequence[Slot]) -> Variant:
    """The sheet with the words, points, weights and fates of `slots`, and its own givens.

    A problem that was exchanged for another is worth what that one is, and one that was deleted
    is dropped. Where it is unclear which is which, or the sheet lacks a problem, its total may
    differ from the assignment's.
    """
    own = [slot_of(issued, variant, slots) for issued in variant.problems]
    new = [slot for slot in slots if slot not in own]
    heirs = iter(new if len(new) == own.count(None) else ())

    def today(issued: Issued, slot: Slot | None) -> Issued:
        if slot:
            return _reworded(issued, slot)
        if heir := next(heirs, None):
            return issued.worth_as(heir)
        return issued if new else replace(issued, points=0, dropped=True, excused=False)

    return replace(variant, problems=tuple(map(today, variant.problems, own)))


def slot_of(issued: Issued, variant: Variant, slots: Sequence[Slot]) -> Slot | None:
    """Today's slot for a problem of this sheet, if there is one beyond doubt.

    Problems without an id of their own are numbered within their family. When one of those is
    moved, added or deleted, an id may mean another problem, and only its look tells which.
    """
    series = _series(issued.slot)
    then = [_look(one) for one in variant.problems if _series(one.slot) == series]
    now = [slot for slot in slots if _series(slot.id) == series]
    alike = [slot for slot in now if _look(slot) == _look(issued)]
    is_moved = sorted(then) == sorted(map(_look, now))
    if (is_moved or len(then) != len(now)) and len(alike) == then.count(_look(issued)) == 1:
        found = alike
    else:
        found = [slot for slot in now if slot.id == issued.slot and len(then) == len(now)]
    return next((slot for slot in found if issued.family in (slot.family, *slot.pool)), None)


def _reworded(issued: Issued, slot: Slot) -> Issued:
    """It goes on asking for the answers that it was printed with."""
    then, now = issued.selection, slot.selection
    if (set(then.ask or ()), then.working) != (set(now.ask or ()), now.working):
        now = replace(now, ask=then.ask, working=then.working, weights=then.weights)
    return issued.placed(replace(slot, id=issued.slot, selection=now))


def _series(slot: str) -> str:
    """`routh#` for `routh#2`, and an id of the instructor's own for itself."""
    return "".join(slot.partition("#")[:2])


def _look(one: Issued | Slot) -> str:
    """A free text itself, and otherwise the level, which a pinned problem lacks."""
    if isinstance(one, Issued):
        return one.givens["text"] if one.is_free_text else str(one.level)
    return one.text or str(None if one.is_fixed else one.level)
