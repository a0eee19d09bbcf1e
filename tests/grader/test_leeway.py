"""The rounding rules in both directions, with NumPy doing the arithmetic and the printing."""

import logging
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from marking_tools import M, array, matlab, one

import eigensheet as es
from eigensheet.algebra import Matrix, ProblemError
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import Follows, Mistake
from eigensheet.grader.marking import compare, mark
from eigensheet.grader.marks import Rules

WRONG = ("incorrect", "partial")
SEEDS = range(6)


def both_checks(key):
    """A field that compares with the key, and one whose property has the key as only solution."""
    T = Matrix.of(key.nrows, key.nrows, lambda i, j: Fraction(1 + 2 * (i == j)))
    return ask.matrix("x", key, ""), ask.satisfying("x", key, "", residuals=lambda X: T @ (X - key))


def sevenths(seed, scale=1):
    """A column of three numbers between 1 and 9 times the scale, which no decimal gives."""
    rng = np.random.default_rng(seed)
    tops = 7 * rng.integers(scale, 9 * scale, 3) + rng.integers(1, 7, 3)
    return Matrix([[Fraction(int(top), 7)] for top in tops])


def column(values, form):
    return "[" + "; ".join(format(x, form) for x in np.ravel(values)) + "]"


def verdicts(key, text, **rules):
    return {one(field, text, rules=Rules(**rules)).status for field in both_checks(key)}


def is_refused_for_rounding(key, text, **rules):
    marks = [one(field, text, rules=Rules(**rules)) for field in both_checks(key)]
    return all(m.status in WRONG and "round" in m.message for m in marks)


@pytest.mark.parametrize("seed", SEEDS)
def test_whole_numbers_may_be_roundings(seed):
    key = sevenths(seed, 100)
    assert verdicts(key, column(array(key), ".0f")) == {"correct"}
    assert is_refused_for_rounding(key, column(array(key) + 1, ".0f"))
    whole = key.replaced(0, 0, Fraction(2003))
    for first in (2000, 2002):
        assert is_refused_for_rounding(whole, column([first, *array(key)[1:, 0]], ".0f"))


@pytest.mark.parametrize("seed", SEEDS)
def test_small_entries_share_the_decimals_of_the_largest(seed):
    key = sevenths(seed)
    key = key.replaced(1, 0, key[1, 0] / 100)
    assert verdicts(key, column(array(key), ".3f")) == {"correct"}
    assert verdicts(key, column(array(key), ".2f")) == {"correct"}
    assert verdicts(key, column(array(key), ".1f")) <= set(WRONG)
    assert is_refused_for_rounding(key, column(array(key) + np.c_[[0, 0.001, 0]], ".3f"))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("direction", [1, -1])
def test_a_fourth_digit_may_be_two_units_off(seed, direction):
    key = sevenths(seed)
    edge = direction * np.floor(direction * array(key) * 1000 + 2) / 1000
    assert verdicts(key, column(edge, ".3f")) == {"correct"}
    assert is_refused_for_rounding(key, column(edge + direction / 1000, ".3f"))
    typable = key.replaced(0, 0, Fraction(5, 4))
    assert is_refused_for_rounding(typable, column([1.25 + direction / 1000, *edge[1:, 0]], ".3f"))


@pytest.mark.parametrize("seed", SEEDS)
def test_single_precision(seed):
    key = sevenths(seed).replaced(0, 0, Fraction(0)).replaced(1, 0, Fraction(1))
    values = array(key)
    T = (np.random.default_rng(seed).normal(size=(3, 3)) + 4 * np.eye(3)).astype(np.float32)
    computed = np.linalg.inv(T) @ (T @ values.astype(np.float32))
    assert verdicts(key, str(computed)) == {"correct"}
    assert verdicts(key, column(values + 0.9e-5 * values.max(), ".8f")) == {"correct"}
    assert verdicts(key, column(values + 1.1e-5 * values.max(), ".8f")) <= set(WRONG)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("direction", [1, -1])
def test_a_tolerance_is_a_share_of_the_right_value(seed, direction):
    key = sevenths(seed)
    edge = direction * np.floor(direction * array(key) * (1 + direction / 20) * 100) / 100
    assert verdicts(key, column(edge, ".2f"), tolerance=0.05) == {"correct"}
    assert verdicts(key, column(edge + direction / 100, ".2f"), tolerance=0.05) <= set(WRONG)
    assert verdicts(key, column(edge, ".2f")) <= set(WRONG)
    assert verdicts(key, column(edge, ".2f"), tolerance=0.05, exact=True) <= set(WRONG)


@pytest.mark.parametrize(
    ("key", "text", "is_right"),
    [("2/3", "0.67", True), ("1/3", "0.33", True), ("2/3", "0.7", False), ("2", "2.01", False)],
)
def test_one_per_cent(key, text, is_right):
    assert verdicts(M(key), text, tolerance=0.01) == {"correct" if is_right else "incorrect"}


@pytest.mark.parametrize("tolerance", [-0.01, 1, float("nan"), "1%", True, None])
def test_a_tolerance_is_a_share(tolerance):
    with pytest.raises(ProblemError, match=r"'tolerance'.*0\.01"):
        es.grade(es.problem("lyapunov"), {}, tolerance=tolerance)


@pytest.mark.parametrize("seed", range(24))
def test_numpys_eigenvalues_of_a_defective_matrix(seed):
    rng = np.random.default_rng(seed)
    size, root = 2 + seed % 3, int(rng.integers(-4, 3))
    roots = [root] * size + [root + 2]
    J = np.diag(roots) + np.diag([1] * (size - 1) + [0], 1)
    L, U = (np.tril(rng.integers(-2, 3, J.shape), -1) + np.eye(size + 1) for _ in "LU")
    found = np.linalg.eigvals(np.rint(L @ U.T @ J @ np.linalg.inv(L @ U.T)))
    for show in (str, repr, matlab, lambda x: ", ".join(map(str, x))):
        assert compare("multiset", str(roots), show(found)).status == "correct", show(found)
        assert compare("multiset", str(roots), show(found + 0.002)).status in WRONG
    assert one(ask.distinct("x", roots, ""), str(found)).status == "correct"
    assert compare("multiset", str([*roots[1:], root + 2]), str(found)).status in WRONG
    assert one(ask.multiset("x", roots, ""), str(found + 1e-7), rules=Rules(exact=True)).score < 1


@pytest.mark.parametrize(
    ("kind", "key", "text"),
    [
        ("number", "10000/3", "3330"),
        ("number", "5/3", "1.6666666"),
        ("number", "5/3", "5/3 = 1.666"),
        ("number", "-4*sqrt(3)", "-6.9284"),
        ("range", "k < 1000/3", "k < 333"),
        ("time", "1000*exp(-t)/3", "333e^-t"),
        ("time", "exp(-1000*t/3)", "e^(-333t)"),
        ("rational", "1000/(3*s + 3)", "333/(s + 1)"),
        ("rational", "1/(3*s + 3)", "(0.3333s + 0.6668)/(s^2 + 3s + 2)"),
        ("polynomial", "s**2 + 4*s/3 + 1/30", "s^2 + 1.333s + 0.033"),
        ("matrix", "[2/3, 1/(3*s+1)]", "[0.667, 0.333/(s+0.333)]"),
        ("time", "(3 + log(2))*exp(-t**2/3)", "3.693exp(-0.333t^2)"),
    ],
)
def test_forgiven(kind, key, text):
    assert compare(kind, key, text).status == "correct"


@pytest.mark.parametrize(
    ("kind", "key", "text"),
    [
        ("number", "3333", "3330"),
        ("number", "250/7", "107/3"),
        ("number", "1001/3", "1000/3"),
        ("number", "283/2", "100*sqrt(2)"),
        ("number", "1001/10", "sqrt(10000)"),
        ("vector", "[2/3, 1]", "[0.67, 1]"),
        ("multiset", "[-2, -2]", "-2.01, -1.99"),
        ("multiset", "[-2, -2]", "-2.001, -2.000"),
        ("multiset", "[-2, -2, -2]", "-2.001, -2.000, -2.000"),
        ("multiset", "[-2, -2]", "-2.00100000, -1.99900000"),
        ("rational", "1/(s + 2)", "(s + 1.002)/((s + 1.000)(s + 2))"),
        ("rational", "(s + 2)/(s + 3)", "(1001s + 2000)/(1000s + 3000)"),
        ("time", "exp(-t)", "1.001e^-t"),
        ("time", "1000*exp(-t)", "1000.0000exp(-1.0050000t)"),
    ],
)
def test_not_forgiven(kind, key, text):
    assert compare(kind, key, text).status in WRONG


def test_follow_through_has_the_same_leeway():
    fields = [ask.number("a", 4, ""), ask.number("b", 1, "", follows=Follows("a", lambda a: a / 3))]
    assert mark(fields, {"a": "5", "b": "1.666"})["b"].status == "carried"
    assert mark(fields, {"a": "5", "b": "1.664"})["b"].status == "incorrect"


def broken(*_):
    raise RuntimeError("a fault")


@pytest.mark.parametrize(
    "fault",
    [
        {"check": broken},
        {"mistakes": (Mistake("slip", "", test=broken),)},
        {"follows": (Follows("a", broken),)},
        {"prepare": broken},
        {"kind": replace(kinds.NUMBER, parameters=3)},
    ],
)
def test_a_fault_in_one_field_leaves_the_others_marked(fault, caplog):
    last = ask.number("c", 3, "", follows=Follows("b", lambda b: b + 1))
    fields = [ask.number("a", 1, ""), replace(ask.number("b", 2, ""), **fault), last]
    with caplog.at_level(logging.ERROR):
        result = mark(fields, {"a": "7", "b": "5 + 1", "c": "3"})
    assert [m.status for m in result.values()] == ["incorrect", "invalid", "correct"]
    assert result["b"].undecided
    assert "field b" in caplog.text
