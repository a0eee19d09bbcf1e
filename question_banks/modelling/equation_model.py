"""A state-space model of coupled linear differential equations, in a prescribed state."""

import json
from collections.abc import Sequence

from eigensheet.algebra import ONE, Matrix, ProblemError, eye
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.coupled_equations import Form, items, plainly, read_form, signals_in
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import MAX_SIZE, Given
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.state_choice import difference, express, rate, substituted
from eigensheet.question_banks.modelling.state_fields import as_system, model_fields

Texts = tuple[str, ...]
CASES = ("explicit", "coupled-derivatives", "feedthrough", "input-derivative")


def draw(rng: Stream, level: int, case: str) -> Givens:
    """Each equation is a multiple of one that is solved for its highest derivative."""

    def written(terms: dict[str, int]) -> str:
        return " ".join(f"{c:+}*{name}" for name, c in terms.items() if c).lstrip("+")

    p, q = rng.choice((("p", "q"), ("v", "w"), ("q1", "q2")))
    orders = {1: (1, 1), 2: (2, 1), 3: rng.choice(((2, 2), (3, 1)))}[level]
    chains = [[x + "'" * k for k in range(n + 1)] for x, n in zip((p, q), orders, strict=True)]
    inputs = ["u1", "u2"] if level == 3 else ["u"]
    states = [*chains[0][:-1], *chains[1][:-1]]
    sides = []
    for own, other, u in zip(chains, chains[::-1], (inputs[0], inputs[-1]), strict=True):
        left = {own[-1]: 1} | {x: rng.nonzero(4) for x in (*own[-2::-1], rng.choice(other[:-1]))}
        lead = rng.integer(2, 3) if own is chains[0] else 1
        sides.append(({x: lead * c for x, c in left.items()}, {u: lead * rng.nonzero(3)}))
    if case == "coupled-derivatives":
        sides[1][0][chains[0][-1]] = rng.nonzero(2)
    if case == "input-derivative":
        sides[1][1][f"{inputs[-1]}'"] = b = rng.nonzero(3)
        states[-1] += f" {-b:+}*{inputs[-1]}"
    outputs = [chains[0][-1] if case == "feedthrough" else written({p: 1, q: rng.nonzero(3)})]
    return {
        "equations": tuple(f"{written(left)} = {written(right)}" for left, right in sides),
        "states": tuple(states),
        "inputs": tuple(inputs),
        "outputs": (*outputs, *([rng.choice(chains[0][:-1])] if level == 3 else [])),
    }


def _meant(text: str) -> str:
    """Without a label, such as the x2 of x2 = q'."""
    return text.rpartition("=")[2]


def _case(has_feedthrough: bool, equations: Sequence[Form], driving: set[str], most: int) -> str:
    if any(order and name in driving for form in equations for name, order in form):
        return "input-derivative"
    return "coupled-derivatives" if most > 1 else "feedthrough" if has_feedthrough else "explicit"


def solve(
    conventions: Conventions, equations: Texts, states: Texts, inputs: Texts, outputs: Texts
) -> Solution:
    if max(map(len, (states, inputs, outputs))) > MAX_SIZE or len(equations) > 2 * MAX_SIZE:
        raise ProblemError(f"the limit is {MAX_SIZE} states, inputs or outputs.")
    signals = signals_in(" , ".join(map(_meant, (*states, *inputs))))
    texts = [text.replace("==", "=").split("=") for text in equations]
    if any(len(sides) != 2 for sides in texts):
        raise ProblemError("each equation needs one equals sign. Separate them with semicolons.")
    sides = [[read_form(side, signals) for side in pair] for pair in texts]
    x, u, y = ([read_form(_meant(t), signals) for t in part] for part in (states, inputs, outputs))
    zero = [difference(*pair) for pair in sides]
    if any(list(form.values()) != [1] or min(form)[1] for form in u):
        raise ProblemError("each input must be the name of a signal, such as u or F.")
    named = {name for form in (*zero, *x, *u) for name, _ in form}
    driving = {min(form)[0] for form in u}
    if len(zero) > len(named - driving):
        raise ProblemError("there are more equations than unknown signals. Leave one out.")
    for text, state in zip(states, x, strict=True):  # An output may use a state's label.
        label = (plainly(text.rpartition("=")[0]), 0)
        if label[0] not in named:
            y = [substituted(form, label, state) for form in y]
    targets = [(f"the derivative of {t}", rate(f)) for t, f in zip(states, x, strict=True)]
    found = express([*targets, *zip(outputs, y, strict=True)], [*x, *u], zero)
    n = len(x)
    rates = Matrix(item.row for item in found[:n])
    system = as_system(rates, Matrix(item.row for item in found[n:]))
    leads = [1 / item.uses[0][0] if len(item.uses) == 1 else ONE for item in found[:n]]
    undivided = Matrix([c * lead for c in r] for r, lead in zip(rates.rows, leads, strict=True))
    unmoved = Matrix.of(
        *rates.shape, lambda i, j: rates[i, j] * (-1 if found[i].uses and j < n else 1)
    )
    slips = [
        ("not divided", "Divide by the coefficient of the highest derivative.", undivided),
        ("signs kept", "A term changes its sign when it moves to the other side.", unmoved),
    ]
    backwards = Matrix(eye(n).rows[::-1])
    fields = model_fields(system, slips, [backwards], [bool(item.uses) for item in found[n:]])
    case = _case(not system.D.is_zero, zero, driving, max(len(item.uses) for item in found))
    steps = {"sides": sides, "x": x, "u": u, "found": found, "system": system, "named": named}
    return Solution(case, fields, steps)


FAMILY = Family(
    id="equation-model",
    title="From equations to a state-space model",
    topic="Modelling",
    cases=CASES,
    givens=tuple(
        Given(name, read=items, write=json.dumps)
        for name in ("equations", "states", "inputs", "outputs")
    ),
    draw=draw,
    solve=solve,
    largest=30,
)
