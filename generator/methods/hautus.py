"""The Hautus test by eigenvectors. Everything is found for the input, and turned for the output."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import permutations

from eigensheet.algebra import (
    Matrix,
    Scalar,
    approx,
    conjugate,
    decided,
    declared,
    half_plane,
    hstack,
    imag,
)
from eigensheet.generator.methods.kernels import scale
from eigensheet.generator.methods.ranks import reason
from eigensheet.generator.methods.unknowns import Solved, solved
from eigensheet.generator.steps.elimination import Kernel, kernel
from eigensheet.generator.steps.spectrum import Characteristic, characteristic
from eigensheet.generator.steps.structure import Hautus, RankTest, controllability, observability

AT_A_GLANCE = 4
"""The largest sum of the sizes of the weights in a combination that needs no working."""


def _plainest(v: Matrix) -> Matrix:
    """A complex or irrational vector looks very different according to which entry is rational."""
    multiples = [v.primitive(), *((v * (1 / x)).primitive() for x in v.entries if x)]
    return min(multiples, key=lambda u: sum(len(str(x)) for x in u.entries))


def _left_kernel(M: Matrix) -> Matrix:
    return hstack(*map(_plainest, M.T.kernel().columns)).T


@dataclass(frozen=True)
class Trial:
    value: Scalar
    shifted: Matrix
    """A - λI."""
    vectors: Matrix
    """The left eigenvectors as rows or, for the output, the right ones as columns."""
    product: Matrix
    """wB or Cv."""
    count: int
    is_paired: bool
    """Whether it settles the conjugate eigenvalue too."""

    @property
    def passes(self) -> bool:
        return self.product.rank() == self.count

    @property
    def is_evident(self) -> bool:
        """Whether one sees the combination of lines that gives zero at a glance."""
        sizes = [abs(approx(x)) for x in self.vectors.entries if x]
        return sum(sizes) <= AT_A_GLANCE or len(sizes) < 3

    @property
    def is_defective(self) -> bool:
        """Whether there are fewer eigenvectors than the multiplicity would suggest."""
        return (self.shifted @ self.shifted).rank() < self.shifted.nrows - self.count


def worked(trial: Trial, dual: bool) -> Kernel | None:
    """The equations for a single rational eigenvector that one does not see at a glance.

    At a repeated eigenvalue they also show that there is no other.
    """
    is_rational = all(isinstance(x, Fraction) for x in trial.vectors.entries)
    if not is_rational or trial.count > 1 or (trial.is_evident and not trial.is_defective):
        return None
    found = kernel(trial.shifted if dual else trial.shifted.T)
    return replace(found, basis=trial.vectors if dual else trial.vectors.T)


def crossed(trial: Trial, dual: bool) -> tuple[int, int, Scalar] | None:
    """For three states: two columns of A - λI, or rows for the output, and the multiple of their
    cross product that is the trial's only eigenvector. Their order makes it positive."""
    lines = (trial.shifted if dual else trial.shifted.T).rows
    if (
        len(lines) != 3
        or trial.count > 1
        or not all(isinstance(x, Fraction) for x in trial.shifted.entries)
    ):
        return None
    found = []
    for (i, a), (j, b) in permutations(enumerate(lines), 2):
        row = Matrix([[a[k - 2] * b[k - 1] - a[k - 1] * b[k - 2] for k in range(3)]])
        if not row.is_zero:
            found.append((i, j, scale(row, trial.vectors)))
    return max(found, key=lambda each: approx(each[2]).real)


def _pair(test: Hautus) -> tuple[Matrix, Matrix] | None:
    """A and B, or the transposes of A and C; None if eigenvectors are no use.

    With letters they may need other assumptions than the stated ones, and an eigenvalue without a
    closed form has none to write down.
    """
    if declared() or any(pencil.factor for pencil in test.pencils):
        return None
    first = test.pencils[0]
    assert first.reduction
    whole = first.reduction.start.T if test.dual else first.reduction.start
    return whole[:, : test.n].shifted(-first.value), whole[:, test.n :]


def polynomial(A: Matrix) -> Characteristic:
    """det(sI - A) with its working, where the eigenvalues themselves are out of reach."""
    return characteristic(A, "s")


def not_stable(test: Hautus) -> list[Scalar]:
    """The eigenvalues that may lie on the imaginary axis or to its right."""
    return [p.value for p in test.pencils if decided(partial(half_plane, p.value)) != -1]


def trials(test: Hautus, only: Collection[Scalar] | None = None) -> list[Trial] | None:
    """One for each eigenvalue, or for those in `only`, and one for a conjugate pair."""
    if (pair := _pair(test)) is None:
        return None
    A, B = pair
    is_real = not any(map(imag, hstack(A, B).entries))
    values = [p.value for p in test.pencils if only is None or p.value in only]
    found = []
    for k, value in enumerate(values):
        is_paired = is_real and bool(imag(value)) and conjugate(value) in values
        if is_paired and conjugate(value) in values[:k]:
            continue
        W = _left_kernel(shifted := A.shifted(value))
        N, vectors, product = (M.T if test.dual else M for M in (shifted, W, W @ B))
        found.append(Trial(value, N, vectors, product, W.nrows, is_paired))
    return found


def shortcut(test: Hautus) -> RankTest | None:
    """The rank test, which leaves only the eigenvectors that fail to be found."""
    if test.n < 3 or (pair := _pair(test)) is None:
        return None
    A, B = pair
    return observability(A.T, B.T) if test.dual else controllability(A, B)


@dataclass(frozen=True)
class Missed:
    """The rows W that may fail, WA, and L with WA = LW. For the output, each is transposed."""

    A: Matrix
    vectors: Matrix
    moved: Matrix
    L: Matrix
    is_evident: bool = False
    """Whether the vectors are the weights in the relations that gave the rank."""

    @property
    def is_invariant(self) -> bool:
        """If not, A takes the only candidate out of its line, and L is empty."""
        return bool(self.L.nrows)

    @property
    def characteristic(self) -> Characteristic:
        return characteristic(self.L, "λ")


def _moved(test: RankTest, columns: Matrix, is_evident: bool = False) -> Missed:
    images = (test.A if test.dual else test.A.T) @ columns
    L = columns.solve(images)
    found = (columns, images, Matrix([], 0) if L is None else L)
    vectors, moved, L = (M if test.dual else M.T for M in found)
    return Missed(test.A, vectors, moved, L, is_evident)


def spanning(test: RankTest) -> tuple[tuple[int, ...], Solved]:
    """The first independent columns of ctrb, or rows of obsv, and their equations for w or v."""
    M = test.matrix if test.dual else test.matrix.T
    lines = tuple(M.T.pivots())
    return lines, solved(M[list(lines), :])


def missed(test: RankTest) -> Missed:
    """The part that a rank test has shown to be hidden. L has the eigenvalues that fail."""
    line = "column" if test.dual else "row"
    if declared() or not test.rank:
        return _moved(test, (test.matrix if test.dual else test.matrix.T).kernel())
    why = reason(test.matrix, test.rank, line)
    if why and why.line == line and len(why.sifting.kept) == test.rank:
        return _moved(test, hstack(*(w.primitive() for w in why.sifting.weights.T.columns)), True)
    return _moved(test, spanning(test)[1].basis)


@dataclass(frozen=True)
class Narrowed:
    """What wB = 0, wAB = 0, ... leave of the rows that might fail."""

    blocks: tuple[Matrix, ...]
    equations: Solved
    left: Missed | None


def narrowed(test: RankTest) -> Narrowed:
    """With as few blocks as leave a single candidate, or only combinations that A keeps."""
    M, size = (
        (test.matrix if test.dual else test.matrix.T),
        sum(test.blocks[0].shape) - test.A.nrows,
    )
    enough = min(test.rank, test.A.nrows - 1)
    count = next(k for k in range(1, test.A.nrows + 1) if M[: k * size, :].rank() >= enough)
    equations = solved(M[: count * size, :])
    left = _moved(test, equations.basis) if equations.free else None
    return Narrowed(test.blocks[:count], equations, left)


def witnesses(m: Missed, values: Collection[Scalar], dual: bool) -> list[tuple[Scalar, Matrix]]:
    """For each rational eigenvalue that fails, the weights of the candidates in an eigenvector."""
    L = m.L if dual else m.L.T
    kernels = ((x, L.shifted(x).kernel()) for x in values if isinstance(x, Fraction))
    return [(x, found.columns[0].primitive()) for x, found in kernels if found.ncols]


def is_direct(test: RankTest, values: Collection[Scalar]) -> bool:
    """Whether to try these eigenvalues in turn, as the rank test leaves several to tell apart.

    Courses' copies of `structure.both` ask this.
    """
    if declared() or test.A.nrows - test.rank < 2 or not test.rank:
        return False
    L = missed(test).L
    return all(isinstance(x, Fraction) for x in values) and not L.shifted(L[0, 0]).is_zero
