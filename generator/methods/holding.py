"""The input matrix of a zero-order hold, with each function of time integrated once."""

from dataclasses import dataclass

from eigensheet.algebra import (
    TIME,
    ZERO,
    Matrix,
    Scalar,
    approx,
    cos,
    exp,
    eye,
    has_letters,
    imag,
    modes,
    real,
    sin,
    substitute,
    symbol,
)
from eigensheet.generator.steps.sampling import hold


@dataclass(frozen=True)
class Term:
    function: Scalar
    matrix: Matrix
    """The constants that multiply it."""
    formula: Scalar
    """Its integral over a period, in terms of the letter T."""
    integral: Scalar


def _term(function: Scalar, matrix: Matrix, T: Scalar) -> Term:
    held = hold(Matrix([[function]]), eye(1), T)
    formula = substitute(held.integral[0, 0], {"t": symbol("T")})
    return Term(function, matrix, formula, held.Bd[0, 0])


def terms(M: Matrix, T: Scalar) -> list[Term]:
    """A real matrix of time functions as a sum of real modes; empty if it holds letters."""
    found = [modes(x) or () for x in M.entries]
    every = [m for entry in found for m in entry]
    if has_letters(*(x for m in every for x in (m.rate, m.coefficient))):
        return []
    kinds = {(m.power, m.rate) for m in every if approx(m.rate).imag >= 0}
    parts = []
    for power, rate in sorted(kinds, key=lambda k: (approx(k[1]).imag, -approx(k[1]).real, k[0])):
        sums = [
            sum((m.coefficient for m in entry if (m.power, m.rate) == (power, rate)), ZERO)
            for entry in found
        ]
        K = Matrix([sums[i : i + M.ncols] for i in range(0, len(sums), M.ncols)])
        size, angle = TIME**power * exp(real(rate) * TIME), imag(rate) * TIME
        if imag(rate):
            parts += [(size * cos(angle), K.map(real) * 2), (size * sin(angle), K.map(imag) * -2)]
        else:
            parts.append((size, K))
    if sum((K * f for f, K in parts), M * 0) != M:
        return []
    return [_term(f, K, T) for f, K in parts if not K.is_zero]
