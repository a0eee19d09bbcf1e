"""Canonical forms, pole placement, observers, stabilization and reference tracking."""

import numpy as np
import pytest
from scipy.signal import place_poles

import eigensheet as es
from eigensheet.algebra import Poly, ProblemError, charpoly, uncontrollable_polynomial
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.placement import placement
from eigensheet.typeset.rendering import render

A, B = "[-3 2 -1; -2 1 0; 3 -2 0]", "[-1; 0; 1]"
DUAL = {"A": "[-3 -2 3; 2 1 -2; -1 0 0]", "C": "[-1 0 1]"}
PLACING = {"A": A, "B": B, "poles": "[-2, -3, -3]"}
TRACKING = {"A": "[0 1; 2 -1]", "B": "[0; 1]", "C": "[3 1]", "poles": "[-2, -3]"}
TWO_BY_TWO = {"A": "[1 1; 0 2]", "B": "[1 0; 0 1]", "C": "[1 0; 0 1]", "poles": "[-1, -2]"}
OTHER = {"similarity": "z=Tx", "feedback": "u=Fx", "companion": "first-row"}


def marks(family, given, conventions=None, **answers):
    result = es.grade(es.problem(family, given=given, conventions=conventions), answers)
    return [result[name].mistake or result[name].status for name in answers]


def typed(M, digits=5):
    return str([[float(f"{x:.{digits}g}") for x in row] for row in M])


def test_any_pair_gets_any_polynomial_that_holds_its_fixed_modes():
    rng, helped = Stream("sparse pairs"), 0
    for _ in range(60):
        n, m = rng.integer(1, 5), rng.integer(1, 3)
        A, B = (rng.matrix(n, k).map(lambda x: x * rng.chance(1, 3)) for k in (n, m))
        fixed = uncontrollable_polynomial(A, B)
        desired = fixed * Poly([7, 1]) ** (n - fixed.degree)
        design = placement(A, B, desired)
        helped += design.K0 is not None
        assert charpoly(A - B @ design.K) == desired
        assert (placement(A, B, Poly([77, 1]) ** n).K is None) == (fixed.degree > 0)
    assert helped > 3


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ({"Q": "[-1 0 1; 0 2 2; 1 -1 0]"}, ["other companion form"]),
        ({"Q": "[1 2 -1; -2 2 0; 2 -3 1]"}, ["coefficients left out"]),
        ({"Q": "[2 0 -2; 4 4 0; 0 -2 2]"}, ["B not in form"]),
        ({"Ahat": "[-2 -4 -1; 1 0 0; 0 1 0]"}, ["other companion form"]),
        ({"Ahat": "[0 1 0; 0 0 1; 1 4 2]"}, ["coefficient signs"]),
        (
            {
                "charpoly": "s^3+2s^2+5s+1",
                "Q": "[0 0 -1; 2 2 0; 1 -1 1]",
                "Ahat": "[0 1 0; 0 0 1; -1 -5 -2]",
            },
            ["incorrect", "carried", "carried"],
        ),
        ({"charpoly": "s^3", "Ahat": "[0 1 0; 0 0 1; 0 0 0]"}, ["incorrect", "incorrect"]),
    ],
)
def test_slips_in_the_controllable_form(answers, expected):
    assert marks("controllable-form", {"A": A, "B": B}, **answers) == expected


def test_the_observable_form_is_the_transpose_of_the_dual():
    T, Ahat = "[1 2 0; 0 2 -1; -1 0 1]", "[0 0 -1; 1 0 -4; 0 1 -2]"
    assert marks("observable-form", DUAL, {"similarity": "z=Tx"}, T=T, Ahat=Ahat) == ["correct"] * 2
    assert marks("observable-form", DUAL, Q=T) == ["inverse of the transformation"]
    first = {"T": "[-1 0 1; 0 2 -1; 1 2 0]", "Ahat": "[-2 1 0; -4 0 1; -1 0 0]"}
    assert marks("observable-form", DUAL, OTHER, **first) == ["correct"] * 2


@pytest.mark.parametrize("seed", range(3))
def test_scipy_finds_other_gains_that_are_right(seed):
    problem = es.problem("pole-placement", seed=seed, level=3, case="real")
    A, B = (np.array(problem.values[name].rows, float) for name in "AB")
    K = place_poles(A, B, [float(x) for x in problem.values["poles"]]).gain_matrix
    dual = {"A": A.T.tolist(), "C": B.T.tolist(), "poles": problem.givens["poles"]}
    assert marks("pole-placement", problem.givens, K=typed(K)) == ["correct"]
    assert marks("observer", dual, OTHER, G=typed(K.T)) == ["correct"]
    assert marks("pole-placement", problem.givens, K=typed(K * 1.02)) == ["incorrect"]


def test_slips_in_pole_placement():
    assert marks("pole-placement", PLACING, K="[3 -10 -3]") == ["sign convention"]
    assert marks("pole-placement", PLACING, OTHER, F="[-3 10 3]") == ["sign convention"]
    assert marks("pole-placement", PLACING, K="[17 17 6]") == ["not transformed back"]
    assert marks("pole-placement", PLACING, K="none") == ["incorrect"]
    observing = {**DUAL, "poles": PLACING["poles"]}
    assert marks("observer", observing, L="[3; -10; -3]") == ["sign convention"]
    unmoved = {"charpoly": "s^3+2s^2+4s+1", "K": "[0 0 0]"}
    assert marks("pole-placement", PLACING, **unmoved) == ["open loop", "incorrect"]


def test_any_gain_for_a_wrong_polynomial_is_carried():
    given = {name: TWO_BY_TWO[name] for name in ("A", "B", "poles")}
    assert marks("pole-placement", given, charpoly="s^2+4s+3", K="[2 0; 0 5]")[1] == "carried"


def test_a_gain_has_to_be_real():
    given = {"A": "[0 0; 0 0]", "B": "[1 0; 0 1]"}
    K = "[1+j, 0; 0, 1-j]"
    assert marks("pole-placement", {**given, "poles": "[-1+j, -1-j]"}, K=K) == ["incorrect"]
    assert marks("stabilizing-feedback", given, K=K) == ["incorrect"]


@pytest.mark.parametrize(
    ("A", "K", "expected"),
    [
        ("[1 1; 0 -2]", "[1.01 57]", "correct"),
        ("[1 1; 0 -2]", "[1 0]", "on the boundary"),
        ("[1 1; 0 -2]", "[-3 0]", "sign convention"),
        ("[1 1; 0 -2]", "none", "incorrect"),
        ("[1 1; 0 0]", "none", "correct"),
        ("[1 1; 0 2]", "[5 5]", "incorrect"),
    ],
)
def test_stabilizing_a_pair_that_is_not_controllable(A, K, expected):
    assert marks("stabilizing-feedback", {"A": A, "B": "[1; 0]"}, K=K) == [expected]


def test_the_reference_gain():
    assert marks("reference-tracking", TRACKING, K="[8 4]", gain="2") == ["correct"] * 2
    assert marks("reference-tracking", TRACKING, OTHER, F="[-8 -4]", gain="2") == ["correct"] * 2
    assert marks("reference-tracking", TRACKING, K="[11 4]", gain="3") == ["incorrect", "carried"]
    assert marks("reference-tracking", TRACKING, gain="1/2") == ["not inverted"]
    assert marks("reference-tracking", TRACKING, gain="-2/3") == ["open loop"]
    assert marks("reference-tracking", {**TRACKING, "C": "[0 1]"}, gain="none") == ["correct"]


@pytest.mark.parametrize(
    ("K", "gain", "expected"),
    [
        ("[2 1; 0 4]", "[1 0; 0 2]", ["correct", "correct"]),
        ("[3 1; 0 3]", "[2 0; 0 1]", ["correct", "correct"]),
        ("[3 1.333; 0 3]", "[2 1/3; 0 1]", ["correct", "correct"]),
        ("[3 1; 0 3]", "[1 0; 0 2]", ["correct", "incorrect"]),
        ("[3 1; 0 5]", "[2 0; 0 3]", ["incorrect", "carried"]),
        ("[3 1; 0", "[2 0; 0 1]", ["invalid", "correct"]),
    ],
)
def test_with_two_inputs_the_reference_gain_belongs_to_the_own_feedback(K, gain, expected):
    assert marks("reference-tracking", TWO_BY_TWO, K=K, gain=gain) == expected


@pytest.mark.parametrize(
    ("family", "given", "reason"),
    [
        ("controllable-form", {"A": "[1 0; 0 1]", "B": "[1; 1]"}, "not controllable"),
        ("observable-form", {"A": "[1 0; 0 2]", "C": "[1 0]"}, "not observable"),
        ("pole-placement", {**PLACING, "poles": "[-1+j, -2, -3]"}, "conjugate"),
        ("pole-placement", {**PLACING, "poles": "[-2, -3]"}, "must be 3"),
        ("reference-tracking", {**TRACKING, "poles": "[0, -1]"}, "negative real part"),
        ("reference-tracking", {**TRACKING, "B": "[1; 1]", "poles": "[-4, -5]"}, "uncontrollable"),
    ],
)
def test_refusals(family, given, reason):
    with pytest.raises(ProblemError, match=reason):
        es.problem(family, given=given)


def test_the_solution_shows_where_the_chain_of_one_input_ends():
    problem = es.problem("pole-placement", seed=8803, level=3, method="coefficients")
    assert "A m_{3} = 2m_{1} + m_{2} + m_{3}" in render(problem, "solution")
