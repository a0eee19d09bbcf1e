"""Two ways to a minimal realization: from the residues, and by dropping unobservable states."""

from dataclasses import dataclass

from eigensheet.algebra import (
    Matrix,
    Scalar,
    System,
    common_denominator,
    ctrb,
    decided,
    diag,
    eye,
    factors,
    hstack,
    krylov,
    obsv,
    vstack,
)
from eigensheet.generator.steps.elimination import Reduction, reduction


@dataclass(frozen=True)
class Residue:
    """The residue at a simple pole is `value` = C B, with as few columns in C as its rank."""

    pole: Scalar
    value: Matrix
    C: Matrix
    B: Matrix


@dataclass(frozen=True)
class Gilbert:
    residues: tuple[Residue, ...]
    system: System


def _residue(G: Matrix, pole: Scalar) -> Residue:
    R = G.map(lambda g: 0 if g.den(pole) else g.num(pole) / g.den.derivative()(pole))
    C = eye(R.nrows) if R.rank() == R.nrows else hstack(*(v.primitive() for v in R.image().columns))
    return Residue(pole, R, C, (C.T @ C).inv() @ C.T @ R)


def gilbert(G: Matrix) -> Gilbert | None:
    """The diagonal realization of a proper G; None unless its poles are simple and rational."""
    parts = factors(common_denominator(G))
    if not parts or any(factor.degree * times > 1 for factor, times in parts):
        return None
    found = tuple(_residue(G, -factor[0]) for factor, _ in parts)
    A = diag(*(eye(r.B.nrows) * r.pole for r in found))
    B, C = vstack(*(r.B for r in found)), hstack(*(r.C for r in found))
    return Gilbert(found, System(A, B, C, G.map(lambda g: g.at_infinity)))


@dataclass(frozen=True)
class ObservablePart:
    """The system in the state z = Mx, where M has the row space of the observability matrix."""

    test: Reduction
    M: Matrix | None
    """None if every state is observable, and the system is kept as it is."""
    MA: Matrix | None
    system: System


def observable_part(system: System, blocks: int) -> ObservablePart:
    """`blocks` is the degree of a polynomial that annihilates A."""
    rows = hstack(*krylov(system.A.T, system.C.T, blocks)).T
    if rows.rank() == system.n:
        return ObservablePart(reduction(rows), None, None, system)
    test = reduction(rows, full=True, unit=True)
    M, kept = test.result[: test.rank, :], list(test.pivots)
    MA = M @ system.A
    part = System(MA[:, kept], M @ system.B, system.C[:, kept], system.D)
    return ObservablePart(test, M, MA, part)


def assume_minimal(system: System) -> None:
    """Note the values of the letters at which a minimal system may have a state to spare."""
    for M in (ctrb(system.A, system.B), obsv(system.A, system.C).T):
        if decided(M.sure_rank) is None:
            M.rank()  # It notes the minor that it rests on.
