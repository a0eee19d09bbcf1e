"""A block diagram by Mason's rule, and by following its signals."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from operator import mul

from eigensheet.algebra import Poly, RatFunc
from eigensheet.generator.diagram import Diagram, Path
from eigensheet.generator.steps.block_reduction import Block, Step


@dataclass(frozen=True)
class Term:
    """A signed product of blocks, with the signals that it passes."""

    sign: int = 1
    blocks: tuple[str, ...] = ()
    points: tuple[str, ...] = ()

    def __mul__(self, other: "Term") -> "Term":
        return Term(self.sign * other.sign, self.blocks + other.blocks, self.points + other.points)

    def value(self, values: Mapping[str, RatFunc]) -> RatFunc:
        return reduce(mul, (values[name] for name in self.blocks), RatFunc.of(self.sign))


@dataclass(frozen=True)
class Mason:
    forward: list[Term]
    loops: list[Term]
    top: list[Term]
    """Each forward path, times the terms of `bottom` that do not touch it."""
    bottom: list[Term]
    """1, and each product of loops that do not touch, with a minus sign for each."""

    def cleared(self, values: Mapping[str, RatFunc]) -> tuple[Poly, list[Poly], list[Poly]]:
        """The common denominator, and the terms above and below multiplied by it."""
        top, bottom = ([term.value(values) for term in side] for side in (self.top, self.bottom))
        common = reduce(lambda p, q: p * q // p.gcd(q), (x.den for x in top + bottom)).monic()
        return common, [(x * common).num for x in top], [(x * common).num for x in bottom]


def _walks(diagram: Diagram, at: str, end: str, allowed: list[str]) -> Iterator[Term]:
    """The ways to `end` that pass only allowed signals, each at most once."""
    for path in (path for path in diagram.paths if path.source == at):
        step = Term(path.sign, path.blocks, (path.target,))
        if path.target == end:
            yield step
        elif path.target in allowed:
            others = [point for point in allowed if point != path.target]
            yield from (step * rest for rest in _walks(diagram, path.target, end, others))


def mason(diagram: Diagram) -> Mason:
    points = diagram.points
    forward = list(_walks(diagram, points[0], points[-1], points))
    loops = [x for k, p in enumerate(points) for x in _walks(diagram, p, p, points[k + 1 :])]

    def apart(term: Term, others: list[Term]) -> list[Term]:
        return [term * x for x in others if not set(x.points) & set(term.points)]

    bottom = [Term()]
    for loop in loops:
        bottom += apart(Term(-1) * loop, bottom)
    return Mason(forward, loops, [x for path in forward for x in apart(path, bottom)], bottom)


def with_long_series(steps: list[Step]) -> list[Step]:
    """The steps with a run of blocks in series taken at once, and their results numbered anew."""
    kept: list[Step] = []
    for step in steps:
        parts = step.parts
        for at, earlier in reversed(list(enumerate(kept))):
            if earlier.rule == step.rule == "series" and earlier.result in parts:
                k = parts.index(earlier.result)
                parts = (*parts[:k], *kept.pop(at).parts, *parts[k + 1 :])
        kept.append(replace(step, parts=parts))
    named = {
        step.result.name: Block(first.result.name, step.result.value)
        for step, first in zip(kept, steps, strict=False)
    }
    return [
        replace(x, parts=tuple(named.get(p.name, p) for p in x.parts), result=named[x.result.name])
        for x in kept
    ]


def traced(diagram: Diagram) -> list[tuple[str, Path | None]]:
    """An order in which the signals follow from the input and the output, or nothing.

    A signal comes from its own sum, or back through the path that is given with it. The last is
    known already, so that its sum is a check.
    """
    known, left = {diagram.points[0], diagram.points[-1]}, diagram.points[1:]
    order: list[tuple[str, Path | None]] = []
    while left[1:]:
        ready = [
            p for p in left if p not in known and all(x.source in known for x in diagram.into(p))
        ]
        lone = [x for p in left if p in known for x, *more in [diagram.into(p)] if not more]
        if ready:
            order.append((ready[0], None))
            left.remove(ready[0])
        elif back := next((x for x in lone if x.source not in known), None):
            order.append((back.source, back))
            left.remove(back.target)
        else:
            return []
        known.add(order[-1][0])
    return [*order, (left[0], None)]
