"""The way in which a person inverts a matrix of this shape."""

from eigensheet.algebra import Matrix, eye
from eigensheet.generator.steps.elimination import Inverse, RowOperation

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
    if M.nrows == 3 and len(operations(i)) > FEW_OPERATIONS:
        return "adjugate"
    return "operations"
