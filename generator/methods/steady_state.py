"""The response to a constant, exponential or sinusoidal input, from a trial solution."""

from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import (
    TIME,
    Matrix,
    Scalar,
    absolute,
    aside,
    cos,
    derivative,
    exp,
    eye,
    has_letters,
    imag,
    modes,
    real,
    sin,
    substitute,
)


@dataclass(frozen=True)
class Trial:
    """The solution p e^(rate t), or p cos(frequency t) + q sin(frequency t)."""

    rate: Scalar
    frequency: Scalar
    drive: Matrix
    """What multiplies the exponential, or the cosine, in Bu."""
    sine_drive: Matrix
    matrix: Matrix
    """Times p, it gives `right`."""
    right: Matrix
    p: Matrix
    q: Matrix | None
    value: Matrix


def trial(A: Matrix, B: Matrix, inputs: Matrix) -> Trial | None:
    """None unless the input has a single frequency, which is no eigenvalue of A."""
    forcing = B @ inputs
    found = [modes(f) for f in forcing.entries if f]
    if has_letters(*A.entries, *forcing.entries) or not all(found):
        return None
    shapes = {(real(m.rate), imag(m.rate) ** 2, m.power) for each in found for m in each or ()}
    if len(shapes) != 1:
        return None
    rate, square, power = shapes.pop()
    if power or (rate and square):
        return None
    frequency = imag(next(m.rate for each in found for m in each or ()))
    drive = forcing.map(lambda f: substitute(f, {"t": 0}))
    slope = forcing.map(lambda f: substitute(derivative(f, "t"), {"t": 0}))
    numbers = (rate, frequency, *A.entries, *drive.entries, *slope.entries)
    if not all(isinstance(x, Fraction) for x in numbers):
        return None
    if square:
        matrix, right = A @ A + eye(A.nrows) * square, -(A @ drive + slope)
    else:
        matrix, right = A.shifted(rate), -drive
    with aside():
        if not matrix.is_invertible:
            return None
        p = matrix.inv() @ right
    if not square:
        return Trial(
            rate, frequency, drive, drive * 0, matrix, right, p, None, p * exp(rate * TIME)
        )
    frequency = absolute(frequency)
    q = (A @ p + drive) / frequency
    value = p * cos(frequency * TIME) + q * sin(frequency * TIME)
    return Trial(rate, frequency, drive, slope / frequency, matrix, right, p, q, value)
