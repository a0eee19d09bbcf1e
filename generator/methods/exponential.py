"""e^(At) without eigenvectors: by its series, block by block, by Laplace or by Cayley-Hamilton."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations
from math import factorial, prod

from eigensheet.algebra import (
    ONE,
    I,
    Matrix,
    Poly,
    Scalar,
    absolute,
    aside,
    at_matrix,
    imag,
    leverrier,
    polynomial_matrix,
    real,
    sign,
    sqrt,
    zeros,
)
from eigensheet.generator.steps.jordan import Exponential
from eigensheet.generator.steps.laplace import TableEntry
from eigensheet.generator.steps.spectrum import characteristic as characteristic
from eigensheet.generator.steps.spectrum import is_mirrored
from eigensheet.generator.steps.spectrum import spectrum as spectrum

METHODS = ("jordan", "laplace", "cayley-hamilton")


def series(A: Matrix) -> tuple[Scalar, list[Matrix]] | None:
    """For A = λI + N with N nilpotent: λ, and the powers N, N², ... that are not zero."""
    value = A.trace() / A.nrows
    powers = [A.shifted(value) ** k for k in range(1, A.nrows + 1)]
    return (value, [P for P in powers if not P.is_zero]) if powers[-1].is_zero else None


def is_rotation(A: Matrix) -> bool:
    """Whether A is [a b; -b a]."""
    return A.nrows == 2 and A[0, 0] == A[1, 1] and A[0, 1] == -A[1, 0]


def square(A: Matrix) -> tuple[Scalar, bool] | None:
    """For two states and A² = ±ω²I with a rational ω > 0: ω, and whether the sign is minus."""
    if A.nrows != 2 or A.trace() or not all(isinstance(x, Fraction) for x in A.entries):
        return None
    frequency = sqrt(absolute(A.det()))
    return (frequency, sign(A.det()) > 0) if frequency and isinstance(frequency, Fraction) else None


def is_jordan(A: Matrix) -> bool:
    """Whether A is in Jordan form as it stands."""
    return all(
        not A[i, j] or (j == i + 1 and A[i, j] == 1 and A[i, i] == A[j, j])
        for i, j in permutations(range(A.nrows), 2)
    )


def blocks(A: Matrix) -> list[list[int]]:
    """The groups of states between which A has no coupling."""
    groups: list[list[int]] = []
    for i in range(A.nrows):
        joined = [group for group in groups if any(A[i, j] or A[j, i] for j in group)]
        groups = [group for group in groups if group not in joined]
        groups.append(sorted([i, *(j for group in joined for j in group)]))
    return sorted(groups)


def part(M: Matrix, states: list[int]) -> Matrix:
    return Matrix([M[i, j] for j in states] for i in states)


def product(M: Matrix, N: Matrix) -> Matrix:
    """For templates, which have no operator for it."""
    return M @ N


def choice(A: Matrix) -> str:
    """The method that a person would take.

    Without structure and beyond two states, Cayley-Hamilton is the shortest: it multiplies at most
    n - 2 pairs of matrices, where the others need n kernels and an inverse, or n² cofactors.
    """
    if series(A) and not (is_jordan(A) and (A[0, 0] or len(blocks(A)) > 1)):
        return "series"
    if len(blocks(A)) > 1 or is_jordan(A):
        return "blocks"
    return "rotation" if is_rotation(A) else "laplace" if A.nrows == 2 else "cayley-hamilton"


def way(A: Matrix) -> str:
    """As `choice`, or "square", which copies of released templates would not know."""
    return "square" if (usual := choice(A)) == "laplace" and square(A) else usual


def modes_of(e: Exponential) -> list[TableEntry]:
    """The functions of which e^(At) is made: as many as the degree of the minimal polynomial."""
    found = []
    for tower in e.basis.towers:
        value = tower.space.value
        if not is_mirrored(value):
            for power in range(max(chain.length for chain in tower.chains)):
                for wave in ("cos", "sin") if imag(value) else ("",):
                    found.append(TableEntry(ONE, power, real(value), imag(value), wave))
    # Pairs and repeated eigenvalues first and surds last: it keeps Cayley-Hamilton's work simple.
    found.sort(key=lambda m: not isinstance(m.rate, Fraction))
    return sorted(found, key=lambda m: (not m.wave, -sum(n.base == m.base for n in found)))


def _at(p: Poly, mode: TableEntry) -> Scalar:
    """What p gives in the equation that has this mode on its other side."""
    value = p(Poly((mode.rate + I * mode.frequency, 1), p.var))[mode.power] * factorial(mode.power)
    return imag(value) if mode.wave == "sin" else real(value) if mode.wave else value


@dataclass(frozen=True)
class Interpolation:
    """e^(At) = h(A), where h = sum of β_i q_i agrees with e^(λt) on the spectrum."""

    modes: list[TableEntry]
    polys: list[Poly]
    """The q_i."""
    factors: list[list[tuple[Poly, int]]]
    """Those of each q_i, with their powers. Factoring afresh would not find irrational ones."""
    matrices: list[Matrix]
    """The q_i(A)."""
    equations: Matrix
    """Times β, it gives the modes."""
    inverse: Matrix

    @property
    def weights(self) -> list[Scalar]:
        """The β_i."""
        return list((self.inverse @ Matrix([m.signal] for m in self.modes)).entries)

    @property
    def residues(self) -> list[Matrix]:
        """What multiplies each mode in e^(At)."""
        nothing = zeros(*self.matrices[0].shape)
        return [
            sum((M * c for M, c in zip(self.matrices, each.entries, strict=True)), nothing)
            for each in self.inverse.columns
        ]


def factors_of(modes: list[TableEntry], var: str = "λ") -> list[Poly]:
    """Of the minimal polynomial, with repeats."""
    return [Poly(m.base.coefficients, var) for m in modes if m.wave != "sin"]


def interpolation(A: Matrix, modes: list[TableEntry], *, nested: bool = False) -> Interpolation:
    """The q_i are powers of λ or, if `nested`, products that make the equations triangular."""
    x = Poly.variable("λ")
    products = [[x] * k for k in range(len(modes))]
    for k, mode in enumerate(modes if nested else ()):
        is_sine = mode.wave == "sin"
        products[k] = factors_of(modes[: k - is_sine]) + [x - mode.rate] * is_sine
    polys = [prod(each, start=x**0) for each in products]
    factors = [list(Counter(sorted(each, key=lambda f: f != x)).items()) for each in products]
    equations = Matrix([_at(q, mode) for q in polys] for mode in modes)
    with aside():
        return Interpolation(
            modes, polys, factors, [at_matrix(q, A) for q in polys], equations, equations.inv()
        )


def present(modes: list[TableEntry], residues: list[Matrix], states: list[int]) -> list[TableEntry]:
    """The modes of one block, among those of the whole matrix."""
    own = [m for m, R in zip(modes, residues, strict=True) if not part(R, states).is_zero]
    return [m for m in modes if any(m.base == n.base and m.power <= n.power for n in own)]


@dataclass(frozen=True)
class Resolvent:
    """(sI - A)⁻¹ = adjugate / poly = top / bottom, in lowest terms."""

    poly: Poly
    adjugate: Matrix
    bottom: Poly
    top: Matrix

    def covered(self, mode: TableEntry) -> tuple[Matrix, Scalar] | None:
        """The residue of a real mode of the highest power, as a matrix over a number."""
        rest = self.bottom // mode.denominator
        if mode.wave or not rest(mode.rate):
            return None
        top = self.top.map(lambda p: p(mode.rate))
        return top, rest(mode.rate) * factorial(mode.power)


def resolvent(A: Matrix, modes: list[TableEntry]) -> Resolvent:
    poly, terms = leverrier(A)
    poly, adjugate = Poly(poly.coefficients), polynomial_matrix(terms, "s")
    bottom = prod(factors_of(modes, "s"), start=Poly((ONE,)))
    return Resolvent(poly, adjugate, bottom, adjugate.map(lambda p: p // (poly // bottom)))
