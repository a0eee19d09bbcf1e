"""The instructor's decisions and late penalties, as they count on files and on the web alike."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from eigensheet.generator.problem import Problem
from eigensheet.marks.graded import (
    LATE,
    OLD_OVERRIDE,
    RESUBMITTED,
    TOTAL,
    Decision,
    Flag,
    Graded,
    Outline,
)
from eigensheet.sheets.manifest import Variant

# Feedback shows two decimals, so 0.67 is full marks for a field that is worth two thirds.
_ROUNDING = 0.00501


def within(points: float, worth: float) -> float | None:
    """The points that count for a part that is worth so much. None if they are too many."""
    return min(points, worth) if points <= worth + _ROUNDING else None


def worths(variant: Variant, problems: Sequence[Problem]) -> dict[str, float]:
    """The most that each problem, each field and the total can earn, by label."""
    found = {}
    for number, (issued, problem) in enumerate(zip(variant.problems, problems, strict=True), 1):
        found[str(number)] = issued.points
        weights = sum(field.weight for field in problem.fields) or 1
        for field in problem.fields:
            found[f"{number}.{field.name}"] = issued.points * field.weight / weights
    return found | {TOTAL: variant.max_points}


def late_share(days: float, late_penalty: float) -> float:
    """The share of the points that is lost. A day that has begun counts whole."""
    return min(1, round(math.ceil(days) * late_penalty, 9))


def days_late(graded: Graded) -> int:
    """As the instructor gave them."""
    return math.ceil(graded.decisions.get(LATE, Decision()).points or 0)


def decided(graded: Graded, decisions: Mapping[str, Decision], outline: Outline) -> Graded:
    """The marks after the instructor's decisions, without the flags that these settle."""
    graded = replace(graded, decisions=decisions, outline=outline)
    if graded.is_excused:
        return replace(graded, flags=tuple(f for f in graded.flags if f.kind == RESUBMITTED))
    if days := days_late(graded):
        graded = replace(graded, penalty=late_share(days, outline.late_penalty))
    flags = [flag for flag in graded.flags if not _settles(graded, flag)]
    if _has_points(graded) and graded.status != "marked":
        numbers = ", ".join(str(n) for n in graded.numbers if not graded.is_marked(n))
        advice = f"Give points, even 0, for the rest of: {numbers}."
        if graded.variant is None and outline.needs_version:
            advice = "Give the version, as a dropped or excused problem has no fixed number."
        flags.append(Flag("partly-marked", "Some problems have no mark yet.", private=advice))
    if (days or graded.penalty) and graded.took_part:
        flags.append(_late(graded, days))
    return replace(graded, flags=tuple(flags))


def _has_points(graded: Graded) -> bool:
    return any(graded.given(label) is not None for label in graded.decisions)


def _late(graded: Graded, days: int) -> Flag:
    late = f"The work was {days} day{'s' * (days > 1)} late" if days else "The work was late"
    if graded.given(TOTAL) is not None:
        return Flag(LATE, f"{late}.", private="Nothing is taken off a total that you gave.")
    if not graded.penalty:
        advice = "Nothing is taken off: give the assignment a late_penalty, and build it again."
        return Flag(LATE, f"{late}.", private=advice)
    share, lost, before = (
        f"{round(number, 2):g}"
        for number in (100 * graded.penalty, graded.lost, graded.points + graded.lost)
    )
    if len(set(graded.penalties.values())) > 1:
        return Flag(LATE, f"Some problems were late, and lose {lost} of the {before} points.")
    return Flag(LATE, f"{late}, and loses {share}% of its points: {lost} of {before}.")


def _settles(graded: Graded, flag: Flag) -> bool:
    if flag.kind in (RESUBMITTED, OLD_OVERRIDE):
        return False
    if flag.label:
        labels = (flag.label, flag.label.partition(".")[0], TOTAL)
        return any(
            graded.given(label) is not None or graded.decisions.get(label, Decision()).excused
            for label in labels
        )
    if flag.kind in ("blank", "missing"):
        return _has_points(graded)
    return graded.standing != "marked" and graded.is_final
