"""The transition matrix of x' = A(t)x from time zero, by the three ways that work by hand."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from eigensheet.algebra import (
    ZERO,
    Matrix,
    ProblemError,
    Scalar,
    column,
    declared,
    exp,
    eye,
    kron,
    substitute,
    symbol,
    variables_in,
    vstack,
)
from eigensheet.algebra.functions.antiderivatives import Antiderivative, antiderivative
from eigensheet.algebra.functions.domains import at, local, reduced
from eigensheet.generator.steps.jordan import Exponential, exponential
from eigensheet.generator.steps.spectrum import Eigenspace, Spectrum, eigenspaces, spectrum
from eigensheet.generator.steps.time_varying import rate

MOST_DERIVATIVES = 16


@dataclass(frozen=True)
class Integral:
    primitive: Antiderivative
    value: Scalar
    """From 0 to t."""


def integral(f: Scalar) -> Integral:
    found = antiderivative(f) if f else Antiderivative(ZERO, ())
    F = local(found.value, ZERO)
    return Integral(found, F - at(F, 0))


@dataclass(frozen=True)
class Flow:
    """e^(Mt) for a constant M, with the steps that lead to it."""

    spectrum: Spectrum
    spaces: Sequence[Eigenspace]
    exponential: Exponential

    def at(self, time: Scalar) -> Matrix:
        return self.exponential.value.map(lambda f: substitute(f, {"t": time}))


def flow(M: Matrix) -> Flow:
    found = spectrum(M)
    spaces = eigenspaces(found)
    return Flow(found, spaces, exponential(M, spaces))


@dataclass(frozen=True)
class Entry:
    row: int
    column: int
    forcing: Scalar
    integral: Integral


@dataclass(frozen=True)
class Named:
    """A letter for the integral from 0 to t of a function whose antiderivative is not known."""

    name: str
    integrand: Scalar


@dataclass(frozen=True)
class Cascade:
    """Each state is driven only by those before it in some order."""

    exponents: tuple[Integral, ...]
    entries: tuple[Entry, ...]
    value: Matrix
    named: Named | None = None


def _integral_or_name(f: Scalar, named: Named | None) -> tuple[Integral, Named | None]:
    """One integral may stay as it is, if nothing further has to be integrated from it."""
    if named and named.name in variables_in(f):
        raise ProblemError(
            f"the integral of {named.integrand} has no closed form here, and would have to be "
            "integrated again. Choose simpler entries."
        )
    try:
        return integral(f), named
    except ProblemError:
        free = (name for name in ("F", "N", "W", "F0") if name not in declared().names)
        named = named or Named(next(free), f)
        if variables_in(factor := reduced(f / named.integrand)):
            raise
        return Integral(Antiderivative(f, ()), factor * symbol(named.name)), named


def cascade(A: Matrix) -> Cascade | None:
    n, order = A.nrows, list[int]()
    while rest := [i for i in range(n) if i not in order]:
        ready = [i for i in rest if not any(A[i, j] for j in rest if j != i)]
        if not ready:
            return None
        order += ready
    exponents, entries = tuple(map(integral, A.diagonal)), []
    Phi = Matrix.of(n, n, lambda i, j: exp(exponents[i].value) if i == j else 0)
    named = None
    for j, i in combinations(order, 2):
        if forcing := reduced(sum((A[i, k] * Phi[k, j] for k in range(n) if k != i), ZERO)):
            area, named = _integral_or_name(forcing * exp(-exponents[i].value), named)
            entries.append(Entry(i, j, forcing, area))
            Phi = Phi.replaced(i, j, reduced(Phi[i, i] * area.value))
    return Cascade(exponents, tuple(entries), Phi, named)


@dataclass(frozen=True)
class Factor:
    """The term f(t) M of A, and the exponential of its integral."""

    M: Matrix
    f: Scalar
    integral: Integral
    flow: Flow | None
    """None for M = I."""
    value: Matrix


@dataclass(frozen=True)
class Commuting:
    factors: tuple[Factor, ...]
    value: Matrix


def start(A: Matrix) -> Matrix:
    return A.map(lambda f: at(f, 0))


def _terms(A: Matrix) -> list[tuple[Scalar, Matrix]]:
    """A as a sum of functions times constant matrices, which come from its Taylor series."""
    found, slope = [], A
    for _ in range(MOST_DERIVATIVES * len(A.entries)):
        if A.is_zero:
            break
        if (M := start(slope)).is_zero:
            slope = rate(slope)
            continue
        M = M.primitive()
        f = next(reduced(a / m) for a, m in zip(A.entries, M.entries, strict=True) if m)
        found.append((f, M))
        A = slope = (A - M * f).map(reduced)
    if not A.is_zero:
        raise ProblemError("the entries of A must be analytic at t = 0.")
    return found


def commuting(A: Matrix) -> Commuting | None:
    """The exponential of the integral, if the values of A at all times commute."""
    terms, one = _terms(A), eye(A.nrows)
    if len(terms) > 1 and (mean := reduced(A.trace() / A.nrows)):
        terms = [(mean, one), *_terms(A.shifted(mean).map(reduced))]
    if any(M @ N != N @ M for (_, M), (_, N) in combinations(terms, 2)):
        return None
    factors, Phi = [], one
    for f, M in terms:
        F, own = integral(f), None if one == M else flow(M)
        factors.append(Factor(M, f, F, own, own.at(F.value) if own else one * exp(F.value)))
        Phi = Phi @ factors[-1].value
    return Commuting(tuple(factors), Phi.map(reduced))


@dataclass(frozen=True)
class Frame:
    """With x = e^(Kt) z, the system is z' = Mz for a constant M."""

    K: Matrix
    M: Matrix
    turning: Flow
    inner: Flow
    value: Matrix


def frame(A: Matrix) -> Frame | None:
    """For an A with A' = KA - AK. The equations for K come from the derivatives at zero."""
    n, one = A.nrows, eye(A.nrows)
    left, right, slope = [], list[Scalar](), A
    for _ in range(n + 1):
        value, slope = start(slope), rate(slope)
        left.append(kron(one, value.T) - kron(value, one))
        right += start(slope).entries
    if (found := vstack(*left).solve(column(right))) is None:
        return None
    K = Matrix.of(n, n, lambda i, j: found[i * n + j, 0])
    if not (K @ A - A @ K - rate(A)).map(reduced).is_zero:
        return None
    turning, inner = flow(K), flow(M := start(A) - K)
    return Frame(K, M, turning, inner, turning.exponential.value @ inner.exponential.value)


def transition(A: Matrix) -> Cascade | Commuting | Frame:
    """
    >>> from eigensheet.algebra import TIME
    >>> transition(Matrix([[0, 2 * TIME], [0, 0]])).value
    [1, t^2; 0, 1]
    """
    try:
        start(A)
    except ZeroDivisionError:
        raise ProblemError("A is not defined at t = 0. Shift time, as in 1/(t + 1).") from None
    varies = any(map(variables_in, A.entries))
    if found := (varies and cascade(A)) or commuting(A) or frame(A):
        return found
    raise ProblemError(
        "no closed form of the transition matrix was found. A(t) has to be triangular in some "
        "order of the states, to commute with its values at all other times, or to become "
        "constant in coordinates x = e^(Kt) z."
    )
