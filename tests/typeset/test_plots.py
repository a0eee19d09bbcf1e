import re

import control
import numpy as np
import pytest

from eigensheet.algebra import Poly, approx
from eigensheet.typeset.figures import draw
from eigensheet.typeset.figures.nyquist_plot import contour
from eigensheet.typeset.figures.plotting.transfer import Transfer
from eigensheet.typeset.figures.root_locus import branches
from eigensheet.typeset.figures.step_plot import response
from eigensheet.typeset.html.figures import figure_html

s = Poly.variable()
TYPE_ONE = 20 / (s * (s + 1) * (s + 5))
LOOPS = [
    TYPE_ONE,
    40 / (s + 1) ** 4,
    3 * (s + 2) / ((s - 1) * (s + 3)),
    (1 - s) / (s**2 * (s + 4)),
    1 / ((s * s + 1) * (s + 1)),
    -2 * (s + 3) / (s + 1),
]


def reference(L):
    return control.tf(*([approx(c).real for c in p.coefficients[::-1]] for p in (L.num, L.den)))


@pytest.mark.parametrize("L", LOOPS)
def test_the_phase_is_the_angle_of_the_response(L):
    f = Transfer.of(L)
    for w in (0.03, 0.7, 2.5, 90):
        drawn = 10 ** (f.decibels(w) / 20) * np.exp(1j * np.radians(f.phase(w)))
        assert drawn == pytest.approx(reference(L)(1j * w))


@pytest.mark.parametrize("L", LOOPS)
def test_the_nyquist_curve_counts_the_unstable_poles(L):
    stretches, arcs = contour(Transfer.of(L))
    turned = sum(
        times * np.diff(np.unwrap(np.angle(1 + np.array(curve)))).sum()
        for times, curves in ((2, stretches), (1, arcs))
        for curve in curves
    )
    before, after = (
        sum(G.poles().real > 1e-6) for G in (reference(L), control.feedback(reference(L)))
    )
    assert -turned / (2 * np.pi) == pytest.approx(after - before, abs=0.02)


@pytest.mark.parametrize("L", LOOPS)
def test_step_responses_agree_with_python_control(L):
    points = np.array(response(Transfer.of(L), 4)[2::50])
    assert points.imag == pytest.approx(control.step_response(reference(L), points.real).outputs)


def test_a_branch_of_the_locus_has_a_rising_positive_gain():
    for branch in branches(Transfer.of(TYPE_ONE), 5):
        gains = -1 / reference(TYPE_ONE)(np.array(branch[10:]))
        assert np.allclose(np.angle(gains), 0, atol=1e-4)
        assert all(np.diff(gains.real) > 0)


def test_margins_are_told_only_where_they_are_drawn():
    gm, pm, *_ = control.margin(reference(TYPE_ONE))
    words = draw("bode_plot", TYPE_ONE, margins=True).description
    told = [float(x) for x in re.findall(r"margin is (\S+)", words)]
    assert told == pytest.approx([pm, 20 * np.log10(gm)], abs=0.01)
    assert "margin" not in draw("bode_plot", TYPE_ONE).description


def test_a_page_gets_the_words_of_a_plot():
    assert "It is 0 until t = 2." in figure_html(draw("step_plot", 1 / (s + 1), 2), "", "a")


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["step", "poles", "bode", "magnitude", "nyquist", "locus"])
def test_awkward_systems_are_drawn(kind):
    awkward = [
        *LOOPS,
        3,
        1 / s,
        1 / s**2,
        s / (s + 1),
        (1 - s) / (1 + s),
        (s * s + 4) / (s + 1) ** 2,
    ]
    figure = draw(
        "plot_panels", kind, [*awkward, 10**6 / ((s + 1000) * (100 * s + 1))], alike=False
    )
    assert figure.pdf().startswith(b"%PDF")
    assert not re.search(r"\b(nan|inf)\b", figure.description)
