import re
from fractions import Fraction
from pathlib import Path

import pytest
from marking_tools import M, one

from eigensheet.algebra import TIME, I, Matrix, Poly, ProblemError, exp, sqrt, symbol
from eigensheet.grader import ask, kinds
from eigensheet.grader.marking import compare

s = Poly.variable("s")


@pytest.mark.parametrize(
    ("kind", "expected", "typed"),
    [
        ("number", "1/8", "0.125"),
        ("number", "1125/1000", "1.13"),
        ("number", "1125/1000", "1.12"),
        ("number", "1/3 + sqrt(2)*I", "0.333 + 1.41j"),
        ("number", "1 - exp(-1/10)", "1 - 0.9048"),
        ("number", "1/sqrt(2)", "1/1.414"),
        ("number", "1 + I", "1.41∠45°"),
        ("number", "3/10", "0.30000000000000004"),
        ("number", "0", "-1.1e-16"),
        ("matrix", "[[1, 0], [0, 2]]", "[1.0000 -0.0000; 2.2e-17 2]"),
        ("multiset", "[-1/2 + sqrt(3)*I/2, -1/2 - sqrt(3)*I/2]", "-0.5 ± 0.866j"),
        ("multiset", "[1/3, 3334/10000]", "0.333, 0.3333"),
        ("polynomial", "s**2 + 3*s + 1", "(s + 0.382)(s + 2.62)"),
        ("polynomial", "(s + 1/3)**2", "(s + 0.333)(s + 0.3333)"),
        ("polynomial", "(s + 1/3)**3", "(s + 0.333)^3"),
        ("polynomial", "s**2 + k*s/3 + 1", "s^2 + 0.333k s + 1"),
        ("rational", "1/(s*(s+2)*(s+3))", "0.167/s - 0.5/(s+2) + 0.333/(s+3)"),
        ("rational", "1/(3*s + 1)", "0.333/(s + 0.333)"),
        ("rational", "1/(s + 9/8)", "1/(s + 1.13)"),
        ("polynomial", "s**2 + 1/3", "s^2.00 + 0.333"),
        ("rational", "1/(3*s + 3)", "(0.3333s + 0.6667)/(s^2 + 3s + 2)"),
        ("rational", "1/(s + 1)", "(4.441e-16 s^2 + s + 2)/(s^2 + 3s + 2)"),
        ("rational", "1/(3*s + 1)**2 + 1/(3*s + 1)", "0.111/(s+0.333)^2 + 0.333/(s+0.333)"),
        ("time", "cos(2*t) + 2*sin(2*t)", "2.24cos(2t - 1.11)"),
        ("time", "exp(-t/3)*(1 + t)", "e^(-0.333t) + t e^(-0.333t)"),
        ("time", "exp(-t/3)*(cos(t) + sin(t)/3)", "e^(-0.333t)cos(t) + 0.333e^(-0.3333t)sin(t)"),
        ("time", "DiracDelta(t)/3 + exp(-t)", "0.333delta(t) + e^(-t)"),
        ("time", "Heaviside(t - 1/3)", "u(t - 0.333)"),
        ("time", "exp(2 - t)*Heaviside(t - 2)", "7.39e^(-t)u(t - 2)"),
        ("time", "exp(t**2/3)", "exp(0.333t^2)"),
        ("range", "k > sqrt(2)", "k > 1.41"),
        ("matrix", "[[1/(3*z - 1), 0]]", "[0.333/(z - 0.333), 0]"),
        ("stability", "marginally stable", "Marginal"),
    ],
)
def test_correct_roundings_pass(kind, expected, typed):
    assert compare(kind, expected, typed).status == "correct"


@pytest.mark.parametrize(
    ("kind", "expected", "typed"),
    [
        ("number", "1125/1000 + 1/10**20", "1.12"),
        ("number", "1/3 + sqrt(2)*I", "0.333 + 1.42j"),
        ("number", "1 + I/1000", "1.00"),
        ("number", "3", "1000*(1.00 - 1.00)"),
        ("number", "3", "1000*(1.00 - 1)"),
        ("number", "1/3", "0.33334444444"),
        ("multiset", "[1/3, 2]", "0.333, 0.3333"),
        ("polynomial", "s**2 + 3*s + 1", "(s + 0.381)(s + 2.62)"),
        ("polynomial", "s**2/10**40 + s + 1/3", "s + 0.333"),
        ("polynomial", "s**2 + 1/3", "s^2 + 0.00100s + 0.333"),
        ("polynomial", "(s + 1/3)**2", "(s + 0.332)(s + 0.334)"),
        ("rational", "1/(3*s + 1)", "0.334/(s + 0.333)"),
        ("rational", "3/(s + 1)", "1000*(1.00 - 1.00)/(s + 1)"),
        ("rational", "1/(s + 2)", "(s + 1.001)/((s + 1)(s + 2.00))"),
        ("time", "exp(-t/3) + exp(-100*t)/10**9", "e^(-0.333t)"),
        ("rational", "1/(s + 2)", "(s + 1.01)/((s + 1.00)(s + 2))"),
        ("time", "exp(-t/3)", "e^(-0.334t)"),
        ("time", "exp(-t)", "exp(-t^2)"),
        ("time", "2*exp(-t)", "e^(-0.990t) + e^(-1.01t)"),
        ("time", "cos(2*t) + 2*sin(2*t)", "2.24cos(2t - 1.10)"),
        ("time", "exp(t**2/3)", "exp(0.335t^2)"),
        ("range", "k > sqrt(2)", "k >= 1.41"),
        ("range", "k > sqrt(2)", "k > 1.42"),
    ],
)
def test_near_misses_fail(kind, expected, typed):
    assert compare(kind, expected, typed).status in ("incorrect", "partial")


@pytest.mark.parametrize(
    ("kind", "expected", "typed", "mistake", "score"),
    [
        ("number", "2/3", "0.67", "too few digits", 0),
        ("number", "2/3", "-2/3", "sign flipped", 0),
        ("matrix", "[[1, 2], [3, 4]]", "[1 3; 2 4]", "transposed", 0),
        ("matrix", "[[1], [2]]", "[1 2]", "transposed", 0),
        ("matrix", "[[1, 2], [3, 4]]", "[1 2; 3 5]", "one entry", 0.5),
        ("matrix", "[[0, 0], [0, 4]]", "[0 0; 0 0]", None, 0),
        ("matrix", "[[1, 0], [2, 1]]", "[1 0; 0 1]", "one entry", 0),
        ("matrix", "[[1, 2], [3, 4]]", "[1 2 3]", "wrong size", 0),
        ("multiset", "[-1, -2]", "1, 2", "eigenvalue signs flipped", 0),
        ("multiset", "[-1, -1]", "-1", "multiplicity", 0.5),
        ("multiset", "[0, 0]", "0", "multiplicity", 0),
        ("multiset", "[-1 + I, -1 - I]", "-1 + j", "conjugate missing", 0.5),
        ("multiset", "[-1, -2, -3, -4]", "-1, -2, -3, 5", "one entry", 0.5),
        ("multiset", "[-1, -2, -3]", "-1, -2, -3, -4, -5, 1, 2", None, 0),
        ("multiset", "[-1, -2]", "-1", None, 0),
        ("polynomial", "(s+1)*(s+2)*(s+3)", "(s-1)(s-2)(s-3)", "eigenvalue signs flipped", 0),
        ("polynomial", "s + 1/2", "2s + 1", "not monic", 0.5),
        ("time", "DiracDelta(t) + exp(-t)", "exp(-t)", "impulse forgotten", 0),
        ("time", "exp(-t)", "exp(t)", "eigenvalue signs flipped", 0),
        ("range", "(k > 0) & (k < 6)", "0 <= k <= 6", "endpoint", 0.5),
    ],
)
def test_usual_mistakes_are_named(kind, expected, typed, mistake, score):
    mark = compare(kind, expected, typed)
    assert (mark.mistake, mark.score) == (mistake, score)
    assert mark.status == ("partial" if score else "incorrect")


def test_what_no_normal_form_settles_is_left_to_the_instructor():
    mark = compare("number", "pi/4", "atan(1/2) + atan(1/3)")
    assert (mark.status, mark.undecided) == ("invalid", True)


def test_a_faulty_call_is_the_callers_error():
    with pytest.raises(ProblemError, match="the kinds are"):
        compare("tensor", "1", "1")
    with pytest.raises(ProblemError, match="cannot be read"):
        compare("number", "1 +", "1")


@pytest.mark.parametrize(
    ("field", "right", "wrong"),
    [
        (ask.distinct("x", [1, 1, 2], ""), ["2, 1", "1, 2, 2"], ["1", "1, 2, 3", "none"]),
        (ask.distinct("x", [], ""), ["none", "{}"], ["0"]),
        (ask.matrix("x", None, ""), ["none"], ["0"]),
        (ask.count("x", 2, ""), ["2", "2.0"], ["2.01", "none", "1.99"]),
        (ask.vector("x", M("[1; 2]"), ""), ["1, 2", "[1; 2]"], ["2, 1"]),
        (ask.yes_no("x", False, "", adjective="observable"), ["unobservable"], ["observable"]),
        (ask.transfer("x", (1 / (s + 1)), "", var="s"), ["1/(s+1)", "[1/(s+1)]"], ["1"]),
        (ask.polynomial("x", s + symbol("k"), ""), ["k + s"], ["s"]),
        (ask.signal("x", Matrix([[exp(-TIME)], [1]]), ""), ["[e^-t, 1]"], ["[1, e^-t]"]),
        (
            ask.multiset("x", [s + 1, s / 3], "", kind=kinds.POLYNOMIAL),
            ["s/3, 1 + s", "s + 1, 0.333s"],
            ["s + 1, s + 1"],
        ),
        (
            ask.scaled("x", [1, sqrt(2), 0], ""),
            ["-2, -2sqrt(2), 0", "0.577, 0.816, 0", "j, sqrt(2)j, 0"],
            ["0, 0, 0", "0.577, 0.819, 0", "1, sqrt(2)", "0.577, 0.816, 0.00100"],
        ),
        (
            ask.scaled("x", TIME * exp(TIME * Fraction(1, 3)), "", kind=kinds.FUNCTION),
            ["-5t exp(t/3)", "t exp(t/3 + 1)", "2t exp(0.333t)"],
            ["0", "exp(t/3)", "t exp(t/3) + 1", "t exp(0.335t)"],
        ),
        (ask.scaled("x", [1, I], ""), ["0.707j, -0.707"], ["1, -j"]),
    ],
)
def test_each_builder(field, right, wrong):
    assert [one(field, text).status for text in right] == ["correct"] * len(right)
    assert {one(field, text).status for text in wrong} <= {"incorrect", "partial"}


def test_the_examples_in_the_manual():
    page = (Path(__file__).parents[3] / "docs" / "marking.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(.+)` \| `(.+)` \| `(\w+)` \|$", page, flags=re.MULTILINE)
    assert rows
    for key, typed, status in rows:
        assert compare("rational", key, typed).status == status
