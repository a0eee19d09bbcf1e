"""The lines that solutions show on the way to an integral, a check or a determinant."""

from fractions import Fraction

import pytest

from eigensheet.algebra import TIME, Matrix, Poly, RatFunc, cos, derivative, exp, log, sin
from eigensheet.generator.methods import calculus, determinants
from eigensheet.generator.steps.transfer import inversion

t = TIME


@pytest.mark.parametrize(("f", "u"), [(-6 * t * exp(3 * t), t), (4 * t**3 * log(t), log(t))])
def test_integration_by_parts_obeys_the_product_rule(f, u):
    whole, rest = calculus.by_parts(f, u)
    assert derivative(whole, "t") - rest == f


def test_the_originals_follow_the_partial_fractions_and_lose_no_impulse():
    s = Poly.variable()
    found = inversion(RatFunc(s**3 + 5, (s + 1) ** 2 * (s - 2)))
    originals = calculus.originals(found)
    assert sum(originals) == found.value
    assert originals[1:] == list(found.originals)


def test_only_damped_waves_need_the_table():
    assert calculus.damped_waves(exp(t) * sin(2 * t) + cos(t)) == ["sin"]
    assert calculus.damped_waves(exp(-t) * cos(t), t * exp(t)) == ["cos"]


def test_terms_add_to_the_value_and_the_slope_at_the_start():
    f = 3 * exp(-2 * t) + 5 * t + 4 * cos(t)
    assert sorted(calculus.starts(f)) == [3, 4]
    assert sorted(calculus.slopes(f)) == [-6, 5]


def test_a_constant_is_split_from_one_moving_term():
    assert calculus.offset(3 - 2 * sin(t)) == (3, -2, sin(t))
    assert calculus.offset(t + sin(t)) is None


def test_a_determinant_is_cleared_of_fractions():
    scale, found = determinants.cleared(Matrix([[Fraction(1, 2), 1], [1, Fraction(1, 3)]]))
    assert (scale, found.value) == (6, 3 * 2 - 6 * 6)


def test_the_terms_transform_back_to_the_right_of_the_poles_where_none_vanishes():
    # t cos(2t) has the transform (s^2 - 4)/(s^2 + 4)^2, which vanishes at s = 2.
    s, values = calculus.transforms_at(3 * exp(TIME) + TIME * cos(2 * TIME))
    assert (s, sorted(values)) == (3, [Fraction(5, 169), Fraction(3, 2)])


def test_each_term_adds_its_share_to_the_second_derivative():
    f = 3 * cos(2 * t) + 5 * sin(t) + 2 * t * exp(-t) + exp(3 * t)
    assert sorted(calculus.slopes(f, 2)) == [-12, -4, 9]


@pytest.mark.parametrize(
    ("f", "number"),
    [(-4 * cos(t) - 2 * sin(t), -2), (6 * t - 9, 3), (t / 2 + 1, Fraction(1, 2)), (0 * t, 1)],
)
def test_the_number_that_all_terms_share(f, number):
    assert calculus.common_number(f) == number
