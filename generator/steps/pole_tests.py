"""Stability from where the roots lie: the poles of a system, and the modes of its responses."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from math import factorial

from eigensheet.algebra import (
    Matrix,
    Mode,
    Poly,
    ProblemError,
    RatFunc,
    Scalar,
    absolute,
    all_roots,
    aside,
    charpoly,
    common_denominator,
    decided,
    declared,
    disc,
    half_plane,
    has_letters,
    imag,
    inverse_laplace,
    is_hurwitz,
    is_nonzero,
    modes,
    multiplicities,
    real,
    roots,
    sign,
    stability,
)
from eigensheet.algebra.scalars.forms import atoms
from eigensheet.generator.steps.transfer import Transfer


@dataclass(frozen=True)
class Poles:
    poly: Poly
    """The pole polynomial."""
    values: tuple[Scalar, ...]
    hidden: Poly
    """The factor of the characteristic polynomial that the transfer matrix does not show."""
    minors: tuple[RatFunc, ...] = ()
    """Those of order two, where they are the largest and there are few."""
    minimal: Matrix | None = None
    """For a larger transfer matrix: the state matrix of a minimal realization."""


def poles(transfer: Transfer) -> Poles:
    G, minimal = transfer.value, None
    minors: tuple[RatFunc, ...] = ()
    if min(G.shape) > 1 and sum(G.shape) > 5:
        minimal = transfer.system.minimal().A
        poly = charpoly(minimal, transfer.poly.var)
    else:
        minors = tuple(
            G[i, j] * G[k, m] - G[i, m] * G[k, j]
            for i, k in combinations(range(G.nrows), 2)
            for j, m in combinations(range(G.ncols), 2)
        )
        poly = common_denominator(Matrix([[*G.entries, *minors]]))
    try:
        return Poles(poly, tuple(all_roots(poly)), transfer.poly // poly, minors, minimal)
    except ProblemError as error:
        raise ProblemError(f"the poles cannot be found by hand: {error}") from None


def is_schur(p: Poly) -> bool:
    """Whether every root is inside the unit circle, which z = (1 + s)/(1 - s) maps to Re s < 0."""
    s, n = Poly.variable(), p.degree
    mapped = sum(((1 + s) ** k * (1 - s) ** (n - k) * p[k] for k in range(n + 1)), s * 0)
    return is_nonzero(mapped[n]) and is_hurwitz(mapped)


def classify(values: Sequence[Scalar], is_semisimple: Callable[[Scalar, int], bool]) -> str:
    """The class of stability. The test is put to each repeated eigenvalue on the axis."""
    rightmost = max(map(half_plane, values))
    if rightmost:
        return "unstable" if rightmost > 0 else "asymptotically stable"
    repeated = ((x, times) for x, times in multiplicities(values) if times > 1)
    bounded = all(half_plane(x) or is_semisimple(x, times) for x, times in repeated)
    return "marginally stable" if bounded else "unstable"


@dataclass(frozen=True)
class Envelope:
    """size t^power e^(rate t), which bounds one real term of a response."""

    size: Scalar
    power: int
    rate: Scalar

    @property
    def area(self) -> Scalar:
        """Its integral over t > 0, for a negative rate."""
        return self.size * factorial(self.power) / (-self.rate) ** (self.power + 1)


@dataclass(frozen=True)
class Integrability:
    """Whether an impulse response is absolutely integrable."""

    weight: Scalar
    """The size of its impulse."""
    envelopes: tuple[Envelope, ...]
    oscillates: bool
    is_sharp: bool
    """Whether the terms keep one sign, so that the envelopes add up to the absolute value."""
    lasting: Mode | None
    """The strongest mode that does not decay."""

    @property
    def bound(self) -> Scalar:
        return sum((envelope.area for envelope in self.envelopes), self.weight)


def integrability(g: RatFunc) -> Integrability:
    found = modes(inverse_laplace(g - g.at_infinity)) or []
    upper = [mode for mode in found if sign(imag(mode.rate)) >= 0]
    order = roots(g.den)
    upper.sort(key=lambda mode: (order.index(mode.rate), -mode.power))
    envelopes = tuple(
        Envelope(absolute(part) * (2 if imag(mode.rate) else 1), mode.power, real(mode.rate))
        for mode in upper
        for part in (real(mode.coefficient), imag(mode.coefficient))
        if part
    )
    is_real = not any(imag(mode.rate) for mode in upper)
    sharp = is_real and len({sign(mode.coefficient) for mode in upper}) < 2
    lasting = [mode for mode in upper if half_plane(mode.rate) >= 0]
    tied = [mode for mode in lasting if real(mode.rate) == real(lasting[0].rate)]
    strongest = max(tied, key=lambda mode: mode.power, default=None)
    return Integrability(absolute(g.at_infinity), envelopes, not is_real, sharp, strongest)


def eigenvector_counts(A: Matrix, values: Sequence[Scalar]) -> dict[Scalar, int]:
    """For each repeated eigenvalue on the axis, unless one to the right of it settles stability."""
    if max(map(half_plane, values)):
        return {}
    repeated = (x for x, times in multiplicities(values) if times > 1 and not half_plane(x))
    return {x: A.nrows - A.shifted(x).rank() for x in repeated}


def sides(values: Sequence[Scalar], side: Callable[[Scalar], int]) -> dict[Scalar, int | None]:
    """For each distinct value, its `half_plane` or `disc`; None where the letters leave it open."""

    def place(x: Scalar) -> int | None:
        radicands = (atom.argument for atom in atoms(x) if atom.kind == "log")
        may_be_complex = any(has_letters(r) and sign(r) < 0 for r in radicands)
        return None if may_be_complex else side(x)

    return {x: decided(partial(place, x)) for x, _ in multiplicities(values)}


@dataclass(frozen=True)
class Internal:
    verdict: str | None
    """None if it depends on the letters."""
    sides: dict[Scalar, int | None]
    counts: dict[Scalar, int]


def internal(A: Matrix, values: Sequence[Scalar]) -> Internal:
    found = sides(values, half_plane)
    if None in found.values():
        if 1 in found.values():
            return Internal("unstable", found, {})
        is_stable = decided(lambda: is_hurwitz(charpoly(A)))
        return Internal("asymptotically stable" if is_stable else None, found, {})
    with aside():
        counts = eigenvector_counts(A, values)
    if declared():
        return Internal(decided(lambda: stability(A)), found, counts)
    return Internal(classify(values, lambda x, times: counts[x] == times), found, counts)


@dataclass(frozen=True)
class External:
    is_stable: bool | None
    """None if it depends on the letters."""
    sides: dict[Scalar, int | None]
    decisive: dict[Scalar, int]
    """The outermost poles that surely rule out BIBO stability. As keys, they add no effort."""

    @property
    def failing(self) -> list[Scalar]:
        return list(self.decisive)

    @property
    def outermost(self) -> int:
        return max(self.decisive.values(), default=-1)


def external(G: Matrix, found: Poles) -> External:
    side, test = (disc, is_schur) if found.poly.var == "z" else (half_plane, is_hurwitz)
    placed = sides(found.values, side)

    def stays(pole: Scalar) -> bool:
        """Whether no values of the letters cancel it."""
        tops = (g.num(pole) for g in G.entries if not g.den(pole))
        return not declared() or any(decided(partial(is_nonzero, top)) for top in tops)

    for outermost in (1, 0):
        if failing := [x for x in placed if placed[x] == outermost and stays(x)]:
            return External(False, placed, dict.fromkeys(failing, outermost))
    is_stable = set(placed.values()) <= {-1} or decided(lambda: test(found.poly))
    return External(is_stable or None, placed, {})
