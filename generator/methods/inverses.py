"""The way in which a person inverts a matrix of this shape."""

from fractions import Fraction

from eigensheet.algebra import Matrix, eye, hstack
from eigensheet.generator.steps.elimination import Inverse, Reduction, RowOperation, Stage

FEW_OPERATIONS = 3


def operations(i: Inverse) -> list[RowOperation]:
    """Those that take the matrix to the identity, in order."""
    return (
        [step for stage in i.reduction.stages for step in stage.operations] if i.reduction else []
    )


def way(i: Inverse) -> str:
    M = i.matrix
    if eye(M.nrows) == M:
        return "identity"
    if M.nrows == 1:
        return "number"
    if Matrix.of(*M.shape, lambda r, c: M[r, c] if r == c else 0) == M:
        return "diagonal"
    if i.value == M.T:
        return "permutation" if set(M.entries) <= {0, 1} else "orthogonal"
    if M.nrows == 2:
        return "formula"
    if len(operations(i)) > FEW_OPERATIONS:
        return "adjugate" if M.nrows == 3 else "tableau"
    return "operations"


def tableau(i: Inverse) -> Reduction:
    """From [M I] until the left half has one entry in each row, by the easiest pivots."""
    if i.reduction and not all(isinstance(x, Fraction) for x in i.matrix.entries):
        return i.reduction
    n = i.matrix.nrows
    start = hstack(i.matrix, eye(n))
    rows, stages = [list(row) for row in start.rows], []
    places = [(r, c) for r in range(n) for c in range(n)]

    def trouble(place: tuple[int, int]) -> tuple[int, int]:
        r, c = place
        factors = [row[c] / rows[r][c] for row in rows if row[c]]
        fractions = sum(not isinstance(x, Fraction) or x.denominator > 1 for x in factors)
        return fractions, (len(factors) - 1) * sum(map(bool, rows[r][:n]))

    while places:
        r, c = min((place for place in places if rows[place[0]][place[1]]), key=trouble)
        places = [place for place in places if place[0] != r and place[1] != c]
        clearing = []
        for k in range(n):
            if k != r and (take := -rows[k][c] / rows[r][c]):
                rows[k] = [x + take * y for x, y in zip(rows[k], rows[r], strict=True)]
                clearing.append(RowOperation(k, r, 1, take))
        if clearing:
            stages.append(Stage(tuple(clearing), Matrix(rows)))
    return Reduction(start, tuple(stages), tuple(range(n)))


def chores(t: Reduction) -> list[str]:
    """What must still be done to the rows of a tableau for its left half to be I."""
    half = t.result[:, : t.result.nrows]
    is_unscaled = any(x not in (0, 1) for x in half.entries)
    return ["scaled"] * is_unscaled + ["put in order"] * (not all(half.diagonal))
