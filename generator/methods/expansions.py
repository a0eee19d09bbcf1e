"""The row or column along which a person would expand a determinant of functions."""

from dataclasses import dataclass

from eigensheet.algebra import ONE, Matrix, Scalar, exp
from eigensheet.algebra.functions.domains import reduced
from eigensheet.algebra.scalars.forms import terms_of

Places = list[tuple[int, int]]


@dataclass(frozen=True)
class Term:
    weight: Scalar
    """An entry, with the sign of its place."""
    minor: Matrix
    value: Scalar


@dataclass(frozen=True)
class Expansion:
    factor: Scalar
    """An exponential that a whole line has in common, or 1."""
    source: str
    """The line that it is taken out of."""
    rest: Matrix
    line: str
    terms: tuple[Term, ...]

    @property
    def value(self) -> Scalar:
        return reduced(self.rest.det())


def _taken_out(M: Matrix, lines: dict[str, Places]) -> tuple[Scalar, str, Matrix]:
    for line, places in lines.items():
        exponents = {exponent for place in places for _, _, exponent in terms_of(M[place])}
        if len(exponents) == 1 and (exponent := exponents.pop()):
            rows = [list(row) for row in M.rows]
            for i, j in places:
                rows[i][j] *= exp(-exponent)
            return exp(exponent), line, Matrix(rows)
    return ONE, "", M


def easiest(square: Matrix) -> Expansion:
    """Along the line with the fewest terms."""
    n = square.nrows
    lines = {f"row {i + 1}": [(i, j) for j in range(n)] for i in range(n)}
    lines |= {f"column {j + 1}": [(i, j) for i in range(n)] for j in range(n)}
    factor, source, M = _taken_out(square, lines)
    best = min(lines, key=lambda line: sum(len(terms_of(M[place])) for place in lines[line]))
    terms = (
        Term(M[i, j] * (-1) ** (i + j), M.minor(i, j), reduced(M.minor(i, j).det()))
        for i, j in lines[best]
        if M[i, j]
    )
    return Expansion(factor, source, M, best, tuple(terms))
