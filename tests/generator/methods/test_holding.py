"""Integrating mode by mode gives the input matrix of the zero-order hold."""

import numpy as np
import pytest
from scipy.linalg import expm

import eigensheet as es
from eigensheet.algebra import approx
from eigensheet.generator.methods.holding import terms


def floats(M):
    return np.array([[approx(x).real for x in row] for row in M.rows])


@pytest.mark.parametrize(
    ("A", "B"),
    [("[0 1; 0 0]", "[0; 1]"), ("[-1 2; -2 -1]", "[1 0; 1 3]"), ("[-2 1; 0 -2]", "[1; 1]")],
)
def test_the_terms_add_up_to_the_integral(A, B):
    p = es.problem("sampling", given={"A": A, "B": B, "T": "1/2"})
    top = np.hstack([floats(p.context["A"]), floats(p.context["B"])])
    whole = np.vstack([top, np.zeros((top.shape[1] - 2, top.shape[1]))])
    found = terms(p.context["held"].response, p.context["T"])
    total = sum(floats(term.matrix) * approx(term.integral).real for term in found)
    assert total == pytest.approx(expm(whole / 2)[:2, 2:])
