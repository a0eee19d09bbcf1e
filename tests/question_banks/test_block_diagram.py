import random

import pytest

import eigensheet as es
from eigensheet.algebra import ProblemError
from eigensheet.generator.audit.opinion import opinion_faults
from eigensheet.typeset.html import solution_html
from eigensheet.typeset.terminal import statement_text

LOOP = "r -> e -> P -> y; y -> H -> -e"


def posed(diagram, **more):
    return es.problem("block-diagram", given={"diagram": diagram, **more})


@pytest.mark.parametrize("seed", range(12))
def test_any_wiring_agrees_with_its_equations(seed):
    rng = random.Random(seed)
    sides = [
        f"{rng.choice('reaby')} -> H{k} -> {rng.choice('+-')}{rng.choice('eaby')}" for k in "123"
    ]
    blocks = "P = 1/(s+1); Q = 2/s; H1 = 3; H2 = 1/(s+4); H3 = 0.5"
    problem = posed("; ".join(["r -> e -> P -> a -> b -> Q -> -y", *sides, blocks]))
    assert not list(opinion_faults(problem))
    assert es.problem("block-diagram", given=problem.givens).key == problem.key
    assert "Check" in solution_html(problem, 1)


def test_the_diagram_may_be_a_list():
    assert posed([*LOOP.split(";"), "P = 1/s", "H = 2"]) == posed(LOOP + "; P = 1/s; H = 2")


def test_blocks_may_be_letters():
    problem = posed(LOOP, symbols="P, H")
    assert es.grade(problem, {"G": "P/(1 + P H)"})["G"].status == "correct"
    assert es.grade(problem, {"G": "P/(1 - P H)"})["G"].mistake == "feedback sign"
    assert "e is r, minus y through H." in " ".join(statement_text(problem).split())


@pytest.mark.parametrize(
    ("diagram", "message"),
    [
        (LOOP + "; P = 2", "H = 1/"),
        (LOOP + "; P = 2; H = 1; F = 3", "on no path"),
        (LOOP + "; P = 2; H = -1/2", "gain 1 for every s"),
        ("r -> P -> y; y -> -r; P = 2", "ends at the input"),
        ("r -> P -> y; y -> -e; P = 2", "e is not a signal"),
        ("r -> 1/s -> y", "neither a signal"),
    ],
)
def test_a_faulty_diagram_is_explained(diagram, message):
    with pytest.raises(ProblemError, match=message):
        posed(diagram)
