"""The fields that families of several topics ask for, with their known mistakes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from eigensheet.algebra import (
    Matrix,
    Poly,
    RatFunc,
    Scalar,
    System,
    all_roots,
    inverse_laplace,
    pole_polynomial,
)
from eigensheet.generator.steps import Spectrum, Transfer
from eigensheet.generator.steps.pole_tests import Poles
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.following import nearly
from eigensheet.grader.kinds import Fixed

if TYPE_CHECKING:
    from typing_extensions import Unpack


def whether(adjective: str, key: bool, **options: Unpack[ask.Options]) -> Field:
    """A verdict on the system, named after its adjective."""
    return ask.yes_no(adjective, key, f"whether the system is {adjective}", adjective, **options)


def eigenvalues(spectrum: Spectrum, *mistakes: Mistake) -> Field:
    about = "the eigenvalues of A, with repeats"
    return ask.multiset(
        "eigenvalues",
        spectrum.values,
        about,
        fixed=Fixed(spectrum.A.nrows),
        weight=2,
        mistakes=mistakes,
    )


def eigenvalues_with_hint(spectrum: Spectrum) -> Field:
    """Also tells a student who has copied the diagonal of A."""
    diagonal = Mistake(
        "diagonal entries",
        "These are the diagonal entries of A. Find the roots of det(λI - A) instead.",
        spectrum.A.diagonal,
    )
    return eigenvalues(spectrum, diagonal)


def internal(verdict: str, counts: dict[Scalar, int], rule: Follows) -> Field:
    """`counts` has the repeated eigenvalues on the axis, where they decide the matter."""
    repeated = Mistake(
        "repeated on axis",
        "Where the eigenvalues lie does not settle this. For a repeated one on the imaginary "
        "axis, compare its multiplicity with its number of independent eigenvectors.",
        test=lambda word: bool(counts) and word != "asymptotically stable",
    )
    about = "asymptotically stable, marginally stable or unstable"
    return ask.stability("internal", verdict, about, mistakes=repeated, follows=rule)


def _in_transfer(system: System, var: str = "s") -> list[Mistake]:
    """Slips in C(sI - A)⁻¹B + D. They are worked out only when a wrong answer comes in."""

    def of(name: str, message: str, slipped: System) -> Mistake:
        return Mistake(name, message, compute=lambda: slipped.transfer(var))

    bare = replace(system, D=system.D * 0)
    forgotten = of("D forgotten", f"The feedthrough is missing. Add D to C({var}I - A)⁻¹B.", bare)
    return [
        forgotten,
        replace(forgotten, compute=None, test=lambda G: G.is_zero and bare.transfer(var) == G),
        of(
            "eigenvalue signs flipped",
            f"This is what {var}I + A gives. Every entry of A changes its sign in {var}I - A.",
            replace(system, A=-system.A),
        ),
        of(
            "sign flipped",
            f"This is what A - {var}I gives. The formula has the inverse of {var}I - A.",
            replace(system, B=-system.B),
        ),
        of(
            "cofactors not transposed",
            f"The adjugate of {var}I - A is the transpose of the matrix of cofactors.",
            replace(system, A=system.A.T),
        ),
    ]


def transfer_matrix(
    system: System, G: Matrix, name: str = "G", of: str = "", **options: Unpack[ask.Options]
) -> Field:
    """`of` says whose it is, where there are several systems."""
    about = f"the transfer matrix of {of}" if of else "the transfer matrix"
    options["mistakes"] = _in_transfer(system)
    options["fixed"] = Fixed(*G.shape)
    return ask.transfer(name, G, about, **options)


def over_own_eigenvalues(found: Transfer, spectrum: Spectrum) -> Follows:
    """G with det(sI - A) taken from the student's eigenvalues. It has to be handed in."""

    def rule(values: tuple[Scalar, ...]) -> Any:
        below = Poly.from_roots(values, found.poly.var)
        if below.degree != found.poly.degree:
            return NOTHING
        own = found.numerator.map(lambda top: RatFunc(top, below)) + found.system.D
        return lambda G: own == G

    return Follows("eigenvalues", nearly(spectrum.values, rule))


def transfer(found: Transfer, *follows: Follows) -> Field:
    G, var = found.value, found.poly.var
    mistakes = _in_transfer(found.system, var)
    return ask.transfer(
        "G",
        G,
        f"the transfer function, in {var}",
        fixed=Fixed(*G.shape),
        weight=3,
        mistakes=mistakes,
        follows=follows,
    )


def poles(found: Poles, *also: Follows) -> Field:
    def keeps_some(values: tuple[Scalar, ...]) -> bool:
        own = Poly.from_roots(values, found.poly.var)
        return not own % found.poly and not found.poly * found.hidden % own

    kept = Mistake(
        "cancelled pole kept",
        "Not every eigenvalue of A need be a pole. Cancel the common factors of G first.",
        test=keeps_some,
    )
    cancelled = [kept, replace(kept, compute=lambda: all_roots(found.poly * found.hidden))]
    follows = Follows("G", lambda G: all_roots(pole_polynomial(G.map(RatFunc.of))))
    about = "the poles of G, with repeats"
    fixed = Fixed(fractions=found.poly.var == "z", most=(found.poly * found.hidden).degree)
    return ask.multiset(
        "poles", found.values, about, fixed=fixed, mistakes=cancelled, follows=[follows, *also]
    )


def bibo(
    found: Poles,
    side: Callable[[Scalar], int],
    is_stable: Callable[[Poly], bool],
    *also: Follows,
    key: bool,
) -> Field:
    """`side` places a pole and `is_stable` tests a polynomial, for the one region of stability."""
    mistakes = [
        Mistake(
            "hidden mode",
            "BIBO stability depends on the poles of G, which need not be all the eigenvalues of A.",
            test=lambda _: is_stable(found.poly) and not is_stable(found.hidden),
        ),
        Mistake(
            "boundary pole",
            "Look again at what the criterion says of a pole on the boundary of the stable region.",
            test=lambda _: max(map(side, found.values), default=-1) == 0,
        ),
    ]
    follows = [
        Follows("poles", lambda values: all(side(x) < 0 for x in values)),
        Follows("G", lambda G: all(g.is_proper and is_stable(g.den) for g in G.entries)),
        *also,
    ]
    about = "whether the system is BIBO stable"
    return ask.yes_no("bibo", key, about, "BIBO stable", mistakes=mistakes, follows=follows)


def in_time(G: Matrix) -> Any:
    return inverse_laplace(G[0, 0]) if len(G.entries) == 1 else G.map(inverse_laplace)


def impulse(G: Matrix, weight: float, mistake: Mistake) -> Field:
    about, follows = "the impulse response, with any impulse delta(t)", Follows("G", in_time)
    return ask.signal(
        "impulse",
        in_time(G),
        about,
        fixed=Fixed(*G.shape),
        weight=weight,
        mistakes=mistake,
        follows=follows,
    )
