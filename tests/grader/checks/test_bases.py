import numpy as np
import pytest
import scipy.linalg
from marking_tools import PRINTERS, M, array, one

from eigensheet.grader import ask

MATRICES = [
    "[2 -3; 4 -5]",
    "[1 2; 3 4]",
    "[0 1; -5 -2]",
    "[2 1 1; 1 2 1; 1 1 2]",
    "[-4 -4 -10; 0 -2 5; 0 0 3]",
    "[0 1 0 0; -2 -2 1 0; 0 0 1 3; 0 0 -1 0]",
]


@pytest.mark.parametrize("printer", ["3 digits", "matlab", "numpy"])
@pytest.mark.parametrize("A", MATRICES)
def test_unit_eigenvectors_from_numpy(A, printer):
    field, show = ask.eigenvectors("V", M(A), ""), PRINTERS[printer]
    V = np.linalg.eig(array(M(A)))[1]
    assert one(field, show(V)).status == "correct"
    V[:, 0] += 0.03 * V[:, 1] + 0.03 * V[:, -1] + 0.02
    assert one(field, show(V)).status != "correct"


@pytest.mark.parametrize(
    ("A", "typed", "status", "mistake"),
    [
        ("[0 -9; 1 -6]", "[0.9487; 0.3162]", "correct", None),
        ("[0 -9; 1 -6]", "[3 1]", "correct", None),
        ("[0 -9; 1 -6]", "[3; 1]/sqrt(10)", "correct", None),
        ("[0 -9; 1 -6]", "[0.95; 0.32]", "incorrect", "too few digits"),
        ("[0 -9; 1 -6]", "[0.9487 0.9487; 0.3162 0.3162]", "partial", "dependent vectors"),
        ("[0 -9; 1 -6]", "[0; 0]", "incorrect", "zero vector"),
        ("[0 -9; 1 -6]", "[1; -3]", "incorrect", "left eigenvectors"),
        ("[0 -9; 1 -6]", "[3; 1; 0]", "incorrect", "wrong size"),
        ("[0 -9; 1 -6]", "none", "incorrect", None),
        ("[0 0; 0 0]", "[1; 1], [2; -1]", "correct", None),
        ("[0 0; 0 0]", "[[1, 1], [2, -1]]", "correct", None),
        ("[0 0; 0 0]", "[1; 1], [2; 2]", "partial", "dependent vectors"),
        ("[2 -3; 4 -5]", "[1; 1]", "partial", "vector missing"),
        ("[2 -3; 4 -5]", "[1;1], [3;4], [1;0], [0;1], [1;2], [2;1]", "incorrect", None),
        ("[2 -3; 4 -5]", "[1 1; 3 4]", "incorrect", "transposed"),
        ("[2 -3; 4 -5]", "[[1, 1], [3, 4]]", "invalid", None),
        ("[0 1; -1 0]", "[1; j], [j; 1]", "correct", None),
        ("[1 1; 0 1]", "[1 -1; 0 2.2e-16]", "partial", "dependent vectors"),
    ],
)
def test_eigenvectors(A, typed, status, mistake):
    mark = one(ask.eigenvectors("V", M(A), ""), typed)
    assert (mark.status, mark.mistake) == (status, mistake)


PLANE = M("[1 0; 2 1; 0 3]")


@pytest.mark.parametrize("printer", PRINTERS)
def test_an_orthonormal_basis_from_scipy(printer):
    field, V = ask.span("V", PLANE, ""), scipy.linalg.orth(array(PLANE))
    assert one(field, PRINTERS[printer](V)).status == "correct"
    V[0, 0] += 0.01
    assert one(field, PRINTERS[printer](V)).status != "correct"


@pytest.mark.parametrize(
    ("key", "typed", "right"),
    [
        (PLANE, "[1; 3; 3], [1; 1; -3]", True),
        (PLANE, "[[1, 2, 0], [0, 1, 3]]", True),
        (PLANE, "[pi; 2pi; 0], [0; 1; 3]", True),
        (PLANE, "[1; 2; 0], [0; 1; 3], [1; 3; 3]", False),
        (PLANE, "[1; 2; 0], [pi; 2pi; 0]", False),
        (PLANE, "[0.229; 0.688; 0.688], [0.2294; 0.6882; 0.6882]", False),
        (PLANE, "eye(3)", False),
        (PLANE, "none", False),
        (M("eye(2)"), "[1 2; 3 4]", True),
        (M("[0; 0]"), "none", True),
        (M("[0; 0]"), "[1; 0]", False),
    ],
)
def test_span(key, typed, right):
    mark = one(ask.span("V", key, ""), typed)
    assert mark.status in (("correct",) if right else ("incorrect", "partial"))
