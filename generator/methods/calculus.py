"""The lines between an integrand and its antiderivative, and between a function and its zero."""

from fractions import Fraction
from itertools import count

from eigensheet.algebra import (
    Scalar,
    aside,
    derivative,
    exp,
    fraction,
    imag,
    modes,
    real,
    substitute,
    variables_in,
)
from eigensheet.algebra.functions.antiderivatives import antiderivative
from eigensheet.algebra.scalars.expressions import summand_value, summands
from eigensheet.generator.steps.laplace import table_entries
from eigensheet.generator.steps.transfer import Inversion


def by_parts(integrand: Scalar, u: Scalar) -> tuple[Scalar, Scalar]:
    """uv and u'v, where the integrand is uv'."""
    with aside():
        v = antiderivative(integrand / u).value
        return u * v, derivative(u, "t") * v


def damped_waves(*integrands: Scalar) -> list[str]:
    """Which of "cos" and "sin" occur with an exponential factor."""
    found = (
        wave
        for f in integrands
        for m in modes(f) or ()
        if real(m.rate) and imag(m.rate)
        for wave, part in (("cos", real), ("sin", imag))
        if part(m.coefficient)
    )
    return sorted(set(found))


def starts(f: Scalar) -> list[Scalar]:
    """What the terms of f add to its value at t = 0."""
    return [x for term in terms(f) if (x := substitute(term, {"t": 0}))]


def originals(inversion: Inversion) -> list[Scalar]:
    """The terms of an inverse transform, in the order of the partial fractions that give them."""
    with aside():
        impulses = inversion.value - sum(inversion.originals)
        return [term for x in (impulses, *inversion.originals) if x for term in terms(x)]


def transforms_at(f: Scalar, *more: Scalar) -> tuple[Fraction, list[Scalar]] | None:
    """A small s to the right of all poles, and what each term adds to the transform there.

    No term adds zero, so one wrong coefficient changes the sum. None if there is a delay, or a
    transform with other than rational numbers.
    """
    with aside():
        parts = [part for x in (f, *more) for term in terms(x) for part in table_entries(term)]
        entries = [entry for part in parts for entry in part.entries]
        if not entries or any(p.delay for p in parts) or not all(e.is_rational for e in entries):
            return None
        rates = [e.rate for e in entries if isinstance(e.rate, Fraction)]
        points = map(Fraction, count(max([Fraction(0), *rates]) // 1 + 1))
        s = next(s for s in points if all(e.numerator(s) for e in entries))
        return s, [e.numerator(s) / e.denominator(s) for e in entries]


def slopes(f: Scalar) -> list[Scalar]:
    """What the terms of f add to its derivative at t = 0."""
    return [x for term in terms(f) if (x := substitute(derivative(term, "t"), {"t": 0}))]


def terms(f: Scalar) -> list[Scalar]:
    if fraction(f)[1] != 1:
        return [f]
    return [term.coefficient * summand_value(term) for term in summands(f)]


def offset(f: Scalar) -> tuple[Scalar, Scalar, Scalar] | None:
    """a, b and h, if f = a + b h(t) for a single term h."""
    if fraction(f)[1] != 1:
        return None
    moving = [term for term in summands(f) if "t" in variables_in(summand_value(term))]
    if len(moving) != 1:
        return None
    b, h = moving[0].coefficient, summand_value(moving[0])
    return f - b * h, b, h


def as_logarithm(x: Scalar) -> tuple[Fraction, Fraction] | None:
    """c and q > 1, if x = c ln(q) for a rational q and c = ±1/k with a small k."""
    for k in range(1, 7):
        if isinstance(q := exp(k * x), Fraction):
            return (Fraction(1, k), q) if q > 1 else (Fraction(-1, k), 1 / q)
    return None
