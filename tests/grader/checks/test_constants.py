"""Rounded decimals inside functions that have no coefficients to compare."""

import pytest

import eigensheet as es


@pytest.mark.parametrize(
    ("expected", "typed", "status"),
    [
        ("tan(t + pi/4)", "tan(t + 0.785)", "correct"),
        ("tan(t + pi/4)", "tan(t + 0.786)", "incorrect"),
        ("tan(t + atan(2))", "tan(t + 1.107)", "correct"),
        ("-log(exp(-1) - t)", "-ln(0.368 - t)", "correct"),
        ("log(t + E)", "ln(t + 2.721)", "incorrect"),
        ("log(t + E + 1)", "ln(t + 3.718)", "invalid"),
    ],
)
def test_a_rounding_counts_only_if_an_exact_constant_proves_it(expected, typed, status):
    mark = es.compare("time", expected, typed)
    assert (mark.status, mark.undecided) == (status, status == "invalid")
