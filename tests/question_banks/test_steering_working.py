"""The elimination for an input sequence stops as soon as the answer shows."""

import pytest

import eigensheet as es
from eigensheet.algebra import vstack
from eigensheet.generator.methods.equations import contradiction, eliminated, in_turn
from eigensheet.generator.methods.steering import shortest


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


@pytest.mark.parametrize("case", ["unique", "many"])
@pytest.mark.parametrize("level", [2, 3])
@pytest.mark.parametrize("seed", range(1, 7))
def test_the_short_elimination_keeps_the_equations_and_gives_every_input(seed, level, case):
    plan = es.problem("discrete-steering", seed, level=level, case=case).solution.steps["plan"]
    shown = shortest(plan.reduction)
    assert vstack(shown.start, shown.result).rank() == shown.start.rank() == shown.result.rank()
    found = [j for _, j in in_turn(shown.result, plan.undetermined)]
    assert sorted([*found, *plan.undetermined]) == list(range(plan.matrix.ncols))
