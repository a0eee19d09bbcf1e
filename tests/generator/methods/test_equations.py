import random
from fractions import Fraction

import pytest

from eigensheet.algebra import Matrix
from eigensheet.generator.methods.equations import contradiction, eliminated, in_turn, runs
from eigensheet.generator.steps.elimination import reduction
from eigensheet.generator.steps.substitution import substitution


@pytest.mark.parametrize("seed", range(40))
def test_elimination_ends_in_a_contradiction_or_gives_each_unknown_in_turn(seed):
    rng = random.Random(seed)
    rows, count = rng.randint(2, 4), rng.randint(2, 4)
    M = Matrix([[rng.randint(-3, 3) for _ in range(count + 1)] for _ in range(rows)])
    whole = reduction(M)
    result = eliminated(whole).result
    assert (contradiction(result) is not None) == (count in whole.pivots)
    if count not in whole.pivots:
        values = {j: 0 for j in range(count) if j not in whole.pivots}
        for row, j in in_turn(result, list(values)):
            values[j] = (row[0, count] - sum(row[0, k] * x for k, x in values.items())) / row[0, j]
        assert all(sum(row[j] * values[j] for j in range(count)) == row[-1] for row in M.rows)


def test_a_substitution_tells_how_it_rescaled_an_equation():
    # x = (1 - 3y)/2 turns 3x + 2y = 9 into -(5/2) y = 15/2.
    run = runs(substitution(Matrix([[2, 3, 1], [3, 2, 9]])))[0]
    assert run.left == {2: (0, 1, -3)}
    assert run.factors == {2: Fraction(-2, 5)}
