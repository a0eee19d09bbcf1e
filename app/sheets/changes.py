"""How an assignment differs from its build: in what was set, or only in words and points."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict

from eigensheet.course.assignment import Assignment
from eigensheet.course.plan import Slot
from eigensheet.sheets.manifest import Manifest, Mode
from eigensheet.sheets.revising import slot_of

_MODES = {
    "students": "a sheet for each student (--roster)",
    "versions": "lettered versions (--versions)",
    "shared": "one sheet for all",
}
_WORDS = ("title", "intro", "figure", "text")
_MARKS = ("points", "weights", "dropped", "excused", "excused_families")
_FREE = (*_WORDS, *_MARKS, "space", "methods")
"""The keys that may change on a sheet that has been issued."""


def changes(earlier: Manifest, assignment: Assignment, mode: Mode) -> list[str]:
    """Each way in which building `assignment` would set other problems than `earlier` did."""
    found = []
    if earlier.cover.assignment != assignment.id:
        found.append(f"the assignment was '{earlier.cover.assignment}' and is '{assignment.id}'")
    if earlier.cover.mode != mode:
        found.append(f"it was built as {_MODES[earlier.cover.mode]}, and is now {_MODES[mode]}")
    found += _differences(earlier.conventions, assignment.course.conventions.as_dict())
    found += _differences({"shuffle": earlier.shuffle}, {"shuffle": assignment.shuffle})
    if len(earlier.slots) != len(assignment.slots):
        found.append(f"there were {len(earlier.slots)} problems and are {len(assignment.slots)}")
    if gone := deleted(earlier, assignment.slots):
        return [*found, *(f"problem {number} is no longer there" for number in gone)]
    moved = moved_texts(earlier.slots, assignment.slots)
    for number, (old, new) in enumerate(zip(earlier.slots, assignment.slots, strict=False), 1):
        fixed = {key: value for key, value in _keys(new).items() if key not in _FREE}
        differences = _differences(_keys(old), fixed)
        if old.family != new.family:
            differences = _differences(
                {"family": old.family or old.pool}, {"family": new.family or new.pool}
            )
        elif new.id in moved:
            differences.append("it has the text of another problem")
        found += [f"problem {number}: {difference}" for difference in differences]
    return found


def deleted(earlier: Manifest, slots: Sequence[Slot]) -> list[int]:
    """The numbers of the problems that were taken out, where it is clear which they are."""
    sheet = earlier.variants[0]
    lost = {one.slot for one in sheet.problems if not slot_of(one, sheet, slots)}
    numbers = [number for number, slot in enumerate(earlier.slots, start=1) if slot.id in lost]
    return numbers if len(numbers) == len(earlier.slots) - len(slots) else []


def moved_texts(then: Sequence[Slot], now: Sequence[Slot]) -> set[str]:
    """The free-text slots that hold another one's words, and so are not merely reworded."""
    old, new = ({slot.id: slot.text for slot in slots if slot.text} for slots in (then, now))
    return {
        name
        for name in old.keys() & new.keys()
        if old[name] != new[name] and (new[name] in old.values() or old[name] in new.values())
    }


def revisions(earlier: Manifest, slots: Sequence[Slot]) -> list[str]:
    """What has changed about each problem that keeps its place, in words for the instructor."""
    found = []
    for number, (old, new) in enumerate(zip(earlier.slots, slots, strict=False), start=1):
        then, now = _keys(old), _keys(new)
        said = ["has new words"] if any(then[key] != now[key] for key in _WORDS) else []
        if new.dropped:
            said += [] if old.dropped else ["is dropped"]
        elif old.points != new.points:
            said.append(f"is worth {new.points:g} instead of {old.points:g}")
        if then["weights"] != now["weights"]:
            said.append("has new weights")
        if (old.excused, old.excused_families) != (new.excused, new.excused_families):
            where = " and ".join(new.excused_families)
            fate = "is excused" if new.excused or where else "is no longer excused"
            said.append(f"{fate} where it is {where}" if where else fate)
        if said:
            found.append(f"Problem {number} {' and '.join(said)}.")
    return found


def _keys(slot: Slot) -> dict[str, object]:
    """As the assignment file has them."""
    keys, chosen = asdict(slot), slot.selection
    keys |= {key: value or None for key, value in keys.pop("selection").items()}
    keys |= {key: list(keys[key]) for key in ("ask", "case") if isinstance(keys[key], tuple)}
    keys |= {"text": None, "weights": dict(chosen.weights) or None}
    return keys | keys.pop("given") if slot.text else keys


def _differences(old: Mapping[str, object], new: Mapping[str, object]) -> list[str]:
    def shown(value: object) -> str:
        return "not set" if value is None else f"{value:g}" if type(value) is float else repr(value)

    changed = [key for key in new if old.get(key) != new[key]]
    return [f"{key} was {shown(old.get(key))} and is {shown(new[key])}" for key in changed]
