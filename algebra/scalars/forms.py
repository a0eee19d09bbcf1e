"""One exact normal form for numbers and for functions, and what can be read off it.

A scalar is a Fraction where it can be, and otherwise an Expr: a sum of terms

    c * sqrt(r) * (powers of atoms) * exp(x)

with c rational and r a square-free integer, perhaps divided by another such sum. Sines, cosines
and general powers are exponentials, so their identities need no rules. A form that is zero proves
the value zero. The converse can fail only through atoms such as log(1 + sqrt(2)), and `numeric`
catches those.

SymPy has no such form: its expression trees need `simplify`, and its number fields hold no
exponentials.
"""

from __future__ import annotations

import cmath
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from typing import Any, TypeAlias

from eigensheet.algebra.budget import spend

ZERO = Fraction(0)
ONE = Fraction(1)

Part: TypeAlias = Any
"""A scalar as seen from beneath Expr: a Fraction or a Form."""


class Atom(str):
    """A symbol, pi, or a function that stays unevaluated. The text identifies and orders it."""

    kind: str
    argument: Part
    order: int
    coefficients: tuple[Fraction, ...]
    """Only of the kind "root": the polynomial of whose roots it is a real or imaginary part."""


def new_atom(kind: str, argument: Part = ZERO, order: int = 0, name: str = "") -> Atom:
    atom = Atom(name or f"{kind}{order}({signature(argument)})")
    atom.kind, atom.argument, atom.order = kind, argument, order
    return atom


Powers: TypeAlias = "tuple[tuple[Atom, int], ...]"
Monomial: TypeAlias = "tuple[int, Powers, Part]"
"""The radicand, the powers of atoms and the exponent."""
Terms: TypeAlias = "dict[Monomial, Fraction]"

UNIT: Monomial = (1, (), 0)
IMAGINARY: Monomial = (-1, (), 0)
Roots: TypeAlias = "tuple[tuple[Part, Fraction], ...]"
Wave: TypeAlias = "tuple[str, Part] | None"


@dataclass(frozen=True)
class Summand:
    """coefficient * powers * roots * exp(exponent) * wave, where a wave is a sine or cosine."""

    coefficient: Part
    powers: Powers
    roots: Roots
    exponent: Part
    wave: Wave

    @property
    def place(self) -> tuple[Any, ...]:
        """A key that puts summands in the order in which they are written."""
        kinds = {atom.kind: atom for atom, _ in self.powers}
        variables = [(str(atom), -n) for atom, n in self.powers if atom.kind == "symbol"]
        return (
            -kinds["impulse"].order if "impulse" in kinds else 1,
            -_growth(kinds["step"].argument) if "step" in kinds else float("-inf"),
            -_growth(self.exponent),
            signature(self.exponent),
            _growth(self.wave[1]) if self.wave else 0,
            sum(n for _, n in variables),
            variables,
            self.powers,
            [signature(base) for base, _ in self.roots],
            (self.wave[0], signature(self.wave[1])) if self.wave else ("", ""),
        )


def _growth(x: Form | Fraction) -> float:
    """A size to sort exponents by: the rational and surd coefficients, added up."""
    return sum(float(c) * cmath.sqrt(m[0]).real for m, c in terms_of(x).items())


class Form:
    """What it takes to evaluate or write a scalar. Expr adds the arithmetic."""

    __slots__ = ("divisor", "terms")
    terms: Terms
    divisor: Form | None

    @abstractmethod
    def regrouped(self) -> list[Summand] | tuple[Part, Part]:
        """As people write it: its summands, or else a numerator and a denominator."""

    @abstractmethod
    def as_base(self) -> Part | None:
        """b, if this is k log(b): that is how the exponent of the sequence b^k is held."""

    @abstractmethod
    def as_sine(self) -> tuple[Part, int] | None:
        """x and its leading sign, if this is x/sqrt(1 - x^2): that is how an arcsine is held."""


def not_exact(x: object) -> TypeError:
    return TypeError(f"{x!r} is not exact; use an int or a Fraction")


def whole_numbers(values: Iterable[Any]) -> list[int] | None:
    """The values as ints, if all are whole. Arithmetic on ints is many times as fast."""
    found = []
    for x in values:
        if type(x) is not Fraction:
            return None
        top, bottom = x.as_integer_ratio()
        if bottom != 1:
            return None
        found.append(top)
    return found


def terms_of(x: Form | Fraction) -> Terms:
    """The terms of x, or of its numerator."""
    if isinstance(x, Form):
        return x.terms
    return {UNIT: x} if x else {}


def atoms(x: Form | Fraction | int) -> Iterator[Atom]:
    """Every atom in x, at any depth."""
    if isinstance(x, Form):
        for _, powers, exponent in x.terms:
            for atom, _ in powers:
                yield atom
                yield from atoms(atom.argument)
            yield from atoms(exponent)
        if x.divisor:
            yield from atoms(x.divisor)


def symbols_in(x: Form | Fraction | int) -> set[str]:
    if not isinstance(x, Form):
        return set()
    return {str(atom) for atom in atoms(x) if atom.kind == "symbol"}


def holds_root(x: Form | Fraction | int) -> bool:
    """Whether x rests on a root that has no closed form, and so can only be written rounded."""
    if not isinstance(x, Form):
        return False
    return any(atom.kind == "root" for _, powers, _ in x.terms for atom, _ in powers)


def is_logarithm(x: Form | Fraction | int) -> bool:
    """Whether x is a rational combination of logarithms, so that exp(x) is a product of roots."""
    return isinstance(x, Form) and all(
        radicand == 1 and not inner and [(atom.kind, n) for atom, n in powers] == [("log", 1)]
        for radicand, powers, inner in x.terms
    )


def is_algebraic(x: Form | Fraction) -> bool:
    """Whether x is a rational combination of square roots of integers."""
    if isinstance(x, Fraction):
        return True
    return not x.divisor and not any(powers or exponent for _, powers, exponent in x.terms)


def monomial_key(monomial: Monomial) -> tuple[Any, ...]:
    """A total order that is the same on every platform."""
    radicand, powers, exponent = monomial
    return powers, signature(exponent), abs(radicand), radicand


def signature(x: Form | Fraction | int) -> str:
    if not isinstance(x, Form):
        return f"{x.numerator:x}/{x.denominator:x}"
    spend(2 * len(x.terms))
    keyed = sorted((monomial_key(m), signature(c)) for m, c in x.terms.items())
    return f"{keyed}/{signature(x.divisor)}" if x.divisor else str(keyed)


def leading(x: Form | Fraction) -> Fraction:
    """The coefficient of one fixed term; it changes sign with x."""
    return x.terms[max(x.terms, key=monomial_key)] if isinstance(x, Form) else x


def content(*values: Form | Fraction) -> Fraction:
    """The largest rational that leaves whole coefficients when the values are divided by it."""
    coefficients = [c for x in values for c in terms_of(x).values()]
    top = gcd(*(c.numerator for c in coefficients))
    return Fraction(top or 1, lcm(*(c.denominator for c in coefficients)))
