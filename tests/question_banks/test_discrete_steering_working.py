"""The combination of rows that shows a target to be out of reach."""

import random

import eigensheet as es
from eigensheet.algebra import Matrix
from eigensheet.generator.methods.steering import cancelling, shortest
from eigensheet.generator.steps.elimination import reduction
from eigensheet.typeset.rendering import render


def test_opposite_rows_are_added_without_an_elimination():
    drawn = es.problem("discrete-steering", seed=7723, level=2)
    text = render(drawn, "solution")
    assert "xrightarrow" not in text
    assert "row~1 plus row~2, all the coefficients cancel" in text
    assert "leaves $0 = -1$" in text


def test_the_weights_clear_the_left_side_and_not_the_right():
    rng, seen = random.Random(1), 0
    for _ in range(200):
        M = Matrix([[rng.randint(-4, 4) for _ in range(3)] for _ in range(3)])
        if M.rank() < 3:
            continue
        found = cancelling(shortest(reduction(M, full=False, unit=False)))
        if found is not None:
            seen += 1
            left = found.entries[-1]
            assert left and list((found[:, :3] @ M).entries) == [0, 0, left]
    assert seen > 10
