"""Partial fractions and the one-sided Laplace transform."""

from __future__ import annotations

from dataclasses import dataclass
from math import factorial

from eigensheet.algebra.errors import ProblemError
from eigensheet.algebra.functions.signals import as_signal, modes, pieces
from eigensheet.algebra.polynomials.arithmetic import Poly, RatFunc
from eigensheet.algebra.polynomials.factoring import factors, multiplicities, roots
from eigensheet.algebra.scalars.expressions import TIME, Scalar, exp, impulse
from eigensheet.algebra.scalars.forms import ZERO


@dataclass(frozen=True)
class PartialFraction:
    """numerator / factor^power, where the factor is irreducible over the rationals."""

    numerator: Poly
    factor: Poly
    power: int

    @property
    def value(self) -> RatFunc:
        return RatFunc(self.numerator, self.factor**self.power)


def _inverse_modulo(p: Poly, modulus: Poly) -> Poly:
    a, b = modulus, p % modulus
    x, y = modulus * 0, modulus * 0 + 1
    while b:
        quotient, rest = divmod(a, b)
        a, b, x, y = b, rest, y, x - quotient * y
    return x / a.lead


def partial_fractions(f: RatFunc) -> tuple[Poly, list[PartialFraction]]:
    """The polynomial part, and one fraction for each power of each factor, zero or not."""
    whole, rest = divmod(f.num, f.den)
    found: list[PartialFraction] = []
    for factor, times in factors(f.den):
        block = factor**times
        top = rest * _inverse_modulo(f.den // block, block) % block
        parts = []
        for power in range(times, 0, -1):
            top, numerator = divmod(top, factor)
            parts.append(PartialFraction(numerator, factor, power))
        found += reversed(parts)
    return whole, found


def inverse_laplace(f: RatFunc) -> Scalar:
    """
    >>> s = Poly.variable()
    >>> inverse_laplace((s + 2) / (s + 1))
    delta(t) + exp(-t)
    """
    whole, rest = divmod(f.num, f.den)
    total: Scalar = sum((c * impulse(TIME, k) for k, c in enumerate(whole.coefficients)), ZERO)
    for pole, times in multiplicities(roots(f.den)):
        # Around the pole, f = top / (h^times bottom); the series of top / bottom gives the modes.
        shift = Poly((pole, 1), f.var)
        top, bottom = rest(shift), f.den(shift).coefficients[times:]
        series: list[Scalar] = []
        for k in range(times):
            known = sum((b * c for b, c in zip(bottom[1:], series[::-1], strict=False)), ZERO)
            series.append((top[k] - known) / bottom[0])
        for k, c in enumerate(reversed(series)):
            total = total + c * TIME**k * exp(pole * TIME) / factorial(k)
    return total


def laplace(x: Scalar) -> RatFunc:
    """The transform of a time function without delays."""
    signal = as_signal(x)
    if signal is None or any(piece.start for piece in pieces(signal)):
        raise ProblemError(
            f"{x} has no rational Laplace transform: it is not a sum of terms t^k exp(at), "
            "sines, cosines and impulses at t = 0"
        )
    s = Poly.variable()
    total = RatFunc(s * 0)
    for piece in pieces(signal):
        if piece.order is not None:
            total += s**piece.order * piece.factor
            continue
        for mode in modes(piece.factor) or ():
            total += mode.coefficient * factorial(mode.power) / (s - mode.rate) ** (mode.power + 1)
    return total
