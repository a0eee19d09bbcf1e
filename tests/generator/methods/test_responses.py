"""The short ways to responses, each against its defining property."""

from fractions import Fraction
from random import Random

import pytest

from eigensheet.algebra import (
    PI,
    TIME,
    Matrix,
    Poly,
    RatFunc,
    column,
    cos,
    derivative,
    exp,
    eye,
    log,
    sin,
    zeros,
)
from eigensheet.generator.methods import calculus, exponential, few_equations, transfer, transition
from eigensheet.generator.steps.least_energy import finite_gramian
from eigensheet.generator.steps.z_inversion import z_inversion


def drawn(rng, rows, columns):
    return Matrix([rng.randint(-2, 2) for _ in range(columns)] for _ in range(rows))


def test_a_plan_solves_the_equations_or_refutes_them():
    rng, outcomes = Random(1), set()
    for _ in range(150):
        rank = rng.randint(1, 3)
        M = drawn(rng, rng.randint(2, 5), rank) @ drawn(rng, rank, 3) / rng.randint(1, 2)
        right = M @ drawn(rng, 3, 1) + drawn(rng, M.nrows, 1) * rng.randint(0, 1)
        found = few_equations.dependences(M)
        for d in found + [d.whole for d in found]:
            rows = (M[k, :] * c for k, c in zip(d.others, d.factors, strict=True))
            assert sum(rows, zeros(1, 3)) == M[d.row, :]
        if plan := few_equations.plan(M, right):
            holds = plan.system and all(plan.system[k - 1, 3] == x for k, x in plan.tested)
            assert bool(holds) == (M.solve(right) is not None)
            if holds:
                assert M @ plan.solution == right and len(plan.free) == 3 - len(M.pivots())
            outcomes.add((bool(holds), bool(plan.tested), bool(plan.free)))
    assert len(outcomes) == 5


def test_a_common_factor_leaves_whole_numbers():
    assert few_equations.common_factor(column([-4 / PI, 6 / PI])) == (2 / PI, column([-2, 3]))
    assert few_equations.common_factor(column([PI, 1])) is None


@pytest.mark.parametrize("g", [2 * TIME, -cos(TIME), 1 / (TIME + 1)])
def test_the_common_diagonal_term_is_a_scalar_factor(g):
    A = Matrix([[g + 1, TIME, 0], [0, g, 2], [0, 0, g - 2]])
    split = transition.shifted(A)
    assert split.g == g
    Phi = split.found.value * split.factor
    assert Phi.map(lambda f: derivative(f, "t")) == A @ Phi
    assert [abs(e.row - e.column) for e in transition.outwards(split.found)] == [1, 1, 2]


def test_a_diagonal_with_no_common_term_is_left_alone():
    assert transition.shifted(Matrix([[TIME, 1], [0, 2 * TIME]])) is None


def test_orthogonal_modes_add_up_to_the_gramian():
    F = column([cos(TIME) + 2 * sin(TIME), 3 * sin(TIME)])
    shares = [v @ v.T * area for _, v, area in calculus.orthogonal_modes(F, PI)]
    assert sum(shares, zeros(2, 2)) == finite_gramian(F, PI).value
    assert not calculus.orthogonal_modes(F, PI / 2)


def test_collecting_keeps_the_function():
    f = 3 * TIME**3 * (log(TIME) - log(2)) + TIME**3 + 1 / TIME + log(2) / TIME
    groups = calculus.collected(f)
    assert len(groups) == 3 and sum(c * shape for c, shape in groups) == f
    assert not calculus.collected(TIME + exp(TIME))


def test_a_square_is_a_multiple_of_the_identity():
    rng = Random(2)
    found = [(A, s) for _ in range(200) if (s := exponential.square(A := drawn(rng, 2, 2)))]
    assert {turns for _, (_, turns) in found} == {True, False}
    assert all(eye(2) * w**2 * (-1) ** turns == A @ A for A, (w, turns) in found)


def test_real_fractions_order_the_residues_of_a_sequence():
    z = Poly.variable("z")
    inverse = z_inversion(Matrix([[z + 5]]), [Fraction(2), Fraction(2), Fraction(-1)])
    real = transfer.in_real_fractions(z + 5, inverse.below)
    parts = transfer.in_order_of(real, inverse.parts)
    assert real.f == RatFunc(z + 5, inverse.below)
    assert [part.residue[0, 0] for part in parts] == [u.value for u in real.unknowns]
    assert [sum(calculus.samples(parts, k)) for k in range(3)] == [0, 1, 8]
    assert transfer.in_real_fractions(z, z**2 - z - 1) is None


def test_integrands_are_told_apart():
    t = TIME
    assert calculus.multiple_of(4 * t - 2, [t, 2 * t + 1, 1 - 2 * t]) == (2, -2)
    assert calculus.multiple_of(t * t, [t, 0]) is None
    assert [calculus.as_power(-3 / t, f) for f in (1 / t**3, -1 / t**3)] == [-3, None]
    integrands = (t * t + exp(t), t * exp(t), t * t * exp(t), sin(t), 1 / (t + 1))
    assert [transition.is_plain(f) for f in integrands] == [True, True, False, False, False]
    assert [transition.needs_parts(f) for f in integrands[:2]] == [False, True]


def test_a_scaled_equation_has_no_left_side_that_is_all_negative():
    plan = few_equations.plan(Matrix([[0, -2], [1, 3]]), Matrix([[-2], [5]]))
    assert plan.system == Matrix([[0, 1, 1], [1, 3, 5]])
    assert plan.is_scaled and not plan.is_cleared
    assert few_equations.plan(Matrix([[0, -2], [1, 3]]) / 3, Matrix([[-2], [5]])).is_cleared
