"""For a family with letters: finding the results that depend on them, and leaving those out."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from eigensheet.algebra import (
    Depends,
    ProblemError,
    Scalar,
    aside,
    assume_nonzero,
    declared,
    may_vanish,
)
from eigensheet.algebra.letters import Condition, taken_as_nonzero
from eigensheet.generator.family import Solution
from eigensheet.generator.letters import assumptions

T = TypeVar("T")


def may_all_vanish(values: Iterable[Scalar]) -> bool:
    """Whether these are not all zero in general, but may be for some values of the letters."""
    nonzero = [x for x in values if x]
    return bool(nonzero) and all(map(may_vanish, nonzero))


def if_formula(work: Callable[[], T]) -> T | None:
    """The result, or None if there are letters and no one formula gives it."""
    try:
        with aside() as assumed:
            found = work()
    except (Depends, ProblemError):
        if declared():
            return None
        raise
    assume_nonzero(*assumed)
    return found


def assumed_so_far(work: Any) -> tuple[Condition, ...]:
    """What a field needs that rests on this work, and on nothing that is done after it."""
    return assumptions(work, taken_as_nonzero()) if declared() else ()


def without(solution: Solution, depends: Mapping[str, str]) -> Solution:
    """The solution without these fields, each with the family that asks for its condition."""
    if not depends:
        return solution
    fields = [
        replace(field, follows=tuple(f for f in field.follows if not depends.keys() & f.names))
        for field in solution.fields
        if field.name not in depends
    ]
    return replace(solution, fields=fields, depends={**solution.depends, **depends})
