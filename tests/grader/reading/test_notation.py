"""Arithmetic on matrices, lists of coefficients, and hurried notation."""

import random

import control
import numpy as np
import pytest
import sympy

from eigensheet import compare, grade, problem
from eigensheet.grader.kinds import (
    FUNCTION,
    MATRIX,
    MULTISET,
    NUMBER,
    POLYNOMIAL,
    RATIONAL,
    RATIONAL_MATRIX,
    TIME,
    TIME_MATRIX,
    VECTOR,
    Kind,
)
from eigensheet.grader.reading import Unreadable, read, read_value

POLYNOMIALS = Kind("multiset", "polynomial", "s")
MODES = "[e^t, 1 - e^t; 0, 1]"
SAME = [
    (TIME_MATRIX, "cos(3t)*I + sin(3t)/3*[0 3; 6 0]", "[cos(3t), sin(3t); 2sin(3t), cos(3t)]"),
    (TIME_MATRIX, "e^-t (I + t [0 1; 0 0])", "[e^-t, t*e^-t; 0, e^-t]"),
    (TIME_MATRIX, "[1 1; 0 1]*diag(e^t, 1)*[1 -1; 0 1]", MODES),
    (TIME_MATRIX, "[1 1; 0 1] diag(e^t, 1) inv([1 1; 0 1])", MODES),
    (TIME_MATRIX, "[1 1; 0 1][e^t 0; 0 1][1 1; 0 1]^-1", MODES),
    (MATRIX, "[1 1; 0 1]*diag(2, 1)^10*[1 1; 0 1]^(-1)", "[1024 -1023; 0 1]"),
    (MATRIX, "2/3 (1-e^-3) [1; -1]", "[2/3*(1-e^-3); -2/3*(1-e^-3)]"),
    (MATRIX, "[1; -1] (1-e^-3)", "[1-e^-3; e^-3-1]"),
    (MATRIX, "3 [1 2; 3 4] - 2 I", "[1 6; 9 10]"),
    (MATRIX, "-I + [1 2; 3 4]", "[0 2; 3 3]"),
    (MATRIX, "I*[1 2; 3 4]", "[j 2j; 3j 4j]"),
    (MATRIX, "[1 2]'*[3 4]", "[3 4; 6 8]"),
    (MATRIX, "np.array([[1, 2], [3, 4]]) @ np.array([[1], [1]])", "[3; 7]"),
    (MATRIX, "J2(2) ⊕ J1(-1)", "[2 1 0; 0 2 0; 0 0 -1]"),
    (MATRIX, r"J = J_{2}(2) \oplus J_1(3)", "[2 1 0; 0 2 0; 0 0 3]"),
    (MATRIX, "diag(J2(0), J1(3))", "[0 1 0; 0 0 0; 0 0 3]"),
    (VECTOR, "[1 2; 3 4]*[1; 1]", "3, 7"),
    (TIME, "2δ+2+eᵗ", "2*delta(t) + 2 + e^t"),
    (TIME, "35/4e^-4t", "(35/4)*exp(-4t)"),
    (TIME, "t^3/2", "(t^3)/2"),
    (POLYNOMIAL, "[1 -3 2]", "s^2 - 3s + 2"),
    (POLYNOMIAL, "[1,0,1/2]", "s^2 + 1/2"),
    (POLYNOMIAL, "ans =\n\n   1.0e+03 *\n\n    0.0010    0.0300    2.0000", "s^2 + 30s + 2000"),
    (POLYNOMIAL, "(1, 3, 2)", "s^2 + 3s + 2"),
    (RATIONAL, "[1 3]/[1 3 2]", "(s + 3)/(s^2 + 3s + 2)"),
    (
        RATIONAL,
        "TransferFunctionContinuous(\narray([1.]),\narray([1., 3.]),\ndt: None\n)",
        "1/(s+3)",
    ),
    (POLYNOMIAL, "2,5", "5/2"),
    (POLYNOMIALS, "[1 3 2], [1 5]", "s^2 + 3s + 2, s + 5"),
    (POLYNOMIALS, "[1 3 2; 1 5 4]", "s^2 + 3s + 2, s^2 + 5s + 4"),
]
REFUSED = [
    (MATRIX, "inv([1 2; 3 4])", "Work it out"),
    (MATRIX, "2*[1 2; 3 4]^5", "Work it out"),
    (MATRIX, "eye(2)*[1 2; 3 4]^-1", "Work it out"),
    (MATRIX, "expm([1 2; 3 4])", "not known"),
    (RATIONAL_MATRIX, "[1 0]*(s*I - [0 1; -2 -3])^-1*[0; 1]", "Work it out"),
    (RATIONAL_MATRIX, "[1, 0]*[s, -1; 2, s+3]^-1*[0; 1]", "Work it out"),
    (MATRIX, "[1 2; 3 4].*[1 2; 3 4]", "entry by entry"),
    (MATRIX, "np.array([[1, 2], [3, 4]])*np.array([[1, 2], [3, 4]])", "entry by entry"),
    (MATRIX, "[1 2]*[3 4]", "cannot multiply"),
    (MATRIX, "[1 2; 3 4]*inv([1 1; 1 1])", "no inverse"),
    (MATRIX, "ones(24)*ones(24)*ones(24)", "past the limit"),
    (MATRIX, "[1 2; 3 4]*[9 8; 7 6]^1000", "past the limit"),
    (FUNCTION, "1-(1-2t)^1/2", "can be read as"),
    (NUMBER, "2^1/2", "can be read as"),
    (MULTISET, "{1, 2} - {2, 3}", "two sets"),
    (MULTISET, r"{1, 2}\{2}", "two sets"),
    (MULTISET, r"{1, 2} \ {2}", "out of place"),
    (MULTISET, r"{1, 2} \{2}", "out of place"),
    (MULTISET, "[-1. 0.\n 0. -2.]", "is a matrix"),
    (TIME_MATRIX, "e^-t I", "identity"),
    (POLYNOMIAL, "[1 2; 3 4]", "missing|expected"),
]


@pytest.mark.parametrize(("kind", "text", "plain"), SAME)
def test_notation_reads_as_the_plain_text(kind, text, plain):
    reading = read(text, kind)
    assert reading.value == read_value(plain, kind) == read_value(reading.read_as, kind)


@pytest.mark.parametrize(("kind", "text", "cause"), REFUSED)
def test_refusal_names_the_cause(kind, text, cause):
    with pytest.raises(Unreadable, match=cause):
        read(text, kind)


def test_the_question_is_not_its_own_answer():
    posed = problem("controllability", given={"A": "[0 1; -2 -3]", "B": "[1; 1]"})
    name = next(field.name for field in posed.fields if field.kind == MATRIX)
    assert grade(posed, {name: "[1 0; 1 1]*[1 1; 0 -6]"})[name].status == "correct"
    found = grade(posed, {name: "[[1; 1], [0 1; -2 -3]*[1; 1]]"})[name]
    assert found.status == "invalid" and "from the question" in found.message


def check(kind, right, wrong, *objects):
    for text in {show(x) for x in objects for show in (str, repr)}:
        assert compare(kind, str(right), text).status == "correct", text
        assert compare(kind, str(wrong), text).status in ("incorrect", "partial"), text


@pytest.mark.parametrize("seed", range(4))
def test_what_numpy_and_python_control_print(seed):
    draw, s = random.Random(seed), sympy.Symbol("s")
    exact = [sympy.Rational(draw.randint(1, 40), 4) for _ in range(3 + 2 * seed)]
    floats = np.array(exact, float)
    polynomial = sympy.Poly(exact, s).as_expr()
    lists = floats, list(floats), floats.astype("f"), floats.astype(complex), np.poly1d(floats)
    check("polynomial", polynomial, polynomial + s, *lists)
    assert compare(
        "polynomial", str(polynomial), repr(np.polynomial.Polynomial(floats[::-1]))
    ).score

    roots = [-x / 3 + sign * x * sympy.I for x in exact for sign in (1, -1)]
    check("multiset", roots, [1, *roots[1:]], np.array(roots, complex))

    rows = [[x / 7 for x in exact], exact]
    check("matrix", rows, rows[::-1], np.array(rows, float).view(np.matrix))

    system = control.tf([[[1], [2, 0]], [[0], [3]]], [[floats, [1, 2]], [[1], [1, 0, 4]]])
    entries = [[1 / polynomial, 2 * s / (s + 2)], [0, 3 / (s**2 + 4)]]
    check("matrix", entries, sympy.Matrix(entries).T.tolist(), system)
    check("matrix", [[entries[0][1]]], [[1 / s]], system[0, 1])
