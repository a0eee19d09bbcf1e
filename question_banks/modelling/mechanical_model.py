"""A state-space model of masses in a row, joined by springs and dampers.

Link 1 joins the left wall to mass 1, link 2 joins masses 1 and 2, and so on. A link after the last
mass goes to a wall on the right. `springs` and `dampers` hold a constant for each link, 0 for none.
"""

import re
from fractions import Fraction

from eigensheet.algebra import (
    ZERO,
    Matrix,
    ProblemError,
    Scalar,
    blocks,
    diag,
    eye,
    hstack,
    vstack,
    zeros,
)
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import MAX_SIZE, Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader import kinds
from eigensheet.question_banks.modelling.state_fields import (
    as_system,
    check_names,
    is_positive,
    model_fields,
)

Numbers = tuple[Scalar, ...]
QUANTITIES = {"q": "position", "v": "velocity", "a": "acceleration"}


def _read_outputs(text: str) -> tuple[str, ...]:
    words = text.lower()
    for letter, word in QUANTITIES.items():
        words = words.replace(word, letter)
    names = [re.sub(r"""[\s_'"\[\]]""", "", item) for item in words.split(",")]
    if not all(re.fullmatch(r"[qva][1-9]?", name) for name in names):
        raise ProblemError(
            "write q1, v1 or a1 for the position, velocity or acceleration of mass 1"
        )
    return tuple(name.ljust(2, "1") for name in names)


def draw(rng: Stream, level: int, case: str) -> Givens:
    links = level + (level == 1 or rng.chance())
    springs = [rng.integer(1, 9) * rng.chance(4, 5) for _ in range(links)]
    dampers = [rng.integer(1, 6) * rng.chance(2, 3) for _ in range(links)]
    require(any(springs) and any(dampers))
    require(all(k or c for k, c in zip(springs[1:level], dampers[1:level], strict=True)))
    masses = [rng.integer(1 if level > 1 else 2, 5) for _ in range(level)]
    require(max(masses) > 1)
    driven = rng.integer(1, level)
    outputs = [f"{case[0].replace('p', 'q')}{driven if case[0] == 'a' else rng.integer(1, level)}"]
    if level > 1:
        outputs.append(f"{rng.choice('qvaa')}{rng.integer(1, level)}")
    require(len(set(outputs)) == len(outputs))
    numbers = {"masses": masses, "springs": springs, "dampers": dampers, "input": [driven]}
    return {name: tuple(map(Fraction, x)) for name, x in numbers.items()} | {"output": (*outputs,)}


def _per_link(name: str, constants: Numbers, n: int) -> Numbers:
    if constants and len(constants) not in (n, n + 1):
        raise ProblemError(
            f"{name} needs {n} entries, one to the left of each mass, or {n + 1} with a wall on "
            f"the right, and has {len(constants)}. Write 0 where there is none."
        )
    if any(x and not is_positive(x) for x in constants):
        raise ProblemError(f"the constants of the {name} must not be negative.")
    return constants + (ZERO,) * (n + 1 - len(constants))


def solve(
    conventions: Conventions,
    masses: Numbers,
    springs: Numbers = (),
    dampers: Numbers = (),
    input: Numbers = (),
    output: tuple[str, ...] = (),
) -> Solution:
    n = len(masses)
    if not all(map(is_positive, masses)) or 2 * n > MAX_SIZE:
        raise ProblemError(f"there must be at most {MAX_SIZE // 2} masses, all of them positive.")
    k, c = _per_link("springs", springs, n), _per_link("dampers", dampers, n)
    lists = {"m": masses, "k": k, "c": c}
    check_names({f"{name}{i}": x for name, xs in lists.items() for i, x in enumerate(xs, 1)})
    driven, measured = input or (Fraction(n),), output or (f"q{n}",)
    if any(i not in range(1, n + 1) for i in (*driven, *(int(y[1]) for y in measured))):
        raise ProblemError(f"input and output must name masses by their numbers, from 1 to {n}.")
    stretch = Matrix.of(n + 1, n, lambda link, j: int(link == j) - int(link == j + 1))
    pushed = Matrix.of(n, len(driven), lambda i, j: int(driven[j] == i + 1))
    tensions = hstack(diag(*k) @ stretch, diag(*c) @ stretch)
    forces = hstack(-stretch.T @ tensions, pushed)
    moving = eye(2 * n + len(driven))[: 2 * n, :]
    per_mass = diag(*(1 / m for m in masses))
    rates = vstack(moving[n:, :], per_mass @ forces)
    table = vstack(moving, rates[n:, :])
    rows = ["qva".index(y[0]) * n + int(y[1]) - 1 for y in measured]
    system = as_system(rates, Matrix(table.rows[i] for i in rows))
    pulling = per_mass @ hstack(stretch.T @ tensions, pushed)
    slips = [
        ("mass forgotten", "Divide each force balance by its mass.", forces),
        ("forces reversed", "A spring or damper opposes the motion. Check the signs.", pulling),
    ]
    by_mass = Matrix.of(2 * n, 2 * n, lambda i, j: int(j == 2 * (i % n) + i // n))
    swapped = blocks([[zeros(n, n), eye(n)], [eye(n), zeros(n, n)]])
    fields = model_fields(
        system,
        [(name, message, vstack(moving[n:, :], lower)) for name, message, lower in slips],
        [by_mass, swapped, diag(eye(n), per_mass)],
        [y[0] == "a" for y in measured],
    )
    stated = {"masses": masses, "springs": k, "dampers": c, "input": driven, "output": measured}
    steps = {"forces": forces, "rates": rates, "system": system}
    return Solution(QUANTITIES[measured[0][0]], fields, steps, stated)


FAMILY = Family(
    id="mechanical-model",
    title="Model of a mass-spring-damper system",
    topic="Modelling",
    cases=tuple(QUANTITIES.values()),
    givens=(
        Given("masses", kinds.VECTOR),
        Given("springs", kinds.VECTOR, optional=True),
        Given("dampers", kinds.VECTOR, optional=True),
        Given("input", kinds.VECTOR, ("m",), optional=True),
        Given("output", kinds.VECTOR, ("p",), optional=True, read=_read_outputs),
    ),
    draw=draw,
    solve=solve,
    effort={1: (15, 25), 2: (40, 68), 3: (70, 110)},
    largest=20,
)
