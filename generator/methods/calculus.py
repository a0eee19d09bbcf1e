"""The lines between an integrand and its antiderivative, and between a function and its zero."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import count

from eigensheet.algebra import (
    TIME,
    ZERO,
    Matrix,
    Scalar,
    aside,
    column,
    content,
    declared,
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
from eigensheet.algebra.functions.domains import at
from eigensheet.algebra.functions.sequences import sample
from eigensheet.algebra.scalars.expressions import from_atom, summand_value, summands
from eigensheet.algebra.scalars.forms import atoms
from eigensheet.generator.steps.laplace import table_entries
from eigensheet.generator.steps.transfer import Inversion
from eigensheet.generator.steps.transition import integral
from eigensheet.generator.steps.z_inversion import Part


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


def samples(parts: Iterable[Part], k: int) -> list[Scalar]:
    """What these terms of a scalar sequence add to its value at k."""
    return [x for part in parts for M, f in part.terms() if (x := M[0, 0] * sample(f, k))]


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


def slopes(f: Scalar, order: int = 1) -> list[Scalar]:
    """What the terms of f add to its derivative of this order at t = 0."""
    found = terms(f)
    for _ in range(order):
        found = [derivative(term, "t") for term in found]
    return [x for term in found if (x := substitute(term, {"t": 0}))]


def terms(f: Scalar) -> list[Scalar]:
    if fraction(f)[1] != 1:
        return [f]
    return [term.coefficient * summand_value(term) for term in summands(f)]


def common_number(f: Scalar) -> Scalar:
    """The rational factor that the terms of f share, negative if they all are."""
    numbers = [term.coefficient for term in summands(f)] if fraction(f)[1] == 1 else []
    rational = [c for c in numbers if isinstance(c, Fraction)]
    if not rational or rational != numbers:
        return Fraction(1)
    return content(*rational) * (-1 if max(rational) < 0 else 1)


def orthogonal_modes(F: Matrix, T: Scalar) -> list[tuple[Scalar, Matrix, Scalar]]:
    """A column as one function times a vector, or as two whose product has no area over [0, T].

    Each function comes with its vector and the integral of its square. Empty if there are none.
    """
    if F.ncols > 1 or F.nrows < 2 or declared() or any(fraction(f)[1] != 1 for f in F.entries):
        return []
    weights = [{summand_value(x): x.coefficient for x in summands(f)} for f in F.entries]
    shapes = sorted({f for each in weights for f in each}, key=str)
    with aside():
        if len(shapes) > 2 or (shapes[1:] and at(integral(shapes[0] * shapes[1]).value, T)):
            return []
        return [
            (f, column(each.get(f, 0) for each in weights), at(integral(f * f).value, T))
            for f in shapes
        ]


def multiple_of(f: Scalar, earlier: Iterable[Scalar]) -> tuple[int, Scalar] | None:
    """The first of these functions of which f is a rational multiple, and the factor."""
    for k, g in enumerate(earlier):
        if f and g and isinstance(c := terms(f)[0] / terms(g)[0], Fraction) and f == c * g:
            return k, c
    return None


def collected(f: Scalar) -> list[tuple[Scalar, Scalar]]:
    """f as constants times functions of t, if a constant such as 1 + ln 2 joins some terms."""
    groups: dict[Scalar, Scalar] = {}
    for term in terms(f) if f and not declared() else ():
        shape = next((g for g in groups if not variables_in(term / g)), None)
        if shape is None:
            with aside():
                shape = min((term / c for c in _constants(term)), key=lambda g: len(str(g)))
        groups[shape] = groups.get(shape, ZERO) + term / shape
    return [(c, g) for g, c in groups.items()] if len(groups) < len(terms(f)) else []


def _constants(term: Scalar) -> list[Scalar]:
    """The rational factor of a term, alone and times each logarithm of a number in it."""
    c = summands(fraction(term)[0])[0].coefficient
    logarithms = (from_atom(x) for x in atoms(term) if x.kind == "log")
    return [c, *(c * x for x in logarithms if not variables_in(x))]


def as_power(rate: Scalar, f: Scalar) -> int | None:
    """The whole number k, if the rate is k/t and f is t^k."""
    k = rate * TIME
    return (
        int(k) if isinstance(k, Fraction) and k.denominator == 1 and f == TIME ** int(k) else None
    )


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
