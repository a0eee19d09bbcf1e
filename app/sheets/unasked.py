"""Finding the fields that carry points although a course's own template never asks for them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from eigensheet.sheets.manifest import Manifest
from eigensheet.typeset.escaping import escape
from eigensheet.typeset.rendering import render

_LABELS = re.compile(r"\\answerlabels\{((?:[^{}]|\{[^{}]*\})*)\}")


def remarks(manifest: Manifest, overrides: Path | None) -> Iterator[str]:
    """A warning for each such problem. One sheet of each case is looked at."""
    samples = {
        (issued.slot, issued.family, issued.case): issued
        for variant in manifest.variants
        for issued in variant.problems
        if issued.points and not issued.is_free_text
    }
    numbers = {slot.id: number for number, slot in enumerate(manifest.slots, start=1)}
    warnings = {}
    for issued in samples.values():
        problem = issued.problem()
        statement = render(problem, "problem", overrides=overrides)
        labels = {one.strip() for group in _LABELS.findall(statement) for one in group.split(",")}
        shown = [f.name for f in problem.fields if escape(f"1.{f.name}") in labels]
        if lost := [f for f in problem.fields if f.weight and f.name not in shown]:
            share = sum(f.weight for f in lost) / sum(f.weight for f in problem.fields)
            ask = ", ".join(f'"{name}"' for name in shown or [problem.fields[0].name])
            warnings[numbers[issued.slot], issued.family] = (
                f"Problem {numbers[issued.slot]}: the template of {issued.family} never asks for "
                f"{', '.join(f.name for f in lost)}, so a student who answers only what is asked "
                f"loses {share * issued.points:.3g} of its {issued.points:g} points. Choose the "
                f"fields in the assignment, as in ask = [{ask}], or put "
                f'<< answer("{lost[0].name}") >> where the template asks for it.'
            )
    yield from (warnings[key] for key in sorted(warnings))
