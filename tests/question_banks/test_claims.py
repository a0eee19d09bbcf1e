"""Counterexamples, properties of a system from its formula, and models of coupled equations."""

import control
import numpy as np
import pytest

import eigensheet as es
from eigensheet.algebra import ProblemError, System
from eigensheet.generator.audit import floating as fp
from eigensheet.generator.audit.opinion import opinion_faults
from eigensheet.generator.randomness import Stream
from eigensheet.question_banks.concepts.refutable import CLAIMS, PROPERTIES
from eigensheet.typeset.html import solution_html


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ("y(t) = t*u(t-1)", "ynyn"),
        ("y(t) = 2u(t) + 3", "nyyy"),
        ("y(t) = u(2t)", "ynnn"),
        ("y(t) = u(t/2)", "ynnn"),
        ("y(t) = u(-t)", "ynnn"),
        ("y(t) = u(t^2)", "ynnn"),
        ("y(t) = u(sin(t))", "ynnn"),
        ("y(t) = u(-|t|)", "ynyn"),
        ("y(t) = u(0)", "ynnn"),
        ("y(t) = u(t + 0.5)", "yynn"),
        ("y(t) = u(t - 100)", "yyyn"),
        ("y(t) = u(t + 0.001)", "yynn"),
        ("y(t) = |u(t)|", "nyyy"),
        ("y(t) = u^2(t)", "nyyy"),
        ("y(t) = e^(u(t))", "nyyy"),
        ("y(t) = sqrt(u(t))", "nyyy"),
        ("y(t) = log(u(t-1))", "nyyn"),
        ("y(t) = u(t)/u(t-1)", "nyyn"),
        ("y(t) = sat(u(t))", "nyyy"),
        ("y(t) = cos(2*pi*t) x(t)", "ynyy"),
        ("y(t) = sin(2*pi*t)*u(t-1)", "ynyn"),
        ("y(t) = cos(t+1)*u(t)", "ynyy"),
        ("y(t) = step(t) u(t)", "ynyy"),
        ("y(t) = du/dt", "yyyn"),
        (r"y(t) = \int_{-\infty}^{t} e^{-(t-\tau)} u(\tau) d\tau", "yyyn"),
        ("y(t) = Integral(u(tau), (tau, -oo, 2*t))", "ynnn"),
        ("y(t) = integral(exp(-s)*u(t-s), s, 0, inf)", "yyyn"),
        ("y[n] = n x[n]", "ynyy"),
        ("y[k] = u[k]*u[k+1]", "nynn"),
        ("y[n] = sum_{k=-inf}^{n} x[k]", "yyyn"),
        ("y[k] = sum(u[j], j, 0, k)", "ynyn"),
    ],
)
def test_textbook_systems_get_their_known_properties(system, expected):
    problem = es.problem("system-properties", given={"system": system})
    assert "".join(word[0] for word in problem.key.values()) == expected
    for name, word in problem.key.items():
        assert es.grade(problem, {name: "no" if word == "yes" else "yes"})[name].mistake
    assert es.problem("system-properties", given=problem.givens) == problem


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        ("y(t) = (sin(t)^2 + cos(t)^2)*u(t)", "cannot be settled"),
        ("y(t) = u(t) + u(t+1) - u(t+1)", "cannot be settled"),
        ("y[k] = y[k-1] + u[k]", "input alone"),
        ("y(t) = x(t)u(t)", "one input"),
        ("y(t) = a*u(t)", "Use numbers"),
        ("y(t) = u(t", "missing"),
        ("y(t) = u(t) +", "not expected"),
    ],
)
def test_a_formula_that_cannot_be_decided_is_refused(system, cause):
    with pytest.raises(ProblemError, match=cause):
        es.problem("system-properties", given={"system": system})


def test_a_witness_at_a_fractional_time_is_printed():
    problem = es.problem("system-properties", given={"system": "y(t) = sin(2*pi*t)*u'(t)"})
    assert "0.25" in solution_html(problem, 1)


def test_the_exact_properties_agree_with_floating_point():
    rng = Stream("properties")
    for _ in range(40):
        exact = System.of(rng.matrix(3, 3, 1), rng.matrix(3, 1, 1), rng.matrix(1, 3, 1))
        A, B = fp.floats(exact.A), fp.floats(exact.B)
        assert PROPERTIES["bounded"].test(exact) == (fp.stability(A) != "unstable")
        assert PROPERTIES["growing"].test(exact) == any(fp.eigenvalues(A).real > 1e-6)
        rank = np.linalg.matrix_rank(control.ctrb(A, B))
        assert PROPERTIES["controllable"].test(exact) == (rank == 3)


@pytest.mark.slow
@pytest.mark.parametrize("claim", CLAIMS)
def test_each_claim_is_refuted_at_any_size(claim):
    for more in ({}, {"n": 4, "eigenvalue": "-1/2", "triangular": "no"}, {"triangular": "no"}):
        problem = es.problem("counterexample", given={"claim": claim, **more})
        assert not list(opinion_faults(problem))


@pytest.mark.parametrize(
    ("A", "B", "C", "status", "words"),
    [
        ("[0 1; 2 -1]", "0, 1", "[-1 1]", "correct", ""),
        ("[-sqrt(2) 0; 0 0]", "[1; 0]", "[1 1]", "correct", ""),
        ("[-1 0; 0 -2]", "[1; 0]", "[1 1]", "incorrect", "is asymptotically stable"),
        ("[-1 0; 0 2]", "[1; 1]", "[1 1]", "incorrect", "is not BIBO stable"),
        ("1", "0", "1", "incorrect", "2×2"),
    ],
)
def test_any_counterexample_is_right_and_a_miss_is_told_why(A, B, C, status, words):
    problem = es.problem("counterexample", given={"claim": "BIBO not stable"})
    mark = es.grade(problem, {"A": A, "B": B, "C": C})["A"]
    assert mark.status == status
    assert words in mark.message


def model(equations, states, inputs, outputs, **more):
    given = {"equations": equations, "states": states, "inputs": inputs, "outputs": outputs}
    return es.problem("equation-model", given=given | more)


@pytest.mark.parametrize(
    ("problem", "answers"),
    [
        (
            (["2q1'' + 3(q1 - q2) = F", "q2' = q1 - q2"], "q1, q1', q2", "F", "q1''"),
            ("[0 1 0; -1.5 0 1.5; 1 0 -1]", "[0; 1/2; 0]", "[-1.5 0 1.5]", "1/2"),
        ),
        (
            (
                r"\ddot{\theta} + \dot{\theta} = 2i; di/dt + i = v",
                "x1 = θ, x2 = θ', x3 = i",
                "v",
                "y = 2x1",
            ),
            ("[0 1 0; 0 -1 2; 0 0 -1]", "[0; 0; 1]", "[2 0 0]", "0"),
        ),
        (("y' + y = 2e; e = r - y", "y", "r", "e"), ("-3", "2", "-1", "1")),
        (("y' + 3y = 2u'", "y - 2u", "u", "y"), ("-3", "-6", "1", "2")),
        (
            ("x1_dot = x2; x2dot = -x1 + u", "x1, x2", "u", "x1"),
            ("[0 1; -1 0]", "0, 1", "[1 0]", "0"),
        ),
    ],
)
def test_equations_as_people_write_them(problem, answers):
    result = es.grade(model(*problem), dict(zip("ABCD", answers, strict=True)))
    assert {mark.status for mark in result.values()} == {"correct"}


def test_equations_with_letters():
    problem = model("m x'' + c x' + kx = F", "x, x'", "F", "x", symbols="m > 0, c, k")
    assert es.grade(problem, {"A": "[0 1; -k/m -c/m]"})["A"].status == "correct"
    assert es.grade(problem, {"A": "[0 1; -k -c]"})["A"].mistake == "not divided"


@pytest.mark.parametrize(
    ("equations", "states", "cause"),
    [
        ("y'' + y = u", "y", "do not give the derivative of y"),
        ("y' + y = u", "y, y'", "not independent"),
        ("y' + y = u'", "y", "y' - 2u"),
        ("y' + y^2 = u", "y", "constant real"),
        ("y' + t*y = u", "y", "constant real"),
        ("y' + y = u + 1", "y", "constant real"),
    ],
)
def test_equations_with_no_such_model_are_refused(equations, states, cause):
    with pytest.raises(ProblemError, match=cause):
        model(equations, states, "u", "y")
