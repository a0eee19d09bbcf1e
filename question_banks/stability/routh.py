"""Stability of a polynomial, and its roots in the right half-plane, by the Routh table."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from eigensheet.algebra import Poly, assume_nonzero, content, decided, row, sign
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Redraw, Stream, require
from eigensheet.generator.steps.routh import routh_table, sign_changes
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.question_banks.stability.polynomial_given import polynomial_given

s = Poly.variable("s")
STABLE = ("stable-even-degree", "stable-odd-degree")


def _climbed(rng: Stream, upper: Poly, lower: Poly, degree: int, signed: bool) -> Poly:
    """A polynomial whose table has whole entries down to these two rows."""
    while upper.degree < degree:
        ratio = rng.choice((1, 1, 1, 2, 2, 3, 4)) / content(*upper.coefficients)
        flip = -1 if signed and rng.chance(1, 3) else 1
        upper, lower = s * upper * (flip * ratio) + lower, upper
    return upper + lower


def _last_rows(rng: Stream, level: int, case: str) -> tuple[Poly, Poly]:
    a, b, c = rng.integer(1, 3), rng.nonzero(9), rng.nonzero(12)
    if case == "zero-pivot":
        if level == 3 and rng.chance(1, 3):
            on_axis = s**2 + rng.integer(1, 3)
            return (s**3 + b * s) * on_axis, c * on_axis
        return (a * s**3 + b * s, Poly([c])) if rng.chance() else (a * s**4 + b * s**2 + c, a * s)
    if case == "zero-row":
        quartic = level > 1 and rng.chance(1, 3)
        return (s**4 + b * s**2 + c if quartic else s**2 + b) * rng.integer(1, 6), Poly([])
    if case == "sign-changes":
        return b * s, Poly([c])
    return abs(b) * s, Poly([rng.integer(1, 20)])


def draw(rng: Stream, level: int, case: str) -> Givens:
    degree = level + 2 + ((level + STABLE.index(case)) % 2 if case in STABLE else rng.integer(0, 1))
    positive = case in STABLE or rng.chance()  # Then the signs of the coefficients tell nothing.
    for _ in range(40):
        p = _climbed(rng, *_last_rows(rng, level, case), degree, case not in STABLE)
        p *= sign(p.lead)
        (whole,) = row(p.coefficients).integers() or []
        if all(0 < (c if positive else abs(c)) <= 60 for c in whole) and whole[-1] < 10:
            require(p.degree == degree)
            return {"p": p}
    raise Redraw


def solve(conventions: Conventions, p: Poly) -> Solution:
    table = routh_table(p)
    column = table.plain_column
    assume_nonzero(p.lead)
    stable, right = decided(lambda: table.is_stable), decided(lambda: table.right)

    def begun_well(rule: Callable[[Sequence[Any]], Any]) -> Follows:
        """A column is the student's work if the first computed entry is right or a known slip."""
        starts = [column[:3]]
        starts += [[*column[:2], factor * x] for x in column[2:3] for factor in (-1, column[1])]
        return Follows("column", lambda x: rule(x) if list(x[:3]) in starts else NOTHING)

    if table.replaced:
        case = "zero-row" if table.replaced[0].vanished else "zero-pivot"
    else:
        case = "sign-changes" if not stable else STABLE[p.degree % 2]
    reversed_rule = Mistake(
        "cross product reversed",
        "The products have changed places: the one with the pivot comes first.",
        test=lambda x: len(column) > 2 and list(x[:3]) == [*column[:2], -column[2]],
    )
    undivided = Mistake(
        "pivot not divided out",
        "Divide each cross product by the first entry of the row above, and scale no row.",
        test=lambda x: (
            len(column) > 2
            and x[2:3] != (column[2],)
            and list(x[:3]) == [*column[:2], column[1] * column[2]]
        ),
    )
    miscounts = [
        Mistake(
            "negative entries counted",
            "Count the changes of sign down the first column, not its negative entries.",
            compute=lambda: sum(sign_changes([1, x]) for x in table.column),
        ),
        Mistake(
            "axis roots counted",
            "A root on the imaginary axis does not have a positive real part.",
            NOTHING if right is None else right + table.on_axis,
        ),
    ]
    fields = [
        ask.vector(
            "column",
            column,
            "the first column of the Routh table, to its end or to its first zero",
            weight=3,
            mistakes=[reversed_rule, undivided] if column[2:] and column[2] else [],
        ),
        ask.yes_no(
            "stable",
            bool(stable),
            "whether every root has a negative real part",
            adjective="stable",
            follows=begun_well(lambda x: all(x) and not sign_changes(x)),
        ),
        ask.count(
            "unstable_roots",
            right,
            "how many roots have a positive real part",
            weight=2,
            mistakes=miscounts,
            follows=begun_well(lambda x: sign_changes(x) if all(x) else NOTHING),
        ),
    ]
    verdicts = {"stable": stable, "unstable_roots": right}
    depends = {name: "routh-parameter" for name, found in verdicts.items() if found is None}
    fields = [field for field in fields if field.name not in depends]

    def working() -> list[Field]:
        """The table carries three quarters, as the verdicts can be guessed."""
        return [replace(f, weight=6 if f.name == "column" else 1) for f in fields]

    return Solution(case, fields, {"table": table}, depends=depends, working=working)


FAMILY = Family(
    id="routh",
    title="The Routh table",
    topic="Stability",
    cases=(*STABLE, "sign-changes", "zero-pivot", "zero-row"),
    givens=(polynomial_given(),),
    draw=draw,
    solve=solve,
    effort={1: (9, 16), 2: (12, 21), 3: (17, 29)},
    largest=99,
)
