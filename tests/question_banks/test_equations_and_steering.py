"""Linear equations, transition matrices, steering and state reconstruction."""

from fractions import Fraction

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import lstsq

import eigensheet as es
from eigensheet.algebra import substitute
from eigensheet.generator.audit.floating import floats

WIDE = "linear-equations", {"A": "[1 2 3; 2 4 6]", "b": "[1; 2]"}
TALL = "linear-equations", {"A": "[1 0; 0 1; 1 1]", "b": "1, 1, 0"}
CASCADE = "transition-matrix", {"A": "[0 0; t 1]"}
LOGARITHM = "transition-matrix", {"A": "[0, 1/(t+1); 0, 0]"}
LAG = "continuous-steering", {"A": "-1", "B": "1", "x0": "0", "x1": "1", "T": "1"}
HIDDEN = "state-reconstruction", {"A": "[2 0; 0 3]", "C": "[1 0]", "y": "2, 4"}


def simulated(slope, start, end):
    return solve_ivp(slope, (0, end), np.ravel(start), rtol=1e-9, atol=1e-11).y[:, -1]


def keys(problem):
    return {field.name: field.key for field in problem.fields}


@pytest.mark.parametrize("case", ["unique", "many", "overdetermined", "inconsistent"])
def test_the_shortest_fit_is_that_of_scipy(case):
    problem = es.problem("linear-equations", seed=3, level=3, case=case)
    x, _, rank, _ = lstsq(floats(problem.values["A"]), floats(problem.values["b"]), cond=1e-10)
    assert keys(problem)["rank"] == rank
    assert np.allclose(floats(keys(problem)["x_min"]), x)


@pytest.mark.parametrize("case", ["triangular", "commuting", "moving-frame"])
def test_the_transition_matrix_moves_a_state_as_a_simulation_does(case):
    problem = es.problem("transition-matrix", seed=3, level=2, case=case)
    A, Phi = floats(problem.values["A"], "t"), floats(keys(problem)["Phi"], "t")
    assert np.allclose(simulated(lambda t, x: A(t) @ x, [1, 2], 0.5), Phi(0.5) @ [1, 2])


@pytest.mark.parametrize("A", ["[0 1; 0 -1]", "[0 1; -3 -1]"], ids=["by hand", "by computer"])
def test_the_input_reaches_the_target(A):
    given = {"A": A, "B": "[0; 1]", "x0": "1, 2", "x1": "0, -1", "T": "1"}
    problem = es.problem("continuous-steering", given=given)
    M, u = floats(problem.values["A"]), floats(keys(problem)["u"], "t")
    end = simulated(lambda t, x: M @ x + [0, np.real(u(t))], [1, 2], 1)
    assert np.allclose(end, [0, -1], atol=1e-6)


@pytest.mark.parametrize(
    ("posed", "name", "typed", "verdict"),
    [
        (WIDE, "x", "0, 0, 0.3333", "correct"),
        (WIDE, "x_min", "1, 0, 0", "not the shortest"),
        (TALL, "x", "no solution", "correct"),
        (TALL, "x", "1/3, 1/3", "least squares"),
        (CASCADE, "Phi", "[1, 0; t(e^t - 1)/2, e^t]", "exponential of the integral"),
        (CASCADE, "Phi", "[1, 0; -t - 1, e^t]", "not the identity at the start"),
        (LOGARITHM, "Phi", "[1, ln|t + 1|; 0, 1]", "correct"),
        (LAG, "u", "0.8509 e^t", "correct"),
        (LAG, "u", "1/(1 - e^-1)", "not of least energy"),
        (LAG, "u", "2e^(-t)/(1 - e^-2)", "time reversed"),
        (HIDDEN, "x0", "2, 17", "correct"),
        (HIDDEN, "x0", "1, 0", "one step late"),
    ],
)
def test_answers_as_students_type_them(posed, name, typed, verdict):
    mark = es.grade(es.problem(posed[0], given=posed[1]), {name: typed})[name]
    assert (mark.mistake or mark.status) == verdict


def test_an_input_follows_from_a_slip_in_the_gramian():
    given = {"A": "[0 1; 0 0]", "B": "[0; 1]", "x0": "0, 0", "x1": "1, 0", "T": "1"}
    answers = {"W": "[1/2 1/2; 1/2 1]", "u": "2 - 4t"}
    assert (
        es.grade(es.problem("continuous-steering", given=given), answers)["u"].status == "carried"
    )


@pytest.mark.parametrize(
    ("family", "given", "cause"),
    [
        ("transition-matrix", {"A": "[0 1; t 0]"}, "no closed form"),
        ("transition-matrix", {"A": "[1/t 0; 0 1]"}, "not defined at t = 0"),
        (LAG[0], LAG[1] | {"T": "0"}, "must be positive"),
        (HIDDEN[0], HIDDEN[1] | {"times": "0, 1, 2"}, "3 times, but y has 2"),
        (HIDDEN[0], HIDDEN[1] | {"times": "0, 1", "y": "1, 7.389"}, "rounding"),
    ],
)
def test_refusals_name_the_cause(family, given, cause):
    with pytest.raises(es.ProblemError, match=cause):
        es.problem(family, given=given)


def test_an_integral_without_a_closed_form_gets_a_letter():
    problem = es.problem("transition-matrix", given={"A": "[t 1; 0 0]"})
    named = problem.solution.steps["named"]
    assert str(named.integrand) == "exp(-t^2/2)"
    F = simulated(lambda t, _: [np.exp(-t * t / 2)], [0], 1)[0]
    Phi = keys(problem)["Phi"].map(lambda f: substitute(f, {"t": 1, "F": Fraction(F)}))
    assert np.allclose(floats(Phi)[:, 1], simulated(lambda t, x: [t * x[0] + x[1], 0], [0, 1], 1))
    with pytest.raises(es.ProblemError, match="integrated again"):
        es.problem("transition-matrix", given={"A": "[0 1 0; 0 0 1; 0 0 t]"})
