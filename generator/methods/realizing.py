"""Short ways to a minimal realization, and a good point at which to check a realization."""

from dataclasses import dataclass

from eigensheet.algebra import (
    Matrix,
    Scalar,
    System,
    aside,
    common_denominator,
    content,
    declared,
    eye,
    factors,
    hstack,
    krylov,
    scalar,
    vstack,
)


@dataclass(frozen=True)
class DoublePole:
    """G = first / (s - pole) + second / (s - pole)^2, where second = column row."""

    pole: Scalar
    first: Matrix
    second: Matrix
    column: Matrix
    row: Matrix
    system: System


def double_pole(G: Matrix, degree: int) -> DoublePole | None:
    """For a strictly proper G that needs a state for each output and just one more."""
    d = common_denominator(G)
    if declared() or degree != G.nrows + 1 or d.degree != 2 or factors(d)[0][1] != 2:
        return None
    pole, top = -d[1] / 2, G.map(lambda g: (g * d).num)
    first, second = top.map(lambda p: p[1]), top.map(lambda p: p(pole))
    if second.rank() != 1:
        return None
    column = second.image().primitive()
    row = (column.T @ column).inv() @ column.T @ second
    unit = eye(degree)
    C = unit[: G.nrows, :]
    A = unit * pole + C.T @ column @ unit[G.nrows :, :]
    system = System(A, vstack(first, row), C, first * 0)
    return DoublePole(pole, first, second, column, row, system)


def from_first_terms(G: Matrix, degree: int) -> System | None:
    """With C = I, for a strictly proper G = B/s + AB/s² + ... of this McMillan degree.

    That takes as many states as there are inputs and outputs, and an invertible B.
    """
    d = common_denominator(G)
    if declared() or G.shape != (degree, degree) or d.degree != 2:
        return None
    top = G.map(lambda g: (g * d).num)
    B, constant = top.map(lambda p: p[1]), top.map(lambda p: p[0])
    if not B.is_invertible:
        return None
    return System.of((constant - B * d[1]) @ B.inv(), B, eye(degree))


@dataclass(frozen=True)
class OutputStates:
    """The states are the first independent rows of the observability matrix, times x."""

    rows: Matrix
    kept: list[int]
    columns: list[int]
    """In these the kept rows are independent already."""
    weights: Matrix
    """`rows` is this times the kept rows."""
    system: System


def output_states(system: System, blocks: int) -> OutputStates:
    """`blocks` is the degree of a polynomial that annihilates A."""
    rows = hstack(*krylov(system.A.T, system.C.T, blocks)).T
    kept = list(rows.T.pivots())
    M = rows[kept, :]
    columns = list(M.pivots())
    undo = M[:, columns].inv()
    weights = rows[:, columns] @ undo
    A, C = (M @ system.A)[:, columns] @ undo, weights[: system.C.nrows, :]
    return OutputStates(rows, kept, columns, weights, System(A, M @ system.B, C, system.D))


def check_point(system: System) -> Scalar:
    """A point with small numbers. At 0 or ±1, coefficients that are out of place could pass."""

    def size(s: Scalar) -> tuple[bool, int]:
        X = system.A.shifted(s).inv() @ system.B
        says_little = not all(any(row) for row in X.rows) or system.C @ X == system.D
        return says_little, 0 if declared() else content(*X.entries).denominator

    with aside():
        near = (scalar(sign * k) for k in range(2, system.n + 4) for sign in (1, -1))
        return min([s for s in near if system.A.shifted(s).is_invertible][:4], key=size)
