"""Integration as it is done by hand: a table, partial fractions, substitution and parts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import perm

from eigensheet.algebra.errors import ProblemError
from eigensheet.algebra.functions.domains import reduced
from eigensheet.algebra.functions.signals import modes
from eigensheet.algebra.letters import variables_in
from eigensheet.algebra.matrices.matrix import Matrix, column
from eigensheet.algebra.polynomials.arithmetic import Poly, RatFunc, as_ratfunc
from eigensheet.algebra.polynomials.factoring import factors
from eigensheet.algebra.scalars.calculus import derivative
from eigensheet.algebra.scalars.expressions import (
    PI,
    TIME,
    Scalar,
    atan,
    exp,
    fraction,
    from_atom,
    imag,
    leading_sign,
    log,
    real,
    scalar,
    sign,
    sqrt,
    summand_value,
    summands,
    tan,
)
from eigensheet.algebra.scalars.forms import ZERO, atoms, content, new_atom, terms_of


@dataclass(frozen=True)
class Term:
    integrand: Scalar
    value: Scalar
    rule: str = "table"
    """Or "parts", or "substitution"."""
    inner: Scalar | None = None
    """The function that is substituted, or the one that integration by parts differentiates."""


@dataclass(frozen=True)
class Antiderivative:
    integrand: Scalar
    terms: tuple[Term, ...]

    @property
    def value(self) -> Scalar:
        return sum((term.value for term in self.terms), ZERO)


def antiderivative(f: Scalar) -> Antiderivative:
    """An antiderivative in t, checked by differentiation.

    >>> antiderivative(TIME * exp(-TIME)).value
    -t*exp(-t) - exp(-t)
    """
    f = reduced(f)
    found = Antiderivative(f, tuple(_terms(f) or ()))
    if derivative(found.value, "t") != f:
        raise ProblemError(
            f"no antiderivative of {f} was found by the table of standard integrals, partial "
            "fractions, one substitution or integration by parts."
        )
    return found


def _terms(f: Scalar) -> list[Term] | None:
    top, bottom = fraction(f)
    if bottom != 1:
        slope = derivative(bottom, "t")
        ratio = top / slope if variables_in(slope) else None
        if isinstance(ratio, Fraction) and as_ratfunc(bottom, "t"):
            u = bottom / content(bottom)
            return [Term(f, ratio * _log_of_size(u), "substitution", u)]
        if (rational := as_ratfunc(f, "t")) is not None:
            return _partial_fractions(rational)
        if whole := _substitution(f):
            return [whole]
    found = []
    for part in (reduced(group / bottom) for group in _groups(top)):
        rational = as_ratfunc(part, "t") if bottom != 1 else None
        term = None if rational else _table(part) or _substitution(part) or _parts(part)
        more = _partial_fractions(rational) if rational else term and [term]
        if not more:
            whole = _substitution(f)
            return [whole] if whole else None
        found += more
    return found


def _groups(f: Scalar) -> list[Scalar]:
    """The summands, with those together that share an exponential such as exp(t^2 + t)."""
    groups: dict[Scalar | int, Scalar] = {}
    for place, x in enumerate(summands(f)):
        key = x.exponent if variables_in(derivative(x.exponent, "t")) else place
        groups[key] = groups.get(key, ZERO) + x.coefficient * summand_value(x)
    return list(groups.values())


def _log_of_size(u: Scalar) -> Scalar:
    """log |u|, with u as it stands and no constant taken out."""
    u = u * leading_sign(fraction(u)[0])
    return from_atom(new_atom("log", from_atom(new_atom("abs", u))))


def _table(f: Scalar) -> Term | None:
    """Powers of t, and whole powers times exponentials, sines and cosines."""
    degree = TIME * derivative(f, "t") / f
    if isinstance(degree, Fraction):
        return Term(f, f * TIME * (_log_of_size(TIME) if degree == -1 else 1 / (degree + 1)))
    found = modes(f)
    if not found or not all(mode.rate for mode in found):
        return None
    total: Scalar = ZERO
    for mode in found:
        for k in range(mode.power + 1):
            weight = mode.coefficient * (-1) ** k * perm(mode.power, k) / mode.rate ** (k + 1)
            total = total + weight * TIME ** (mode.power - k) * exp(mode.rate * TIME)
    if found[0].power:
        return Term(f, total, "parts", TIME ** found[0].power)
    if imag(found[0].rate) and real(found[0].rate):
        return Term(f, total, "parts", exp(real(found[0].rate) * TIME))
    return Term(f, total)


def _guesses(f: Scalar) -> Iterator[tuple[Scalar, Scalar]]:
    """Inner functions u, each with what f may be a multiple of the derivative of."""
    top, bottom = fraction(f)
    for _, _, exponent in terms_of(top):
        if variables_in(u := real(scalar(exponent))):
            yield u, exp(u)
    waves = [x.wave[1] for x in summands(top) if x.wave]
    for u in waves:
        yield from ((u, part(exp(u * sqrt(-1)))) for part in (real, imag))
    inner = [x for atom in atoms(f) for x in (atom.argument, from_atom(atom)) if x != TIME]
    for u in (imag(bottom) or bottom, *inner):
        if slope := derivative(u, "t"):
            u = u / content(u) if any(x.wave is None for x in summands(fraction(u)[0])) else u
            yield u, _log_of_size(u)
            yield u, reduced(f * u / slope)
    for term in summands(imag(bottom) or bottom):
        if term.wave:
            u = term.wave[1] / 2
            yield from ((u, tan(u)), (u, 1 / tan(u)))
            yield from ((v, _log_of_size(v)) for v in (tan(u), tan(u + PI / 4)))


def _substitution(f: Scalar) -> Term | None:
    for u, guess in _guesses(f):
        slope = derivative(guess, "t")
        if slope and not variables_in(factor := reduced(f / slope)):
            return Term(f, factor * guess, "substitution", u)
    return None


def _parts(f: Scalar) -> Term | None:
    """A sum of powers times a logarithm or an arctangent."""
    for atom in atoms(f):
        u = from_atom(atom)
        if atom.kind in ("log", "atan") and variables_in(u) and (first := _table(f / u)):
            rest = reduced(first.value * derivative(u, "t"))
            if atom not in atoms(rest) and (others := _terms(rest)):
                return Term(f, u * first.value - sum(x.value for x in others), "parts", u)
    return None


def _partial_fractions(f: RatFunc) -> list[Term] | None:
    if not all(isinstance(c, Fraction) for c in f.den.coefficients):
        return None
    whole, rest = divmod(f.num, f.den)
    shapes: list[tuple[Poly, Poly, Scalar]] = []
    for p, count in factors(f.den):
        u, one = p.expr(), Poly([1], "t")
        if p.degree > 2 or (p.degree == 2 and count > 1):
            guess = _substitution(f.expr())
            return [guess] if guess else None
        if p.degree == 1:
            shapes += [(one, p**k, u ** (1 - k) / (1 - k)) for k in range(2, count + 1)]
            shapes.append((one, p, _log_of_size(u)))
            continue
        y, square = TIME + p[1] / 2, p[0] - p[1] * p[1] / 4
        d = sqrt(square * sign(square))
        if sign(square) > 0:
            shapes += [(p.derivative(), p, log(u)), (one, p, atan(y / d) / d)]
        else:
            gap = (_log_of_size(y - d) - _log_of_size(y + d)) / (2 * d)
            shapes += [(p.derivative(), p, _log_of_size(u)), (one, p, gap)]
    tops, n = [top * (f.den // bottom) for top, bottom, _ in shapes], f.den.degree
    weights = Matrix.of(n, n, lambda i, j: tops[j][i]).solve(column(rest[i] for i in range(n)))
    assert weights is not None
    return (_terms(whole.expr()) or []) + [
        Term(c * top.expr() / bottom.expr(), c * value)
        for c, (top, bottom, value) in zip(weights.entries, shapes, strict=True)
        if c
    ]
