"""The fields under `working = true`, where a verdict or `none` could otherwise be guessed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from eigensheet.generator.family import Solution
from eigensheet.grader.fields import Field, Follows


def with_working(
    solution: Solution,
    shown_by: Mapping[str, tuple[str, ...]],
    before: Callable[[], Sequence[Field]] = tuple,
    follows: Mapping[str, Sequence[Follows]] | None = None,
) -> Solution:
    """`before` gives the fields that come first, and `follows` how the usual ones build on them."""

    def fields() -> list[Field]:
        return [
            replace(
                item,
                shown_by=shown_by.get(item.name, ()),
                follows=(*item.follows, *(follows or {}).get(item.name, ())),
            )
            for item in (*before(), *solution.fields)
        ]

    return replace(solution, working=fields)
