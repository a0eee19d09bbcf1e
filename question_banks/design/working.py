"""The fields that show why a gain exists, or why none does."""

from collections.abc import Sequence
from dataclasses import replace

from eigensheet.algebra import all_roots
from eigensheet.generator.steps.placement import Placement
from eigensheet.grader import ask
from eigensheet.grader.fields import Field


def fixed_modes(design: Placement, rank: str = "rank") -> list[Field]:
    """The rank of Kalman's matrix, and last the eigenvalues that the gain cannot move."""
    stem = "observ" if design.dual else "controll"
    modes = tuple(all_roots(design.reach.fixed)) if design.reach.rest else ()
    return [
        ask.count(rank, design.reach.rank, f"the rank of the {stem}ability matrix"),
        ask.multiset(f"un{stem}able", modes, f"the un{stem}able eigenvalues"),
    ]


def after(working: Sequence[Field], answer: Field) -> list[Field]:
    """The working and then the answer, whose `none` counts only if the last of it is right."""
    return [*working, replace(answer, shown_by=(working[-1].name,))]
