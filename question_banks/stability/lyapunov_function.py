"""Lyapunov's direct method: the derivative of V along x' = f(x), and what its sign proves."""

from typing import Any

from eigensheet.algebra import (
    ZERO,
    ProblemError,
    Scalar,
    declared,
    derivative,
    substitute,
    symbol,
    variables_in,
)
from eigensheet.algebra.scalars.forms import terms_of
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import MAX_SIZE, Given
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.definiteness import Sign, local_sign
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.kinds import Kind

STATES = tuple(f"x{i}" for i in range(1, MAX_SIZE + 1))
LETTERS = ("x", "y", "z")
VERDICTS = ("asymptotically stable", "stable", "unstable", "inconclusive")
CASES = tuple(verdict.replace(" ", "-") for verdict in VERDICTS)


def draw(rng: Stream, level: int, case: str) -> Givens:
    """Couplings that leave V constant, and for each state a term that drains or feeds it."""
    n = 3 if level == 3 else 2
    x = [symbol(name) for name in STATES[:n]]
    weights, powers = [rng.integer(1, 3) for _ in x], [2] * n
    if level > 1:
        powers[rng.integer(0, n - 1)] = 4
    halves = [w * p // 2 * v ** (p - 1) for w, p, v in zip(weights, powers, x, strict=True)]
    sides = {"stable": [0, -1, -1], "unstable": [1] * 3, "inconclusive": [1, -1, -1]}
    signs = rng.shuffled(sides.get(case, [-1] * 3)[:n])
    f = [s * rng.integer(1, 4) * v ** rng.choice((1, 3)) for s, v in zip(signs, x, strict=True)]
    for i in range(n - 1):
        coupling = rng.sign() * (rng.choice(x) if level > 1 and rng.chance(1, 2) else 1)
        f[i], f[i + 1] = f[i] + coupling * halves[i + 1], f[i + 1] - coupling * halves[i]
    V = sum((w * v**p for w, p, v in zip(weights, powers, x, strict=True)), ZERO)
    return {"f": tuple(f), "V": V}


def _conclusion(V: Sign | None, Vdot: Sign | None) -> str | None:
    """None where a sign is not known, or where it would take Chetaev's theorem to say."""
    if V is None or Vdot is None or V.side == -1:
        return None
    if Vdot.is_definite and (V.side is None or Vdot.side == 1):
        return "unstable"
    if V.is_definite:
        return VERDICTS[not Vdot.is_definite] if Vdot.side in (0, -1) else "inconclusive"
    return "inconclusive" if V.side == 1 and Vdot.side in (0, -1) and not Vdot.is_definite else None


def _check(f: tuple[Scalar, ...], V: Scalar, states: tuple[str, ...]) -> None:
    if strays := set().union(*map(variables_in, (*f, V))) - set(states):
        raise ProblemError(
            f"{min(strays)} is no state. The entries of f are for {', '.join(states)}."
        )
    try:
        *rates, level = (substitute(g, dict.fromkeys(states, 0)) for g in (*f, V))
    except ZeroDivisionError:
        raise ProblemError("f and V must be defined at the origin.") from None
    if any(rates):
        raise ProblemError("f(0) is not zero. Shift the states so that the equilibrium is at 0.")
    if level or not V:
        raise ProblemError("V must be zero at the origin, and not everywhere. Subtract V(0).")


def solve(conventions: Conventions, f: tuple[Scalar, ...], V: Scalar) -> Solution:
    is_lettered = len(f) <= len(LETTERS) and set(variables_in(V)) <= set(LETTERS)
    states = (LETTERS if is_lettered else STATES)[: len(f)]
    _check(f, V, states)
    slopes = [derivative(V, x) for x in states]
    products = [slope * rate for slope, rate in zip(slopes, f, strict=True)]
    Vdot = sum(products, ZERO)
    signs = local_sign(V, states), local_sign(Vdot, states)
    verdict = _conclusion(*signs)

    def following(own: Scalar) -> Any:
        """Only from a derivative that has half of our terms, whatever their coefficients."""
        ours, theirs = terms_of(Vdot), terms_of(own)
        is_related = 2 * len(ours.keys() & theirs.keys()) >= max(len(ours), 1)
        return (is_related and _conclusion(signs[0], local_sign(own, states))) or NOTHING

    no_chain = Mistake(
        "no chain rule",
        "Multiply each partial derivative of V by the rate of its state, which f gives.",
        sum(slopes, ZERO),
    )
    semidefinite = Mistake(
        "only semidefinite",
        "Look for points other than the origin at which the derivative of V is zero.",
        test=lambda word: (word, verdict) == VERDICTS[:2],
    )
    converse = Mistake(
        "failed test",
        "A function V that fails to prove stability does not thereby prove instability.",
        test=lambda word: (word, verdict) == VERDICTS[2:],
    )
    kind = Kind("scalar", "function", states[0], states[1:])
    about = "the derivative of V along the solutions"
    rate = ask.equal("Vdot", Vdot, about, kind, weight=3, mistakes=no_chain)
    conclusion = ask.equal(
        "conclusion",
        verdict or "inconclusive",
        "asymptotically stable, stable, unstable or inconclusive",
        Kind("choice", choices=VERDICTS),
        weight=2,
        mistakes=[semidefinite, converse],
        follows=Follows("Vdot", following),
    )
    steps = {"states": states, "slopes": slopes, "products": products, "Vdot": Vdot}
    return Solution(
        CASES[VERDICTS.index(verdict or "inconclusive")],
        [rate, conclusion] if verdict else [rate],
        steps | {"signs": lambda: signs},
        depends={"conclusion": ""} if declared() and not verdict else {},
    )


FAMILY = Family(
    id="lyapunov-function",
    title="A Lyapunov function",
    topic="Stability",
    cases=CASES,
    givens=(
        Given(
            "f",
            Kind("vector", "function", "x", (*LETTERS[1:], *STATES)),
            size=("n",),
            numbers="real",
        ),
        Given("V", Kind("scalar", "function", "x", (*LETTERS[1:], *STATES)), numbers="real"),
    ),
    draw=draw,
    solve=solve,
)
