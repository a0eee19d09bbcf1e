"""The checks that families build on, with answers from SciPy and python-control."""

import control
import numpy as np
import pytest
from marking_tools import PRINTERS, M, all_correct, array, one, statuses, system
from scipy import linalg, signal

from eigensheet.algebra import Poly, blocks, charpoly, is_hurwitz
from eigensheet.grader import ask, kinds
from eigensheet.grader.checks import forms
from eigensheet.grader.reading import read_value

printers = pytest.mark.parametrize("show", PRINTERS.values(), ids=PRINTERS)


@printers
def test_any_gain_that_places_the_poles(show):
    A, B = M("[0 1 0; 0 0 1; 1 2 0]"), M("[0 0; 1 0; 0 1]")
    wanted = Poly.from_roots([-1, -2, -3])
    field = ask.satisfying(
        "K", M("[2 3 1; 1 2 3]"), "", residuals=lambda K: charpoly(A - B @ K) - wanted
    )
    K = signal.place_poles(array(A), array(B), [-1, -2, -3]).gain_matrix
    assert one(field, show(K)).status == "correct"
    assert one(field, show(-K)).mistake == "sign flipped"
    assert one(field, show(K * 1.05)).status == "incorrect"


def test_a_controller_is_judged_as_one():
    parts = [
        ask.matrix(name, M(key), "") for name, key in zip("abc", ("-5", "3", "-4"), strict=True)
    ]
    fields = ask.together(
        parts, holds=lambda a, b, c: is_hurwitz(charpoly(blocks([[M("1"), c], [b, a]])))
    )
    assert all_correct(fields, a="-3.33", b="2.5", c="-2")
    assert set(statuses(fields, a="-3", b="1", c="-3").values()) == {"wrong"}


@printers
def test_an_orthonormal_basis_spans_the_subspace(show):
    key = M("[1 0; 2 1; 0 3; 1 1]")
    field, basis = ask.span("V", key, ""), linalg.orth(array(key))
    assert one(field, show(basis)).status == "correct"
    assert one(field, show(basis + np.eye(4, 2) / 20)).status == "incorrect"


@printers
def test_a_similar_matrix(show):
    A, Q = M("[1 2; 0 3]"), np.array([[3.0, 1], [2, 3]])
    other = linalg.solve(Q, array(A) @ Q)
    assert one(ask.similar("S", A, ""), show(other)).status == "correct"
    assert one(ask.similar("S", A, ""), show(other + np.eye(2) / 9)).status == "incorrect"


@printers
def test_a_minimal_realization_in_another_basis(show):
    key = system("[0 1; -2 -3]", "[0; 1]", "[5 1]", "2")
    found = control.ss(*map(array, (key.A, key.B, key.C, key.D)))
    found = control.similarity_transform(found, np.array([[0.7, 0.3], [-0.2, 1.1]]))
    fields = ask.realization(key.transfer(), key, minimal=True)
    assert all_correct(fields, **{name: show(getattr(found, name)) for name in "ABCD"})


HIDDEN = M("[1 1 0 0; 0 1 1 0; 1 1 1 1; 0 0 1 2]")
KALMAN = system("[-1 0 2 0; 1 -2 1 3; 0 0 -3 0; 0 0 1 -4]", "[1; 2; 0; 0]", "[1 0 2 0]")
OBSERVED = system("[-1 1 0 0; 0 -2 0 0; 1 0 -3 1; 2 1 0 -4]", "[1; 2; 0; 1]", "[1 2 0 0]")


@pytest.mark.parametrize("similarity", ["x=Qz", "z=Tx"])
@pytest.mark.parametrize("printer", ["3 digits", "17 digits", "matlab"])
@pytest.mark.parametrize(
    ("shown", "form", "freedom"),
    [
        (KALMAN, forms.kalman([1, 1, 1, 1]), "[3 0 1 0; 1 7 1 2; 0 0 3 0; 0 0 1 6]/7"),
        (OBSERVED, forms.observable_decomposition(2), "[3 1 0 0; 1 5 0 0; 1 2 6 1; 0 1 1 4]/7"),
        (OBSERVED, forms.exactly(A=OBSERVED.A), "eye(4)*3/7"),
    ],
    ids=["kalman", "observable", "exactly"],
)
def test_another_basis_into_each_form(shown, form, freedom, printer, similarity):
    given, show = shown.transformed(HIDDEN.inv()), PRINTERS[printer]
    fields = ask.transformation(given, HIDDEN, form, similarity=similarity)
    Q, letter = array(HIDDEN @ M(freedom)), fields[0].name
    T, (A, B, C) = linalg.inv(Q), map(array, (given.A, given.B, given.C))
    X = Q if letter == "Q" else T
    hats = {"Ahat": show(T @ A @ Q), "Bhat": show(T @ B), "Chat": show(C @ Q)}
    assert all_correct(fields, **{letter: show(X)}, **hats)
    assert statuses(fields, **{letter: show(X[::-1, ::-1])}) == {letter: "wrong"}


def function(text):
    return read_value(text, kinds.FUNCTION)


POLYNOMIALS = [read_value(text, kinds.POLYNOMIAL) for text in ("s^2 + s/3 + 1", "s^2 + 2s + 3")]
FIELDS = {
    "polynomials": ask.multiset("x", POLYNOMIALS, "", kind=kinds.POLYNOMIAL),
    "factor": ask.scaled("x", function("t^2 exp(t)"), "", kind=kinds.FUNCTION),
    "direction": ask.scaled("x", [1, 2, 3], ""),
    "solution": ask.equal("x", function("1/(1 - t^2/3)"), "", kinds.FUNCTION),
    "root": ask.equal("x", function("sqrt(t^2 + 4)"), "", kinds.FUNCTION),
    "range": ask.range("x", read_value("1/3 < k < 6", kinds.RANGE), ""),
}


@pytest.mark.parametrize(
    ("field", "right", "wrong"),
    [
        ("polynomials", "3 + 2s + s^2, s^2 + s/3 + 1", "s^2 + 2s + 3, s^2 + 2s + 3"),
        ("polynomials", "s^2 + 2s + 3, s^2 + 0.333s + 1", "s^2 + 2s + 3, s^2 + 0.334s + 1"),
        ("factor", "-3 e^(t + 1) t^2", "t^3 e^t"),
        ("factor", "0.333 t^2 e^t", "0"),
        ("direction", "[0.267; 0.535; 0.802]", "[0.267; 0.535; 0.812]"),
        ("solution", "3/(3 - t^2)", "3/(3 + t^2)"),
        ("solution", "1/(1 - 0.333t^2)", "1/(1 - 0.335t^2)"),
        ("root", "2 sqrt(1 + t^2/4)", "t + 2"),
        ("range", "(0.333, 6)", "[0.333, 6)"),
    ],
)
def test_right_answers_and_near_misses(field, right, wrong):
    assert statuses([FIELDS[field]], x=right) == {"x": "correct"}
    assert statuses([FIELDS[field]], x=wrong) == {"x": "wrong"}
