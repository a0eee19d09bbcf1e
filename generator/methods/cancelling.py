"""The factors that cancel: in a connection of two systems, and among the poles of a matrix."""

from dataclasses import dataclass

from eigensheet.algebra import Matrix, Poly, decided, declared, is_hurwitz, pole_polynomial
from eigensheet.generator.steps.minimal_realization import Residue, gilbert


@dataclass(frozen=True)
class Cancellation:
    factor: Poly
    block: int
    """The block whose poles these are, 1 or 2; 0 if both have them or the blocks are matrices."""
    decays: bool | None
    """None where that depends on the letters."""


def cancellations(G1: Matrix, G2: Matrix, kind: str) -> list[Cancellation]:
    """The poles of the blocks that their sum lacks or, in a row or a loop, their product."""
    if kind != "parallel" and G1.shape == G2.shape == (1, 1):
        a, b = G1[0, 0], G2[0, 0]
        lost = [(a.den.gcd(b.num), 1), (b.den.gcd(a.num), 2)] if a and b else []
    else:
        together = G1 + G2 if kind == "parallel" else G2 @ G1
        lost = [(pole_polynomial(G1) * pole_polynomial(G2) // pole_polynomial(together), 0)]
    return [Cancellation(f, block, decays(f)) for f, block in lost if f.degree > 0]


def repeated_column(G: Matrix) -> tuple[Matrix, Matrix] | None:
    """G as its first non-zero column times a constant row, if it is such a product."""
    place = next(((i, j) for j in range(G.ncols) for i in range(G.nrows) if G[i, j]), None)
    if place is None or G.ncols == 1 or declared():
        return None
    i, j = place
    ratios = [g / G[i, j] for g in G.rows[i]]
    if any(r.num.degree > 0 or r.den.degree for r in ratios):
        return None
    weights = Matrix([[r.num[0] for r in ratios]])
    return (G[:, j], weights) if G[:, j] @ weights == G else None


def decays(p: Poly) -> bool | None:
    return decided(lambda: is_hurwitz(p))


def simple_residues(G: Matrix) -> tuple[Residue, ...]:
    """The residues of G if its poles are simple and rational, with no letter that may merge two."""
    found = None if declared() else gilbert(G)
    return found.residues if found else ()
