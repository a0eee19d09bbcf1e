"""Margins and frequency responses, against python-control and as students type them."""

import random

import control
import numpy as np
import pytest

import eigensheet as es
from eigensheet.algebra import ONE, Poly, ProblemError, RatFunc
from eigensheet.algebra.systems import feedback
from eigensheet.algebra.systems.frequency import Loop, to_float

LOOP = {"L": "10/(s(s+1)(s+5))"}
LAG = {"G": "2/(s+2)", "w": "2"}
LETTERS = {"G": "1/(s+a)", "w": "w", "symbols": "a > 0, w > 0"}


def drawn(seed, delay=0):
    rng = random.Random(seed)
    num = [rng.choice((-3, 1, 2, 7)), rng.randint(1, 30)][rng.randint(0, 1) :]
    den = [1, rng.randint(1, 9), rng.randint(-3, 20), rng.choice((0, 0, 5, 11))]
    return Loop(RatFunc(Poly(num[::-1]), Poly(den[::-1])), delay), control.tf(num, den)


@pytest.mark.parametrize("seed", range(10))
def test_margins_are_those_of_python_control(seed):
    L, system = drawn(seed)
    found = feedback.margins(L)
    gm, pm, _, w180, wc, _ = control.stability_margins(system)
    for own, theirs in ((found.gm, gm), (found.pm, pm), (found.w180, w180), (found.wc, wc)):
        assert (
            to_float(own) == pytest.approx(theirs) if own is not None else not np.isfinite(theirs)
        )


@pytest.mark.parametrize("seed", range(12))
def test_stabilizing_gains_agree_with_the_poles_of_a_pade_loop(seed):
    L, system = drawn(seed, ONE * (seed % 3) / 4)
    if L.delay:
        system *= control.tf(*control.pade(float(L.delay), 8))
    gains = feedback.stabilizing_gains(L)
    for k in (-317, -23, -3, 2, 13, 71, 419):
        poles = np.roots(np.polyadd(system.den[0][0], k / 101 * system.num[0][0]))
        assert (ONE * k / 101 in gains) == (poles.real.max() < 0)


@pytest.mark.parametrize(
    ("family", "given", "name", "text", "verdict"),
    [
        *(
            ("margins", LOOP, "gm", text, "correct")
            for text in ("GM = 9.5dB", "3 (9.54 dB)", "9.54 dB = 3", "20log10(3) dB")
        ),
        ("margins", LOOP, "gm", "9.54", "unit"),
        ("margins", LOOP, "gm", "1/3", "not inverted"),
        ("margins", LOOP, "gm", "3 (8 dB)", "invalid"),
        ("margins", LOOP, "gm", "inf", "incorrect"),
        ("margins", LOOP, "pm", r"25.4^\circ", "correct"),
        ("margins", LOOP, "pm", "0.443 rad", "correct"),
        ("margins", LOOP, "pm", "-154.6°", "phase for margin"),
        ("margins", LOOP, "wc", "0.1953 Hz", "correct"),
        ("margins", LOOP, "wc", "sqrt(5) rad/s", "crossovers swapped"),
        ("margins", LOOP, "delay_margin", "361 ms", "correct"),
        ("margins", {"L": "1/(s(s+1))"}, "gm", "∞ dB", "correct"),
        ("margins", {"L": "exp(-s)/s"}, "gm", "pi/2", "correct"),
        ("margins", {"L": "exp(-s)/s"}, "pm", "90", "delay forgotten"),
        ("margins", {"L": "20/(s+1)^3"}, "delay_margin", "none", "correct"),
        ("margins", {"L": "20/(s+1)^3"}, "delay_margin", "inf", "incorrect"),
        ("frequency-response", LAG, "magnitude", "-3 dB", "correct"),
        ("frequency-response", LAG, "phase", "315 deg", "correct"),
        ("frequency-response", LAG, "y", "0.707 sin(2t - 45°)", "correct"),
        ("frequency-response", LAG, "y", "0.707*sin(2*t - 0.785 rad)", "correct"),
        ("frequency-response", LAG, "y", "(sin(2t) - cos(2t))/2", "correct"),
        ("frequency-response", LAG, "y", "0.707 sin(2t - 45)", "incorrect"),
        ("frequency-response", LAG, "y", "0.707 sin(t - pi/4)", "incorrect"),
        ("frequency-response", LAG, "y", "0.707 sin(2t - pi/4) + exp(-2t)/2", "incorrect"),
        ("frequency-response", {"G": "1/(s-1)", "w": "1"}, "y", "sin(t)", "stability not checked"),
        ("frequency-response", {"G": "1/(s^2+1)", "w": "1"}, "magnitude", "inf", "correct"),
        ("frequency-response", LETTERS, "y", "(a sin(w t) - w cos(w t))/(a^2 + w^2)", "correct"),
        ("frequency-response", LETTERS, "y", "sin(w t - atan(w/a))/sqrt(a^2 + w^2)", "correct"),
        ("frequency-response", LETTERS, "magnitude", "1/sqrt(a^2 + w^2)", "correct"),
        ("frequency-response", LETTERS, "phase", "-atan(w/a)", "correct"),
        ("frequency-response", LETTERS, "phase", "atan(w/a)", "incorrect"),
    ],
)
def test_answers_as_students_type_them(family, given, name, text, verdict):
    found = es.grade(es.problem(family, given=given), {name: text})[name]
    assert verdict in (found.status, found.mistake)


def test_later_answers_follow_from_a_slip():
    answers = {"wc": "1", "pm": "33.7", "delay_margin": "0.588"}
    result = es.grade(es.problem("margins", given=LOOP), answers)
    assert [result[name].status for name in answers] == ["incorrect", "carried", "carried"]
    answers = {"magnitude": "0.5", "phase": "-45", "y": "0.5 sin(2t - pi/4)"}
    assert es.grade(es.problem("frequency-response", given=LAG), answers)["y"].status == "carried"


@pytest.mark.parametrize(
    ("L", "cause"),
    [("s+1", "proper"), ("exp(s)/s", "delay"), ("2", "constant"), ("0", "zero")],
)
def test_a_loop_without_margins_is_refused(L, cause):
    with pytest.raises(ProblemError, match=cause):
        es.problem("margins", given={"L": L})
