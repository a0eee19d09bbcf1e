"""Solving one equation at a time gives the rows that elimination gives."""

import re

import pytest

import eigensheet as es
from eigensheet.algebra import Matrix
from eigensheet.generator.methods.state_equations import one_at_a_time, signals
from eigensheet.typeset.rendering import render


@pytest.mark.parametrize("level", [1, 2, 3])
def test_the_inserted_signals_add_up_to_each_row(level):
    for seed in range(10):
        steps = es.problem("equation-model", seed, level=level).solution.steps
        found = one_at_a_time(
            steps["found"], len(steps["x"]), steps["x"] + steps["u"], steps["sides"]
        )
        assert sorted(step.place for step in found) == list(range(len(steps["found"])))
        for step in found:
            row = Matrix([step.signals.values()]) @ Matrix(step.meanings)
            assert row == Matrix([steps["found"][step.place].row])


def test_the_check_drives_the_input_and_adds_up():
    for seed in range(6):
        problem = es.problem("equation-model", seed, level=2, case="input-derivative")
        check = render(problem, "solution").split("Check.")[1].replace("{-}", "-")
        assert "hold the input at $1$" in check
        sums = re.findall(r"([-+\d ]+)=([-+\d ]+)", check.split("equations:")[1])
        assert len(sums) == 2
        for sides in sums:
            totals = {sum(map(int, re.findall(r"-?\d+", x.replace(" ", "")))) for x in sides}
            assert len(totals) == 1


def test_a_state_that_holds_the_input_gives_its_signal():
    q, u = ("q", 0), ("u", 0)
    assert signals([{q: 1, u: -2}, {u: 1}]) == {q: (1, 2), u: (0, 1)}


def test_equations_that_need_each_other_are_combined():
    given = {
        "equations": "2p' + q' + p = u; p' - q' + q = 0",
        "states": "p, q",
        "inputs": "u",
        "outputs": "p",
    }
    assert "the other unknowns cancel" in render(
        es.problem("equation-model", given=given), "solution"
    )


def test_a_rate_does_not_lean_on_an_output_that_comes_later():
    given = {"equations": "v = 2i + w; 3w' = i", "states": "w", "inputs": "v", "outputs": "i"}
    assert "from above" not in render(es.problem("equation-model", given=given), "solution")
