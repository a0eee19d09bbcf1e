"""Jordan chains, and the matrix exponential that they give."""

from collections.abc import Sequence
from dataclasses import dataclass

from eigensheet.algebra import (
    TIME,
    Chain,
    Matrix,
    chains_at,
    conjugate,
    cos,
    diag,
    hstack,
    imag,
    jordan_block,
    jordan_exponential,
    kron,
    real,
    sin,
)
from eigensheet.generator.constructions import with_blocks
from eigensheet.generator.steps.elimination import Inverse, inverse
from eigensheet.generator.steps.spectrum import Eigenspace, is_mirrored


@dataclass(frozen=True)
class Tower:
    """The chains of one eigenvalue, with N = A - value I."""

    space: Eigenspace
    powers: tuple[Matrix, ...]
    """N, N^2, ... until the kernel stops growing; empty if there are enough eigenvectors."""
    nullities: tuple[int, ...]
    kernel: Matrix | None
    """Of the last power."""
    chains: tuple[Chain, ...]


@dataclass(frozen=True)
class JordanBasis:
    towers: tuple[Tower, ...]
    Q: Matrix
    J: Matrix

    @property
    def chains(self) -> list[Chain]:
        return [chain for tower in self.towers for chain in tower.chains]

    @property
    def is_diagonal(self) -> bool:
        return all(chain.length == 1 for chain in self.chains)


def _tower(A: Matrix, space: Eigenspace, earlier: Sequence[Tower]) -> Tower:
    if not space.is_defective:
        return Tower(space, (), (), None, tuple(Chain(space.value, v) for v in space.basis.columns))
    if space.kernel is None:
        twin = next(t for t in earlier if t.space.value == conjugate(space.value))
        mirrored = (Chain(space.value, chain.vectors.map(conjugate)) for chain in twin.chains)
        return Tower(space, (), twin.nullities, None, tuple(mirrored))
    chains = chains_at(A, space.value, space.multiplicity)
    heights = range(1, chains[0].length + 1)
    powers = tuple(A.shifted(space.value) ** k for k in heights)
    nullities = tuple(sum(min(k, chain.length) for chain in chains) for k in heights)
    return Tower(space, powers, nullities, powers[-1].kernel(), tuple(chains))


def jordan_basis(A: Matrix, spaces: Sequence[Eigenspace]) -> JordanBasis:
    towers: list[Tower] = []
    for space in spaces:
        towers.append(_tower(A, space, towers))
    chains = [chain for tower in towers for chain in tower.chains]
    J = diag(*(jordan_block(chain.value, chain.length) for chain in chains))
    return JordanBasis(tuple(towers), hstack(*(chain.vectors for chain in chains)), J)


@dataclass(frozen=True)
class Exponential:
    """e^(At) = Q e^(Jt) Q^-1, with Q and J real."""

    basis: JordanBasis
    Q: Matrix
    J: Matrix
    inverse: Inverse
    expJt: Matrix
    value: Matrix

    @property
    def is_oscillating(self) -> bool:
        return any(imag(chain.value) for chain in self.basis.chains)


def exponential(A: Matrix, spaces: Sequence[Eigenspace]) -> Exponential:
    basis = jordan_basis(A, spaces)
    chains = [chain for chain in basis.chains if not is_mirrored(chain.value)]
    vectors, parts = [], []
    for chain in chains:
        part = jordan_exponential(jordan_block(real(chain.value), chain.length))
        if turn := imag(chain.value) * TIME:
            vectors += [v.map(half) for v in chain.vectors.columns for half in (real, imag)]
            parts.append(kron(part, Matrix([[cos(turn), sin(turn)], [-sin(turn), cos(turn)]])))
        else:
            vectors.append(chain.vectors)
            parts.append(part)
    Q, expJt = hstack(*vectors), diag(*parts)
    J = with_blocks((chain.value, chain.length) for chain in chains)
    undone = inverse(Q)
    return Exponential(basis, Q, J, undone, expJt, Q @ expJt @ undone.value)
