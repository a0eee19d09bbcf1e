"""Short ways to a minimal realization, and the point at which one is checked."""

from dataclasses import replace

import pytest

import eigensheet as es
from eigensheet.algebra import Matrix, Poly, RatFunc, System, pole_polynomial, realize
from eigensheet.generator.methods.realizing import (
    check_point,
    double_pole,
    from_first_terms,
    output_states,
)
from eigensheet.typeset.rendering import render


def over(d, tops):
    return Matrix([[RatFunc(Poly(top), d) for top in row] for row in tops])


TWO = over(Poly([2, 2, 1]), [[[8, 8], [0, -2]], [[-8], [4, 2]]])
THREE = over(Poly([1, 2, 1]), [[[1, 1], [5, 1]], [[-2, -2], [1, -1]]])
EQUAL_ROWS = over(Poly([2, 2, 1]), [[[1], [0, 1]], [[2], [0, 2]]])


@pytest.mark.parametrize("convention", ["last-row", "first-row"])
@pytest.mark.parametrize("G", [TWO, THREE, EQUAL_ROWS])
def test_outputs_as_states_give_a_minimal_realization(G, convention):
    found = output_states(realize(G, convention), 2)
    assert found.system.transfer() == G
    assert found.system.n == pole_polynomial(G).degree
    assert found.weights @ found.rows[found.kept, :] == found.rows


def test_a_double_pole_is_realized_by_lags_in_series():
    system = double_pole(THREE, 3).system
    assert (system.n, system.transfer()) == (3, THREE)
    assert double_pole(TWO, 2) is None


def test_the_check_catches_coefficients_in_the_wrong_order():
    G = over(Poly([1, 2, 3, 1]), [[[1, 5, 4]]])
    right = realize(G, "last-row")
    wrong = replace(right, C=Matrix([[4, 5, 1]])).transfer()
    s = check_point(right)
    assert wrong[0, 0](s) != G[0, 0](s)


@pytest.mark.parametrize("seed", range(101, 109))
def test_no_drawn_matrix_needs_a_row_reduction(seed):
    assert "Row reduction" not in render(
        es.problem("minimal-realization", seed, level=3), "solution"
    )


@pytest.mark.parametrize("A", [[[1, 2], [-3, 0]], [[-1, 1], [0, -1]], [[0, 2], [-2, 0]]])
def test_the_first_terms_fix_a_square_realization(A):
    G = System.of(Matrix(A), Matrix([[1, 2], [0, 3]]), Matrix([[2, 1], [1, 1]])).transfer()
    assert from_first_terms(G, 2).transfer() == G
    thin = System.of(Matrix(A), Matrix([[1, 2], [1, 2]]), Matrix([[2, 1], [1, 1]])).transfer()
    assert from_first_terms(thin, 2) is None
