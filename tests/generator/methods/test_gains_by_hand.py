"""The hand routes to a gain, against the closed loop's characteristic polynomial."""

import random

import pytest

import eigensheet as es
from eigensheet.algebra import Matrix, Poly, blocks, charpoly, eye, hstack, vstack, zeros
from eigensheet.generator.methods import channels, gains, integrators
from eigensheet.generator.steps.placement import observer, placement, reach
from eigensheet.typeset.rendering import render


def sparse(rng, rows, columns):
    return Matrix.of(rows, columns, lambda i, j: rng.choice((0, 0, 0, 1, -1, 2)))


@pytest.mark.parametrize("dual", [False, True])
def test_a_plan_places_the_eigenvalues_and_its_rows_are_what_it_says(dual):
    rng, kinds = random.Random(8), set()
    for _ in range(60):
        n, m = rng.randint(2, 4), rng.randint(1, 3)
        A, B = sparse(rng, n, n), sparse(rng, n, m)
        found = reach(A, B)
        desired = found.fixed * Poly.from_roots([-rng.randint(1, 3) for _ in range(found.rank)])
        design = observer(A.T, B.T, desired) if dual else placement(A, B, desired)
        plan = channels.plan(gains.Pair(design, "A", "B", "K", flipped=dual), "ackermann")
        if plan is None:
            continue
        kinds.add((len(plan.channels), bool(plan.idle)))
        closed = A - B @ plan.design.K
        assert charpoly(closed) == desired == charpoly(plan.target)
        assert plan.design.closed == (closed.T if dual else closed)
        record = plan.reduction.result[:, plan.kalman.ncols :]
        assert record @ plan.reduction.start == plan.reduction.result
        assert (plan.untouched @ B).is_zero and len(plan.idle) == n - found.rank
        for channel in plan.channels:
            root, _, row = channel.eigenrow
            assert row @ closed == row * root and not row.is_zero
    assert kinds >= {(1, False), (1, True), (2, False), (2, True)}


def test_a_complex_pair_is_not_shared_between_two_inputs():
    design = placement(zeros(2, 2), eye(2), Poly([2, 2, 1]))
    assert channels.outcome(gains.Pair(design, "A", "B", "K")) is design


@pytest.mark.parametrize("desired", [Poly([2, 3, 1]), Poly([5, 2, 1]), Poly([1, 1, 1])])
def test_a_reduced_observer_with_an_invertible_block_meets_its_conditions(desired):
    A = Matrix([[1, 0, 2, 1], [0, 1, 1, 1], [1, -1, 0, 2], [3, 0, 1, 1]])
    B, C, W = eye(4).columns[2], eye(4)[:2, :], eye(4)[2:, :]
    design = observer(A[2:, 2:], A[:2, 2:], desired)
    target = gains.assigned(design)
    found = gains.reduced(A, B, C, W, design, target)
    assert found.Abar == target and charpoly(target) == desired
    assert found.injection @ C == found.S @ A - target @ found.S
    assert vstack(found.S, C).is_invertible


def test_the_two_loops_give_the_polynomial_of_the_larger_system():
    rng, desired, blocked = random.Random(3), Poly.from_roots([-1, -2, -4]), set()
    for _ in range(60):
        A, B, C = sparse(rng, 2, 2), sparse(rng, 2, 1), sparse(rng, 1, 2)
        if (found := integrators.loops(A, B, C, desired)) is None:
            continue
        blocked.add(found.inner is None)
        if found.inner is None:
            larger = hstack(vstack(A, C), zeros(3, 1))
            assert placement(larger, vstack(B, zeros(1, 1)), desired).K is None
        else:
            fed = B * (desired[0] / found.numerator[0])
            assert charpoly(blocks([[found.inner.closed, -fed], [C, zeros(1, 1)]])) == desired
    assert blocked == {False, True}


def test_two_inputs_need_no_first_feedback():
    text = render(es.problem("pole-placement", seed=8803, level=3), "solution")
    assert "Heymann" not in text and "Check." in text


def test_an_eigenpair_solves_its_equation_and_needs_a_rational_root():
    rng, found = random.Random(5), set()
    for _ in range(30):
        M = sparse(rng, 3, 3)
        pair = gains.eigenpair(M, charpoly(M))
        found.add(pair is None)
        if pair:
            root, z = pair
            assert M @ z == z * root and not z.is_zero and z.integers()
    assert found == {False, True}


@pytest.mark.parametrize("dual", [False, True])
def test_two_blocks_are_placed_one_by_one_in_any_order_of_states_and_inputs(dual):
    rng, desired, seen = random.Random(2), Poly([5, 4, 1]) * Poly([2, 3, 1]), set()
    for _ in range(30):
        first, second = (Matrix([[0, 1], sparse(rng, 1, 2).entries]) for _ in range(2))
        A = blocks([[first, sparse(rng, 2, 2)], [zeros(2, 2), second]])
        B = Matrix([[0, rng.randint(-1, 1)], [1, rng.randint(-1, 1)], [0, 0], [0, 1]])
        order = rng.sample(range(4), 4)
        A, B = A[order, order], B[order, rng.sample(range(2), 2)]
        design = observer(A.T, B.T, desired) if dual else placement(A, B, desired)
        pair = gains.Pair(design, "A", "B", "K", flipped=dual)
        found = channels.split(pair)
        closed = A - B @ found.design.K
        assert charpoly(closed) == desired and channels.outcome(pair).closed == pair.shown(closed)
        assert all(closed[b.states, b.states] == b.design.closed for b in found.blocks)
        assert channels.split(pair, "ackermann") is None
        seen.add((*found.blocks[0].states, found.blocks[0].input))
    assert len(seen) == 6
