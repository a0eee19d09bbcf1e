"""The powers of A and the output of a discrete-time system, as closed forms in k."""

from collections.abc import Callable
from typing import Any

from eigensheet.algebra import (
    ONE,
    ZERO,
    Matrix,
    Poly,
    ProblemError,
    Scalar,
    System,
    column,
    common_denominator,
    imag,
    power,
    roots,
    scalar,
    substitute,
    symbols_in,
)
from eigensheet.algebra.functions.sequences import K, sample, z_transform
from eigensheet.algebra.scalars.forms import terms_of
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide, pair, with_blocks
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.z_inversion import z_inversion
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.following import resembles
from eigensheet.grader.kinds import Fixed, Kind
from eigensheet.grader.reading import read_value
from eigensheet.grader.values import entries, vanishes

Vector = tuple[Scalar, ...]
IN_K = Kind("vector", "function", "k")
NAMED = {"step": "1", "unit step": "1", "impulse": "delta(k)", "pulse": "delta(k)", "ramp": "k"}
z = Poly.variable("z")


def draw(rng: Stream, level: int, case: str) -> Givens:
    """Level 1 has no input, level 2 a step from rest, and level 3 a start and an input."""
    a, b = rng.sample((-3, -2, -1, 2, 3, scalar(1) / 2, scalar(-1) / 2), 2)
    blocks: dict[str, list[tuple[Any, int]]] = {
        "distinct": [(a, 1), (b, 1)],
        "repeated": [(a, 2)],
        "complex": [(pair(*rng.choice(((0, 1), (0, 2), (1, 1), (-1, 1))))[0], 1)],
        "singular": [(a, 1), (0, 1)],
    }
    A, B, C = (
        hide(rng, with_blocks(blocks[case]) * 2, bound=10) / 2,
        rng.matrix(2, 1),
        rng.matrix(1, 2),
    )
    x0 = rng.matrix(2, 1, bound=3)
    require(System.of(A, x0 if level == 1 else B, C).minimal().n == 2 and not x0.is_zero)
    require(all(x.denominator <= 2 for x in A.entries))
    u = ONE * rng.integer(1, 3) if level == 2 else power(rng.choice((2, 3, -2)), K)
    inputs = {1: {"x0": x0.entries}, 2: {"u": (u,)}, 3: {"x0": x0.entries, "u": (u,)}}[level]
    return {"A": A, "B": B, "C": C, **inputs}


def _at(M: Matrix, k: int) -> Matrix:
    return M.map(lambda x: sample(x, k))


def solve(
    conventions: Conventions, x0: Vector | None = None, u: Vector | None = None, **matrices: Matrix
) -> Solution:
    """With neither x0 nor u, the input is a unit step."""
    system = System.of(**matrices)
    A, B, C, D, n = system.A, system.B, system.C, system.D, system.n
    start, inputs = column(x0 or [ZERO] * n), column(u or [ZERO if x0 else ONE] * B.ncols)
    spectrum = steps.spectrum(A, "z")
    adjugate = (
        Matrix.of(n, n, lambda i, j: z * int(i == j) - A[i, j]).adjugate().map(lambda p: p + z * 0)
    )
    powers = z_inversion(adjugate, spectrum.values)
    U = inputs.map(z_transform)
    if any(imag(c) for f in U.entries for c in f.num.coefficients + f.den.coefficients):
        raise ProblemError("the input u must be real at every k.")
    below = common_denominator(U.map(lambda f: f / z))
    driven = U.map(lambda f: f.num * below // (f.den * z))
    free, gain = C @ adjugate @ start, C @ adjugate @ B + D * spectrum.poly
    above = (free * below + gain @ driven).map(lambda p: p + z * 0)
    forced = roots(below) if below.degree else ()
    response = z_inversion(above, [*spectrum.values, *forced])
    y = response.value.entries if C.nrows > 1 else response.value[0, 0]

    def output(Ak: Matrix, k: int) -> Matrix:
        pushes = (_at(Ak, k - 1 - j) @ B @ _at(inputs, j) for j in range(k))
        return C @ sum(pushes, _at(Ak, k) @ start) + D @ _at(inputs, k)

    def following(own: Matrix) -> Any:
        """Only from a matrix that varies with k and has half of our entries or all of our modes."""
        modes = [{m[2] for x in M.entries for m in terms_of(x)} for M in (own, powers.value)]
        if not any(map(symbols_in, own.entries)) or (
            modes[0] != modes[1] and not resembles(own, powers.value)
        ):
            return NOTHING
        return lambda theirs: all(
            vanishes(_at(column(entries(theirs)), k) - output(own, k))
            for k in range(2 * n + len(forced) + 2)
        )

    def slip(name: str, message: str, M: Callable[[], Matrix]) -> Mistake:
        return Mistake(name, message, compute=lambda: M().entries if C.nrows > 1 else M()[0, 0])

    entrywise = Mistake(
        "entrywise power",
        "A power of A is a product of matrices, not the power of each entry.",
        compute=lambda: A.map(lambda x: power(x, K) if x else x),
    )
    slips = [
        slip(
            "input forgotten",
            "This is the response to x[0] alone. Add that to the input.",
            lambda: C @ powers.value @ start,
        ),
        slip(
            "initial state forgotten",
            "This is the response from rest. Add that to x[0].",
            lambda: response.value - C @ powers.value @ start,
        ),
        slip(
            "one step early",
            "This is y[k + 1]. Check your formula at k = 0.",
            lambda: response.value.map(lambda x: substitute(x, {"k": K + 1})),
        ),
    ]
    fields = [
        ask.sequence(
            "Ak",
            powers.value,
            "the power A^k, in terms of k",
            fixed=Fixed(n, n),
            mistakes=entrywise,
        ),
        ask.sequence(
            "y",
            y,
            "the output y[k], in terms of k",
            fixed=Fixed(C.nrows) if C.nrows > 1 else Fixed(),
            mistakes=slips,
            follows=Follows("Ak", following),
        ),
    ]
    values = spectrum.values
    kinds_of = {
        "singular": ZERO in values,
        "complex": any(map(imag, values)),
        "repeated": len(spectrum.distinct) < n,
    }
    return Solution(
        next((case for case, holds in kinds_of.items() if holds), "distinct"),
        fields,
        {
            "spectrum": spectrum,
            "powers": powers,
            "response": response,
            "U": U,
            "free": free,
            "gain": gain,
            "inputs": inputs,
            "start": start,
            "direct": lambda x, k: (A @ x + B @ _at(inputs, k), C @ x + D @ _at(inputs, k)),
        },
    )


FAMILY = Family(
    id="discrete-response",
    title="Response in discrete time",
    topic="Discrete time",
    cases=("distinct", "repeated", "complex", "singular"),
    givens=(
        *given.SYSTEM,
        given.Given("x0", kinds.VECTOR, size=("n",), optional=True),
        given.Given(
            "u",
            IN_K,
            size=("m",),
            optional=True,
            numbers="any",
            read=lambda text: read_value(NAMED.get(text.strip().lower(), text), IN_K),
        ),
    ),
    draw=draw,
    solve=solve,
    effort={1: (48, 85), 2: (60, 105), 3: (66, 115)},
    largest=99,
)
