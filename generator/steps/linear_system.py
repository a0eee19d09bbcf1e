"""Linear equations Mx = b: one solution, and the shortest of those that fit best."""

from dataclasses import dataclass, replace
from fractions import Fraction

from eigensheet.algebra import Matrix, NoClosedForm, assume_nonzero, cancel, declared, hstack, typed
from eigensheet.algebra.scalars.expressions import fraction, summands
from eigensheet.generator.steps.elimination import Reduction, reduction

LONGEST = 45
"""Characters of a determinant with which a person would still go on by hand."""


@dataclass(frozen=True)
class Solving:
    matrix: Matrix
    right: Matrix
    value: Matrix | None
    """The solution whose free unknowns are zero."""
    free: tuple[int, ...]
    reduction: Reduction | None = None
    """Of [M | b]. Without it, M has an inverse and at most two rows."""


def by_elimination(M: Matrix, b: Matrix) -> Solving:
    rows, n = reduction(hstack(M, b), full=True, unit=True), M.ncols
    found = {j: rows.result[i, n] for i, j in enumerate(rows.pivots)}
    value = None if n in found else Matrix.of(n, 1, lambda j, _: found.get(j, 0))
    return Solving(M, b, value, tuple(j for j in range(n) if j not in found), rows)


def solving(M: Matrix, b: Matrix) -> Solving:
    """By the formula for a small inverse where whole rows cannot be combined, or by elimination.

    >>> solving(Matrix([[1, 2], [2, 4]]), Matrix([[3], [6]])).value
    [3; 0]
    """
    is_whole = all(isinstance(x, Fraction) and x.denominator == 1 for x in M.entries)
    is_small = M.shape == (1, 1) or (M.shape == (2, 2) and not is_whole)
    if is_small and (det := M.det()):
        assume_nonzero(det)
        return Solving(M, b, (M.adjugate() @ b).map(lambda x: cancel(x / det)), ())
    found = by_elimination(M, b)
    # An echelon form is enough to show a contradiction.
    return replace(found, reduction=reduction(hstack(M, b))) if found.value is None else found


def require_by_hand(M: Matrix) -> None:
    """Leave equations whose numbers, such as e^2 and sin 1, are too unwieldy to a computer."""
    if declared() or all(isinstance(x, Fraction) for x in M.entries):
        return
    size, square = min(M.shape), min(*M.shape, 4)
    has_waves = any(term.wave for x in M.entries for term in summands(fraction(x)[0]))
    if has_waves or size > square or len(typed(M[:square, :square].det())) > LONGEST:
        raise NoClosedForm("the equations are too involved to solve by hand.")


@dataclass(frozen=True)
class Shortest:
    normal: Solving | None
    """Where there is no solution: the normal equations of the pivot columns."""
    fit: Matrix
    """One x that makes |Mx - b| least."""
    along: Solving | None
    """The coordinates of its projection on the kernel."""
    value: Matrix


def shortest(found: Solving, kernel: Matrix) -> Shortest:
    """The least-squares solution of least norm."""
    M, fit, normal = found.matrix, found.value, None
    if fit is None:
        pivots = [j for j in range(M.ncols) if j not in found.free]
        P, weights = M[:, pivots], {}
        if pivots:
            normal = solving(P.T @ P, P.T @ found.right)
            assert normal.value is not None
            weights = dict(zip(pivots, normal.value.entries, strict=True))
        fit = Matrix.of(M.ncols, 1, lambda j, _: weights.get(j, 0))
    if not kernel.ncols or fit.is_zero:
        return Shortest(normal, fit, None, fit)
    along = solving(kernel.T @ kernel, kernel.T @ fit)
    assert along.value is not None
    return Shortest(normal, fit, along, (fit - kernel @ along.value).map(cancel))
