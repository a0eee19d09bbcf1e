"""Whether a transfer matrix has a state-space realization, and one if it has."""

from dataclasses import replace
from typing import Any

from eigensheet.algebra import (
    Matrix,
    Poly,
    RatFunc,
    common_denominator,
    companion,
    decided,
    eye,
    factors,
    kron,
    leading_minors,
    sign,
)
from eigensheet.generator.constructions import pair
from eigensheet.generator.conventions import CHOICES, Conventions
from eigensheet.generator.depending import may_all_vanish
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.realization import (
    CompanionForm,
    companion_form,
    split,
)
from eigensheet.grader import ask, kinds
from eigensheet.grader.checks.realizations import D_FORGOTTEN
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.realizations.forms import FORM, Named, held_to, in_form


def _entry(rng: Stream, poles: list[Any], excess: int) -> RatFunc:
    """With these poles, and a numerator whose degree is higher by `excess`."""
    below = Poly.from_roots(poles)
    g = Poly([*(rng.integer(-6, 6) for _ in range(len(poles) + excess)), rng.nonzero(3)]) / below
    require(g.den == below)
    return RatFunc.of(g)


def draw(rng: Stream, level: int, case: str) -> Givens:
    a, b, c = rng.sample(range(-4, 4), 3)
    z = pair(rng.integer(-2, 1), rng.integer(1, 2))
    choices: dict[str, list[list[Any]]] = {
        "real-poles": [[a, b], [a, c], [b], [c]],
        "repeated-pole": [[a, a], [a, b], [a], [b]],
        "complex-poles": [z, [a], z, [a]],
        "improper": [rng.choice((z, [a, a], [a, b])), [a, c], [b, c], [c]],
    }
    rows, columns = {1: (1, 1), 2: (2, 1), 3: (2, 2)}[level]
    poles = choices[case][: rows * columns]
    excess = [0] + [rng.choice((0, 0, -1)) for _ in poles[1:]]
    if case == "improper":  # Longer divisions make up for the realization that is not needed.
        excess = [rng.integer(1, 2)] + [rng.integer(0, 1) for _ in poles[1:]]
    entries = rng.shuffled(_entry(rng, *each) for each in zip(poles, excess, strict=True))
    return {"G": Matrix.of(rows, columns, lambda i, j: entries[i * columns + j])}


def _poles(d: Poly) -> str:
    """The case. By Hermite, distinct roots are real if their power sums are positive definite."""
    parts = factors(d)
    if any(times > 1 for _, times in parts):
        return "repeated-pole"
    for f in (f for f, _ in parts if f.degree > 1):
        sums = [(companion(f) ** k).trace() for k in range(2 * f.degree - 1)]
        hankel = Matrix(sums[k : k + f.degree] for k in range(f.degree))
        if any(sign(minor) <= 0 for minor in leading_minors(hankel)):
            return "complex-poles"
    return "real-poles"


def _model(G: Matrix, form: CompanionForm | None, named: Named | None) -> list[Field]:
    """The fields D, d, A, B and C. Nothing follows where there is no realization."""

    def companions(d: Poly) -> Any:
        if not form or d.degree != form.d.degree:
            return NOTHING
        return [
            kron(companion(d.monic(), x), eye(G.ncols)) for x in CHOICES["companion"]
        ].__contains__

    def difference(own: Matrix) -> Any:
        """What the student's strictly proper part leaves of G, if that is a constant."""
        rest = G - own
        constant = all(g.num.degree < 1 > g.den.degree for g in rest.map(RatFunc.of).entries)
        return rest if form and constant and not rest.is_zero else NOTHING

    from_d = Follows("d", companions)
    key = named.system if named else form.system if form else None
    triple = ask.realization(G, key, names="ABC", follows="Gsp")
    A, B, C = held_to(named.name if named else None, triple, G)
    return [
        ask.feedthrough(
            "D",
            form.system.D if form else None,
            "the feedthrough matrix of a realization",
            fixed=Fixed(*G.shape),
            mistakes=[
                *([D_FORGOTTEN] if form and not form.system.D.is_zero else []),
                Mistake(
                    "value at zero",
                    "This is G(0). The feedthrough is the limit for large s, if there is one.",
                    compute=lambda: G.map(lambda g: g(0)),
                ),
            ],
            follows=Follows("Gsp", difference),
        ),
        ask.polynomial(
            "d",
            form.d if form else None,
            "the monic least common denominator, if G is realizable",
            mistakes=Mistake(
                "not least",
                "This is a common denominator, but not the least. Take a shared factor only once.",
                test=lambda d: bool(form and d.degree > form.d.degree and not d % form.d),
            ),
            follows=Follows("Gsp", lambda own: common_denominator(own) if form else NOTHING),
        ),
        A if named and named.name != "controllable" else replace(A, follows=(from_d,)),
        replace(B, weight=0.5),
        replace(C, weight=2),
    ]


def solve(conventions: Conventions, G: Matrix, form: str | None = None) -> Solution:
    named = in_form(G, form, conventions.companion) if form else None
    return _solve(conventions, G, named)


def _solve(conventions: Conventions, G: Matrix, named: Named | None) -> Solution:
    parts = split(G)
    form = companion_form(G, conventions.companion) if parts.is_proper else None

    def as_hard(own: Matrix) -> Matrix:
        if common_denominator(own).degree < common_denominator(G).degree:
            raise ValueError("fewer poles would make the rest trivial")
        return own

    kept = Mistake(
        "polynomial part kept",
        "This is not strictly proper. Divide until each numerator has the lower degree.",
        test=lambda own: any(g.num.degree >= g.den.degree for g in own.entries),
    )
    rest = ask.transfer(
        "Gsp",
        parts.rest,
        "the strictly proper part of G",
        fixed=Fixed(*G.shape),
        weight=4,
        mistakes=kept,
    )
    if may_all_vanish(c for p in parts.whole.entries for c in p.coefficients[1:]):
        depends = dict.fromkeys(("realizable", "D", "d", "A", "B", "C"), "")
        return Solution(
            "improper", [rest], {"parts": parts, "form": None, "named": None}, depends=depends
        )
    fields = [
        ask.yes_no(
            "realizable", parts.is_proper, "whether G is realizable", "realizable", weight=0.5
        ),
        replace(rest, prepare=as_hard),
        *_model(G, form, named),
    ]

    def left_over(own: Matrix) -> Any:
        P = (G - own).map(RatFunc.of)
        return NOTHING if P.is_zero or any(g.den.degree for g in P.entries) else P

    def working() -> list[Field]:
        """`none` counts only beside the division that shows it."""
        P = ask.transfer(
            "P",
            parts.whole.map(RatFunc.of),
            "the polynomial part of G",
            fixed=Fixed(*G.shape),
            follows=Follows("Gsp", left_over),
        )
        return [*fields[:2], P, *(replace(f, shown_by=("P", "Gsp")) for f in fields[2:])]

    return Solution(
        decided(lambda: _poles(form.d)) or "real-poles" if form else "improper",
        fields,
        {"parts": parts, "form": form, "named": named},
        working=working,
    )


FAMILY = Family(
    id="realization",
    title="Realization of a transfer matrix",
    topic="Realizations",
    cases=("real-poles", "repeated-pole", "complex-poles", "improper"),
    givens=(Given("G", kinds.RATIONAL_MATRIX, ("p", "m")), FORM),
    draw=draw,
    solve=solve,
    effort={1: (13, 23), 2: (32, 56), 3: (55, 92)},
    largest=99,
)
