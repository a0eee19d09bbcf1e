"""Leaving out the fields whose answers depend on a problem's letters."""

from collections.abc import Iterable
from dataclasses import replace

from eigensheet.generator.family import Solution

ON_RANK = "parameter-controllability"
ON_SIGN = "routh-parameter"


def without(solution: Solution, names: Iterable[str], family: str = "") -> Solution:
    """`family` asks for the condition. Nothing follows from a field that is left out."""
    depends = dict.fromkeys(names, family) | dict(solution.depends)
    if not depends:
        return solution
    fields = [
        replace(item, follows=tuple(f for f in item.follows if depends.keys().isdisjoint(f.names)))
        for item in solution.fields
        if item.name not in depends
    ]
    return replace(solution, fields=fields, depends=depends)
