"""All real solutions of f(x) = 0, found as by hand: one unknown at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from eigensheet import algebra
from eigensheet.algebra import PI, ProblemError, Scalar, derivative, sign, substitute, symbol
from eigensheet.algebra import variables_in as unknowns

Point = tuple[Scalar, ...]
Equations = Sequence[tuple[int, Scalar]]
"""Expressions that must vanish, each with the number of the state equation it comes from."""
MAX_DEGREE = 24
MAX_STEPS = 200


@dataclass(frozen=True)
class Step:
    """Equation `number`, which now reads `expression` = 0, is solved for `variable`."""

    number: int
    expression: Scalar
    variable: str
    branches: tuple[tuple[Scalar, Step | None], ...]
    """Each value of the variable, and what is done next. There are none if the equation fails."""
    divisor: Scalar | None = None
    """What was divided by, if it can vanish."""
    otherwise: Step | None = None
    """What is done where the divisor vanishes."""


@dataclass(frozen=True)
class Equilibria:
    points: tuple[Point, ...]
    angles: tuple[str, ...]
    """The variables in which f has the period 2π. They are taken from (-π, π]."""
    first: Step | None
    rejected: bool
    """Whether the steps also lead to a candidate that is no solution."""


def _zeros(g: Scalar, name: str, angles: Sequence[str]) -> list[Scalar] | None:
    """Of a rational function, or of a + b φ(x) for an elementary φ."""
    x = symbol(name)
    if quotient := algebra.as_quotient(g, name):
        algebra.assume_nonzero(quotient[0].lead)
        return algebra.real_roots(quotient[0]) if quotient[0].degree <= MAX_DEGREE else None
    for function in (algebra.sin, algebra.cos, algebra.sqrt, algebra.exp, algebra.log):
        slope = derivative(g, name) / derivative(function(x), name)
        slope = algebra.cancel(slope) if algebra.has_letters(slope) else slope
        if unknowns(slope) or not slope or unknowns(level := function(x) - g / slope):
            continue
        algebra.assume_nonzero(slope)
        if function is algebra.sqrt:
            return [level * level] if sign(level) >= 0 else []
        if function is algebra.exp:
            return [algebra.log(level)] if sign(level) > 0 else []
        if function is algebra.log:
            return [algebra.exp(level)]
        if name not in angles:
            return None
        if sign(1 - level * level) < 0:
            return []
        first = algebra.asin(level) if function is algebra.sin else algebra.acos(level)
        second = (PI if sign(first) >= 0 else -PI) - first if function is algebra.sin else -first
        return [first] if second in (first, -PI) else [first, second]
    return None


class _Search:
    def __init__(self, names: Sequence[str], angles: Sequence[str]) -> None:
        self.names, self.angles = names, angles
        self.trails: list[list[tuple[str, Scalar]]] = []
        self.steps = 0

    def solve(self, equations: Equations, trail: list[tuple[str, Scalar]]) -> Step | None:
        equations = [(number, algebra.fraction(g)[0]) for number, g in equations if g]
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise ProblemError("they take too many steps to find")
        if not equations:
            if len(trail) < len(self.names):
                raise ProblemError("they are not isolated points")
            self.trails.append(trail)
            return None
        for number, g in equations:
            if not unknowns(g) and algebra.is_nonzero(g):
                return Step(number, g, "", ())
        for index, name, values, divisor in self._moves(equations):
            number, g = equations[index]
            others = [*equations[:index], *equations[index + 1 :]]
            branches = tuple((x, self._put(others, trail, name, x)) for x in values)
            if divisor is None:
                return Step(number, g, name, branches)
            split = [(0, divisor), (number, substitute(g, {name: 0})), *others]
            return Step(number, g, name, branches, divisor, self.solve(split, trail))
        raise ProblemError("the equations cannot be solved for one unknown at a time")

    def _put(
        self, equations: Equations, trail: list[tuple[str, Scalar]], name: str, value: Scalar
    ) -> Step | None:
        left = []
        for number, g in equations:
            try:
                left.append((number, substitute(g, {name: value})))
            except ZeroDivisionError:
                return Step(number, g, "", ())
        return self.solve(left, [*trail, (name, value)])

    def _moves(
        self, equations: Equations
    ) -> Iterator[tuple[int, str, list[Scalar], Scalar | None]]:
        """The ways to go on, simplest first."""
        for index, (_, g) in enumerate(equations):
            name, *more = unknowns(g)
            if not more and (zeros := _zeros(g, name, self.angles)) is not None:
                yield index, name, zeros, None
        linear = [
            (index, name, g, slope)
            for index, (_, g) in enumerate(equations)
            for name in reversed(self.names)
            if name in unknowns(g)
            and (slope := derivative(g, name))
            and name not in unknowns(slope)
        ]
        for index, name, g, slope in sorted(linear, key=lambda move: bool(unknowns(move[3]))):
            algebra.assume_nonzero(slope)
            value = algebra.cancel(-substitute(g, {name: 0}) / slope)
            yield index, name, [value], slope if unknowns(slope) else None


def _point(f: Sequence[Scalar], names: Sequence[str], trail: list[tuple[str, Scalar]]) -> Point:
    """The solution at the end of a trail, or () if it is none."""
    at: dict[str, Scalar] = {}
    try:
        for name, value in reversed(trail):
            at[name] = substitute(value, at)
        solves = all(algebra.equal(substitute(g, at), Fraction(0)) for g in f)
    except ZeroDivisionError:
        return ()
    real = not any(map(algebra.imag, at.values()))
    return tuple(at[name] for name in names) if solves and real else ()


def equilibria(f: Sequence[Scalar], names: Sequence[str]) -> Equilibria:
    """It raises ProblemError, with the reason, unless it is sure to have found them all."""
    angles = tuple(
        name
        for name in names
        if (holding := [g for g in f if name in unknowns(g)])
        and all(substitute(g, {name: symbol(name) + 2 * PI}) == g for g in holding)
    )
    search = _Search(names, angles)
    first = search.solve(list(enumerate(f, 1)), [])
    found = [_point(f, names, trail) for trail in search.trails]
    return Equilibria(tuple(dict.fromkeys(filter(None, found))), angles, first, not all(found))
