"""What an instructor chooses from a family. None of it changes what is drawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from eigensheet.algebra import ProblemError
from eigensheet.generator.spelling import unknown
from eigensheet.grader.fields import Field


@dataclass(frozen=True)
class Selection:
    ask: tuple[str, ...] | None = None
    """The fields to ask for. None is all of them."""
    weights: tuple[tuple[str, float], ...] = ()
    working: bool = False
    title: str = ""
    intro: str = ""
    """A story before the statement, in the LaTeX of a free-text problem."""
    figure: str = ""
    """The path of a picture."""

    def of(self, fields: Sequence[Field]) -> tuple[Field, ...]:
        """The fields that are asked, in the family's order and with their chosen weights."""
        names, weights = [field.name for field in fields], dict(self.weights)
        for name in self.ask or ():
            if name not in names:
                raise ProblemError(f"in 'ask': {unknown('field', name, names)}")
        asked = [field for field in fields if self.ask is None or field.name in self.ask]
        for name, weight in weights.items():
            if name not in (names := [field.name for field in asked]):
                raise ProblemError(f"in 'weights': {unknown('field', name, names)}")
            if not 0 <= weight < math.inf:
                raise ProblemError(f"The weight of {name} must be zero or more, and is {weight}.")
        if fields and not asked:
            raise ProblemError(f"'ask' is empty. Name some of {', '.join(names)}, or leave it out.")
        return tuple(replace(f, weight=weights[f.name]) if f.name in weights else f for f in asked)


EVERYTHING = Selection()
