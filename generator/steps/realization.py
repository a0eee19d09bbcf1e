"""From a transfer matrix to a state-space model, and the fewest states that one needs."""

from dataclasses import dataclass
from functools import reduce
from itertools import combinations

from eigensheet.algebra import (
    Matrix,
    Poly,
    ProblemError,
    RatFunc,
    System,
    assume_nonzero,
    at_matrix,
    common_denominator,
    companion,
    ctrb,
    declared,
    obsv,
    realize,
)
from eigensheet.generator.steps.elimination import Determinant, Reduction, reduction

MAX_STATES = 20
MAX_ENTRIES = 9
"""A larger transfer matrix has too many minors to list."""


@dataclass(frozen=True)
class Subtraction:
    """One round of long division."""

    term: Poly
    product: Poly
    """The term times the divisor."""
    left: Poly


@dataclass(frozen=True)
class Division:
    """An entry that is not strictly proper, as whole + rest."""

    row: int
    column: int
    rounds: tuple[Subtraction, ...]
    whole: Poly
    rest: RatFunc


@dataclass(frozen=True)
class Split:
    """G as a matrix of polynomials plus a strictly proper one."""

    divisions: tuple[Division, ...]
    whole: Matrix
    rest: Matrix

    @property
    def is_proper(self) -> bool:
        return all(p.degree < 1 for p in self.whole.entries)


def _division(G: Matrix, i: int, j: int) -> Division:
    g, rounds = G[i, j], []
    left = g.num
    while left.degree >= g.den.degree:
        term = Poly.variable(g.var) ** (left.degree - g.den.degree) * left.lead
        product = term * g.den
        left -= product
        rounds.append(Subtraction(term, product, left))
    return Division(i, j, tuple(rounds), g.num // g.den, RatFunc(left, g.den))


def split(G: Matrix) -> Split:
    places = [(i, j) for i in range(G.nrows) for j in range(G.ncols)]
    return Split(
        tuple(_division(G, *p) for p in places if G[p].num.degree >= G[p].den.degree),
        G.map(lambda g: g.num // g.den),
        G.map(lambda g: RatFunc(g.num % g.den, g.den)),
    )


def assume_lowest_terms(G: Matrix) -> None:
    """Note the values of the letters at which a pole of an entry would cancel."""
    if declared():
        resultants = (at_matrix(g.num, companion(g.den)).det() for g in G.entries if g.den.degree)
        assume_nonzero(*resultants)


@dataclass(frozen=True)
class CompanionForm:
    """G = D + numerator / d."""

    d: Poly
    numerator: Matrix
    system: System

    @property
    def coefficients(self) -> list[Matrix]:
        """Of the numerator, lowest power first."""
        N = self.numerator
        return [Matrix([[p[k] for p in row] for row in N.rows]) for k in range(self.d.degree)]


def companion_form(G: Matrix, form: str) -> CompanionForm:
    """The block controllable form of a proper G."""
    d = common_denominator(G)
    if d.degree * G.ncols > MAX_STATES:
        raise ProblemError(
            f"the least common denominator has degree {d.degree}, so the controllable form has "
            f"{d.degree * G.ncols} states, which is above the limit of {MAX_STATES}."
        )
    return CompanionForm(d, G.map(lambda g: g.num % g.den * (d // g.den)), realize(G, form))


@dataclass(frozen=True)
class McMillan:
    degree: int
    d: Poly
    """The least common denominator of the entries."""
    minors: tuple[Determinant, ...] = ()
    """Those of order two and more."""
    poles: Poly | None = None
    """The least common denominator of all minors."""
    hankel: tuple[Matrix, Matrix, Reduction] | None = None
    """In place of many minors: independent rows of obsv, columns of ctrb, and their product."""


def mcmillan(system: System, G: Matrix) -> McMillan:
    """The McMillan degree of G, which is the transfer matrix of the system."""
    d = common_denominator(G)
    if not d.degree:
        return McMillan(0, d)
    if min(G.shape) > 1 and len(G.entries) > MAX_ENTRIES:
        rows, columns = obsv(system.A, system.C).T.image().T, ctrb(system.A, system.B).image()
        product = reduction(rows @ columns)
        return McMillan(product.rank, d, hankel=(rows, columns, product))
    minors = tuple(
        Determinant(part := G[list(rows), list(columns)], RatFunc.of(part.det(), d.var))
        for order in range(2, min(G.shape) + 1)
        for rows in combinations(range(G.nrows), order)
        for columns in combinations(range(G.ncols), order)
    )
    poles = reduce(Poly.lcm, (minor.value.den for minor in minors), d)
    return McMillan(poles.degree, d, minors, poles)
