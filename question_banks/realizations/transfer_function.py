"""From a state-space model to its transfer function, poles, zeros and impulse response."""

from typing import Any

from eigensheet.algebra import (
    Matrix,
    Poly,
    RatFunc,
    Scalar,
    System,
    all_roots,
    assume_nonzero,
    charpoly,
    column,
    diag,
    imag,
    jordan_block,
)
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide_system
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.depending import assumed_so_far, if_formula
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps import pole_tests
from eigensheet.generator.steps.realization import assume_lowest_terms
from eigensheet.grader import ask
from eigensheet.grader.fields import Field, Follows, Mistake
from eigensheet.question_banks import common_fields


def draw(rng: Stream, level: int, case: str) -> Givens:
    n = level + 1
    places = rng.sample(range(-4, 3) if level < 3 else range(-3, 3), n + 1)
    poles, spare = places[:n], [x for x in range(-4, 4) if x not in places[:n]]
    if case in ("repeated-pole", "complex-poles"):
        poles[1] = poles[0]
    # A chain of first-order lags, in which whole zeros need only whole entries in C.
    A, B = diag(*poles) + jordan_block(0, n), column([0] * (n - 1) + [1])
    if case == "complex-poles":
        A = A.replaced(1, 0, -(rng.integer(1, 2) ** 2))
    count = n if case == "cancellation" and n == 2 else rng.integer(max(n - 2, 1), n)
    zeros = [rng.choice(spare) for _ in range(count)]
    if case == "cancellation":
        zeros[0] = rng.choice(poles)
    rest = Poly.from_roots(zeros) * rng.nonzero(3 if level == 1 else 2)
    weights: list[Any] = []
    for k, pole in enumerate(poles):  # The numerator in nested form has the entries of C in it.
        if k == 0 and A[1, 0]:
            rest, low = divmod(rest, charpoly(A[:2, :2]))
            weights += [low(pole), low[1]]
        elif k == len(weights):
            rest, low = divmod(rest, Poly((-pole, 1)))
            weights.append(low[0])
        require(all(-7 <= x <= 7 for x in weights))
    system = System(A, B, Matrix([weights]), Matrix([[rest[0]]]))
    return dict(
        vars(hide_system(rng, system.dual if rng.chance() else system, bound=6, basis_bound=2))
    )


def _zeros(G: Matrix) -> list[Scalar] | None:
    """None where they are not asked for: G is a matrix, or zero."""
    return all_roots(G[0, 0].num) if G.shape == (1, 1) and G[0, 0] else None


def _zeros_field(found: steps.Transfer, zeros: list[Scalar]) -> Field:
    mistakes = [
        Mistake(
            "cancelled zero kept",
            "A root that the numerator shares with the denominator is no zero. Cancel first.",
            compute=lambda: all_roots(found.total[0, 0]),
        ),
        Mistake(
            "D forgotten",
            "D changes the numerator. Bring it over the common denominator first.",
            compute=lambda: all_roots(RatFunc(found.numerator[0, 0], found.poly).num),
        ),
    ]
    follows = Follows("G", lambda G: all_roots(G[0, 0].num))
    about = "the zeros of G, with repeats"
    return ask.multiset("zeros", zeros, about, mistakes=mistakes, follows=follows)


def _case(poles: pole_tests.Poles) -> str:
    if poles.hidden.degree:
        return "cancellation"
    if any(map(imag, poles.values)):
        return "complex-poles"
    return "repeated-pole" if len(set(poles.values)) < len(poles.values) else "real-poles"


def solve(conventions: Conventions, **matrices: Matrix) -> Solution:
    found = steps.transfer(System.of(**matrices))
    for_G = assumed_so_far(found)
    G, poles = found.value, if_formula(lambda: pole_tests.poles(found))
    zeros = if_formula(lambda: _zeros(G))
    inversions = poles and if_formula(lambda: [steps.inversion(g) for g in G.entries])
    integrated = Mistake(
        "step response",
        "This is the response to a step. For an impulse, invert G(s) without a factor 1/s.",
        compute=lambda: common_fields.in_time(G.map(lambda g: g / Poly.variable())),
    )
    fields = {
        "G": common_fields.transfer(found),
        "poles": poles and common_fields.poles(poles),
        "zeros": None if zeros is None else _zeros_field(found, zeros),
        "impulse": common_fields.impulse(G, 3, integrated) if inversions else None,
    }
    if G.shape != (1, 1) or not G[0, 0]:
        del fields["zeros"]
    elif zeros is not None:
        assume_nonzero(G[0, 0].num.lead)
    if poles or zeros is not None:
        assume_lowest_terms(G)
    return Solution(
        _case(poles) if poles else "real-poles",
        [field for field in fields.values() if field],
        {
            "transfer": found,
            "poles": poles,
            "zeros": zeros,
            "inversions": inversions,
            "CB": found.system.C @ found.system.B,
        },
        depends={name: "" for name, field in fields.items() if not field},
        assumed_for={"G": for_G},
    )


FAMILY = Family(
    id="transfer-function",
    title="Transfer function",
    topic="Realizations",
    cases=("real-poles", "repeated-pole", "complex-poles", "cancellation"),
    givens=given.SYSTEM,
    draw=draw,
    solve=solve,
    effort={1: (28, 50), 2: (62, 108), 3: (98, 165)},
    largest=150,
)
