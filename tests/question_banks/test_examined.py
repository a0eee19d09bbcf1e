"""Textbook problems with incomplete, rounded and carried answers.

Decimals are what SciPy and NumPy give. A field stands for `name = text -> status`.
"""

import pytest

import eigensheet as es
from eigensheet.grader.marking import mark
from eigensheet.grader.marks import Rules

CHAIN = {"A": "[0 1 0; 0 0 1; -6 -11 -6]", "B": "[0; 0; 1]", "C": "[1 0 0]"}
REDUCED = "reduced-observer", CHAIN | {"poles": "-10, -10"}
ONE_STATE = "reduced-observer", CHAIN | {"C": "[1 0 0; 0 1 0]", "poles": "-4"}
TRACKING = (
    "reference-tracking",
    {
        "A": "[-1 1 0; 0 -1 0; 0 0 -3]",
        "B": "[0 1; 1 0; 1 1]",
        "C": "[1 0 1; 0 1 0]",
        "poles": "-1 + 2j, -1 - 2j, -3",
    },
)
LAG = "ode-realization", {"equation": "y'' + y' + y = u' + 2u"}
DIAGONAL = "realization", {"G": "[1/(s + 1), 0; 0, 1/(s + 1)]"}
MINIMAL = "minimal-realization", DIAGONAL[1]
PLANT = "output-feedback", {"A": "[0 1; -1 4]", "B": "[0; 1]", "C": "[1 0]"}
CUBIC = "controllability", {"A": "[-3 2 -1; -2 1 0; 3 -2 0]", "B": "[-1; 0; 1]"}
HIDDEN = "observability", {"A": "[0 1 0 1; 0 0 1 0; 1 1 0 0; 0 0 0 2]", "C": "[0 0 0 1]"}
PAIR = "controllability", {"A": "[2 0; 0 3]", "B": "[2; 3]"}
JORDAN = "jordan-tests", {"A": "[2 1; 0 2]", "B": "[0; 1]", "C": "[1 0]"}

CASES = [
    (REDUCED, "Lbar = [1; 1] -> undecided"),
    (REDUCED, "Bbar = [0; 2] -> undecided", "Lbar = [-191; 5] -> undecided"),
    (REDUCED, "Bbar = [1; 2] -> incorrect", "Lbar = [2; 4] -> incorrect"),
    (
        REDUCED,
        "Abar = [-14 1; -16 -6] -> correct",
        "Bbar = [0; 0.3333] -> correct",
        "Lbar = [-63.6667; -86.6667] -> correct",
    ),
    (
        REDUCED,
        "Abar = [-14 1; -16 -6] -> correct",
        "Bbar = [0; 0.3337] -> incorrect",
        "Lbar = [-63.6667; -86.6667] -> correct",
    ),
    (ONE_STATE, "Bbar = 3 -> undecided"),
    (ONE_STATE, "Bbar = 0 -> incorrect"),
    (TRACKING, "gain = [0.9402 1.9663; 0.9956 -1.9065] -> correct"),
    (TRACKING, "gain = [0.9402 1.9663; 0.9956 -1.9165] -> incorrect"),
    ((TRACKING[0], TRACKING[1] | {"C": "[1 0 1]"}), "gain = [17; -3] -> undecided"),
    (LAG, "A = [0 -1; 1 -1] -> correct", "C = [0 1] -> correct"),
    (LAG, "A = [0 -1 0; 1 -1 0; 0 0 5] -> undecided"),
    (LAG, "A = [0 -1; 1 -2] -> incorrect"),
    (LAG, "B = [2; 1] -> undecided", "C = [0 1] -> undecided"),
    (LAG, "B = [7; 9] -> undecided"),
    (LAG, "B = [0; 1] -> correct"),
    (LAG, "B = [2; 1] -> incorrect", "C = [0 2] -> incorrect"),
    (LAG, "B = [0; 0] -> incorrect"),
    (LAG, "B = 1 -> incorrect"),
    (DIAGONAL, "A = [-1 1; 0 -1] -> incorrect"),
    (DIAGONAL, "A = [-1 1 0; 0 -1 0; 0 0 -1] -> correct", "D = 0 -> correct"),
    (DIAGONAL, "B = [1 2; 2 4] -> incorrect", "D = [0 0] -> incorrect"),
    (MINIMAL, "B = [1 0; 0 1; 0 0] -> incorrect"),
    (PLANT, "Ac = -20 -> undecided"),
    (PLANT, "Cc = [1 2; 3 4] -> incorrect"),
    (PLANT, "Dc = -210 -> undecided"),
    (PLANT, "Ac = none -> incorrect", "Dc = -210 -> incorrect"),
    # Roundings so wide that they hold a right answer by accident.
    (LAG, "A = 1e9*[0.0000 1.0000; 0.0000 0.0000] -> undecided"),
    (
        ("ode-realization", {"equation": "y' + y = 3u"}),
        "A = [-1 0; 0 -2] -> invalid",
        "B = [0.0000; 1.0000] -> undecided",
        "C = [1000000 0] -> invalid",
    ),
    (PAIR, "ctrb = 1e9*[1.0000 0.0000; 0.0000 0.0000] -> incorrect"),
    (
        PAIR,
        "ctrb = [1.000000000000001e15 9.000000000000001; 9.0000 9.0000] -> incorrect",
    ),
    # Fillers are not followed.
    (("transfer-function", CHAIN), "G = 1/s^2 -> incorrect", "impulse = t -> incorrect"),
    (("transfer-function", CHAIN), "G = s -> incorrect", "poles = none -> incorrect"),
    (
        ("transfer-function", {"A": "[0 1; -2 -2]", "B": "[0; 1]", "C": "[1 0]"}),
        "G = 1/(s^2 + 2s + 1) -> incorrect",
        "poles = -1, -1 -> carried",
    ),
    (PAIR, "ctrb = [1 1; 1 1] -> incorrect", "rank = 1 -> incorrect"),
    (PAIR, "ctrb = [0 1; 0 0] -> incorrect", "rank = 1 -> incorrect"),
    (PAIR, "ctrb = [2 4; 3 6] -> partial", "rank = 1 -> carried"),
    (CUBIC, "eigenvalues = -0.2848, -0.8576 ± 1.6661j -> correct", "rank = 3 -> correct"),
    (CUBIC, "eigenvalues = -0.2844, -0.8576 ± 1.6661j -> partial"),
    (HIDDEN, "unobservable = 1.3247, -0.6624 ± 0.5623j -> correct", "observable = no -> correct"),
    (JORDAN, "Bd = 0 -> incorrect", "uncontrollable = none -> correct"),
    (JORDAN, "Cd = 7 -> incorrect", "unobservable = 2 -> incorrect"),
    (
        ("jordan-tests", JORDAN[1] | {"B": "[3; 0]"}),
        "Bd = 3 -> incorrect",
        "uncontrollable = none -> carried",
    ),
    (
        ("transfer-function", CHAIN),
        "G = 1/(s^3 + 6s^2 + 5s + 1) -> incorrect",
        "poles = -5.0489, -0.6431, -0.3080 -> carried",
    ),
    (
        ("lyapunov", {"A": "[-1 2; -3 -5]"}),
        "P = [0.3030 -0.0985; -0.0985 0.1591] -> incorrect",
        "minors = 0.30303, 0.038510 -> carried",
    ),
    (
        ("lyapunov", {"A": "[-1 2; -3 -5]"}),
        "P = [0.3030 -0.0985; -0.0985 0.1591] -> incorrect",
        "minors = 0.30303, 0.038610 -> incorrect",
    ),
    (
        ("lqr", {"A": "[0 1; 0 0]", "B": "[0; 1]", "Qx": "eye(2)", "R": 1}),
        "P = [2 1; 1 2] -> incorrect",
        "poles = -1, -1 -> carried",
    ),
    (
        ("kharitonov", {"lower": "[1 4 2 1]", "upper": "[9 4 2 1]"}),
        "polynomials = s^3 + 2s^2 + 4s + 1, s^3 + 2s^2 + 4s + 9 -> correct",
    ),
    (("separable-ode", {"f": "sin(t)*exp(x)", "x0": -1}), "x = -ln(cos(t) + e - 1) -> correct"),
    (
        ("state-response", {"A": "[0 1; 0 0]", "B": "[0; 1]", "C": "[1 0]", "x0": 0, "u": 1}),
        "y = t^2/2 -> correct",
    ),
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case[0][0]}: {case[-1]}")
def test_the_status_is_the_examiners(case):
    (family, given), *lines = case
    fields = [(name, *rest.split(" -> ")) for name, rest in (x.split(" = ", 1) for x in lines)]
    result = es.grade(es.problem(family, given=given), {name: text for name, text, _ in fields})
    found = ["undecided" if result[name].undecided else result[name].status for name, *_ in fields]
    assert found == [status for *_, status in fields]


def test_a_root_without_a_closed_form_may_be_rounded_in_a_course_of_exact_answers():
    problem = es.problem(CUBIC[0], given=CUBIC[1])
    result = mark(problem.fields, problem.key, rules=Rules(exact=True))
    assert result.points == result.max_points
