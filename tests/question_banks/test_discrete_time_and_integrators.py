"""Five families against SciPy and python-control, and answers as students type them."""

import control
import numpy as np
import pytest
from scipy import linalg, signal

import eigensheet as es
from eigensheet.algebra import approx
from eigensheet.algebra.functions.sequences import sample
from eigensheet.generator.audit.floating import floats

ALTERNATING = {"A": "[-0.5]", "B": "1", "C": "1"}


def key_of(problem, name):
    return next(field.key for field in problem.fields if field.name == name)


@pytest.mark.parametrize("level", [1, 2, 3])
def test_the_discrete_lyapunov_equation_against_scipy(level):
    problem = es.problem("discrete-stability", seed=3, level=level, case="inside")
    A = floats(problem.values["A"])
    expected = linalg.solve_discrete_lyapunov(A.T, np.eye(len(A)))
    assert np.allclose(floats(key_of(problem, "P")), expected)


def test_any_solution_of_a_singular_lyapunov_equation_is_right():
    problem = es.problem("discrete-stability", given={"A": "[2 0; 0 0.5]"})
    assert es.grade(problem, {"P": "[-1/3 7; 7 4/3]"})["P"].status == "correct"
    assert es.grade(problem, {"P": "[-1/3 7; 0 4/3]"})["P"].status != "correct"


@pytest.mark.parametrize("case", ["distinct", "repeated", "complex", "singular"])
def test_the_response_against_scipy(case):
    problem = es.problem("discrete-response", seed=5, level=3, case=case)
    A, B, C, x0 = (floats(problem.values[name]) for name in ("A", "B", "C", "x0"))
    u = [float(sample(problem.values["u"][0], k)) for k in range(8)]
    expected = signal.dlsim((A, B, C, [[0]], 1), u, x0=x0)[1].ravel()
    assert np.allclose([approx(sample(key_of(problem, "y"), k)) for k in range(8)], expected)


@pytest.mark.parametrize(
    ("typed", "status"),
    [
        ("2/3 (1 - cos(pi k)/2^k)", "correct"),
        ("0.6667 - 0.6667 (-0.5)^k", "correct"),
        ("2/3 (1 - 0.5^k)", "incorrect"),
        ("2/3 (1 - (-0.5)^k) + delta(k - 9)", "incorrect"),
        ("2/3 (1 - (-0.5)^k) + k(k - 1)(k - 2)(k - 3)", "incorrect"),
    ],
)
def test_a_sequence_is_judged_at_every_whole_k(typed, status):
    problem = es.problem("discrete-response", given=ALTERNATING)
    assert es.grade(problem, {"y": typed})["y"].status == status


def test_the_output_follows_from_a_wrong_power():
    problem = es.problem("discrete-response", given=ALTERNATING)
    assert (
        es.grade(problem, {"Ak": "-(-0.5)^k", "y": "2/3 ((-0.5)^k - 1)"})["y"].status == "carried"
    )


@pytest.mark.parametrize("level", [1, 2, 3])
def test_integral_action_against_python_control(level):
    problem = es.problem("integral-action", seed=2, level=level, case="complex")
    A, B, C, poles = (floats(problem.values[name]) for name in ("A", "B", "C", "poles"))
    K, Ki = (floats(key_of(problem, name)) for name in ("K", "Ki"))
    reference = np.vstack([0 * B, [[-1]]])
    loop = control.ss(np.block([[A - B @ K, -B @ Ki], [C, 0]]), reference, np.c_[C, 0], 0)
    assert np.allclose(np.poly(loop.poles()), np.poly(poles))
    assert np.isclose(loop.dcgain(), 1)


def test_observability_is_lost_where_a_zero_cancels_a_pole():
    given = {"A": "[0 1; -2 -3]", "C": "[k 1]"}
    values = floats(key_of(es.problem("parameter-observability", given=given), "values"))
    ranks = {k: np.linalg.matrix_rank(control.obsv([[0, 1], [-2, -3]], [[k, 1]])) for k in range(5)}
    assert sorted(values) == [k for k in ranks if ranks[k] < 2] == [1, 2]


@pytest.mark.parametrize(
    ("f", "V", "conclusion"),
    [
        ("[x2, -sin(x1) - x2]", "1 - cos(x1) + x2^2/2", "stable"),
        ("[-x1^3 + x1^4, -x2]", "x1^2 + x2^2", "asymptotically stable"),
        ("[-x1^3 + 3*x1*x2, -x2]", "x1^2 + x2^2", None),
        ("[x1, -x2]", "x1^2 - x2^2", "unstable"),
        ("[-x1 + 10*x2, -x2]", "x1^2 + x2^2", "inconclusive"),
        ("[-x1, x2]", "x1^2", "inconclusive"),
    ],
)
def test_a_conclusion_is_drawn_only_where_it_is_proved(f, V, conclusion):
    key = es.problem("lyapunov-function", given={"f": f, "V": V}).key
    assert key.get("conclusion") == conclusion


def test_the_origin_must_be_an_equilibrium():
    with pytest.raises(es.ProblemError, match="Shift the states"):
        es.problem("lyapunov-function", given={"f": "[1 - x1]", "V": "x1^2"})
