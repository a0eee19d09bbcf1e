"""The families that rest on a polynomial: Routh, Kharitonov, minimal and characteristic."""

import random
from fractions import Fraction

import numpy as np
import pytest
import sympy

import eigensheet as es
from eigensheet.algebra import Poly, ProblemError
from eigensheet.generator.steps.routh import routh_table

# Coefficients from the constant term up, with the roots right of the axis and on it.
FACTORS = [
    ([0, 1], 0, 1),
    ([1, 1], 0, 0),
    ([-1, 1], 1, 0),
    ([1, 0, 1], 0, 2),
    ([4, 0, 1], 0, 2),
    ([1, 1, 1], 0, 0),
    ([1, -1, 1], 2, 0),
    ([1, 0, 0, 0, 1], 2, 0),
    ([3, 2, 2, 1, 1], 2, 0),
    ([1, 0, 0, 0, 0, 1], 2, 0),
    ([1, 1, 0, 1], 2, 0),
]
JORDAN = {"A": "[2 1 0 0; 0 2 1 0; 0 0 2 0; 0 0 0 2]"}
POWER = {"A": "[1 2; 3 0]", "power": 4}
INTERVALS = {"lower": "[15 20 2 1]", "upper": "[19 24 3 2]"}


def marks(family, given, **answers):
    return es.grade(es.problem(family, given=given), answers)


def test_the_table_counts_roots_whatever_degenerates():
    rng, both = random.Random(1), 0
    for _ in range(500):
        p, right, on_axis = Poly([rng.choice((1, -2))]), 0, 0
        for factor, more_right, more_on_axis in rng.choices(FACTORS, k=rng.randint(1, 4)):
            p, right, on_axis = p * Poly(factor), right + more_right, on_axis + more_on_axis
        table = routh_table(p)
        assert (table.right, table.on_axis) == (right, on_axis), p
        assert table.is_stable == (right + on_axis == 0)
        both += len({row.vanished for row in table.replaced}) == 2
    assert both > 20


def test_ranges_agree_with_numerical_roots():
    rng, solved = random.Random(2), 0
    for _ in range(40):
        lines = [(rng.randint(-1, 5), rng.choice((0, 0, 1, -1))) for _ in range(rng.randint(3, 5))]
        text = " + ".join(f"({a} + ({b})*k)*s^{i}" for i, (a, b) in enumerate(lines))
        try:
            found = es.problem("routh-parameter", given={"p": text}).fields[0].key
        except ProblemError:
            continue
        solved += 1
        for k in (Fraction(7 * i + 3, 14) for i in range(-16, 16)):
            roots = np.roots([float(a + b * k) for a, b in reversed(lines)])
            assert (k in (found or ())) == all(roots.real < -1e-9), (text, k)
    assert solved > 30


@pytest.mark.parametrize(
    ("family", "given", "field", "answer"),
    [
        ("routh", {"p": [1, 2, 4, 3]}, "column", "[1; 2; 2.5; 3]"),
        ("routh-parameter", {"p": "[1 3 3 k]"}, "range", "(0, 9)"),
        ("routh-parameter", {"p": "k*s^3+s^2+s+1"}, "range", "0 <= k < 1"),
        ("routh-parameter", {"p": "k*s^2+(k-1)*s+k-2"}, "range", "k > 2 or k <= 0"),
        ("routh-parameter", {"p": "s^3+k*s^2+k*s+k+1"}, "range", "k > (1+sqrt(5))/2"),
        ("routh-parameter", {"p": "s^3+k*s+1"}, "range", "none"),
        ("kharitonov", {"lower": [1, 1], "upper": [2, 1]}, "polynomials", "1+s, s+2, 2+s, s+1"),
        ("jordan-structure", JORDAN, "J", "[2 0 0 0; 0 2 1 0; 0 0 2 1; 0 0 0 2]"),
        ("jordan-structure", JORDAN, "minpoly", "(s-2)^3"),
        (
            "parameter-controllability",
            {"A": "[0 1; 2 0]", "B": "[1; k]"},
            "values",
            "1.414, -1.414",
        ),
        ("parameter-controllability", {"A": "[0 1; -1 0]", "B": "[1; k]"}, "values", "none"),
    ],
)
def test_right_answers(family, given, field, answer):
    assert marks(family, given, **{field: answer})[field].status == "correct"


@pytest.mark.parametrize(
    ("family", "given", "field", "answer", "mistake"),
    [
        ("routh", {"p": "[1 2 4 3]"}, "column", "1, 2, -5/2, 3", "cross product reversed"),
        ("routh", {"p": "[1 2 4 3]"}, "column", "1, 2, 5, 3", "pivot not divided out"),
        ("routh", {"p": "[1 2 1 8]"}, "unstable_roots", "1", "negative entries counted"),
        ("routh", {"p": "(s^2+1)*(s+1)"}, "unstable_roots", "2", "axis roots counted"),
        ("routh-parameter", {"p": "[1 3 3 k]"}, "range", "k > 0", "coefficients only"),
        ("routh-parameter", {"p": "[1 3 3 k]"}, "range", "k < 9", "last row forgotten"),
        (
            "kharitonov",
            INTERVALS,
            "polynomials",
            "15+20s+2s^2+s^3, 19+24s+3s^2+2s^3, 15+24s+2s^2+2s^3, 19+20s+3s^2+s^3",
            "ends alternate singly",
        ),
        (
            "kharitonov",
            INTERVALS,
            "polynomials",
            "19s^3+24s^2+2s+1, 19s^3+20s^2+2s+2, 15s^3+24s^2+3s+1, 15s^3+20s^2+3s+2",
            "coefficients reversed",
        ),
        (
            "jordan-structure",
            JORDAN,
            "J",
            "[2 1 0 0; 0 2 0 0; 0 0 2 0; 0 0 0 2]",
            "dot diagram transposed",
        ),
        ("jordan-structure", JORDAN, "minpoly", "(s-2)^4", "characteristic polynomial"),
        ("jordan-structure", JORDAN, "minpoly", "s-2", "each factor once"),
        ("cayley-hamilton", POWER, "remainder", "11s+30", "signs not changed"),
        ("cayley-hamilton", POWER, "remainder", "(s+6)^2", "not fully reduced"),
        ("cayley-hamilton", POWER, "result", "[1 16; 81 0]", "entrywise power"),
        ("cayley-hamilton", POWER, "result", "[55 68; 81 42]", "constant added everywhere"),
        ("parameter-controllability", {"A": "1", "B": "[k 1]"}, "values", "0", "one minor only"),
        ("parameter-controllability", {"A": "k-3", "B": "k"}, "values", "3", "A singular"),
        (
            "parameter-controllability",
            {"A": "1", "B": "k^2+1"},
            "values",
            "j, -j",
            "complex values",
        ),
    ],
)
def test_mistakes_are_named(family, given, field, answer, mistake):
    assert marks(family, given, **{field: answer})[field].mistake == mistake


def test_a_slip_is_followed_through_and_junk_is_not():
    quartic = {"p": "s^4+2*s^3+2*s^2+2*s+3"}
    for column, status in (("1, 2, 1, 4, 3", "carried"), ("1, 2, 7, 7, 3", "incorrect")):
        result = marks("routh", quartic, column=column, stable="yes", unstable_roots="0")
        assert result["stable"].status == result["unstable_roots"].status == status
    result = marks(
        "cayley-hamilton", POWER, charpoly="s^2-s-5", remainder="11s+30", result="[41 22; 33 30]"
    )
    assert result["remainder"].status == result["result"].status == "carried"
    result = marks("cayley-hamilton", POWER, charpoly="s^2", remainder="0", result="[0 0; 0 0]")
    assert result.points == 0
    J = "[2 1 0 0; 0 2 0 0; 0 0 2 1; 0 0 0 2]"
    assert marks("jordan-structure", JORDAN, J=J, minpoly="(s-2)^2")["minpoly"].status == "carried"
    own = "19+24s+2s^2+s^3, 19+20s+s^2+2s^3, 15+24s+3s^2+s^3, 15+20s+3s^2+2s^3"
    result = marks("kharitonov", INTERVALS, polynomials=own, stable="no")
    assert result["stable"].status == "carried"


def test_a_high_power_needs_no_eigenvalues():
    A = sympy.Matrix([[0, 1, 0], [0, 0, 1], [1, 1, 0]])
    result = marks(
        "cayley-hamilton", {"A": A.tolist(), "power": 100}, result=str((A**100).tolist())
    )
    assert result["result"].status == "correct"


@pytest.mark.parametrize(
    ("family", "given", "reason"),
    [
        ("routh", {"p": "5"}, "constant"),
        ("routh-parameter", {"p": "s^2+s+k^3-2"}, "no exact form"),
        ("routh-parameter", {"p": "s^2+s*exp(k)+1"}, "polynomial in k"),
        ("kharitonov", {"lower": "[1 1 0]", "upper": "[2 2 1]"}, "fixed degree"),
        ("kharitonov", {"lower": "[3 1]", "upper": "[2 1]"}, "above"),
        ("cayley-hamilton", {"A": "2", "power": "1/2"}, "whole number"),
        ("cayley-hamilton", {"A": "2", "power": 1000}, "digits"),
        ("parameter-controllability", {"A": "[1 0; 0 1]", "B": "[k; 1]"}, "every k"),
        ("parameter-controllability", {"A": "1", "B": "[k^3-2, 2k^3-4]"}, "no exact form"),
    ],
)
def test_refusals(family, given, reason):
    with pytest.raises(ProblemError, match=reason):
        es.problem(family, given=given)
