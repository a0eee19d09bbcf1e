"""The short reasons for a full rank, against SymPy and the defining identities."""

import pytest
import sympy

import eigensheet as es
from eigensheet.algebra import Matrix, Poly
from eigensheet.generator.methods.minors import constant, positive_factors
from eigensheet.typeset.rendering import render

k = Poly.variable("k")


def in_k(rows):
    return Matrix(rows).map(lambda x: x + 0 * k)


def test_a_constant_minor_skips_the_parameter_and_dependent_columns():
    columns, minor = constant(in_k([[k, 1, 2, 3], [1, 2, 4, 5]]))
    assert columns == [1, 3]
    assert minor.value == int(sympy.Matrix([[1, 3], [2, 5]]).det())
    assert constant(in_k([[k, 1, 2], [1, 2, 4]])) is None


def test_only_factors_without_real_roots_are_taken_out():
    [(f, shift, least)], rest = positive_factors(2 * (k * k - 7 * k + 18) ** 2 * (k * k - 2))
    assert f == (k + shift) ** 2 + least == k * k - 7 * k + 18
    assert rest == 2 * (k * k - 2)


@pytest.mark.parametrize(("B", "moves"), [("[1; 1]", False), ("[1; t]", True)])
def test_only_a_moving_direction_is_differentiated(B, moves):
    given = {"A": "[0 0; 1 0]" if moves else "[t 0; 0 t]", "B": B}
    text = render(es.problem("ltv-controllability", given=given), "solution")
    assert "not controllable" in text
    assert (r"\dot{w}" in text) == moves
