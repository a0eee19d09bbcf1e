"""Poles, zeros and second-order systems, against python-control and as students type them."""

import control
import numpy as np
import pytest

import eigensheet as es
from eigensheet.algebra import ProblemError
from eigensheet.question_banks.classical.damping import FIXES, Damping, specified

PAIR = ("second-order", {"G": "25/(s^2+6s+25)"})
SLOW = ("second-order", {"G": "4/(s^2+5s+4)"})
WANTED = ("second-order", {"overshoot": 10, "settling_time": 2})
PLANT = ("poles-zeros", {"G": "(2s-4)/(s^3+2s^2+5s)"})
LETTERS = ("poles-zeros", {"G": "(s+a)/(s(T s+1))", "symbols": "T > 0, a > 0"})


@pytest.mark.parametrize("lead", [0, 0.2, 3, -0.7])
def test_the_peak_is_that_of_python_control(lead):
    pair, t = Damping(2, 0.3, lead), np.linspace(0, 4, 2001)
    y = control.step_response(control.tf([4 * lead, 4], [1, 1.2, 4]), t).outputs
    assert pair.overshoot == pytest.approx(100 * (y.max() - 1), rel=1e-4)
    assert pair.peak_time == pytest.approx(t[y.argmax()], abs=0.002)


def test_every_sufficient_pair_gives_the_same_system():
    values = {"overshoot": 9.478022, "peak_time": np.pi / 4, "settling_time": 4 / 3}
    values |= {"rise_time": 0.36, "wn": 5, "zeta": 0.6}
    for a, b in ((a, b) for a in FIXES for b in FIXES if FIXES[a] < FIXES[b]):
        assert specified({a: values[a], b: values[b]}).poles[0] == pytest.approx(-3 + 4j)


@pytest.mark.parametrize(
    ("posed", "answers", "status"),
    [
        (PAIR, {"overshoot": "9.5%"}, "correct"),
        (PAIR, {"overshoot": "0.095"}, "incorrect"),
        (PAIR, {"peak_time": "pi/4"}, "correct"),
        (PAIR, {"poles": "-3 ± 4j"}, "correct"),
        (PAIR, {"poles": "-3 + 4j"}, "incorrect"),
        (PAIR, {"poles": "-3.04 ± 4j"}, "incorrect"),
        (PAIR, {"zeta": "0.5", "overshoot": "16.3"}, "carried"),
        (PAIR, {"zeta": "0.5", "poles": "-2.5 ± 4.33j"}, "carried"),
        (PAIR, {"zeta": "2", "peak_time": "none"}, "incorrect"),
        (SLOW, {"overshoot": "none"}, "correct"),
        (SLOW, {"peak_time": "inf"}, "correct"),
        (WANTED, {"poles": "-2+2.73i, -2-2.73i"}, "correct"),
        (WANTED, {"wn": "4", "zeta": "0.5"}, "carried"),
        (PAIR, {"wn": "25", "zeta": "0.12"}, "carried"),
        (("poles-zeros", {"G": "1/(s^2+sqrt(2)s+1)"}), {"poles": "(-1 ± j)/sqrt(2)"}, "correct"),
        (PLANT, {"poles": "0, -1 ± 2j"}, "correct"),
        (PLANT, {"dc_gain": "inf"}, "correct"),
        (LETTERS, {"poles": "-1/T, 0"}, "correct"),
        (PLANT, {"minimum_phase": "non-minimum phase"}, "correct"),
        (PLANT, {"zeros": "-2", "minimum_phase": "yes"}, "carried"),
    ],
)
def test_the_last_answer_is_marked(posed, answers, status):
    result = es.grade(es.problem(posed[0], given=posed[1]), answers)
    assert result[list(answers)[-1]].status == status


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"zeta": 0.5}, "exactly two"),
        ({"zeta": 0.5, "overshoot": 10}, "both fix zeta"),
        ({"wn": 1, "peak_time": 1}, "no such system"),
        ({"wn": 1, "overshoot": 120}, "per cent"),
        ({"G": "1/(s^2-s+1)"}, "stable"),
        ({"G": "1/(s+1)^3"}, "two poles"),
    ],
)
def test_what_fixes_no_pair_is_refused(given, cause):
    with pytest.raises(ProblemError, match=cause):
        es.problem("second-order", given=given)
