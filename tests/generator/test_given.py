"""Instructors' givens: every usual form reads alike, and bad ones are refused with the reason."""

import pickle

import numpy as np
import pytest
import sympy

import eigensheet as es

ROWS = [[0, -9], [0.5, -6]]


@pytest.mark.parametrize(
    "A", ["[0 -9; 1/2 -6]", ROWS, np.array(ROWS), sympy.Matrix(ROWS), [["0", "-9"], ["1/2", "-6"]]]
)
def test_forms_of_a_matrix(A):
    problem = es.problem("jordan-form", given={"A": A})
    assert problem.givens == {"A": "[[0, -9], [1/2, -6]]"}
    assert pickle.loads(pickle.dumps(problem)) == problem


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({}, "lack A"),
        ({"a": "[1]"}, "Did you mean 'A'"),
        ({"A": "[1 2 3; 4 5 6]"}, "must be square"),
        ({"A": "[1 2; 3 4]", "B": "[1 2]"}, "rows must be 2, because A is 2×2"),
        ({"A": "[1 2; 3"}, "given A cannot be used"),
        ({"A": "[1 j; 0 1]"}, "must be rational"),
        ({"A": "eye(9)"}, "limit of 8"),
    ],
)
def test_refusals(given, reason):
    with pytest.raises(es.ProblemError, match=reason):
        es.problem("jordan-form", given=given)
