"""Whether a change of state x = Sw takes one system to another, with the evidence."""

from dataclasses import dataclass
from typing import Literal

from eigensheet.algebra import (
    Matrix,
    Poly,
    System,
    are_similar,
    column,
    ctrb,
    eye,
    hstack,
    invariant_factors,
    kron,
    obsv,
    similarity,
    vstack,
)
from eigensheet.generator.steps.elimination import Inverse, inverse
from eigensheet.generator.steps.structure import RankTest, controllability, observability
from eigensheet.generator.steps.transfer import Transfer

Reason = Literal["transfer", "dimension", "polynomial", "rank", "krylov", "factors", "equations"]


@dataclass(frozen=True)
class Equations:
    """The linear equations AS = S A2, B = S B2 and CS = C2 in the entries of S."""

    rank: int
    particular: Matrix | None
    """None where they contradict each other."""
    free: tuple[Matrix, ...]


@dataclass(frozen=True)
class Comparison:
    """The simplest argument that settles the question. It fills in only what that one needs."""

    reason: Reason
    S: Matrix | None = None
    """None where the systems are not algebraically equivalent."""
    AS: Matrix | None = None
    tests: tuple[RankTest, ...] = ()
    """The rank test of each system, where their ranks differ."""
    dual: bool = False
    """Whether S comes from the observability matrices."""
    krylov: tuple[Matrix, ...] = ()
    """The controllability or observability matrix of each system."""
    chosen: tuple[int, ...] = ()
    """Their independent columns, or rows."""
    inverse: Inverse | None = None
    factors: tuple[list[Poly], ...] = ()
    equations: Equations | None = None


def _from_krylov(first: System, second: System, dual: bool) -> Comparison | None:
    """S from ctrb = S ctrb2 or from obsv S = obsv2, if that fixes it and it is a similarity."""
    one, two = (obsv(x.A, x.C) if dual else ctrb(x.A, x.B) for x in (first, second))
    chosen = list((one.T if dual else two).pivots())
    if len(chosen) < first.n:
        return None
    undone = inverse(one[chosen, :] if dual else two[:, chosen])
    S = undone.value @ two[chosen, :] if dual else one[:, chosen] @ undone.value
    if not S.is_invertible or first.transformed(S) != second:
        return None
    return Comparison(
        "krylov", S, first.A @ S, dual=dual, krylov=(one, two), chosen=tuple(chosen), inverse=undone
    )


def _equations(first: System, second: System) -> Equations:
    n, one = first.n, eye(first.n)
    left = vstack(
        kron(first.A, one) - kron(one, second.A.T), kron(one, second.B.T), kron(first.C, one)
    )
    found = left.solve(column([0] * (n * n) + [*first.B.entries, *second.C.entries]))

    def square(v: Matrix) -> Matrix:
        return hstack(*(v[i * n : (i + 1) * n, :] for i in range(n))).T

    free = tuple(map(square, left.kernel().columns))
    return Equations(n * n - len(free), None if found is None else square(found), free)


def comparison(one: Transfer, two: Transfer) -> Comparison:
    """An exact decision, also for systems that are not minimal."""
    first, second = both = one.system, two.system
    if one.value != two.value:
        return Comparison("transfer")
    if first.n != second.n:
        return Comparison("dimension")
    if one.poly != two.poly:
        return Comparison("polynomial")
    if found := _from_krylov(first, second, False) or _from_krylov(first, second, True):
        return found
    for tests in (
        tuple(controllability(x.A, x.B) for x in both),
        tuple(observability(x.A, x.C) for x in both),
    ):
        if tests[0].rank != tests[1].rank:
            return Comparison("rank", tests=tests)
    if not are_similar(first.A, second.A):
        return Comparison("factors", factors=tuple(invariant_factors(x.A) for x in both))
    S = similarity(first, second)
    return Comparison(
        "equations", S, None if S is None else first.A @ S, equations=_equations(first, second)
    )
