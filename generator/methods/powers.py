"""The blocks B, AB, A²B, ..., taken only as far as they are needed."""

from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import Matrix, Poly, Scalar, System, declared, hstack
from eigensheet.generator.methods.kernels import simplest_rows
from eigensheet.generator.methods.ranks import reason
from eigensheet.generator.steps.elimination import Kernel, Reduction, kernel, reduction
from eigensheet.generator.steps.structure import RankTest


def leading(test: RankTest) -> Reduction | None:
    """The first independent columns, or rows for the output, if they show a full rank sooner."""
    M = test.matrix.T if test.dual else test.matrix
    if declared() or not test.passes or M.is_square:
        return None
    if reason(test.matrix, test.rank):
        return None
    square = M[:, list(M.pivots())]
    return reduction(square.T if test.dual else square)


def annihilated(test: RankTest, prefer: str = "") -> Kernel | None:
    """Where the rank falls short and no dependence is evident: the kernel of the first lines.

    They are the first rows for the output, or the first columns transposed, and span the others.
    With `prefer`, only a dependence among lines of that kind counts.
    """
    M = test.matrix if test.dual else test.matrix.T
    if declared() or test.passes or not test.rank:
        return None
    why = reason(test.matrix, test.rank, prefer)
    is_evident = why and why.proof != "singular" and prefer in ("", why.line)
    if is_evident or not all(isinstance(x, Fraction) for x in M.entries):
        return None
    return kernel(M[: M.T.pivots()[-1] + 1, :])


def leading_terms(system: System) -> tuple[Matrix, Matrix]:
    """CB and CAB, the coefficients of 1/s and 1/s² in the transfer matrix."""
    return system.C @ system.B, system.C @ system.A @ system.B


@dataclass(frozen=True)
class Recurrence:
    """The first block that is a combination of those before it, which says that m(A)B = 0."""

    blocks: list[Matrix]
    weights: list[Scalar]
    poly: Poly
    """m(s)."""
    terms: list[Matrix]
    """The coefficients of m(s)(sI - A)⁻¹B, from the highest power down."""

    @property
    def spanning(self) -> Reduction:
        """Of the blocks before the last, which have the image of the controllability matrix."""
        return reduction(hstack(*self.blocks[:-1]))

    @property
    def equations(self) -> Matrix:
        """The simplest entries that fix the weights: a row for each, a column for each block."""
        entries = Matrix([block.entries for block in self.blocks]).T
        chosen: Matrix = entries[list(simplest_rows(entries)), :]
        return chosen

    def outputs(self, C: Matrix) -> list[Matrix]:
        """CB, CAB, ..."""
        return [C @ block for block in self.blocks]

    def numerator(self, C: Matrix) -> Matrix:
        """m(s)C(sI - A)⁻¹B."""
        total, *rest = (C @ term for term in self.terms)
        for term in rest:
            total = total * Poly.variable() + term
        return total


def recurrence(A: Matrix, B: Matrix) -> Recurrence:
    blocks, weights = [B], None
    while weights is None:
        blocks.append(A @ blocks[-1])
        *before, last = (Matrix([[x] for x in block.entries]) for block in blocks)
        weights = hstack(*before).solve(last)
    s, terms = Poly.variable(), [B]
    poly = s ** len(before)
    for k, weight in enumerate(weights.entries):
        poly -= s**k * weight
    for weight in weights.entries[:0:-1]:
        terms.append(A @ terms[-1] - B * weight)
    return Recurrence(blocks, list(weights.entries), poly, terms)
