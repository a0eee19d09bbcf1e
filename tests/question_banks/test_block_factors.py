"""How the determinant of a block triangular matrix is written."""

import eigensheet as es
from eigensheet.typeset.rendering import render


def test_equal_factors_in_front_of_a_block_are_one_power():
    given = {"A": "[1,0,-1,0; 0,0,1,-1; -1,0,0,0; 0,0,0,0]"}
    solution = render(es.problem("internal-stability", given=given), "solution")
    assert r"= \lambda^{2} \begin{vmatrix}" in solution
