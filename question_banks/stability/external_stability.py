"""Internal against BIBO stability: eigenvalues, poles and the impulse response."""

from typing import Any

from eigensheet.algebra import (
    Matrix,
    Poly,
    System,
    common_denominator,
    decided,
    half_plane,
    is_hurwitz,
    multiplicities,
    roots,
)
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide_system, pair, with_blocks, with_parts
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps import pole_tests
from eigensheet.generator.steps.time_response import modes_in
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.following import nearly
from eigensheet.grader.values import entries
from eigensheet.question_banks import common_fields

BIBO_CASES = {
    "asymptotically stable": "stable",
    "marginally stable": "hidden-marginal-mode",
    "unstable": "hidden-unstable-mode",
}


def draw(rng: Stream, level: int, case: str) -> Givens:
    a, b, c = ((x, 1) for x in rng.sample(range(-5, 0), 3))
    damped = pair(rng.integer(-2, -1), rng.integer(1, 2))[0], 1
    undamped = pair(0, rng.integer(1, 3))[0], 1
    growing, zero = (rng.integer(1, 4), 1), (0, 1)
    # For each level: the blocks that give the poles, and the one that may be hidden.
    structures: dict[str, list[tuple[list[Any], Any]]] = {
        "stable": [([a], b), ([a, c], b), ([a, damped], b)],
        "hidden-marginal-mode": [([a], zero), ([a, c], zero), ([a, damped], zero)],
        "hidden-unstable-mode": [([a], growing), ([a, c], growing), ([a, damped], growing)],
        "pole-on-axis": [([zero], b), ([zero, a], b), ([a, undamped], b)],
        "repeated-pole-on-axis": [([(0, 2)], None), ([(0, 2)], b), ([(0, 2), a], b)],
        "unstable-pole": [([growing], b), ([growing, a], b), ([growing, damped], b)],
    }
    shown, spare = structures[case][level - 1]
    hidden = {}
    if spare and (case.startswith("hidden") or level == 3 or rng.chance()):
        hidden[rng.choice(("unobservable", "uncontrollable"))] = with_blocks([spare])
    elif spare:
        shown.append(spare)
    system = with_parts(rng, with_blocks(shown), **hidden, inputs=1, outputs=1, feedthrough=True)
    system = hide_system(rng, system, bound=7, basis_bound=2)
    return {"A": system.A, "B": system.B, "C": system.C, "D": system.D}


def _case(G: Matrix, external: pole_tests.External, internal: str | None) -> str:
    if external.outermost:
        return "unstable-pole" if external.failing else BIBO_CASES.get(internal or "", "stable")
    poles = multiplicities(roots(common_denominator(G)))
    is_repeated = any(times > 1 for x, times in poles if x in external.failing)
    return "repeated-pole-on-axis" if is_repeated else "pole-on-axis"


def solve(
    conventions: Conventions, A: Matrix, B: Matrix, C: Matrix, D: Matrix | None = None
) -> Solution:
    spectrum = steps.spectrum(A)
    transfer = steps.transfer(System.of(A, B, C, D), known=True)
    G, poles = transfer.value, pole_tests.poles(transfer)
    inner, external = pole_tests.internal(A, spectrum.values), pole_tests.external(G, poles)
    internal, counts = inner.verdict, inner.counts

    def classified(values: Any) -> str:
        return pole_tests.classify(values, lambda x, times: A.shifted(x).kernel().ncols >= times)

    def following(values: Any) -> Any:
        complete = len(values) == A.nrows or set(values) == set(spectrum.values)
        return classified(values) if complete else NOTHING

    def decays(response: Any) -> Any:
        """Only for a response in which half the modes belong to poles, signs apart."""
        rates = {mode.rate for mode in modes_in(*entries(response))}
        known = sum(x in poles.values or -x in poles.values for x in rates)
        attempt = 2 * known >= max(len(rates), len(set(poles.values))) and rates - {0}
        return all(half_plane(x) < 0 for x in rates) if attempt else NOTHING

    def all_poles(values: Any) -> Any:
        return values if len(values) == len(poles.values) == A.nrows else NOTHING

    def all_stable(values: Any) -> Any:
        """Asymptotic stability settles BIBO stability. Nothing else about A does."""
        return following(values) == "asymptotically stable" or NOTHING

    step_response = Mistake(
        "step response",
        "This is the step response. The impulse response is the inverse transform of G(s) itself.",
        test=lambda g: g == common_fields.in_time(G.map(lambda entry: entry / Poly.variable())),
    )
    fields = [common_fields.eigenvalues_with_hint(spectrum)]
    if internal:
        fields.append(common_fields.internal(internal, counts, Follows("eigenvalues", following)))
    fields += [
        common_fields.transfer(transfer, common_fields.over_own_eigenvalues(transfer, spectrum)),
        common_fields.poles(poles, Follows("eigenvalues", nearly(spectrum.values, all_poles))),
        common_fields.impulse(G, 2, step_response),
    ]
    if external.is_stable is not None:
        rules = (
            Follows("impulse", decays),
            Follows("eigenvalues", nearly(spectrum.values, all_stable)),
        )
        fields.append(
            common_fields.bibo(poles, half_plane, is_hurwitz, *rules, key=external.is_stable)
        )
    verdicts = {"internal": internal, "bibo": external.is_stable}
    return Solution(
        _case(G, external, internal),
        fields,
        {
            "spectrum": spectrum,
            "counts": counts,
            "transfer": transfer,
            "poles": poles,
            "inversions": [steps.inversion(g) for g in G.entries],
            "CB": C @ B,
            "integrals": decided(lambda: [pole_tests.integrability(g) for g in G.entries]),
            "sides": inner.sides,
            "external": external,
        },
        depends={name: "routh-parameter" for name, found in verdicts.items() if found is None},
    )


FAMILY = Family(
    id="external-stability",
    title="Internal and BIBO stability",
    topic="Stability",
    cases=(*BIBO_CASES.values(), "pole-on-axis", "repeated-pole-on-axis", "unstable-pole"),
    givens=given.SYSTEM,
    draw=draw,
    solve=solve,
    effort={1: (34, 64), 2: (85, 140), 3: (125, 195)},
    largest=200,
)
