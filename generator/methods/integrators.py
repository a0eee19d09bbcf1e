"""Integral action as two loops: state feedback inside, and the integrator around it."""

from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import Matrix, Poly, charpoly, companion, declared, eye, leverrier
from eigensheet.generator.steps.placement import Placement, placement


@dataclass(frozen=True)
class Loops:
    """The closed loop's polynomial is s a_K(s) + K_i n(s), with a_K that of A - BK."""

    numerator: Poly
    is_companion: bool
    inner: Placement | None
    """The design for a_K. None where n(0) = 0, so that the root 0 stays."""


def loops(A: Matrix, B: Matrix, C: Matrix, desired: Poly) -> Loops | None:
    """For one input and one output, where the plant has two states or is in companion form."""
    numbers = (*A.entries, *B.entries, *C.entries, *desired.coefficients)
    if declared() or not all(isinstance(x, Fraction) for x in numbers):
        return None
    if B.ncols > 1 or C.nrows > 1 or A.nrows == 1 or not desired[0] or C.is_zero:
        return None
    is_companion = companion(charpoly(A)) == A and eye(A.nrows).columns[-1] == B
    if not is_companion and (A.nrows > 2 or placement(A, B, charpoly(A)).reach.rest):
        return None
    numerator = Poly((C @ term @ B)[0, 0] for term in leverrier(A)[1][::-1])
    if not numerator[0]:
        return Loops(numerator, is_companion, None)
    rest = (desired - numerator * (desired[0] / numerator[0])) // Poly.variable()
    return Loops(numerator, is_companion, placement(A, B, rest))
