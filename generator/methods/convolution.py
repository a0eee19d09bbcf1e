"""The forced response as a sum of constant vectors, each times one scalar convolution."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import (
    TIME,
    Matrix,
    Scalar,
    aside,
    exp,
    has_letters,
    imag,
    laplace,
    modes,
    pieces,
    real,
    substitute,
    symbol,
)
from eigensheet.generator.methods.calculus import damped_waves
from eigensheet.generator.methods.exponential import interpolation, modes_of
from eigensheet.generator.steps.jordan import Exponential
from eigensheet.generator.steps.laplace import TableEntry
from eigensheet.generator.steps.time_response import antiderivative, convolution, normal
from eigensheet.generator.steps.transfer import Inversion, inversion

TAU = symbol("τ")


@dataclass(frozen=True)
class Term:
    """`vector` times the convolution of a mode of A with the input `u`."""

    vector: Matrix
    mode: TableEntry
    u: Scalar
    value: Scalar

    @property
    def is_switched(self) -> bool:
        return any(piece.start or piece.order is not None for piece in pieces(self.u))

    @property
    def is_laborious(self) -> bool:
        """Whether the integrand has a power of τ, an exponential and a wave all at once."""
        if self.is_switched:
            return False
        product = modes(self.mode.plain.signal * exp(-self.mode.rate * TIME) * self.u) or ()
        return any(m.power and imag(m.rate) and real(m.rate) for m in product)

    @property
    def outside(self) -> Scalar:
        """The factor that comes out of the integral."""
        return exp(self.mode.rate * TIME)

    @property
    def inside(self) -> tuple[Scalar, Scalar]:
        """The rest of the integrand multiplied out, and its antiderivative in τ."""
        # Integration is in t, so the two variables change places meanwhile.
        swap = {"t": TAU, "τ": TIME}
        rest = substitute(self.mode.plain.signal, {"t": TAU - TIME})
        integrand = rest * exp(-self.mode.rate * TIME) * self.u
        with aside():
            return substitute(integrand, swap), substitute(antiderivative(integrand), swap)

    @property
    def transformed(self) -> Inversion | None:
        """The product of the two transforms, if its denominator is rational."""
        if has_letters(self.u, self.mode.signal) or any(piece.start for piece in pieces(self.u)):
            return None
        product = laplace(self.mode.signal) * laplace(self.u)
        is_rational = all(isinstance(c, Fraction) for c in product.den.coefficients)
        return inversion(product) if is_rational else None


def techniques(terms: Iterable[Term]) -> list[str]:
    """What these integrals need: "products" of waves, "parts", and damped "cos" or "sin"."""
    found = set()
    for term in terms:
        driving = () if term.is_switched else modes(term.u) or ()
        rest = term.u * exp(-term.mode.rate * TIME)
        if term.mode.wave and any(imag(m.rate) for m in driving):
            found.add("products")
        for m in driving:
            is_damped = real(m.rate) != term.mode.rate
            if (term.mode.power or m.power) and (is_damped or term.mode.wave or imag(m.rate)):
                found.add("parts")
            if is_damped and term.mode.wave:
                found.add(term.mode.wave)
        found.update(damped_waves(rest) if driving else ())
    return sorted(found)


def terms(A: Matrix, B: Matrix, e: Exponential, inputs: Matrix) -> list[Term]:
    found = interpolation(A, modes_of(e))
    with aside():
        return [
            Term(R @ b, mode, u, normal(convolution(mode.signal, u)))
            for b, u in zip(B.columns, inputs.entries, strict=True)
            for mode, R in zip(found.modes, found.residues, strict=True)
            if u and not (R @ b).is_zero
        ]
