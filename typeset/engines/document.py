"""What an engine is given, and what it gives back."""

from dataclasses import dataclass
from typing import NamedTuple

from eigensheet.typeset.figures import Figure


@dataclass(frozen=True)
class Style:
    """The page, and the meaning of the layout commands, on each route."""

    tex: str
    typst: str
    macros: str
    """A course's own LaTeX definitions, for both routes."""
    is_overridden: bool = False
    """Whether the course has templates of its own, which may read files by their paths."""


@dataclass(frozen=True)
class Document:
    """LaTeX with no template left in it. Documents of one style can share an engine run."""

    name: str
    """How a message refers to it, such as "the homework for s001"."""
    style: Style
    opening: str
    """The command that starts the sheet and says what stands at the foot of its pages."""
    body: str
    figures: tuple[Figure, ...] = ()


class Printed(NamedTuple):
    pdf: bytes
    warnings: list[str]


def past_margin(page: int, points: float) -> str:
    return f"something on page {page} runs {max(1, round(points * 0.353))} mm past the margin."
