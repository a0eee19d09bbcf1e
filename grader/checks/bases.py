"""Checks on lists of vectors: independence, a basis of a subspace, bases of the eigenspaces."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from eigensheet.algebra import ONE, ZERO, Matrix, Scalar, typed
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.rounding import fit
from eigensheet.grader.fields import RIGHT, waiting, wrong
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import can_eliminate, limit_work, magnitude, parts, vanishes

MAX_SIGN_SEARCH = 5
FIRM = 1 - 1e-9
"""At 1, a singular matrix lies on the edge of the rounding. Float error must not decide that."""
OUTSIDE = "does not lie in the subspace."
ZERO_VECTOR = wrong("The zero vector belongs to no basis.", "zero vector")


def independent(V: Matrix) -> bool:
    """Whether the columns are independent, exactly."""
    if V.ncols > V.nrows:
        return False
    if can_eliminate(V):
        return V.rank() == V.ncols
    # The largest minors need no division, and each can be proved to be zero or not.
    minors: dict[int, Scalar] = {0: ONE}
    for column in V.T.rows:
        larger: dict[int, Scalar] = {}
        for (used, minor), (i, x) in product(minors.items(), enumerate(column)):
            if x and not used >> i & 1:
                term = x * minor * (-1) ** (used >> i).bit_count()
                larger[used | 1 << i] = term + larger.get(used | 1 << i, ZERO)
        minors = larger
    return not vanishes(minors.values())


def floats(M: Matrix) -> Any:
    import numpy as np

    numbers = [complex(*map(float, parts(x))) for x in M.entries]
    return np.array(numbers, dtype=complex).reshape(M.shape)


def firmly_independent(answer: Answer, columns: Sequence[int] | None = None) -> bool:
    """Whether these columns are independent however their decimals were rounded."""
    V: Matrix = answer.value
    chosen = list(range(V.ncols) if columns is None else columns)
    if not independent(V[:, chosen]):
        return False
    if not answer.is_rounded:
        return True
    import numpy as np

    centre = floats(V)[:, chosen]
    radii = np.array([float(x) for x in answer.spreads]).reshape(V.shape)[:, chosen]
    lengths = abs(centre).max(axis=0)
    inverse, radii = np.linalg.pinv(centre / lengths, rcond=1e-300), radii / lengths
    if abs(np.linalg.eigvals(abs(inverse) @ radii)).max() < FIRM:
        return True
    if len(chosen) != V.nrows or V.nrows > MAX_SIGN_SEARCH or centre.imag.any():
        return False
    # Rohn's criterion: a box holds a singular matrix only if one of its sign patterns shows it.
    signs = np.array(list(product((1, -1), repeat=V.nrows)))
    corners = signs[:, None, :, None] * radii * signs[None, :, None, :]
    spectra = np.linalg.eigvals(inverse.real @ corners)
    return not (abs(spectra[spectra.imag == 0]) >= FIRM).any()


def _column_solves(answer: Answer, j: int, N: Matrix) -> bool:
    """Whether N v = 0 for column j, or for a vector that rounds to it."""
    V: Matrix = answer.value
    miss = N @ V[:, j]
    if vanishes(miss):
        return True
    if not answer.is_rounded:
        return False
    places = range(j, len(V.entries), V.ncols)
    room = max(answer.spreads[i] for i in places) * sum(map(magnitude, N.entries))
    if max(map(magnitude, miss.entries)) > 3 * room:
        return False
    return fit([answer], lambda W: N @ W[:, j], places=places) is not None


def _basis_among(answer: Answer, N: Matrix, members: list[int]) -> list[int]:
    """As many independent columns as there are among these members of the kernel of N."""
    V: Matrix = answer.value
    found: list[int] = []
    for j in members:
        exact = vanishes(N @ V[:, [*found, j]])
        if independent(V[:, [*found, j]]) if exact else firmly_independent(answer, [*found, j]):
            found.append(j)
    return found


def _check_kernels(answer: Answer, kernels: Sequence[tuple[Matrix, int]], stray: str) -> Mark:
    """The columns must be a basis of each kernel, whose dimension is given, and nothing else."""
    V: Matrix = answer.value
    limit_work(V)
    owners = [[j for j in range(V.ncols) if _column_solves(answer, j, N)] for N, _ in kernels]
    bases = [
        _basis_among(answer, N, members)[:dimension]
        for (N, dimension), members in zip(kernels, owners, strict=True)
    ]
    found, needed = len(set().union(*bases)), sum(dimension for _, dimension in kernels)
    if found == needed == V.ncols:
        return RIGHT
    strays = sorted(set(range(V.ncols)).difference(*owners))
    if any(v.is_zero for v in V.columns):
        return ZERO_VECTOR
    # A vector too many costs half a right one, so a long list of candidates earns nothing.
    score = min(found - (V.ncols - found) / 2, needed - 0.5) / needed
    if strays:
        name = "one vector" if len(strays) == 1 and found else None
        return wrong(f"Vector {strays[0] + 1} {stray}", name, score)
    if found < V.ncols:
        message = "The vectors are linearly dependent, or too nearly so for their digits."
        return wrong(message, "dependent vectors", score)
    return wrong("These vectors are right, but they are not all.", "vector missing", score)


def _either_way(answer: Answer, n: int, check: Callable[[Answer], Mark]) -> Mark:
    """Settle by size whether the vectors are the columns or the rows of what was typed."""
    V: Matrix = answer.value
    if V.nrows != n and (V.ncols != n or answer.reading.listed):
        message = f"Vectors of length {V.nrows} were read, but a state has {n} entries."
        return wrong(message, "wrong size")
    if V.nrows != n:
        return check(answer.T)
    mark = check(answer)
    if not V.is_square or answer.reading.listed:
        return mark
    other = check(answer.T)
    if not answer.reading.nested:
        if mark != RIGHT and other == RIGHT:
            message = "The vectors stand in the rows. Write them as columns, or as a list."
            return replace(mark, message=message, mistake="transposed")
        return mark
    if mark == RIGHT or other != RIGHT:
        return mark
    columns, rows = (", ".join(map(typed, W.columns)) for W in (V, V.T))
    return waiting(
        f"This is a matrix, whose columns are {columns}. If you mean the vectors {rows}, "
        "type them in that way."
    )


def check_span(answer: Answer, key: Matrix | None) -> Mark:
    if answer.value is None or key is None:
        return RIGHT if answer.value is key else _against_nothing(answer)
    kernels = [(key.T.kernel().T, key.rank())]
    return _either_way(answer, key.nrows, lambda a: _check_kernels(a, kernels, OUTSIDE))


def _against_nothing(answer: Answer) -> Mark:
    """The words are those for any other subspace, so that they do not show its dimension."""
    if answer.value is None:
        return wrong()
    if any(v.is_zero for v in answer.value.columns):
        return ZERO_VECTOR
    return wrong(f"Vector 1 {OUTSIDE}")


def check_eigenvectors(answer: Answer, A: Matrix, spaces: Sequence[tuple[Scalar, int]]) -> Mark:
    """`spaces` holds each eigenvalue with its geometric multiplicity."""
    if answer.value is None:
        return wrong("Every eigenvalue has at least one eigenvector.")
    kernels = [(A.shifted(value), dimension) for value, dimension in spaces]
    stray = "is not an eigenvector: multiply it by the matrix, and compare."
    mark = _either_way(answer, A.nrows, lambda a: _check_kernels(a, kernels, stray))
    if mark.status in ("incorrect", "partial") and mark.mistake in (None, "one vector"):
        left = [(N.T, dimension) for N, dimension in kernels]
        if _either_way(answer, A.nrows, lambda a: _check_kernels(a, left, stray)) == RIGHT:
            message = "These belong to the transposed matrix. Solve (A - λI)v = 0 for a column v."
            return replace(mark, message=message, mistake="left eigenvectors")
    return mark


def same_directions(answer: Answer, value: Matrix | None) -> bool:
    """Whether the vectors are the columns of `value`, in any order and at any scale."""
    if answer.value is None or value is None:
        return answer.value is value
    lines = [(v.T.kernel().T, 1) for v in value.columns]
    return _either_way(answer, value.nrows, lambda a: _check_kernels(a, lines, "")) == RIGHT
