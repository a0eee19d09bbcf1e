"""The change of basis into the controllable canonical form and, by duality, the observable one."""

from dataclasses import dataclass

from eigensheet.algebra import Matrix, Poly, ProblemError, companion, hstack
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.steps.elimination import Inverse, inverse
from eigensheet.generator.steps.spectrum import Characteristic, characteristic
from eigensheet.generator.steps.structure import RankTest, controllability, observability


@dataclass(frozen=True)
class CanonicalForm:
    test: RankTest
    characteristic: Characteristic
    basis: Matrix
    """Q with x = Qz for the controllable form, and T = Q^-1 for the observable one."""
    inverse: Inverse | None
    """Of `basis`, where the convention asks for that."""
    Ahat: Matrix
    product: Matrix
    """AQ or TA, for the check."""


def canonical_basis(test: RankTest, p: Poly, form: str) -> Matrix:
    """B, AB + a(n-1) B, ... as columns, or C, CA + a(n-1) C, ... as rows, in the form's order."""
    A, b = (test.A.T, test.blocks[0].T) if test.dual else (test.A, test.blocks[0])
    vectors = [b]
    for k in range(A.nrows - 1, 0, -1):
        vectors.append(A @ vectors[-1] + b * p[k])
    basis = hstack(*(vectors[::-1] if form == "last-row" else vectors))
    return basis.T if test.dual else basis


def canonical_matrix(p: Poly, form: str, dual: bool) -> Matrix:
    return companion(p, form).T if dual else companion(p, form)


def _canonical_form(test: RankTest, conventions: Conventions) -> CanonicalForm:
    A, dual, form = test.A, test.dual, conventions.companion
    if not test.passes:
        pair, word = ("(A, C)", "observable") if dual else ("(A, B)", "controllable")
        raise ProblemError(
            f"the pair {pair} is not {word} (the rank is {test.rank}, with {A.nrows} states), so "
            f"it has no {word} canonical form. The family {word}-decomposition treats such pairs."
        )
    found = characteristic(A)
    basis = canonical_basis(test, found.poly, form)
    undone = inverse(basis) if dual == (conventions.transform == "Q") else None
    Ahat = canonical_matrix(found.poly, form, dual)
    return CanonicalForm(test, found, basis, undone, Ahat, basis @ A if dual else A @ basis)


def controllable_form(A: Matrix, B: Matrix, conventions: Conventions) -> CanonicalForm:
    return _canonical_form(controllability(A, B), conventions)


def observable_form(A: Matrix, C: Matrix, conventions: Conventions) -> CanonicalForm:
    return _canonical_form(observability(A, C), conventions)
