"""Stabilizability and detectability: the modes that are hidden have to be stable."""

from functools import partial
from typing import Any

from eigensheet.algebra import Depends, Matrix, System, charpoly, half_plane
from eigensheet.generator import given
from eigensheet.generator.constructions import hide_system, pair, with_blocks, with_parts
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.hidden_modes import HiddenModes, hidden_modes
from eigensheet.generator.steps.spectrum import Spectrum
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.following import nearly
from eigensheet.question_banks import common_fields
from eigensheet.question_banks.structure.depending import ON_RANK, ON_SIGN, without
from eigensheet.question_banks.structure.rank_tests import among, left_out
from eigensheet.question_banks.working import with_working

CASES = {
    "both": (True, True),
    "stabilizable-only": (True, False),
    "detectable-only": (False, True),
    "neither": (False, False),
}


def draw(rng: Stream, level: int, case: str) -> Givens:
    reach = 6 - level
    stable, unstable = rng.integer(-reach, -1), rng.integer(0, reach - 1)
    other = rng.choice(x for x in range(-reach, reach) if x not in (stable, unstable))
    z = pair(rng.integer(-1, 1), 1)[0]
    further: list[Any] = [(other, 1)] if level == 2 else [(other, 2), (z, 1)]
    modes: list[Any] = [(stable, 1), (unstable, 1), *rng.sample(further, level > 1)]

    def lost(harmless: bool) -> list[Any]:
        fitting = [mode for mode in modes if (half_plane(mode[0]) < 0) == harmless]
        if harmless and rng.chance(1, 4):
            return []
        return rng.sample(modes, 2) if level > 1 and rng.chance(1, 4) else [rng.choice(fitting)]

    unreached, unseen = map(lost, CASES[case])

    def part(*where: bool) -> Matrix:
        return with_blocks(mode for mode in modes if (mode in unreached, mode in unseen) == where)

    system = with_parts(
        rng,
        part(False, False),
        unobservable=part(False, True),
        uncontrollable=part(True, False),
        neither=part(True, True),
        inputs=2 if level == 3 else 1,
    )
    require(system.B.rank() == system.B.ncols)
    system = hide_system(rng, system, bound=5 if level == 3 else 9)
    return {"A": system.A, "B": system.B, "C": system.C}


def _fields(A: Matrix, modes: HiddenModes, eigenvalues: Any, dual: bool) -> tuple[Field, Field]:
    name, adjective = ("unobservable", "detectable") if dual else ("uncontrollable", "stabilizable")
    skipped = Mistake(
        "stable ones left out",
        f"The list is of all {name} eigenvalues, wherever they lie in the plane.",
        modes.unstable,
    )
    on_the_axis = Mistake(
        "axis counted as stable",
        "An eigenvalue is stable only if its real part is negative; zero is not enough.",
        test=lambda _: max(map(half_plane, modes.values), default=-1) == 0,
    )

    def all_stable(values: Any) -> Any:
        made_up = any(map(charpoly(A), values))
        return NOTHING if made_up else all(half_plane(x) < 0 for x in values)

    return (
        ask.distinct(
            name,
            modes.values,
            f"the {name} eigenvalues, each once, or none",
            weight=3,
            mistakes=[skipped, left_out(eigenvalues or modes.values, dual)],
        ),
        common_fields.whether(
            adjective, not modes.unstable, mistakes=on_the_axis, follows=Follows(name, all_stable)
        ),
    )


def _with_eigenvalues(
    solution: Solution, A: Matrix, spectrum: Spectrum | None, *sides: HiddenModes
) -> Solution:
    """The working is the eigenvalues or, if they cannot be found by hand, their polynomial."""

    def first() -> list[Field]:
        if spectrum:
            return [common_fields.eigenvalues_with_hint(spectrum)]
        return [ask.polynomial("charpoly", charpoly(A), "det(sI - A)", weight=2)]

    names = ("uncontrollable", "unobservable")
    follows = {
        name: [Follows("eigenvalues", nearly(spectrum.values, partial(among, modes.values)))]
        for name, modes in zip(names, sides, strict=True)
        if spectrum
    }
    return with_working(solution, dict.fromkeys(names, ("eigenvalues", "charpoly")), first, follows)


def solve(conventions: Conventions, A: Matrix, B: Matrix, C: Matrix) -> Solution:
    spectrum, unreached, unseen = hidden_modes(System.of(A, B, C))
    eigenvalues = spectrum and spectrum.values
    sides = [modes or HiddenModes(()) for modes in (unreached, unseen)]
    uncontrollable, stabilizable = _fields(A, sides[0], eigenvalues, dual=False)
    unobservable, detectable = _fields(A, sides[1], eigenvalues, dual=True)
    verdicts = tuple(not modes.unstable for modes in sides)
    solution = Solution(
        next(case for case in CASES if CASES[case] == verdicts),
        [uncontrollable, unobservable, stabilizable, detectable],
        {"spectrum": spectrum, "unreached": unreached, "unseen": unseen},
    )
    for modes, values, verdict in (
        (unreached, uncontrollable, stabilizable),
        (unseen, unobservable, detectable),
    ):
        if modes is None:
            solution = without(solution, [values.name, verdict.name], ON_RANK)
        elif modes.are_stable is None:
            solution = without(solution, [verdict.name], ON_SIGN)
    if not solution.fields:
        raise Depends("the rank of the controllability and observability matrices", ON_RANK)
    return _with_eigenvalues(solution, A, spectrum, *sides)


FAMILY = Family(
    id="stabilizability",
    title="Stabilizability and detectability",
    topic="Structure",
    cases=tuple(CASES),
    givens=(given.A, given.B, given.C),
    draw=draw,
    solve=solve,
    effort={1: (66, 104), 2: (220, 340), 3: (440, 720)},
    largest=60,
)
