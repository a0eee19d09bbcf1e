"""Time responses, Laplace transforms, transfer functions and realizations of equations."""

import control
import numpy as np
import pytest
import sympy
from scipy.integrate import solve_ivp

import eigensheet as es
from eigensheet.algebra import ProblemError, System, approx, typed
from eigensheet.generator.constructions import unimodular
from eigensheet.generator.randomness import Stream

DIAGONAL = {"A": "[-1 0; 0 -2]", "B": "[1; 1]", "C": "[1 1]", "D": "1"}
GIVENS = {
    "matrix-exponential": {"A": "[0 1; -1 -2]"},
    "state-response": {**DIAGONAL, "x0": "[2; 3]", "u": "exp(-t)"},
    "laplace": {"f": "t^2*exp(-t) + sin(2t)", "F": "2/(s^2+4) + 2/s^3"},
    "transfer-function": {"A": "[-1 0; 1 -2]", "B": "[1; 0]", "C": "[1 0]", "D": "1"},
    "ode-realization": {"equation": "y'' + 3y' + 2y = u' + 4u"},
    "minimal-realization": {"G": "[1/(s+1), 2/(s+1); 1/(s+1), (s+2)/((s+1)(s+2))]"},
}


def marks(family, **answers):
    return es.grade(es.problem(family, given=GIVENS[family]), answers)


def keys(problem):
    return {field.name: field.key for field in problem.fields}


@pytest.mark.parametrize(
    ("family", "field", "answer", "mistake"),
    [
        ("matrix-exponential", "expAt", "[1, e^t; e^(-t), e^(-2t)]", "entrywise exponential"),
        ("matrix-exponential", "expAt", "[0, e^t; e^(-t), e^(-2t)]", "entrywise exponential"),
        ("matrix-exponential", "expAt", "[e^(-t), t*e^(-t); 0, e^(-t)]", "not transformed back"),
        ("matrix-exponential", "expAt", "[e^(-t), 0; 0, e^(-t)]", "powers of t forgotten"),
        ("state-response", "x", "[t*e^(-t); e^(-t) - e^(-2t)]", "initial state forgotten"),
        ("state-response", "x", "[2e^(-t); 3e^(-2t)]", "input forgotten"),
        ("state-response", "y", "(t+3)*e^(-t) + 2e^(-2t)", "D forgotten"),
        ("laplace", "transform", "2/(s-1)^3 + 2/(s^2+4)", "shift sign flipped"),
        ("laplace", "transform", "1/(s+1)^3 + 2/(s^2+4)", "factorial forgotten"),
        ("laplace", "transform", "2/(s+1)^3 + s/(s^2+4)", "sine and cosine swapped"),
        ("laplace", "inverse", "2sin(2t) + t^2", "frequency not divided out"),
        ("laplace", "inverse", "sin(2t) + 2t^2", "factorial forgotten"),
        ("transfer-function", "zeros", "none", "D forgotten"),
        ("transfer-function", "zeros", "-2, -2", "cancelled zero kept"),
        ("transfer-function", "impulse", "2 - exp(-t)", "step response"),
        ("ode-realization", "G", "(s^2+3s+2)/(s+4)", "upside down"),
        ("ode-realization", "G", "4/(s^2+3s+2)", "input derivatives dropped"),
        ("ode-realization", "G", "(4s+1)/(2s^2+3s+1)", "coefficients reversed"),
        ("minimal-realization", "degree", "1", "minors forgotten"),
    ],
)
def test_known_mistakes_are_named(family, field, answer, mistake):
    found = marks(family, **{field: answer})[field]
    assert found.status != "correct" and found.mistake == mistake


@pytest.mark.parametrize(
    ("family", "slip", "field", "answer"),
    [
        (
            "state-response",
            {"expAt": "[e^(-t), 0; 0, 2e^(-2t)]"},
            "x",
            "[(t+2)*e^(-t), 2e^(-t) + 4e^(-2t)]",
        ),
        ("state-response", {"x": "[2e^(-t); e^(-2t)]"}, "y", "3e^(-t) + e^(-2t)"),
        ("transfer-function", {"G": "(s+3)/(s+1)"}, "zeros", "-3"),
        ("transfer-function", {"G": "(s+3)/(s+1)"}, "impulse", "delta(t) + 2exp(-t)"),
        (
            "ode-realization",
            {"G": "(s+5)/(s^2+3s+2)", "A": "[0 1; -2 -3]", "B": "[0; 1]"},
            "C",
            "[5 1]",
        ),
    ],
)
def test_a_slip_is_carried(family, slip, field, answer):
    assert marks(family, **slip, **{field: answer})[field].status == "carried"


def test_an_exponential_is_carried_from_one_wrong_eigenvalue():
    problem = es.problem("matrix-exponential", given={"A": "[0 1; -2 -3]"})
    # Sylvester's formula with -1 and -3: ((A + 3I) e^(-t) - (A + I) e^(-3t)) / 2.
    own = "[(3e^(-t) - e^(-3t))/2, (e^(-t) - e^(-3t))/2; e^(-3t) - e^(-t), e^(-3t)]"
    assert es.grade(problem, {"eigenvalues": "-1, -3", "expAt": own})["expAt"].status == "carried"


def test_a_made_up_state_earns_no_output():
    assert marks("state-response", x="[t; t]", y="2t + exp(-t)").points == 0


@pytest.mark.parametrize("family", ["ode-realization", "minimal-realization"])
@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_realization_in_another_basis_is_right(family, level):
    problem = es.problem(family, seed=5, level=level)
    system = System(*(keys(problem)[name] for name in "ABCD"))
    moved = system.transformed(unimodular(Stream(level), system.n) * 2)
    result = es.grade(problem, {**problem.key, **{k: typed(M) for k, M in vars(moved).items()}})
    assert result.points == result.max_points


def test_only_a_minimal_realization_has_to_cancel():
    model = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 1]", "D": "0"}
    equation = es.problem("ode-realization", given={"y": [1, 3, 2], "u": [1, 1]})
    minimal = es.problem("minimal-realization", given={"G": "(s+1)/(s^2+3s+2)"})
    assert es.grade(equation, model)["A"].status == "correct"
    assert es.grade(minimal, model)["A"].mistake == "not minimal"
    assert es.grade(minimal, {"degree": "2"})["degree"].mistake == "cancelled pole kept"
    assert minimal.givens == {"G": "[[(s + 1)/(s**2 + 3*s + 2)]]"}


@pytest.mark.parametrize(
    "text",
    [
        "y''(t) + 3 y'(t) + 2 y(t) = u'(t) + 4 u(t)",
        "y'' = u' + 4*u - 3*y' - 2*y",
        "u' + 4u = y'' + 3y' + 2y",
        r"\ddot{y} + 3\dot{y} + 2y = \dot u + 4u",
        "ÿ + 3ẏ + 2y = u̇ + 4u",
        "y″ + 3y’ + 2y = u′ + 4u",
        "d^2y/dt^2 + 3 dy/dt + 2y = du/dt + 4u",
        r"\frac{d^2y}{dt^2} + 3\frac{dy}{dt} + 2y = \frac{du}{dt} + 4u",
        "diff(y,t,2) + 3*diff(y,t) + 2*y == diff(u,t) + 4*u",
        "y^(2) + 3y^(1) + 2y = u^(1) + 4u",
        "Eq(Derivative(y(t), (t, 2)) + 3*Derivative(y(t), t) + 2*y(t), diff(u(t), t) + 4*u(t))",
    ],
)
def test_spellings_of_an_equation(text):
    expected = es.problem("ode-realization", given={"y": "[1 3 2]", "u": "[1 4]"})
    assert es.problem("ode-realization", given={"equation": text}) == expected


def test_a_response_with_two_inputs_agrees_with_numerical_integration():
    A, B = np.array([[0, 1], [-1, -1]]), np.array([[1, 0], [2, 1]])
    given = {"A": A, "B": B, "C": "[1 0]", "x0": [1, -2], "u": "[t*cos(2t); step(t - 1)]"}
    x = keys(es.problem("state-response", given=given))["x"]

    def slope(t, x):
        return A @ x + B @ [t * np.cos(2 * t), t > 1]

    expected = solve_ivp(slope, (0, 3), [1, -2], rtol=1e-9, atol=1e-9).y[:, -1]
    assert np.allclose([approx(f, {"t": 3}) for f in x.entries], expected, atol=1e-5)


def test_delays_in_both_directions():
    given = {"f": "t*step(t - 2)", "F": "(1 - exp(-3s))/(s + 1)"}
    answers = {"transform": "e^(-2s)*(1/s^2 + 2/s)", "inverse": "e^(-t) - e^(3-t)*step(t-3)"}
    problem = es.problem("laplace", given=given)
    assert [mark.status for mark in es.grade(problem, answers).values()] == ["correct"] * 2
    assert es.grade(problem, {"transform": "e^(-2s)/s^2", "inverse": "e^(-t)"}).points == 0


@pytest.mark.parametrize("level", [1, 2, 3])
def test_zeros_agree_with_python_control(level):
    problem = es.problem("transfer-function", seed=3, level=level, case="complex-poles")
    matrices = (np.array(sympy.sympify(problem.givens[name]), dtype=float) for name in "ABCD")
    zeros = [approx(x) for x in keys(problem)["zeros"]]
    assert np.allclose(np.poly(zeros), np.poly(control.ss(*matrices).zeros()), atol=1e-6)


@pytest.mark.parametrize(
    ("family", "given", "reason"),
    [
        ("state-response", {**DIAGONAL, "u": "[1; t]"}, "must be 1"),
        ("state-response", {**DIAGONAL, "u": "1/t"}, "not made of|cannot be used"),
        ("laplace", {"f": "sin(t+1) + t^2*exp(-t)*cos(2t) + cosh(t/2)"}, "fewer terms"),
        ("laplace", {}, "one or both"),
        ("laplace", {"F": "exp(s)/s"}, "delays"),
        ("laplace", {"F": "1/sqrt(s)"}, "rational function"),
        ("ode-realization", {"equation": "y' = u''"}, "improper"),
        ("ode-realization", {"equation": "y' + y^2 = u"}, "linear"),
        ("ode-realization", {"equation": "y' + t*y = u"}, "constant"),
        ("ode-realization", {"equation": "y' + y = u + 1"}, "every term"),
        ("ode-realization", {"equation": "x' + x = u"}, "Write it like"),
        ("ode-realization", {"y": [1, 2]}, "either"),
        ("minimal-realization", {"G": "s^2/(s+1)"}, "improper"),
        ("minimal-realization", {"G": "exp(-s)/(s+1)"}, "rational"),
    ],
)
def test_refusals_give_the_reason(family, given, reason):
    with pytest.raises(ProblemError, match=reason):
        es.problem(family, given=given)
