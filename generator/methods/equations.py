"""Linear equations as they are solved by hand, with no more rows or steps than needed."""

from eigensheet.algebra import Matrix, eye
from eigensheet.generator.methods.ranks import reduced
from eigensheet.generator.steps.elimination import Kernel, Reduction, kernel


def contradiction(augmented: Matrix) -> int | None:
    """A row that says that zero is something else."""
    rows = enumerate(augmented.rows)
    return next((i for i, row in rows if row[-1] and not any(row[:-1])), None)


def is_solved(augmented: Matrix) -> bool:
    """Whether each equation just gives its unknown."""
    return bool(augmented[:, : augmented.ncols - 1] == eye(augmented.nrows))


def eliminated(augmented: Reduction) -> Reduction:
    """Until back substitution can begin, or a contradiction shows."""
    if contradiction(augmented.start) is not None:
        return Reduction(augmented.start, (), augmented.pivots)
    return reduced(augmented, lambda M: contradiction(M) is not None)


def independent_rows(M: Matrix) -> tuple[tuple[int, ...], Kernel]:
    """The first rows that span all of them, and the kernel as found from those."""
    rows = M.T.pivots()
    return rows, kernel(M[list(rows), :])
