"""A system's formula at a given time, as a solution prints it."""

import pytest

from eigensheet.generator.operators.formula import read_formula
from eigensheet.generator.operators.writing import written


@pytest.mark.parametrize(
    ("formula", "time", "expected"),
    [
        ("y(t) = u(3 - 2*t)", "2", "u(-1)"),
        ("y(t) = u(t/4)", "-2", "u(-1/2)"),
        ("y(t) = u(t - 1)", "t - T", "u(t - T - 1)"),
        ("y(t) = integral(u(tau), tau, -inf, t - 2)", "0", r"\int_{-\infty}^{-2} u(\tau)\,d\tau"),
        ("y[k] = sum(u[j], j, k - 1, k) + 2", "0", r"\left(\sum_{j = -1}^{0} u[j]\right) + 2"),
    ],
)
def test_instants_are_worked_out(formula, time, expected):
    assert written(read_formula(formula), time=time) == expected
