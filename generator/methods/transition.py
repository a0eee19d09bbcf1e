"""The transition matrix of a triangular system, without what its diagonal has in common."""

from collections.abc import Iterable
from dataclasses import dataclass

from eigensheet.algebra import (
    ZERO,
    Matrix,
    Scalar,
    as_ratfunc,
    aside,
    exp,
    imag,
    modes,
    variables_in,
)
from eigensheet.algebra.functions.domains import reduced
from eigensheet.generator.methods.calculus import terms
from eigensheet.generator.steps.transition import Cascade, Entry, Integral, cascade, integral


@dataclass(frozen=True)
class Shifted:
    """A = gI + `rest`, so that Φ is `factor` times the transition matrix of the rest."""

    g: Scalar
    integral: Integral
    factor: Scalar
    rest: Matrix
    found: Cascade


def varies(entries: Iterable[Scalar]) -> bool:
    return any(map(variables_in, entries))


def shifted(A: Matrix) -> Shifted | None:
    """If the diagonal entries vary, but differ only by constants."""
    first, ratio = A[0, 0], as_ratfunc(A[0, 0], "t")
    constants = (x for x in terms(first) if not variables_in(x))
    g = reduced(first - ((ratio.num // ratio.den)[0] if ratio else sum(constants, ZERO)))
    rest = A.shifted(g).map(reduced)
    if A.nrows == 1 or not g or varies(rest.diagonal):
        return None
    with aside():
        found, area = cascade(rest), integral(g)
    if found is None or found.named:
        return None
    return Shifted(g, area, exp(area.value), rest, found)


def is_plain(f: Scalar) -> bool:
    """Whether f has only real exponentials, at most times t, and powers of t."""
    found = modes(f)
    return found is not None and not any(imag(m.rate) or (m.rate and m.power > 1) for m in found)


def needs_parts(f: Scalar) -> bool:
    """Whether f has a term t e^(ct)."""
    return any(m.rate and m.power for m in modes(f) or ())


def outwards(found: Cascade) -> list[Entry]:
    """The entries next to the diagonal first, where the matrix is triangular as it stands."""
    if not found.value.is_triangular:
        return list(found.entries)
    return sorted(found.entries, key=lambda e: (abs(e.row - e.column), e.row))
