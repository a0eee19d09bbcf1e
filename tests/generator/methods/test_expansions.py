import pytest

import eigensheet as es
from eigensheet.algebra import equal
from eigensheet.generator.methods.expansions import easiest


@pytest.mark.parametrize("seed", range(6))
def test_the_terms_add_up_to_the_determinant(seed):
    M = es.problem("ltv-controllability", seed, level=3).context["test"].M
    found = easiest(M)
    assert equal(found.factor * sum(term.weight * term.value for term in found.terms), M.det())
