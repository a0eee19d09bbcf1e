"""Root loci and Nyquist curves, against python-control and as students type them."""

import control
import numpy as np
import pytest

import eigensheet as es
from eigensheet.algebra.systems.frequency import Loop, to_float
from eigensheet.generator.methods.locus import closed_in_decimals
from eigensheet.question_banks.classical import nyquist_count
from eigensheet.question_banks.classical.locus_rules import locus
from eigensheet.question_banks.classical.loops import L
from eigensheet.typeset.figures import draw

THREE = "1/(s(s+1)(s+2))"
LOOPS = [THREE, "20/((s-1)(s+2)(s+3))", "9(3-s)/((s+1)(s+2))", "(2s+1)/(s-3)", "40/(s+1)^3"]


def both(text):
    f = Loop.of(L.read(text))
    return f, control.tf(*([float(c) for c in p.coefficients[::-1]] for p in (f.num, f.den)))


@pytest.mark.parametrize("text", LOOPS)
def test_the_closed_loop_has_poles_where_the_locus_says(text):
    f, system = both(text)
    found = locus(f)
    wanted = [(p.gain, to_float(p.at), 2) for p in found.breakaway]
    wanted += [(p.gain, 1j * to_float(p.at), 1) for p in found.crossings]
    assert wanted
    for gain, place, times in wanted:
        poles = control.feedback(system * to_float(gain)).poles()
        assert sum(abs(poles - place) < 1e-4) == times


@pytest.mark.parametrize("text", LOOPS[1:])
def test_passages_add_up_to_the_encirclements_of_python_control(text):
    f, system = both(text)
    left = [p.count for p in nyquist_count.passages(f) if to_float(p.value) < -1]
    poles = control.feedback(system).poles()
    assert sum(left) == np.sum(poles.real > 0) - np.sum(system.poles().real > 0)


@pytest.mark.parametrize(
    ("family", "loop", "name", "text", "status"),
    [
        ("root-locus", THREE, "segments", "(-inf, -2), (-1, 0)", "correct"),
        ("root-locus", THREE, "segments", "[-1, 0]", "incorrect"),
        ("root-locus", THREE, "angles", "pi/3, pi, -pi/3", "correct"),
        ("root-locus", THREE, "angles", "0, 120, 240", "incorrect"),
        ("root-locus", THREE, "crossing", "±j sqrt(2)", "correct"),
        ("root-locus", THREE, "crossing", "1,41", "invalid"),
        ("root-locus", THREE, "breakaway", "-0.423, -1.577", "incorrect"),
        ("root-locus", "1/(s^2(s+1))", "breakaway", "0", "correct"),
        ("root-locus", "1/(s^2(s+1))", "breakaway", "none", "correct"),
        ("nyquist", "exp(-s)/s", "range", "0 < k < pi/2", "correct"),
        ("nyquist", "exp(-s)/s", "range", "0 < k <= pi/2", "partial"),
        ("nyquist", "exp(-s)/s", "range", "0 < k < 1.6", "incorrect"),
        ("nyquist", "8/(s+1)^3", "crossings", "8, -1, 0", "correct"),
        ("nyquist", "8/(s+1)^3", "encirclements", "none", "correct"),
    ],
)
def test_answers_as_students_type_them(family, loop, name, text, status):
    problem = es.problem(family, given={"L": loop})
    assert es.grade(problem, {name: text})[name].status == status


@pytest.mark.parametrize(
    ("family", "answers"),
    [
        ("root-locus", {"crossing": "2", "critical_gain": "12.65"}),
        ("nyquist", {"crossings": "-1/5", "range": "0 < k < 5"}),
    ],
)
def test_a_slip_is_followed_through(family, answers):
    result = es.grade(es.problem(family, given={"L": THREE}), answers)
    assert [result[name].status for name in answers] == ["incorrect", "carried"]


def test_a_phase_margin_of_zero_is_printed_as_zero():
    found = draw("bode_plot", both("8/(s+1)^3")[0], margins=True)
    assert "The phase margin is 0 degrees" in found.description


@pytest.mark.parametrize("text", LOOPS)
def test_both_decimal_forms_are_the_closed_loops_polynomial(text):
    f, reference = both(text)
    expected = np.polyadd(reference.den[0][0], 2**0.5 * reference.num[0][0])
    for form in closed_in_decimals(f, 2**0.5):
        _, written = both(f"1/({form.replace('{', '').replace('}', '')})")
        assert written.den[0][0] / written.num[0][0] == pytest.approx(expected, rel=5e-3)
