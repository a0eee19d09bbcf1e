"""The response of a system to an initial state and an input, by variation of constants."""

from dataclasses import dataclass
from math import comb

from eigensheet.algebra import (
    TIME,
    ZERO,
    Matrix,
    Mode,
    ProblemError,
    Scalar,
    System,
    as_signal,
    derivative,
    exp,
    impulse,
    modes,
    pieces,
    step,
    substitute,
)
from eigensheet.generator.steps.jordan import Exponential


def normal(x: Scalar) -> Scalar:
    """The normal form of a time function."""
    found = as_signal(x)
    if found is None:
        raise ProblemError(
            f"{x} is not made of powers of t, exponentials, sines, cosines, steps and impulses."
        )
    return found


def modes_in(*signals: Scalar) -> list[Mode]:
    """The modes of all these functions, whenever they are switched on."""
    lasting = (piece for x in signals for piece in pieces(x) if piece.order is None)
    return [mode for piece in lasting for mode in modes(piece.factor) or ()]


def at_start(signal: Scalar) -> Scalar:
    """The value just after t = 0."""
    running = (p.factor for p in pieces(signal) if p.order is None and not p.start)
    return substitute(sum(running, ZERO), {"t": 0})


def antiderivative(x: Scalar) -> Scalar:
    """Of a sum of modes.

    >>> antiderivative(TIME * exp(TIME) + 2)
    t*exp(t) - exp(t) + 2*t
    """
    total: Scalar = ZERO
    for mode in modes_in(x):
        if not mode.rate:
            total += mode.expr() * TIME / (mode.power + 1)
            continue
        c = mode.coefficient / mode.rate
        for k in range(mode.power, -1, -1):  # By parts, one power at a time.
            total += Mode(c, k, mode.rate).expr()
            c = -c * k / mode.rate
    return total


def integral(x: Scalar) -> Scalar:
    """From 0 to t, with any impulse at 0 included."""
    total: Scalar = ZERO
    for piece in pieces(normal(x)):
        on = step(TIME - piece.start) if piece.start else 1
        if piece.order is None:
            primitive = antiderivative(piece.factor)
            total += (primitive - substitute(primitive, {"t": piece.start})) * on
        else:
            lower = impulse(TIME - piece.start, piece.order - 1) if piece.order else on
            total += piece.factor * lower
    return total


def convolution(g: Scalar, u: Scalar) -> Scalar:
    """The integral of g(t - τ) u(τ) from 0 to t, where g is a sum of modes."""
    total: Scalar = ZERO
    for mode in modes_in(g):
        for k in range(mode.power + 1):
            outside = Mode(mode.coefficient * comb(mode.power, k), mode.power - k, mode.rate)
            total += outside.expr() * integral((-TIME) ** k * exp(-mode.rate * TIME) * u)
    return normal(total)


@dataclass(frozen=True)
class Response:
    """x = e^(At) x0 + Q e^(Jt) w, where w is the integral of e^(-Jt) Q^-1 B u."""

    free: Matrix
    Bhat: Matrix
    integrand: Matrix
    w: Matrix
    z: Matrix
    """e^(Jt) w."""
    forced: Matrix
    x: Matrix
    y: Matrix

    @property
    def is_switched(self) -> bool:
        """Whether the integrand has steps or impulses, and so no plain antiderivative."""
        return any(
            p.start or p.order is not None for f in self.integrand.entries for p in pieces(f)
        )

    @property
    def primitives(self) -> Matrix:
        return self.integrand.map(antiderivative)

    @property
    def start(self) -> Matrix:
        """The state just after t = 0."""
        return self.x.map(at_start)

    @property
    def slope(self) -> Matrix:
        """The derivative of the state just after t = 0."""
        return self.x.map(lambda f: at_start(normal(derivative(f, "t"))))

    @property
    def resonates(self) -> bool:
        """Whether the exponentials cancel in a term of the integrand."""
        return any(not mode.rate for mode in modes_in(*self.integrand.entries))


def response(system: System, exponential: Exponential, x0: Matrix, u: Matrix) -> Response:
    free, Bhat = exponential.value @ x0, exponential.inverse.value @ system.B
    backwards = exponential.expJt.map(lambda f: substitute(f, {"t": -TIME}))
    integrand = (backwards @ Bhat @ u).map(normal)
    w = integrand.map(integral)
    z = (exponential.expJt @ w).map(normal)
    forced = exponential.Q @ z
    x = free + forced
    return Response(free, Bhat, integrand, w, z, forced, x, system.C @ x + system.D @ u)
