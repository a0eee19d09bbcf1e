"""A high power of a matrix, by the Cayley-Hamilton theorem."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from eigensheet.algebra import Matrix, Poly, ProblemError, aside, at_matrix, companion, eye
from eigensheet.generator import given
from eigensheet.generator.constructions import hide
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.effort import workload
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.spectrum import characteristic
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.kinds import Fixed

MAX_POWER = 10**6
MAX_DIGITS = 60
s = Poly.variable("s")


@dataclass(frozen=True)
class Division:
    """The product, which has the remainder of s^exponent, is quotient * p + remainder."""

    exponent: int
    squared: bool
    product: Poly
    quotient: Poly
    remainder: Poly


def divisions(p: Poly, power: int) -> list[Division]:
    """Up from the degree of p, by multiplying by s or, where that saves steps, by squaring."""
    if power <= p.degree:
        return [Division(power, False, s**power, *divmod(s**power, p))]
    squared = power % 2 == 0 and power >= 2 * p.degree
    earlier = divisions(p, power // 2 if squared else power - 1)
    product = earlier[-1].remainder * (earlier[-1].remainder if squared else s)
    step = Division(power, squared, product, *divmod(product, p))
    if workload({}, step.remainder).largest >= 10**MAX_DIGITS:
        raise ProblemError(f"this power leads to numbers of more than {MAX_DIGITS} digits")
    return [*earlier, step]


def draw(rng: Stream, level: int, case: str) -> Givens:
    n, bound = level + 1, 3 if level == 1 else 2
    p = (s - rng.nonzero(2)) ** 2 if case == "repeated-roots" else Poly([1])
    p *= Poly([*(rng.integer(-bound, bound) for _ in range(n - p.degree)), 1])
    power = rng.integer(n + 3, 11)
    remainder = divisions(p, power)[-1].remainder
    require(remainder.degree == n - 1 and sum(map(bool, remainder.coefficients)) > 1)
    require(workload({}, remainder).largest < 200)
    return {"A": hide(rng, companion(p), bound=(9, 5, 4)[level - 1]), "power": Fraction(power)}


def solve(conventions: Conventions, A: Matrix, power: Fraction) -> Solution:
    if power.denominator != 1 or not 0 <= power <= MAX_POWER:
        raise ProblemError(f"power must be a whole number from 0 to {MAX_POWER}")
    N, found = int(power), characteristic(A)
    p = found.poly
    stages = divisions(p, N)
    r = stages[-1].remainder
    powers = [eye(A.nrows), *(A**i for i in range(1, r.degree + 1))]
    result = at_matrix(r, A)

    def own_remainder(q: Poly) -> Any:
        """After a slip or two, and not from a polynomial that leaves nothing to divide."""
        q = q.monic()
        close = q.degree == p.degree and sum(map(bool, (q - p).coefficients)) <= (p.degree + 1) // 2
        return divisions(q, N)[-1].remainder if close and any(q.coefficients[:-1]) else NOTHING

    def own_result(q: Poly) -> Any:
        """Not from a remainder like s + 1, nor from a lone term that has nothing of ours."""
        terms = [k for k, x in enumerate(q.coefficients) if x]
        ours = [k for k, x in enumerate(r.coefficients) if x]
        related = terms == ours or any(q[k] in (r[k], -r[k]) for k in terms)
        real_work = q.degree < p.degree and (related or len(terms) > 1)
        simple = all(x in (0, 1, -1) for x in q.coefficients) and not (related and terms[1:])
        return at_matrix(q, A) if real_work and not simple else NOTHING

    def through_both(own: Poly, q: Poly) -> Any:
        """A remainder that comes from their own polynomial is work, however plain it is."""
        return at_matrix(q, A) if own_remainder(own) == q else NOTHING

    unsigned = Mistake(
        "signs not changed",
        "When you solve p(s) = 0 for the highest power, the other terms change sign.",
        compute=lambda: divisions(2 * s**p.degree - p, N)[-1].remainder,
    )
    unreduced = Mistake(
        "not fully reduced",
        "Keep dividing: the degree of a remainder is less than that of the divisor.",
        test=lambda q: q.degree >= p.degree and q % p == r,
    )
    slips = [
        Mistake(
            "entrywise power",
            "A power of A is a product of matrices, not the power of each entry.",
            compute=lambda: A.map(lambda x: x**N) if N <= 200 else NOTHING,
        ),
        Mistake(
            "constant added everywhere",
            "The constant term multiplies the identity, so it goes on the diagonal only.",
            compute=lambda: at_matrix(r - r[0], A).map(lambda x: x + r[0]),
        ),
    ]
    fields = [
        ask.polynomial("charpoly", p, "the characteristic polynomial det(sI - A)", weight=2),
        ask.polynomial(
            "remainder",
            r,
            "the remainder of the power of s on division by the characteristic polynomial",
            weight=3,
            mistakes=[unsigned, unreduced],
            follows=Follows("charpoly", own_remainder),
        ),
        ask.matrix(
            "result",
            result,
            "the power of A",
            fixed=Fixed(*A.shape),
            weight=2,
            mistakes=slips,
            follows=[
                Follows("remainder", own_result),
                Follows(("charpoly", "remainder"), through_both),
            ],
        ),
    ]
    with aside():
        case = "repeated-roots" if p.gcd(p.derivative()).degree else "distinct-roots"
    return Solution(
        case,
        fields,
        {
            "found": found,
            "stages": stages,
            "powers": powers,
            "result": result,
            "corner": lambda: (A @ result)[0, A.nrows - 1],
        },
    )


FAMILY = Family(
    id="cayley-hamilton",
    title="The Cayley–Hamilton theorem",
    topic="Linear algebra",
    cases=("distinct-roots", "repeated-roots"),
    givens=(given.A, given.Given("power", kinds.NUMBER)),
    draw=draw,
    solve=solve,
    effort={1: (36, 62), 2: (62, 110), 3: (105, 175)},
    largest=600,
)
