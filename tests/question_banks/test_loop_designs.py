"""lead-lag, pid-design and controller-sampling, against python-control and SciPy."""

import numpy as np
import pytest
from scipy.signal import cont2discrete

import eigensheet as es
from eigensheet.algebra import ProblemError
from eigensheet.algebra.systems.frequency import to_float

SERVO = {"G": "1/(s(s+1))", "wc": "3", "pm": "50"}
LEAD = "5.1977(1+0.60841s)/(1+0.18263s)"
PAIR = {"G": "3/((s+1)(s+2))", "poles": "-3+2j, -3-2j"}


def arrays(f):
    return [[to_float(c) for c in p.coefficients[::-1]] for p in (f.num, f.den)]


def marked(family, given, text):
    problem = es.problem(family, given=given)
    (name,) = problem.key
    return es.grade(problem, {name: text})[name]


@pytest.mark.slow
@pytest.mark.parametrize("case", ["lead", "lag", "lead-and-lag", "two-leads", "unstable-plant"])
@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_drawn_lead_lag_design_has_its_margins(case, level):
    control = pytest.importorskip("control")
    problem = es.problem("lead-lag", seed=3, level=level, case=case)
    given = problem.values
    L = control.tf(*arrays(given["G"])) * control.tf(*arrays(problem.fields[0].key))
    _, pm, _, wc = control.margin(L)
    assert wc == pytest.approx(float(given["wc"]), rel=0.05)
    assert pm >= given["pm"] - 0.5
    assert all(control.feedback(L).poles().real < 0)


@pytest.mark.parametrize(
    ("given", "text", "mistake", "words"),
    [
        (SERVO, LEAD, None, ""),
        (SERVO, "9.5(s+1)/(s+10) + 22(s+1)/(s+10)", None, ""),
        (SERVO, "9.4868", "margin missed", "31.6° too little"),
        (SERVO, "10(s+1)/(s+10)", "crossover missed", "too low"),
        (SERVO, "-" + LEAD, "unstable loop", "not stable"),
        (SERVO, "3(s+1)", "improper", "proper"),
        (SERVO, LEAD + "*s/(s+0.01)", "unstable cancellation", "cancels"),
        ({**SERVO, "error": "0.1"}, LEAD, "error missed", "ramp is 0.1924"),
        ({**SERVO, "G": "1/(s-1)"}, "3(s-1)/s", "unstable cancellation", "cancels"),
    ],
)
def test_a_miss_is_told_which_requirement_fails(given, text, mistake, words):
    mark = marked("lead-lag", given, text)
    assert (mark.status, mark.mistake) == ("incorrect" if mistake else "correct", mistake)
    assert words in mark.message


@pytest.mark.parametrize(
    ("text", "status", "mistake"),
    [
        ("11/3 + s", "correct", None),
        ("3.67 + s", "correct", None),
        ("17/3 + 13/(3s) + 4s/3", "correct", None),
        ("5.667 + 4.333/s + 1.333s", "correct", None),
        ("3.9 + s", "incorrect", None),
        ("5/3 - 13/(3s) + 2s/3", "incorrect", "other pole unstable"),
        ("-11/3 - s", "incorrect", "sign flipped"),
        ("11/3 - 3s", "incorrect", "poles mirrored"),
        ("(s+3)/(s+9)", "incorrect", "not a PID"),
        ("-(s+1)(s+2)/3", "incorrect", "not a PID"),
        ("0", "incorrect", None),
        ("none", "incorrect", None),
    ],
)
def test_any_pid_that_places_the_poles_is_right(text, status, mistake):
    mark = marked("pid-design", PAIR, text)
    assert (mark.status, mark.mistake) == (status, mistake)


def test_a_controller_that_makes_the_closed_polynomial_vanish_places_nothing():
    assert not marked("pid-design", {"G": "1/(s+1)", "poles": "-2, -3"}, "-s-1").score


@pytest.mark.parametrize("case", ["pi", "pd", "pid", "other-poles", "plant-zero"])
def test_a_drawn_pid_places_its_poles(case):
    problem = es.problem("pid-design", seed=3, level=1, case=case)
    (b, a), (q, p) = arrays(problem.values["G"]), arrays(problem.fields[0].key)
    found = np.roots(np.polyadd(np.polymul(a, p), np.polymul(b, q)))
    assert all(min(abs(found - float(x))) < 1e-4 for x in problem.values["poles"])


def test_letters():
    given = {"G": "b/(s+a)", "poles": "-w, -w", "symbols": "a, b, w"}
    assert marked("pid-design", given, "(2w-a)/b + w^2/(b s)").score == 1
    assert marked("pid-design", given, "2w/b + w^2/(b s)").score == 0
    given = {"C": "a/s", "T": "h", "method": "backward", "symbols": "a, h"}
    assert marked("controller-sampling", given, "a h/(1-z^-1)").score == 1


@pytest.mark.parametrize(
    ("method", "theirs"),
    [("tustin", "bilinear"), ("forward", "euler"), ("backward", "backward_diff")],
)
def test_sampling_agrees_with_scipy(method, theirs):
    problem = es.problem("controller-sampling", seed=3, level=3, case=method)
    num, den, _ = cont2discrete(arrays(problem.values["C"]), float(problem.values["T"]), theirs)
    top, bottom = arrays(problem.fields[0].key)
    assert np.polyval(top, 2j) / np.polyval(bottom, 2j) == pytest.approx(
        np.polyval(num[0], 2j) / np.polyval(den, 2j)
    )


@pytest.mark.parametrize(
    ("text", "mistake"),
    [
        ("(0.913 - 0.826z^-1)/(1 - 0.739z^-1)", None),
        ("(z-0.9)/(z-0.7)", "other method"),
        ("(11z-9)/(13z-7)", "factor 2 forgotten"),
    ],
)
def test_sampling_mistakes(text, mistake):
    given = {"C": "(s+1)/(s+3)", "T": "0.1", "method": "tustin"}
    mark = marked("controller-sampling", given, text)
    assert (mark.score, mark.mistake) == (mistake is None, mistake)


@pytest.mark.parametrize(
    ("family", "given", "words"),
    [
        ("lead-lag", {**SERVO, "G": "(1-s)/(s(s+1))", "wc": "30"}, "Change wc"),
        ("lead-lag", {**SERVO, "G": "1/(s^2+9)"}, "another wc"),
        ("pid-design", {**PAIR, "poles": "-1+j"}, "conjugate"),
        ("pid-design", {"G": "1/(s+1)^3", "poles": "-5+j, -5-j"}, "slower"),
        ("controller-sampling", {"C": "1/s", "T": "0", "method": "tustin"}, "positive"),
        ("controller-sampling", {"C": "1/s", "T": "1", "method": "zoh"}, "tustin"),
    ],
)
def test_refusals(family, given, words):
    with pytest.raises(ProblemError, match=words):
        es.problem(family, given=given)
