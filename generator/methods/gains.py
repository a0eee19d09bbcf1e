"""Pole placement by hand: what the gain can move, then matching coefficients or Ackermann."""

from dataclasses import dataclass

from eigensheet.algebra import Matrix, Poly, charpoly, content, declared, eye, hstack
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.steps.placement import Placement


def whole(M: Matrix) -> Matrix:
    """With each row scaled to the smallest whole numbers, if all entries are rational."""
    if not all(hasattr(x, "denominator") for x in M.entries):
        return M
    return Matrix([[x / content(*row) for x in row] for row in M.rows])


@dataclass(frozen=True)
class Pair:
    """A design under the names of a solution, whose closed loop is `a` + sign `b` `gain`.

    An observer is worked out on the dual pair but printed `flipped`, so as A - LC itself.
    """

    design: Placement
    a: str
    b: str
    gain: str
    sign: int = -1
    flipped: bool = False

    def shown(self, M: Matrix) -> Matrix:
        return M.T if self.flipped else M

    def product(self, *factors: object) -> str:
        return " ".join(map(str, factors[::-1] if self.flipped else factors)).strip()

    def powers(self, count: int, a: str = "") -> list[str]:
        a = a or self.a
        return ["", a, *(f"{a}^{{{k}}}" for k in range(2, count))][:count]

    def part(self, j: int) -> str:
        """The name of one input's column, or of one output's row."""
        return (
            self.b if self.design.reach.B.ncols == 1 else f"{'c' if self.flipped else 'b'}_{j + 1}"
        )

    @property
    def unknown(self) -> str:
        """The letter for entries of the gain, which is none of the problem's own."""
        letter = next(c for c in reversed(self.gain) if c.isupper()).lower()
        if any(name.rstrip("_0123456789") == letter for name in declared().names):
            return r"\kappa"
        return r"\ell" if letter == "l" else letter

    @property
    def is_one_chain(self) -> bool:
        """Whether a single input reaches every state."""
        return not (self.design.reach.rest or self.design.reach.helpers)

    @property
    def kalman(self) -> Matrix:
        """As much of [B AB ...] as it takes to see its rank."""
        reach = self.design.reach
        if self.is_one_chain:
            return reach.chain
        found = block = reach.B
        for _ in range(reach.A.nrows - 1):
            rank, block = found.rank(), reach.A @ block
            if rank == reach.A.nrows:
                break
            found = hstack(found, block)
            if found.rank() == rank:
                break
        return found

    @property
    def independent(self) -> list[int]:
        """The first columns of `kalman` that span it."""
        M = self.kalman
        ranks = [0, *(M[:, : j + 1].rank() for j in range(M.ncols))]
        return [j for j in range(M.ncols) if ranks[j + 1] > ranks[j]]

    @property
    def minor(self) -> Matrix:
        columns = self.kalman.columns
        return hstack(*(columns[j] for j in self.independent))

    @property
    def untouched(self) -> tuple[Matrix, Matrix, Matrix]:
        """Rows W in small whole numbers with WB = 0, then WA, and the A_u with WA = A_u W."""
        reach = self.design.reach
        W = whole(reach.untouched[0])
        block = W.T.solve((W @ reach.A).T)
        assert block is not None
        return W, W @ reach.A, block.T

    @property
    def single(self) -> tuple[Matrix, Matrix]:
        """The pair with one input that is left after the first feedback."""
        reach = self.design.reach
        A = reach.A if self.design.A0 is None else self.design.A0
        return A, reach.B.columns[reach.first]

    def is_matched(self, method: str) -> bool:
        """Whether to match coefficients: where det(sI - A + BK) is quick, unless one is told."""
        return method == "coefficients" if method else self.is_quick

    @property
    def is_quick(self) -> bool:
        """Whether the system is small, or the unknowns stand in one row of a simple matrix."""
        A, b = self.single
        driven = [i for i, x in enumerate(b.entries) if x]
        others = (row for i, row in enumerate(A.rows) if i not in driven)
        is_simple = A.nrows == 3 or all(sum(map(bool, row)) <= 1 for row in others)
        return A.nrows <= 2 or (len(driven) == 1 and is_simple)

    @property
    def affine(self) -> tuple[Poly, list[Poly]]:
        """The closed loop's polynomial without a gain, and what each entry of the gain adds."""
        A, b = self.single
        free = charpoly(A)
        return free, [charpoly(A + b @ e.T * self.sign) - free for e in eye(A.nrows).columns]


def pair(design: Placement, conventions: Conventions) -> Pair:
    """With the course's letter and sign."""
    if design.dual:
        return Pair(design, "A", "C", conventions.observer_gain, flipped=True)
    return Pair(design, "A", "B", conventions.gain, conventions.feedback_sign)


def outputs(C: Matrix, equilibria: Matrix) -> Matrix:
    """The output at each column (x, u)."""
    return C @ equilibria[: C.ncols, :]
