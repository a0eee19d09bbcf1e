"""Observability, the subspaces, their decompositions and the hidden modes, against SymPy."""

import random

import pytest
import sympy

import eigensheet as es
from eigensheet.algebra import ProblemError
from eigensheet.generator.methods.coordinates import rescaled

# Its states are the four Kalman parts, in order.
PARTS = {"A": "[1 0 1 0; 1 -2 0 1; 0 0 0 0; 0 0 1 -3]", "B": "[1; 1; 0; 0]", "C": "[1 0 2 0]"}
SMALL = {"A": "[1 2 0; 0 3 1; 0 0 -2]", "B": "[2; 1; 0]", "C": "[0 1 2]"}
JORDAN = {"A": "[2 1 0; 0 2 0; 0 0 2]", "B": "[1 0; 1 2; 2 4]", "C": "[1 0 0; 0 0 1]"}
POSED = {
    "observability": {"A": SMALL["A"], "C": SMALL["C"]},
    "subspaces": SMALL,
    "observable-decomposition": {"A": "[1 2; 0 3]", "B": "[1; 1]", "C": "[1 -1]"},
    "kalman-decomposition": {**SMALL, "B": "[1; 0; 0]", "D": "2"},
    "stabilizability": PARTS,
    "jordan-tests": JORDAN,
}


def matrices(problem):
    return [sympy.Matrix(sympy.sympify(text)) for text in problem.givens.values()]


def typed(M):
    return "[" + "; ".join(", ".join(map(str, row)) for row in M.tolist()) + "]"


def statuses(problem, **answers):
    result = es.grade(problem, answers)
    return [result[name].status for name in answers]


@pytest.mark.parametrize(
    ("family", "field", "answer", "mistake"),
    [
        ("observability", "obsv", "[0 9 9; 0 3 -3; 0 1 2]", "blocks reversed"),
        ("observability", "obsv", "[0 1 2; 2 5 -4; 12 11 8]", "A transposed"),
        ("observability", "obsv", "[0 1 2; 0 3 -3]", "blocks missing"),
        ("observability", "unobservable", "1, 3, -2", "C left out"),
        ("subspaces", "reachable", "[2; 1; 0]", "image of B"),
        ("subspaces", "unobservable_subspace", "[1 0; 0 2; 0 -1]", "kernel of C"),
        ("subspaces", "unobservable_subspace", "[0 0; 1 0; 0 1]", "row space"),
        ("observable-decomposition", "Q", "[1 0; -1 1]", "completion not in the kernel"),
        ("observable-decomposition", "Q", "[1 2; 1 3]", "states reversed"),
        ("kalman-decomposition", "sizes", "0 2 1 0", "parts swapped"),
        ("kalman-decomposition", "G", "0", "D forgotten"),
        ("stabilizability", "uncontrollable", "0", "stable ones left out"),
        ("stabilizability", "unobservable", "1, 0, -2, -3", "C left out"),
        ("stabilizability", "stabilizable", "yes", "axis counted as stable"),
        ("jordan-tests", "unobservable", "2", "wrong end of the block"),
    ],
)
def test_a_known_mistake_is_named(family, field, answer, mistake):
    mark = es.grade(es.problem(family, given=POSED[family]), {field: answer})[field]
    assert mark.status in ("incorrect", "partial")
    assert mark.mistake == mistake


@pytest.mark.parametrize(
    ("family", "given", "field", "answer", "mistake"),
    [
        ("subspaces", {**SMALL, "B": "[1; 1; 0]"}, "reachable", "[1; 0; 0]", "columns of the"),
        ("observable-decomposition", SMALL, "rank", "1", "dimension of the kernel"),
        ("kalman-decomposition", PARTS, "sizes", "1, 2, 2, 1", "ranks for sizes"),
        ("jordan-tests", {**JORDAN, "B": "[0 0; 1 2; 2 4]"}, "uncontrollable", "none", "blocks"),
    ],
)
def test_a_mistake_that_needs_its_own_system_is_named(family, given, field, answer, mistake):
    assert es.grade(es.problem(family, given=given), {field: answer})[field].mistake.startswith(
        mistake
    )


@pytest.mark.parametrize("similarity", ["x=Qz", "z=Tx"])
@pytest.mark.parametrize("seed", range(3))
def test_a_kalman_basis_is_right_just_when_it_gives_the_zero_blocks(seed, similarity):
    problem = es.problem(
        "kalman-decomposition", given=PARTS, conventions={"similarity": similarity}
    )
    A, B, C = matrices(problem)
    rng = random.Random(seed)
    free = ["*0*0", "****", "00*0", "00**"]
    Q = sympy.Matrix(4, 4, lambda i, j: rng.randint(1, 4) * (free[i][j] == "*"))
    letter = "Q" if similarity == "x=Qz" else "T"

    def marks(Q):
        T = Q.inv()
        new = {letter: Q if letter == "Q" else T, "Ahat": T * A * Q, "Bhat": T * B, "Chat": C * Q}
        return statuses(problem, **{name: typed(M) for name, M in new.items()})

    assert marks(Q) == ["correct"] * 4
    assert statuses(problem, sizes="[1 1 1 1]", G="1/(s-1)") == ["correct"] * 2
    Q[rng.choice([(0, 1), (0, 3), (2, 0), (2, 3), (3, 1)])] = sympy.Rational(1, 7)
    assert marks(Q)[:2] == ["incorrect", "carried"]


@pytest.mark.parametrize("level", [1, 2, 3])
def test_the_rows_of_the_observability_matrix_give_a_decomposition(level):
    problem = es.problem(
        "observable-decomposition", seed=3, level=level, conventions={"similarity": "z=Tx"}
    )
    A, B, C = matrices(problem)
    rows = sympy.Matrix.vstack(*(C * A**k for k in range(A.rows)))
    T = sympy.Matrix.vstack(*rows.rowspace(), *(v.T for v in rows.nullspace()))
    new = {"T": T, "Ahat": T * A * T.inv(), "Bhat": T * B, "Chat": C * T.inv()}
    answers = {name: typed(M) for name, M in new.items()}
    assert statuses(problem, rank=str(rows.rank()), **answers) == ["correct"] * 5


@pytest.mark.parametrize("level", [1, 2, 3])
def test_any_bases_of_the_subspaces_are_right(level):
    problem = es.problem("subspaces", seed=4, level=level, case="both-proper")
    A, B, C = matrices(problem)
    powers = [A**k for k in range(A.rows)]
    image = sympy.Matrix.hstack(*(P * B for P in powers[::-1]), B).columnspace()
    kernel = sympy.Matrix.vstack(*(C * P for P in powers)).nullspace()
    R, N = (typed(sympy.Matrix.hstack(*(v + 2 * b[0] for v in b))) for b in (image, kernel))
    assert statuses(problem, reachable=R, unobservable_subspace=N) == ["correct"] * 2


@pytest.mark.parametrize(
    ("family", "answers", "last"),
    [
        ("observability", {"obsv": "[0 1 2; 0 3 -3; 1 9 9]", "rank": "3"}, "carried"),
        ("subspaces", {"obsv": "[0 1 2; 0 2 4; 0 9 18]", "unobservable_subspace": "none"}, ""),
        ("subspaces", {"ctrb": "[2 4 9; 1 3 9; 0 1 1]", "reachable": "[2 4 9; 1 3 9; 1 1 1]"}, ""),
        (
            "subspaces",
            {"ctrb": "[2 4 10; 1 3 9; 0 1 4]", "reachable": "[2 4; 1 3; 0 1]"},
            "carried",
        ),
        ("stabilizability", {"uncontrollable": "-3", "stabilizable": "yes"}, "carried"),
        ("stabilizability", {"uncontrollable": "-7", "stabilizable": "yes"}, ""),
        ("jordan-tests", {"unobservable": "2", "observable": "no"}, "carried"),
        ("jordan-tests", {"unobservable": "5", "observable": "no"}, ""),
    ],
)
def test_a_slip_is_followed_and_junk_is_not(family, answers, last):
    assert statuses(es.problem(family, given=POSED[family]), **answers)[-1] == (last or "incorrect")


def test_hidden_modes_are_found_where_the_other_eigenvalues_are_out_of_reach():
    A = "[0 1 0 0; 0 0 1 0; -1 -3 0 1; 0 0 0 -2]"
    problem = es.problem("stabilizability", given={"A": A, "B": "[0;0;1;0]", "C": "[1 0 0 0]"})
    assert list(problem.key.values()) == ["-2", "none", "yes", "yes"]


@pytest.mark.parametrize("A", ["[1 1; 0 2]", "[1 0; 1 1]", "[1 2; 0 1]", "[0 1; -1 0]"])
def test_the_jordan_tests_refuse_any_other_matrix(A):
    with pytest.raises(ProblemError, match="not in Jordan form"):
        es.problem("jordan-tests", given={"A": A, "B": "[0; 1]", "C": "[1 0]"})


@pytest.mark.parametrize("seed", [5607, 5618, 5642])
def test_the_worked_kalman_basis_drops_the_factors_that_bring_fractions(seed):
    parts = es.problem("kalman-decomposition", seed=seed, level=3).solution.steps["parts"]
    shown = rescaled(parts)
    old, new = shown.change.old, shown.change.new
    assert any(x.denominator > 1 for x in parts.change.new.A.entries)
    assert all(x.denominator == 1 for x in new.A.entries)
    assert shown.Q @ new.A == old.A @ shown.Q
    assert shown.transfer.value == parts.transfer.value
