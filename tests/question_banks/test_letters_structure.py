"""Structure and linear algebra with letters, against the same families with numbers."""

import re

import pytest

import eigensheet as es
from eigensheet.algebra import ProblemError
from eigensheet.typeset.rendering import render

SPRING = {"symbols": "m > 0, c > 0, k > 0", "A": "[0 1; -k/m -c/m]", "B": "[0; 1/m]", "C": "[1 0]"}
CHAIN = {"symbols": "a > 0, b > 0", "A": "[-a 1; 0 -b]", "B": "[0; 1]", "C": "[1 0]"}
SPIRAL = {"symbols": "a > 0, b > 0", "A": "[-a b; -b -a]", "B": "[b; 0]", "C": "[0 1]"}
HIDDEN = {
    "symbols": "a > 0, b > 0",
    "A": "[-a 1 0; 0 -a 0; 0 0 b]",
    "B": "[1; b; 0]",
    "C": "[0 a 0]",
}
CUBIC = {"symbols": "a, b, c", "A": "[0 1 0; 0 0 1; -a -b -c]", "B": "[0; 0; 1]", "C": "[1 0 0]"}
COUPLED = {"symbols": "a", "A": "[-1 a; 0 -2]", "B": "[0; 1]", "C": "[1 0]"}
POINTS = [{"a": 3, "b": 5, "c": 7, "k": 3, "m": 2}, {"a": 4, "b": 2, "c": 2, "k": 5, "m": 1}]

ANY_SYSTEM = [
    "controllability",
    "observability",
    "controllable-decomposition",
    "observable-decomposition",
    "kalman-decomposition",
    "stabilizability",
    "subspaces",
    "cayley-hamilton",
    "jordan-form",
    "jordan-structure",
]
FORMS = ["controllable-form", "observable-form"]
POSED = [
    *((family, system, None) for family in ANY_SYSTEM for system in (SPRING, SPIRAL, HIDDEN)),
    *((family, system, None) for family in FORMS for system in (SPRING, CUBIC, COUPLED)),
    ("jordan-tests", HIDDEN, None),
    ("jordan-form", CHAIN, None),
    ("gramian", CHAIN, None),
    ("gramian", SPIRAL, None),
    ("gramian", SPRING, ["W", "controllable"]),
    ("gramian", COUPLED, ["expAt", "W"]),
    ("cayley-hamilton", CUBIC, None),
    ("controllability", CUBIC, ["ctrb", "rank", "controllable"]),
    ("controllability", COUPLED, ["ctrb", "eigenvalues"]),
    ("controllable-decomposition", COUPLED, ["G"]),
    ("subspaces", COUPLED, ["ctrb", "obsv"]),
]


def givens(family, system):
    names = {g.name for f in es.families() if f.id == family for g in f.givens} | {"symbols"}
    return {name: text for name, text in {**system, "power": "5"}.items() if name in names}


def at(point, texts):
    def value(letter):
        return f"({point[letter[0]]})"

    letter = re.compile(r"\b[abckm]\b")
    return {name: letter.sub(value, text) for name, text in texts.items() if name != "symbols"}


def statuses(problem, answers):
    return {name: mark.status for name, mark in es.grade(problem, answers).items()}


@pytest.mark.parametrize(("family", "system", "ask"), POSED)
@pytest.mark.slow
def test_the_key_with_numbers_put_in_answers_the_numeric_problem(family, system, ask):
    given = givens(family, system)
    problem = es.problem(family, given=given, ask=ask)
    right = dict.fromkeys(problem.key, "correct")
    assert statuses(problem, problem.key) == right
    assert "real parameter" in render(problem, "problem")
    assert render(problem, "solution")
    for point in POINTS:
        numeric = es.problem(family, given=at(point, given), ask=ask)
        assert statuses(numeric, at(point, problem.key)) == right


@pytest.mark.parametrize(("family", "system", "ask"), POSED)
def test_a_formula_with_a_wrong_letter_is_marked_wrong(family, system, ask):
    problem = es.problem(family, given=givens(family, system), ask=ask)
    for name in {"eigenvalues", "J", "charpoly", "W", "ctrb", "obsv", "G"} & set(problem.key):
        slip = re.sub(r"\b([ak])\b", r"(\1+1)", problem.key[name])
        if slip != problem.key[name]:
            assert statuses(problem, problem.key | {name: slip})[name] in ("incorrect", "partial")


def test_another_jordan_basis_is_right_and_a_wrong_one_is_not():
    problem = es.problem("jordan-form", given=givens("jordan-form", CHAIN), ask=["Q", "J"])
    J = "[-b 0; 0 -a]"
    assert set(statuses(problem, {"Q": "[1 b; a-b 0]", "J": J}).values()) == {"correct"}
    assert statuses(problem, {"Q": "[1 b; a+b 0]", "J": J})["Q"] == "incorrect"


@pytest.mark.parametrize("family", sorted({*ANY_SYSTEM[:7], "gramian"}))
def test_a_rank_that_depends_on_the_letters_is_not_asked(family):
    with pytest.raises(ProblemError, match=r"depends on the value of a.*parameter-controllability"):
        es.problem(family, given=givens(family, COUPLED))
    settled = es.problem(family, given=givens(family, COUPLED | {"symbols": "a != 0"}))
    assert list(settled.key) == list(es.problem(family, seed=1).key)


def test_a_pivot_is_chosen_that_needs_no_further_assumption():
    given = {"symbols": "a, b", "A": "[a 1 0; 0 a b; 0 0 1]"}
    assert r"Assume that $a \neq 1$." in render(es.problem("jordan-form", given=given), "problem")


def test_what_a_formula_assumes_is_stated():
    problem = es.problem("jordan-form", given=givens("jordan-form", CHAIN))
    assert r"a \neq b" in render(problem, "problem")
    assert r"a \neq b" in render(problem, "solution")
    assert not es.problem(
        "controllability", given=givens("controllability", CHAIN)
    ).solution.assumed


@pytest.mark.parametrize(
    ("symbols", "A", "B", "values"),
    [
        ("gamma", "[-3 3; gamma -4]", "[1; 0]", "γ = 0"),
        ("k", "[0 k; 1 0]", "[2; 1]", "4"),
        ("a", "[0 a^2; 1 0]", "[2; 1]", "a = 2, a = -2"),
        ("a > 0", "[0 a^2; 1 0]", "[2; 1]", "2"),
        ("a >= 2", "[0 a^2; 1 0]", "[2; 1]", "2"),
        ("a > 2", "[0 a^2; 1 0]", "[2; 1]", "none"),
        ("R", "[-1/R 0; 0 -2]", "[1/R; 1]", "1/2"),
        ("a", "[1 0; 0 2]", "[a^3-a-1 a; 1 0]", "none"),
    ],
)
def test_the_parameter_takes_its_name_and_range_from_symbols(symbols, A, B, values):
    problem = es.problem("parameter-controllability", given={"symbols": symbols, "A": A, "B": B})
    assert statuses(problem, {"values": values}) == {"values": "correct"}
    assert statuses(problem, {"values": "7"}) == {"values": "incorrect"}
    assert ("$k$" in render(problem, "solution")) == (symbols == "k")
