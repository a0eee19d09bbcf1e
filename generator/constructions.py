"""Building backwards: choose the structure, then hide it with a small change of basis."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain
from math import lcm

from eigensheet.algebra import (
    I,
    Matrix,
    Poly,
    RatFunc,
    Scalar,
    System,
    blocks,
    ctrb,
    diag,
    eye,
    hstack,
    imag,
    jordan_block,
    kron,
    obsv,
    orientation,
    real,
    scalar,
    vstack,
    zeros,
)
from eigensheet.generator.randomness import Redraw, Stream, require

Grid = list[list[int]]
_EMPTY = zeros(0, 0)


def pair(a: Fraction | int, b: Fraction | int) -> list[Scalar]:
    """The eigenvalues a + bj and a - bj."""
    return [a + b * I, a - b * I]


def with_blocks(structure: Iterable[tuple[Scalar | int, int]]) -> Matrix:
    """The real Jordan matrix with these blocks (eigenvalue, size).

    A block at a + bj with b > 0 brings its conjugate along, and one with b < 0 is passed over.
    """
    parts = []
    for value, size in structure:
        a, b = real(scalar(value)), imag(scalar(value))
        if not b:
            parts.append(jordan_block(a, size))
        elif orientation(b) > 0:
            turn = Matrix([[a, b], [-b, a]])
            parts.append(kron(eye(size), turn) + kron(jordan_block(0, size), eye(2)))
    return diag(*parts)


def with_spectrum(values: Iterable[Scalar | int]) -> Matrix:
    """A real, diagonalizable matrix with these eigenvalues.

    >>> with_spectrum([3, *pair(-1, 2)])
    [3 0 0; 0 -1 2; 0 -2 -1]
    """
    return with_blocks((value, 1) for value in values)


def unimodular(rng: Stream, n: int, bound: int = 2) -> Matrix:
    """A whole matrix, not triangular, whose inverse is whole too; both have small entries."""
    for _ in range(50):
        Q = [[int(i == j) for j in range(n)] for i in rng.shuffled(range(n))]
        for _ in range(rng.integer(n, 2 * n) if n > 1 else 0):
            i, j = rng.sample(range(n), 2)
            Q = _add_column(Q, i, j, rng.choice((1, -1, 1, -1, 2, -2)))
        found = Matrix(Q) @ diag(*(rng.sign() for _ in range(n)))
        small = _size(Q) <= bound and all(abs(x) <= bound + 1 for x in found.inv().entries)
        if small and (n == 1 or not found.is_triangular):
            return found
    raise Redraw


def _size(*grids: Grid) -> int:
    return max(map(abs, chain(*chain(*grids))), default=0)


def _add_column(M: Grid, i: int, j: int, c: int) -> Grid:
    """Column j gains c times column i."""
    return [[*row[:j], row[j] + c * row[i], *row[j + 1 :]] for row in M]


def _subtract_row(M: Grid, i: int, j: int, c: int) -> Grid:
    """Row i loses c times row j: the inverse of `_add_column`, applied from the left."""
    return [*M[:i], [x - c * y for x, y in zip(M[i], M[j], strict=True)], *M[i + 1 :]]


def _shows_structure(A: Grid, B: Grid, C: Grid) -> bool:
    """Whether the zeros alone give away an eigenvalue, or a state cut off from input or output."""
    states = range(len(A))
    feeds = [{j for j in states if j != i and A[i][j]} for i in states]
    for k in states:
        for i in states:
            if k in feeds[i]:
                feeds[i] |= feeds[k]
    driven = {i for i in states if any(B[i])}
    measured = [j for j in states if any(row[j] for row in C)]
    return (
        any(i not in feeds[i] for i in states)
        or (len(A) == 2 and A[0][0] == A[1][1] and A[0][1] == -A[1][0])
        or bool(driven and any(not feeds[i] & driven for i in states))
        or bool(measured and any(all(j not in feeds[i] for i in measured) for j in states))
    )


def _whole(M: Matrix) -> tuple[Grid, int]:
    if (rows := M.integers()) is not None:
        return rows, 1
    scale = lcm(*(x.denominator for x in M.entries))
    return [[int(x * scale) for x in row] for row in M.rows], scale


def hide_system(rng: Stream, system: System, *, bound: int = 9, basis_bound: int = 3) -> System:
    """A similar system whose structure cannot be read off.

    It takes a random walk of elementary changes of basis. Once denominators are cleared, A stays
    within `bound`, and B and C within half of it. The whole change and its inverse stay within
    `basis_bound`, which keeps eigenvectors small too.
    """
    n = system.n
    if n == 1:
        return system
    (A, a), (B, b), (C, c) = _whole(system.A), _whole(system.B), _whole(system.C)
    Q = inverse = _whole(eye(n))[0]
    wanted = rng.integer(n, n + 2)
    for _ in range(30 * n):
        i, j = rng.sample(range(n), 2)
        k = rng.choice((1, -1, 1, -1, 2, -2))
        basis = _add_column(Q, i, j, k), _subtract_row(inverse, i, j, k)
        if _size(*basis) > basis_bound:
            continue
        moved = (
            _subtract_row(_add_column(A, i, j, k), i, j, k),
            _subtract_row(B, i, j, k),
            _add_column(C, i, j, k),
        )
        if _size(moved[0]) > bound or _size(*moved[1:]) > max(bound // 2, _size(B, C)):
            continue
        (A, B, C), (Q, inverse) = moved, basis
        wanted -= 1
        if wanted <= 0 and not _shows_structure(A, B, C):
            order = rng.shuffled(range(n))
            return System(
                Matrix(A)[order, order] / a,
                Matrix(B)[order, :] / b,
                Matrix(C, n)[:, order] / c,
                system.D,
            )
    raise Redraw


def hide(rng: Stream, A: Matrix, *, bound: int = 9, basis_bound: int = 3) -> Matrix:
    """A matrix similar to A whose eigenvalues cannot be read off. See `hide_system`."""
    return hide_system(rng, System.of(A), bound=bound, basis_bound=basis_bound).A


def with_parts(
    rng: Stream,
    both: Matrix = _EMPTY,
    *,
    unobservable: Matrix = _EMPTY,
    uncontrollable: Matrix = _EMPTY,
    neither: Matrix = _EMPTY,
    inputs: int = 1,
    outputs: int = 1,
    feedthrough: bool = False,
) -> System:
    """A system in Kalman form with these diagonal blocks; pass it on to `hide_system`.

    `both` is controllable and observable, so it holds the poles, and the modes of the other blocks
    cancel in the transfer matrix. With no inputs, or no outputs, that side is not checked.
    """
    parts = (both, unobservable, uncontrollable, neither)
    sizes = [part.nrows for part in parts]
    couplings = {(0, 2), (1, 0), (1, 2), (1, 3), (3, 2)}

    def block(i: int, j: int) -> Matrix:
        if i == j:
            return parts[i]
        return rng.matrix(sizes[i], sizes[j], int((i, j) in couplings))

    for _ in range(20):
        A = blocks([[block(i, j) for j in range(4)] for i in range(4)])
        B = vstack(*(rng.matrix(sizes[i], inputs, 2 * (i < 2)) for i in range(4)))
        C = hstack(*(rng.matrix(outputs, sizes[j], 2 * (j % 2 == 0)) for j in range(4)))
        if inputs and not _drives(B, ctrb(A, B), sizes[0] + sizes[1]):
            continue
        if outputs and not _drives(C.T, obsv(A, C).T, sizes[0] + sizes[2]):
            continue
        D = rng.matrix(outputs, inputs, 3 * feedthrough)
        if not (feedthrough and D.is_zero):
            return System(A, B, C, D)
    raise Redraw


def _drives(B: Matrix, krylov: Matrix, rank: int) -> bool:
    """Whether the rank is as prescribed, with every input doing something."""
    return krylov.rank() == rank and not (rank and any(b.is_zero for b in B.columns))


def with_poles(
    rng: Stream, poles: Sequence[Scalar | int], *, zeros: int | None = None, var: str = "s"
) -> RatFunc:
    """A transfer function with just these poles and so many whole zeros: by default, fewer."""
    count = rng.integer(0, len(poles) - 1) if zeros is None else zeros
    places = [rng.integer(-5, 4) for _ in range(count)]
    require(not any(place in poles for place in places))
    return RatFunc(Poly.from_roots(places, var) * rng.nonzero(4), Poly.from_roots(poles, var))
