"""Pairs and desired poles for the families that place poles."""

from eigensheet.algebra import Matrix, Scalar, System, charpoly, imag, in_order, is_hurwitz, scalar
from eigensheet.generator.constructions import pair
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.staircases import staircase
from eigensheet.generator.steps.placement import Placement

CASES = ("real", "repeated", "complex", "fixed-mode", "impossible")


def case_of(design: Placement, poles: tuple[Scalar, ...]) -> str:
    if design.K is None:
        return "impossible"
    if design.reach.rest:
        return "fixed-mode"
    if any(map(imag, poles)):
        return "complex"
    return "repeated" if len(set(poles)) < len(poles) else "real"


def stable_poles(rng: Stream, count: int, kind: str) -> tuple[Scalar, ...]:
    """Distinct and real, with a repeat, or with a complex pair."""
    poles = [scalar(x) for x in rng.sample(range(count - 9, 0), count)]
    if kind == "repeated":
        poles[0] = poles[1]
    elif kind == "complex":
        poles[:2] = pair(rng.integer(count - 6, -1), rng.integer(1, 3 if count < 4 else 2))
    return tuple(in_order(poles))


def unstable_pair(
    rng: Stream, level: int, fixed: Matrix | None = None, harder: bool = False
) -> System:
    """With these uncontrollable modes. Level 3 has two inputs.

    A pair that has no gain saves work, so `harder` gives it larger entries.
    """
    reached = level + 1 - (0 if fixed is None else fixed.nrows)
    lengths = [reached] if level < 3 else [(reached + 1) // 2, reached // 2]
    system = staircase(rng, lengths, fixed, bound={1: 3, 2: 2, 3: 1}[level] + harder)
    require(not is_hurwitz(charpoly(system.A)))
    return system


def pair_and_poles(rng: Stream, level: int, case: str) -> tuple[System, tuple[Scalar, ...]]:
    if case not in ("fixed-mode", "impossible"):
        return unstable_pair(rng, level), stable_poles(rng, level + 1, case)
    poles = stable_poles(rng, level + 1, rng.choice(CASES[: 1 if level == 1 else 3]))
    modes = [x for x in range(-7, 5) if (x in poles) == (case == "fixed-mode")]
    return unstable_pair(rng, level, Matrix([[rng.choice(modes)]]), case == "impossible"), poles
