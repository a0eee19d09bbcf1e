"""The values of one parameter, or of up to three, for which a polynomial is stable."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from eigensheet.algebra import (
    ZERO,
    Interval,
    IntervalSet,
    Letters,
    Matrix,
    Poly,
    ProblemError,
    RatFunc,
    as_poly,
    as_quotient,
    as_ratfunc,
    assume_nonzero,
    assuming,
    common_denominator,
    declared,
    is_hurwitz,
    real_roots,
    symbols_in,
    typed,
    where,
)
from eigensheet.algebra.letters import NO_LETTERS
from eigensheet.algebra.regions.region import EVERYWHERE, NOWHERE, Comparison, Region, all_of
from eigensheet.algebra.scalars.calculus import factored
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.parameters import stable_range, where_signed
from eigensheet.generator.steps.regions import positive, stable_region
from eigensheet.generator.steps.routh import routh_table
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.kinds import VECTOR, Kind
from eigensheet.grader.marking import mark
from eigensheet.grader.reading.ranges import SIGNS
from eigensheet.question_banks.stability.polynomial_given import polynomial_given

MAX_LETTERS = 3
k = Poly.variable("k")
SLOPES = {
    "empty": [(1, 0, 3), (0, 1, 4), (1, -1, 0), (-1, 0, -3), (0, -1, 1), (1, 0, 4)],
    "bounded": [(0, 0, 1), (0, 0, 2), (1, -1, 0), (1, 0, -1), (0, -1, 1), (-1, 1, 1)],
    "half-line": [(1, 0, 0), (0, 1, 0), (1, 1, 0), (0, 2, 1), (1, 0, 1), (1, 1, 1)],
}


def _cubic(rng: Stream, level: int, case: str) -> list[Poly]:
    """w, v, u and c in c s^3 + u s^2 + v s + w, which is stable if uv > cw and all are positive."""
    c = Poly([rng.integer(1, 3 if level == 2 else 2)], "k")
    if case == "two-pieces":
        first = rng.integer(-6, 5)
        u, v = (k - first + rng.integer(1, 4) for _ in range(2))
        w = u * v - (k - first) * (k - first - rng.integer(1, 5)) + rng.integer(0, level - 1)
        return [w, c * v, u, c]
    low = -7 if case == "empty" else -2
    u, v, w = (
        slope * k + (rng.integer(low, 9) if slope else rng.integer(1, 7))
        for slope in rng.choice(SLOPES[case])
    )
    return [w, v, u, c + k if level == 3 and rng.chance(1, 3) else c]


def draw(rng: Stream, level: int, case: str) -> Givens:
    coefficients = _cubic(rng, level, case)
    lines = Matrix([c[0], c[1]] for c in coefficients).integers() or []
    samples = ([a + b * x for a, b in lines] for x in range(-12, 30))
    # Positive coefficients must not be enough, or the table would have nothing to add.
    require(any(min(w, v, u, c) > 0 and u * v < c * w for w, v, u, c in samples))
    for _ in range(level - 1):  # A further row on top of the table leaves the range as it is.
        ratio, n = rng.choice((1, 1, 2, 3) if level == 2 else (1, 1, 2)), len(coefficients)
        coefficients.append(0 * k)
        for i in range(n, 0, -2):
            coefficients[i] += ratio * coefficients[i - 1]
    require(all(coefficients))
    for x in real_roots(coefficients[-1]):  # Textbooks differ on a stable one of lower degree.
        require(not is_hurwitz(Poly(c(x) for c in coefficients)))
    return {"p": Poly(c.expr() for c in coefficients)}


def solve(conventions: Conventions, p: Poly) -> Solution:
    if p.degree < 1:
        raise ProblemError("p does not depend on s, so it has no roots to locate")
    if not (letters := declared()):
        return _with_k(p)
    if len(letters.names) > MAX_LETTERS:
        raise ProblemError(f"it takes at most {MAX_LETTERS} symbols. Use numbers for the others.")
    if stray := symbols_in(p.expr()) - {p.var, *letters.names}:
        raise ProblemError(f"p holds {min(stray)}, so add that to symbols.")
    with assuming(NO_LETTERS):
        if len(letters.names) == 1:
            with suppress(ProblemError):  # An end with no closed form can stay an inequality.
                return _with_one(p, letters)
    return _with_several(p, letters)


def _assumed(letters: Letters) -> Region:
    return all_of(*(Comparison(c.left, c.relation, c.right) for c in letters.conditions))


def _mistakes(
    p: Poly, coefficients: Callable[[], Any], all_but_last: Callable[[], Any]
) -> list[Mistake]:
    return [
        Mistake(
            "coefficients only",
            "Positive coefficients are necessary, but from degree 3 on they are not enough.",
            compute=lambda: coefficients() if p.degree > 2 else NOTHING,
        ),
        Mistake(
            "last row forgotten",
            "The last row of the table, the constant term, gives a condition too.",
            compute=all_but_last,
        ),
    ]


def _region_field(key: Region, names: Sequence[str], assumed: Region, mistakes: Any) -> Field:
    about = f"the conditions on {', '.join(names)} under which p is stable"
    field = ask.region("range", key, about, names, assumed, mistakes=mistakes)
    if mark([field], {"range": typed(field.key)})["range"].status != "correct":
        raise ProblemError(
            "the conditions for stability are too involved to check. Use numbers for some of the "
            "letters, or a lower degree."
        )
    return field


def _working(
    field: Field, column: Sequence[Any], kind: Kind, where_all: Callable[[Sequence[Any]], Any]
) -> list[Field]:
    """The first column, and then the range. `where_all` finds where a column has one sign."""

    def following(own: Sequence[Any]) -> Any:
        slips = sum(a != b for a, b in zip(own, column, strict=True))
        return where_all(own) if tuple(own[:2]) == tuple(column[:2]) and slips < 4 else NOTHING

    return [
        ask.equal("column", column, "the first column of the Routh table", kind),
        replace(field, follows=(Follows("column", following),), shown_by=("column",)),
    ]


def _one_signed(column: Sequence[Any]) -> Region:
    return all_of(*(positive(x / column[0]) for x in column[1:]))


def _with_several(p: Poly, letters: Letters) -> Solution:
    if not all(as_quotient(c, name) for c in p.coefficients for name in letters.names):
        raise ProblemError("each coefficient must be a polynomial in the symbols, or a quotient")
    divisors = (x for c in p.coefficients for x, n in factored(c)[1] if n < 0)
    nonzero = list(dict.fromkeys(x for x in (p.lead, *divisors) if symbols_in(x)))
    assume_nonzero(*nonzero)
    assumed = all_of(_assumed(letters), *(Comparison(x, "!=", ZERO) for x in nonzero))
    with assuming(NO_LETTERS):
        found = stable_region(p, letters.names, assumed)
    mistakes = _mistakes(
        p,
        lambda: all_of(*map(positive, p.coefficients)),
        lambda: all_of(*(positive(row.entries[0]) for row in found.rows[:-1])),
    )
    key = _assumed(letters) if found.value == EVERYWHERE else found.value
    # Behind a function, the pivots of the table do not become assumptions.
    steps = {"unknowns": letters.names, "is_declared": True, "region": lambda: found, "found": None}
    steps |= {"scale": None}
    case = "empty" if key == NOWHERE else "region"
    field = _region_field(key, letters.names, assumed, mistakes)
    column = [row.entries[0] for row in found.rows]
    working = partial(_working, field, column, VECTOR, _one_signed)
    return Solution(case, [field], steps, working=working)


def _with_k(p: Poly) -> Solution:
    """Where k stands in a denominator, the table is that of a multiple of p without one."""
    quotients = [f for c in p.coefficients if (f := as_ratfunc(c, "k")) is not None]
    if len(quotients) <= p.degree:
        raise ProblemError("each coefficient must be a polynomial in k, or a quotient of two")
    scale = common_denominator(Matrix([quotients]))
    if not scale.degree:
        return _with_one(p, NO_LETTERS)
    cleared = Poly((f.num * (scale // f.den)).expr() for f in quotients)
    solution = _with_one(cleared, NO_LETTERS, where_signed([RatFunc(scale * scale)], 1))
    return replace(solution, steps={**solution.steps, "scale": scale, "cleared": cleared})


def _with_one(p: Poly, letters: Letters, defined: IntervalSet | None = None) -> Solution:
    (name,) = letters.names or ("k",)
    coefficients = [c for x in p.coefficients if (c := as_poly(x, name)) is not None]
    if len(coefficients) <= p.degree:
        raise ProblemError("each coefficient must be a polynomial in k; clear the denominators")
    allowed = IntervalSet((Interval(),), name) if defined is None else defined
    for condition in letters.conditions:
        if (gap := as_ratfunc(condition.gap, name)) is None:
            raise ProblemError("the conditions in symbols must compare polynomials or quotients")
        allowed &= where(gap, SIGNS[condition.relation])
    found = stable_range(coefficients)
    value = found.value & allowed if letters or defined is not None else found.value
    if len(value.intervals) == 1:
        case = "bounded" if len(value.ends) == 2 else "half-line"
    else:
        case = "two-pieces" if value.intervals else "empty"

    def all_positive(functions: Sequence[RatFunc]) -> IntervalSet | Region:
        values = where_signed(functions, 1)
        return Region.of(values) if letters else values

    mistakes = _mistakes(
        p,
        lambda: all_positive([RatFunc(c) for c in coefficients]),
        lambda: all_positive(found.column[:-1]),
    )
    if letters:
        field = _region_field(Region.of(value), [name], _assumed(letters), mistakes)
    else:
        field = ask.range("range", value, "the real k for which p is stable", mistakes=mistakes)
    steps = {"unknowns": [name], "is_declared": bool(letters), "region": None, "found": found}
    steps |= {"scale": None}
    lazy = {
        "stable": lambda: value,
        "sample": lambda: found.sample_within(allowed),
        "check": lambda: routh_table(found.at(found.sample_within(allowed))),
    }

    def working() -> list[Field]:
        if letters:
            return _working(field, [x.expr() for x in found.column], VECTOR, _one_signed)
        kind = Kind("vector", "rational", name)
        return _working(
            field, found.column, kind, lambda own: where_signed(own, 1) | where_signed(own, -1)
        )

    return Solution(case, [field], steps | lazy, working=working)


FAMILY = Family(
    id="routh-parameter",
    title="Stability with a parameter",
    topic="Stability",
    cases=("empty", "bounded", "half-line", "two-pieces"),
    givens=(polynomial_given("k"),),
    draw=draw,
    solve=solve,
    effort={1: (9, 17), 2: (15, 27), 3: (18, 33)},
    largest=120,
)
