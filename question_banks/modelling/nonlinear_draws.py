"""Nonlinear systems whose equilibria can be found by hand."""

from fractions import Fraction

from eigensheet.algebra import Scalar, as_poly, cos, sin, substitute, symbol
from eigensheet.generator.family import Givens
from eigensheet.generator.randomness import Stream, require

x1, x2, x3 = map(symbol, ("x1", "x2", "x3"))


def _pendulum(rng: Stream, u: Scalar, ubar: int) -> list[Scalar]:
    """At the input `ubar`, the torque holds it at a multiple of π/6."""
    torque = rng.integer(1, 4) // abs(ubar) or 1
    friction = rng.integer(1, 5) * x2 + rng.integer(0, 2) * x2**3
    return [x2, torque * u - 2 * torque * abs(ubar) * rng.choice((sin, sin, cos))(x1) - friction]


def _polynomial(rng: Stream, u: Scalar, ubar: int, count: int) -> list[Scalar]:
    """The first equation gives x2, and the second then has `count` whole roots x1."""
    roots = rng.sample((-3, -2, -1, 1, 2, 3) if count == 2 else (-2, -1, 1, 2), count)
    curve = rng.nonzero(2) * x1
    mixed = rng.nonzero(2) * x1 * u
    if count == 1:
        curve = curve + rng.nonzero(2) * x1 ** rng.integer(2, 3)
        first = rng.sign() * (x2 - curve)
        return [first, mixed + _completion(mixed, u, ubar, rng.nonzero(3) * (x1 - roots[0]))]
    bend = rng.sign() * rng.choice((x1 * x2, x1 * x2, x2**2))
    on_curve = substitute(bend, {"x2": curve})
    wanted = substitute(on_curve, {"x1": 1}) * (x1 - roots[0]) * (x1 - roots[1])
    rest = _completion(on_curve + mixed, u, ubar, wanted)
    return [rng.nonzero(2) * (x2 - curve), bend + mixed + rest]


def _completion(terms: Scalar, u: Scalar, ubar: int, wanted: Scalar) -> Scalar:
    """The a x1 + b u that makes the terms what is wanted at the input `ubar`."""
    lacking = as_poly(wanted - substitute(terms, {str(u): ubar}), "x1")
    assert lacking is not None
    a, b = lacking[1], lacking[0] / ubar
    require(a in range(-9, 10) and b in range(-9, 10))
    return a * x1 + b * u


def draw(rng: Stream, level: int, case: str) -> Givens:
    inputs = [symbol(name) for name in (("u1", "u2") if level == 3 else ("u",))]
    ubar = [rng.nonzero(2) for _ in inputs]
    first: Scalar = x1
    if case == "pendulum":
        f, first = _pendulum(rng, inputs[0], ubar[0]), rng.choice((sin, cos))(x1)
    else:
        f = _polynomial(rng, inputs[0], ubar[0], 1 if case == "one-equilibrium" else 2)
    states = [first, x2, x3][: 2 if level == 1 else 3]
    if level > 1:
        coupling = 2 * first if case == "pendulum" else rng.choice((x1 * x2, x1**2))
        f.append(rng.nonzero(2) * coupling - x3 + rng.nonzero(3) * inputs[-1] ** rng.integer(1, 2))
    h = []
    for u in inputs:
        one, other = rng.sample(states, 2)
        if case == "pendulum" and one is x2:  # It is at rest, so its square would vanish.
            one, other = other, one
        bent = one * other if one is first or rng.chance() else one**2
        h.append(rng.nonzero(3) * bent + rng.nonzero(3) * rng.choice((other * u, u**2, other * u)))
    return {"f": tuple(f), "h": tuple(h), "ubar": tuple(map(Fraction, ubar))}
