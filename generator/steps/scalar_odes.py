"""Scalar initial value problems: separation of variables, and the integrating factor."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from eigensheet.algebra import (
    ONE,
    PI,
    TIME,
    ZERO,
    I,
    Interval,
    Poly,
    ProblemError,
    Scalar,
    approx,
    as_poly,
    as_ratfunc,
    atan,
    cancel,
    content,
    derivative,
    exp,
    fraction,
    imag,
    log,
    power,
    sign,
    sqrt,
    substitute,
    symbol,
    tan,
    variables_in,
)
from eigensheet.algebra.functions.antiderivatives import Antiderivative, antiderivative
from eigensheet.algebra.functions.domains import (
    at,
    between,
    local,
    real_zeros,
    reduced,
    singularities,
)
from eigensheet.algebra.scalars.expressions import (
    from_atom,
    from_terms,
    leading_sign,
    scalar,
    summands,
)
from eigensheet.algebra.scalars.forms import Monomial, atoms, terms_of
from eigensheet.generator.steps.monotone import Branch, branches

X = symbol("x")


def domain(t0: Scalar, *functions: Scalar) -> Interval:
    """The largest interval around t0 on which all these functions are analytic."""
    if any(atom.kind in ("step", "impulse") for f in functions for atom in atoms(f)):
        raise ProblemError("the right-hand side must be continuous, with no steps or impulses.")
    found = between((t for f in functions for t in singularities(f, t0)), t0)
    if any(imag(at(local(f, t0), t0)) for f in functions):
        raise ProblemError(f"the right-hand side is not real at the initial time {t0}.")
    for atom in (atom for f in functions for atom in atoms(f) if atom.kind == "abs"):
        if any(t in (found.low, found.high) for t in real_zeros(atom.argument, t0)):
            raise ProblemError(f"{from_atom(atom)} has a kink, so the solution comes in pieces.")
    return found


def _scale(f: Scalar) -> Scalar:
    """The constant that would be taken out of this sum when it is written down."""
    unit = I if imag(f) else ONE
    return unit * leading_sign(f / unit) * content(*(x.coefficient for x in summands(f / unit)))


def _in_x(monomial: Monomial) -> Scalar:
    """The factor of a term that depends on x."""
    _, powers, exponent = monomial
    raised = terms_of(scalar(exponent)).items()
    rate = {m: c for m, c in raised if "x" in variables_in(from_terms({m: c}))}
    own = tuple((atom, n) for atom, n in powers if "x" in variables_in(from_atom(atom)))
    return from_terms({(1, own, 0): ONE}) * exp(from_terms(rate))


def _split(f: Scalar) -> tuple[Scalar, Scalar]:
    """p(t) and g(x), if f is their product and has no denominator."""
    terms = [(from_terms({m: ONE}) / _in_x(m), _in_x(m), c) for m, c in terms_of(f).items()]
    in_t, in_x, first = terms[0]
    g = sum((c * v for u, v, c in terms if u == in_t), ZERO)
    p = sum((c * u for u, v, c in terms if v == in_x), ZERO) / first
    if p * g != f and "t" not in variables_in(f):
        return ONE, f
    return p * _scale(g), g / _scale(g)


def separated(f: Scalar) -> tuple[Scalar, Scalar]:
    if not f:
        return ZERO, ONE
    for simplified in (scalar, cancel):
        (p, g), (q, h) = map(_split, fraction(simplified(f)))
        p, g = reduced(p / q), reduced(g / h, "x")
        if p * g == f and "x" not in variables_in(p) and "t" not in variables_in(g):
            return p, g
    raise ProblemError(f"{f} is not a function of t times a function of x.")


@dataclass(frozen=True)
class Primitive:
    """H(x), the integral of 1/g, from a table of those that can be solved for x."""

    form: str
    numbers: tuple[Scalar, ...]
    """What the form's formula holds: see `primitive`."""
    start: Scalar
    """H(x0)."""
    inverse: Callable[[Scalar], Scalar]
    """x, from the increase of H since x0."""
    limits: tuple[Scalar, ...] = ()
    """The values of H at which x becomes infinite, or g undefined."""


@dataclass(frozen=True, kw_only=True)
class Substituted(Primitive):
    """H is c u or c log|u| for a function u of x. The numbers are c and u(x0)."""

    branch: Branch
    logarithmic: bool
    bounds: tuple[tuple[Scalar, Scalar | None], ...]
    """For each of the limits, the value of u and that of x."""

    def u(self, increase: Scalar) -> Scalar:
        c, u0 = self.numbers
        return _substituted_value(c, u0, increase, logarithmic=self.logarithmic)


def _substituted_value(c: Scalar, u0: Scalar, increase: Scalar, *, logarithmic: bool) -> Scalar:
    return u0 * exp(increase / c) if logarithmic else u0 + increase / c


def _substituted(g: Scalar, x0: Scalar, branch: Branch, logarithmic: bool) -> Substituted | None:
    """None unless 1/g is a multiple of u', or of u'/u."""
    c = reduced((branch.u if logarithmic else ONE) / (g * derivative(branch.u, "x")), "x")
    if variables_in(c):
        return None
    u0 = substitute(branch.u, {"x": x0})
    bounds = tuple(end for end in branch.ends if not logarithmic or sign(end[0]) == sign(u0))

    def H(u: Scalar) -> Scalar:
        return c * (log(u * sign(u)) if logarithmic else u)

    return Substituted(
        "substitution",
        (c, u0),
        H(u0),
        lambda P: branch.inverse(_substituted_value(c, u0, P, logarithmic=logarithmic)),
        tuple(H(u) for u, _ in bounds),
        branch=branch,
        logarithmic=logarithmic,
        bounds=bounds,
    )


def primitive(g: Scalar, x0: Scalar) -> Primitive:
    g0, slope = substitute(g, {"x": x0}), derivative(g, "x")
    if not slope:
        return Primitive("constant", (), x0, lambda P: x0 + P)
    ratio = as_poly(reduced(g / slope, "x"), "x")
    if ratio is not None and ratio.degree == 0:  # g is a multiple of exp(kx).
        k = 1 / ratio[0]
        return Primitive(
            "exponential",
            (k, -1 / (k * g)),
            -1 / (k * g0),
            lambda P: x0 - log(1 - k * g0 * P) / k,
            (ZERO,),
        )
    if ratio is not None and ratio.degree == 1 and isinstance(ratio[1], Fraction):
        return _power(g, g0, x0, -ratio[0] / ratio[1], 1 / ratio[1])
    quadratic = as_poly(g, "x")
    if quadratic is not None and quadratic.degree == 2:
        return _quadratic(quadratic, x0)
    for branch, logarithmic in product(branches(g, x0), (False, True)):
        if found := _substituted(g, x0, branch, logarithmic):
            return found
    raise ProblemError(_implicit(g))


def _implicit(g: Scalar) -> str:
    """Why there is no formula for x."""
    integrand = reduced(1 / g, "x")
    try:
        H = substitute(antiderivative(substitute(integrand, {"x": TIME})).value, {"t": X})
    except ProblemError:
        return f"separation leads to the integral of {integrand}, which is not in the table."
    return (
        f"separation gives {H} = F(t) + c, which gives x only implicitly. The answer has "
        "to be a formula, and none of the usual substitutions solves this for x."
    )


def _power(g: Scalar, g0: Scalar, x0: Scalar, r: Scalar, k: Fraction) -> Primitive:
    """g is a multiple of (x - r)^k."""
    y0 = x0 - r
    side, c = sign(y0), g0 / y0
    if k == 1:
        return Primitive("logarithm", (r, c), log(y0 * side) / c, lambda P: r + y0 * exp(c * P))
    start, size = 1 / ((1 - k) * c), power(y0 * side, 1 - k)
    return Primitive(
        "power",
        (r, k, reduced((X - r) / ((1 - k) * g), "x"), size / start, scalar(side)),
        start,
        lambda P: r + side * power(size * (1 + P / start), 1 / (1 - k)),
        (ZERO,),
    )


def _quadratic(g: Poly, x0: Scalar) -> Primitive:
    middle = -g[1] / g[2] / 2
    square = middle * middle - g[0] / g[2]
    d = sqrt(square * sign(square))
    if sign(square) < 0:
        rate, first = d * g[2], (x0 - middle) / d

        def inverse(P: Scalar) -> Scalar:
            turn = tan(rate * P)
            x = middle + d * (first + turn) / (1 - first * turn)
            return x if (rational := as_ratfunc(x, "t")) is None else rational.expr()

        return Primitive(
            "tangent",
            (middle, d, rate),
            atan(first) / rate,
            inverse,
            (-PI / 2 / rate, PI / 2 / rate),
        )
    high, low, rate = middle + d, middle - d, 2 * d * g[2]
    K = (x0 - high) / (x0 - low)
    return Primitive(
        "logistic",
        (high, low, rate, K),
        log(K * sign(K)) / rate,
        lambda P: (high - low * K * exp(rate * P)) / (1 - K * exp(rate * P)),
        (ZERO,) * (sign(K) > 0),
    )


@dataclass(frozen=True)
class Separation:
    p: Scalar
    g: Scalar
    domain: Interval
    x: Scalar
    interval: Interval
    H: Primitive | None = None
    """None if x0 is an equilibrium."""
    F: Antiderivative | None = None
    increase: Scalar = ZERO
    """F(t) - F(t0)."""
    stops: tuple[Scalar, ...] = ()
    """The ends of the interval at which H reaches a limit."""


def separation(f: Scalar, t0: Scalar, x0: Scalar) -> Separation:
    p, g = separated(f)
    allowed = domain(t0, p)
    try:
        g0 = substitute(g, {"x": x0})
    except ZeroDivisionError:
        raise ProblemError(
            f"the right-hand side is not defined at x = {x0}, so no differentiable function "
            "solves the equation at the initial time. Start from another x0."
        ) from None
    try:
        slope = substitute(derivative(g, "x"), {"x": x0})
    except ZeroDivisionError:
        raise ProblemError(
            f"the right-hand side is not differentiable at x = {x0}, so there may be no solution "
            "or several."
        ) from None
    if imag(g0) or imag(slope):
        raise ProblemError(f"the right-hand side is not real at x = {x0}.")
    if any(atom.kind in ("abs", "step", "impulse") for atom in atoms(g)):
        raise ProblemError("the factor in x must be smooth, with no absolute values or steps.")
    if not g0:
        if any(atom.kind == "log" and variables_in(atom.argument) for atom in atoms(g)):
            raise ProblemError(f"the solution need not be unique at the equilibrium x = {x0}.")
        return Separation(p, g, allowed, x0, allowed)
    H, F = primitive(g, x0), antiderivative(local(p, t0))
    increase = local(F.value, t0) - at(local(F.value, t0), t0)
    stops = [t for limit in H.limits for t in real_zeros(H.start + increase - limit, t0)]
    interval = between([*stops, *(t for t in (allowed.low, allowed.high) if t is not None)], t0)
    ends = tuple(t for t in (interval.low, interval.high) if t is not None and t in stops)
    if ends and H.form == "power" and sign(H.numbers[1] * (1 - H.numbers[1])) > 0:
        raise ProblemError(
            f"the solution reaches the equilibrium x = {H.numbers[0]} at t = {ends[0]} and goes "
            "on in another piece, so no one formula describes it."
        )
    return Separation(p, g, allowed, H.inverse(increase), interval, H, F, increase, ends)


def reached(found: Separation) -> list[Scalar | None]:
    """After a substitution, what x tends to at each of the stops; None if it is unbounded."""
    H = found.H
    if not isinstance(H, Substituted):
        return []
    values = [approx(H.start + at(found.increase, t)) for t in found.stops]
    gaps = [[abs(value - approx(limit)) for limit in H.limits] for value in values]
    return [H.bounds[gap.index(min(gap))][1] for gap in gaps]


@dataclass(frozen=True)
class Variation:
    """The solution of x' = a x + b by the integrating factor."""

    interval: Interval
    F: Antiderivative
    factor: Scalar
    G: Antiderivative
    """Of the factor times b."""
    primitive: Scalar
    """G on the interval."""
    constant: Scalar
    x: Scalar


def variation(a: Scalar, b: Scalar, t0: Scalar, x0: Scalar) -> Variation:
    interval = domain(t0, a, b)
    F = antiderivative(local(a, t0))
    factor = exp(-local(F.value, t0))
    top, bottom = fraction(factor)
    factor = factor * _scale(bottom) / _scale(top)
    G = antiderivative(factor * local(b, t0))
    known = local(G.value, t0)
    constant = at(factor, t0) * x0 - at(known, t0)
    return Variation(interval, F, factor, G, known, constant, reduced((known + constant) / factor))
