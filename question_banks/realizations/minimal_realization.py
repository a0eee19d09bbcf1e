"""The McMillan degree of a transfer matrix, and a realization with that many states."""

from dataclasses import replace
from fractions import Fraction
from functools import reduce
from typing import Any

from eigensheet.algebra import (
    Matrix,
    Poly,
    ProblemError,
    RatFunc,
    Scalar,
    as_quotient,
    content,
    declared,
    has_letters,
    sympy_text,
)
from eigensheet.algebra.scalars.expressions import leading_sign
from eigensheet.generator.constructions import pair, with_blocks, with_parts
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import MAX_DEGREE, Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.minimal_realization import assume_minimal, gilbert, observable_part
from eigensheet.generator.steps.realization import companion_form, mcmillan, split
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import Mistake
from eigensheet.question_banks.realizations.forms import FORM, held_to, in_form

CASES = ("no-spare-state", "one-spare-state", "more-spare-states")
"""By how far the controllable form of G, with nothing cancelled, is from minimal."""
AS_TYPED = kinds.Kind("matrix", "function", "s")
"""Rational entries would be cancelled on reading, which is the student's job here."""


def draw(rng: Stream, level: int, case: str) -> Givens:
    spare = CASES.index(case)
    if level == 1:
        degree = rng.integer(2, 3) if spare < 2 else rng.integer(1, 2)
        shared = rng.sample((-3, -2, -1, 1, 2), spare)
        places = rng.sample(range(-4, 4), 2 * degree)
        top = Poly.from_roots(shared + places[degree + rng.integer(0, 1) :]) * rng.nonzero(3)
        return {"G": Matrix([[top.expr() / Poly.from_roots(shared + places[:degree]).expr()]])}
    a, b = rng.sample(range(-4, 3), 2)
    z = pair(rng.integer(-1, 0), 1)[0]
    blocks: list[tuple[Any, int]] = [(a, 1), (b, 1), (a, 1), (b, 1)][: 4 - spare]
    if level == 3:
        double: Any = rng.choice(((a, 2), (z, 1)))
        blocks = [[double, double], [(a, 2), (a, 1)], [double]][spare]
    G = with_parts(rng, with_blocks(blocks), inputs=2, outputs=2, feedthrough=True).transfer()
    require(all(g.den.degree and max(map(abs, g.num.coefficients)) <= 20 for g in G.entries))
    return {"G": G.map(RatFunc.expr)}


def _quotient(x: Scalar) -> tuple[Poly, Poly]:
    found = as_quotient(x, "s")
    if found is None or max(p.degree for p in found) > MAX_DEGREE:
        raise ProblemError(f"each entry must be rational in s, of a degree up to {MAX_DEGREE}.")
    scale = content(*found[0].coefficients, *found[1].coefficients) * leading_sign(found[1].lead)
    return found[0] / scale, found[1] / scale


def solve(conventions: Conventions, G: Matrix, form: str | None = None) -> Solution:
    stated = [_quotient(x) for x in G.entries]
    coefficients = (c for each in stated for p in each for c in p.coefficients)
    if not all(isinstance(c, Fraction) or has_letters(c) for c in coefficients):
        raise ProblemError("the coefficients in G must be rational numbers.")
    lowest = G.map(lambda x: RatFunc(*_quotient(x)))
    parts = split(lowest)
    if not parts.is_proper:
        raise ProblemError("G is improper, so it has no realization.")
    diagonal = gilbert(lowest) if G.ncols > 1 else None
    plain = part = None
    if diagonal:
        system = diagonal.system
    else:
        plain = companion_form(lowest, conventions.companion)
        part = (
            observable_part(plain.system, plain.d.degree)
            if G.ncols > 1 and plain.d.degree
            else None
        )
        system = part.system if part else plain.system
    named = None
    if form and not (form == "modal" and diagonal and system.n):
        named = in_form(lowest, form, conventions.companion)
        if named.system.n > system.n:
            raise ProblemError(
                f"the {form} form that is built from this G has {named.system.n} states, and a "
                f"minimal realization has {system.n}. Leave out form, or use `realization`."
            )
        system = named.system
    if declared() and system.n:
        assume_minimal(system)
    order = mcmillan(system, lowest)
    uncancelled = reduce(Poly.lcm, (below for _, below in stated)).degree
    mistakes = [
        Mistake(
            "minors forgotten",
            "The entries do not settle this: the denominators of the larger minors count too.",
            order.d.degree,
        ),
        Mistake(
            "cancelled pole kept",
            "Numerator and denominator have a factor in common. Cancel it before you count.",
            uncancelled,
        ),
        Mistake(
            "order of the controllable form",
            "The block controllable form has this many states, but it need not be observable.",
            order.d.degree * G.ncols,
        ),
    ]
    *triple, D = held_to(form, ask.realization(lowest, system, minimal=True), lowest)
    return Solution(
        CASES[min(uncancelled * G.ncols - system.n, 2)],
        [
            ask.count(
                "degree", system.n, "the McMillan degree of G", weight=1.5, mistakes=mistakes
            ),
            *(replace(field, weight=1.5) for field in triple),
            replace(D, weight=0.5),
        ],
        {
            "stated": stated,
            "lowest": lowest,
            "parts": parts,
            "order": order,
            "diagonal": diagonal,
            "form": plain,
            "named": named,
            "wanted_form": form,
            "part": part,
            "system": system,
            "CB": system.C @ system.B,
        },
    )


def _write(G: Matrix) -> str:
    def entry(x: Scalar) -> str:
        top, below = _quotient(x)
        return sympy_text(top) if below == 1 else f"({sympy_text(top)})/({sympy_text(below)})"

    return sympy_text([[entry(x) for x in row] for row in G.rows])


FAMILY = Family(
    id="minimal-realization",
    title="A minimal realization",
    topic="Realizations",
    cases=CASES,
    givens=(Given("G", AS_TYPED, ("p", "m"), write=_write), FORM),
    draw=draw,
    solve=solve,
    effort={1: (20, 38), 2: (58, 98), 3: (118, 200)},
    largest=99,
)
