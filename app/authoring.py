"""Everything that a family's author needs."""

from eigensheet import algebra
from eigensheet.algebra import Matrix, Poly, ProblemError, RatFunc, System
from eigensheet.generator import constructions, given, steps
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader import ask, kinds, quantities
from eigensheet.grader.checks import forms
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.kinds import Fixed

__all__ = [
    "NOTHING",
    "Conventions",
    "Family",
    "Fixed",
    "Follows",
    "Given",
    "Givens",
    "Matrix",
    "Mistake",
    "Poly",
    "ProblemError",
    "RatFunc",
    "Solution",
    "Stream",
    "System",
    "algebra",
    "ask",
    "constructions",
    "forms",
    "given",
    "kinds",
    "quantities",
    "require",
    "steps",
]
