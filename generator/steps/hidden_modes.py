"""The eigenvalues that the input does not reach, or that the output does not show."""

from dataclasses import dataclass, replace
from functools import partial

from eigensheet.algebra import (
    Matrix,
    ProblemError,
    Scalar,
    System,
    aside,
    decided,
    declared,
    half_plane,
    hstack,
)
from eigensheet.generator.steps.decomposition import Decomposition, controllable_first
from eigensheet.generator.steps.spectrum import Spectrum, spectrum
from eigensheet.generator.steps.structure import Hautus, hautus_input, hautus_output, sure_test
from eigensheet.generator.steps.subspaces import Subspace, observable_first, reachable, unobservable


@dataclass(frozen=True)
class HiddenModes:
    """Found by the Hautus test or, where the eigenvalues of A are out of reach, by splitting."""

    values: tuple[Scalar, ...]
    """Each once."""
    hautus: Hautus | None = None
    witness: Matrix | None = None
    """For the first value: a row w with wB = 0, or a column v with Cv = 0, that A only scales."""
    subspace: Subspace | None = None
    parts: Decomposition | None = None
    spectrum: Spectrum | None = None
    """Of the part that is split off."""

    @property
    def unstable(self) -> list[Scalar]:
        """Those that are so for all values of any letters."""
        return [x for x, side in zip(self.values, self._sides, strict=True) if side in (0, 1)]

    @property
    def are_stable(self) -> bool | None:
        """None if that depends on the letters."""
        return False if self.unstable else None if None in self._sides else True

    @property
    def _sides(self) -> list[int | None]:
        return [decided(partial(half_plane, x)) for x in self.values]

    @property
    def on_axis(self) -> bool:
        return 0 in self._sides


def _by_hautus(test: Hautus, system: System) -> HiddenModes:
    if test.passes:
        return HiddenModes((), test)
    side = system.dual if test.dual else system
    vector = hstack(side.A.shifted(test.failing[0]), side.B).T.kernel().columns[0]
    return HiddenModes(test.failing, test, vector if test.dual else vector.T)


def _by_splitting(subspace: Subspace, parts: Decomposition) -> HiddenModes:
    if subspace.test.passes:
        return HiddenModes((), subspace=subspace)
    found = spectrum(parts.block(1))
    values = tuple(value for value, _ in found.distinct)
    return HiddenModes(values, None, None, subspace, replace(parts, transfer=None), found)


def _on_one_side(system: System, found: Spectrum | None, *, dual: bool) -> HiddenModes | None:
    M = system.C if dual else system.B
    with aside():
        if declared() and sure_test(system.A, M, dual=dual).varies:
            return None
    if found:
        return _by_hautus((hautus_output if dual else hautus_input)(found, M), system)
    if dual:
        hidden = unobservable(system.A, M)
        return _by_splitting(hidden, observable_first(system, hidden))
    reached = reachable(system.A, M)
    return _by_splitting(reached, controllable_first(system, reached.test))


def hidden_modes(system: System) -> tuple[Spectrum | None, HiddenModes | None, HiddenModes | None]:
    """The spectrum if it can be found by hand, the uncontrollable and the unobservable modes.

    The modes are None if their number depends on the letters.
    """
    try:
        with aside():
            found = spectrum(system.A)
    except ProblemError:
        found = None
    return found, _on_one_side(system, found, dual=False), _on_one_side(system, found, dual=True)
