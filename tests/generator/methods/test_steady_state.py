import pytest

from eigensheet.algebra import TIME, Matrix, cos, derivative, exp, sin
from eigensheet.generator.methods.steady_state import trial

A, B = Matrix([[0, 1], [-2, -3]]), Matrix([[1], [2]])


@pytest.mark.parametrize(
    "u", [exp(0 * TIME) * 3, 2 * exp(-4 * TIME), sin(2 * TIME), 3 * cos(TIME) - sin(TIME)], ids=str
)
def test_the_trial_solution_solves_the_state_equation(u):
    x = trial(A, B, Matrix([[u]])).value
    assert x.map(lambda f: derivative(f, "t")) == A @ x + B * u


@pytest.mark.parametrize("u", [exp(-TIME), TIME, 1 + sin(TIME), exp(TIME) * cos(TIME)], ids=str)
def test_resonance_and_mixed_inputs_are_left_to_the_convolution(u):
    assert trial(A, B, Matrix([[u]])) is None
