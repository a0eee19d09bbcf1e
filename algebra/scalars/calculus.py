"""Substitution, differentiation and cancellation of scalars."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any

from eigensheet.algebra.budget import spend
from eigensheet.algebra.scalars.assumptions import IN_FORCE
from eigensheet.algebra.scalars.expressions import (
    Expr,
    Scalar,
    apply_atom,
    exp,
    fraction,
    from_atom,
    from_terms,
    impulse,
    scalar,
)
from eigensheet.algebra.scalars.forms import (
    ONE,
    ZERO,
    Atom,
    Monomial,
    Terms,
    is_logarithm,
    signature,
    terms_of,
)

MAX_DEGREE = 200
"""The highest power that is handed to SymPy."""


def substitute(x: Scalar | int, values: Mapping[str, Scalar | int]) -> Scalar:
    """x with symbols replaced. It raises ZeroDivisionError where x is not defined."""
    if not isinstance(x, Expr):
        return scalar(x)
    total: Scalar = ZERO
    for (radicand, powers, exponent), c in x.terms.items():
        term = from_terms({(radicand, (), 0): c})
        for atom, n in powers:
            term = term * _substitute_atom(atom, values) ** n
        total = total + (term * _substitute_exp(exponent, values) if exponent else term)
    return total / substitute(x.divisor, values) if x.divisor else total


def _substitute_atom(atom: Atom, values: Mapping[str, Scalar | int]) -> Scalar:
    if atom.kind in ("symbol", "pi", "root"):
        return scalar(values[atom]) if atom in values else from_atom(atom)
    return apply_atom(atom, substitute(atom.argument, values))


def _substitute_exp(exponent: Scalar | int, values: Mapping[str, Scalar | int]) -> Scalar:
    # A root is held as exp(c log(x)), and is defined at x = 0 although the logarithm is not.
    for (radicand, powers, inner), c in terms_of(scalar(exponent)).items():
        if radicand == 1 and not inner and len(powers) == 1 and c > 0:
            atom, n = powers[0]
            if atom.kind == "log" and n == 1 and not substitute(atom.argument, values):
                return ZERO
    return exp(substitute(exponent, values))


def derivative(x: Scalar | int, variable: str) -> Scalar:
    """
    >>> from eigensheet.algebra import sin, symbol
    >>> derivative(sin(2 * symbol("t")), "t")
    2*cos(2*t)
    """
    if not isinstance(x, Expr):
        return ZERO
    if x.divisor:
        a, b = fraction(x)
        return (derivative(a, variable) * b - a * derivative(b, variable)) / (b * b)
    total: Scalar = ZERO
    for monomial, c in x.terms.items():
        term = from_terms({monomial: c})
        total = total + derivative(monomial[2], variable) * term
        for atom, n in monomial[1]:
            if slope := _atom_derivative(atom, variable):
                total = total + n * slope * (term / from_atom(atom))
    return total


def _atom_derivative(atom: Atom, variable: str) -> Scalar:
    if atom.kind in ("symbol", "pi", "root"):
        return ONE if atom == variable else ZERO
    x = atom.argument
    inner = derivative(x, variable)
    if atom.kind == "log":
        return inner / x
    if atom.kind == "atan":
        return inner / (1 + x * x)
    if atom.kind == "abs":
        return inner * from_atom(atom) / x if inner else ZERO
    return inner * impulse(x, atom.order + 1 if atom.kind == "impulse" else 0)


def cancel(x: Scalar) -> Scalar:
    """x with the common factors of numerator and denominator removed.

    >>> from eigensheet.algebra import symbol
    >>> k = symbol("k")
    >>> cancel((k**2 - 1) / (k + 1))
    k - 1
    """
    if not isinstance(x, Expr) or not x.divisor:
        return x
    ring = _Ring(x.terms, x.divisor.terms)
    if ring.degree > MAX_DEGREE:
        return x
    spend(len(ring.bases) * (50 + 4 * len(x.terms) * len(x.divisor.terms)))
    top, bottom = ring.polynomials()
    top, bottom = top.cancel(bottom)
    shift = ring.exponentials_in(bottom) if IN_FORCE.get() else ONE
    return (ring.scalar(top) / shift) / (ring.scalar(bottom) / shift)


def factored(x: Scalar) -> tuple[Any, list[tuple[Scalar, int]]]:
    """A rational, and factors with their powers, which are negative below the bar.

    Roots and exponentials count as variables of their own.

    >>> from eigensheet.algebra import symbol
    >>> k = symbol("k")
    >>> factored((2 * k**2 - 2) / k)
    (Fraction(2, 1), [(k, -1), (k - 1, 1), (k + 1, 1)])
    """
    if not isinstance(x, Expr):
        return x, []
    if x.divisor:
        (a, above), (b, below) = map(factored, fraction(x))
        return a / b, above + [(factor, -n) for factor, n in below]
    ring = _Ring(x.terms)
    if ring.degree > MAX_DEGREE:
        return ONE, [(x, 1)]
    spend(len(ring.bases) * len(x.terms) * (10 + ring.degree**2))
    constant, parts = ring.polynomials()[0].factor_list()
    lowest = [int(ring.lowest[b] * ring.fineness[b]) for b in ring.bases]
    found = [(generator, n) for generator, n in zip(ring.generators, lowest, strict=True) if n]
    found += [(ring.scalar(part), int(n)) for part, n in parts]
    return Fraction(int(constant.numerator), int(constant.denominator)), found


class _Ring:
    """Sums of terms as SymPy's polynomials, once their common monomial is taken out."""

    def __init__(self, *sums: Terms) -> None:
        self.sums = sums
        products = {m: _as_product(m) for terms in sums for m in terms}
        used = {base for product in products.values() for base in product}
        self.bases = sorted(used, key=lambda b: (b[0], signature(b[1])))
        powers = {b: [product.get(b, ZERO) for product in products.values()] for b in self.bases}
        self.lowest = {b: min(powers[b]) for b in self.bases}
        self.fineness = {b: lcm(*(n.denominator for n in powers[b])) for b in self.bases}
        self.degrees = {
            m: tuple(int((p.get(b, ZERO) - self.lowest[b]) * self.fineness[b]) for b in self.bases)
            for m, p in products.items()
        }
        self.degree = max(map(max, self.degrees.values()))

    @cached_property
    def generators(self) -> list[Scalar]:
        return [exp(b[1] / self.fineness[b]) if b[0] == "exp" else b[1] for b in self.bases]

    def polynomials(self) -> list[Any]:
        from sympy import QQ
        from sympy.polys.rings import ring

        made = ring([f"x{i}" for i in range(len(self.bases))], QQ)[0]
        return [
            made({self.degrees[m]: QQ(c.numerator, c.denominator) for m, c in terms.items()})
            for terms in self.sums
        ]

    def exponentials_in(self, polynomial: Any) -> Scalar:
        """Those that divide it. Left in a denominator, they would hide a sum of modes."""
        found: Scalar = ONE
        for k, (kind, base) in enumerate(self.bases):
            if kind == "exp" and not is_logarithm(base):
                found = found * self.generators[k] ** min(m[k] for m in polynomial)
        return found

    def scalar(self, polynomial: Any) -> Scalar:
        total: Scalar = ZERO
        for exponents, c in polynomial.items():
            term: Scalar = Fraction(int(c.numerator), int(c.denominator))
            for generator, n in zip(self.generators, exponents, strict=True):
                term = term * generator**n
            total = total + term
        return total


def _as_product(monomial: Monomial) -> dict[tuple[str, Scalar], Fraction]:
    """The monomial as rational powers of bases that can stand for independent variables."""
    radicand, powers, exponent = monomial
    product: dict[tuple[str, Scalar], Fraction] = {
        ("base", from_atom(atom)): Fraction(n) for atom, n in powers
    }
    if radicand != 1:
        product["base", Expr({(radicand, (), 0): ONE})] = ONE
    if isinstance(exponent, Expr) and exponent.divisor:
        product["exp", exponent] = ONE
    else:
        for inner, c in terms_of(scalar(exponent)).items():
            product["exp", from_terms({inner: ONE})] = c
    return product
