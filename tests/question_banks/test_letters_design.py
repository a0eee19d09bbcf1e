"""Letters in the realization and design families, against the same problems with numbers."""

import re
from fractions import Fraction

import pytest

import eigensheet as es
from eigensheet.typeset.rendering import render

pytestmark = pytest.mark.slow
SPRING = {"A": "[0, 1; -k/m, -d/m]", "B": "[0; 1/m]", "C": "[1, 0]"}
CART = {"A": "[0 1; 0 0]", "B": "[0; 1]"}
VALUES = {"m": 2, "k": 3, "d": 7, "p": 5, "q": 4, "r": 9, "a": 6, "b": Fraction(1, 2), "tau": 8}
SYMBOLS = "m > 0, k > 0, d > 0, p > 0, q > 0, r > 0, a, b, tau > 0"


def posed(family, given, ask=None):
    used = set(re.findall(r"[A-Za-z]+", " ".join(given.values())))
    symbols = ", ".join(item for item in SYMBOLS.split(", ") if item.split()[0] in used)
    return es.problem(family, given={**given, "symbols": symbols}, ask=ask)


def in_numbers(texts):
    def value(word):
        return f"({VALUES[word[0]]})" if word[0] in VALUES else word[0]

    return {name: re.sub(r"[A-Za-z]+", value, text) for name, text in texts.items()}


def spring(*names):
    return {name: SPRING[name] for name in names}


PROBLEMS = [
    ("transfer-function", SPRING),
    ("transfer-function", {"A": "[-a, 1; 0, -b]", "B": "[0; 1]", "C": "[1, k]"}),
    ("realization", {"G": "[k/(tau*s + 1), (s + b)/(s + a)]"}),
    ("minimal-realization", {"G": "(s + a)*(s + b)/((s + a)*(s + 1)*(tau*s + 1))"}),
    ("minimal-realization", {"G": "[1/(s + 1), a/(s + 1); 1/(s + 1), 1/(s + 2)]"}),
    ("ode-realization", {"equation": "tau*y'' + (a + b)*y' + k*y = u' - m*u"}),
    ("interconnection", {"G1": "(k*s + p)/s", "G2": "(s + 1)/(s + a)", "kind": "feedback"}),
    ("interconnection", {"G1": "k + d*s", "G2": "1/(m*s^2)", "kind": "series"}),
    ("minimality", {"A": "[-a, 1; 0, -a]", "B": "[0; k]", "C": "[0, 1]"}),
    ("pole-placement", {**spring("A", "B"), "poles": "-p + j*q, -p - j*q"}),
    ("pole-placement", {"A": "[a,1,0; 0,b,0; 0,1,1]", "B": "[0 0; 1 0; 0 1]", "poles": "-1,-2,-3"}),
    ("pole-placement", {"A": "[k, 0; 0, 1]", "B": "[0; 1]", "poles": "-1, -2"}),
    ("observer", {**spring("A", "C"), "poles": "-p, -p"}),
    ("reduced-observer", {**SPRING, "poles": "-p"}),
    ("reference-tracking", {**SPRING, "poles": "-p, -q"}),
    ("stabilizing-feedback", {"A": "[-k, 0; 1, a]", "B": "[0; m]"}),
    ("output-feedback", {"A": "[0, 1; a, 0]", "B": "[0; 1]", "C": "[1, 0]"}),
    ("lqr", {"A": "a", "B": "b", "Qx": "q", "R": "r"}),
    ("lqr", {**CART, "Qx": "[q, 0; 0, 0]", "R": "r"}),
    ("lqr", {**CART, "Qx": "[q, 0; 0, p]", "R": "r"}),
    ("lqr", {**CART, "Qx": "[q, 0; 0, 20*p]", "R": "r"}),
    ("kalman-filter", {"A": "-a", "C": "1", "Qw": "q", "Rv": "r"}),
    ("kalman-filter", {"A": CART["A"], "C": "[1, 0]", "Qw": "[0, 0; 0, q]", "Rv": "r"}),
]


def statuses(problem, answers):
    result = es.grade(problem, answers)
    return {result[name].status for name in answers}


@pytest.mark.parametrize(("family", "given"), PROBLEMS)
def test_the_key_is_right_for_numbers(family, given):
    problem = posed(family, given)
    assert statuses(problem, problem.key) == {"correct"}
    numeric = es.problem(family, given=in_numbers(given))
    assert statuses(numeric, in_numbers(problem.key)) == {"correct"}
    assert es.problem(family, given=problem.givens) == problem
    assert "real parameter" in render(problem, "problem")
    solution = render(problem, "solution")
    assert "Check." in solution or "\\textbf" in solution  # It reaches its conclusion.


ODE = ("ode-realization", {"equation": "m*y'' + d*y' + k*y = u"})
LAGS = ("minimal-realization", {"G": "k/((s + a)*(s + b))"})
THIRD = ("realization", {"G": "(p*s^2 + q*s + r)/(m*s^3 + d*s^2 + k*s + a)"})
INPUTS = ("pole-placement", {"A": "[a, 1; 0, b]", "B": "eye(2)", "poles": "-p, -q"})
STABLE = ("stabilizing-feedback", spring("A", "B"))
FREE = ("stabilizing-feedback", {"A": "[0, 1; a, 0]", "B": "[0; 1]"})
SCALAR = ("lqr", {"A": "a", "B": "1", "Qx": "q", "R": "r"})
POSITION = ("lqr", {**CART, "Qx": "[q, 0; 0, 0]", "R": "r"})
BOTH = ("lqr", {**CART, "Qx": "[q, 0; 0, p]", "R": "r"})


@pytest.mark.parametrize(
    ("problem", "right", "slip"),
    [
        (ODE, SPRING, ("-d/m", "d/m")),
        (ODE, {"A": "[0, 1/m; -k, -d/m]", "B": "[0; 1]", "C": "[1, 0]"}, ("-k", "-k/m")),
        (ODE, {"A": "[0, -k/m; 1, -d/m]"}, ("-k", "k")),
        (LAGS, {"A": "[-a, 0; 0, -b]", "B": "[1; -1]", "C": "[k/(b-a), k/(b-a)]"}, ("b-a", "a-b")),
        (
            THIRD,
            {"A": "[-d/m,1,0; -k/m,0,1; -a/m,0,0]", "B": "[p; q; r]", "C": "[1/m, 0, 0]"},
            ("p; q; r", "r; q; p"),
        ),
        (INPUTS, {"K": "[a + q, 7; 0, b + p]"}, ("b + p", "b + q")),
        (STABLE, {"K": "[0, 1]"}, ("1", "-100")),
        (FREE, {"K": "[a + 1, 2]"}, ("a + 1", "3")),
        (STABLE, {"K": "[m - k, m]"}, ("m - k", "-k")),
        (SCALAR, {"P": "r*(a + sqrt(a^2 + q/r))", "K": "a + sqrt(a^2 + q/r)"}, ("a +", "-a +")),
        (POSITION, {"K": "[sqrt(q/r), sqrt(2*sqrt(q/r))]"}, ("2*", "")),
        (POSITION, {"K": "[(q/r)^(1/2), sqrt(2)*(q/r)^(1/4)]"}, ("1/4", "3/4")),
        (BOTH, {"K": "[sqrt(q/r), sqrt(p/r + 2*sqrt(q/r))]"}, ("2*", "")),
        (
            BOTH,
            {"P": "[sqrt(q*p + 2*q*sqrt(q*r)), sqrt(q*r); sqrt(q*r), sqrt(r*p + 2*r*sqrt(q*r))]"},
            ("2*", ""),
        ),
    ],
)
def test_any_right_form_is_correct_and_a_slip_is_not(problem, right, slip):
    problem = posed(*problem)
    assert statuses(problem, right) == {"correct"}
    wrong = {name: text.replace(*slip) for name, text in right.items()}
    assert statuses(problem, wrong) & {"incorrect", "partial"}


SECOND = {"Q": "[1, b; 0, 1]", "A2": "[-1 0; 1 -2]", "B2": "[1; 0]", "C2": "[0 1]"}


@pytest.mark.parametrize(
    ("family", "given", "formulas"),
    [
        ("minimality", {"A": "[-1 0; 0 -2]", "B": "[1; b]", "C": "[1 1]"}, ["G", "observable"]),
        ("equivalence", {"A": "[-a, 1; 0, -2]", "B": "[0; 1]", "C": "[1 0]", **SECOND}, ["Ahat"]),
        ("realization", {"G": "(a*s^2 + 1)/(s + 1)"}, ["Gsp"]),
        ("pole-placement", {"A": "[a, 0; 0, 1]", "B": "[0; 1]", "poles": "-1, -2"}, ["charpoly"]),
        ("transfer-function", {"A": "[0,1,0;0,0,1;a,7,0]", "B": "[0;0;1]", "C": "[1 0 0]"}, ["G"]),
    ],
)
def test_a_verdict_that_depends_is_refused_and_the_formulas_stay(family, given, formulas):
    with pytest.raises(es.ProblemError, match="depends on the value"):
        posed(family, given)
    problem = posed(family, given, formulas)
    numeric = es.problem(family, given=in_numbers(given), ask=formulas)
    assert statuses(numeric, in_numbers(problem.key)) == {"correct"}
    assert render(problem, "solution")


@pytest.mark.parametrize(
    ("family", "given", "assumed"),
    [
        ("pole-placement", {"A": "[a, 0; 0, 2]", "B": "[1; 1]", "poles": "-1, -1"}, r"a \neq 2"),
        ("minimal-realization", {"G": "(s + b)/(s + 3)^2"}, r"b \neq 3"),
        ("interconnection", {"G1": "a", "G2": "s/(s + 1)", "kind": "feedback"}, r"a \neq -1"),
        ("reference-tracking", {**CART, "C": "[b, 1]", "poles": "-1, -2"}, r"b \neq 0"),
    ],
)
def test_the_solution_says_what_it_assumes(family, given, assumed):
    assert assumed in render(posed(family, given), "solution")


def test_optimal_poles_are_right_whether_they_are_real_or_not():
    problem = posed("lqr", {**CART, "Qx": "eye(2)", "R": "r"})
    assert "ssume" not in render(problem, "problem")
    centre = "-sqrt(1/r + 2/sqrt(r))/2"
    for offset in ("sqrt(1/r - 2/sqrt(r))/2", "j*sqrt(2/sqrt(r) - 1/r)/2"):
        assert statuses(problem, {"poles": f"{centre} ± {offset}"}) == {"correct"}
    assert statuses(problem, {"poles": f"{centre} ± j*sqrt(1/r - 2/sqrt(r))/2"}) == {"incorrect"}


def test_weights_of_unknown_sign_are_refused():
    with pytest.raises(es.ProblemError, match="R must be positive definite for all values"):
        posed("lqr", {**CART, "Qx": "eye(2)", "R": "a"})
