"""The sign of a function near the origin, with a reason that can be checked by hand."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import product
from math import prod
from operator import mul

from eigensheet.algebra import (
    ONE,
    TIME,
    ZERO,
    Matrix,
    Scalar,
    as_poly,
    charpoly,
    decided,
    derivative,
    fraction,
    sign,
    substitute,
    symbol,
    symbols_in,
)
from eigensheet.algebra.scalars.forms import atoms, terms_of

Monomials = dict[tuple[int, ...], Scalar]
MAX_SEARCHED = 4
"""The most states for which lines through the origin are searched."""


@dataclass(frozen=True)
class Sign:
    side: int | None
    """1 if it is never negative, -1 if never positive, 0 if it is zero, None if it is both."""
    is_definite: bool
    reason: str
    evidence: tuple[object, ...] = ()


def _monomials(g: Scalar, states: Sequence[str]) -> Monomials | None:
    found: Monomials = {(): g}
    for name in states:
        split = {powers: as_poly(c, name) for powers, c in found.items()}
        found = {}
        for powers, p in split.items():
            if p is None:
                return None
            found |= {(*powers, i): c for i, c in enumerate(p.coefficients) if c}
    return found


def _side(values: Sequence[Scalar]) -> int | None:
    """The sign that they surely share."""
    sides = {decided(partial(sign, x)) for x in values}
    return sides.pop() if len(sides) == 1 else None


def _by_terms(terms: Monomials, states: Sequence[str]) -> Sign | None:
    axes = [[p for p in terms if p[i] == sum(p)] for i in range(len(states))]
    if not any(n % 2 for p in terms for n in p) and (side := _side(list(terms.values()))):
        missing = tuple(symbol(x) for x, pure in zip(states, axes, strict=True) if not pure)
        return Sign(side, not missing, "even powers", missing[:1])
    if not all(axes):
        return None
    lowest = [min(pure) for pure in axes]
    weights = [Fraction(1, sum(p)) for p in lowest]
    are_small = all(sum(map(mul, p, weights)) > 1 for p in terms if p not in lowest)
    side = _side([terms[p] for p in lowest])
    if side and are_small and not any(sum(p) % 2 for p in lowest):
        leading = (terms[p] * symbol(x) ** sum(p) for x, p in zip(states, lowest, strict=True))
        return Sign(side, True, "leading powers", (sum(leading, ZERO),))
    return None


def _by_hessian(g: Scalar, states: Sequence[str], *, is_quadratic: bool) -> Sign | None:
    origin, slopes = dict.fromkeys(states, 0), [derivative(g, x) for x in states]
    if any(substitute(slope, origin) for slope in slopes):
        return None
    M = Matrix([substitute(derivative(s, x), origin) / 2 for x in states] for s in slopes)
    for side in (1, -1):
        p = charpoly(M * -side)
        if _side([c for c in p.coefficients if c]) == 1 and (p[0] or is_quadratic):
            return Sign(side, bool(p[0]), "quadratic" if is_quadratic else "quadratic part", (M,))
    return None


def _by_factor(g: Scalar, states: Sequence[str]) -> Sign | None:
    """An even power of some states, times what keeps its sign near the origin."""
    least = [min(sum(n for a, n in m[1] if a == x) for m in terms_of(g)) for x in states]
    factor = prod((symbol(x) ** (n - n % 2) for x, n in zip(states, least, strict=True)), start=ONE)
    if factor == 1:
        return None
    rest = g / factor
    at_origin = substitute(rest, dict.fromkeys(states, 0))
    inner = None if at_origin else local_sign(rest, states)
    side = inner.side if inner else _side([at_origin])
    if not side or (len(states) == 1 and not at_origin):
        return None
    return Sign(side, len(states) == 1, "factor", (factor, rest, inner))


def _by_lines(g: Scalar, states: Sequence[str]) -> Sign | None:
    """Two lines x = td on which, for small t > 0, it has opposite signs."""
    found: dict[int, object] = {}
    directions = product((0, 1, -1, 2, -2), repeat=len(states))
    for d in sorted(directions, key=lambda d: sum(map(abs, d)))[1:]:
        point = tuple(TIME * c for c in d)
        slope = along = substitute(g, dict(zip(states, point, strict=True)))
        for _ in range(8):
            slope = derivative(slope, "t")
            if first := substitute(slope, {"t": 0}):
                found.setdefault(_side([first]) or 0, (point, along))
                break
        if 1 in found and -1 in found:
            return Sign(None, False, "lines", (found[1], found[-1]))
    return None


def local_sign(g: Scalar, states: Sequence[str]) -> Sign | None:
    """For g(0) = 0. None where these tests do not settle it."""
    if not g:
        return Sign(0, False, "zero")
    if any(a.kind in ("abs", "step", "impulse") and symbols_in(a.argument) for a in atoms(g)):
        return None
    try:
        top, bottom = fraction(g)
        if symbols_in(bottom) & set(states):
            side = _side([substitute(bottom, dict.fromkeys(states, 0))])
            inner = local_sign(top * side, states) if side else None
            if inner is None or side is None:
                return None
            return Sign(inner.side, inner.is_definite, "quotient", (top * side, inner))
        terms = _monomials(g, states)
        is_quadratic = terms is not None and all(sum(p) == 2 for p in terms)
        return (
            (_by_terms(terms, states) if terms else None)
            or _by_hessian(g, states, is_quadratic=is_quadratic)
            or _by_factor(g, states)
            or (_by_lines(g, states) if len(states) <= MAX_SEARCHED else None)
        )
    except ZeroDivisionError:  # It is not smooth at the origin.
        return None
