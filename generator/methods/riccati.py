"""A Riccati equation with two states, brought to where its scalar equations come one by one."""

from dataclasses import dataclass

from eigensheet.algebra import Matrix, declared, hstack
from eigensheet.generator.methods.gains import whole
from eigensheet.generator.steps.riccati import ReturnDifference, Riccati, riccati


@dataclass(frozen=True)
class Companion:
    """The same problem for x = Tz, with T = [Ab - tr(A) b, b] and b a multiple of B."""

    T: Matrix
    inner: Riccati


def companion(found: Riccati) -> Companion | None:
    """None unless one input reaches two states whose equations are coupled as they stand."""
    A = found.A
    if A.nrows != 2 or not isinstance(found.route, ReturnDifference) or declared():
        return None
    b = whole(found.B.T).T
    T = hstack(A @ b - b * A.trace(), b)
    inverse = T.inv()
    return Companion(T, riccati(inverse @ A @ T, inverse @ found.B, T.T @ found.Q @ T, found.R))
