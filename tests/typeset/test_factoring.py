"""Where factors and the ends of intervals have their fractions."""

from fractions import Fraction

import pytest

from eigensheet.algebra import Interval, Poly, sqrt, symbol
from eigensheet.typeset.factoring import factored
from eigensheet.typeset.notation import LatexNotation, latex

FIFTH, THIRD = Fraction(1, 5), Fraction(1, 3)


@pytest.mark.parametrize("decimals", [False, True])
@pytest.mark.parametrize("x", [2, -FIFTH, THIRD, sqrt(2), sqrt(2) * FIFTH, 1 / symbol("a")])
def test_a_fraction_is_foreseen_exactly_where_one_is_printed(x, decimals):
    is_printed = "frac" in latex(x, decimals=decimals)
    assert LatexNotation(decimals=decimals).has_fraction(x) == is_printed


def test_a_quotient_has_no_fraction_inside_it():
    G = Poly([1]) / (Poly([FIFTH, 1]) * Poly([THIRD, 1]))
    assert factored(G).count("frac") == 1
    assert all(part in factored(G) for part in ("{15}", "(5s + 1)", "(3s + 1)"))
    assert all(part in factored(G, decimals=True) for part in ("{3}", "(s + 0.2)", "(3s + 1)"))


def test_the_root_of_a_quadratic_ends_an_interval_as_one_fraction():
    written = LatexNotation().interval(Interval((-3 - sqrt(5)) / 2, None), "k")
    assert written == r"k > \frac{-3 - \sqrt{5}}{2}"
