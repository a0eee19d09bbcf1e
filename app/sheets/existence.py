"""Warnings about a bare `none`: it is the answer on some versions only, or needs no working."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from eigensheet.generator.problem import Problem
from eigensheet.generator.selection import EVERYTHING
from eigensheet.grader.fields import Joint
from eigensheet.sheets.manifest import Issued, Manifest

_MOST_NAMED = 6
_MOST_SHEETS = 30
"""Where each student has an exam of their own, so many are solved again to find out."""


def remarks(manifest: Manifest) -> Iterator[str]:
    yield from _without_working(manifest)
    yield from _between_versions(manifest)


def _without_working(manifest: Manifest) -> Iterator[str]:
    for number, slot in enumerate(manifest.slots, start=1):
        issued = (one for x in manifest.variants for one in x.problems if one.slot == slot.id)
        families = {one.family: one for one in issued} if slot.selection.working else {}
        for family, one in families.items():
            if not replace(one, selection=EVERYTHING).problem().solution.working:
                yield (
                    f"Problem {number} ({family}) has no fields that show the work, so "
                    "working = true changes nothing. To keep a bare none from earning points, "
                    "set 'case' to those in which the answer exists."
                )


def _between_versions(manifest: Manifest) -> Iterator[str]:
    if manifest.cover.mode != "versions" and manifest.cover.layout != "exam":
        return
    for number, slot in enumerate(manifest.slots, start=1):
        families: dict[str, dict[str, Issued]] = {}
        for variant in manifest.variants[:_MOST_SHEETS] if not slot.is_fixed else ():
            issued = next(one for one in variant.problems if one.slot == slot.id)
            families.setdefault(issued.family, {})[variant.id] = issued
        for family, sheets in families.items() if slot.points and not slot.excused else ():
            problems = {sheet: issued.problem() for sheet, issued in sheets.items()}
            # An empty list among the fields that show the work is no missing answer.
            plain = (replace(x, selection=EVERYTHING).problem() for x in sheets.values())
            answers = {field.name for problem in plain for field in problem.fields}
            if remark := _uneven(problems, answers, can_name_cases=not slot.pool):
                yield f"Problem {number} ({family}): {remark}"


def _uneven(
    problems: Mapping[str, Problem], answers: Collection[str], *, can_name_cases: bool
) -> str:
    keys = {sheet: problem.key for sheet, problem in problems.items()}
    names = dict.fromkeys(f.name for one in problems.values() for f in one.fields if f.weight)
    for name in (name for name in names if name in answers):
        lacking = [sheet for sheet, key in keys.items() if key.get(name) == "none"]
        having = [sheet for sheet, key in keys.items() if key.get(name, "none") != "none"]
        if not (lacking and having):
            continue
        sample, remedies = problems[having[0]], []
        cases = {problems[x].case for x in having} - {problems[x].case for x in lacking}
        if cases and can_name_cases:
            listed = ", ".join(f'"{case}"' for case in sorted(cases))
            remedies.append(f"set case = [{listed}], as where it exists")
        if sample.working_names():
            remedies.append("add working = true, so that none alone earns little")
        if len(sample.fields) > 1 and not any(isinstance(f.check, Joint) for f in sample.fields):
            remedies.append(f"leave {name} out with 'ask'")
        return (
            f"the answer to {name} is none on {_named(lacking)} but not on {_named(having)}, so "
            f"the versions are not the same task. You can "
            f"{'; or '.join(remedies) or 'choose another family, or fix the problem with given'}."
        )
    return ""


def _named(sheets: list[str]) -> str:
    return ", ".join(sheets[:_MOST_NAMED]) + " and others" * (len(sheets) > _MOST_NAMED)
