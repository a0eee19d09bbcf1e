"""discrete-bibo, external-stability, internal-stability and lyapunov."""

import control
import numpy as np
import pytest
import scipy.linalg
import sympy

import eigensheet as es
from eigensheet.algebra import Poly, ProblemError, approx
from eigensheet.generator.steps.pole_tests import is_schur

HIDDEN = {"A": "[1 -2; 0 -1]", "B": "[1; 1]", "C": "[1 0]", "D": "1"}
DISCRETE = {"A": "[0.5 1; 0 2]", "B": "[1; 0]", "C": "[1 1]", "D": "1"}
INTEGRATOR = {"A": "0", "B": "1", "C": "1"}
DAMPED = {"A": "[0 1; -2 -3]"}
NILPOTENT = {"A": "[2 -4; 1 -2]"}


def marks(family, given, **answers):
    return es.grade(es.problem(family, given=given), answers)


def arrays(problem):
    return {name: np.array(sympy.sympify(text), float) for name, text in problem.givens.items()}


def key(problem, name):
    return next(field.key for field in problem.fields if field.name == name)


@pytest.mark.parametrize(
    ("family", "given", "field", "text", "mistake"),
    [
        ("external-stability", HIDDEN, "G", "1/(s+1)", "D forgotten"),
        ("external-stability", HIDDEN, "G", "1 - 1/(s+1)", "sign flipped"),
        ("external-stability", HIDDEN, "poles", "1, -1", "cancelled pole kept"),
        ("external-stability", HIDDEN, "impulse", "2 - e^(-t)", "step response"),
        ("external-stability", HIDDEN, "bibo", "no", "hidden mode"),
        ("external-stability", INTEGRATOR, "bibo", "yes", "boundary pole"),
        ("discrete-bibo", DISCRETE, "poles", "2, 0.5", "cancelled pole kept"),
        ("discrete-bibo", DISCRETE, "bibo", "no", "hidden mode"),
        ("discrete-bibo", {**INTEGRATOR, "A": "-1"}, "bibo", "yes", "boundary pole"),
        ("internal-stability", NILPOTENT, "eigenvalues", "2, -2", "diagonal entries"),
        ("internal-stability", NILPOTENT, "internal", "marginally stable", "repeated on axis"),
        ("lyapunov", DAMPED, "P", "[1 -1/2; -1/2 1/2]", "transposed equation"),
        ("lyapunov", {"A": "[-4 -2; 1 -2]"}, "minors", "1/8, 1/4", "diagonal entries"),
    ],
)
def test_a_known_mistake_is_named(family, given, field, text, mistake):
    found = marks(family, given, **{field: text})[field]
    assert (found.mistake, found.score < 1) == (mistake, True)


@pytest.mark.parametrize(
    ("family", "given", "slip", "later"),
    [
        (
            "external-stability",
            HIDDEN,
            {"eigenvalues": "-2, -1"},
            {"internal": "asymptotically stable"},
        ),
        (
            "external-stability",
            HIDDEN,
            {"G": "1/(s-3)"},
            {"poles": "3", "impulse": "e^(3t)", "bibo": "no"},
        ),
        ("discrete-bibo", DISCRETE, {"G": "z/(z+1.5)"}, {"poles": "-1.5", "bibo": "no"}),
        (
            "internal-stability",
            NILPOTENT,
            {"eigenvectors": "[2; 1], [0; 1]"},
            {"internal": "marginally stable"},
        ),
        ("lyapunov", DAMPED, {"P": "[1 2; 2 1]"}, {"minors": "1, -3", "stable": "no"}),
    ],
)
def test_what_follows_from_a_slip_is_carried(family, given, slip, later):
    result = marks(family, given, **slip, **later)
    assert {result[name].status for name in later} == {"carried"}
    for name, text in later.items():
        assert marks(family, given, **{name: text})[name].status == "incorrect"


@pytest.mark.parametrize("level", [1, 2, 3])
def test_lyapunov_accepts_scipys_rounded_solution(level):
    for seed in range(4):
        problem = es.problem("lyapunov", seed=seed, level=level)
        A = arrays(problem)["A"]
        P = scipy.linalg.solve_continuous_lyapunov(A.T, -arrays(problem).get("N", np.eye(len(A))))
        minors = [np.linalg.det(P[:k, :k]) for k in range(1, len(A) + 1)]
        answers = {
            "P": str(P.round(5).tolist()),
            "minors": ", ".join(f"{x:.5g}" for x in minors),
            "stable": "yes" if max(np.linalg.eigvals(A).real) < 0 else "no",
        }
        result = es.grade(problem, answers)
        assert result.points == result.max_points, problem.givens


@pytest.mark.parametrize("family", ["discrete-bibo", "external-stability"])
def test_poles_are_those_of_python_controls_reduced_transfer_function(family):
    for seed in range(8):
        problem = es.problem(family, seed=seed, level=2)
        G = control.tf(control.ss(*arrays(problem).values())).minreal(1e-5)
        ours = [approx(x) for x in key(problem, "poles")]
        assert np.allclose(np.poly(ours), np.poly(G.poles()), atol=1e-5), problem.givens


def test_the_bound_on_the_integral_holds_and_is_met_where_it_is_called_sharp():
    times = np.linspace(0, 25, 25001)
    for seed, level in np.ndindex(3, 3):
        problem = es.problem("external-stability", seed=seed, level=level + 1, case="stable")
        A, B, C, D = arrays(problem).values()
        values, V = np.linalg.eig(A)
        g = np.exp(np.outer(times, values)) @ ((C @ V).ravel() * np.linalg.solve(V, B).ravel())
        area = np.abs(g[1:] + g[:-1]).sum() / 2000 + abs(D.item())
        (found,) = problem.context["integrals"]
        assert area <= float(found.bound) + 1e-3
        assert not found.is_sharp or area == pytest.approx(float(found.bound), abs=1e-3)


def test_rescaled_eigenvectors_in_another_order_are_right():
    for seed in range(6):
        problem = es.problem("internal-stability", seed=seed, level=2)
        spaces = sympy.Matrix(sympy.sympify(problem.givens["A"])).eigenvects()
        vectors = [-3 * sum(basis[:k], v) for *_, basis in spaces for k, v in enumerate(basis)]
        text = ", ".join(f"[{'; '.join(map(str, v.expand()))}]" for v in vectors[::-1])
        assert es.grade(problem, {"eigenvectors": text})["eigenvectors"].status == "correct"


def test_the_circle_test_agrees_with_numpy():
    for coefficients in np.random.default_rng(1).integers(-3, 4, (60, 3)).tolist():
        inside = max(abs(np.roots([4, *coefficients[::-1]]))) < 1 - 1e-6
        assert is_schur(Poly([*coefficients, 4])) == inside


def test_a_pole_counts_as_often_as_in_the_pole_polynomial():
    given = {"A": "[-1 0; 0 -1]", "B": "[1 0; 0 1]", "C": "[1 0; 0 1]"}
    assert marks("external-stability", given, poles="-1, -1")["poles"].status == "correct"
    assert marks("external-stability", given, poles="-1")["poles"].status != "correct"


@pytest.mark.parametrize(
    ("given", "minors", "stable"),
    [
        ({"A": "[-1 0; 0 -2]", "N": "[2 0; 0 0]"}, "1, 0", "yes"),
        ({"A": "1", "N": "-2"}, "1", "no"),
        ({"A": "[0 1; -1 0]"}, "none", "no"),
    ],
)
def test_stable_is_the_truth_about_A_whatever_P_suggests(given, minors, stable):
    result = marks("lyapunov", given, minors=minors, stable=stable)
    assert result["minors"].status == result["stable"].status == "correct"


@pytest.mark.parametrize(
    ("family", "given", "reason"),
    [
        ("lyapunov", {**DAMPED, "N": "[1 1; 0 1]"}, "symmetric"),
        ("lyapunov", {"A": "[1 0; 0 -1]"}, "infinitely many"),
    ],
)
def test_refusals_give_the_reason(family, given, reason):
    with pytest.raises(ProblemError, match=reason):
        es.problem(family, given=given)
