"""The short ways to decompositions, canonical forms and realizations."""

from fractions import Fraction

import pytest

import eigensheet as es
from eigensheet.algebra import Matrix, Poly, RatFunc, System, hstack, symbol, vstack
from eigensheet.generator.methods import cancelling, coordinates, invariants, perturbations, powers
from eigensheet.generator.steps.structure import controllability, observability
from eigensheet.typeset.rendering import render


@pytest.mark.parametrize("seed", range(4))
def test_powers_of_one_vector_give_the_canonical_form(seed):
    givens = es.problem("observable-form", seed, level=2).values
    A, C = givens["A"], givens["C"]
    Q = hstack(*coordinates.cyclic(observability(A, C)).vectors[:-1])
    assert Matrix([[0, 0, 1]]) == C @ Q
    assert (Q.inv() @ A @ Q)[:, :2] == Matrix([[0, 0], [1, 0], [0, 1]])
    assert vstack(*coordinates.cyclic(controllability(A.T, C.T)).vectors[:-1]) == Q.T


def test_only_coupled_coordinates_are_found_by_reduction():
    z = Matrix([[1], [2], [3], [4]])
    Q = Matrix([[1, 1, 2, 0], [1, 2, 1, 0], [2, 1, 1, 0], [1, 1, 1, 1]])
    echelon = coordinates.solving(Q, Q @ z).reduction.result
    assert echelon[:, :3] @ z[:3, :] == echelon[:, 3:]
    Q = Matrix([[1, 1, 0, 0], [1, 2, 0, 0], [2, 1, 1, 0], [1, 1, 1, 1]])
    assert coordinates.solving(Q, Q @ z).reduction is None


def test_a_transfer_matrix_is_found_from_the_simpler_coordinates():
    p = es.problem("equivalence", 118, level=3)
    found = coordinates.simpler(p.context["change"])
    assert found.value == p.context["one"].value
    assert found.system.A == p.context["change"].new.A
    assert coordinates.simpler(es.problem("equivalence", 130, level=2).context["change"]) is None


def test_vectors_in_known_planes_need_no_reduction():
    Q = Matrix([[1, 1, 2], [1, 2, 1], [2, 1, 1]])
    how = coordinates.solving(Q, Q @ Matrix([[0, 2, 0], [1, 3, 0], [0, 0, 5]]), [(0, 1)])
    assert (how.paired, how.targets, how.reduction) == ({1: (0, 1)}, [], None)
    how = coordinates.solving(Q, Q @ Matrix([[0, 2, 1], [1, 3, 4], [0, 0, 5]]), [(0, 1)])
    assert (how.paired, how.targets) == ({}, [1, 2])


@pytest.mark.parametrize(("level", "letters"), [(2, ""), (3, "bcda")])
def test_a_large_system_is_decomposed_before_its_transfer_matrix_is_found(level, letters):
    solution = render(es.problem("controllable-decomposition", 1, level=level), "solution")
    assert "".join(part[0] for part in solution.split("\\item[")[1:]) == letters


@pytest.mark.parametrize("seed", range(6))
def test_each_equation_in_the_order_has_one_new_unknown(seed):
    Q = es.problem("kalman-decomposition", seed, level=3).context["parts"].Q
    order, known = coordinates.order(Q), set()
    stages = [([i], [j]) for i, j in order.first] + [(order.rows, order.columns)]
    for rows, columns in stages + [([i], [j]) for i, j in order.last]:
        used = {j for i in rows for j in range(Q.ncols) if Q[i, j]}
        assert used - known == set(columns)
        known |= used
    assert len(known) == Q.ncols


@pytest.mark.parametrize("seed", range(4))
def test_the_recurrence_gives_the_transfer_matrix(seed):
    givens = es.problem("controllable-decomposition", seed, level=3).values
    A, B, C = (givens[name] for name in "ABC")
    found = powers.recurrence(A, B)
    assert found.equations[:, :-1].solve(found.equations[:, -1:]).entries == tuple(found.weights)
    G = found.numerator(C).map(lambda top: RatFunc.of(top) / found.poly)
    assert System.of(A, B, C).transfer() == G


def test_a_quartic_is_factored_with_its_working():
    solution = render(es.problem("minimal-realization", 3, level=1), "solution")
    assert "leaves $s^{2} + 5s + 6$" in solution


@pytest.mark.parametrize("seed", range(6))
def test_the_printed_equations_give_the_intersection_of_the_key(seed):
    p = es.problem("kalman-decomposition", seed, level=3, case="subspaces-meet")
    chosen = p.context["chosen"]
    assert chosen.reached.basis @ coordinates.overlap(chosen).basis == chosen.products


def block(zeros, poles):
    return Matrix([[RatFunc(Poly.from_roots(zeros), Poly.from_roots(poles))]])


@pytest.mark.parametrize(
    ("kind", "second", "expected"),
    [
        ("series", block([2], [-3]), [(2, 1, False)]),
        ("feedback", block([], [-1]), [(-1, 2, True)]),
        ("parallel", block([], [2]), [(2, 0, False)]),
        ("series", block([], [2]), []),
    ],
)
def test_cancellations_between_blocks(kind, second, expected):
    found = cancelling.cancellations(block([-1], [2, -2]), second, kind)
    assert [(-lost.factor[0], lost.block, lost.decays) for lost in found] == expected


def test_an_unstable_cancellation_in_a_loop_is_remarked():
    assert "not internally stable" in render(es.problem("interconnection", 7, level=3), "solution")


@pytest.mark.parametrize("seed", range(10))
def test_a_differing_invariant_agrees_with_the_key(seed):
    p = es.problem("equivalence", seed, level=1)
    key = {field.name: field.key for field in p.fields}
    one, two = (System.of(*(p.values[x + k] for x in "ABCD")) for k in ("", "2"))
    assert (invariants.difference(one, two, algebraic=False) is None) == (key["G"] == key["G2"])
    if invariants.difference(one, two, algebraic=True):
        assert "not algebraically" in render(p, "solution")


@pytest.mark.parametrize("family", ["realization", "equivalence"])
@pytest.mark.parametrize("level", [1, 2, 3])
def test_guessing_earns_at_most_a_quarter_with_working(family, level):
    (cases,) = (each.cases for each in es.families() if each.id == family)
    prompts = set()
    for seed, case in enumerate(cases):
        p = es.problem(family, seed, level=level, case=case, working=True)
        prompts.add(tuple((field.name, field.about) for field in p.fields))
        for word in ("yes", "no"):
            guess = {f.name: word if f.adjective else "none" for f in p.fields}
            assert p.mark(guess, points=1).points <= 0.25
        assert p.mark(p.key, points=1).points == pytest.approx(1)
        assert ("P(s)$ and" if family == "realization" else "such an $S$") in render(p, "problem")
        assert "textbf" in render(p, "solution")
    assert len(prompts) == 1


@pytest.mark.parametrize("seed", range(6))
def test_the_span_names_its_vectors_and_closes_every_chain(seed):
    p = es.problem("controllable-decomposition", seed, level=3)
    A, B, parts = p.values["A"], p.values["B"], p.context["parts"]
    found = coordinates.span(parts, p.context["test"])
    V = [(A**power @ B).columns[j] for power, j in found.origins]
    assert hstack(*V) == parts.Q[:, : len(V)]
    assert all(A @ v in V for k, v in enumerate(V) if k not in found.closing)
    assert hstack(*V)[list(found.rows), :].is_invertible
    if found.reduction:
        assert sum(map(any, found.reduction.result.rows)) == len(V)


def test_a_nudge_confirms_only_the_right_linearization():
    f, at = (symbol("x") ** 2 - symbol("u"),), {"x": Fraction(2), "u": Fraction(4)}
    assert perturbations.nudged(f, at, Matrix([[4]]), Matrix([[-1]])) == (["0.0030"], ["0.0030"])
    assert perturbations.nudged(f, at, Matrix([[2]]), Matrix([[-1]])) is None


@pytest.mark.parametrize("seed", [501, 507, 522, 531])
def test_a_plain_basis_spans_the_same_kernel_and_keeps_the_zero_blocks(seed):
    context = es.problem("kalman-decomposition", seed=seed, level=3).context
    old, d = context["chosen"].hidden, context["parts"]
    N = coordinates.plain_basis(old).basis
    assert old.basis != N and (old.test.matrix @ N).is_zero and N.rank() == old.basis.ncols
    new, k = coordinates.rebased(d, old.basis, N), d.Q.ncols - d.sizes[3]
    assert new.sizes == d.sizes and all(q in N.columns for q in new.Q.columns[k:])
    assert new.change.new.C[:, k:].is_zero and new.change.new.A[: d.sizes[0], k:].is_zero
