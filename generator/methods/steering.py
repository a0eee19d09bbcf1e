"""The equations for an input sequence, solved with the few row operations that the eye finds."""

from collections.abc import Iterator, Sequence
from itertools import groupby, permutations

from eigensheet.algebra import Matrix, Scalar, column, eye, hstack
from eigensheet.generator.methods.equations import eliminated
from eigensheet.generator.steps.elimination import Reduction, RowOperation, Stage

Rows = tuple[tuple[int, ...], ...]
Path = tuple[tuple[RowOperation, Rows], ...]
KEPT, MOST_STEPS, LARGEST_MULTIPLE = 16, 3, 6
"""A longer search finds sequences of operations that no person would think of."""


def _left(rows: Rows, unknowns: set[int]) -> int:
    """How many of the unknowns back substitution does not reach."""
    rest = set(unknowns)
    held = [{j for j in rest if row[j]} for row in rows]
    while alone := next((new for row in held if len(new := row & rest) == 1), None):
        rest -= alone
    return len(rest)


def _moves(rows: Rows) -> Iterator[tuple[RowOperation, Rows]]:
    """Each way to clear an entry with a small whole multiple of another row."""
    for i, k in permutations(range(len(rows)), 2):
        pairs = list(zip(rows[i], rows[k], strict=True))
        for take in sorted({-x // y for x, y in pairs[:-1] if x and y and not x % y}):
            if abs(take) <= LARGEST_MULTIPLE:
                row = tuple(x + take * y for x, y in pairs)
                yield RowOperation(i, k, 1, take), (*rows[:i], row, *rows[i + 1 :])


def _search(start: Rows, unknowns: set[int], most: int) -> Path | None:
    """A beam search. Free unknowns are only proved free once the spare rows have vanished."""
    has_free = len(unknowns) < len(start[0]) - 1

    def remaining(rows: Rows) -> tuple[int, int, int]:
        spare = sum(map(any, rows)) - len(unknowns) if has_free else 0
        entries = [abs(x) for row in rows for x in row[:-1] if x]
        return _left(rows, unknowns) + spare, len(entries), sum(entries)

    paths: dict[Rows, Path] = {start: ()}
    for _ in range(most):
        found = {new: (*path, (op, new)) for old, path in paths.items() for op, new in _moves(old)}
        best = sorted(found, key=remaining)[:KEPT]
        if best and not remaining(best[0])[0]:
            return found[best[0]]
        paths = {rows: found[rows] for rows in best}
    return None


def _divided_first(found: Reduction) -> Iterator[Stage]:
    """The stages, with an arrow of its own for dividing a row that then clears the others."""
    before = found.start
    for stage in found.stages:
        first, *rest = stage.operations
        if rest and first.keep == 1 and not first.take:
            rows = list(before.rows)
            rows[first.row] = tuple(x / first.divisor for x in rows[first.row])
            yield Stage((first,), Matrix(rows))
            yield Stage(tuple(rest), stage.result)
        else:
            yield stage
        before = stage.result


def cancelling(found: Reduction) -> Matrix | None:
    """If work on one row clears its left side: the weights of the rows, then what is left."""
    steps = [step for stage in found.stages for step in stage.operations]
    if len({step.row for step in steps}) != 1 or any(found.result.rows[steps[0].row][:-1]):
        return None
    rows = eye(found.start.nrows)
    weights = rows[[steps[0].row], :]
    for step in steps:
        mixed = weights * step.keep + rows[[step.other], :] * step.take
        weights = Matrix([[x / step.divisor for x in mixed.entries]])
    weights = hstack(weights, weights @ found.start.columns[-1])
    return weights if next(filter(None, weights.entries)) != -1 else -weights


def weighted(weights: Sequence[Scalar], state: Sequence[Scalar]) -> Scalar:
    return (column(weights).T @ column(state))[0, 0]


def shortest(augmented: Reduction) -> Reduction:
    """The usual elimination, unless whole multiples of rows get there in fewer operations."""
    usual, M = eliminated(augmented), augmented.start
    is_whole = all(getattr(x, "denominator", 0) == 1 for x in M.entries)
    if not is_whole or M.ncols - 1 in augmented.pivots or M.nrows > 4 or M.ncols > 9:
        return usual
    steps = [step for stage in usual.stages for step in stage.operations]
    is_plain = all(step.keep == 1 and step.divisor == 1 for step in steps)
    start = tuple(tuple(map(int, row)) for row in M.rows)
    path = _search(start, set(augmented.pivots), min(MOST_STEPS, len(steps) - is_plain))
    if path is None:
        return Reduction(M, tuple(_divided_first(usual)), usual.pivots)
    groups = (list(group) for _, group in groupby(path, lambda move: move[0].other))
    stages = (Stage(tuple(op for op, _ in group), Matrix(group[-1][1])) for group in groups)
    return Reduction(M, tuple(stages), augmented.pivots)
