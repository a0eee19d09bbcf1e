"""What the two time-varying families share: the draw of a pair, and the fields of the rank test."""

from collections.abc import Callable
from typing import Any

from eigensheet.algebra import TIME, Matrix, exp, eye, hstack, symbols_in
from eigensheet.algebra.scalars.forms import terms_of
from eigensheet.generator.family import Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.time_varying import largest_minor, rank_test, rate
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.kinds import Fixed, Kind
from eigensheet.question_banks import common_fields

IN_TIME = Kind("matrix", "function", "t")
A = Given("A", IN_TIME, ("n", "n"), numbers="real")
B = Given("B", IN_TIME, ("n", "m"), numbers="real")
C = Given("C", IN_TIME, ("p", "n"), numbers="real")


def pair(rng: Stream, level: int, controllable: bool) -> tuple[Matrix, Matrix]:
    """The last state is cut off or not, and then mixed with another by a shear, which may vary."""
    n = 2 if level == 1 else 3
    last, j = n - 1, rng.integer(0, n - 2)
    rows = [list(row) for row in rng.matrix(n, n).rows]
    b = [*(rng.nonzero(2) if i == j else rng.integer(-1, 1) for i in range(last)), 0]
    rows[last][:last] = [0] * last
    if controllable:
        rows[last][rng.integer(0, n - 2)] = rng.nonzero(2)
    for i, k in rng.sample([(i, k) for i in range(n) for k in range(n) if i < last or k == i], 2):
        rows[i][k] = rng.nonzero(2) * TIME
    varies = rng.chance(1, 3)
    c = rng.sign() * TIME if varies else rng.nonzero(2)
    T, inverse = eye(n).replaced(last, j, c), eye(n).replaced(last, j, -c)
    if level == 3:
        i, growth = rng.integer(0, last), exp(rng.nonzero(2) * TIME)
        T, inverse = eye(n).replaced(i, i, growth) @ T, inverse @ eye(n).replaced(i, i, 1 / growth)
    state = (T @ Matrix(rows) + rate(T)) @ inverse
    require(all(len(terms_of(x)) < 3 for x in state.entries))
    require(any(map(symbols_in, state.entries)))
    inputs, order = T @ Matrix([x] for x in b), rng.shuffled(range(n))
    return (
        Matrix.of(n, n, lambda i, k: state[order[i], order[k]]),
        Matrix([inputs[i, 0]] for i in order),
    )


def solution(state: Matrix, inputs: Matrix, *, dual: bool) -> Solution:
    """The test matrix, transposed if `dual`, and the verdict."""
    test = rank_test(state, inputs)
    name, adjective = ("N", "observable") if dual else ("M", "controllable")
    layout = "under one another" if dual else "side by side"
    about = f"the matrix with {name}0, {name}1, ... {layout}, in t"

    def turned(M: Matrix) -> Matrix:
        return M.T if dual else M

    def built(product: int, change: int) -> Callable[[], Matrix]:
        def compute() -> Matrix:
            blocks = [inputs]
            for _ in range(state.nrows - 1):
                blocks.append(state @ blocks[-1] * product + rate(blocks[-1]) * change)
            return turned(hstack(*blocks))

        return compute

    def verdict(typed: Matrix) -> Any:
        """Only after a real attempt, in which the first block is right and the rest is not idle."""
        M = turned(typed)
        first, rest = M.columns[: inputs.ncols], M.columns[inputs.ncols :]
        if first != inputs.columns or any(v.is_zero or v in first for v in rest):
            return NOTHING
        return len(largest_minor(M)[0]) == state.nrows

    forgotten = "The system varies in time, so each step also adds the derivative of the last."
    signs = "Check the sign of each of the two terms in the recursion that the problem states."
    mistakes = (
        Mistake("derivative forgotten", forgotten, compute=built(-1, 0)),
        Mistake("sign of A", signs, compute=built(1, 1)),
        Mistake("sign of the derivative", signs, compute=built(-1, -1)),
        Mistake(
            "other sign convention",
            "Some books use this recursion, in which both terms have the opposite sign. It gives "
            "the same rank, but use the one that the problem states.",
            compute=built(1, -1),
        ),
        Mistake(
            "derivative forgotten", f"{forgotten} Mind the sign of A too.", compute=built(1, 0)
        ),
    )
    fields = [
        ask.equal(
            name,
            turned(test.M),
            about,
            IN_TIME,
            fixed=Fixed(*turned(test.M).shape),
            weight=3,
            mistakes=mistakes,
        ),
        common_fields.whether(adjective, test.full is not None, follows=Follows(name, verdict)),
    ]
    case = adjective if test.full else f"un{adjective}"
    if test.full and not test.full.is_sure:
        return Solution(case, fields[:1], {"test": test}, depends={adjective: ""})
    return Solution(case, fields, {"test": test})
