"""Sampling with a zero-order hold, and what it does to controllability."""

from dataclasses import dataclass

from eigensheet.algebra import (
    PI,
    TIME,
    ZERO,
    Depends,
    Matrix,
    Scalar,
    approx,
    decided,
    equal,
    exp,
    has_letters,
    imag,
    is_nonzero,
    modes,
    real,
    scalar,
    sign,
    substitute,
    vstack,
)
from eigensheet.generator.steps.spectrum import Spectrum


@dataclass(frozen=True)
class Hold:
    response: Matrix
    """e^(At) B."""
    integral: Matrix
    """Of the response, from 0 to t."""
    Ad: Matrix
    Bd: Matrix


def at_time(M: Matrix, T: Scalar | int) -> Matrix:
    return M.map(lambda x: substitute(x, {"t": T}))


def _of_mode(power: int, rate: Scalar) -> Scalar:
    """The integral of t^power e^(rate t) from 0, by parts."""
    if not rate:
        return TIME ** (power + 1) / (power + 1)
    rest = power * _of_mode(power - 1, rate) if power else 1
    return (TIME**power * exp(rate * TIME) - rest) / rate


def _antiderivative(f: Scalar) -> Scalar:
    return sum((m.coefficient * _of_mode(m.power, m.rate) for m in modes(f) or ()), ZERO)


def hold(expAt: Matrix, B: Matrix, T: Scalar) -> Hold:
    response = expAt @ B
    integral = response.map(_antiderivative)
    return Hold(response, integral, at_time(expAt, T), at_time(integral, T))


@dataclass(frozen=True)
class Alias:
    """Different eigenvalues of A that become one eigenvalue of e^(AT)."""

    values: tuple[Scalar, ...]
    averaged_out: tuple[Scalar, ...]
    """Those whose mode has the integral zero over one period."""
    rows: Matrix
    """Their left eigenvectors, which together are those of e^(AT)."""
    driven: Matrix
    """rows B. Apart from a factor for each row, it is rows Bd."""

    @property
    def passes(self) -> bool:
        """The Hautus test on the sampled system."""
        return not self.averaged_out and self.driven.sure_rank() == self.driven.nrows


def _coincide(a: Scalar, b: Scalar | int, T: Scalar) -> bool:
    """Whether e^(aT) = e^(bT). Floats only propose the number of turns."""
    angle = imag(a - b) * T
    if not angle:
        return a == b
    if is_nonzero(real(a - b)):
        return False
    if has_letters(angle):
        if {decided(lambda: sign(2 * PI - angle)), decided(lambda: sign(2 * PI + angle))} != {1}:
            raise Depends("whether sampling merges two eigenvalues")
        return not is_nonzero(angle)
    return equal(angle, 2 * PI * scalar(round(approx(angle / (2 * PI)).real)))


def aliases(spectrum: Spectrum, B: Matrix, T: Scalar) -> tuple[Alias, ...]:
    values = [value for value, _ in spectrum.distinct]
    found = []
    for group in dict.fromkeys(tuple(b for b in values if _coincide(a, b, T)) for a in values):
        if len(group) > 1:
            rows = vstack(*(spectrum.A.shifted(value).T.kernel().T for value in group))
            averaged_out = tuple(value for value in group if value and _coincide(value, 0, T))
            found.append(Alias(group, averaged_out, rows, rows @ B))
    return tuple(found)
