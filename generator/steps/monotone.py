"""Functions u(x) to substitute in a separable equation, each inverted around the initial value."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import floor

from eigensheet.algebra import (
    ONE,
    PI,
    ZERO,
    Poly,
    Scalar,
    acos,
    approx,
    as_poly,
    asin,
    atan,
    cos,
    exp,
    fraction,
    log,
    power,
    sign,
    sin,
    sqrt,
    symbol,
    symbols_in,
    tan,
)
from eigensheet.algebra.scalars.expressions import from_atom, summands
from eigensheet.algebra.scalars.forms import atoms

X = symbol("x")
HALF = ONE / 2


@dataclass(frozen=True)
class Branch:
    """u(x) on the largest interval around x0 on which its derivative is finite and not zero."""

    u: Scalar
    inverse: Callable[[Scalar], Scalar]
    ends: tuple[tuple[Scalar, Scalar | None], ...] = ()
    """The finite values that u tends to, each with its x, or None where x is unbounded."""
    between: tuple[Scalar, ...] = ()
    """The ends in x, where u repeats itself."""


def branches(g: Scalar, x0: Scalar) -> Iterator[Branch]:
    """The substitutions that the parts of g suggest."""
    sides = fraction(g)
    terms = [term for side in sides for term in summands(side)]
    for angle in dict.fromkeys(term.wave[1] for term in terms if term.wave):
        if line := _of_degree(angle, 1):
            yield from (
                b for part in (line, line * HALF, line * HALF + PI / 4) for b in _waves(part, x0)
            )
    for atom in atoms(g):
        if atom.kind == "log" and (line := _of_degree(atom.argument, 1)):
            yield _logarithm(from_atom(atom), line)
    for exponent in dict.fromkeys(term.exponent for term in terms):
        if q := _of_degree(exponent, 2):
            yield _bell(-q, x0)
        if line := _of_degree(exponent, 1):
            for side in sides:
                yield from _exponentials(side, line)
    for side in (*sides, *(atom.argument for atom in atoms(g))):
        if q := _of_degree(side, 2):
            yield _parabola(q.monic(), x0)
    if quotient := _of_degree(g * X, 2):
        yield _parabola(quotient.monic(), x0)
    if (p := as_poly(g, "x")) and p.degree > 2 and p[1]:
        yield _bernoulli(p.degree - 1, p.lead / p[1], sign(x0))


def _of_degree(f: Scalar, degree: int) -> Poly | None:
    p = as_poly(f, "x")
    return p if p is not None and p.degree == degree else None


def _waves(line: Poly, x0: Scalar) -> Iterator[Branch]:
    angle, half_turns = line.expr(), approx(line(x0) / PI).real
    n, m = round(half_turns), floor(half_turns)
    up, down = (-1) ** (n % 2), (-1) ** (m % 2)

    def x(theta: Scalar) -> Scalar:
        return (theta - line[0]) / line[1]

    around = x(PI * (n - HALF)), x(PI * (n + HALF))
    after = x(PI * m), x(PI * (m + 1))
    yield Branch(
        sin(angle),
        lambda u: x(PI * n + up * asin(u)),
        ((-up * ONE, around[0]), (up * ONE, around[1])),
        around,
    )
    yield Branch(
        cos(angle),
        lambda u: x(PI * m + acos(down * u)),
        ((down * ONE, after[0]), (-down * ONE, after[1])),
        after,
    )
    yield Branch(tan(angle), lambda u: x(PI * n + atan(u)), between=around)
    yield Branch(1 / tan(angle), lambda u: x(PI * (m + HALF) - atan(u)), between=after)


def _logarithm(u: Scalar, line: Poly) -> Branch:
    return Branch(u, lambda u: (exp(u) - line[0]) / line[1])


def _parabola(q: Poly, x0: Scalar) -> Branch:
    middle = -q[1] / q[2] / 2
    side = sign(x0 - middle)
    return Branch(
        q.expr(), lambda u: middle + side * sqrt((u - q(middle)) / q[2]), ((q(middle), middle),)
    )


def _bernoulli(n: int, c: Scalar, side: int) -> Branch:
    """For a multiple of x + c x^(n + 1)."""
    return Branch(X**-n + c, lambda u: side * power(side**n * (u - c), -ONE / n), ((c, None),))


def _bell(q: Poly, x0: Scalar) -> Branch:
    inner = _parabola(q, x0)
    ((top, middle),) = inner.ends
    tail = ((ZERO, None),) * (sign(q[2]) < 0)
    return Branch(exp(inner.u), lambda u: inner.inverse(log(u)), ((exp(top), middle), *tail))


def _exponentials(f: Scalar, line: Poly) -> Iterator[Branch]:
    """exp(kx) + c and exp(-kx) + 1/c, where f is a multiple of the first."""
    k = line[1]
    terms = summands(f)
    if len(terms) != 2 or any(term.powers or term.wave or term.roots for term in terms):
        return
    weights = {term.exponent: term.coefficient for term in terms}
    c = weights.get(ZERO, ZERO) / weights.get(line.expr(), ONE) / exp(line[0])
    if c and not symbols_in(c):
        yield from (_shifted(k, c), _shifted(-k, 1 / c))


def _shifted(k: Scalar, c: Scalar) -> Branch:
    return Branch(exp(k * X) + c, lambda u: log(u - c) / k, ((c, None),))
