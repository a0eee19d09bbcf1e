"""Shortcuts that spare a Routh table or a row reduction."""

import pytest

import eigensheet as es
from eigensheet.algebra import Matrix, Poly, RatFunc, is_hurwitz
from eigensheet.generator.methods.cancelling import repeated_column
from eigensheet.generator.methods.stability import failing_at_once
from eigensheet.generator.steps.minimal_realization import observable_part
from eigensheet.generator.steps.realization import companion_form
from eigensheet.typeset.rendering import render


def test_a_polynomial_that_fails_at_once_is_unstable():
    stable, unstable = Poly.from_roots([-1] * 5), Poly([1, 6, 8, 8, 1, 1])
    assert failing_at_once([stable]) is None
    assert failing_at_once([stable, unstable]) == 1
    assert not is_hurwitz(unstable)


@pytest.mark.parametrize("convention", ["last-row", "first-row"])
@pytest.mark.parametrize("weights", [(1, -2), (3, 1), (0, 2)])
def test_the_form_of_a_repeated_column_is_the_key(convention, weights):
    d = Poly([2, 2, 1])
    G = Matrix([[RatFunc(top * w, d) for w in weights] for top in (Poly([4]), Poly([1, 2]))])
    column, row = repeated_column(G)
    short = companion_form(column, convention).system
    key = observable_part(companion_form(G, convention).system, 2).system
    assert (short.A, short.B @ row, short.C) == (key.A, key.B, key.C)


def test_proportional_rows_are_no_repeated_column():
    g, h = (RatFunc(Poly([1]), Poly([k, 1])) for k in (1, 2))
    assert repeated_column(Matrix([[g, h], [g, h]])) is None


def test_a_repeated_column_needs_no_row_reduction():
    text = render(es.problem("minimal-realization", 8804, level=3), "solution")
    assert "multiples of one column" in text
    assert "Row reduction" not in text
