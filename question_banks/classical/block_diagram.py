"""The transfer function of a block diagram."""

from dataclasses import dataclass, replace
from functools import partial

from eigensheet.algebra import ProblemError, RatFunc, declared, sympy_text
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.diagram import Diagram, Path, read_diagram, statements, symbol_of
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import MAX_DEGREE, Given, read_givens
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.block_reduction import Move, reduction, trial
from eigensheet.grader import ask
from eigensheet.grader.fields import Mistake
from eigensheet.grader.kinds import RATIONAL
from eigensheet.question_banks.classical.loops import s, transfer

_INNER = "r -> e -> G1 -> a -> G2 -> b -> G3 -> y; "
SHAPES = {
    "nested": (
        "r -> e -> G1 -> a -> G2 -> y; y -> H -> ±a; y -> -e",
        "r -> e -> G1 -> a -> G2 -> b -> G3 -> y; b -> H -> ±a; y -> -e",
        _INNER + "b -> H1 -> ±a; y -> H2 -> -e",
    ),
    "parallel": (
        "r -> e -> G1 -> a -> G2 -> y; e -> F -> ±a; y -> -e",
        "r -> e -> G1 -> a -> G2 -> y; e -> F -> ±a; y -> H -> -e",
        _INNER + "e -> F -> ±a; y -> H1 -> -b; y -> H2 -> -e",
    ),
    "feedforward": (
        "r -> e -> G1 -> a -> G2 -> y; r -> F -> ±a; y -> -e",
        "r -> e -> G1 -> a -> G2 -> y; r -> F -> ±a; y -> H -> -e",
        _INNER + "r -> F -> ±a; y -> H1 -> -b; y -> H2 -> -e",
    ),
    "interlocked": (
        _INNER + "b -> -e; y -> ±a",
        _INNER + "b -> H1 -> -e; y -> H2 -> ±a",
        _INNER + "b -> H1 -> ±e; y -> H2 -> -a; y -> -e",
    ),
}


@dataclass(frozen=True)
class Drawn:
    """A diagram with the transfer function of each block."""

    diagram: Diagram
    values: dict[str, RatFunc]

    def __str__(self) -> str:
        blocks = (f"{name} = {sympy_text(value)}" for name, value in self.values.items())
        return str([*statements(str(self.diagram)), *blocks])


def _read(text: str) -> Drawn:
    parts = [part.partition("=") for part in statements(text)]
    diagram = read_diagram(";".join(path for path, equals, _ in parts if not equals))
    stated = [
        (name.strip().removesuffix("(s)").replace("_", ""), x) for name, is_, x in parts if is_
    ]
    texts = {name: name for name in diagram.blocks if name in declared().names} | dict(stated)
    if len(dict(stated)) < len(stated):
        raise ProblemError("a block is given two values. Remove one.")
    if lacking := [name for name in diagram.blocks if name not in texts]:
        raise ProblemError(
            f'add a value such as "{lacking[0]} = 1/(s + 1)", or list it in symbols.'
        )
    if spare := [name for name in texts if name not in diagram.blocks]:
        raise ProblemError(f"{spare[0]} has a value, but is on no path.")
    values = read_givens([transfer(name) for name in diagram.blocks], texts)
    if sum(max(f.num.degree, f.den.degree) for f in values.values()) > MAX_DEGREE:
        raise ProblemError(f"the degrees of its blocks add up to more than {MAX_DEGREE}.")
    return Drawn(diagram, values)


def draw(rng: Stream, level: int, case: str) -> Givens:
    diagram = read_diagram(SHAPES[case][level - 1].replace("±", rng.choice("--+")))
    values = {name: RatFunc.of(rng.integer(2, 5)) for name in diagram.blocks}
    *_, last = forward = [name for name in values if name[0] == "G"]
    others = forward[:-1] if level < 3 else [name for name in values if name != last]
    moving = [last, *rng.sample(others, 1 if level < 3 else 2)]
    for name, pole in zip(moving, rng.sample(range(6), 3), strict=False):
        values[name] = rng.integer(1, 3) / (s + pole)
    require(len(set(values.values())) == len(values))
    G = _gain(Drawn(diagram, values), diagram.sides)
    require(G.den.degree == len(moving))
    return {"diagram": Drawn(diagram, values)}


def _gain(drawn: Drawn, sides: tuple[Path, ...]) -> RatFunc:
    _, path = reduction(replace(drawn.diagram, sides=sides), drawn.values)
    return path.block.value * path.sign


def _mistakes(drawn: Drawn) -> list[Mistake]:
    sides, back = drawn.diagram.sides, drawn.diagram.returns
    sign = "Look at the sign at each sum. A loop that subtracts has 1 + GH in its denominator."
    unity = "A block on a return path belongs to the gain round its loop."
    slips = [
        ("feedback sign", sign, [replace(p, sign=-p.sign) if back(p) else p for p in sides]),
        ("unit feedback", unity, [replace(p, blocks=()) if back(p) else p for p in sides]),
        ("loops left open", "Close the loops too.", [p for p in sides if not back(p)]),
    ]
    for k, path in enumerate(sides):
        before, after = list(sides[:k]), list(sides[k + 1 :])
        where = f"the path from {path.source} to the sum before {path.target}"
        slips += [
            (
                "sign at a sum",
                f"Look at the sign of {where}.",
                [*before, replace(path, sign=-path.sign), *after],
            ),
            ("path left out", f"Take {where} into account.", before + after),
        ]
    return [Mistake(n, text, compute=partial(_gain, drawn, tuple(p))) for n, text, p in slips]


def solve(conventions: Conventions, diagram: Drawn) -> Solution:
    shape = diagram.diagram
    steps, path = reduction(shape, diagram.values)
    G = path.block.value * path.sign
    forward = not all(map(shape.returns, shape.sides))
    moved = any(isinstance(step, Move) for step in steps)
    about = f"the transfer function from {shape.points[0]} to {shape.points[-1]}"
    return Solution(
        (("nested", "parallel"), ("interlocked", "feedforward"))[moved][forward],
        [ask.equal("G", G, about, RATIONAL, mistakes=_mistakes(diagram))],
        {"steps": steps, "last": path, "G": G, "symbol_of": symbol_of}
        | {"tried": partial(trial, shape, diagram.values)},
    )


FAMILY = Family(
    id="block-diagram",
    title="Block diagram reduction",
    topic="Classical control",
    cases=tuple(SHAPES),
    givens=(Given("diagram", read=_read, write=str),),
    draw=draw,
    solve=solve,
    effort={1: (10, 14), 2: (14, 19), 3: (22, 30)},
    largest=150,
)
