"""Substitution, differentiation and cancellation of scalars."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import lcm

from eigensheet.algebra.budget import spend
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
from eigensheet.algebra.scalars.forms import ONE, ZERO, Atom, Monomial, signature, terms_of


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
    from sympy import QQ
    from sympy.polys.rings import ring

    sides = [{m: _as_product(m) for m in terms} for terms in (x.terms, x.divisor.terms)]
    products = [product for side in sides for product in side.values()]
    bases = sorted(
        {base for product in products for base in product}, key=lambda b: (b[0], signature(b[1]))
    )
    lowest = {b: min(product.get(b, ZERO) for product in products) for b in bases}
    fineness = {b: lcm(*(product.get(b, ZERO).denominator for product in products)) for b in bases}

    def degrees(product: dict[tuple[str, Scalar], Fraction]) -> tuple[int, ...]:
        return tuple(int((product.get(b, ZERO) - lowest[b]) * fineness[b]) for b in bases)

    if max(max(degrees(product)) for product in products) > 200:
        return x
    spend(len(bases) * (50 + 4 * len(x.terms) * len(x.divisor.terms)))
    polynomials = ring([f"x{i}" for i in range(len(bases))], QQ)[0]
    top, bottom = (
        polynomials({degrees(side[m]): QQ(c.numerator, c.denominator) for m, c in terms.items()})
        for side, terms in zip(sides, (x.terms, x.divisor.terms), strict=True)
    )
    generators = [exp(b[1] / fineness[b]) if b[0] == "exp" else b[1] for b in bases]
    parts = []
    for polynomial in top.cancel(bottom):
        total: Scalar = ZERO
        for exponents, c in polynomial.items():
            term: Scalar = Fraction(int(c.numerator), int(c.denominator))
            for generator, n in zip(generators, exponents, strict=True):
                term = term * generator**n
            total = total + term
        parts.append(total)
    return parts[0] / parts[1]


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
