"""Steady-state errors and sensitivities, against python-control and as students type them."""

import control
import numpy as np
import pytest

import eigensheet as es
from eigensheet.algebra import ProblemError, RatFunc
from eigensheet.generator.methods.loops import whole_factors
from eigensheet.question_banks.classical import sensitivity, steady_state_error
from eigensheet.question_banks.classical.loops import s

RAMP = {"L": "4/(s(1+5s))", "input": "ramp"}
HIDDEN = {"G": "1/(s-1)", "C": "(s-1)/(s+2)"}


def system(f):
    return control.tf(*([float(c) for c in p.coefficients[::-1]] for p in (f.num, f.den)))


def keys(problem):
    return {field.name: field.key for field in problem.fields}


@pytest.mark.parametrize("level", [2, pytest.param(3, marks=pytest.mark.slow)])
@pytest.mark.parametrize("case", steady_state_error.CASES)
def test_the_error_is_where_a_simulation_ends(case, level):
    p = es.problem("steady-state-error", 3, level=level, case=case)
    path, error = control.feedback(1, system(p.values["L"])), keys(p)["error"]
    if "Gd" in p.values:
        path *= -system(p.values["Gd"])
    rate = path.poles().real.max()
    if rate > -1e-9:
        assert case == "unstable-loop"
        assert error is None
        return
    path *= control.tf(1, [1] + [0] * steady_state_error.INPUTS.index(p.values["input"]))
    e = control.step_response(path, np.linspace(0, -40 / rate, 41)).outputs
    if error is None:
        assert abs(e[-1]) > 1.5 * abs(e[20])
    else:
        assert e[-1] == pytest.approx(float(error), abs=1e-5)


@pytest.mark.parametrize("level", [2, pytest.param(3, marks=pytest.mark.slow)])
@pytest.mark.parametrize("case", sensitivity.CASES)
def test_sensitivities_are_those_of_python_control(case, level):
    p = es.problem("sensitivity", 3, level=level, case=case)
    L, key = control.ss(system(p.values["G"])) * control.ss(system(p.values["C"])), keys(p)
    closed = control.feedback(L)
    assert system(key["T"][0, 0])(2j) == pytest.approx(closed(2j))
    assert system(key["S"][0, 0])(2j) == pytest.approx(1 - closed(2j))
    assert (p.key["internally_stable"] == "yes") == all(closed.poles().real < -1e-6)


@pytest.mark.parametrize(
    ("given", "typed", "status"),
    [
        (RAMP, "25%", "correct"),
        (RAMP, "inf", "incorrect"),
        (RAMP | {"input": "Parabola"}, "inf", "correct"),
        (RAMP | {"input": "parabola", "Gd": "1"}, "-inf", "correct"),
        (RAMP | {"Gd": "2/(s+1)"}, "-0.5", "correct"),
        ({"L": "1/s", "input": "step", "Gd": "1/(s^2+1)"}, "0", "incorrect"),
        ({"L": "500/(s+1)", "input": "step"}, "1/500", "incorrect"),
        ({"L": "K/(s(s+1)(s+2))", "input": "ramp", "symbols": "K > 0"}, "2/K", "correct"),
    ],
)
def test_errors_as_students_type_them(given, typed, status):
    p = es.problem("steady-state-error", given=given)
    assert es.grade(p, {"error": typed})["error"].status == status


def test_a_wrong_type_carries_only_an_error_that_takes_work():
    p = es.problem("steady-state-error", given=RAMP | {"input": "step"})
    assert es.grade(p, {"type": "0", "error": "1/5"})["error"].status == "carried"
    p = es.problem("steady-state-error", given=RAMP)
    assert es.grade(p, {"type": "2", "error": "0"})["error"].status == "incorrect"


def test_the_traps_are_named():
    p = es.problem("steady-state-error", given={"L": "9/(s+1)^3", "input": "step"})
    assert es.grade(p, {"error": "0.1"})["error"].mistake == "stability not checked"
    answers = {"S": "(s+2)/(s+1)", "T": "-1/(s+1)", "internally_stable": "yes"}
    marks = es.grade(es.problem("sensitivity", given=HIDDEN), answers)
    assert marks["S"].mistake == "positive feedback"
    assert marks["T"].status == "carried"
    assert marks["internally_stable"].mistake == "cancellation missed"


def test_an_ill_posed_loop_is_refused():
    with pytest.raises(ProblemError, match="well posed"):
        es.problem("sensitivity", given={"G": "s/(s+1)", "C": "-1"})
    with pytest.raises(ProblemError, match="well posed"):
        es.problem("steady-state-error", given={"L": "-1", "input": "step"})


def test_factors_are_cleared_of_fractions():
    top, bottom = whole_factors(RatFunc(4 * (2 * s + 1), 3 * (5 * s + 1) ** 2))
    assert top == (4, [(2 * s + 1, 1)])
    assert bottom == (3, [(5 * s + 1, 2)])
