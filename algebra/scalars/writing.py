"""Scalars as text. Each kind of value that is built on them extends this notation."""

from __future__ import annotations

import re
from dataclasses import replace
from fractions import Fraction
from math import floor, log10, prod
from typing import ClassVar

from eigensheet.algebra.scalars.forms import (
    Atom,
    Form,
    Part,
    Roots,
    Summand,
    holds_root,
    not_exact,
    symbols_in,
    terms_of,
)
from eigensheet.algebra.scalars.numeric import rational_approx, value_of

_VARIABLE = re.compile(r"[stτλuxyz]\d*")


class ScalarNotation:
    """The typed notation. Others override the methods that spell things."""

    unit = imaginary = "j"
    names: ClassVar[dict[str, str]] = {}

    def bracket(self, text: str) -> str:
        return f"({text})"

    def symbol(self, name: str) -> str:
        return "pi" if name == "π" else name

    def call(self, name: str, argument: Part) -> str:
        return f"{self.names.get(name, name)}({self.scalar(argument)})"

    def impulse(self, argument: Part, order: int) -> str:
        primes = "'" * order
        return f"delta{primes}({self.scalar(argument)})"

    def power(self, base: str, exponent: Fraction | int) -> str:
        return f"{base}^{exponent}" if exponent.denominator == 1 else f"{base}^({exponent})"

    def product(self, c: Fraction, radicand: int, above: list[str], below: list[str]) -> str:
        """A term without its sign: c sqrt(radicand) times factors, over factors."""
        root = [self.call("sqrt", Fraction(abs(radicand)))] if abs(radicand) > 1 else []
        if radicand == -1 and self.unit == "j" and c.numerator != 1:
            above = [f"{c.numerator}j", *above]
        else:
            above = root + [self.unit] * (radicand < 0) + above
            above = [str(c.numerator)] * (c.numerator != 1 or not above) + above
        below = [str(c.denominator)] * (c.denominator != 1) + below
        if not below:
            return "*".join(above)
        return f"{'*'.join(above)}/" + (below[0] if len(below) == 1 else f"({'*'.join(below)})")

    def quotient(self, top: str, bottom: str) -> str:
        if " " in top or "/" in top:
            top = self.bracket(top)
        return f"{top}/{self.bracket(bottom) if set(bottom) & set(' */') else bottom}"

    def atom(self, atom: Atom) -> str:
        if atom.kind in ("symbol", "pi"):
            return self.symbol(str(atom))
        if atom.kind == "root":
            return self.digits(float(value_of(atom)))
        if atom.kind == "impulse":
            return self.impulse(atom.argument, atom.order)
        if sine := _as_sine(atom):
            return self.call("arcsin", sine[0] * sine[1])
        return self.call(atom.kind, atom.argument)

    def root(self, base: Part, exponent: Fraction) -> str:
        if exponent == Fraction(1, 2):
            return self.call("sqrt", base)
        text = self.scalar(base)
        return self.power(text if text.isalnum() else self.bracket(text), exponent)

    def exponential(self, exponent: Part) -> str:
        base = exponent.as_base() if isinstance(exponent, Form) else None
        if base is None:
            return self.call("exp", exponent)
        text = self.scalar(base)
        return self.to_the_k(text if text.isalnum() else self.bracket(text))

    def to_the_k(self, base: str) -> str:
        return f"{base}^k"

    def summand(self, term: Summand) -> list[tuple[bool, str]]:
        """The signed terms of one summand: several if it is a constant such as 1 + sqrt(2)."""
        above: list[str] = []
        below: list[str] = []
        switches: list[str] = []
        for atom, n in term.powers:
            if sine := _as_sine(atom):
                term = replace(term, coefficient=term.coefficient * sine[1] ** (n % 2))
        for atom, n in term.powers:
            if (n, atom.kind) == (-1, "symbol") and not _VARIABLE.fullmatch(atom):
                for root in [r for r in term.roots if self.scalar(r[0]) == self.atom(atom)]:
                    below.append(self.root(root[0], 1 - root[1]))  # 1/sqrt(m), not sqrt(m)/m.
                    others = tuple(p for p in term.powers if p[0] != atom)
                    roots = tuple(r for r in term.roots if r != root)
                    term = replace(term, powers=others, roots=roots)
        for atom, n in sorted(term.powers, key=lambda power: _rank(power[0])):
            text = self.atom(atom) if abs(n) == 1 else self.power(self.atom(atom), abs(n))
            (below if n < 0 else switches if atom.kind == "step" else above).append(text)
        above += [self.root(base, exponent) for base, exponent in _merged(term.roots)]
        if term.exponent:
            above.append(self.exponential(term.exponent))
        if term.wave:
            above.append(self.call(*term.wave))
        above += switches
        parts = sorted(
            terms_of(term.coefficient).items(), key=lambda p: (p[0][0] < 0, abs(p[0][0]))
        )
        if len(parts) > 1 and (above or below):
            factor = self.bracket(self.scalar(term.coefficient))
            return [(False, self.product(Fraction(1), 1, [factor, *above], below))]
        return [(c < 0, self.product(abs(c), m[0], above, below)) for m, c in parts]

    def joined(self, terms: list[tuple[bool, str]]) -> str:
        text = "".join((" - " if negative else " + ") + term for negative, term in terms)
        return "0" if not terms else "-" * terms[0][0] + text[3:]

    def scientific(self, mantissa: str, exponent: int) -> str:
        return f"{mantissa}e{exponent}"

    def digits(self, size: float) -> str:
        if 1e-5 <= abs(size) < 1e7:
            return f"{size:.{max(5 - floor(log10(abs(size))), 1)}f}"
        mantissa, exponent = f"{size:.5e}".split("e")
        return self.scientific(mantissa, int(exponent))

    def rounded(self, x: Part) -> str:
        """To six significant digits, for a number that cannot be written in any other way."""
        terms = []
        for part, unit in zip(rational_approx(x), ("", self.imaginary), strict=True):
            if part:
                terms.append((part < 0, self.digits(float(abs(part))) + unit))
        return self.joined(terms)

    def scalar(self, x: Part) -> str:
        if isinstance(x, (int, Fraction)):
            return self.joined([(x < 0, self.product(abs(Fraction(x)), 1, [], []))] if x else [])
        if not isinstance(x, Form):
            raise not_exact(x)
        if holds_root(x) and not symbols_in(x):
            return self.rounded(x)
        parts = x.regrouped()
        if isinstance(parts, tuple):
            return self.quotient(*map(self.scalar, parts))
        terms = [part for term in parts for part in self.summand(term)]
        is_plain = all(radicand == 1 and not exponent for radicand, _, exponent in x.terms)
        if is_plain and [minus for minus, _ in terms] == [True, False] and _parameters(x) - {"k"}:
            terms.reverse()  # t - T, and 1 - zeta^2.
        return self.joined(terms)


def _parameters(x: Part) -> set[str]:
    return {name for name in symbols_in(x) if not _VARIABLE.fullmatch(name)}


def _rank(atom: Atom) -> int:
    """In a product, pi comes first, and then the parameters."""
    return (
        0
        if atom.kind in ("pi", "root")
        else 1
        if atom.kind == "symbol" and not _VARIABLE.fullmatch(atom)
        else 2
    )


def _merged(roots: Roots) -> Roots:
    """The square roots of sums of parameters, under one sign."""
    sums = [
        (base, n)
        for base, n in roots
        if n == Fraction(1, 2)
        and len(terms_of(base)) > 1
        and _parameters(base) == symbols_in(base) != set()
    ]
    if len(sums) < 2:
        return roots
    return (*(root for root in roots if root not in sums), (prod(b for b, _ in sums), sums[0][1]))


def _as_sine(atom: Atom) -> tuple[Part, int] | None:
    x = atom.argument
    return x.as_sine() if atom.kind == "atan" and isinstance(x, Form) else None
