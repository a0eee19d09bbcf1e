"""The statements of `concepts`: one module a topic, in near pairs of a true and a false one.

Sheets store a statement's name, which is its pair's with `_a` or `_b`, so a name keeps its meaning
for good. Which of the two is true follows no pattern. Each needs a trial in `second_opinions/`.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Statement:
    holds: bool
    text: str
    why: str
    """A proof or a counterexample, in LaTeX like the text."""


@dataclass(frozen=True)
class Pair:
    name: str
    level: int
    a: Statement
    b: Statement
    since: int = 1
    """The first version of the family that draws it, so that old seeds keep their statements."""
