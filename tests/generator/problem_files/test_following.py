"""Follow-through across the parts of a problem file."""

import control
import numpy as np
import pytest

import eigensheet as es

PLANT = {"p": 1, "q": 2, "b": 3}  # 3/((s - 1)(s + 2))
MODAL = {"A": "[1 0; 0 -2]", "B": "[1; 1]", "C": "[1 -1]"}
CHAIN = """
let = { M = "[1 2; 3 4]" }
[[part]]
name = "P"
text = "Square it."
answer = "M^2"
[[part]]
name = "d"
text = "Trace?"
answer = "trace(P)"
[[part]]
name = "h"
text = "A third of that, plus an entry?"
answer = "d/3 + P[1, 1]"
"""


def statuses(problem, answers):
    return {name: m.status for name, m in es.grade(problem, answers).items() if name in answers}


def text(matrix, digits=12):
    return str([[float(f"{x:.{digits}g}") for x in row] for row in np.atleast_2d(matrix)])


def design(A, B, C):
    K = np.atleast_2d(control.acker(A, B, [-1 + 1j, -1 - 1j]))
    return K, -np.array(C) @ np.linalg.inv(A - B @ K) @ B


@pytest.fixture
def placing(course):
    return es.problem("realize-and-place", given=PLANT)


def test_a_gain_is_correct_only_for_the_students_own_realization(placing):
    K, steady = design(np.diag([1, -2]), np.ones((2, 1)), [[1, -1]])
    own = {**MODAL, "K": text(K), "steady": text(steady)}
    assert set(statuses(placing, own).values()) == {"correct"}
    assert statuses(placing, {**own, "K": placing.key["K"]})["K"] == "incorrect"
    assert statuses(placing, {**MODAL, "steady": "3/2"})["steady"] == "correct"


@pytest.mark.parametrize("seed", range(8))
def test_a_rounded_realization_leads_to_its_rounded_gain(placing, seed):
    T = np.eye(2) + np.random.default_rng(seed).uniform(-0.4, 0.4, (2, 2))
    A, B = T @ np.diag([1, -2]) @ np.linalg.inv(T), T @ np.ones((2, 1))
    C = np.array([[1, -1]]) @ np.linalg.inv(T)
    K, steady = design(A, B, C)
    own = {n: text(x, 4) for n, x in {"A": A, "B": B, "C": C, "K": K, "steady": steady}.items()}
    assert set(statuses(placing, own).values()) == {"correct"}
    assert statuses(placing, {**own, "K": text(K * 1.05, 4)})["K"] == "incorrect"


def test_a_gain_for_a_wrong_realization_is_carried(placing):
    K, _ = design(np.diag([1, -3]), np.ones((2, 1)), [[1, -1]])
    found = es.grade(placing, {**MODAL, "A": "[1 0; 0 -3]", "K": text(K)}, carried=0.25)
    assert (found["K"].status, found["K"].score) == ("carried", 0.25)


@pytest.mark.parametrize("A", ["", "[1 2", "[0 0; 0 0]", "[1 0; 0 1]", "[1 2 3]", "none"])
def test_the_key_stands_in_for_what_cannot_be_used(placing, A):
    assert statuses(placing, {**placing.key, "A": A})["K"] == "correct"


def test_half_of_another_realization_is_not_mixed_with_the_key(placing):
    answers = {**MODAL, "C": "", "steady": "3/2"}
    assert statuses(placing, answers)["steady"] == "correct"


def test_a_slip_that_leaves_no_work_earns_nothing(placing):
    answers = {**MODAL, "B": "[1; 0]", "K": "none"}
    assert statuses(placing, answers)["K"] == "incorrect"


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ({"P": "[1 4; 9 16]", "d": "17", "h": "20/3"}, "incorrect carried carried"),
        ({"P": "[1 4; 9 16]", "d": "29", "h": "50/3"}, "incorrect correct correct"),
        ({"P": "[1 4; 9 16]", "h": "6.67"}, "incorrect carried"),
        ({"P": "[1 4; 9 16]", "h": "32/3"}, "incorrect carried"),
        ({"P": "[1 4; 9 16]", "d": "18", "h": "7"}, "incorrect incorrect carried"),
        ({"P": "[0 0; 0 0]", "d": "0", "h": "0"}, "incorrect incorrect incorrect"),
        ({"P": "[1 0; 0 1]", "d": "2", "h": "5"}, "incorrect incorrect incorrect"),
    ],
)
def test_slips_run_along_a_chain_of_formulas(own, answers, expected):
    assert list(statuses(own(CHAIN), answers).values()) == expected.split()


def test_work_from_a_rounded_right_answer_is_correct(course):
    tank = es.problem("tank", given={"a": 7, "S": 3})
    rounded = {"A": "-0.583", "B": "0.333"}
    for K in ("17/4", "4.25", "4.2553"):
        assert statuses(tank, {**rounded, "K": K})["K"] == "correct"
    assert statuses(tank, {**rounded, "K": "4.35"})["K"] == "incorrect"
    assert statuses(tank, {**rounded, "A": "-1", "K": "3"})["K"] == "carried"


def test_a_renamed_field_is_answered_and_followed_under_its_new_name(own):
    problem = own("""
        [[part]]
        family = "matrix-exponential"
        given = { A = "[1 1; 0 3]" }
        ask = { modes = "eigenvalues" }
        [[part]]
        name = "fastest"
        text = "Which is the largest?"
        answer = "max(modes)"
    """)
    assert statuses(problem, {"modes": "modes = 3, 1", "fastest": "3"})["modes"] == "correct"
    assert statuses(problem, {"modes": "1, 4", "fastest": "4"})["fastest"] == "carried"


def test_a_verdict_that_rounding_may_have_changed_waits_for_the_instructor(own):
    problem = own("""
        [[part]]
        name = "M"
        text = "Give a matrix with the eigenvalues 0 and 1."
        answer = "[1 0; 0 0]"
        up_to = "similarity"
        [[part]]
        name = "singular"
        text = "Is it singular?"
        kind = "boolean"
        answer = "det(M) == 0"
    """)
    found = es.grade(problem, {"M": "[0.3333 1; 0.2222 0.6667]", "singular": "yes"})
    assert (found["M"].status, found["singular"].undecided) == ("correct", True)
