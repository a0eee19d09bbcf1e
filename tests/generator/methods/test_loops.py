import cmath
import math
import random
from fractions import Fraction

import pytest

from eigensheet.algebra import Poly, RatFunc
from eigensheet.algebra.systems import feedback
from eigensheet.algebra.systems.frequency import Loop, to_float
from eigensheet.generator.diagram import read_diagram
from eigensheet.generator.methods import diagrams, frequency, loops
from eigensheet.generator.steps.block_reduction import Step, reduction

s = Poly.variable("s")


def random_loop(seed):
    rng = random.Random(seed)

    def factor():
        a = rng.randint(1, 6)
        return rng.choice((s + a, s + a, s + a, s - a, s, s * s + a, s * s + s + a, 2 * s + 1))

    num, den = (math.prod((factor() for _ in range(n)), start=s**0) for n in (seed % 3, 3))
    return Loop(RatFunc(num * rng.choice((-3, 2, 10, 40)), den))


@pytest.mark.parametrize("seed", range(30))
def test_the_pieces_of_a_frequency_response_make_up_the_whole(seed):
    f, w = random_loop(seed), Fraction(13, 10)
    gain, factors = frequency.in_factors(f)
    assert cmath.isclose(gain * math.prod(x.at(w) ** x.power for x in factors), f.at(w))
    angle = -180 * (gain < 0) + sum(x.power * x.degrees(w) for x in factors)
    assert angle == pytest.approx(f.degrees(w))
    for p in (f.num, f.den):
        x = frequency.side(p)
        value = float(x.real(w * w)) * complex(x.a(w * w), w * x.b(w * w))
        assert cmath.isclose(value, Loop(RatFunc.of(p)).at(w))
    squares = math.prod(q(w * w) ** n for q, n in loops.squared_factors(f.den))
    assert float(squares) == pytest.approx(abs(Loop(RatFunc.of(f.den)).at(w)) ** 2)


@pytest.mark.parametrize("seed", range(30))
def test_the_meetings_are_the_crossings_of_the_real_axis(seed):
    f = random_loop(seed)
    found = [m for m in frequency.meetings(f) if m.top and m.bottom]
    expected = [to_float(c.value) for c in feedback.real_crossings(f) if c.w]
    assert [to_float(m.top) / to_float(m.bottom) for m in found] == pytest.approx(expected, 1e-5)


def test_where_the_margin_decides_it_agrees_with_the_roots():
    decided = [f for f in map(random_loop, range(150)) if frequency.margin_decides(f)]
    verdicts = [f.degrees(feedback.gain_crossovers(f)[0]) > -180 + 1e-9 for f in decided]
    assert verdicts == [all(p.real < 0 for p in Loop(1 / (1 + f.rational)).poles) for f in decided]
    assert set(verdicts) == {True, False}


def test_a_substitution_is_cleared_of_its_denominator():
    z, p = Poly.variable("z"), s * s + 3 * s + 5
    w, at = RatFunc(4 * z - 4, z + 1), Fraction(3)
    assert loops.substituted(p, w)(at) == p(w(at)) * w.den(at) ** 2


def random_diagram(seed):
    rng = random.Random(seed)
    sides = [
        f"{rng.choice('reaby')} -> H{k} -> {rng.choice('+-')}{rng.choice('eaby')}"
        for k in range(seed % 5)
    ]
    shape = read_diagram("; ".join(["r -> e -> G1 -> a -> G2 -> b -> G3 -> y", *sides]))
    return shape, {name: rng.randint(2, 9) / (s + rng.randint(1, 3)) for name in shape.blocks}


@pytest.mark.parametrize("seed", range(30))
def test_masons_rule_agrees_with_the_reduction(seed):
    shape, values = random_diagram(seed)
    steps, path = reduction(shape, values)
    _, top, bottom = diagrams.mason(shape).cleared(values)
    assert RatFunc(sum(top), sum(bottom)) == path.block.value * path.sign
    if all(isinstance(step, Step) for step in steps):
        merged = diagrams.with_long_series(steps)
        assert merged[-1].result.value == path.block.value
        known = {step.result.name: step.result.value for step in merged}
        for step in merged:
            assert all(known.get(x.name, x.value) == x.value for x in step.parts)
            if step.rule == "series":
                assert math.prod(x.value for x in step.parts) == step.result.value


@pytest.mark.parametrize("seed", range(30))
def test_a_trace_uses_each_sum_once_and_only_signals_that_are_known(seed):
    shape, _ = random_diagram(seed)
    order, known = diagrams.traced(shape), {"r", "y"}
    for point, back in order:
        assert {back.target} <= known if back else {x.source for x in shape.into(point)} <= known
        known.add(point)
    used = sorted(back.target if back else point for point, back in order)
    assert used == sorted("eaby") or (not order and shape.sides)
