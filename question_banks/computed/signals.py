"""Responses as sums of modes whose rates and coefficients are known to high precision."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import comb, factorial

from eigensheet.algebra import (
    TIME,
    ZERO,
    Matrix,
    Poly,
    RatFunc,
    Scalar,
    cos,
    exp,
    impulse,
    modes,
    pieces,
    sin,
    step,
    substitute,
)
from eigensheet.question_banks.computed.numbers import NOISE, Number, Root, key, mp, number, roots


@dataclass(frozen=True)
class Term:
    """coefficient τ^power e^(rate τ) from τ = t - start = 0 on.

    A power -1 - k stands for the k-th derivative of an impulse at the start.
    """

    coefficient: Number
    power: int = -1
    rate: Number = 0
    start: Scalar = field(default=ZERO)


def terms_in(signal: Scalar) -> list[Term]:
    found = []
    for piece in pieces(signal):
        if piece.order is not None:
            found.append(Term(number(piece.factor), -1 - piece.order, mp.zero, piece.start))
            continue
        for mode in modes(piece.factor) or ():
            rate, start = number(mode.rate), number(piece.start)
            size = number(mode.coefficient) * mp.exp(rate * start)
            for k in range(mode.power + 1) if piece.start else [mode.power]:
                share = comb(mode.power, k) * start ** (mode.power - k)
                found.append(Term(size * share, k, rate, piece.start))
    return collected(found)


def collected(terms: Sequence[Term]) -> list[Term]:
    """With like terms added up, and without those that cancel."""
    like: dict[tuple[Scalar, int, complex], list[Term]] = {}
    for term in terms:
        like.setdefault((term.start, term.power, complex(term.rate)), []).append(term)
    small = NOISE * max((abs(term.coefficient) for term in terms), default=0)
    sums = [(mp.fsum(term.coefficient for term in group), group[0]) for group in like.values()]
    return [Term(c, first.power, first.rate, first.start) for c, first in sums if abs(c) > small]


def _modes(top: Poly, poles: Sequence[Root], size: Number, start: Scalar) -> list[Term]:
    """Of size top(s) over the monic polynomial with these roots, without any impulses."""
    coefficients, found = [number(c) for c in top.coefficients], []
    for pole in poles:
        series = [
            mp.fsum(
                comb(n, k) * c * pole.value ** (n - k) for n, c in enumerate(coefficients) if n >= k
            )
            for k in range(pole.times)
        ]
        for other in poles:
            for _ in range(other.times * (other is not pole)):
                for k in range(pole.times):
                    series[k] = (series[k] - (series[k - 1] if k else 0)) / (
                        pole.value - other.value
                    )
        found += [
            Term(size * c / factorial(k), k, pole.value, start) for k, c in enumerate(series[::-1])
        ]
    return found


def response(G: RatFunc, inputs: Sequence[Term] = (Term(1),)) -> list[Term]:
    """The output of G from rest; by default, its impulse response."""
    found = []
    for u in inputs:
        poles, top, size = roots(G.den), G.num / G.den.lead, u.coefficient
        if u.power < 0:
            top = top * Poly.variable(G.var) ** (-1 - u.power)
            whole = enumerate((top // G.den.monic()).coefficients)
            found += [Term(size * number(c), -1 - k, mp.zero, u.start) for k, c in whole]
        else:
            same = [p for p in poles if abs(p.value - u.rate) <= NOISE * abs(u.rate)]
            poles = [p for p in poles if p not in same]
            poles.append(Root(u.rate, u.power + 1 + sum(p.times for p in same)))
            size *= factorial(u.power)
        found += _modes(top, poles, size, u.start)
    return collected(found)


def outputs(G: Matrix, inputs: Sequence[Sequence[Term]]) -> list[list[list[Term]]]:
    """The column of responses from rest."""
    rows = (zip(row, inputs, strict=True) for row in G.rows)
    return [[collected([x for g, u in row for x in response(g, u)])] for row in rows]


def function(terms: Sequence[Term]) -> Scalar:
    """The real function of t, as an answer."""
    total: Scalar = ZERO
    for term in terms:
        c, rate = term.coefficient, term.rate
        if term.power < 0:
            total += key(mp.re(c)) * impulse(TIME - term.start, -1 - term.power)
        elif mp.im(rate) >= 0:
            size = key(mp.re(c), abs(c))
            if mp.im(rate):
                angle = key(mp.im(rate)) * TIME
                even, odd = key(2 * mp.re(c), abs(c)), key(-2 * mp.im(c), abs(c))
                size = even * cos(angle) + odd * sin(angle)
            mode = size * TIME**term.power * exp(key(mp.re(rate)) * TIME)
            if term.start:
                mode = substitute(mode, {"t": TIME - term.start}) * step(TIME - term.start)
            total += mode
    return total


def value_at(terms: Sequence[Term], time: Fraction) -> Number:
    since = [(term, number(time - term.start)) for term in terms if term.power >= 0]
    return mp.re(
        mp.fsum(x.coefficient * t**x.power * mp.exp(x.rate * t) for x, t in since if t >= 0)
    )
