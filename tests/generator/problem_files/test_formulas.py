"""An author's formulas, against NumPy."""

import numpy as np
import pytest
from scipy.linalg import expm, solve_continuous_lyapunov

from eigensheet.algebra import Matrix, ProblemError, approx, as_scalar, typed
from eigensheet.generator.problem_files.formulas import holds
from eigensheet.generator.problem_files.names import Known, Reader
from eigensheet.grader.values import entries

A, B, C = np.array([[0, 1], [-2, -3]]), np.array([[1], [2]]), np.array([[3, 1]])
VALUES = {"A": Matrix(A.tolist()), "B": Matrix(B.tolist()), "C": Matrix(C.tolist())}
NAMES = Reader({n: Known(n, x) for n, x in {**VALUES, "a": 2, "b": -5, "e": 7}.items()})
inv = np.linalg.inv


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-C*(A - B*C)^-1*B", -C @ inv(A - B @ C) @ B),
        ("A - BC", A - B @ C),
        ("A^3 + A^0 - 2 A**-2", A @ A @ A + np.eye(2) - 2 * inv(A @ A)),
        ("A' A + inv(A)^T", A.T @ A + inv(A).T),
        ("(a*I - A)^(-1) B", inv(2 * np.eye(2) - A) @ B),
        ("[A B; C 0]", np.block([[A, B], [C, 0]])),
        ("[C, C*A]", np.hstack([C, C @ A])),
        ("[A 0; 0 C*B]", [[0, 1, 0], [-2, -3, 0], [0, 0, 5]]),
        ("[B, A*B]", np.hstack([B, A @ B])),
        ("[0 1; -a -b]", [[0, 1], [-2, 5]]),
        ("[a b; 2a a*b]", [[2, -5], [4, -10]]),
        ("[a - b, e^2]", [7, 49]),
        ("A[2, 1] + B[2] + C[1]", 3),
        ("A[2, :] * A[:, 2]", 7),
        ("(A*A)[1, 2]", -3),
        ("det([a 1; 1 b]) + trace(A) + rank(B*C)", -13),
        ("max(real(eig(A)))", -1),
        ("obsv(A, C)", np.vstack([C, C @ A])),
        ("expm(A)", expm(A)),
        ("subs(expm(A t), t, 2)", expm(2 * A)),
        ("lyap(A, eye(2))", solve_continuous_lyapunov(A.T, -np.eye(2))),
        ("subs(C (sI - A)^-1 B, s, 0)", -C @ inv(A) @ B),
        ("subs(diff(ilaplace(1/(s + a)), t), t, 0)", -2),
        ("-a ± b*j, 0.5", [-2 - 5j, -2 + 5j, 0.5]),
    ],
)
def test_a_formula_has_the_value_that_numpy_finds(text, expected):
    found = [approx(as_scalar(x)) for x in entries(NAMES.value(text))]
    assert np.allclose(found, np.ravel(expected)), typed(NAMES.value(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a != b", True),
        ("b < 0 < a <= 2", True),
        ("a = 2 and b > 0", False),
        ("a == 3 or not b > 0", True),
        ("-3 < eig(A) < 0", True),
        ("A*B == B", False),
    ],
)
def test_conditions(text, expected):
    assert holds(text, NAMES.value) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os')", "not known"),
        ("A.__class__", "no meaning"),
        ("9^(9^9)", "limit"),
        ("A^100000", "up to 100"),
        ("((A^100)^100)^100", "limit"),
        ("(" * 200 + "1" + ")" * 200, "limit"),
        ("B*A", "size|columns|fit"),
        ("A + B", "size"),
        ("det(B)", "square"),
        ("(B*C)^-1", "no inverse"),
        ("A[3, 1]", "from 1 to 2"),
        ("A(1, 2)", "square brackets"),
        ("det(A, B)", "takes 1"),
        ("1/(a - 2)", "zero"),
        ("", "empty"),
    ],
)
def test_a_bad_formula_is_refused_with_its_cause(text, cause):
    with pytest.raises(ProblemError, match=cause):
        NAMES.value(text)
