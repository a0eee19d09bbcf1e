"""The fields under `working = true`, where a verdict or `none` could otherwise be guessed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from eigensheet.generator.family import Solution
from eigensheet.grader.fields import Field, Follows


def linked(
    fields: Sequence[Field],
    shown_by: Mapping[str, tuple[str, ...]],
    follows: Mapping[str, Sequence[Follows]] | None = None,
) -> list[Field]:
    """Each field with the working that its `none` needs, and that it follows from."""
    return [
        replace(
            item,
            shown_by=shown_by.get(item.name, ()),
            follows=(*item.follows, *(follows or {}).get(item.name, ())),
        )
        for item in fields
    ]


def after(working: Sequence[Field], answer: Field) -> list[Field]:
    """The working and then the answer, whose `none` counts only if the last of it is right."""
    return linked([*working, answer], {answer.name: (working[-1].name,)})


def with_working(
    solution: Solution,
    shown_by: Mapping[str, tuple[str, ...]],
    before: Callable[[], Sequence[Field]] = tuple,
    follows: Mapping[str, Sequence[Follows]] | None = None,
) -> Solution:
    """`before` gives the fields that come first, and `follows` how the usual ones build on them."""
    return replace(
        solution, working=lambda: linked([*before(), *solution.fields], shown_by, follows)
    )
