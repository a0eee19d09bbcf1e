import random

import pytest

from eigensheet.algebra import Matrix
from eigensheet.generator.methods.equations import contradiction, eliminated, in_turn
from eigensheet.generator.steps.elimination import reduction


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
