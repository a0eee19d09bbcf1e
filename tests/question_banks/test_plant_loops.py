"""Feedback gains for the plants are marked as python-control judges their loops."""

import control
import numpy as np
import pytest

import eigensheet as es

ORBIT = {"n": 1, "b": 1, "decay": 1, "thruster": 1}
ROOM = {"C1": 1, "C2": 2, "g1": 2, "g2": 4, "inside": 20, "outside": 0, "kp": 3, "sensor": 1}
LAKE = {"r": 1, "a": 1, "b": 1, "c": 0, "d": 4}


@pytest.mark.parametrize(
    ("family", "given", "name", "A", "B", "good"),
    [
        ("satellite", ORBIT, "K", [[0, 1, 0], [3, 0, 2], [0, -2, 0]], [0, 0, 1], [-1.5, -2, -2.5]),
        ("heated-room", ROOM, "L", [[-2, 1], [2, -3]], [1, 0], [-3, -7]),
        ("predator-prey", LAKE, "gains", [[0, -4], [1, 0]], [0, 1], [-4, -9]),
    ],
)
def test_placed_poles(family, given, name, A, B, good):
    problem = es.problem(family, given=given)
    for poles, status in [(good, "correct"), (np.divide(good, 2), "incorrect")]:
        gains = np.ravel(control.place(A, np.c_[B], poles))
        answer = ", ".join(f"{k:.4f}" for k in gains)
        assert es.grade(problem, {name: answer})[name].status == status
