"""The usual ways to miss a Jordan form, in the matrix itself and in the basis that leads to it."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from eigensheet.algebra import ONE, ZERO, I, Matrix, Scalar, imag, jordan_blocks, real
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.forms import Jordan
from eigensheet.grader.fields import wrong
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import magnitude

NEAR = Fraction(1, 25)
"""How far rounding may have moved an entry. It decides a diagnosis, and never a status."""
REVERSED = wrong(
    "A chain is in reverse order, which puts its ones below the diagonal.", "chain reversed"
)
REAL_FORM = wrong(
    "This gives the real Jordan form, with a 2 by 2 block for a complex pair. Here complex "
    "eigenvalues stand on the diagonal, and their eigenvectors are complex.",
    "real jordan form",
)


def in_matrix(form: Jordan, answer: Answer) -> Iterator[Mark]:
    """The slips that a matrix shows, which was handed in as the Jordan form."""
    M = _tidied(form, answer.value) if answer.is_rounded else answer.value
    if _is_right(form, M):
        return
    if _is_right(form, M.T):
        message = "The ones of a Jordan block stand above the diagonal."
        yield wrong(message, "ones below the diagonal")
    if _is_real_form(form, M):
        yield REAL_FORM
    if _is_right(form, Matrix.of(M.nrows, M.ncols, lambda i, j: -M[i, j] if i == j else M[i, j])):
        message = "The eigenvalues on the diagonal have the wrong sign."
        yield wrong(message, "eigenvalue signs flipped")


def in_basis(form: Jordan, M: Matrix, *, rows: bool, rounded: bool) -> Iterator[Mark]:
    """The slips in a basis that turns A into M. With `rows` it is T, and otherwise Q."""
    M, n = _tidied(form, M) if rounded else M, M.nrows
    uneven = next((j for j in range(1, n) if M[j - 1, j] not in (0, 1)), None)
    ones = Matrix.of(n, n, lambda i, j: int(bool(M[i, j])) if j == i + 1 else M[i, j])
    if uneven and _is_right(form, ones):
        vector, letter = ("Row", "T") if rows else ("Column", "Q")
        later, earlier = (uneven, uneven + 1) if rows else (uneven + 1, uneven)
        yield wrong(
            f"{vector} {later} of {letter} does not continue the chain from {vector.lower()} "
            f"{earlier}. If you scale an eigenvector, scale the rest of its chain by the same "
            "factor.",
            "chain scaled unevenly",
        )
    folded = Matrix.of(n, n, lambda i, j: _folded(M, i, j))
    if folded != M and _is_right(form, folded):
        yield REVERSED
    if _is_real_form(form, M):
        yield REAL_FORM


def _is_right(form: Jordan, M: Matrix) -> bool:
    return form.has_blocks(jordan_blocks(M) or [])


def _tidied(form: Jordan, M: Matrix) -> Matrix:
    """With each entry that is near one that a Jordan form could have moved onto it."""
    marks: list[Scalar] = [ZERO, ONE]
    marks += [x for value, _ in form.blocks for x in (value, -value, real(value), imag(value))]

    def nearest(x: Scalar) -> Scalar:
        best = min(marks, key=lambda mark: magnitude(x - mark))
        return best if magnitude(x - best) <= NEAR else x

    return M.map(nearest)


def _is_real_form(form: Jordan, M: Matrix) -> bool:
    """Whether M is block triangular, with a block [a b; -b a] for some eigenvalue a + bj."""
    values = [value for value, _ in form.blocks]
    pairs = [i for i in range(M.nrows - 1) if M[i + 1, i]]
    return (
        bool(pairs)
        and not any(M[i, j] for i in range(M.nrows) for j in range(i - 1))
        and all(
            (M[i, i], M[i, i + 1]) == (M[i + 1, i + 1], -M[i + 1, i])
            and M[i, i] + I * M[i, i + 1] in values
            for i in pairs
        )
    )


def _folded(M: Matrix, i: int, j: int) -> object:
    """An entry of M after what stands just below the diagonal has moved above it."""
    return 0 if i == j + 1 else M[i, j] + M[j, i] if j == i + 1 else M[i, j]
