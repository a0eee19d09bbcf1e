"""Guessing does not pay under `working = true`, and the Hautus methods agree with the ranks."""

import pytest

import eigensheet as es
from eigensheet.algebra import charpoly
from eigensheet.generator.methods import hautus
from eigensheet.typeset.rendering import render

FAMILIES = [
    "controllability",
    "observability",
    "stabilizability",
    "subspaces",
    "jordan-tests",
    "minimality",
    "parameter-controllability",
    "discrete-controllability",
    "discrete-steering",
    "ltv-controllability",
    "ltv-observability",
]


def share(p, answers):
    marks = p.mark(answers).marks
    return sum(f.weight * marks[f.name].score for f in p.fields) / sum(f.weight for f in p.fields)


def variants(name, level, **options):
    cases = next(f for f in es.families() if f.id == name).cases
    return [es.problem(name, s, level=level, case=c, **options) for c in cases for s in (1, 2)]


@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.slow
def test_a_guess_earns_at_most_a_quarter(name, level):
    prompts = set()
    for p in variants(name, level, working=True):
        prompts.add(tuple((f.name, f.kind, f.about, f.weight) for f in p.fields))
        assert share(p, p.key) == pytest.approx(1)
        for word in ("yes", "no"):
            guess = {f.name: word if f.kind.shape == "choice" else "none" for f in p.fields}
            assert share(p, guess) <= 0.25 + 1e-9
        statement = render(p, "problem")
        assert all(f".{f.name}".replace("_", "\\_") in statement for f in p.fields)
        assert render(p, "solution")
    assert len(prompts) == 1


@pytest.mark.parametrize(
    ("name", "given", "answers"),
    [
        (
            "parameter-controllability",
            {"A": "[1 k; 0 2]", "B": "[1; 1]"},
            {"ctrb": "[1, 1+k; 1, 3]", "det": "2-k", "values": "2"},
        ),
        (
            "parameter-controllability",
            {"A": "[1, 1/m; 0, 2]", "B": "[1; 1]", "symbols": "m > 0"},
            {"ctrb": "[1, 1+1/m; 1, 3]", "det": "2-1/m", "values": "1/2"},
        ),
        (
            "discrete-steering",
            {"A": "[1 1; 0 1]", "B": "[0; 1]", "x0": "1, 1", "x1": "5, 4", "steps": "2"},
            {"R": "[1 0; 1 1]", "d": "2, 4", "u": "2, 2"},
        ),
    ],
)
def test_a_slip_in_the_working_is_followed(name, given, answers):
    p = es.problem(name, given=given, working=True)
    assert share(p, p.key) == pytest.approx(1)
    assert render(p, "solution")
    assert p.mark(answers).marks[list(answers)[-1]].status == "carried"


@pytest.mark.parametrize("level", [2, 3])
@pytest.mark.parametrize("name", ["controllability", "observability"])
def test_eigenvectors_find_what_the_ranks_find(name, level):
    for p in variants(name, level):
        test, pencils = p.context["test"], p.context["hautus"]
        for trial in hautus.trials(pencils):
            N, V = trial.shifted, trial.vectors
            assert (N @ V if test.dual else V @ N).is_zero
            assert trial.passes == (trial.value not in pencils.failing)
        if not test.passes:
            hidden = charpoly(hautus.missed(test).L)
            assert {x for x in p.context["spectrum"].values if not hidden(x)} == {*pencils.failing}


def test_a_dense_determinant_of_functions_is_taken_at_one_time():
    problem = es.problem("ltv-controllability", seed=501, level=3)
    text = render(problem, "solution")
    assert r"\det M(0)" in text and r"-24 \neq 0" in text
    assert r"\det M(t)" not in text


def test_relations_from_the_rank_test_settle_the_hautus_test():
    text = render(es.problem("controllability", seed=124, level=3), "solution")
    hautus_part = text[text.index("By the Hautus test") :]
    assert "xrightarrow" not in hautus_part and "r_{1}A" in hautus_part


def test_an_input_along_an_eigenvector_moves_that_mode_alone():
    given = {"A": "[2 1 0; 0 3 1; 0 0 -1]", "B": "[1; 0; 0]"}
    text = render(es.problem("controllability", given=given), "solution")
    assert "$AB = 2B$" in text and "whereas $2$ passes" in text
