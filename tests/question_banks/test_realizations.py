"""The families realization, equivalence and minimality."""

import json
from pathlib import Path

import numpy as np
import pytest
import sympy
from scipy import signal

import eigensheet as es
from eigensheet.algebra import ProblemError, typed
from eigensheet.generator.constructions import unimodular
from eigensheet.generator.randomness import Stream

NTNU = {"A": "[-2 4; -1 3]", "B": "[8; 2]", "C": "[1 -1]", "D": "[2]"}
SECOND = {"A2": "[-1]", "B2": "[2]", "C2": "[3]", "D2": "[2]"}
PAIR = {**NTNU, **SECOND, "Q": "[-1/2 1; -1/2 0]"}
DOUBLE_POLE = {"A": "[-1 0; 0 -1]", "B": "[1 0; 0 1]", "C": "[1 0; 0 1]"}
GIVENS = {
    "realization": {"G": "[(s+3)/(s+1); 1/((s+1)*(s+2))]"},
    "equivalence": PAIR,
    "minimality": NTNU,
}


def statuses(problem, answers):
    result = es.grade(problem, answers)
    return {result[name].status for name in answers}


@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_realization_in_any_basis_and_either_form_is_right(level):
    options = {"seed": 3, "level": level, "case": "repeated-pole"}
    problem = es.problem("realization", **options)
    other = es.problem("realization", **options, conventions={"companion": "first-row"})
    system = problem.context["form"].system
    moved = system.transformed(unimodular(Stream(level), system.n, 3))
    assert other.key["A"] != problem.key["A"]
    assert statuses(problem, other.key) == {"correct"}
    assert statuses(problem, {k: typed(M) for k, M in vars(moved).items()}) == {"correct"}


def test_the_realization_of_scipy_is_right():
    problem = es.problem("realization", given={"G": "(s^2+3*s+1)/(2*s^2+s+4)"})
    found = signal.tf2ss([1, 3, 1], [2, 1, 4])
    answers = {k: str(np.asarray(M).tolist()) for k, M in zip("ABCD", found, strict=True)}
    assert statuses(problem, answers) == {"correct"}


def test_guessing_that_there_is_no_realization_earns_little():
    guess = {"realizable": "no", **dict.fromkeys(["Gsp", "D", "d", "A", "B", "C"], "none")}
    results = {
        case: es.grade(es.problem("realization", seed=1, case=case), guess)
        for case in es.problem("realization", seed=1).family.cases
    }
    improper = results.pop("improper")
    assert improper.points <= 0.6 * improper.max_points
    assert [result.points for result in results.values()] == [0, 0, 0]


@pytest.mark.parametrize(
    ("family", "field", "answer", "mistake"),
    [
        ("realization", "Gsp", GIVENS["realization"]["G"], "polynomial part kept"),
        ("realization", "D", "[3; 1/2]", "value at zero"),
        ("realization", "d", "(s+1)^2 (s+2)", "not least"),
        ("equivalence", "Bhat", "[-2; -4]", "inverse of the transformation"),
        ("equivalence", "G2", "6/(s+1)", "D forgotten"),
        ("equivalence", "G2", "2 + 6/(s-1)", "eigenvalue signs flipped"),
        ("minimality", "G", "2 + (6s-62)/(s^2-s-2)", "cofactors not transposed"),
        ("minimality", "degree", "2", "cancelled pole kept"),
    ],
)
def test_known_mistakes_are_named(family, field, answer, mistake):
    problem = es.problem(family, given=GIVENS[family])
    assert es.grade(problem, {field: answer})[field].mistake == mistake


@pytest.mark.parametrize(
    ("family", "slip", "later", "status"),
    [
        ("realization", {"d": "s^2+3s+5"}, {"A": "[0 1; -5 -3]"}, "carried"),
        ("realization", {"Gsp": "[2/(s+1); 1/(s+3)]"}, {"d": "(s+1)(s+3)"}, "carried"),
        ("realization", {"Gsp": "[1/s; 1/s]"}, {"d": "s"}, "incorrect"),
        ("equivalence", {"G2": "6/(s+1)"}, {"zero_state": "no"}, "carried"),
        ("minimality", {"G": "1/(s^2+1)"}, {"degree": "2", "minimal": "yes"}, "carried"),
    ],
)
def test_follow_through(family, slip, later, status):
    result = es.grade(es.problem(family, given=GIVENS[family]), slip | later)
    assert {result[name].status for name in later} == {status}


def test_the_degree_can_exceed_that_of_the_common_denominator():
    problem = es.problem("minimality", given=DOUBLE_POLE)
    assert (problem.key["degree"], problem.key["minimal"]) == ("2", "yes")
    assert es.grade(problem, {"degree": "1"})["degree"].mistake == "minors forgotten"


def test_either_letter_states_the_same_change_under_either_convention():
    by_t = {**NTNU, **SECOND, "T": "[0 -2; 1 -1]"}
    under_t = es.problem("equivalence", given=PAIR, conventions={"similarity": "z=Tx"})
    assert sympy.sympify(under_t.givens["T"]) == [[0, -2], [1, -1]]
    assert "Q" not in under_t.givens
    assert es.problem("equivalence", given=by_t) == es.problem("equivalence", given=PAIR)
    assert under_t.key == es.problem("equivalence", given=PAIR).key


def test_systems_that_are_neither_controllable_nor_observable_are_told_apart():
    lines = (Path(__file__).parent / "awkward" / "equivalence.jsonl").read_text().splitlines()
    keys = [es.problem("equivalence", given=json.loads(line)).key for line in lines[:3]]
    assert [key["zero_state"] for key in keys] == ["yes"] * 3
    assert [key["algebraic"] for key in keys] == ["yes", "no", "no"]


@pytest.mark.parametrize(
    ("family", "given", "reason"),
    [
        ("equivalence", {**PAIR, "Q": "[1 1; 1 1]"}, "singular"),
        ("equivalence", {**PAIR, "T": "[1 0; 0 1]"}, "not the inverse"),
        ("realization", {"G": "1/(s^3+s+1)", "form": "modal"}, "quadratic factors"),
        ("realization", {"G": "[1/s^6, 1/(s+1)^6]"}, "24 states"),
    ],
)
def test_refusals_give_the_reason(family, given, reason):
    with pytest.raises(ProblemError, match=reason):
        es.problem(family, given=given)
