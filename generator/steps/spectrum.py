"""The characteristic polynomial, the eigenvalues and the eigenvectors."""

from dataclasses import dataclass

from eigensheet.algebra import (
    Matrix,
    Poly,
    ProblemError,
    Scalar,
    all_roots,
    conjugate,
    imag,
    multiplicities,
    orientation,
    roots,
)
from eigensheet.generator.steps.elimination import Determinant, Kernel, determinant, kernel


@dataclass(frozen=True)
class Characteristic:
    A: Matrix
    determinant: Determinant
    """Of var I - A."""

    @property
    def poly(self) -> Poly:
        return self.determinant.value


def characteristic(A: Matrix, var: str = "s") -> Characteristic:
    pencil = Matrix.of(*A.shape, lambda i, j: Poly((-A[i, j], int(i == j)), var))
    return Characteristic(A, determinant(pencil))


@dataclass(frozen=True)
class Spectrum(Characteristic):
    values: tuple[Scalar, ...]
    """With repeats, from right to left."""

    @property
    def distinct(self) -> list[tuple[Scalar, int]]:
        """Each eigenvalue with its multiplicity."""
        return multiplicities(self.values)


def spectrum(A: Matrix, var: str = "λ", *, numerical: bool = False) -> Spectrum:
    """If `numerical`, eigenvalues need no closed form; the Hautus tests can do without one."""
    found = characteristic(A, var).determinant
    try:
        return Spectrum(A, found, tuple((all_roots if numerical else roots)(found.value)))
    except ProblemError as error:
        raise type(error)(f"the eigenvalues cannot be found by hand: {error}") from None


def is_mirrored(value: Scalar) -> bool:
    """Whether work on this eigenvalue of a real matrix is the conjugate of work already done."""
    return orientation(imag(value)) < 0


@dataclass(frozen=True)
class Eigenspace:
    value: Scalar
    multiplicity: int
    basis: Matrix
    kernel: Kernel | None
    """None where the basis is the conjugate of the one before."""

    @property
    def is_defective(self) -> bool:
        return self.basis.ncols < self.multiplicity


def eigenspaces(found: Spectrum) -> tuple[Eigenspace, ...]:
    spaces: list[Eigenspace] = []
    for value, times in found.distinct:
        twin = next((s for s in spaces if s.value == conjugate(value)), None)
        if twin and all(not imag(x) for x in found.A.entries):
            spaces.append(Eigenspace(value, times, twin.basis.map(conjugate), None))
        else:
            steps = kernel(found.A.shifted(value))
            spaces.append(Eigenspace(value, times, steps.basis, steps))
    return tuple(spaces)
