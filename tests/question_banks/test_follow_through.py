"""Later work on an earlier slip is carried, guesses are not, and what is said of a slip is true."""

import random

import pytest

import eigensheet as es

MASS = {"masses": "[4]", "springs": "[6, 5]", "dampers": "[0, 1]", "input": "[1]"}
ACCELERATION = ("mechanical-model", MASS | {"output": "[a1]"})
POSITION = ("mechanical-model", MASS | {"output": "[q1]"})
COIL = ("circuit-model", {"ladder": "[R(3) + L(2), C(1/4)]", "output": "[vL1]"})
POWER = ("cayley-hamilton", {"A": "[[-4, 1], [-9, 2]]", "power": "9"})
EIGHTH = ("cayley-hamilton", {"A": "[[-4, 1], [-9, 2]]", "power": "8"})
JORDAN = ("jordan-form", {"A": "[[1, 2], [3, 2]]", "B": "[[1], [0]]", "C": "[[1, 1]]"})
DEFECTIVE = ("jordan-form", {"A": "[[1, 1], [-1, 3]]"})
HIDDEN = {"A": "[[-1, 0], [0, -2]]", "B": "[[1], [0]]"}
HAUTUS = ("controllability", HIDDEN)
MINIMAL = ("minimality", HIDDEN | {"C": "[[1, 1]]"})
KALMAN = ("kalman-decomposition", HIDDEN | {"C": "[[3, 1]]"})
SPLIT = ("controllable-decomposition", HIDDEN | {"C": "[[3, 1]]"})
GROWING = ("external-stability", {"A": "[[0, 1], [2, -1]]", "B": "[[0], [1]]", "C": "[[1, 0]]"})
OBSERVER = (
    "reduced-observer",
    {"A": "[[1, 1], [6, -2]]", "B": "[[-2], [2]]", "C": "[[-1, 1]]", "poles": "[-2]"},
)
REALIZED = ("realization", {"G": "[[(2*s^2 + 7*s + 9)/(s^2 + 3*s + 2)]]"})
PAIR = ("jordan-structure", {"A": "[[0, 2, 0], [-2, 0, 0], [0, 0, 3]]"})
SUBSPACES = (
    "subspaces",
    {"A": "[[1, 2, 2], [0, 2, 0], [0, 0, 2]]", "B": "[[1], [0], [0]]", "C": "[[1, 0, 0]]"},
)
ROUTH = ("routh", {"p": "s^3 + 2*s^2 + 3*s + 2"})
SAMPLED = ("sampling", {"A": "[[0, 1], [-1, 0]]", "B": "[[0], [1]]", "T": "pi"})


def last_mark(case, answers):
    family, given = case
    return es.grade(es.problem(family, given=given), answers)[list(answers)[-1]]


@pytest.mark.parametrize(
    ("case", "answers"),
    [
        (ACCELERATION, {"A": "[0 1; 11/4 -1/4]", "C": "[11/4 -1/4]"}),
        (ACCELERATION, {"A": "[0 1; -11 -1]", "C": "[-11 -1]"}),
        (ACCELERATION, {"B": "[0; 1]", "D": "1"}),
        (COIL, {"A": "[-3/2 1/2; 4 0]", "C": "[-3 1]"}),
        (COIL, {"B": "[2; 0]", "D": "4"}),
        (POWER, {"charpoly": "s^2 + 2s + 2", "remainder": "16s", "result": "[-64 16; -144 32]"}),
        (POWER, {"remainder": "9s", "result": "[-36 9; -81 18]"}),
        (EIGHTH, {"charpoly": "s^2 + 2s + 2", "remainder": "16", "result": "[16 0; 0 16]"}),
        (JORDAN, {"eigenvectors": "[1; -1], [3; 2]", "Q": "[3 1; 2 -1]"}),
        (JORDAN, {"eigenvalues": "-1, 3", "J": "[-1 0; 0 3]"}),
        (GROWING, {"eigenvalues": "-1, -2", "poles": "-1, -2"}),
        (PAIR, {"J": "[-j 0 0; 0 j 0; 0 0 3]", "minpoly": "(s^2 + 1)(s - 3)"}),
        (SUBSPACES, {"ctrb": "[1 1 1; 0 2 6; 0 2 6]", "reachable": "[1; 0; 0], [0; 1; 1]"}),
        (JORDAN, {"eigenvalues": "4, 4", "eigenvectors": "[2; 3]", "J": "[4 1; 0 4]"}),
        (HAUTUS, {"eigenvalues": "-1, 2", "uncontrollable": "none", "controllable": "yes"}),
        (MINIMAL, {"eigenvalues": "-1, 2", "controllable": "yes"}),
        (KALMAN, {"Ahat": "[-1 0; 0 -2]", "Bhat": "[2; 0]", "Chat": "[3 1]", "G": "6/(s+1)"}),
        (GROWING, {"eigenvalues": "-1, -2", "G": "1/((s+1)(s+2))"}),
        (GROWING, {"eigenvalues": "-1, -2", "bibo": "yes"}),
        (GROWING, {"impulse": "exp(-t)/3 - exp(-2t)/3", "bibo": "yes"}),
        (REALIZED, {"Gsp": "(4s^2 + 13s + 13)/(s^2 + 3s + 2)", "D": "-2"}),
        (ROUTH, {"column": "1, 2, -2, 2", "unstable_roots": "2"}),
        (SAMPLED, {"Ad": "[-1 1; 0 -1]", "Bd": "[2; 1]", "controllable": "yes"}),
    ],
)
def test_work_on_a_slip_is_carried(case, answers):
    assert last_mark(case, answers).status == "carried"


@pytest.mark.parametrize(
    ("case", "answers"),
    [
        (ACCELERATION, {"A": "[1 2; 3 4]", "C": "[3 4]"}),
        (ACCELERATION, {"A": "[0 1; 0 0]", "C": "[0 0]"}),
        (ACCELERATION, {"B": "[1/4; 0]", "D": "0"}),
        (POSITION, {"A": "[0 1; 11/4 -1/4]", "C": "[11/4 -1/4]"}),
        (POWER, {"remainder": "s", "result": "[-4 1; -9 2]"}),
        (POWER, {"remainder": "2s", "result": "[-8 2; -18 4]"}),
        (JORDAN, {"eigenvectors": "[1; 2], [3; 4]", "Q": "[1 3; 2 4]"}),
        (DEFECTIVE, {"eigenvalues": "5, 7", "diagonalizable": "yes"}),
        (HAUTUS, {"uncontrollable": "none", "controllable": "yes"}),
        (MINIMAL, {"eigenvalues": "5, 7", "controllable": "yes"}),
        (KALMAN, {"Ahat": "[5 0; 0 7]", "Bhat": "[1; 0]", "Chat": "[1 1]", "G": "1/(s-5)"}),
        (GROWING, {"impulse": "exp(-7t)", "bibo": "yes"}),
        (ROUTH, {"column": "1, 2, -7, 2", "unstable_roots": "2"}),
        (JORDAN, {"Bhat": "[1; 1]"}),
        (JORDAN, {"J": "[-1 0; 0 4]", "Chat": "[0 7]"}),
        (SPLIT, {"Bhat": "[7; 0]"}),
        (SPLIT, {"Q": "[1 2; 3 4]", "Bhat": "[7; 0]"}),
        (SPLIT, {"Q": "[0 0; 0 0]", "Chat": "[7 5]"}),
        (OBSERVER, {"Abar": "[-2]", "Bbar": "[1]"}),
    ],
)
def test_a_guess_earns_nothing(case, answers):
    assert last_mark(case, answers).score == 0


@pytest.mark.parametrize(("case", "name"), [(JORDAN, "Bhat"), (SPLIT, "Chat"), (OBSERVER, "Bbar")])
def test_the_matrix_of_the_key_is_right_by_itself(case, name):
    key = es.problem(case[0], given=case[1]).key[name]
    assert last_mark(case, {name: key}).status == "correct"


def test_a_carried_answer_is_not_blamed():
    answers = {"charpoly": "s^2 + 2s + 2", "remainder": "16s", "result": "[-64 16; -144 32]"}
    result = es.grade(es.problem(POWER[0], given=POWER[1]), answers)
    assert "mistake lies" in result["remainder"].message
    assert "mistake lies" not in result["result"].message


@pytest.mark.parametrize("seed", range(10))
def test_only_exponentials_are_told_of_their_exponents(seed):
    a, b, c = random.Random(seed).sample(range(2, 9), 3)
    for term in (f"{b}*t", f"{b}*t**3", f"{b}*sin({c}*t)"):
        assert "exponent" not in es.compare("time", f"{a} + {term}", f"{a} - {term}").message
    assert "exponent" in es.compare("time", f"{a} + exp(-{b}*t)", f"{a} + exp({b}*t)").message


def test_a_mistake_that_comes_out_as_zero_is_not_read_into_a_zero():
    given = {"A": "[[-1, 1], [0, -2]]", "B": "[[0], [1]]", "C": "[[1, 0]]"}
    assert last_mark(("transfer-function", given), {"G": "0"}).mistake is None


def test_rounding_is_not_blamed_for_a_decimal_that_is_far_off():
    assert "round" not in es.compare("number", "2/3", "7.531").message
