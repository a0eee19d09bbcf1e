"""What every computer exercise shares: its marking, and what its template needs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from eigensheet.generator.family import Solution
from eigensheet.grader.fields import Field
from eigensheet.grader.marking import judge
from eigensheet.grader.marks import Mark, Rules
from eigensheet.question_banks.computed.commands import Commands
from eigensheet.question_banks.computed.fields import INSTANT


def exercise(
    case: str,
    fields: Sequence[Field],
    data: Mapping[str, Any],
    *,
    together: Sequence[tuple[str, ...]] = (),
    topics: Mapping[str, str] | None = None,
    **steps: Any,
) -> Solution:
    """`data` is what the commands start from, and `together` the fields that share a letter.

    The commands and words for a field are found under its name, or else its entry in `topics`.
    """
    names = [field.name for field in fields]
    parts = dict.fromkeys(next((p for p in together if name in p), (name,)) for name in names)
    late = [field.name for field in fields if field.about.endswith(f"at t = {INSTANT}")]
    topic = {name: (topics or {}).get(name, name) + "-late" * (name in late) for name in names}

    def marker(typed: Mapping[str, str], rules: Rules) -> dict[str, Mark]:
        return judge(fields, typed, rules=replace(rules, exact=False), givens=data)

    shared = {"groups": list(parts), "late": late, "topic": topic, "commands": Commands(data)}
    return Solution(case, fields, {**shared, **steps}, marker=marker, computed=True)
