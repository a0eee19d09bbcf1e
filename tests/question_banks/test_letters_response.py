"""Modelling, responses and sampling with letters, against the same families with numbers."""

import re
from fractions import Fraction
from itertools import combinations

import pytest

import eigensheet as es
from eigensheet.typeset.rendering import render

pytestmark = pytest.mark.slow
VALUES = {"a": 2, "b": 3, "c": 5, "k": 4, "m": 9, "w": 5, "T": "1/2", "zeta": "3/5", "R": 2, "L": 3}
SYSTEM = {"B": "[0; b]", "C": "[1, 0]", "x0": "[1, c]"}
PENDULUM = {"f": "[x2, -k/m*sin(x1) - b*x2 + u/m]", "h": "[x1]", "ubar": "[0]"}
CASES = [
    ("matrix-exponential", "a, b", {"A": "[a, b; -b, a]"}),
    ("matrix-exponential", "a, b", {"A": "[a, 1; 0, b]"}),
    ("matrix-exponential", "k > 0, m > 0", {"A": "[0, 1; -k/m, 0]"}),
    ("matrix-exponential", "c, k", {"A": "[0, 1; -k, -c]"}),
    ("matrix-exponential", "w > 0, 0 < zeta < 1", {"A": "[0, 1; -w^2, -2*zeta*w]"}),
    ("state-response", "a > 0, b, c", {"A": "[0, 1; 0, -a]", "u": "1", **SYSTEM}),
    ("state-response", "b, c, w > 0", {"A": "[0, 1; -2, -3]", "u": "sin(w*t)", **SYSTEM}),
    ("state-response", "b, c, T > 0", {"A": "[0, 1; 0, -1]", "u": "step(t - T)", **SYSTEM}),
    ("sampling", "a > 0, T > 0", {"A": "[0, 1; 0, -a]", "B": "[0; a]", "T": "T"}),
    ("sampling", "0 < T < 1", {"A": "[0, 1; -1, 0]", "B": "[0; 1]", "T": "T"}),
    ("laplace", "a, b, w", {"f": "t*exp(-a*t) + sin(w*t)", "F": "1/((s + a)*(s + b))"}),
    ("laplace", "T > 0", {"f": "t*step(t - T)", "F": "(1 - exp(-T*s))/s"}),
    ("laplace", "w > 0, 0 < zeta < 1", {"F": "w^2/(s*(s^2 + 2*zeta*w*s + w^2))"}),
    ("linear-ode", "k > 0, w, c", {"a": "-k", "b": "sin(w*t)", "x0": "c"}),
    ("separable-ode", "k > 0, c > 0", {"f": "k*x^2", "x0": "c"}),
    ("mechanical-model", "m > 0, k > 0", {"masses": "[m, 1]", "springs": "[k, 2]", "output": "a1"}),
    ("circuit-model", "a > 0, b > 0, c > 0", {"ladder": "[R(a), C(c) + R(b), L(2), R(1)]"}),
    ("linearization", "k > 0, m > 0, b", PENDULUM),
    ("linearization", "a > 0, b > 0", {"f": "[u - a*sqrt(x1)]", "h": "[x1]", "ubar": "[b]"}),
]


def with_numbers(text, names):
    return re.sub(rf"\b({'|'.join(names)})\b", lambda m: f"({Fraction(VALUES[m[1]])})", text)


@pytest.mark.parametrize(("family", "symbols", "given"), CASES)
def test_the_formula_gives_the_numeric_answer(family, symbols, given):
    problem = es.problem(family, given=given | {"symbols": symbols})
    names = problem.letters.names
    numeric = es.problem(family, given={k: with_numbers(v, names) for k, v in given.items()})
    assert set(problem.key) == set(numeric.key)
    answers = {name: with_numbers(text, names) for name, text in problem.key.items()}
    for posed, typed in ((numeric, answers), (problem, problem.key)):
        marks = es.grade(posed, typed)
        assert {name: marks[name].status for name in typed} == dict.fromkeys(typed, "correct")
    assert es.problem(family, given=problem.givens) == problem
    assert "real parameter" in render(problem, "problem")
    assert render(problem, "solution")


@pytest.mark.parametrize(
    ("family", "symbols", "given", "name", "text", "status"),
    [
        (*CASES[2], "eigenvalues", "±j sqrt(k/m)", "correct"),
        (*CASES[2], "eigenvalues", "±j sqrt(k m)/m", "correct"),
        (*CASES[2], "eigenvalues", "±j sqrt(m/k)", "incorrect"),
        (*CASES[4], "eigenvalues", "-ζw ± w*sqrt(ζ^2 - 1)", "correct"),
        (*CASES[4], "eigenvalues", "-ζw ± j*sqrt(w^2 - ζ^2*w^2)", "correct"),
        (
            *CASES[12],
            "inverse",
            "1 - exp(-ζ w t)(cos(w sqrt(1-ζ^2) t) + (ζ/sqrt(1-ζ^2)) sin(w sqrt(1-ζ^2) t))",
            "correct",
        ),
        (*CASES[12], "inverse", "1 - exp(-ζ w t) cos(w sqrt(1-ζ^2) t)", "incorrect"),
        (*CASES[11], "inverse", "1.00 - step(t - 1.37*T)", "incorrect"),
        ("laplace", "b", {"F": "b/(s*(s+3))"}, "inverse", "0.333b - 0.333b e^(-3t)", "correct"),
        ("laplace", "b", {"F": "b/(s*(s+3))"}, "inverse", "0.35b - 0.35b e^(-3t)", "incorrect"),
        (*CASES[14], "interval", "(-inf, 1/(k c))", "correct"),
        (*CASES[17], "B", "[0; k]", "incorrect"),
    ],
)
def test_answers_as_students_write_them(family, symbols, given, name, text, status):
    problem = es.problem(family, given=given | {"symbols": symbols})
    assert es.grade(problem, {name: text})[name].status == status


def test_a_verdict_that_depends_on_the_letters_has_to_be_left_out():
    given = {"A": "[0 1; -1 0]", "B": "[0; 1]", "T": "T", "symbols": "T > 0"}
    with pytest.raises(es.ProblemError, match=r'controllable depends .* ask = \["Ad", "Bd"\]'):
        es.problem("sampling", given=given)
    problem = es.problem("sampling", given=given, ask=["Bd"])
    assert "controllable" not in render(problem, "problem") + render(problem, "solution")


@pytest.mark.parametrize("family", sorted({case[0] for case in CASES}))
@pytest.mark.parametrize("level", [1, 2])
def test_any_fields_can_be_asked(family, level):
    names = list(es.problem(family, seed=1, level=level).key)
    for asked in (c for size in (1, 2) for c in combinations(names, size)):
        problem = es.problem(family, seed=1, level=level, ask=asked)
        statement, solution = render(problem, "problem"), render(problem, "solution")
        labels = " ".join(re.findall(r"answerlabels\{(.*)\}", statement))
        assert set(re.findall(r"1\.(\w+)", labels)) == set(asked)
        assert statement.count("\\item") == solution.count("\\item")
