"""The few cofactors that a transfer matrix needs, and partial fractions by covering up."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt

from eigensheet.algebra import Matrix, Poly, RatFunc, Scalar, aside, factors, row, sign, vstack
from eigensheet.generator.steps.spectrum import characteristic
from eigensheet.generator.steps.transfer import Inversion, Transfer, inversion
from eigensheet.generator.steps.z_inversion import Part


@dataclass(frozen=True)
class Cofactor:
    """An entry of the adjugate: `sign` times the determinant of `minor`."""

    row: int
    column: int
    sign: int
    minor: Matrix
    value: Poly


def cofactors(t: Transfer) -> list[Cofactor]:
    """The entries of adj(sI - A) that no zero in B or C wipes out."""
    A, B, C = t.system.A, t.system.B, t.system.C
    pencil = characteristic(A, t.poly.var).determinant.matrix
    seen = [i for i in range(A.nrows) if not C[:, i].is_zero]
    driven = [j for j in range(A.nrows) if not B[j, :].is_zero]
    minors = ((i, j, (-1) ** (i + j), pencil.minor(j, i)) for i in seen for j in driven)
    with aside():
        return [Cofactor(i, j, sign, M, M.det() * sign) for i, j, sign, M in minors]


def strictly_proper(G: Matrix) -> Matrix:
    return G.map(lambda g: RatFunc(g.num % g.den, g.den))


def initial_slope(t: Transfer) -> Scalar:
    """CAB of a system with one input and one output."""
    return (t.system.C @ t.system.A @ t.system.B)[0, 0]


def whole_root(x: Scalar) -> int:
    """The square root of x if that is a positive integer, and otherwise 1."""
    root = isqrt(int(x)) if isinstance(x, Fraction) and x >= 1 else 1
    return root if root * root == x else 1


def is_diagonal(A: Matrix) -> bool:
    return A.is_triangular and A == A.T


@dataclass(frozen=True)
class Covered:
    """Constant number `index` is `top` over the product of `others`, all taken at the pole."""

    index: int
    pole: Scalar
    top: Scalar
    others: tuple[Scalar, ...]


def in_real_fractions(top: Poly, bottom: Poly) -> Inversion | None:
    """The expansion of a fraction in rational numbers whose only quadratics are simple pairs."""
    if not top or not all(isinstance(c, Fraction) for c in top.coefficients + bottom.coefficients):
        return None
    f = RatFunc(top, bottom)
    for q, count in factors(f.den):
        if q.degree > 1 and (q.degree > 2 or count > 1 or sign(q(-q[1] / 2)) < 0):
            return None
    with aside():
        return inversion(f)


def in_order_of(i: Inversion, parts: Iterable[Part]) -> list[Part]:
    """The residues of the same fraction, in the order of these partial fractions."""

    def place(part: Part) -> tuple[int, int]:
        return next(k for k, f in enumerate(i.fractions) if not f.factor(part.pole)), part.times

    return sorted(parts, key=place)


def covered(i: Inversion) -> list[Covered]:
    """The constants over the highest power of each linear factor."""
    parts, found, index = factors(i.f.den), [], 0
    for part in i.fractions:
        if part.factor.degree == 1 and (part.factor, part.power) in parts:
            pole = -part.factor[0]
            others = tuple(f(pole) ** count for f, count in parts if f != part.factor)
            found.append(Covered(index, pole, i.rest(pole), others))
        index += part.factor.degree
    return found


def compared(i: Inversion) -> list[tuple[int, list[Scalar]]]:
    """Just enough powers of s, the easiest first, for the constants that covering up leaves.

    Each comes with what multiplies the constants in its coefficient.
    """
    known, n = {c.index for c in covered(i)}, len(i.unknowns)
    left = [u for k, u in enumerate(i.unknowns) if k not in known]
    powers = list(dict.fromkeys([n - 1, 0, *range(n - 2, 0, -1)]))
    if not left:
        return []
    with aside():
        needed = vstack(*(row(u.share[k] for k in powers) for u in left)).pivots()
    return [(powers[k], [u.share[powers[k]] for u in i.unknowns]) for k in needed]
