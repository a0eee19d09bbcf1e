"""The eigenvalues that the input does not reach, or that the output does not show."""

from dataclasses import dataclass, replace

from eigensheet.algebra import Matrix, ProblemError, Scalar, System, half_plane, hstack
from eigensheet.generator.steps.decomposition import Decomposition, controllable_first
from eigensheet.generator.steps.spectrum import Spectrum, spectrum
from eigensheet.generator.steps.structure import Hautus, hautus_input, hautus_output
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
        return [x for x in self.values if half_plane(x) >= 0]

    @property
    def on_axis(self) -> bool:
        return 0 in map(half_plane, self.values)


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


def hidden_modes(system: System) -> tuple[Spectrum | None, HiddenModes, HiddenModes]:
    """The spectrum if it can be found by hand, the uncontrollable and the unobservable modes."""
    try:
        found = spectrum(system.A)
    except ProblemError:
        reached, hidden = reachable(system.A, system.B), unobservable(system.A, system.C)
        return (
            None,
            _by_splitting(reached, controllable_first(system, reached.test)),
            _by_splitting(hidden, observable_first(system, hidden)),
        )
    tests = hautus_input(found, system.B), hautus_output(found, system.C)
    return found, _by_hautus(tests[0], system), _by_hautus(tests[1], system)
