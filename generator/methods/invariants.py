"""What equivalent systems share, the cheapest to compute first."""

from dataclasses import dataclass
from typing import Any

from eigensheet.algebra import System


@dataclass(frozen=True)
class Difference:
    name: str
    """One of "states", "trace", "D" and "markov"."""
    first: Any
    second: Any
    power: int = 0
    """Of A, in the Markov parameter."""


def difference(first: System, second: System, *, algebraic: bool) -> Difference | None:
    """One that rules out zero-state equivalence or, if `algebraic`, at least the algebraic one."""
    found = [Difference("D", first.D, second.D)]
    if algebraic:
        found.append(Difference("states", first.n, second.n))
        found.append(Difference("trace", first.A.trace(), second.A.trace()))
    for k in range(3):
        one, two = (x.C @ x.A**k @ x.B for x in (first, second))
        found.append(Difference("markov", one, two, k))
    return next((each for each in found if each.first != each.second), None)
