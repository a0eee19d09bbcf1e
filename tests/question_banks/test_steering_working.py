"""The proof that no input sequence arrives stops at its contradiction."""

import pytest

import eigensheet as es
from eigensheet.algebra import vstack
from eigensheet.generator.methods.equations import contradiction, eliminated


@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize("seed", range(1, 9))
def test_the_last_operation_is_the_one_that_gives_the_contradiction(seed, level):
    problem = es.problem("discrete-steering", seed, level=level, case="impossible")
    shown = eliminated(problem.solution.steps["plan"].reduction)
    row = contradiction(shown.result)
    assert row is not None
    assert vstack(shown.start, shown.result).rank() == shown.start.rank() == shown.result.rank()
    if shown.stages:
        assert [step.row for step in shown.stages[-1].operations] == [row]
