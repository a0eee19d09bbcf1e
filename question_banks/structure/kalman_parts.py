"""Systems whose four Kalman parts have prescribed sizes."""

from eigensheet.algebra import Matrix, System
from eigensheet.generator.constructions import hide_system, with_parts, with_spectrum
from eigensheet.generator.randomness import Stream, require


def with_sizes(rng: Stream, sizes: str, *, inputs: int = 1, feedthrough: bool = False) -> System:
    """`sizes` has a digit for each part: both, controllable only, observable only, neither."""
    n = sum(map(int, sizes))
    reach = {2: 5, 3: 3}.get(n, 2)
    values = rng.sample(range(-reach, reach + 1), n)
    both, unobservable, uncontrollable, neither = (
        with_spectrum([values.pop() for _ in range(int(size))]) for size in sizes
    )
    system = with_parts(
        rng,
        both,
        unobservable=unobservable,
        uncontrollable=uncontrollable,
        neither=neither,
        inputs=inputs,
        feedthrough=feedthrough,
    )
    require(system.B.rank() == inputs)
    system = hide_system(rng, system)
    require(n > 2 or is_varied(rng, system.C.kernel()))
    return system


def is_varied(rng: Stream, basis: Matrix) -> bool:
    """Mostly false of the diagonals of the plane, which would be the answer too often."""
    return basis.nrows > 2 or any(abs(x) > 1 for x in basis.entries) or rng.chance(1, 4)


def kept_and_lost(
    rng: Stream, level: int, rank: int, *, stable: bool, lowest_unstable: int
) -> tuple[Matrix, Matrix]:
    """The two blocks of a decomposition. One mode decides whether the lost one is `stable`."""
    reach = 6 - level
    deciding = rng.integer(-reach, -1) if stable else rng.integer(lowest_unstable, reach)
    others = [x for x in range(-reach, reach) if x != deciding]
    lost = [deciding, *rng.sample((x for x in others if x < 0), level - rank)]
    kept = rng.sample((x for x in others if x not in lost), rank)
    return with_spectrum(kept), with_spectrum(lost)
