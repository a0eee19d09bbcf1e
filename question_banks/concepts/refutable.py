"""False claims about systems with one input and one output, each with a way to refute it.

Every property is decided exactly and without finding a root, and no change of basis affects it.
"""

from collections.abc import Callable
from dataclasses import dataclass

from eigensheet.algebra import (
    Matrix,
    Poly,
    Scalar,
    System,
    charpoly,
    column,
    companion,
    diag,
    is_controllable,
    is_hurwitz,
    is_observable,
    jordan_block,
    minpoly,
    row,
    uncontrollable_polynomial,
)


def _once(p: Poly) -> Poly:
    """With every root simple."""
    return p // p.gcd(p.derivative())


def _is_tame(p: Poly) -> bool:
    """Whether no root is right of the imaginary axis, and those on it are simple.

    The roots that come in pairs ±s make an even or odd factor g. They are simple and on the axis
    just if g + g' is Hurwitz.
    """
    g = p.gcd(Poly(-c if k % 2 else c for k, c in enumerate(p.coefficients)))
    return is_hurwitz(p // g) and is_hurwitz(g + g.derivative())


def _has_right_root(p: Poly) -> bool:
    return p.degree > 0 and not _is_tame(_once(p))


def _has_repeats(p: Poly) -> bool:
    return _once(p).degree < p.degree


@dataclass(frozen=True)
class Property:
    yes: str
    no: str
    test: Callable[[System], bool]


def _being(subject: str, quality: str, test: Callable[[System], bool]) -> Property:
    return Property(f"{subject} is {quality}", f"{subject} is not {quality}", test)


PROPERTIES = {
    "stable": _being("the system", "asymptotically stable", lambda s: is_hurwitz(charpoly(s.A))),
    "bounded": Property(
        "every free response is bounded",
        "some free response is unbounded",
        lambda s: _is_tame(minpoly(s.A)),
    ),
    "bibo": _being("the system", "BIBO stable", lambda s: is_hurwitz(s.transfer()[0, 0].den)),
    "controllable": _being("the system", "controllable", lambda s: is_controllable(s.A, s.B)),
    "observable": _being("the system", "observable", lambda s: is_observable(s.A, s.C)),
    "stabilizable": _being(
        "the system", "stabilizable", lambda s: is_hurwitz(uncontrollable_polynomial(s.A, s.B))
    ),
    "detectable": _being(
        "the system", "detectable", lambda s: is_hurwitz(uncontrollable_polynomial(s.A.T, s.C.T))
    ),
    "diagonalizable": _being(
        "the state matrix", "diagonalizable", lambda s: not _has_repeats(minpoly(s.A))
    ),
    "silent": _being("the transfer function", "zero", lambda s: not s.transfer()[0, 0]),
    "connected": Property(
        "neither the input matrix nor the output matrix is zero",
        "the input matrix or the output matrix is zero",
        lambda s: not (s.B.is_zero or s.C.is_zero),
    ),
    "repeated": Property(
        "an eigenvalue is repeated",
        "no eigenvalue is repeated",
        lambda s: _has_repeats(charpoly(s.A)),
    ),
    "growing": Property(
        "an eigenvalue has a positive real part",
        "no eigenvalue has a positive real part",
        lambda s: _has_right_root(charpoly(s.A)),
    ),
    "right-zero": Property(
        "the transfer function has a zero with a positive real part",
        "the transfer function has no zero with a positive real part",
        lambda s: _has_right_root(s.transfer()[0, 0].num),
    ),
}

Example = Callable[[Scalar, int], System]
"""From a negative eigenvalue and the number of states."""


@dataclass(frozen=True)
class Claim:
    words: str
    refuted_by: str
    """Names of properties, with ! before those that must fail. The last denies the conclusion."""
    idea: str
    example: Example
    least: int = 2
    """The fewest states that an example needs."""

    @property
    def wanted(self) -> dict[str, bool]:
        return {name.lstrip("!"): name[0] != "!" for name in self.refuted_by.split()}


def _modes(block: Callable[[Scalar], Matrix], b: str, c: str, seen: int = 1) -> Example:
    """This block, with the digits as its part of B and C. Further states are stable modes."""

    def example(a: Scalar, n: int) -> System:
        more = n - len(b)
        A = diag(block(a), *(a - 2 - k for k in range(more)))
        return System.of(
            A, column([*map(int, b), *[1] * more]), row([*map(int, c), *[seen] * more])
        )

    return example


def _beside(other: int, b: str, c: str) -> Example:
    return _modes(lambda a: diag(a, *[other] * (len(b) - 1)), b, c)


def _decaying(b: str, c: str, seen: int = 1) -> Example:
    return _modes(lambda a: diag(a, a - 1), b, c, seen)


def _with_right_zero(a: Scalar, n: int) -> System:
    A = companion(Poly.from_roots([a, *[-1] * (n - 1)]))
    return System.of(A, column([*[0] * (n - 1), 1]), row([-1, 1, *[0] * (n - 2)]))


_CHAIN = _modes(lambda a: jordan_block(a, 2), "01", "10")

CLAIMS = {
    "bibo-not-stable": Claim(
        "A BIBO stable system is asymptotically stable.",
        "bibo !stable",
        "The transfer function shows only the modes that the input reaches and the output sees. "
        "So we hide a growing mode from both.",
        _beside(1, "10", "10"),
    ),
    "controllable-bibo-not-stable": Claim(
        "A controllable system that is BIBO stable is asymptotically stable.",
        "controllable bibo !stable",
        "We let the input reach every mode, and hide a growing one from the output.",
        _beside(1, "11", "10"),
    ),
    "observable-bibo-not-stable": Claim(
        "An observable system that is BIBO stable is asymptotically stable.",
        "observable bibo !stable",
        "We let the output see every mode, and keep the input away from a growing one.",
        _beside(1, "10", "11"),
    ),
    "bounded-not-bibo": Claim(
        "If every free response is bounded, the system is BIBO stable.",
        "bounded !bibo",
        "An integrator holds its state when left alone, but turns a step into a ramp.",
        _beside(0, "11", "11"),
    ),
    "stabilizable-not-controllable": Claim(
        "An unstable system that state feedback can stabilize is controllable.",
        "!silent !bounded stabilizable !controllable",
        "Feedback need not move a mode that decays already. So we let the input miss such a mode.",
        _beside(1, "01", "11"),
    ),
    "detectable-not-observable": Claim(
        "An unstable system that is detectable is observable.",
        "!silent !bounded detectable !observable",
        "An observer need not see a mode that decays already. So we hide one from the output.",
        _beside(1, "11", "01"),
    ),
    "controllable-not-observable": Claim(
        "A controllable system is observable.",
        "!silent controllable !observable",
        "We let the input reach every mode, and hide one from the output.",
        _decaying("11", "10"),
    ),
    "observable-not-stabilizable": Claim(
        "An observable system can be stabilized by state feedback.",
        "!silent observable !stabilizable",
        "To see a mode is not to move it. We keep the input away from a growing mode.",
        _beside(1, "10", "11"),
    ),
    "distinct-not-controllable": Claim(
        "A system with distinct eigenvalues is controllable.",
        "!silent !repeated !controllable",
        "In a diagonal system, a zero in the input matrix cuts one mode off from the input.",
        _decaying("10", "11"),
    ),
    "repeated-yet-minimal": Claim(
        "With one input and one output, a minimal system has distinct eigenvalues.",
        "controllable observable repeated",
        "A Jordan block is a chain of states. We drive one end of it and measure the other.",
        _CHAIN,
    ),
    "stable-not-diagonalizable": Claim(
        "An asymptotically stable system has a diagonalizable state matrix.",
        "!silent stable !diagonalizable",
        "A Jordan block brings a factor $t$, which a decaying exponential outweighs.",
        _CHAIN,
    ),
    "connected-yet-silent": Claim(
        "The transfer function is zero only if the input matrix or the output matrix is.",
        "connected silent",
        "We let the output see only a mode that the input does not reach.",
        _decaying("10", "01", seen=0),
    ),
    "stable-with-right-zero": Claim(
        "An asymptotically stable system has no zero in the right half-plane.",
        "stable right-zero",
        "In the controllable form, the state matrix holds the denominator and the output matrix "
        "the numerator. So we can choose them separately.",
        _with_right_zero,
    ),
    "unbounded-on-axis": Claim(
        "If no eigenvalue has a positive real part, every free response is bounded.",
        "!silent !growing !bounded",
        "In a chain of two integrators, a constant in one makes a ramp in the other.",
        _modes(lambda a: diag(a, jordan_block(0, 2)), "101", "110"),
        least=3,
    ),
}
