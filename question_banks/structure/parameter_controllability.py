"""The values of a parameter in A or B at which a system is not controllable."""

from collections.abc import Callable
from dataclasses import replace
from math import isqrt
from operator import mul
from typing import Any

from eigensheet.algebra import (
    ONE,
    Condition,
    EigensheetError,
    Matrix,
    Poly,
    ProblemError,
    RatFunc,
    Scalar,
    System,
    as_ratfunc,
    assuming,
    cancel,
    common_denominator,
    content,
    declared,
    diag,
    hstack,
    imag,
    real_roots,
    roots,
    sign,
    substitute,
    symbols_in,
)
from eigensheet.algebra.letters import NO_LETTERS
from eigensheet.generator import given
from eigensheet.generator.constructions import hide_system
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Redraw, Stream, require
from eigensheet.generator.steps.parameters import evaluated, rank_loss
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.following import resembles
from eigensheet.grader.kinds import Fixed, Kind
from eigensheet.grader.reading import read_value
from eigensheet.question_banks.working import with_working

k = Poly.variable("k")
IN_K = Kind("matrix", "polynomial", "k")
CASES = ("no-value", "one-value", "several-values")


def _read(text: str) -> Any:
    """Polynomials in k, or else quotients of them."""
    try:
        return read_value(text, IN_K)
    except EigensheetError:
        return read_value(text, replace(IN_K, entries="rational"))


def _in_k(M: Matrix) -> Matrix:
    return M.map(lambda x: x + 0 * k)


def _blocks(A: Matrix, B: Matrix) -> list[Matrix]:
    blocks = [B]
    while len(blocks) < A.nrows:
        blocks.append((A @ blocks[-1]).map(lambda x: x + 0 * B[0, 0]))
    return blocks


def _determinant(AB: list[list[int]], i: int, j: int, value: int) -> int:
    """Of the controllability matrix of two or three states, with this value at (i, j) of [A b]."""
    AB = [list(row) for row in AB]
    AB[i][j] = value
    vectors = [[row[-1] for row in AB]]
    for _ in AB[1:]:
        vectors.append([sum(map(mul, row, vectors[-1])) for row in AB])
    if len(AB) == 2:
        return vectors[0][0] * vectors[1][1] - vectors[0][1] * vectors[1][0]
    u, v, w = vectors
    return sum(u[m] * (v[m - 2] * w[m - 1] - v[m - 1] * w[m - 2]) for m in range(3))


def _one_input(rng: Stream, n: int, count: int) -> tuple[Matrix, Matrix]:
    """With k in one entry, and a determinant of degree 1 or 2 that has so many rational roots."""
    for _ in range(30):
        AB = [
            [*(rng.integer(n - 6, 6 - n) for _ in range(n)), rng.integer(-2, 2)] for _ in range(n)
        ]
        i, j = rng.integer(0, n - 1), rng.integer(0, 2)
        left, c, right = (_determinant(AB, i, j, x) for x in (-1, 0, 1))
        a, b = (left + right) // 2 - c, (right - left) // 2
        square = b * b - 4 * a * c
        found = 1 if not a or not square else 2 * (square > 0)
        if not (a or b) or found != count or (count and isqrt(square) ** 2 != square):
            continue
        if all(content(x, ONE).denominator < 4 for x in real_roots(Poly((c, b, a), "k"))):
            M = _in_k(Matrix(AB).replaced(i, j, k))
            require(sum(map(bool, M[:, n].entries)) > 1)
            return M[:, :n], M[:, n]
    raise Redraw


def _two_inputs(rng: Stream, count: int) -> tuple[Matrix, Matrix]:
    """In modal coordinates, so many rows of B vanish for some k. Others do in one column only."""
    first, second = rng.sample(range(-4, 5), 2)
    rows = [
        [-first, 0 if count else rng.nonzero(2), 1],
        [-second, 0 if count == 2 else rng.nonzero(1), 1],
        [rng.integer(0, 1), 1, 0],
    ]  # The columns are b1 without its k, b2, and the multiple of k in b1.
    modal = System.of(diag(*rng.sample(range(-2, 3), 3)), Matrix(rows))
    system = hide_system(rng, modal, bound=4, basis_bound=2)
    B = Matrix([[a + slope * k, b] for a, b, slope in system.B.rows])
    return _in_k(system.A), _in_k(B)


def draw(rng: Stream, level: int, case: str) -> Givens:
    count = CASES.index(case)
    A, B = _two_inputs(rng, count) if level == 3 else _one_input(rng, level + 1, count)
    return {"A": A, "B": B}


def _quotients(M: Matrix, name: str) -> Matrix:
    """The givens are read as polynomials in k, with any other letter in their coefficients."""
    entries = [p.expr() for p in M.entries]
    if any(symbols_in(x) - {name} for x in entries):
        raise ProblemError(f"A or B holds k, but symbols makes {name} the parameter. Use only one.")
    found = [as_ratfunc(x, name) for x in entries]
    if any(f is None for f in found):
        raise ProblemError(f"each entry must be a polynomial in {name}, or a quotient of two")
    return Matrix.of(*M.shape, lambda i, j: found[i * M.ncols + j])


def _meets(condition: Condition, name: str, value: Scalar) -> bool:
    try:
        side = sign(substitute(condition.gap, {name: value}))
    except ZeroDivisionError:
        return False
    return side in {">": (1,), ">=": (0, 1), "!=": (-1, 1)}[condition.relation]


def solve(conventions: Conventions, A: Matrix, B: Matrix) -> Solution:
    letters = declared()
    if not letters and not any(isinstance(x, RatFunc) for x in A.entries + B.entries):
        return _solve(A, B)
    name, *others = letters.names or ("k",)
    if others:
        raise ProblemError("it takes one symbol, the parameter. Use numbers for the others.")
    with assuming(NO_LETTERS):
        both = _quotients(hstack(A, B), name)
        scale = common_denominator(both)
        cleared = both.map(lambda f: f.num * (scale // f.den))
        solution = _solve(
            cleared[:, : A.ncols],
            cleared[:, A.ncols :],
            lambda x: bool(scale(x)) and all(_meets(c, name, x) for c in letters.conditions),
            scale,
            bool(letters),
        )
    cleared_by = {"scale": scale if scale.degree else None, "is_limited": bool(letters.conditions)}
    return replace(solution, steps={**solution.steps, **cleared_by})


def _with_matrix(
    solution: Solution,
    blocks: list[Matrix],
    permits: Callable[[Scalar], bool],
    scale: Poly | None,
    is_declared: bool,
) -> Solution:
    """The working is the controllability matrix and, if it is square, its determinant.

    A `scale` has multiplied A and B, to clear the parameter from their denominators.
    """
    plain_kind = kinds.MATRIX if is_declared else Kind("matrix", "function", "k")
    name, is_square = blocks[0][0, 0].var, blocks[0].ncols == 1

    def matrix() -> Matrix:
        if scale is None:
            return hstack(*blocks)
        plain = (block.map(Poly.expr) for block in blocks)
        return hstack(*(M * (1 / scale.expr() ** i) for i, M in enumerate(plain, 1))).map(cancel)

    def first() -> list[Field]:
        C, kind = matrix(), IN_K if scale is None else plain_kind
        about = "the controllability matrix"
        fields = [ask.equal("ctrb", C, about, kind, fixed=Fixed(*C.shape))]
        if is_square:
            follows = Follows("ctrb", lambda M: M.det() if resembles(M, C) else NOTHING)
            scalar = replace(kind, shape="scalar")
            fields.append(ask.equal("det", C.det(), "its determinant", scalar, follows=follows))
        return fields

    def losing(own: Any) -> Any:
        M = own if isinstance(own, Matrix) else Matrix([[own]])
        if scale is not None:
            M = M.map(lambda x: as_ratfunc(x, name))
            common = common_denominator(M)
            M = M.map(lambda f: f.num * (common // f.den))
        loss = rank_loss(M)
        return NOTHING if loss is None else list(filter(permits, loss.values))

    def from_matrix(M: Matrix) -> Any:
        return losing(M) if resembles(M, matrix()) else NOTHING

    def from_determinant(own: Any) -> Any:
        """Only from one of the right degree, since a made-up one would have easy roots."""
        found, right = (
            as_ratfunc(x.expr() if scale is None else x, name) for x in (own, matrix().det())
        )
        return losing(own) if found and right and found.num.degree == right.num.degree else NOTHING

    follows = Follows("det", from_determinant) if is_square else Follows("ctrb", from_matrix)
    return with_working(solution, {"values": ("ctrb", "det")}, first, {"values": [follows]})


def _solve(
    A: Matrix,
    B: Matrix,
    permits: Callable[[Scalar], bool] = lambda _: True,
    scale: Poly | None = None,
    is_declared: bool = False,
) -> Solution:
    blocks, name = _blocks(A, B), B[0, 0].var
    loss = rank_loss(hstack(*blocks))
    if loss is None:
        raise ProblemError(
            f"the system is uncontrollable for every {name}, so no values can be listed"
        )
    values = list(filter(permits, loss.values))
    mistakes = [
        Mistake(
            "one minor only",
            "One minor that vanishes is not enough: other columns may keep the rank full.",
            list(filter(permits, loss.candidates)),
        ),
        Mistake(
            "complex values",
            f"The parameter {name} is real, so roots that are not real do not count.",
            test=lambda values: any(map(imag, values or ())),
        ),
        Mistake(
            "A singular",
            "These values make A singular. The test is on the controllability matrix.",
            compute=lambda: roots(A.det()) or values,
        ),
    ]
    about = f"the real values of {name} for which the system is not controllable"
    field = ask.distinct("values", values, about, mistakes=mistakes)
    steps = {"blocks": blocks, "loss": loss, "at": evaluated, "cleared": A}
    steps |= {"scale": None, "is_limited": False}
    solution = Solution(CASES[min(len(values), 2)], [field], steps)
    return _with_matrix(solution, blocks, permits, scale, is_declared)


FAMILY = Family(
    id="parameter-controllability",
    title="Controllability with a parameter",
    topic="Structure",
    cases=CASES,
    givens=tuple(replace(one, kind=IN_K, read=_read) for one in (given.A, given.B)),
    draw=draw,
    solve=solve,
    effort={1: (6, 12), 2: (17, 31), 3: (65, 130)},
    largest=99,
)
