"""Up to four unknowns from a few equations in rational numbers, with no augmented matrix."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from eigensheet.algebra import ONE, ZERO, Matrix, Scalar, aside, cancel, content, hstack, sign
from eigensheet.generator.methods.combining import Move, moves

MOST_UNKNOWNS, MOST_EQUATIONS = 4, 6
EVIDENT = 12
"""The largest bulk of a combination of two rows that one finds by trying."""


@dataclass(frozen=True)
class Dependence:
    """A row as a combination of at most two others, or of none if it is zero."""

    row: int
    others: tuple[int, ...]
    factors: tuple[Scalar, ...]

    @property
    def bulk(self) -> int:
        numbers = (x for x in self.factors if isinstance(x, Fraction))
        return sum(abs(x.numerator) * x.denominator**2 for x in numbers)

    @property
    def whole(self) -> "Dependence":
        """The same relation among three rows, solved for the one that leaves the least bulk."""
        weights = {self.row: -ONE, **dict(zip(self.others, self.factors, strict=True))}
        options = (
            _ordered(i, {k: -c / weights[i] for k, c in sorted(weights.items()) if k != i})
            for i in weights
        )
        return min(options, key=lambda d: d.bulk) if self.others[1:] else self

    def demands(self, right: Matrix) -> Scalar:
        """What the entry of a right-hand side in this row has to be."""
        return sum((c * right[k, 0] for k, c in zip(self.others, self.factors, strict=True)), ZERO)


@dataclass(frozen=True)
class Plan:
    dependences: tuple[Dependence, ...]
    """Those that let rows be dropped or, if there is no `system`, one that cannot be met."""
    rows: tuple[int, ...] = ()
    system: Matrix | None = None
    """The augmented matrix of these rows, in the smallest whole numbers."""
    is_scaled: bool = False
    free: tuple[int, ...] = ()
    moves: tuple[Move, ...] = ()
    solution: Matrix | None = None
    """Of the equations that the moves use, with zero for the free unknowns."""
    tested: tuple[tuple[int, Scalar], ...] = ()
    """The numbers of the other equations, each with what the solution makes of its left side."""
    is_cleared: bool = False
    """Whether the scaling removed fractions."""


def _ordered(row: int, factors: dict[int, Scalar]) -> Dependence:
    """With the positive terms first."""
    others = sorted(factors, key=lambda k: sign(factors[k]) < 0)
    return Dependence(row, tuple(others), tuple(factors[k] for k in others))


def _dependence(M: Matrix, i: int) -> Dependence | None:
    if M[i, :].is_zero:
        return Dependence(i, (), ())
    found = []
    for rows in (list(rows) for size in (1, 2) for rows in combinations(range(i), size)):
        if (weights := M[rows, :].T.solve(M[i, :].T)) and all(weights.entries):
            found.append(_ordered(i, dict(zip(rows, weights.entries, strict=True))))
    found = [d for d in found if len(d.others) == 1 or d.whole.bulk <= EVIDENT]
    return min(found, key=lambda d: (len(d.others), d.bulk), default=None)


def dependences(M: Matrix) -> list[Dependence]:
    """The rows of a rational matrix that plainly follow from those above them."""
    if not all(isinstance(x, Fraction) for x in M.entries):
        return []
    with aside():
        kept = M.T.pivots()
        return [d for i in range(M.nrows) if i not in kept and (d := _dependence(M, i))]


def plan(M: Matrix, right: Matrix) -> Plan | None:
    """None where the numbers are not rational, or a hidden dependence leaves unknowns free."""
    given, n = hstack(M, right), M.ncols
    is_small = 1 < n <= MOST_UNKNOWNS and M.nrows <= MOST_EQUATIONS
    if M.is_zero or not is_small or not all(isinstance(x, Fraction) for x in given.entries):
        return None
    plain = dependences(M)
    plain = plain if plain[1:] else [d.whole for d in plain]
    if broken := [d for d in plain if d.demands(right) != right[d.row, 0]]:
        return Plan((broken[0],))
    rows = [i for i in range(M.nrows) if all(d.row != i for d in plain)]
    system = Matrix(_simplest(row) for row in given[rows, :].rows)
    with aside():
        kept, pivots = system[:, :n].T.pivots(), list(M.pivots())
        if len(kept) < min(n, len(rows)):
            return None
        used = Matrix.of(*system.shape, lambda i, j: system[i, j] * int(i in kept))
        values = used[:, pivots].solve(used[:, n])
        assert values is not None
        x = Matrix.of(n, 1, lambda j, _: values[pivots.index(j), 0] if j in pivots else ZERO)
        free = tuple(j for j in range(n) if j not in pivots)
        left = (system[:, :n] @ x).entries
        tested = tuple((i + 1, value) for i, value in enumerate(left) if i not in kept)
        way = tuple(moves(used, x, set(free), scaled=False))
    is_scaled, is_cleared = system != given[rows, :], not given[rows, :].integers()
    return Plan(tuple(plain), tuple(rows), system, is_scaled, free, way, x, tested, is_cleared)


def _simplest(row: Sequence[Scalar]) -> list[Scalar]:
    """An equation in the smallest whole numbers. Scaling leaves no left side all negative."""
    size = content(*row)
    return [x / (-size if size != 1 and all(sign(x) != 1 for x in row[:-1]) else size) for x in row]


def common_factor(M: Matrix) -> tuple[Scalar, Matrix] | None:
    """M as a number such as 3/4 or π/2, times whole numbers with no common divisor."""
    first = next(filter(None, M.entries), None)
    if first is None:
        return None
    ratios = M.map(lambda x: cancel(x / first))
    if not all(isinstance(x, Fraction) for x in ratios.entries):
        return None
    size = content(*ratios.entries) * (-1 if str(first).startswith("-") else 1)
    return first * size, ratios / size
