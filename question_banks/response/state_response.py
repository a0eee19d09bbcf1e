"""The state and the output of a system, from an initial state and an input."""

from collections.abc import Callable
from typing import Any

from eigensheet.algebra import (
    TIME,
    ZERO,
    Matrix,
    ProblemError,
    Scalar,
    System,
    column,
    cos,
    exp,
    imag,
    sin,
    sympy_text,
    variables_in,
    zeros,
)
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide_system, pair, with_blocks, with_parts
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.methods.exponential import METHODS
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.time_response import (
    at_start,
    convolution,
    integral,
    modes_in,
    normal,
    response,
)
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.response.exponential_field import exponential_field

Vector = tuple[Scalar, ...]


def draw(rng: Stream, level: int, case: str) -> Givens:
    a, b, c = rng.sample(range(-3 if case == "sinusoid" else -4, 0), 3)
    w = rng.integer(1, 2)
    wave, z = rng.choice((sin, cos)), pair(-1, w)[0]
    structures: dict[int, list[list[tuple[Any, int]]]] = {
        1: [[(a, 1), (b, 1)]],
        2: [[(a, 2)] if case == "sinusoid" else [(z, 1)]],  # One source of sines is enough.
        3: [[(a, 1), (b, 1), (c, 1)], [(a, 2), (b, 1)]],
    }
    blocks = rng.choice(structures[level])
    other = rng.choice(x for x in range(-4, 0) if x not in dict(blocks))
    u = {"step": 1, "exponential": exp(other * TIME), "sinusoid": wave(TIME)}.get(case)
    if u is None and blocks[0][0] == z:
        blocks, u = [(pair(0, w)[0], 1)], wave(w * TIME)
    amplitude = rng.sign() * rng.choice((2, 4, 5, 10) if case == "sinusoid" else (1, 2, 3, 4, 6))
    system = with_parts(rng, with_blocks(blocks), feedthrough=level > 1)
    system = hide_system(rng, system, bound=7, basis_bound=2)
    x0 = rng.matrix(system.n, 1, 3)
    require(not x0.is_zero and sum(map(bool, system.C.entries)) > 1)
    return {**vars(system), "x0": x0.entries, "u": (ZERO + amplitude * (u or exp(a * TIME)),)}


def _similar(key: Matrix, rule: Callable[[Matrix], Matrix]) -> Callable[[Matrix], Any]:
    """A rule for functions with half the modes of the key, so that made-up ones earn nothing."""

    def guarded(own: Matrix) -> Any:
        own = own.T if own.shape != key.shape else own
        rates, right = ({mode.rate for mode in modes_in(*M.entries)} for M in (own, key))
        full = 2 * sum(map(bool, own.entries)) > sum(map(bool, key.entries))
        return rule(own) if full and 2 * len(rates & right) >= len(right) else NOTHING

    return guarded


def solve(
    conventions: Conventions, x0: Vector | None = None, u: Vector | None = None, **matrices: Matrix
) -> Solution:
    system = System.of(**matrices)
    A, B, C, D = system.A, system.B, system.C, system.D
    start, inputs = column(x0) if x0 else zeros(system.n, 1), column(u) if u else zeros(B.ncols, 1)
    inputs = inputs.map(normal)
    if any(variables_in(x) - {"t"} for x in inputs.entries):
        raise ProblemError("the input u may depend on t only.")
    spectrum = steps.spectrum(A)
    spaces = steps.eigenspaces(spectrum)
    exponential = steps.exponential(A, spaces)
    found = response(system, exponential, start, inputs)
    rates = [mode.rate for mode in modes_in(*inputs.entries)]
    resonant = [value for value, _ in spectrum.distinct if value in rates]
    case = "sinusoid" if any(map(imag, rates)) else "exponential" if any(rates) else "step"

    def state(E: Matrix) -> Matrix:
        rows = (zip(row, inputs.entries, strict=True) for row in (E @ B).rows)
        return E @ start + column(sum(convolution(*each) for each in row) for row in rows)

    def slips(seen: Callable[[Matrix], Matrix]) -> list[Mistake]:
        return [
            Mistake(
                "initial state forgotten",
                "This is the response from rest. Add what the initial state contributes.",
                compute=lambda: seen(found.forced),
            ),
            Mistake(
                "input forgotten",
                "The input does not drive your state. Add the convolution integral.",
                compute=lambda: seen(found.free),
            ),
            Mistake(
                "no convolution",
                "The exponential in the integral is e^(A(t - τ)), and not e^(Aτ).",
                compute=lambda: seen(found.free + (exponential.value @ B @ inputs).map(integral)),
            ),
        ]

    def output(x: Matrix) -> Matrix:
        return C @ x + D @ inputs

    direct = Mistake("D forgotten", "The output is Cx + Du. Add Du.", compute=lambda: C @ found.x)
    return Solution(
        "resonance" if resonant else case,
        [
            exponential_field(A, exponential),
            ask.signal(
                "x",
                found.x,
                "the state x(t), as a vector",
                fixed=Fixed(A.nrows, 1),
                weight=5,
                mistakes=slips(lambda x: x),
                follows=Follows("expAt", _similar(exponential.value, state)),
            ),
            ask.signal(
                "y",
                found.y,
                "the output y(t)",
                fixed=Fixed(C.nrows, 1),
                mistakes=[direct, *slips(output)],
                follows=Follows("x", _similar(found.x, output)),
            ),
        ],
        {
            "spectrum": spectrum,
            "spaces": spaces,
            "exponential": exponential,
            "response": found,
            "resonant": resonant,
            "start": start,
            "inputs": inputs,
            "u0": inputs.map(at_start),
        },
    )


FAMILY = Family(
    id="state-response",
    title="State and output response",
    topic="Time response",
    cases=("step", "exponential", "sinusoid", "resonance"),
    givens=(
        *given.SYSTEM,
        Given("x0", kinds.VECTOR, ("n",), optional=True, numbers="real"),
        Given(
            "u",
            kinds.Kind("vector", "time", "t"),
            ("m",),
            optional=True,
            write=lambda u: sympy_text(u if len(u) > 1 else u[0]),
        ),
    ),
    draw=draw,
    solve=solve,
    methods=METHODS,
    effort={1: (104, 172), 2: (132, 225), 3: (260, 410)},
    largest=120,
)
