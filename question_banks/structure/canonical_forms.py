"""What the controllable and the observable canonical form share: the draw and the fields."""

from dataclasses import replace
from typing import Any

from eigensheet.algebra import Matrix, Poly, System, charpoly, decided, eye, is_hurwitz
from eigensheet.generator.conventions import CHOICES, Conventions
from eigensheet.generator.family import Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.staircases import staircase
from eigensheet.generator.steps.companion import CanonicalForm, canonical_basis, canonical_matrix
from eigensheet.grader import ask
from eigensheet.grader.checks import forms
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake

CASES = ("stable", "unstable")


def controllable_pair(rng: Stream, level: int, case: str) -> tuple[Matrix, Matrix]:
    system = staircase(rng, [level + 1], bound=4 - level)
    require(sum(map(bool, system.B.entries)) > 1)
    A = system.A.shifted(
        rng.integer(1, 3 if level == 1 else 2) if case == "stable" else rng.integer(-1, 1)
    )
    p = charpoly(A)
    require(is_hurwitz(p) == (case == "stable") and all(p.coefficients))
    return A, system.B


def _is_slip(own: Poly, right: Poly) -> bool:
    """Whether a wrong polynomial has something of the right one: a root, or a coefficient."""
    if own.degree != right.degree:
        return False
    shares = any(own.monic()[k] in (right[k], -right[k]) for k in range(right.degree))
    return shares or own.gcd(right).degree > 0


def _fields(system: System, found: CanonicalForm, conventions: Conventions) -> list[Field]:
    test, p, form = found.test, found.characteristic.poly, conventions.companion
    dual, letter = test.dual, conventions.transform
    other = next(choice for choice in CHOICES["companion"] if choice != form)
    unit = eye(system.n).columns[-1 if form == "last-row" else 0]
    word, vector = ("observable", "C") if dual else ("controllable", "B")
    target = forms.exactly(
        found.Ahat, *((None, unit.T) if dual else (unit, None)), name=f"the {word} canonical form"
    )
    Q = found.basis.inv() if dual else found.basis
    basis, Ahat = ask.transformation(
        system, Q, target, similarity=conventions.similarity, names=("Ahat",)
    )

    def as_asked(M: Matrix) -> Matrix:
        return M.inv() if found.inverse else M

    def basis_for(own: Poly) -> Any:
        fits = own.degree == p.degree and any(own.coefficients[1:-1])
        return as_asked(canonical_basis(test, own.monic(), form)) if fits else NOTHING

    def matrix_for(own: Poly) -> Any:
        return canonical_matrix(own, form, dual) if _is_slip(own, p) else NOTHING

    def gives_the_matrix(M: Matrix) -> bool:
        return bool(found.Ahat == system.transformed(M if letter == "Q" else M.inv()).A)

    reordered = (
        "This is right under the other convention, which numbers the states in reverse. "
        "Compare with the form in the problem."
    )
    in_basis = (
        Mistake(
            "other companion form",
            reordered,
            compute=lambda: as_asked(canonical_basis(test, p, other)),
        ),
        Mistake(
            "coefficients left out",
            f"This uses the powers of A alone. Each step also adds a multiple of {vector}, with a "
            "coefficient of the characteristic polynomial.",
            compute=lambda: as_asked(canonical_basis(test, Poly.variable() ** p.degree, form)),
        ),
        Mistake(
            f"{vector} not in form",
            f"This brings A into the form, but not {vector}. That leaves no freedom to scale.",
            test=gives_the_matrix,
        ),
    )
    in_matrix = (
        Mistake("other companion form", reordered, compute=lambda: found.Ahat[::-1, ::-1]),
        Mistake(
            "coefficient signs",
            "The coefficients of the characteristic polynomial enter with a minus sign.",
            compute=lambda: canonical_matrix(Poly.variable() ** p.degree * 2 - p, form, dual),
        ),
    )
    return [
        ask.polynomial("charpoly", p, "the characteristic polynomial of A", weight=2),
        replace(basis, weight=4, mistakes=in_basis, follows=(Follows("charpoly", basis_for),)),
        replace(Ahat, mistakes=in_matrix, follows=(Follows("charpoly", matrix_for),)),
    ]


def solution(system: System, found: CanonicalForm, conventions: Conventions) -> Solution:
    case = "stable" if decided(lambda: is_hurwitz(found.characteristic.poly)) else "unstable"
    return Solution(case, _fields(system, found, conventions), {"form": found})
