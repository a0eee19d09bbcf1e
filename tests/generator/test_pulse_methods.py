"""Integrals of simple inputs, piece by piece, against quadrature."""

import pytest
from scipy.integrate import quad

from eigensheet.generator.methods import pulses
from eigensheet.generator.operators.formula import read_formula
from eigensheet.generator.operators.witnesses import Input

INPUTS = [Input(2), Input(0, 1, 1, 1), Input(0, 1, -1), Input(0, -2, -3), Input(1, 1, 0)]


@pytest.mark.parametrize("u", INPUTS)
@pytest.mark.parametrize("t", [0, 1, 0.25])
@pytest.mark.parametrize(
    ("text", "body"),
    [
        ("3*u(tau)", lambda t, x, u: 3 * u),
        ("tau*u(tau)^2", lambda t, x, u: x * u**2),
        ("(t - tau)*u(tau)/2 + 1", lambda t, x, u: (t - x) * u / 2 + 1),
    ],
)
def test_the_pieces_add_up_to_the_integral(text, body, t, u):
    found = pulses.pieces(read_formula(f"y(t) = integral({text}, tau, t - 3, t)"), u, t)
    expected = quad(lambda x: body(t, x, u(x)), t - 3, t, points=[-2, -1, 0])[0]
    assert float(sum(piece.value for piece in found)) == pytest.approx(expected)
    if area := pulses.area(found, u):
        assert float(area[0] * area[1]) == pytest.approx(expected)


@pytest.mark.parametrize("u", INPUTS[2:])
def test_the_flanks_meet_the_pulse_at_its_corners(u):
    flanks = pulses.flanks(u, "tau")
    ends = [side.input(x) for side in flanks for x in (side.low, side.high)]
    assert ends == [u(u.centre + k) for k in (-1, 0, 0, 1)]


def test_an_infinite_range_is_cut_to_the_pulse():
    u = Input(0, 1, -3)
    found = pulses.pieces(read_formula("y(t) = integral(3*u(tau), tau, -inf, t - 3)"), u, 0)
    assert [(piece.low, piece.high) for piece in found] == [(-4, -3)]
    assert pulses.area(found, u) == (3, 0.5)


@pytest.mark.parametrize(
    "text",
    [
        "integral(exp(tau)*u(tau), tau, t - 1, t)",
        "integral(u(2*tau), tau, t - 1, t)",
        "integral(u(tau), tau, t, t - 1)",
        "integral(u(tau), tau, -inf, t)",
        "u(t) + integral(u(tau), tau, t - 1, t)",
    ],
)
def test_other_formulas_have_no_pieces(text):
    assert pulses.pieces(read_formula(f"y(t) = {text}"), Input(1), 0) == []
