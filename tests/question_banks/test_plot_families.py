"""The families in which a plot is sketched or read."""

import control
import numpy as np
import pytest

import eigensheet as es
from eigensheet.algebra.systems.frequency import Loop
from eigensheet.typeset.figures import draw


def marked(family, given, **answers):
    return es.grade(es.problem(family, given=given), answers)


@pytest.mark.parametrize(
    "case", ["real", "integrator", "repeated", "resonant", "non-minimum-phase", "unstable"]
)
def test_bode_agrees_with_python_control(case):
    p = es.problem("bode", seed=1, level=3, case=case)
    f = Loop.of(p.values["G"])
    G = control.tf(*([float(c) for c in q.coefficients[::-1]] for q in (f.num, f.den)))
    values = G(1j * np.logspace(-4, 6, 1001))
    slopes = np.diff(20 * np.log10(abs(values[::100])))
    phase = np.degrees(np.unwrap(np.angle(values)))
    answers = {
        "corners": ", ".join(f"{abs(r):.4f}" for r in (*G.poles(), *G.zeros()) if abs(r) > 1e-9),
        "low_slope": f"{slopes[0]:.2f}",
        "high_slope": f"{slopes[-1]:.2f} dB/decade",
        "high_phase": f"{phase[-1] - phase[0] + 4.5 * slopes[0]:.2f} deg",
    }
    result = es.grade(p, answers)
    assert {result[name].status for name in answers} == {"correct"}


@pytest.mark.parametrize(
    ("G", "typed", "status", "mistake"),
    [
        ("(1-s)/(s+1)^2", "-90", "incorrect", "minimum phase assumed"),
        ("1/(s+1)^3", "90", "incorrect", "wrapped"),
        ("-1/(s+1)", "90", "correct", None),
        ("-1/(s+1)", "-270", "correct", None),
        ("exp(-s)/(s+1)", "-inf", "correct", None),
        ("exp(-s)/(s+1)", "-90", "incorrect", "delay forgotten"),
    ],
)
def test_high_phase(G, typed, status, mistake):
    mark = marked("bode", {"G": G}, high_phase=typed)["high_phase"]
    assert (mark.status, mark.mistake) == (status, mistake)


def test_a_forgotten_integrator_costs_once():
    result = marked("bode", {"G": "1/(s(s+2))"}, low_slope="0", high_slope="-20", high_phase="-90")
    assert [result[name].status for name in ("high_slope", "high_phase")] == ["carried"] * 2


@pytest.mark.parametrize(
    ("G", "typed", "right"),
    [
        ("2/(4s+1)", "2.1/(4.4s+1)", True),
        ("2/(4s+1)", "0.5/(s+0.25)", True),
        ("2/(4s+1)", "2/(5s+1)", False),
        ("2/(4s+1)", "2/(1-4s)", False),
        ("2/(4s+1)", "0", False),
        ("2exp(-s)/(4s+1)", "2e^(-1.05s)/(4s+1)", True),
        ("2exp(-s)/(4s+1)", "2/(4s+1)", False),
        ("2exp(-s)/(4s+1)", "sin(s)", False),
        ("4/(s^2+s+4)", "4.2/(s^2+1.05s+4.1)", True),
        ("4/(s^2+s+4)", "4/(s^2+2s+4)", False),
        ("10/(s+1)^2", "10/(s^2+1.8s+1)", True),
        ("(10-s)/(s(s+1))", "(10+s)/(s(s+1))", False),
        ("(10-s)/(s(s+1))", "11(1-s/9)/(s(1+s))", True),
    ],
)
def test_a_model_is_right_within_the_tolerance(G, typed, right):
    status = marked("identification", {"G": G}, G=typed)["G"].status
    assert status == ("correct" if right else "incorrect")


def test_a_misread_gain_is_carried():
    result = marked("identification", {"G": "2/(4s+1)"}, K="3", G="3/(4s+1)")
    assert (result["K"].status, result["G"].status) == ("incorrect", "carried")


@pytest.mark.parametrize(
    ("family", "given", "cause"),
    [
        ("identification", {"G": "1/((s+1)(s+1.2))"}, "too close"),
        ("identification", {"G": "(s+9)/(s+1)^2", "plot": "step"}, 'plot = "bode"'),
        ("plot-matching", {"systems": "1/(s+1); 100/((s+1)(s+100))"}, "look alike"),
        ("plot-matching", {"systems": ["1/(s+1)", "2/(s+1)"], "plots": "poles"}, "look alike"),
    ],
)
def test_what_cannot_be_read_is_refused(family, given, cause):
    with pytest.raises(es.ProblemError, match=cause):
        es.problem(family, given=given)


def test_a_matching_as_students_type_it():
    p = es.problem("plot-matching", seed=1, level=2)
    a, b, c, d = letters = p.key["match"].upper().split(", ")
    by_letter = ", ".join(f"{x}-{letters.index(x) + 1}" for x in "ABCD")
    for typed in (a + b + c + d, f"G1: {a}, G2: {b}, G4: {d}, G3: {c}", by_letter):
        assert es.grade(p, {"match": typed})["match"].status == "correct"
    assert es.grade(p, {"match": b + a + c + d})["match"].score == pytest.approx(1 / 3)
    assert es.grade(p, {"match": "AAAA"})["match"].score == 0
    for typed in ("A, B", "1 2 3 4", "1A 1B 2C 3D", "A B C E"):
        assert es.grade(p, {"match": typed})["match"].status == "invalid"


def test_phase_asymptotes_turn_over_two_decades():
    G = es.problem("bode", given={"G": "(10-s)/(s(s+1))"}).values["G"]
    bends = "-90 degrees at 0.1 rad/s, -135 degrees at 1 rad/s, -225 degrees at 10 rad/s, -270 deg"
    assert bends in draw("bode_plot", G, asymptotes=True).description
    assert "for the phase" not in draw("bode_plot", G, asymptotes="magnitude").description


def test_corners_in_letters():
    given = {"G": "K/(s(T s+1))", "symbols": "K > 0, T > 0"}
    assert marked("bode", given, corners="1/T")["corners"].status == "correct"
    assert marked("bode", given, corners="T")["corners"].mistake == "time constants"
