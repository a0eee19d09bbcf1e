"""Whether one or two of A, B and C belong to some realization of a transfer matrix."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from itertools import zip_longest

from eigensheet.algebra import (
    Matrix,
    Poly,
    System,
    charpoly,
    hstack,
    invariant_factors,
    krylov,
)
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.bases import floats
from eigensheet.grader.checks.feasibility import Unknown
from eigensheet.grader.checks.rounding import fit, satisfies
from eigensheet.grader.values import can_eliminate


def can_complete(given: Mapping[str, Answer], least: System, minimal: bool) -> bool | None:
    """`least` is a minimal realization. None if the answer cannot be told."""
    if "C" in given and "B" not in given:
        dual = {"B" if part == "C" else part: answer.T for part, answer in given.items()}
        return can_complete(dual, least.dual, minimal)
    orders = {x.value.ncols if part == "C" else x.value.nrows for part, x in given.items()}
    n = orders.pop()
    if orders or n < least.n or (minimal and n > least.n):
        return False
    if not least.n:
        return "C" not in given or satisfies([given["B"], given["C"]], lambda B, C: C @ B)
    if not can_eliminate(*(answer.value for answer in given.values())):
        return None
    if "A" not in given:
        return _without_A(given["B"], given.get("C"), least)
    return (
        _with_A_and_B(given["A"], given["B"], least) if "B" in given else _with_A(given["A"], least)
    )


def _with_A(A: Answer, least: System) -> bool | None:
    """A has a part that is similar to the least one: each invariant factor divides A's."""
    needed = invariant_factors(least.A)
    if not satisfies([A], lambda M: charpoly(M) % charpoly(least.A)):
        return False
    if needed[0].gcd(needed[0].derivative()).degree == 0 and len(needed) == 1:
        return True
    if all(isinstance(x, Fraction) for x in A.entries):
        pairs = zip_longest(invariant_factors(A.value), needed, fillvalue=Poly((1,)))
        if not any(own % factor for own, factor in pairs):
            return True
        if not A.is_rounded:
            return False
    return None


def _with_A_and_B(A: Answer, B: Answer, least: System) -> bool | None:
    """The Markov parameters are linear in C."""
    import numpy as np

    n, outputs = A.value.nrows, least.C.nrows
    count = n + least.n
    wanted, powers = (
        least.C @ hstack(*krylov(least.A, least.B, count)),
        _powers(A.value, B.value, count),
    )
    if powers.T.spans(wanted.T):
        return True
    if not (A.is_rounded or B.is_rounded) or _with_A(A, least) is False:
        return False
    scale = abs(floats(powers)).max(axis=0) + 1e-12
    start = np.linalg.lstsq((floats(powers) / scale).T, (floats(wanted) / scale).T, rcond=1e-4)[0].T
    step = Fraction(float(abs(start).max() or 1)) / 10**4
    free = [Unknown(Fraction(float(x)), step, bounded=False) for x in start.real.flat]

    def misses(A: Matrix, B: Matrix, *C: Fraction) -> Matrix:
        return Matrix.of(outputs, n, lambda i, j: C[i * n + j]) @ _powers(A, B, count) - wanted

    return fit([A, B], misses, free) is not None or None


def _powers(A: Matrix, B: Matrix, count: int) -> Matrix:
    return hstack(*krylov(A, B, count))


def _without_A(B: Answer, C: Answer | None, least: System) -> bool | None:
    """Whatever rank B or C has beyond the least ones takes a state of its own."""
    if C and not satisfies([B, C], lambda B, C: C @ B - least.C @ least.B):
        return False
    sides = [(B.value.T, least.B.T), *([(C.value, least.C)] if C else [])]
    spare = sum(own.rank() - needed.rank() for own, needed in sides)
    if all(own.spans(needed) for own, needed in sides) and least.n + spare <= B.value.nrows:
        return True
    return None if B.is_rounded or (C and C.is_rounded) else False
