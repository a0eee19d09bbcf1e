"""The difference of two functions, as numbers that all vanish only if the functions are equal.

The numbers change smoothly with the decimals in a function, so a solver can drive them to zero.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import (
    ONE,
    ZERO,
    I,
    Mode,
    Piece,
    Scalar,
    as_signal,
    declared,
    fraction,
    modes,
    pieces,
    rational_approx,
    substitute,
    symbols_in,
)
from eigensheet.algebra.scalars.expressions import from_terms
from eigensheet.algebra.scalars.forms import UNIT, terms_of
from eigensheet.grader.values import magnitude, parts

POINTS = tuple(Fraction(n, 17) for n in (1, 3, 6, 10, 15, 21, 28, 36))
GRAIN = Fraction(1, 10**35)


@dataclass(frozen=True)
class Gap:
    residuals: dict[Hashable, Scalar]
    size: Fraction
    """That of the key's largest coefficient, in the same units."""


def coefficients(x: Scalar) -> dict[Hashable, Scalar] | None:
    """Those of the numerator, as a polynomial in all its symbols; None if it is not one."""
    if not symbols_in(x):
        return {(): x}
    found: dict[Hashable, Scalar] = {}
    for (radicand, powers, exponent), c in terms_of(x).items():
        variables = tuple(p for p in powers if p[0].kind == "symbol")
        constants = tuple(p for p in powers if p[0].kind != "symbol")
        number = from_terms({(radicand, constants, exponent): c})
        if symbols_in(number):
            return None
        found[variables] = found.get(variables, ZERO) + number
    return found


def like_terms(x: Scalar) -> dict[Hashable, Scalar]:
    """The constant factor of each function in the numerator. If all vanish, so does x."""
    found: dict[Hashable, Scalar] = {}
    for (radicand, powers, exponent), c in terms_of(x).items():
        varying = tuple(p for p in powers if symbols_in(from_terms({(1, (p,), UNIT[2]): ONE})))
        rate = {m: a for m, a in terms_of(exponent).items() if symbols_in(from_terms({m: a}))}
        function = from_terms({(1, varying, from_terms(rate)): ONE})
        constants = tuple(p for p in powers if p not in varying)
        factor = from_terms({(radicand, constants, exponent - from_terms(rate)): c})
        found[function] = found.get(function, ZERO) + factor
    return found


def is_rational(x: Scalar) -> bool:
    """Whether x is a number, or a rational function of its symbols."""
    return all(coefficients(part) is not None for part in fraction(x))


def pole_count(x: Scalar) -> int:
    """The degree of the denominator, as it stands."""
    return max((sum(n for _, n in powers) for _, powers, _ in terms_of(fraction(x)[1])), default=0)


def gap(x: Scalar, key: Scalar) -> Gap | None:
    """For two rational functions or two time functions; otherwise None."""
    return _rational_gap(x, key) or _signal_gap(x, key)


def _rational_gap(x: Scalar, key: Scalar) -> Gap | None:
    (a, b), (c, d) = fraction(x), fraction(key)
    if not (is_rational(x) and is_rational(key)):
        return None
    sizes = map(magnitude, (coefficients(c * b) or {}).values())
    return Gap(coefficients(a * d - c * b) or {}, max(sizes, default=ZERO))


def _terms(x: Scalar) -> list[tuple[Piece, Mode]] | None:
    signal = as_signal(x)
    if signal is None:
        return None
    found = [(piece, mode) for piece in pieces(signal) for mode in modes(piece.factor) or ()]
    if any(symbols_in(x) for p, mode in found for x in (p.start, mode.rate, mode.coefficient)):
        return None
    return found


def _signal_gap(x: Scalar, key: Scalar) -> Gap | None:
    """Each mode of x has to move onto the nearest mode of the key, or else to vanish."""
    typed, wanted = _terms(x), _terms(key)
    if typed is None or wanted is None:
        return None
    found: dict[Hashable, Scalar] = {k: -mode.coefficient for k, (_, mode) in enumerate(wanted)}
    for n, (piece, mode) in enumerate(typed):
        distances = {
            k: magnitude(piece.start - other.start) + magnitude(mode.rate - like.rate)
            for k, (other, like) in enumerate(wanted)
            if (other.order, like.power) == (piece.order, mode.power)
        }
        k = min(distances, key=distances.__getitem__, default=None)
        if k is None or distances[k] > _extent(*wanted[k]) / 20:
            found["stray", n] = mode.coefficient
            continue
        other, like = wanted[k]
        found[k] = found[k] + mode.coefficient
        weight = mode.coefficient / _extent(other, like)
        found["rate", n] = weight * (mode.rate - like.rate)
        found["start", n] = weight * (piece.start - other.start)
    return Gap(found, max((magnitude(mode.coefficient) for _, mode in wanted), default=ZERO))


def _extent(piece: Piece, mode: Mode) -> Fraction:
    return magnitude(piece.start) + magnitude(mode.rate) or Fraction(1)


def sampled_gap(x: Scalar, key: Scalar) -> dict[Hashable, Scalar]:
    """The differences at fixed points: necessary for equality, and not sufficient."""
    names = sorted(symbols_in(x) | symbols_in(key))
    found: dict[Hashable, Scalar] = {}
    for point in POINTS:
        at = {name: point + k for k, name in enumerate(names)}
        try:
            if letters := declared():  # At permitted values, whose exact roots would be slow.
                at |= (letters.point or {}) if letters.conditions else {}
                (a, b), (c, d) = rational_approx(x, at), rational_approx(key, at)
                a, b = a - c, b - d
            else:
                a, b = parts(substitute(x, at) - substitute(key, at))
        except ZeroDivisionError:
            continue
        # A tangent is a quotient of complex exponentials: its imaginary part is zero only nearly.
        found[point] = round(a / GRAIN) * GRAIN + I * round(b / GRAIN) * GRAIN
    return found
