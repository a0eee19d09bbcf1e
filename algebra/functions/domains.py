"""Real functions of t near a point: their zeros, where they are defined, and their branches."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from eigensheet.algebra.errors import ProblemError
from eigensheet.algebra.letters import is_nonzero, variables_in
from eigensheet.algebra.polynomials.arithmetic import Poly, as_poly, as_quotient, as_ratfunc
from eigensheet.algebra.polynomials.factoring import factors
from eigensheet.algebra.polynomials.intervals import Interval
from eigensheet.algebra.scalars.calculus import cancel, substitute
from eigensheet.algebra.scalars.expressions import (
    PI,
    Expr,
    I,
    Scalar,
    acos,
    angle,
    exp,
    fraction,
    from_atom,
    from_terms,
    imag,
    log,
    power,
    scalar,
    sign,
    sqrt,
    summand_value,
    summands,
    tan,
)
from eigensheet.algebra.scalars.expressions import apply_atom as applied
from eigensheet.algebra.scalars.forms import (
    ONE,
    ZERO,
    Atom,
    Summand,
    atoms,
    content,
    terms_of,
)
from eigensheet.algebra.scalars.numeric import approx


def at(f: Scalar, t: Scalar | int) -> Scalar:
    return substitute(f, {"t": t})


def reduced(f: Scalar, var: str = "t") -> Scalar:
    """f without common factors, and with a real denominator if it is real."""
    if fraction(f)[1] == 1:
        return f
    if (rational := as_ratfunc(f, var)) is not None:
        return rational.expr()
    top, bottom = fraction(cancel(f))
    turns = [imag(scalar(exponent)) for _, _, exponent in terms_of(bottom)]
    centre = exp(-I * sum(turns, ZERO) / len(turns))
    return (top * centre) / (bottom * centre)


def _polynomial_zeros(p: Poly) -> list[Scalar]:
    if p.degree < 1:
        return []
    if p.degree == 1 and is_nonzero(p.lead):
        return [-p[0] / p.lead]
    is_nonzero(p.lead)
    if p.degree == 2:
        middle = -p[1] / p[2] / 2
        square = middle * middle - p[0] / p[2]
        return [] if sign(square) < 0 else [middle - sqrt(square), middle + sqrt(square)]
    if not any(p.coefficients[1:-1]):
        value = -p[0] / p.lead
        root = power(value * sign(value), Fraction(1, p.degree))
        return [root * sign(value)] if p.degree % 2 else [-root, root] * (sign(value) >= 0)
    if _is_rational(p) and (parts := factors(p))[0][0].degree < p.degree:
        return [t for factor, _ in parts for t in _polynomial_zeros(factor)]
    raise ProblemError(f"the real roots of {p} cannot be written down exactly.")


def _is_rational(p: Poly) -> bool:
    return all(isinstance(c, Fraction) for c in p.coefficients)


def _wave_zeros(terms: list[Summand], level: Scalar, near: Scalar) -> list[Scalar] | None:
    """Where a cos(θ) + b sin(θ) has this level, for θ linear in t."""
    angles = [term.wave[1] for term in terms if term.wave]
    sizes = [term.coefficient * summand_value(replace(term, wave=None)) for term in terms]
    if len(angles) < len(terms) or any(map(variables_in, sizes)):
        return None
    line = as_poly(angles[0], "t")
    if line is None or line.degree != 1 or any(other != angles[0] for other in angles):
        return None
    waves = [term.wave[0] for term in terms if term.wave]
    a, b = (
        sum((size for size, wave in zip(sizes, waves, strict=True) if wave == name), ZERO)
        for name in ("cos", "sin")
    )
    if sign(level * level - a * a - b * b) > 0:
        return []
    phase, opening = angle(a + I * b), acos(level / sqrt(a * a + b * b))
    turn = round(approx((line(near) - phase) / PI).real / 2)
    return [
        (phase + side * opening + 2 * k * PI - line[0]) / line[1]
        for k in (turn - 1, turn, turn + 1)
        for side in (-1, 1)
    ]


def _preimages(term: Summand, level: Scalar) -> list[Scalar] | None:
    """Simpler functions that vanish where the summand has this level."""
    value = level / term.coefficient
    if term.wave or len(term.powers) + len(term.roots) + bool(term.exponent) > 1:
        return None
    if not term.powers:
        if term.roots and sign(value) >= 0:
            return [term.roots[0][0] - power(value, 1 / term.roots[0][1])]
        return [term.exponent - log(value)] if sign(value) > 0 else []
    ((atom, n),) = term.powers
    if n == 2 and atom.kind == "log":
        return [from_atom(atom) + side * sqrt(value) for side in (1, -1)] * (sign(value) >= 0)
    if n == 1 and atom.kind == "log":
        return [atom.argument - exp(value)]
    if n == 1 and atom.kind == "atan":
        return [atom.argument - tan(value)] * (sign(PI * PI - 4 * value * value) > 0)
    if n == 1 and atom.kind == "abs":
        return [atom.argument - value, atom.argument + value] * (sign(value) >= 0)
    return None


def _logarithm_zeros(terms: list[Summand], level: Scalar, near: Scalar) -> list[Scalar] | None:
    """Where a sum of rational multiples of logarithms has this level."""
    logs = [term.powers[0][0] for term in terms if len(term.powers) == 1]
    if len(logs) < len(terms) or any(atom.kind != "log" for atom in logs):
        return None
    unit = content(*(term.coefficient for term in terms))
    product: Scalar = ONE
    for term, atom in zip(terms, logs, strict=True):
        weight = term.coefficient / unit
        if summand_value(term) != from_atom(atom) or not isinstance(weight, Fraction):
            return None
        product = product * power(atom.argument, weight)
    found = real_zeros(product - exp(level / unit), near)
    return [t for t in found if all(sign(at(atom.argument, t)) > 0 for atom in logs)]


def real_zeros(f: Scalar, near: Scalar) -> list[Scalar]:
    """The zeros of f; of a periodic f, those for a period on each side of `near`.

    >>> from eigensheet.algebra import TIME
    >>> real_zeros(exp(2 * TIME) - 9, ZERO)
    [log(3)]
    """
    top = fraction(f)[0]
    if not variables_in(top):
        return []
    top = top * I if imag(top) else top
    if quotient := as_quotient(top, "t"):
        return _polynomial_zeros(quotient[0])
    growth = {term.exponent for term in summands(top)}
    if len(growth) == 1 and (common := growth.pop()) and not imag(common):
        return real_zeros(top * exp(-common), near)
    terms = [term for term in summands(top) if variables_in(summand_value(term))]
    level = sum((term.coefficient * summand_value(term) for term in terms), ZERO) - top
    if not imag(top):
        if (found := _wave_zeros(terms, level, near)) is not None:
            return found
        if len(terms) == 1 and (inner := _preimages(terms[0], level)) is not None:
            return [t for g in inner for t in real_zeros(g, near)]
        if len(terms) > 1 and (found := _logarithm_zeros(terms, level, near)) is not None:
            return found
        if not any(term.powers or term.roots or term.wave for term in terms):
            signs = {sign(c) for c in (-level, *(term.coefficient for term in terms)) if c}
            if len(signs) == 1:
                return []
    raise ProblemError(f"the equation {top} = 0 cannot be solved exactly for t.")


def branch_points(f: Scalar) -> Iterator[Scalar]:
    """The functions under a logarithm, root or absolute value, as numerators and denominators."""
    for atom in atoms(f):
        if atom.kind in ("log", "abs"):
            yield from (part for part in fraction(atom.argument) if variables_in(part))


def _denominators(f: Scalar) -> Iterator[Scalar]:
    if isinstance(f, Expr):
        if f.divisor:
            yield f.divisor
        for _, powers, exponent in f.terms:
            yield from _denominators(scalar(exponent))
            for atom, n in powers:
                yield from [from_atom(atom)] * (n < 0)
                yield from _denominators(atom.argument)


def singularities(f: Scalar, near: Scalar) -> list[Scalar]:
    """Where a denominator, or what stands under a logarithm, root or absolute value, is zero."""
    critical = dict.fromkeys((*_denominators(f), *branch_points(f)))
    return [t for g in critical for t in real_zeros(g, near)]


def between(points: Iterable[Scalar], t0: Scalar) -> Interval:
    """The largest open interval around t0 that holds none of the points."""
    piece = Interval()
    for t in points:
        if t == t0:
            raise ProblemError(f"the equation is singular at the initial time {t0}.")
        if t != piece.low and t != piece.high and t in piece:
            piece = Interval(t, piece.high) if sign(t - t0) < 0 else Interval(piece.low, t)
    return piece


def local(f: Scalar | int, t: Scalar, *, split: bool = False) -> Scalar:
    """f as it is near t: with no absolute values, and with real odd roots.

    With `split`, logarithms and roots are also taken apart into those of positive factors, so that
    equal functions have equal forms more often.

    >>> from eigensheet.algebra import TIME
    >>> local(sqrt(TIME**2), Fraction(-1), split=True)
    -t
    """
    if not isinstance(f, Expr) or not any(branch_points(f)):
        return scalar(f)
    total: Scalar = ZERO
    for (radicand, powers, exponent), c in f.terms.items():
        term = from_terms({(radicand, (), 0): c})
        for atom, n in powers:
            term = term * _local_atom(atom, t, split) ** n
        total = total + term * _local_exp(scalar(exponent), t, split)
    return total / local(f.divisor, t, split=split) if f.divisor else total


def _local_exp(exponent: Scalar, t: Scalar, split: bool) -> Scalar:
    flips = ZERO
    if fraction(exponent)[1] == 1:
        for (radicand, powers, inner), c in terms_of(exponent).items():
            if radicand == 1 and not inner and len(powers) == 1 and c.denominator % 2:
                atom, n = powers[0]
                if atom.kind == "log" and n == 1 and _sign_at(atom.argument, t) < 0:
                    flips += c.numerator - c
    return exp(local(exponent, t, split=split) + I * PI * flips)


def _sign_at(f: Scalar, t: Scalar) -> int:
    if found := sign(at(local(f, t), t)):
        return found
    raise ZeroDivisionError("a branch point")


def _local_atom(atom: Atom, t: Scalar, split: bool) -> Scalar:
    if not variables_in(atom.argument):
        return from_atom(atom)
    inner = local(atom.argument, t, split=split)
    if atom.kind not in ("abs", "log"):
        return applied(atom, inner)
    side = _sign_at(inner, t)
    if atom.kind == "abs":
        return inner * side
    top, bottom = fraction(inner)
    size = _log_of_size(top, t) - _log_of_size(bottom, t) if split else log(inner * side)
    return size + I * PI * (side < 0)


def _log_of_size(f: Scalar, t: Scalar) -> Scalar:
    """log |f| near t, as a sum over the factors of f."""
    f = f * I if imag(at(f, t)) else f
    quotient = as_quotient(f, "t")
    if quotient and all(map(_is_rational, quotient)):
        total: Scalar = ZERO
        for p, side in zip(quotient, (1, -1), strict=True):
            total = total + side * log(p.lead * sign(p.lead))
            for factor, count in factors(p):
                total = total + side * count * log(factor.expr() * _sign_at(factor.expr(), t))
        return total
    exponents = [scalar(exponent) for _, _, exponent in terms_of(f)]
    mean = sum(exponents, ZERO) / len(exponents)
    mean = ZERO if imag(mean) else mean
    rest = f * exp(-mean) / content(f)
    return mean + log(content(f)) + log(rest * _sign_at(rest, t))
