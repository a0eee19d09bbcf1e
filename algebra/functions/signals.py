"""Time functions for t > 0: sums of c t^k e^(rate t), switched on by steps, plus impulses."""

from __future__ import annotations

from dataclasses import dataclass
from math import comb

from eigensheet.algebra.letters import variables_in
from eigensheet.algebra.polynomials.arithmetic import as_poly
from eigensheet.algebra.scalars.calculus import derivative, substitute
from eigensheet.algebra.scalars.expressions import (
    TIME,
    Expr,
    Scalar,
    exp,
    fraction,
    from_atom,
    from_terms,
    imag,
    impulse,
    scalar,
    sign,
    step,
)
from eigensheet.algebra.scalars.forms import ONE, ZERO, Atom, symbols_in, terms_of


@dataclass(frozen=True)
class Piece:
    """`factor` from the time `start` on; or, with an `order`, the weight of an impulse there."""

    factor: Scalar
    start: Scalar = ZERO
    order: int | None = None


@dataclass(frozen=True)
class Mode:
    """coefficient * t^power * e^(rate t)."""

    coefficient: Scalar
    power: int
    rate: Scalar

    def expr(self) -> Scalar:
        return self.coefficient * TIME**self.power * exp(self.rate * TIME)


def modes(x: Scalar) -> list[Mode] | None:
    """The modes of a function with no steps or impulses; None if it is not a sum of modes."""
    top, bottom = fraction(x)
    if "t" in symbols_in(bottom):
        return None
    found: dict[tuple[int, Scalar], Scalar] = {}
    for (radicand, powers, exponent), c in terms_of(top).items():
        line = as_poly(scalar(exponent), "t")
        k = next((n for atom, n in powers if atom == "t"), 0)
        rest = from_terms({(radicand, tuple(p for p in powers if p[0] != "t"), 0): c})
        if line is None or line.degree > 1 or k < 0 or "t" in symbols_in(rest):
            return None
        found[k, line[1]] = found.get((k, line[1]), ZERO) + rest * exp(line[0])
    return [Mode(c / bottom, k, rate) for (k, rate), c in found.items() if c]


def _crossing(atom: Atom) -> tuple[Scalar, Scalar] | None:
    """The time at which the atom's argument is zero, and its slope there."""
    line = as_poly(atom.argument, "t")
    if (
        line is None
        or line.degree != 1
        or any(variables_in(c) or imag(c) for c in line.coefficients)
    ):
        return None
    return -line[0] / line[1], line[1]


def _switched(factor: Scalar, switches: list[tuple[Atom, int]]) -> Scalar | None:
    """One term, with its steps merged and the factor of its impulse sifted."""
    start: Scalar = ZERO
    end: Scalar | None = None
    spikes = []
    for atom, n in switches:
        crossing = _crossing(atom)
        if crossing is None or n < 0:
            return None
        at, slope = crossing
        if atom.kind == "impulse":
            spikes += [(at, atom.order)] * min(n, 2)
            factor = factor / (slope * sign(slope) * slope**atom.order)
        elif sign(slope) > 0:
            start = at if sign(at - start) > 0 else start
        elif end is None or sign(end - at) > 0:
            end = at
    if len(spikes) > 1 or modes(factor) is None:
        return None
    if end is not None and sign(end - start) <= 0:
        return ZERO
    if not spikes:
        on = step(TIME - start) if start else ONE
        return factor * (on if end is None else on - step(TIME - end))
    at, order = spikes[0]
    total: Scalar = ZERO
    if sign(at - start) >= 0 and (end is None or sign(end - at) > 0):
        for k in range(order + 1):
            weight = (-1) ** k * comb(order, k) * substitute(factor, {"t": at})
            total = total + weight * impulse(TIME - at, order - k)
            factor = derivative(factor, "t")
    return total


def _is_switch(atom: Atom) -> bool:
    return atom.kind in ("step", "impulse")


def _is_sum_of_modes(x: Expr, *, in_exponent: bool = False) -> bool:
    """A quick test for the usual case. It may overlook a sum of modes."""
    for _, powers, exponent in x.terms:
        for atom, n in powers:
            if atom.kind not in ("symbol", "pi") or n < 0 or (in_exponent and n > 1):
                return False
        if isinstance(exponent, Expr) and (
            in_exponent or not _is_sum_of_modes(exponent, in_exponent=True)
        ):
            return False
    return x.divisor is None


def as_signal(x: Scalar) -> Scalar | None:
    """The normal form of a time function; None if x is not one.

    >>> as_signal(exp(-TIME) * (step(TIME) + impulse(2 * TIME)))
    delta(t)/2 + exp(-t)
    """
    if not isinstance(x, Expr) or _is_sum_of_modes(x):
        return x
    top, bottom = fraction(x)
    if "t" in symbols_in(bottom):
        return None
    smooth = {m: c for m, c in x.terms.items() if not any(_is_switch(atom) for atom, _ in m[1])}
    total = from_terms(smooth)
    if modes(total) is None:
        return None
    for (radicand, powers, exponent), c in terms_of(top).items():
        if switches := [p for p in powers if _is_switch(p[0])]:
            others = tuple(p for p in powers if p not in switches)
            term = _switched(from_terms({(radicand, others, exponent): c}), switches)
            if term is None:
                return None
            total = total + term
    return total / bottom


def pieces(signal: Scalar) -> list[Piece]:
    """A time function in normal form, split by its steps and impulses."""
    top, bottom = fraction(signal)
    found: dict[Atom | None, Scalar] = {}
    for monomial, c in terms_of(top).items():
        atom = next((atom for atom, _ in monomial[1] if _is_switch(atom)), None)
        term = Expr({monomial: c}) / from_atom(atom) if atom else from_terms({monomial: c})
        found[atom] = found.get(atom, ZERO) + term / bottom
    return [
        Piece(factor, TIME - atom.argument, atom.order if atom.kind == "impulse" else None)
        if atom
        else Piece(factor)
        for atom, factor in found.items()
    ]
