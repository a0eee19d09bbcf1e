"""Homogeneous equations solved by plain sums of rows, each of which gives one more unknown."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations, product
from math import log2

from eigensheet.algebra import Matrix, Scalar, approx, cancel, symbols_in

MOST_ROWS = 5
NEGLIGIBLE = 1e-9

Weights = tuple[tuple[int, Scalar | int], ...]


@dataclass(frozen=True)
class Step:
    weights: Weights
    """The rows that are combined, each with its factor."""
    equation: tuple[Scalar, ...]
    """Their combination, with the earlier formulas put in."""
    unknown: int
    formula: tuple[Scalar, ...] = ()
    """The coefficients of the unknowns that are left."""


def _sums(count: int) -> Iterator[tuple[tuple[int, int], ...]]:
    rows = range(count)
    yield from (((i, 1),) for i in rows)
    for size in (2, 3):
        for first, *others in combinations(rows, size):
            for signs in product((1, -1), repeat=size - 1):
                yield ((first, 1), *zip(others, signs, strict=True))
    for factor in (2, -2, 3, -3):
        yield from (((i, 1), (k, factor)) for i, k in permutations(rows, 2))


def _trouble(x: complex) -> float:
    """With this coefficient in a formula."""
    is_whole = abs(x - complex(round(x.real), round(x.imag))) < NEGLIGIBLE
    return 2 + abs(log2(abs(x))) + (abs(x.imag) > NEGLIGIBLE) + 5 * (not is_whole)


def _simplest(
    rows: Sequence[Sequence[complex]], aim: Sequence[float]
) -> tuple[Weights, int] | None:
    """The sum that gives the simplest formula, and its unknown. Floats only guide the choice."""
    found = []
    for weights in _sums(len(rows)):
        mixed = (sum(c * rows[i][j] for i, c in weights) for j in range(len(aim)))
        terms = [(j, x) for j, x in enumerate(mixed) if abs(x) > NEGLIGIBLE]
        work = sum(2 * abs(c) for _, c in weights) + sum(abs(x) for _, x in terms) / 100
        for j, x in reversed(terms):
            cost = work + aim[j] + 1.5 * sum(_trouble(y / x) for i, y in terms if i != j)
            found.append((cost, weights, j))
    return min(found, key=lambda choice: choice[0])[1:] if found else None


def by_sums(M: Matrix, rank: int) -> tuple[Step, ...]:
    """There are none if a formula that is used again would have fractions."""
    if M.nrows > MOST_ROWS or any(map(symbols_in, M.entries)):
        return ()
    aim = [0.5 * (1 in row) for row in M.kernel().rows]  # What can be taken as 1 should stay free.
    steps = []
    for left in reversed(range(rank)):
        if not (choice := _simplest([list(map(approx, row)) for row in M.rows], aim)):
            return ()
        weights, j = choice
        equation = (Matrix([[dict(weights).get(i, 0) for i in range(M.nrows)]]) @ M).map(cancel)
        if not equation[0, j]:
            return ()
        scaled = equation.map(lambda x, pivot=equation[0, j]: cancel(x / pivot))
        if left and any("/" in str(x) for x in scaled.entries):
            return ()
        formula = tuple(-x * (i != j) for i, x in enumerate(scaled.entries))
        steps.append(Step(weights, equation.entries, j, formula))
        M = (M - M[:, j] @ scaled).map(cancel)
    return tuple(steps)
