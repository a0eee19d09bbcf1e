"""The inverse z-transform of a matrix, by the partial fractions of F(z)/z."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial, prod
from operator import itemgetter

from eigensheet.algebra import (
    ONE,
    Matrix,
    Poly,
    Scalar,
    absolute,
    angle,
    cos,
    imag,
    impulse,
    is_algebraic,
    multiplicities,
    power,
    real,
    sign,
    sin,
    zeros,
)
from eigensheet.algebra.functions.sequences import K


@dataclass(frozen=True)
class Part:
    """residue / (z - pole)^times, in F(z)/z."""

    pole: Scalar
    times: int
    residue: Matrix

    @property
    def binomial(self) -> Scalar:
        return prod((K - i for i in range(self.times - 1)), start=ONE) / factorial(self.times - 1)

    @property
    def sequence(self) -> Scalar:
        """What has the transform z / (z - pole)^times."""
        if not self.pole:
            return impulse(K - self.times + 1)
        return self.binomial * power(self.pole, K) / self.pole ** (self.times - 1)

    @property
    def is_turning(self) -> bool:
        return is_algebraic(self.pole) and bool(imag(self.pole))

    def terms(self) -> list[tuple[Matrix, Scalar]]:
        """Its share of the sequence. The upper pole of a conjugate pair has that of both."""
        if not self.is_turning:
            return [(self.residue, self.sequence)]
        if sign(imag(self.pole)) < 0:
            return []
        c = self.residue * (2 / self.pole ** (self.times - 1))
        size, turn = self.binomial * power(absolute(self.pole), K), angle(self.pole) * K
        return [(c.map(real), size * cos(turn)), (-c.map(imag), size * sin(turn))]


@dataclass(frozen=True)
class Inversion:
    above: Matrix
    below: Poly
    """F(z)/z is a matrix of polynomials over this one."""
    parts: tuple[Part, ...]
    terms: tuple[tuple[Matrix, Scalar], ...]
    value: Matrix


def z_inversion(above: Matrix, poles: Sequence[Scalar]) -> Inversion:
    """For the strictly proper F(z)/z = above / Π(z - pole)."""
    below, parts = Poly.from_roots(poles, "z"), []
    for pole, times in multiplicities(poles):
        shift = Poly((pole, 1), "z")
        top, bottom = (
            Matrix([p(shift) for p in row] for row in above.rows),
            below(shift).coefficients[times:],
        )
        series: list[Matrix] = []
        for i in range(times):
            known = zip(bottom[1:], series[::-1], strict=False)
            left = sum((-M * b for b, M in known), top.map(itemgetter(i)))
            series.append(left * (1 / bottom[0]))
        parts += [Part(pole, times - i, M) for i, M in enumerate(series) if not M.is_zero]
    terms = tuple(term for part in parts for term in part.terms() if not term[0].is_zero)
    if any(part.is_turning for part in parts):  # Beside other waves, (-1)^k is best as cos(πk).
        terms = tuple((M, real(f)) for M, f in terms)
    value = sum((M * f for M, f in terms), zeros(*above.shape))
    return Inversion(above, below, tuple(parts), terms, value)
