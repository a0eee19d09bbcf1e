"""With `working`, a bare `none` earns little; and each method ends at the key."""

import pytest

import eigensheet as es
from eigensheet.algebra import Poly
from eigensheet.generator.methods import gains
from eigensheet.typeset.rendering import render

NAMES = [
    "pole-placement",
    "observer",
    "stabilizing-feedback",
    "output-feedback",
    "reference-tracking",
]
CASES = [(f.id, case) for f in es.families() if f.id in NAMES for case in f.cases]


@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize(("family", "case"), CASES)
def test_none_earns_at_most_a_quarter(family, case, level):
    problem = es.problem(family, 1, level=level, case=case, working=True)
    usual = es.problem(family, 1, level=1, working=True)
    assert [(f.name, f.about) for f in problem.fields] == [(f.name, f.about) for f in usual.fields]
    right = es.grade(problem, problem.key)
    assert {right[name].status for name in problem.key} == {"correct"}
    guess = es.grade(problem, dict.fromkeys(problem.key, "none"))
    earned = sum(guess[f.name].score * f.weight for f in problem.fields)
    assert 4 * earned <= sum(f.weight for f in problem.fields)
    assert render(problem, "problem").count("\\item") == render(problem, "solution").count("\\item")


@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize("family", ["pole-placement", "observer"])
@pytest.mark.parametrize("case", ["real", "fixed-mode"])
def test_the_key_solves_the_matched_equations(family, case, level):
    problem = es.problem(family, 2, level=level, case=case, method="coefficients")
    design = problem.solution.steps["design"]
    free, shares = gains.pair(design, problem.conventions).affine
    terms = (share * k for share, k in zip(shares, design.row.entries, strict=True))
    assert sum(terms, free) == Poly.from_roots(problem.values["poles"])
    assert "Ackermann" not in render(problem, "solution")
    forced = es.problem(family, 2, level=level, case=case, method="ackermann")
    assert "Ackermann" in render(forced, "solution")
