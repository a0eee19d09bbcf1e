"""Determinants as they are worked by hand."""

from fractions import Fraction
from math import lcm

from eigensheet.algebra import Matrix, aside
from eigensheet.generator import steps


def cleared(M: Matrix) -> tuple[int, steps.Determinant] | None:
    """The common denominator d of a matrix of fractions, and the determinant of dM."""
    if not all(isinstance(x, Fraction) for x in M.entries):
        return None
    scale = lcm(*(x.denominator for x in M.entries))
    with aside():
        return (scale, steps.determinant(M * scale)) if scale > 1 else None
