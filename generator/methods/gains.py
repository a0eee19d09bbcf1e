"""Pole placement by hand: what the gain can move, then matching coefficients or Ackermann."""

from dataclasses import dataclass, replace

from eigensheet.algebra import (
    Matrix,
    Poly,
    Scalar,
    aside,
    charpoly,
    content,
    declared,
    eye,
    hstack,
    leverrier,
    orientation,
    vstack,
)
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.steps.elimination import Reduction, ranking
from eigensheet.generator.steps.placement import Placement
from eigensheet.generator.steps.substitution import Solved, substitution


def whole(M: Matrix) -> Matrix:
    """With each row scaled to the smallest whole numbers, if all entries are rational."""
    if not all(hasattr(x, "denominator") for x in M.entries):
        return M
    return Matrix([[x / content(*row) for x in row] for row in M.rows])


@dataclass(frozen=True)
class Equations:
    """Linear equations, and the way to one solution of them."""

    augmented: Matrix
    chosen: dict[int, Scalar]
    """The values that we give to the free unknowns."""
    solved: Solved
    """For the other unknowns."""

    @property
    def is_whole(self) -> bool:
        return all(getattr(x, "denominator", 0) == 1 for x in self.solved.values or ())

    def others(self, names: list[str]) -> list[str]:
        return [name for j, name in enumerate(names) if j not in self.chosen]


def _without_echo(solved: Solved) -> Solved:
    """Without a last step that would only repeat the equation x = c that is left before it."""
    if len(solved.stages) > 1 and any(solved.stages[-2].formula[:-1]):
        before, last = solved.stages[-2:]
        left = dict(zip(before.targets, before.changed, strict=True))
        if last.source in left and left[last.source][last.unknown] == 1:
            return replace(solved, stages=solved.stages[:-1])
    return solved


def leading_to(M: Matrix, x: Matrix) -> Equations:
    """The equations with the matrix M that the column x solves. Its plainest entries are free."""
    known, chosen, values = M, {}, x.entries
    with aside():
        for j in sorted(range(M.ncols), key=lambda j: (bool(values[j]), len(str(values[j])))):
            if (more := vstack(known, eye(M.ncols)[[j], :])).rank() > known.rank():
                known, chosen[j] = more, values[j]
        rest = [j for j in range(M.ncols) if j not in chosen]
        solved = substitution(hstack(M[:, rest], M[:, rest] @ x[rest, :]))
    return Equations(hstack(M, M @ x), dict(sorted(chosen.items())), _without_echo(solved))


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
        """As much of [B AB ...] as it takes to reach its rank, but at least two blocks."""
        reach = self.design.reach
        if self.is_one_chain:
            return reach.chain
        found = block = reach.B
        for _ in range(reach.A.nrows - 1):
            if found.rank() == reach.A.nrows:
                break
            block = reach.A @ block
            found = hstack(found, block)
            if found.rank() == reach.rank:
                break
        return found

    @property
    def ranking(self) -> Reduction:
        """Of `kalman` as it is printed."""
        with aside():
            return ranking(self.shown(self.kalman))

    @property
    def spanning(self) -> Matrix:
        """The first columns of `kalman` that span it."""
        with aside():
            return self.kalman[:, list(self.kalman.pivots())]

    @property
    def untouched(self) -> tuple[Matrix, Matrix, Matrix]:
        """Rows W in small whole numbers with WB = 0, then WA, and the A_u with WA = A_u W."""
        reach = self.design.reach
        rows = whole(reach.untouched[0]).rows
        W = Matrix([x * orientation(next(filter(None, row))) for x in row] for row in rows)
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

    def cofactors(self, row: int) -> list[tuple[int, Poly]]:
        """Those in a row of sI - A, for `single`, that are not zero, each with its column."""
        terms = leverrier(self.single[0])[1][::-1]
        found = (Poly(term[j, row] for term in terms) for j in range(len(terms)))
        return [(j, cofactor) for j, cofactor in enumerate(found) if cofactor]

    @property
    def affine(self) -> tuple[Poly, list[Poly]]:
        """The closed loop's polynomial without a gain, and what each entry of the gain adds."""
        A, b = self.single
        free = charpoly(A)
        return free, [charpoly(A + b @ e.T * self.sign) - free for e in eye(A.nrows).columns]

    @property
    def matched(self) -> Equations:
        """The equations for the gain of `single` that matching coefficients gives."""
        assert self.design.row is not None
        shares = self.affine[1]
        weights = Matrix([share[power] for share in shares] for power in range(len(shares)))
        return leading_to(weights, self.design.row.T * -self.sign)

    def stalled(self, k: int) -> tuple[Scalar, ...]:
        """The weights with which the vectors of the chain add up to A times vector k."""
        reach = self.design.reach
        with aside():
            weights = reach.chain.solve(reach.A @ reach.chain.columns[k])
        assert weights is not None
        return weights.entries


def pair(design: Placement, conventions: Conventions) -> Pair:
    """With the course's letter and sign."""
    if design.dual:
        return Pair(design, "A", "C", conventions.observer_gain, flipped=True)
    return Pair(design, "A", "B", conventions.gain, conventions.feedback_sign)


def outputs(C: Matrix, equilibria: Matrix) -> Matrix:
    """The output at each column (x, u)."""
    return C @ equilibria[: C.ncols, :]


def drift(design: Placement, state: Matrix) -> Matrix:
    """The closed loop's derivative in this state, without a reference."""
    assert design.closed is not None
    return design.closed @ state
