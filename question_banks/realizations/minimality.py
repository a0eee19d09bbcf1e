"""Whether a realization is minimal: by the Hautus tests, and by the McMillan degree."""

from dataclasses import replace
from functools import partial
from typing import Any

from eigensheet.algebra import Matrix, System, ctrb, decided, declared, obsv, pole_polynomial
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide_system, with_blocks, with_parts, with_spectrum
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.depending import without
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.realization import mcmillan
from eigensheet.generator.steps.spectrum import Spectrum
from eigensheet.generator.steps.structure import Hautus
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.following import nearly, up_to
from eigensheet.question_banks import common_fields
from eigensheet.question_banks.structure.rank_tests import among, left_out, some_fail


def draw(rng: Stream, level: int, case: str) -> Givens:
    n, channels = min(level + 1, 3), 1 + (level == 3)
    values = rng.sample(range(-5, 4), n)
    hidden = [] if case.startswith("minimal") else [case]
    if n > 2 and case == "neither" and rng.chance(2, 3):
        hidden = ["uncontrollable", "unobservable"]
    parts = {name: with_spectrum([values.pop()]) for name in hidden}
    if level == 2 and len(hidden) == 1 and rng.chance(1, 3):
        parts[case] = with_spectrum([parts[case][0, 0], values.pop()])
    blocks = [(value, 1) for value in values]
    if case == "minimal-repeated" and channels == 1:
        blocks[:2] = [(values[0], 2)]
    elif channels > 1 and case != "minimal" and len(values) > 1 and (not hidden or rng.chance()):
        blocks[1] = blocks[0]  # A double pole of G that is simple in every entry.
    system = with_parts(
        rng, with_blocks(blocks), **parts, inputs=channels, outputs=channels, feedthrough=True
    )
    return dict(vars(hide_system(rng, system)))


def _depending(system: System) -> dict[str, str]:
    """The verdicts that are not the same for all values of the letters."""
    inputs, outputs = ctrb(system.A, system.B), obsv(system.A, system.C)
    matrices = {"controllable": inputs, "observable": outputs, "degree": outputs @ inputs}
    unsure = [
        name
        for name, M in matrices.items()
        if decided(M.sure_rank) is None and (name == "degree" or decided(M.rank) == system.n)
    ]
    if {"controllable", "observable"}.intersection(unsure):
        unsure.append("minimal")
    return {name: "parameter-controllability" * (name != "degree") for name in unsure}


def _with_failing(solution: Solution, spectrum: Spectrum, *tests: Hautus) -> list[Field]:
    """Before each verdict of a Hautus test, the eigenvalues that fail it."""
    fields = []
    for item in solution.fields:
        if item.name not in ("controllable", "observable"):
            fields.append(item)
            continue
        name, test = f"un{item.name}", tests[item.name == "observable"]
        failing = ask.distinct(
            name,
            test.failing,
            f"the {name} eigenvalues, each once, or none",
            mistakes=left_out(spectrum.values, test.dual),
            follows=Follows("eigenvalues", nearly(spectrum.values, partial(among, test.failing))),
        )
        fields.append(replace(failing, shown_by=("eigenvalues",)))
        fields.append(replace(item, follows=(*item.follows, some_fail(name, spectrum.values))))
    return fields


def solve(
    conventions: Conventions, A: Matrix, B: Matrix, C: Matrix, D: Matrix | None = None
) -> Solution:
    system, spectrum = System.of(A, B, C, D), steps.spectrum(A, numerical=True)
    inputs, outputs = steps.hautus_input(spectrum, B), steps.hautus_output(spectrum, C)
    transfer = steps.transfer(system, known=True)
    order = mcmillan(system, transfer.value)
    case = {
        (True, True): "minimal" if len(spectrum.distinct) == system.n else "minimal-repeated",
        (False, True): "uncontrollable",
        (True, False): "unobservable",
        (False, False): "neither",
    }[inputs.passes, outputs.passes]

    def tested_at_own(failing: Any) -> Follows:
        """The Hautus test finds nothing at a value that is no eigenvalue."""

        def rule(values: Any) -> Any:
            return set(values).isdisjoint(failing) if len(values) == system.n else NOTHING

        return Follows("eigenvalues", nearly(spectrum.values, rule))

    miscounts = [
        Mistake(
            "cancelled pole kept",
            "This is the degree of det(sI - A). Cancel common factors before you count the poles.",
            system.n,
        ),
        Mistake(
            "minors forgotten",
            "With several inputs and outputs, the denominators of the larger minors count too.",
            order.d.degree,
        ),
    ]
    solution = Solution(
        case,
        [
            common_fields.eigenvalues(spectrum),
            common_fields.whether(
                "controllable", inputs.passes, follows=tested_at_own(inputs.failing)
            ),
            common_fields.whether(
                "observable", outputs.passes, follows=tested_at_own(outputs.failing)
            ),
            common_fields.transfer_matrix(
                system,
                transfer.value,
                weight=3,
                follows=common_fields.over_own_eigenvalues(transfer, spectrum),
            ),
            ask.count(
                "degree",
                order.degree,
                "the McMillan degree of G",
                mistakes=miscounts,
                follows=Follows("G", lambda G: pole_polynomial(G).degree),
            ),
            ask.yes_no(
                "minimal",
                inputs.passes and outputs.passes,
                "whether the realization is minimal",
                "minimal",
                weight=0.5,
                follows=[
                    Follows(("controllable", "observable"), lambda c, o: c == o == "yes"),
                    Follows("degree", up_to(system.n, lambda degree: degree == system.n)),
                ],
            ),
        ],
        {
            "spectrum": spectrum,
            "inputs": inputs,
            "outputs": outputs,
            "transfer": transfer,
            "order": order,
        },
    )
    solution = without(solution, _depending(system)) if declared() else solution
    return replace(solution, working=lambda: _with_failing(solution, spectrum, inputs, outputs))


FAMILY = Family(
    id="minimality",
    title="Minimal realizations",
    topic="Realizations",
    cases=("minimal", "minimal-repeated", "uncontrollable", "unobservable", "neither"),
    givens=given.SYSTEM,
    draw=draw,
    solve=solve,
    effort={1: (62, 106), 2: (225, 390), 3: (280, 500)},
    largest=200,
)
