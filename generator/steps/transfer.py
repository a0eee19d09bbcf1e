"""The transfer matrix of a system, and the inverse Laplace transform by partial fractions."""

from dataclasses import dataclass

from eigensheet.algebra import (
    Matrix,
    PartialFraction,
    Poly,
    RatFunc,
    Scalar,
    System,
    charpoly,
    inverse_laplace,
    leverrier,
    partial_fractions,
    polynomial_matrix,
)
from eigensheet.generator.steps.spectrum import Characteristic, characteristic


@dataclass(frozen=True)
class Transfer:
    system: System
    poly: Poly
    characteristic: Characteristic | None
    """None where the solution has found the polynomial already."""
    adjugate: Matrix | None
    """adj(sI - A), up to three states."""
    recursion: tuple[Matrix, ...]
    """For more states: the coefficients of adj(sI - A) B, highest power first."""
    driven: Matrix
    """adj(sI - A) B."""
    numerator: Matrix
    """C adj(sI - A) B."""
    total: Matrix
    """The numerator with D brought over the same denominator."""
    value: Matrix

    @property
    def cancels(self) -> bool:
        """Whether an entry that is not zero loses a factor."""
        return any(g and g.den != self.poly for g in self.value.entries)


def transfer(system: System, var: str = "s", *, known: bool = False) -> Transfer:
    """`known` says that the solution has worked out the characteristic polynomial before."""
    p, terms = charpoly(system.A, var), leverrier(system.A)[1]
    columns = tuple(term @ system.B for term in terms)
    top = polynomial_matrix([system.C @ M for M in columns], var)
    total = top + system.D * p
    small = system.n < 4
    return Transfer(
        system,
        p,
        None if known else characteristic(system.A, var),
        polynomial_matrix(terms, var) if small else None,
        () if small else columns,
        polynomial_matrix(columns, var),
        top,
        total,
        total.map(lambda entry: RatFunc(entry, p)),
    )


@dataclass(frozen=True)
class Unknown:
    """One constant of the ansatz: it multiplies `share` once the denominators are cleared."""

    share: Poly
    value: Scalar


@dataclass(frozen=True)
class Inversion:
    f: RatFunc
    whole: Poly
    rest: Poly
    """f = whole + rest / f.den."""
    fractions: tuple[PartialFraction, ...]
    unknowns: tuple[Unknown, ...]
    originals: tuple[Scalar, ...]
    """The inverse transform of each fraction."""
    value: Scalar

    @property
    def has_simple_poles(self) -> bool:
        """Whether every pole is simple and rational, so that covering up finds the constants."""
        return all(part.power == part.factor.degree == 1 for part in self.fractions)


def inversion(f: RatFunc) -> Inversion:
    whole, parts = partial_fractions(f)
    s = Poly.variable(f.var)
    unknowns = tuple(
        Unknown(f.den // part.factor**part.power * s**k, part.numerator[k])
        for part in parts
        for k in reversed(range(part.factor.degree))
    )
    originals = tuple(inverse_laplace(part.value) for part in parts)
    value = sum(originals, inverse_laplace(RatFunc(whole)))
    return Inversion(f, whole, f.num % f.den, tuple(parts), unknowns, originals, value)
