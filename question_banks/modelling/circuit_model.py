"""A state-space model of an RLC ladder circuit. `ladder.py` says how one is written."""

import re
from fractions import Fraction

from eigensheet.algebra import ProblemError, diag, eye, vstack
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import MAX_SIZE, Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader import kinds
from eigensheet.question_banks.modelling import ladder as ladders
from eigensheet.question_banks.modelling.state_fields import as_system, check_names, model_fields

SHAPES = {
    "voltage-source": (
        ("RL C", "RL C 0 R", "R C 0 L", "R C L R", "RC L", "R C 0 RL"),
        ("RL C L R", "R C L C", "R C R C 0 L", "R C L C 0 R", "RL C R C", "RL C 0 RL"),
        ("RL C L C 0 R", "R C L C L R", "RL C RL C", "R C L C 0 RL", "RL C L RC"),
    ),
    "current-source": (
        ("0 R 0 L 0 C", "0 C L R", "0 R L C", "0 R 0 C L R", "0 L 0 RC", "0 RL 0 RC"),
        ("0 C RL C", "0 R 0 C L C", "0 R L C L R", "0 C R C 0 L", "0 RC L C", "0 RC L RC"),
        ("0 C L C L R", "0 R L C L C", "0 RC L C 0 RL", "0 C RL C 0 RL", "0 R L C RL C"),
    ),
}
"""For each level, ladders whose equations can be solved one at a time."""


def _read_source(text: str) -> str:
    word = re.sub(r"[\s-]*source$", "", text.strip().lower())
    if word not in ("voltage", "current"):
        raise ProblemError('it must be "voltage" or "current"')
    return word


def _read_outputs(text: str) -> tuple[str, ...]:
    names = re.sub(r"""[\s_'"\[\](){}]""", "", text).upper().split(",")
    if not all(re.fullmatch(r"[VI][RLC]\d*", name) for name in names):
        raise ProblemError("write vC1 for the voltage across C1, or iR2 for the current in R2")
    return tuple(name[0].lower() + name[1:].ljust(2, "1") for name in names)


def draw(rng: Stream, level: int, case: str) -> Givens:
    def value(letter: str) -> Fraction:
        if letter == "R":
            return Fraction(rng.integer(1, 6))
        return Fraction(rng.integer(1, 3)) if rng.chance(1, 3) else Fraction(1, rng.integer(2, 6))

    shape = rng.choice(SHAPES[case][level - 1]).split()
    ladder = ladders.numbered([(x, value(x)) for x in branch.strip("0")] for branch in shape)
    elements = [e for branch in ladder for e in branch]
    require(any(e.value != 1 for e in elements if e.name[0] != "R"))
    element = rng.choice(elements[:1] if rng.chance(1, 3) else elements).name
    quantity = {"L": "v", "C": "i", "R": rng.choice("vi")}[element[0]]
    if any(element in (e.name for e in b) and b[-1].name[0] == "L" for b in ladder):
        quantity = "v"  # The current would be a state, with nothing to work out.
    return {"ladder": ladder, "source": case.split("-")[0], "output": (quantity + element,)}


def solve(
    conventions: Conventions,
    ladder: ladders.Ladder,
    source: str = "voltage",
    output: tuple[str, ...] = (),
) -> Solution:
    elements = [e for branch in ladder for e in branch]
    stores = [e for e in elements if e.name[0] != "R"]
    if not 0 < len(stores) <= MAX_SIZE:
        raise ProblemError(f"the circuit needs from 1 to {MAX_SIZE} inductors and capacitors.")
    measured, names = output or (f"v{elements[-1].name}",), [e.name for e in elements]
    for y in measured:
        if y[1:] not in names:
            raise ProblemError(f"the output {y} names no element. There are {', '.join(names)}.")
    check_names({e.name: e.value for e in elements})
    states = [("i" if e.name[0] == "L" else "v") + e.name for e in stores]
    drives = [("v" if e.name[0] == "L" else "i") + e.name for e in stores]
    laws = list(ladders.laws(ladder, source))
    analysis = ladders.analyse(laws, [*states, "u"])
    if any(name not in analysis.values for name in (*drives, *measured)):
        raise ProblemError(ladders.DEGENERATE)
    driving = vstack(*(analysis.values[name] for name in drives))
    sizes = diag(*(e.value for e in stores))
    rates = sizes.inv() @ driving
    system = as_system(rates, vstack(*(analysis.values[y] for y in measured)))
    divide = "From L di/dt = v and C dv/dt = i, each derivative is found by dividing by L or C."
    slips = [("not divided", divide, driving), ("multiplied instead", divide, sizes @ driving)]
    backwards = vstack(*(unit.T for unit in eye(len(stores)).columns[::-1]))
    return Solution(
        f"{source}-source",
        model_fields(system, slips, [sizes.inv(), backwards], [y not in states for y in measured]),
        {"stores": stores, "states": states, "drives": drives, "laws": laws}
        | {"analysis": analysis, "rates": rates, "system": system},
        {"ladder": ladder, "source": source, "output": measured},
    )


FAMILY = Family(
    id="circuit-model",
    title="Model of an RLC circuit",
    topic="Modelling",
    cases=tuple(SHAPES),
    givens=(
        Given("ladder", read=ladders.read_ladder, write=ladders.write_ladder),
        Given("source", optional=True, read=_read_source),
        Given("output", kinds.VECTOR, ("p",), optional=True, read=_read_outputs),
    ),
    draw=draw,
    solve=solve,
    effort={1: (38, 66), 2: (58, 96), 3: (80, 120)},
    largest=60,
)
