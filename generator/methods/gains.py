"""Pole placement by hand: what the gain can move, then matching coefficients or Ackermann."""

from dataclasses import dataclass
from fractions import Fraction
from math import prod

from eigensheet.algebra import (
    Matrix,
    Poly,
    Scalar,
    all_roots,
    aside,
    charpoly,
    companion,
    content,
    declared,
    diag,
    eye,
    factors,
    has_letters,
    hstack,
    imag,
    krylov,
    leverrier,
    orientation,
    real,
    vstack,
)
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.methods.combining import Move, moves
from eigensheet.generator.methods.ranks import reason
from eigensheet.generator.steps.elimination import Determinant, Reduction, determinant, ranking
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
    solution: Matrix

    @property
    def is_coupled(self) -> bool:
        """Whether some equation holds several unknowns."""
        return any(sum(map(bool, row[:-1])) > 1 for row in self.augmented.rows)

    @property
    def is_scaled(self) -> bool:
        """Whether the solutions are the multiples of one."""
        is_homogeneous = self.augmented.columns[-1].is_zero
        return is_homogeneous and len(self.chosen) == 1 and not self.solution.is_zero

    @property
    def moves(self) -> list[Move]:
        """The way by combining equations. There is none unless all numbers are rational."""
        numbers = (*self.augmented.entries, *self.solution.entries)
        if not all(isinstance(x, Fraction) for x in numbers):
            return []
        given = set() if self.is_scaled else set(self.chosen)
        return moves(self.augmented, self.solution, given, self.is_scaled)

    @property
    def is_whole(self) -> bool:
        return all(getattr(x, "denominator", 0) == 1 for x in self.solved.values or ())

    def others(self, names: list[str]) -> list[str]:
        return [name for j, name in enumerate(names) if j not in self.chosen]


def leading_to(M: Matrix, x: Matrix) -> Equations:
    """The equations with the matrix M that the column x solves. Its plainest entries are free."""
    known, chosen, values = M, {}, x.entries
    with aside():
        for j in sorted(range(M.ncols), key=lambda j: (bool(values[j]), len(str(values[j])))):
            if (more := vstack(known, eye(M.ncols)[[j], :])).rank() > known.rank():
                known, chosen[j] = more, values[j]
        rest = [j for j in range(M.ncols) if j not in chosen]
        solved = substitution(hstack(M[:, rest], M[:, rest] @ x[rest, :]))
    return Equations(hstack(M, M @ x), dict(sorted(chosen.items())), solved, x)


def null_basis(M: Matrix) -> Matrix:
    """In whole numbers. A single vector has the sign that one would choose in solving for it."""
    basis = whole(M.kernel().T).T
    steps = leading_to(M, basis).moves if basis.ncols == 1 else []
    chosen = (basis[move.unknown, 0] for move in steps if move.kind in ("scale", "free"))
    return basis * orientation(next(filter(None, chosen), Fraction(1)))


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
    line: str = ""
    """The letter for the columns of `b`, or its rows if `flipped`, where b or c would mislead."""

    def shown(self, M: Matrix) -> Matrix:
        return M.T if self.flipped else M

    def product(self, *factors: object) -> str:
        return " ".join(map(str, factors[::-1] if self.flipped else factors)).strip()

    def powers(self, count: int, a: str = "") -> list[str]:
        a = a or self.a
        return ["", a, *(f"{a}^{{{k}}}" for k in range(2, count))][:count]

    def part(self, j: int) -> str:
        """The name of one input's column, or of one output's row."""
        letter = self.line or ("c" if self.flipped else "b")
        return self.b if self.design.reach.B.ncols == 1 else f"{letter}_{j + 1}"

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
        """[B AB ...]. For several inputs, as much as gives its rank, but at least two blocks."""
        reach = self.design.reach
        if self.is_one_chain:
            return reach.chain
        if reach.B.ncols == 1 and reach.A.nrows <= 4:
            return hstack(*krylov(reach.A, reach.B, reach.A.nrows))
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
    def determinant(self) -> Determinant | None:
        """Of a regular 3 by 3 `kalman` as it is printed, unless its zeros show the rank."""
        M = self.shown(self.kalman)
        if M.shape != (3, 3) or self.design.reach.rest or has_letters(*M.entries):
            return None
        why = reason(M, 3)
        return determinant(M) if not why or why.is_reordered or why.determinant else None

    @property
    def spanning(self) -> Matrix:
        """The first columns of `kalman` that span it."""
        with aside():
            return self.kalman[:, list(self.kalman.pivots())]

    @property
    def untouched(self) -> tuple[Matrix, Matrix, Matrix]:
        """Rows W in small whole numbers with WB = 0, then WA, and the A_u with WA = A_u W."""
        rows = whole(self.design.reach.untouched[0]).rows
        W = Matrix([x * orientation(next(filter(None, row))) for x in row] for row in rows)
        return W, *self.moved(W)

    def moved(self, W: Matrix) -> tuple[Matrix, Matrix]:
        """WA and the A_u with WA = A_u W, for a basis W of the rows that no input reaches."""
        image = W @ self.design.reach.A
        block = W.T.solve(image.T)
        assert block is not None
        return image, block.T

    @property
    def has_plain_relations(self) -> bool:
        """Whether one sees at a glance how the rows of `kalman` depend on each other."""
        sizes = ([abs(x) for x in row if x] for row in self.untouched[0].rows)
        return all(len(row) < 3 or row == [1, 1, 1] for row in sizes)

    @property
    def single(self) -> tuple[Matrix, Matrix]:
        """The pair with one input that is left after the first feedback."""
        reach = self.design.reach
        A = reach.A if self.design.A0 is None else self.design.A0
        return A, reach.B.columns[reach.first]

    def is_matched(self, method: str) -> bool:
        """Whether to match coefficients: where det(sI - A + BK) is quick, unless one is told.

        Not where the gain would take an unknown that is left free as anything but zero.
        """
        if method or not self.design.rows:
            return method == "coefficients"
        return self.is_quick and not (self.design.reach.rest and any(self.matched.chosen.values()))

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
        weights = Matrix(
            [share[power] for share in shares] for power in reversed(range(len(shares)))
        )
        weights = Matrix(row for row in weights.rows if any(row))
        return leading_to(weights, self.design.row.T * -self.sign)

    def alone(self, j: int) -> tuple[Scalar, ...]:
        """The weights of b, Ab, ... in the first such product that is nothing new, for input j."""
        A, B = self.design.reach.A, self.design.reach.B
        products = hstack(*krylov(A, B.columns[j], A.nrows + 1))
        with aside():
            rank = products.rank()
            weights = products[:, :rank].solve(products.columns[rank]) if rank else None
        return () if weights is None else weights.entries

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


def assigned(design: Placement) -> Matrix | None:
    """For an observer with two states and an invertible C: a plain matrix for A - LC to equal.

    Of those that show the desired eigenvalues, the first that leaves L whole.
    """
    A, C, p = design.reach.A.T, design.reach.B.T, design.desired
    is_rational = all(isinstance(x, Fraction) for x in (*A.entries, *C.entries, *p.coefficients))
    if C.shape != (2, 2) or not is_rational or not C.is_invertible:
        return None
    roots = all_roots(p)
    x, y = real(roots[0]), imag(roots[0])
    plain = diag(*roots) if not y else Matrix([[x, y], [-y, x]])
    if not all(isinstance(entry, Fraction) for entry in plain.entries):
        plain = companion(p)
    options = (plain, plain[::-1, ::-1])
    return min(options, key=lambda D: ((A - D) @ C.inv()).integers() is None)


@dataclass(frozen=True)
class ReducedObserver:
    N: Matrix
    S: Matrix
    Abar: Matrix
    Bbar: Matrix
    direct: Matrix
    """A21 - N A11."""
    injection: Matrix
    SA: Matrix
    AS: Matrix


def reduced(
    A: Matrix, B: Matrix, C: Matrix, W: Matrix, design: Placement, target: Matrix | None
) -> ReducedObserver | None:
    """In the coordinates (Cx, Wx), with the gain of `design` or the one that gives `target`."""
    if design.L is None:
        return None
    with aside():
        T, p = vstack(C, W), C.nrows
        split = T @ A @ T.inv()
        N = design.L if target is None else (split[p:, p:] - target) @ split[:p, p:].inv()
    S, Abar = W - N @ C, split[p:, p:] - N @ split[:p, p:]
    direct = split[p:, :p] - N @ split[:p, :p]
    return ReducedObserver(N, S, Abar, S @ B, direct, direct + Abar @ N, S @ A, Abar @ S)


def has_quick_determinant(M: Matrix, limit: int = 3000) -> bool:
    """Up to 3 by 3, or 4 by 4 with a line of three zeros, and with products below `limit`."""
    if has_letters(*M.entries):
        return False
    if M.nrows < 3:
        return True
    is_sparse = any(sum(map(bool, line)) < 2 for line in (*M.rows, *M.T.rows))
    sizes = [[abs(getattr(x, "numerator", 100)) for x in row] for row in M.rows]
    largest = min(prod(map(max, sizes)), prod(map(max, zip(*sizes, strict=True))))
    return M.nrows <= 3 + is_sparse and bool(largest < limit)


def eigenpair(M: Matrix, p: Poly) -> tuple[Scalar, Matrix] | None:
    """The smallest rational root of M's polynomial p, and an eigenvector in whole numbers."""
    if not all(isinstance(x, Fraction) for x in M.entries):
        return None
    roots = [-x for f, _ in factors(p) if f.degree == 1 and isinstance(x := f[0], Fraction)]
    if not roots:
        return None
    root = min(roots, key=abs)
    vector = whole((M - eye(M.nrows) * root).kernel().columns[0].T).T
    return root, vector * orientation(next(filter(None, vector.entries)))


def outputs(C: Matrix, equilibria: Matrix) -> Matrix:
    """The output at each column (x, u)."""
    return C @ equilibria[: C.ncols, :]


def drift(design: Placement, state: Matrix) -> Matrix:
    """The closed loop's derivative in this state, without a reference."""
    assert design.closed is not None
    return design.closed @ state
