"""With `working`, a bare `none` earns little; and each method ends at the key."""

import pytest

import eigensheet as es
from eigensheet.algebra import Poly
from eigensheet.generator.methods import gains, riccati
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


@pytest.mark.parametrize("family", ["lqr", "kalman-filter"])
@pytest.mark.parametrize("seed", range(1, 6))
def test_the_companion_form_solves_the_same_riccati_equation(family, seed):
    found = es.problem(family, seed, level=2).solution.steps["found"]
    changed = riccati.companion(found)
    assert changed.inner.method == "Entrywise"
    assert changed.inner.P == changed.T.T @ found.P @ changed.T


@pytest.mark.parametrize("family", ["lqr", "kalman-filter"])
@pytest.mark.parametrize("seed", range(1, 6))
def test_the_pattern_of_p_keeps_the_gain_and_the_chosen_entries_fix_it(family, seed):
    found = es.problem(family, seed, level=3).solution.steps["found"]
    rest = riccati.linear(found)
    assert rest.known @ found.B == found.K.T @ found.R
    assert all((share @ found.B).is_zero and share == share.T for share in rest.shares)
    gap = found.route.M - found.A.T @ rest.known - rest.known @ found.A
    assert list(rest.equations.augmented.columns[-1].entries) == [gap[at] for at in rest.used]
    assert not rest.equations.chosen
    weights, constant = rest.times(found.A, 0, 1)
    values = [found.P[at] for at in rest.unknowns]
    assert sum(w * x for w, x in zip(weights, values, strict=True)) + constant == found.PA[0, 1]


def test_the_reference_gain_follows_from_a_slip_in_the_equilibrium():
    given = {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 0]", "poles": "-2, -3"}
    problem = es.problem("reference-tracking", given=given, working=True)
    result = es.grade(problem, {"K": "[4 2]", "equilibria": "[1; 0; -2]", "gain": "2"})
    assert [result[name].status for name in ("equilibria", "gain")] == ["incorrect", "carried"]


def test_none_counts_beside_the_eigenvalue_that_shows_it():
    given = {"A": "[1 0; 0 2]", "B": "[1; 0]", "C": "[1 1]"}
    problem = es.problem("output-feedback", given=given, working=True)
    nothing = dict.fromkeys(("Ac", "Bc", "Cc", "Dc"), "none")
    assert es.grade(problem, {**nothing, "uncontrollable": "2"})["Ac"].score == 1
    assert es.grade(problem, {**nothing, "uncontrollable": "1"})["Ac"].score == 0


@pytest.mark.parametrize(
    ("C", "uncontrollable", "unobservable", "score"),
    [
        ("[0 1]", "2", "1", 1),
        ("[0 1]", "2", "5", 1),
        ("[0 1]", "5", "1", 1),
        ("[0 1]", "", "1", 1),
        ("[0 1]", "1", "2", 0),
        ("[0 1]", "none", "none", 0),
        ("[1 1]", "5", "none", 0),
    ],
)
def test_either_failing_condition_proves_none(C, uncontrollable, unobservable, score):
    given = {"A": "[1 0; 0 2]", "B": "[1; 0]", "C": C}
    problem = es.problem("output-feedback", given=given, working=True)
    nothing = dict.fromkeys(("Ac", "Bc", "Cc", "Dc"), "none")
    shown = {"uncontrollable": uncontrollable, "unobservable": unobservable}
    marks = es.grade(problem, nothing | shown)
    assert {marks[name].score for name in nothing} == {score}
