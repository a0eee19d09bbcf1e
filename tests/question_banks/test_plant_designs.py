"""Designs for the plants earn full marks just where python-control finds that they work."""

import control
import numpy as np
import pytest

import eigensheet as es

s = control.tf("s")
MOTOR = {"R": 2, "L": 0.2, "k": 0.4, "J": 0.05, "b": 0.1, "u0": 6}
CART = {"M": 1, "m": 0.6, "l": 1, "g": 10, "decay": 2, "sensor": 1}
BALL = {"m": 0.1, "c": 0.01, "g": 10, "h0": 0.05, "n": 2}
TANKS = {"S1": 1, "S2": 1.5, "c1": 6, "c2": 6, "q0": 6, "tank": 2, "error": 20}


def agree(family, given, name, designs, works):
    problem = es.problem(family, given=given)
    marks = [es.grade(problem, {name: text})[name].status for text in designs]
    assert marks == ["correct" if works(x) else "incorrect" for x in designs.values()]
    assert {*marks} == {"correct", "incorrect"}


def test_motor():
    def works(gains):
        loop = control.feedback((gains[0] + gains[1] / s) * 40 / (s + 6) ** 2)
        return max(loop.poles().real) <= -2

    gains = [(1, 4), (0.5, 2), (1, 1), (1, 30), (-1, 2), (12, 40)]
    agree("dc-motor", MOTOR, "gains", {f"kp = {a}, ki = {b}": (a, b) for a, b in gains}, works)


def test_cart():
    def works(gains):
        poles = control.feedback((gains[0] + gains[1] * s) / (s**2 - 16)).poles()
        return max(poles.real) <= -2 and min(-poles.real / abs(poles)) >= 0.7 and gains[0] <= 39

    gains = [(25, 6), (30, 7), (10, 5), (38, 5), (80, 16), (18, 9)]
    agree("cart-pendulum", CART, "gains", {str(x): x for x in gains}, works)


def test_ball():
    def works(C):
        poles = np.roots(np.polyadd(np.polymul([1, 0, -400], C.den[0][0]), 40 * C.num[0][0]))
        return len(C.zeros()) <= len(C.poles()) and max(poles.real) <= -10

    designs = {
        "100(s+15)/(s+100)": 100 * (s + 15) / (s + 100),
        "61.3(s+18.7)/(s+71.9)": 61.3 * (s + 18.7) / (s + 71.9),
        "9000(s+17)/((s+90)(s+130))": 9000 * (s + 17) / ((s + 90) * (s + 130)),
        "40(s-20)/(s+60)": 40 * (s - 20) / (s + 60),
        "20 + s": 20 + s,
        "30": 30 + 0 * s,
        "0": 0 * s,
    }
    agree("magnetic-levitation", BALL, "C", designs, works)


def test_tanks():
    def works(k):
        loop = control.feedback(k * 2 / (s**2 + 7 * s + 6))
        return abs(1 - loop.dcgain()) <= 0.2 + 1e-9 and min(loop.damp()[1]) >= 0.54

    agree("two-tanks", TANKS, "kp", {str(k): k for k in (11, 12, 15, 17.5, 19, -3, -30)}, works)


@pytest.mark.parametrize(
    ("family", "given", "answers", "statuses"),
    [
        ("dc-motor", MOTOR, {"gains": "K_i = 4; K_p = 1"}, "correct"),
        ("dc-motor", MOTOR, {"gains": "(kp, ki) = (1, 4)"}, "correct"),
        ("dc-motor", MOTOR, {"speed": "6.67 rad/s"}, "correct"),
        ("dc-motor", MOTOR, {"G": "40/(s^2+12s+20)", "poles": "-2, -10"}, "incorrect carried"),
        ("magnetic-levitation", BALL, {"current": "500 mA"}, "correct"),
        (
            "magnetic-levitation",
            BALL,
            {"current": "0.25", "G": "-80/(s^2-400)"},
            "incorrect carried",
        ),
        ("two-tanks", TANKS, {"heights": "200 cm, 100 cm"}, "correct"),
        ("two-tanks", TANKS, {"heights": "h1 = 2 m, h2 = 1 m"}, "correct"),
    ],
)
def test_units_and_follow_through(family, given, answers, statuses):
    result = es.grade(es.problem(family, given=given), answers)
    assert [result[name].status for name in answers] == statuses.split()


def test_numbers_that_make_no_sense_are_refused():
    with pytest.raises(es.ProblemError, match="must be positive"):
        es.problem("dc-motor", given={**MOTOR, "R": -2})
