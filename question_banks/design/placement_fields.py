"""The fields of pole placement, for a state feedback or an observer, under either convention."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from eigensheet.algebra import (
    Matrix,
    Poly,
    ProblemError,
    Scalar,
    all_roots,
    charpoly,
    imag,
    is_hurwitz,
    real,
    roots,
    row,
)
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Solution
from eigensheet.generator.given import Given
from eigensheet.generator.steps.placement import Placement, placement
from eigensheet.grader import ask
from eigensheet.grader.checks.controllers import is_always_hurwitz
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.kinds import MULTISET, Fixed
from eigensheet.question_banks.design.placement_draws import case_of
from eigensheet.question_banks.working import after

POLES = Given("poles", MULTISET, size=("n",), numbers="algebraic")
METHODS = ("ackermann", "coefficients")


def desired_polynomial(poles: Sequence[Scalar]) -> Poly:
    desired = Poly.from_roots(poles)
    if any(imag(c) for c in desired.coefficients):
        raise ProblemError(
            "a real gain gives complex poles in conjugate pairs. Add the conjugate of each."
        )
    return desired


def _is_real(M: Matrix) -> bool:
    return not any(imag(x) for x in M.entries)


@dataclass(frozen=True)
class Loop:
    """A design as the student sees it: with the course's letter and sign, and not transposed."""

    design: Placement
    conventions: Conventions

    @property
    def letter(self) -> str:
        return self.conventions.observer_gain if self.design.dual else self.conventions.gain

    @property
    def formula(self) -> str:
        if self.design.dual:
            return f"A − {self.letter}C"
        return "A − BK" if self.letter == "K" else "A + BF"

    @property
    def key(self) -> Matrix | None:
        return None if self.design.K is None else self.converted(self.design.K)

    @property
    def fixed(self) -> Fixed:
        n, m = self.design.reach.B.shape
        return Fixed(n, m) if self.design.dual else Fixed(m, n)

    def converted(self, gain: Matrix) -> Matrix:
        """From the design's K to the student's gain, or back."""
        return gain.T if self.design.dual else gain * -self.conventions.feedback_sign

    def poly(self, gain: Matrix) -> Poly:
        reach = self.design.reach
        return charpoly(reach.A - reach.B @ self.converted(gain))

    def misses(self, gain: Matrix) -> Poly:
        return self.poly(gain) - self.design.desired

    @property
    def other_sign(self) -> str:
        return (
            "This gain would be right under the other sign convention. "
            f"Here the matrix in question is {self.formula}."
        )


def _placing_mistakes(loop: Loop) -> list[Mistake]:
    design, key = loop.design, loop.key
    if key is None:
        return []
    A = design.reach.A

    def untransformed(order: int) -> Any:
        if design.reach.rest:
            return NOTHING  # There is no canonical form.
        change = design.desired - charpoly(A)
        return loop.converted(row(change[k] for k in range(A.nrows)[::order]))

    canonical = (
        "This is the gain in the coordinates of the canonical form. "
        "Transform it back to those of the problem."
    )
    return [
        Mistake("sign convention", loop.other_sign, compute=lambda: -key),
        Mistake("sign convention", loop.other_sign, test=lambda gain: not loop.misses(-gain)),
        Mistake("not transformed back", canonical, compute=lambda: untransformed(1)),
        Mistake("not transformed back", canonical, compute=lambda: untransformed(-1)),
    ]


def _from_polynomial(loop: Loop) -> tuple[Follows, ...]:
    """Our gain for the student's polynomial, which may be rounded, and any other exact one."""
    A, B = loop.design.reach.A, loop.design.reach.B

    def ours(own: Poly) -> Any:
        K = placement(A, B, own.monic()).K if own.degree == A.nrows else None
        return NOTHING if K is None or K.is_zero else loop.converted(K)

    def any_other(own: Poly) -> Any:
        return lambda gain: loop.poly(gain) == own.monic() != charpoly(A)

    return Follows("charpoly", ours), Follows("charpoly", any_other)


def placing_gain(loop: Loop, follows: Sequence[Follows] = ()) -> Field:
    return ask.satisfying(
        loop.letter,
        loop.key,
        f"a gain that gives {loop.formula} the desired eigenvalues",
        fixed=loop.fixed,
        residuals=loop.misses,
        holds=_is_real,
        message=(
            "This is not right. Check which eigenvalues a real gain can move, and that "
            f"{loop.formula} has the desired characteristic polynomial."
        ),
        weight=4,
        mistakes=_placing_mistakes(loop),
        follows=follows,
    )


def polynomial_and_gain(loop: Loop) -> tuple[Field, Field]:
    """The desired polynomial, and the gain that gives it."""
    design = loop.design
    open_loop = Mistake(
        "open loop",
        "This is the characteristic polynomial of A. The desired one has the desired roots.",
        compute=lambda: charpoly(design.reach.A),
    )
    about = "the desired characteristic polynomial"
    polynomial = ask.polynomial("charpoly", design.desired, about, mistakes=open_loop)
    return polynomial, placing_gain(loop, _from_polynomial(loop))


def solution(design: Placement, poles: tuple[Scalar, ...], conventions: Conventions) -> Solution:
    loop = Loop(design, conventions)
    polynomial, gain = polynomial_and_gain(loop)
    if design.is_doubtful:
        return Solution("impossible", [polynomial], {"design": design}, depends={loop.letter: ""})
    return Solution(
        case_of(design, poles),
        [polynomial, gain],
        {"design": design},
        working=lambda: [polynomial, *after(fixed_modes(design), gain)],
    )


def fixed_modes(design: Placement, rank: str = "rank") -> list[Field]:
    """The rank of Kalman's matrix, and last the eigenvalues that the gain cannot move."""
    stem = "observ" if design.dual else "controll"
    modes = tuple(all_roots(design.reach.fixed)) if design.reach.rest else ()
    return [
        ask.count(rank, design.reach.rank, f"the rank of the {stem}ability matrix"),
        ask.multiset(f"un{stem}able", modes, f"the un{stem}able eigenvalues"),
    ]


def stabilizing_gain(loop: Loop) -> Field:
    def stabilizes(gain: Matrix) -> bool:
        return _is_real(gain) and is_always_hurwitz(loop.poly(gain))

    def touches_the_axis(gain: Matrix) -> bool:
        p = loop.poly(gain)
        mirrored = p.gcd(p(-Poly.variable()))
        on_axis = mirrored.degree > 0 and not any(map(real, roots(mirrored)))
        return on_axis and is_hurwitz(p // mirrored)

    return ask.satisfying(
        loop.letter,
        loop.key,
        f"a gain that makes {loop.formula} asymptotically stable",
        fixed=loop.fixed,
        holds=stabilizes,
        message=(
            "This is not right. Check which eigenvalues a real gain can move, and that all those "
            f"of {loop.formula} have negative real parts."
        ),
        mistakes=[
            Mistake("sign convention", loop.other_sign, test=lambda gain: stabilizes(-gain)),
            Mistake(
                "on the boundary",
                f"{loop.formula} has an eigenvalue on the imaginary axis. Every real part has to "
                "be strictly negative.",
                test=touches_the_axis,
            ),
        ],
    )
