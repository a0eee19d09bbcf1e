"""Numerical values of exact scalars: for figures, for signs, and to prove two values different."""

from __future__ import annotations

import cmath
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any

from eigensheet.algebra.budget import spend
from eigensheet.algebra.errors import TooLarge, Undecided
from eigensheet.algebra.scalars.forms import Atom, Form

MAX_EXPONENT = 10**6
MAX_CANCELLATION = 1000
PRECISIONS = (50, 400)
SPARE_DIGITS = 25


@lru_cache(maxsize=8)
def _context(digits: int) -> Any:
    """A context of our own: mpmath's global one is shared between threads."""
    from mpmath import MPContext

    context = MPContext()
    context.dps = digits
    return context


@lru_cache(maxsize=256)
def numeric_roots(coefficients: tuple[Fraction, ...], digits: int = PRECISIONS[0]) -> list[Any]:
    """Those of an irreducible polynomial in the upper half-plane or on the real line, in order."""
    mp = _context(digits)
    descending = [mp.mpf(c.numerator) / c.denominator for c in reversed(coefficients)]
    try:
        found = mp.polyroots(descending, maxsteps=300, extraprec=300)
    except mp.NoConvergence:
        raise Undecided("the roots of a polynomial could not be told apart") from None
    return sorted((z for z in found if z.imag >= 0), key=lambda z: (float(z.real), float(z.imag)))


def _atom_value(atom: Atom, mp: Any, at: Mapping[str, Any]) -> Any:
    if atom.kind == "symbol":
        return _value(at[atom], mp, at)[0]
    if atom.kind == "pi":
        return mp.pi
    if atom.kind == "root" and len(atom.coefficients) == 2:
        return _value(-atom.coefficients[0], mp, at)[0]
    if atom.kind == "root":
        z = numeric_roots(atom.coefficients, mp.dps)[atom.order // 2]
        return z.imag if atom.order % 2 else z.real
    x = _value(atom.argument, mp, at)[0]
    if atom.kind == "step":
        return mp.mpf(x.real >= 0)
    if atom.kind == "impulse":
        return mp.mpf(0)
    return {"log": mp.log, "atan": mp.atan, "abs": abs}[atom.kind](x)


def _value(x: Any, mp: Any, at: Mapping[str, Any]) -> tuple[Any, Any]:
    """The value of x, and the size of its terms, against which cancellation is judged."""
    if not isinstance(x, Form):
        value = mp.mpf(x.numerator) / x.denominator if isinstance(x, Fraction) else mp.convert(x)
        return value, abs(value)
    spend(len(x.terms) * (10 + mp.dps // 10))
    total = size = mp.mpf(0)
    for (radicand, powers, exponent), c in x.terms.items():
        term = mp.mpf(c.numerator) / c.denominator
        if radicand != 1:
            term *= mp.sqrt(radicand)
        for atom, n in powers:
            term *= _atom_value(atom, mp, at) ** n
        if exponent:
            rate, extent = _value(exponent, mp, at)
            if extent > MAX_EXPONENT:
                raise TooLarge("an exponent is too large")
            term *= mp.exp(rate)
        total += term
        size += abs(term)
    if x.divisor:
        below = _value(x.divisor, mp, at)[0]
        return total / below, size / abs(below)
    return total, size


def approx(x: Form | Fraction | int, at: Mapping[str, Any] | None = None) -> complex:
    """The value in floating point, with symbols at the given values. Impulses count as zero."""
    if not isinstance(x, Form):
        return complex(x)
    if not x.divisor and not any(powers or exponent for _, powers, exponent in x.terms):
        return sum((float(c) * cmath.sqrt(m[0]) for m, c in x.terms.items()), 0j)
    with suppress(ArithmeticError, ValueError):
        return _float_value(x, at or {})
    return complex(_value(x, _context(PRECISIONS[0]), at or {})[0])


def _float_value(x: Any, at: Mapping[str, Any]) -> complex:
    """The value by cmath; an ArithmeticError where that would be in doubt."""
    if not isinstance(x, Form):
        return complex(x)
    total, size = 0j, 0.0
    for (radicand, powers, exponent), c in x.terms.items():
        term = float(c) * cmath.sqrt(radicand)
        for atom, n in powers:
            if atom.kind not in ("symbol", "pi"):
                raise FloatingPointError("rounding could cross a jump or a branch cut")
            term *= (cmath.pi if atom.kind == "pi" else _float_value(at[atom], at)) ** n
        if exponent:
            term *= cmath.exp(_float_value(exponent, at))
        total += term
        size += abs(term)
    if not cmath.isfinite(total) or abs(total) * MAX_CANCELLATION < size:
        raise FloatingPointError("too few digits are left")
    return total / _float_value(x.divisor, at) if x.divisor else total


def precise(x: Form | Fraction | int, digits: int) -> Any:
    """The value of a number, as mpmath holds it."""
    return _value(x, _context(digits), {})[0]


def value_of(atom: Atom) -> Any:
    return _atom_value(atom, _context(PRECISIONS[0]), {})


def rational_approx(
    x: Form | Fraction, at: Mapping[str, Any] | None = None
) -> tuple[Fraction, Fraction]:
    """The real and imaginary parts of a number to about 50 digits, exactly if it is rational."""
    if isinstance(x, Fraction):
        return x, Fraction(0)
    mp = _context(PRECISIONS[0])
    value = _value(x, mp, at or {})[0]
    parts = [
        int(mp.sign(part)) * int(part.man_exp[0]) * Fraction(2) ** int(part.man_exp[1])
        for part in (mp.mpf(value.real), mp.mpf(value.imag))
    ]
    return parts[0], parts[1]


def clear_of_zero(x: Form | Fraction, at: Mapping[str, Any]) -> Any:
    """The value of x if rounding error cannot explain it, and otherwise None."""
    for digits in PRECISIONS:
        mp = _context(digits)
        value, size = _value(x, mp, at)
        if abs(value) > size * mp.mpf(10) ** (SPARE_DIGITS - digits):
            return value
    return None
