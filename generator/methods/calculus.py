"""The lines between an integrand and its antiderivative, and between a function and its zero."""

from eigensheet.algebra import (
    Scalar,
    aside,
    derivative,
    fraction,
    imag,
    modes,
    real,
    substitute,
    variables_in,
)
from eigensheet.algebra.functions.antiderivatives import antiderivative
from eigensheet.algebra.scalars.expressions import summand_value, summands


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
