"""Stability of every polynomial whose coefficients lie in given intervals."""

from collections.abc import Sequence
from typing import Any

from eigensheet.algebra import Poly, ProblemError, Scalar, decided, is_hurwitz, scalar, sign
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import MAX_DEGREE, Given
from eigensheet.generator.randomness import Redraw, Stream
from eigensheet.generator.steps.routh import routh_table
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake

PATTERNS = ("++--", "+--+", "-++-", "--++")
LOWER_ENDS = {
    1: [(1, 12), (1, 9), (1, 7), (1, 2)],
    2: [(1, 6), (1, 8), (4, 12), (1, 5), (1, 1)],
    3: [(1, 2), (3, 9), (4, 9), (7, 14), (1, 2), (1, 1)],
}


def corners(lower: Sequence[Any], upper: Sequence[Any], patterns: Sequence[str]) -> list[Poly]:
    """For each pattern, repeated from the constant term on, the polynomial with those ends."""
    ends = {"-": lower, "+": upper}
    return [Poly(ends[signs[i % 4]][i] for i in range(len(lower))) for signs in patterns]


def draw(rng: Stream, level: int, case: str) -> Givens:
    for _ in range(40):
        lower = [rng.integer(*ends) for ends in LOWER_ENDS[level]]
        upper = [x + rng.integer(1, 2 if level == 3 or x < 3 else 3) for x in lower]
        upper[-1] = lower[-1] + (level < 3 and rng.chance())
        # The two obvious members are stable in either case, so they settle nothing.
        if not (is_hurwitz(Poly(lower)) and is_hurwitz(Poly(upper))):
            continue
        if all(map(is_hurwitz, corners(lower, upper, PATTERNS))) == (case == "stable"):
            return {"lower": tuple(map(scalar, lower)), "upper": tuple(map(scalar, upper))}
    raise Redraw


def _check(lower: Sequence[Scalar], upper: Sequence[Scalar]) -> None:
    if len(lower) != len(upper):
        raise ProblemError(f"lower has {len(lower)} coefficients, but upper has {len(upper)}")
    if not 1 < len(lower) <= MAX_DEGREE + 1:
        raise ProblemError(f"the degree must be from 1 to {MAX_DEGREE}")
    for i, (low, high) in enumerate(zip(lower, upper, strict=True)):
        if sign(high - low) < 0:
            raise ProblemError(f"for the coefficient of s^{i}, lower is above upper")
    if sign(lower[-1] * upper[-1]) <= 0:
        raise ProblemError(
            "Kharitonov's theorem needs a fixed degree, but the interval of the leading "
            "coefficient (the last one) contains 0"
        )


def solve(conventions: Conventions, lower: Sequence[Scalar], upper: Sequence[Scalar]) -> Solution:
    _check(lower, upper)
    four = corners(lower, upper, PATTERNS)
    verdicts = decided(lambda: [routh_table(p).is_stable for p in four])
    tables = [routh_table(p) for p in four] if verdicts else []
    stable = all(verdicts or ())

    def verdict(own: Sequence[Poly]) -> Any:
        wanted = set(four)
        close = len(wanted) <= len(own) <= 4 and len(wanted - set(own)) < min(3, len(wanted))
        whole = all(p.degree == len(lower) - 1 for p in own)
        return all(map(is_hurwitz, own)) if close and whole else NOTHING

    mistakes = [
        Mistake(
            "ends alternate singly",
            "The ends change after every second coefficient: two lower ones, then two upper ones.",
            compute=lambda: corners(lower, upper, ("++++", "+-+-", "-+-+", "----")),
        ),
        Mistake(
            "coefficients reversed",
            "The coefficients are in reverse order. Check which interval goes with which power.",
            compute=lambda: corners(lower[::-1], upper[::-1], PATTERNS),
        ),
    ]
    about = "the four Kharitonov polynomials; once is enough for any that coincide"
    fields = [
        ask.distinct(
            "polynomials", four, about, kind=kinds.POLYNOMIAL, weight=2, mistakes=mistakes
        ),
        ask.yes_no(
            "stable",
            stable,
            "whether every polynomial of the family is stable",
            adjective="stable",
            follows=Follows("polynomials", verdict),
        ),
    ]
    case, steps = "stable" if stable else "unstable", {"four": four, "tables": tables}
    if verdicts is None:
        return Solution(case, fields[:1], steps, depends={"stable": "routh-parameter"})

    def own_column(own: Sequence[Poly]) -> Any:
        columns = [routh_table(p).plain_column for p in own if p not in four or p == four[1]]
        return NOTHING if verdict(own) is NOTHING else lambda x: list(x) in columns

    def working() -> list[Field]:
        """The table of p+- is needed at every degree from 3 on."""
        about = "the first Routh column of the one with a0 at its upper and a1 at its lower end"
        rule = Follows("polynomials", own_column)
        column = ask.vector("column", tables[1].plain_column, about, weight=2, follows=rule)
        return [fields[0], column, fields[1]]

    return Solution(case, fields, steps, working=working)


FAMILY = Family(
    id="kharitonov",
    title="Interval polynomials",
    topic="Stability",
    cases=("stable", "unstable"),
    givens=tuple(Given(name, kinds.VECTOR, numbers="real") for name in ("lower", "upper")),
    draw=draw,
    solve=solve,
    effort={1: (45, 70), 2: (70, 105), 3: (95, 135)},
    largest=400,
)
