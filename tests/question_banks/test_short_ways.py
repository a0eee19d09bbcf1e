"""The short ways that solutions take agree with the long ones."""

import random

import pytest

from eigensheet.algebra import Matrix, Poly, RatFunc, pole_polynomial
from eigensheet.generator.methods.cancelling import simple_residues
from eigensheet.generator.methods.equations import runs
from eigensheet.generator.steps.substitution import substitution


@pytest.mark.parametrize("seed", range(20))
def test_the_ranks_of_the_residues_add_up_to_the_degree_from_the_minors(seed):
    rng, s = random.Random(seed), RatFunc(Poly.variable())
    G = Matrix(
        [sum(rng.randint(0, 1) / (s + pole) for pole in (1, 2, 3)) for _ in range(2)]
        for _ in range(2)
    )
    assert sum(r.B.nrows for r in simple_residues(G)) == pole_polynomial(G).degree


def test_unknowns_that_come_out_in_turn_share_a_sentence():
    equations = Matrix([[1, 0, 0, 0, 1], [1, 1, 0, 0, 3], [1, 1, 1, 1, 10], [0, 1, 1, -1, 1]])
    first, *rest = runs(substitution(equations))
    assert [stage.source for stage in first.stages] == [1, 2]
    assert first.left == {3: (0, 0, 1, 1, 7), 4: (0, 0, 1, -1, -1)}
    assert [len(run.stages) for run in rest] == [1, 1]
