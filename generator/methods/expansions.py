"""A determinant of functions as a person would expand it, and why it is zero or not."""

from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import ONE, Matrix, Scalar, as_ratfunc, exp, substitute, symbols_in
from eigensheet.algebra.functions.domains import reduced
from eigensheet.algebra.scalars.forms import terms_of
from eigensheet.generator.steps.elimination import Determinant, determinant
from eigensheet.generator.steps.time_varying import rate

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


def shared_exponential(x: Scalar) -> Scalar:
    """The one that all its terms have, or 1."""
    return _taken_out(Matrix([[x]]), {"entry": [(0, 0)]})[0]


def without_exponential(x: Scalar) -> Scalar:
    """Divided by the exponential that all its terms share, if they share one."""
    return reduced(_taken_out(Matrix([[x]]), {"entry": [(0, 0)]})[2][0, 0])


def multiple(w: Matrix) -> tuple[int, Scalar, int] | None:
    """Weights of two lines that give zero, as (i, factor, j): line i is factor times line j."""
    used = [(k, x) for k, x in enumerate(w.entries) if x]
    if len(used) != 2:
        return None
    ways = [(i, reduced(-b / a), j) for (i, a), (j, b) in (used[::-1], used)]
    return min(ways, key=lambda way: ("/" in str(way[1]), len(str(way[1]))))


def growth(M: Matrix) -> Scalar | None:
    """The polynomial in t that takes the first column to the second, if there is one."""
    pairs = [(row[0], row[1]) for row in M.rows]
    f = next((reduced(y / x) for x, y in pairs if x), None)
    if f is None or any(reduced(y - f * x) for x, y in pairs):
        return None
    ratio = as_ratfunc(f, "t") if symbols_in(f) == {"t"} else None
    return f if isinstance(f, Fraction) or (ratio and not ratio.den.degree) else None


def derivatives(M: Matrix) -> Matrix:
    """Of each entry, with respect to t."""
    return rate(M)


def easiest(square: Matrix) -> Expansion:
    """Along the line with the most zeros, and of those with the fewest terms."""
    n = square.nrows
    lines = {f"row {i + 1}": [(i, j) for j in range(n)] for i in range(n)}
    lines |= {f"column {j + 1}": [(i, j) for i in range(n)] for j in range(n)}
    factor, source, M = _taken_out(square, lines)
    sizes = {line: [len(terms_of(M[p])) for p in places if M[p]] for line, places in lines.items()}
    best = min(lines, key=lambda line: (len(sizes[line]), sum(sizes[line])))
    terms = (
        Term(M[i, j] * (-1) ** (i + j), M.minor(i, j), reduced(M.minor(i, j).det()))
        for i, j in lines[best]
        if M[i, j]
    )
    return Expansion(factor, source, M, best, tuple(terms))


def at_time(square: Matrix, time: Scalar) -> Determinant | None:
    """The determinant at one time, for a 3 by 3 matrix with no zero to expand along."""
    if square.nrows != 3 or not all(square.entries):
        return None
    values = Matrix([[substitute(x, {"t": time}) for x in row] for row in square.rows])
    return determinant(values) if all(isinstance(x, Fraction) for x in values.entries) else None
