import pytest

from eigensheet import algebra
from eigensheet.algebra import Poly, column
from eigensheet.typeset.mathematics import latex, ruled, times

s = Poly.variable()


@pytest.mark.parametrize(
    ("factors", "written"),
    [
        ((s + 2, s), "s(s + 2)"),
        ((s + 2, s + 1), "(s + 2)(s + 1)"),
        ((Poly([2]), Poly([-4])), r"2 \cdot (-4)"),
        ((1, s + 4), r"1 \cdot (s + 4)"),
        ((-2, s + 4), "-2(s + 4)"),
    ],
)
def test_products_are_written_as_by_hand(factors, written):
    assert times(*factors) == written


def test_a_power_of_t_stands_before_a_logarithm():
    assert latex(-6 * algebra.log(algebra.TIME) * algebra.TIME) == r"-6t\ln(t)"


def test_a_partitioned_column_does_not_look_like_a_fraction():
    assert r"\hline" not in ruled(column([1, 0]), [1])
    assert r"\hline" in ruled(column([1, 0, 0]), [1])


def test_a_power_of_a_logarithm_is_bracketed():
    assert latex(algebra.log(3) ** 2) == r"(\ln(3))^{2}"


def test_a_constant_power_of_e_stands_before_the_variable():
    assert latex(2 * algebra.TIME**3 * algebra.exp(2)) == "2e^{2}t^{3}"


def test_a_surd_at_the_end_of_a_range_has_one_denominator():
    k = Poly.variable("k")
    written = latex(algebra.where(7 * k - k * k - 4))
    assert written == r"\frac{7 - \sqrt{33}}{2} < k < \frac{7 + \sqrt{33}}{2}"
