import pytest

import eigensheet as es
from eigensheet.algebra import Matrix, equal, symbol
from eigensheet.generator.methods.expansions import easiest, growth


@pytest.mark.parametrize("seed", range(6))
def test_the_terms_add_up_to_the_determinant(seed):
    M = es.problem("ltv-controllability", seed, level=3).context["test"].M
    found = easiest(M)
    assert equal(found.factor * sum(term.weight * term.value for term in found.terms), M.det())


def test_a_second_column_grows_from_the_first_only_by_a_polynomial():
    t = symbol("t")
    for f in (3, 0, t * t - 1):
        assert growth(Matrix([[0, 0], [t, f * t], [-1, -f]])) == f
    assert growth(Matrix([[t, 1], [2 * t, 2]])) is None
    assert growth(Matrix([[1, 2], [t, 3 * t]])) is None
