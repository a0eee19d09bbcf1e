"""Computer exercises, against NumPy, SciPy and python-control."""

import pickle
import re
from functools import cache

import control as ct
import numpy as np
import pytest
from scipy import linalg, signal

import eigensheet as es
from eigensheet import question_banks
from eigensheet.algebra import ProblemError, approx
from eigensheet.grader.marks import Rules
from eigensheet.question_banks.computed import FAMILIES
from eigensheet.question_banks.computed.fields import floats
from eigensheet.typeset.rendering import render

pytestmark = pytest.mark.slow
CUBIC = np.array([[0, 1, 0], [0, 0, 1], [-1, -2, -3]])
ONE, NIL = np.eye(3, dtype=int), np.zeros((3, 3), dtype=int)
ON_AXIS = linalg.companion([1, 0, 5, 0, 6, 0, 1]).astype(int)
TWICE, DEFECTIVE = np.block([[CUBIC, NIL], [NIL, CUBIC]]), np.block([[CUBIC, ONE], [NIL, CUBIC]])


def plant(n):
    rng = np.random.default_rng(n)
    A = np.round(rng.normal(size=(n, n)) - 3.5 * np.eye(n), 2)
    B, C = rng.integers(1, 4, (n, 1)), rng.integers(1, 4, (1, n))
    weights = {"Qx": np.eye(n), "Qw": np.eye(n), "R": "2", "Rv": "0.5"}
    others = {"x0": [1] * n, "u": "1 + sin(2t)", "T": "0.1", "F": "(s+2)/(s^3+3s^2+2s+1)"}
    others |= {"x1": [0] * n}
    return {"A": A, "B": B, "C": C, **weights, **others}


@cache
def posed(id, n):
    data = plant(n)
    if id == "stabilizability":
        data |= {"A": linalg.block_diag(data["A"], 1)[-8:, -8:]}
        data |= {"B": np.eye(len(data["A"]))[:, -1:], "C": np.eye(len(data["A"]))[:1]}
    if id == "state-reconstruction":
        data = {"A": data["A"], "C": data["C"], "y": 0.5 ** np.arange(n), "times": np.arange(n) / 4}
    names = [given.name for given in question_banks.family(id).givens]
    return es.problem(id, given={name: data[name] for name in names if name in data})


def statuses(problem, answers, **rules):
    result = problem.mark({name: str(x) for name, x in answers.items()}, rules=Rules(**rules))
    return {result[name].status for name in answers}


def rewritten(problem, change, count=0):
    pattern = re.compile(r"\d+\.\d+(e-?\d+)?")
    rounded = {name: text for name, text in problem.key.items() if pattern.search(text)}
    return {k: pattern.sub(lambda m: change(float(m[0])), x, count) for k, x in rounded.items()}


@pytest.mark.parametrize("n", [4, 8])
@pytest.mark.parametrize("id", FAMILIES)
def test_the_key_and_its_roundings_are_right(id, n):
    problem = posed(id, n)
    assert problem.solution.computed
    assert problem.case in problem.family.cases
    assert statuses(problem, problem.key) == {"correct"}
    assert statuses(problem, rewritten(problem, "{:.4g}".format), exact=True) == {"correct"}


@pytest.mark.parametrize("id", FAMILIES)
def test_one_per_cent_off_is_wrong(id):
    problem = posed(id, 4)
    for name, text in rewritten(problem, lambda x: f"{x * 1.01:.6g}").items():
        assert statuses(problem, {**problem.key, name: text}) & {"incorrect", "partial"}, name


@pytest.mark.parametrize("id", FAMILIES)
def test_fields_and_letters_are_those_of_the_family(id):
    problem = posed(id, 4)
    weights = {field.name: field.weight for field in es.problem(id, seed=1, level=1).fields}
    assert all(weights.get(field.name, field.weight) == field.weight for field in problem.fields)
    statement, solution = render(problem, "problem"), render(problem, "solution")
    assert "four significant digits" in statement
    assert statement.count(r"\item") == solution.count(r"\item")
    for field in problem.fields:
        alone = es.problem(
            id, given=problem.givens, ask=["Q"] * field.name.endswith("hat") + [field.name]
        )
        assert "MATLAB:" in render(alone, "solution")


@pytest.mark.parametrize("n", [4, 8])
@pytest.mark.parametrize("id", FAMILIES)
def test_what_the_python_commands_print_is_right(id, n):
    problem, shown, found = posed(id, n), [], {}
    steps = problem.solution.steps
    topics = [topic for name, topic in steps["topic"].items() if n < 8 or name not in "xy"]
    exec(steps["commands"].opening(shown).python, found)
    exec(steps["commands"].of(topics, shown).python, found)
    found["eigenvectors"] = found.get("V")
    printed = {name: x for name in problem.key if isinstance(x := found.get(name), np.ndarray)}
    assert printed or "r" in found
    assert statuses(problem, printed) <= {"correct"}


def at(value, t):
    return np.array([approx(x, {"t": t}) for x in getattr(value, "entries", [value])])


def test_functions_of_time_agree_with_scipy():
    data = plant(4)
    A, B, C = data["A"], data["B"], data["C"]
    keys = {field.name: field.key for field in posed("state-response", 4).fields}
    t = np.linspace(0, 0.7, 2001)
    _, y, x = signal.lsim((A, B, C, 0), 1 + np.sin(2 * t), t, data["x0"])
    assert np.allclose(at(keys["expAt"], 0.7), linalg.expm(A * 0.7).ravel())
    assert np.allclose(at(keys["x"], 0.7), x[-1])
    assert np.allclose(at(keys["y"], 0.7), y[-1])
    impulse = posed("transfer-function", 4).fields[-1].key
    assert np.allclose(at(impulse, 0.7), C @ linalg.expm(A * 0.7) @ B)


def test_delays_and_repeated_poles():
    den = np.polymul([1, 3, 2, 1], [1, 3, 2, 1])
    problem = es.problem("laplace", given={"F": "exp(-2s)/(s^3+3s^2+2s+1)^2 + 3"})
    assert np.allclose(at(problem.fields[0].key, 3.5), signal.impulse((1, den), T=[0, 1.5])[1][1])
    assert statuses(problem, problem.key) == {"correct"}


@pytest.mark.parametrize(
    ("A", "verdict", "vectors"),
    [
        (ON_AXIS, "marginally stable", 6),
        (TWICE, "asymptotically stable", 6),
        (DEFECTIVE, "asymptotically stable", 3),
        (linalg.block_diag(CUBIC, [[0, 1], [0, 0]]), "unstable", 4),
        (linalg.block_diag(CUBIC, 0, 0), "marginally stable", 5),
    ],
)
@pytest.mark.parametrize("similarity", ["x=Qz", "z=Tx"])
def test_verdicts_and_structure_are_exact(A, verdict, vectors, similarity):
    problem = es.problem("internal-stability", given={"A": A})
    assert (problem.key["internal"], problem.fields[1].key.ncols) == (verdict, vectors)
    assert statuses(problem, problem.key) == {"correct"}
    given = {"A": A, "B": A[:, :1] + 1, "C": A[:1] + 1}
    problem = es.problem("jordan-form", given=given, conventions={"similarity": similarity})
    X, J = (floats(field.key) for field in problem.fields[3:5])
    Q = X if similarity == "x=Qz" else np.linalg.inv(X)
    assert np.allclose(A @ Q, Q @ J)
    assert statuses(problem, problem.key) == {"correct"}
    assert statuses(problem, rewritten(problem, "{:.4g}".format)) == {"correct"}


def test_a_basis_is_free_but_has_to_be_one():
    problem, data = posed("jordan-form", 4), plant(4)
    w, V = np.linalg.eig(data["A"])
    w, V = w[::-1], V[:, ::-1] * [2, -3, 1j, 40]
    own = {"eigenvectors": V, "Q": V, "J": np.diag(w), "Bhat": np.linalg.solve(V, data["B"])}
    assert statuses(problem, own) == {"correct"}
    assert statuses(problem, {"eigenvectors": np.round(np.linalg.eig(data["A"])[1], 4)}) == {
        "correct"
    }
    assert statuses(problem, {"eigenvectors": V[:, [0, 0, 1, 2]]}) == {"partial"}
    assert statuses(problem, {"Q": V[:, [0, 0, 1, 2]]}) == {"incorrect"}
    assert "partial" in statuses(problem, {"Q": V, "J": np.diag(w[::-1])})


def test_the_regulator_follows_through_and_keeps_the_convention():
    problem, data = posed("lqr", 4), plant(4)
    K, P, poles = ct.lqr(data["A"], data["B"], 3 * np.eye(4), 2)
    answers = {"P": np.round(P, 4), "K": np.round(K, 4), "poles": np.round(poles, 4)}
    result = problem.mark({name: str(x) for name, x in answers.items()})
    assert [mark.status for mark in result.values()] == ["incorrect", "carried", "carried"]
    other = es.problem("lqr", given=problem.givens, conventions={"feedback": "u=Fx"})
    assert statuses(other, {"F": -ct.lqr(data["A"], data["B"], np.eye(4), 2)[0]}) == {"correct"}
    assert pickle.loads(pickle.dumps(other)).key == other.key


def test_a_family_that_keeps_its_solution_asks_for_digits_and_marks_a_slip():
    data = plant(8)
    problem = es.problem("controllability", given={"A": data["A"], "B": data["B"]})
    assert "four significant digits" in render(problem, "problem")
    assert "MATLAB" not in render(problem, "solution")
    assert statuses(problem, {"eigenvalues": np.linalg.eigvals(data["A"])}) == {"correct"}
    slipped = np.round(np.linalg.eigvals(data["A"]) * 1.01, 5)
    assert statuses(problem, {"eigenvalues": slipped}) == {"incorrect"}


@pytest.mark.parametrize("n", [4, 8])
def test_a_transfer_function_as_python_control_prints_it(n):
    data = plant(n)
    G = ct.ss2tf(data["A"], data["B"], data["C"], 0)
    assert statuses(posed("transfer-function", n), {"G": G}, exact=True) == {"correct"}


def test_a_closed_form_that_nobody_could_type_goes_to_the_computer():
    A = linalg.block_diag([[0, 1], [-1, -0.2]], [[0, 1], [-2.3, -0.9]])
    B = np.eye(4)[:, 1::2]
    problem = es.problem("lqr", given={"A": A, "B": B, "Qx": np.eye(4), "R": np.eye(2)})
    answers = dict(zip(("K", "P", "poles"), ct.lqr(A, B, np.eye(4), np.eye(2)), strict=True))
    assert statuses(problem, answers) == statuses(problem, problem.key) == {"correct"}


def test_a_regulator_that_does_not_exist_is_still_refused():
    given = {"A": ON_AXIS, "B": np.eye(6)[:, :1], "Qx": np.zeros((6, 6)), "R": 1}
    with pytest.raises(ProblemError, match="no stabilizing solution"):
        es.problem("lqr", given=given)


@pytest.mark.parametrize(("T", "verdict"), [("pi", "no"), ("2*pi", "no"), ("3.14", "yes")])
def test_sampling_may_lose_controllability(T, verdict):
    given = {"A": linalg.block_diag(CUBIC, [[0, 1], [-1, 0]]), "B": np.ones((5, 1)), "T": T}
    assert es.problem("sampling", given=given).key["controllable"] == verdict
