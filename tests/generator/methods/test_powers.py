import random

import pytest

from eigensheet.algebra import Matrix, eye
from eigensheet.generator.methods.powers import recurrence


@pytest.mark.parametrize("inputs", [1, 2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_the_recurrence_gives_the_resolvent_times_B(inputs, seed):
    rng = random.Random(seed)
    A, B = (
        Matrix([[rng.randint(-2, 2) for _ in range(width)] for _ in range(3)])
        for width in (3, inputs)
    )
    found = recurrence(A, B)
    assert len(found.weights) <= A.nrows
    for s in range(A.nrows + 1):
        total = B * 0
        for term in found.terms:
            total = total * s + term
        assert (eye(A.nrows) * s - A) @ total == B * found.poly(s)
