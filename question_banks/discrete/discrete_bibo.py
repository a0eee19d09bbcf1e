"""BIBO stability in discrete time, from the poles of the transfer function."""

from eigensheet.algebra import Matrix, Scalar, System, decided, disc, has_letters, scalar
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide_system, pair, with_parts, with_spectrum
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps import pole_tests
from eigensheet.question_banks import common_fields

PAIRS = {
    "inside": [(a, b) for a in range(8) for b in range(2, 8) if a * a + b * b < 100],
    "on-circle": [(6, 8), (8, 6), (0, 10)],
    "outside": [(5, 9), (6, 9), (7, 8), (8, 7), (8, 8), (9, 5), (9, 6), (10, 3), (10, 5)],
}
"""The real and imaginary parts of complex poles. The draw counts in tenths throughout."""


def draw(rng: Stream, level: int, case: str) -> Givens:
    a, b, c = map(scalar, rng.sample(range(-9, 10), 3))
    beyond = scalar(rng.sign() * rng.integer(11, 15))
    decisive = {"on-circle": scalar(10 * rng.sign()), "outside": beyond}.get(case, c)
    spare = beyond if case == "hidden-unstable-mode" else a
    shown: list[Scalar] = [decisive, b][: min(level, 2)]
    if level == 3:
        x, y = rng.choice(PAIRS.get(case, PAIRS["inside"]))
        shown = pair(rng.sign() * x, y)
    hidden = [spare] if case == "hidden-unstable-mode" or rng.chance(1, 3) else []
    system = with_parts(
        rng,
        with_spectrum(shown if hidden else [*shown, spare]),
        **{rng.choice(("unobservable", "uncontrollable")): with_spectrum(hidden)} if hidden else {},
        inputs=1,
        outputs=2 if level == 3 else 1,
        feedthrough=False,
    )
    system = hide_system(rng, system, bound=12 if level == 1 else 15, basis_bound=2)
    require(max(map(abs, system.C.entries)) <= 4 and max(map(abs, system.A.entries)) < 20)
    D = system.D.map(lambda _: rng.nonzero(2))
    return {"A": system.A / 10, "B": system.B / 10, "C": system.C, "D": D}


def solve(
    conventions: Conventions, A: Matrix, B: Matrix, C: Matrix, D: Matrix | None = None
) -> Solution:
    transfer = steps.transfer(System.of(A, B, C, D), "z")
    poles = pole_tests.poles(transfer)
    external = pole_tests.external(transfer.value, poles)
    hides = decided(lambda: pole_tests.is_schur(poles.hidden)) is False
    cases = {1: "outside", 0: "on-circle", -1: "hidden-unstable-mode" if hides else "inside"}
    numbers = [x for M in (A, B, C) for x in M.entries]
    decimals = not has_letters(*numbers) and all(1000 % x.denominator == 0 for x in numbers)
    fields = [common_fields.transfer(transfer), common_fields.poles(poles)]
    if (key := external.is_stable) is not None:
        fields.append(common_fields.bibo(poles, disc, pole_tests.is_schur, key=key))
    return Solution(
        cases[external.outermost],
        fields,
        {
            "transfer": transfer,
            "poles": poles,
            "CB": C @ B,
            "decimals": decimals,
            "external": external,
        },
        depends={"bibo": ""} if key is None else {},
    )


FAMILY = Family(
    id="discrete-bibo",
    title="BIBO stability in discrete time",
    topic="Discrete time",
    cases=("inside", "hidden-unstable-mode", "on-circle", "outside"),
    givens=given.SYSTEM,
    draw=draw,
    solve=solve,
    effort={1: (34, 58), 2: (88, 150), 3: (105, 175)},
    largest=2000,
)
