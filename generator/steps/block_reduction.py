"""A block diagram reduced to one block, by the rules that a person would use."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from itertools import combinations, permutations
from operator import mul

from eigensheet.algebra import Matrix, ProblemError, RatFunc, Scalar, content
from eigensheet.generator.diagram import Diagram, symbol_of

_ONE = RatFunc.of(1)


@dataclass(frozen=True)
class Block:
    name: str
    """In LaTeX."""
    value: RatFunc


_WIRE = Block("1", _ONE)


@dataclass(frozen=True, eq=False)
class Edge:
    source: str
    target: str
    block: Block
    sign: int = 1


@dataclass(frozen=True)
class Step:
    rule: str
    """series, moved (a product too), parallel, loop or own (a signal that feeds itself)."""
    source: str
    target: str
    parts: tuple[Block, ...]
    sign: int
    """That of the second part in a sum, or at the sum of a loop."""
    result: Block


@dataclass(frozen=True)
class Move:
    """A sum or a take-off point is moved past a block, and its signal is no longer needed."""

    rule: str
    """sum, tap or substitute."""
    point: str
    past: str
    wires: tuple[str, ...]
    """The far ends of the bare wires that gain this block."""


@dataclass
class _Reduction:
    points: list[str]
    letter: str
    edges: list[Edge] = field(default_factory=list)
    steps: list[Step | Move] = field(default_factory=list)

    def made(
        self, rule: str, ends: tuple[str, str], parts: list[Block], sign: int, value: RatFunc
    ) -> Block:
        number = 1 + sum(isinstance(step, Step) for step in self.steps)
        block = Block(f"{self.letter}_{{{number}}}", value)
        self.steps.append(Step(rule, *ends, tuple(parts), sign, block))
        return block

    def product(self, rule: str, ends: tuple[str, str], blocks: list[Block]) -> Block:
        blocks = [block for block in blocks if block is not _WIRE]
        if len(blocks) < 2:
            return blocks[0] if blocks else _WIRE
        return self.made(rule, ends, blocks, 1, reduce(mul, (block.value for block in blocks)))

    def closed(self, rule: str, forward: Edge, back: Edge) -> Edge:
        around = back.block.value * (forward.block.value * forward.sign if rule == "loop" else 1)
        if not (below := 1 - around * back.sign):
            raise ProblemError(f"the loop that ends at {back.target} has the gain 1 for every s.")
        sign = back.sign * (forward.sign if rule == "loop" else 1)
        ends, parts = (forward.source, forward.target), [forward.block, back.block]
        return replace(
            forward, block=self.made(rule, ends, parts, sign, forward.block.value / below)
        )

    def into(self, point: str) -> list[Edge]:
        return [edge for edge in self.edges if edge.target == point]

    def out_of(self, point: str) -> list[Edge]:
        return [edge for edge in self.edges if edge.source == point]

    def swap(self, old: list[Edge], new: list[Edge]) -> None:
        self.edges = [edge for edge in self.edges if edge not in old] + new

    def eliminate(self, point: str, rule: str) -> None:
        ins, outs = self.into(point), self.out_of(point)
        joined = [
            Edge(*ends, self.product(rule, ends, [a.block, b.block]), a.sign * b.sign)
            for a in ins
            for b in outs
            for ends in [(a.source, b.target)]
        ]
        self.swap(ins + outs, joined)
        self.points.remove(point)

    def advance(self) -> None:
        """Apply the simplest rule that fits."""
        for a, b in combinations(self.edges, 2):
            if (ends := (a.source, a.target)) == (b.source, b.target):
                a, b = sorted((a, b), key=lambda edge: -edge.sign)
                sign = a.sign * b.sign
                value = a.block.value + b.block.value * sign
                block = self.made("parallel", ends, [a.block, b.block], sign, value)
                return self.swap([a, b], [replace(a, block=block)])
        for own in (edge for edge in self.edges if edge.source == edge.target):
            ins = self.into(own.target)
            return self.swap(ins, [self.closed("own", a, own) for a in ins if a is not own])
        inner = {p: (self.into(p), self.out_of(p)) for p in self.points[1:-1]}
        for point, (ins, outs) in inner.items():
            if len(ins) == len(outs) == 1:
                return self.eliminate(point, "series")
        for a, b in permutations(self.edges, 2):
            alone = self.out_of(a.source) == self.into(a.target) == [a]
            if alone and a.source in inner and (a.source, a.target) == (b.target, b.source):
                return self.swap([a, b], [self.closed("loop", a, b)])

        def work(point: str) -> tuple[bool, bool]:
            ins, outs = inner[point]
            return any(a.source == b.target for a in ins for b in outs), bool(ins[1:] and outs[1:])

        point = min(inner, key=work)
        ins, outs = inner[point]
        rule, past = (
            ("sum", outs[0]) if len(outs) == 1 else ("substitute" if ins[1:] else "tap", ins[0])
        )
        bare = (edge for edge in (ins if rule == "sum" else outs) if edge.block is _WIRE)
        wires = tuple(edge.source if rule == "sum" else edge.target for edge in bare)
        self.steps.append(Move(rule, point, past.block.name, wires))
        return self.eliminate(point, "moved")


def reduction(diagram: Diagram, values: Mapping[str, RatFunc]) -> tuple[list[Step | Move], Edge]:
    """The steps, and the one path that is left."""
    letter = next(x for x in "WTMNPQRVXYZ" if all(name[0] != x for name in values))
    work = _Reduction(diagram.points, letter)
    for path in diagram.paths:
        ends = path.source, path.target
        blocks = [Block(symbol_of(name), values[name]) for name in path.blocks]
        work.edges.append(Edge(*ends, work.product("series", ends, blocks), path.sign))
    while work.edges[1:]:
        work.advance()
    return work.steps, work.edges[0]


@dataclass(frozen=True)
class Trial:
    """The diagram at one value of s, where its blocks and signals are plain numbers."""

    s: int
    blocks: dict[str, Scalar]
    signals: dict[str, Scalar]


def trial(diagram: Diagram, values: Mapping[str, RatFunc]) -> Trial | None:
    """From the equations of the sums, not from the reduction. The input makes the signals whole."""
    points = diagram.points
    for s in (1, 2, 0, 3, 4, 5, 6):
        if all(f.num(s) and f.den(s) for f in values.values()):
            blocks = {name: f(s) for name, f in values.items()}
            rows: list[list[Scalar]] = [[Fraction(p == q) for q in points] for p in points]
            for path in diagram.paths:
                gain = reduce(mul, (blocks[name] for name in path.blocks), Fraction(path.sign))
                rows[points.index(path.target)][points.index(path.source)] -= gain
            signals = [row[0] for row in M.inv().rows] if (M := Matrix(rows)).det() else []
            if signals and signals[-1]:
                unit = content(*signals)
                return Trial(s, blocks, {p: x / unit for p, x in zip(points, signals, strict=True)})
    return None
