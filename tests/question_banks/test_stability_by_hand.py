"""The hand methods for stability against roots and keys, and the fields under `working`."""

import random

import numpy as np
import pytest

import eigensheet as es
from eigensheet.algebra import Poly, is_hurwitz, scalar, typed
from eigensheet.generator.methods import lyapunov, stability
from eigensheet.generator.steps.routh import routh_table
from eigensheet.question_banks.stability.kharitonov import PATTERNS, corners
from eigensheet.typeset.rendering import render


@pytest.mark.parametrize("level", [1, 2, 3])
def test_epsilon_counts_the_roots_on_the_right(level):
    for seed in range(15):
        problem = es.problem("routh", seed, level=level, case="zero-pivot")
        found = stability.completed(routh_table(problem.values["p"]))
        roots = np.roots([float(c) for c in found.p.coefficients[::-1]])
        assert found.changes == sum(roots.real > 1e-6)
        assert r"\epsilon" in render(problem, "solution")


@pytest.mark.parametrize("degree", range(1, 7))
@pytest.mark.parametrize("side", [1, -1])
def test_the_needed_kharitonov_tests_decide_the_family(degree, side):
    rng, verdicts = random.Random(degree), set()
    centre = (Poly([1, 1]) ** degree * 10).coefficients
    for _ in range(120):
        spread = rng.choice((3, 6, 9, 11))
        ends = [
            sorted(scalar(side) * (c + way * c * rng.randint(0, spread) / 10) for way in (1, -1))
            for c in centre[:-1]
        ] + [sorted(scalar(side * x) for x in (10, rng.randint(10, 25)))]
        four = corners(*zip(*ends, strict=True), PATTERNS)
        tests = stability.kharitonov(four)
        verdict = not tests.wrong_sign and all(is_hurwitz(four[i]) for i in tests.needed)
        assert verdict == all(map(is_hurwitz, four))
        verdicts.add(verdict)
    assert verdicts == {True, False}


@pytest.mark.parametrize("level", [1, 2, 3])
def test_the_conditions_shown_give_the_range(level):
    for seed in range(10):
        found = es.problem("routh-parameter", seed, level=level).solution.steps["found"]
        first, *others = (demand.holds for demand in stability.demands(found, 1))
        for holds in others:
            first &= holds
        assert first == found.positive


@pytest.mark.parametrize("level", [1, 2, 3])
def test_the_shortened_lyapunov_equations_give_p(level):
    shortened = 0
    for seed in range(5):
        problem = es.problem("lyapunov", seed, level=level)
        steps, P = problem.solution.steps, problem.fields[0].key
        short = lyapunov.diagonal_first(steps["system"], steps["places"]) if P else None
        if short is None:
            continue
        shortened += 1
        found = short.solved.values if short.solved else ()
        values = dict(zip(short.others, found, strict=True))
        for k, formula in short.formulas.items():
            values[k] = np.dot(formula, [*found, 1])
        assert [values[k] for k in sorted(values)] == [P[place] for place in steps["places"]]
    assert shortened


@pytest.mark.parametrize("degree", range(3, 7))
def test_the_table_in_whole_numbers_decides_stability(degree):
    rng, verdicts = random.Random(degree), set()
    centre = (Poly([1, 1]) ** degree).coefficients
    for _ in range(60):
        p = Poly(c * rng.choice((1, 2, 3, 7)) for c in centre)
        rows = [row for row, _ in stability.whole_rows(p)]
        assert all(x.denominator == 1 for row in rows for x in row.entries)
        rightmost = np.roots([float(c) for c in p.coefficients[::-1]]).real.max()
        assert (rows[-1].at(0) > 0) == (rightmost < -1e-9)
        verdicts.add(rows[-1].at(0) > 0)
    assert verdicts == {True, False}


@pytest.mark.parametrize("family", ["routh", "routh-parameter", "kharitonov"])
@pytest.mark.parametrize("level", [1, 2, 3])
def test_with_working_a_guess_earns_at_most_a_quarter(family, level):
    for seed in range(8):
        problem = es.problem(family, seed, level=level, working=True)
        keys = {field.name: typed(field.key) for field in problem.fields}
        assert "column" in keys
        assert problem.mark(keys, points=1).points == pytest.approx(1)
        for verdict in ("none", "yes", "no"):
            guess = {name: verdict if name == "stable" else "none" for name in keys}
            assert problem.mark(guess, points=1).points <= 0.25


def test_a_range_follows_from_a_slip_in_the_column():
    problem = es.problem("routh-parameter", given={"p": "s^3 + 2s^2 + 3s + k"}, working=True)
    result = problem.mark({"column": "1, 2, (5 - k)/2, k", "range": "0 < k < 5"})
    assert result.marks["range"].status == "carried"


@pytest.mark.parametrize("letters", [["a"], ["a", "b"]])
def test_the_column_may_hold_declared_letters(letters):
    given = {"p": f"s^3 + a s^2 + 3s + {letters[-1]} + 1", "symbols": letters}
    problem = es.problem("routh-parameter", given=given, working=True)
    keys = {field.name: typed(field.key) for field in problem.fields}
    assert problem.mark(keys, points=1).points == pytest.approx(1)
    assert "first column" in render(problem, "problem")


@pytest.mark.parametrize("degree", range(3, 6))
def test_the_numerators_give_the_first_column_and_decide_stability(degree):
    rng, verdicts = random.Random(degree), set()
    centre = (Poly([1, 1]) ** degree).coefficients
    for _ in range(60):
        p = Poly(c * rng.choice((1, 2, 3, 7)) for c in centre)
        found = [x.value for x in stability.routh_numerators(p)]
        rightmost = np.roots([float(c) for c in p.coefficients[::-1]]).real.max()
        verdicts.add(is_stable := rightmost < -1e-9)
        assert (found[-1] > 0) == is_stable
        if is_stable:
            b, a = found[0], p[degree - 1]
            below = {3: [], 4: [found[-1] / b]}.get(degree)
            below = [found[2] / b, found[3] / (a * found[2])] if below is None else below
            assert routh_table(p).column[2:-1] == [b / a, *below]
    assert verdicts == {True, False}


def test_the_row_that_oscillates_divides_the_polynomial():
    pair, rest = Poly([3, 0, 2]), Poly([8, 9, 2, 2])
    assert stability.oscillating(pair * rest).monic() == pair.monic()
    assert stability.oscillating(Poly([-3, 0, 2]) * rest) is None
    assert stability.oscillating(rest) is None


def test_a_row_as_found_keeps_its_leading_zero():
    table = routh_table(Poly([2, 0, 1]) * Poly([-3, -8, -8, 1, 1]))
    assert stability.as_found(table.replaced[0]) == Poly([-6, 0, -3])


@pytest.mark.parametrize("p", ["2s^5 + s^3 + s^2 - s", "-s^5 - s^3 + s^2 + 3s"])
def test_a_factor_with_a_part_of_one_term_is_split_off(p):
    assert "have the factor" in render(es.problem("routh", given={"p": p}), "solution")
