"""What stands on the arrows of a row reduction."""

import re

from eigensheet.algebra import Matrix
from eigensheet.generator.methods import ranks
from eigensheet.generator.steps import elimination
from eigensheet.typeset.derivations import latex, row_reduction
from eigensheet.typeset.formula import parse
from eigensheet.typeset.html.mathml import mathml
from eigensheet.typeset.typst.formulas import translate


def test_a_pivot_row_is_shown_divided_before_it_is_used():
    M = Matrix([[-4, -2, 5], [3, 3, -9], [5, 1, 7]])
    text = row_reduction(ranks.reduced(elimination.reduction(M), lambda _: True))
    _, dividing, clearing = text.split(r"\xrightarrow")
    assert latex(Matrix([[-4, -2, 5], [1, 1, -3], [5, 1, 7]])) in dividing
    assert latex(Matrix([[0, 2, -7], [1, 1, -3], [0, -4, 22]])) in clearing


def test_an_arrow_carries_at_most_four_operations_and_two_on_each_side():
    M = Matrix([[1, 0], [2, 1], [3, 1], [4, 1], [5, 1], [6, 1]])
    text = row_reduction(ranks.reduced(elimination.reduction(M), lambda _: True))
    _, first, second = text.split(r"\xrightarrow")
    assert [side.count(r"\gets") for side in (*first.split("}]{"), second)] == [2, 2, 1]
    assert latex(Matrix([[1, 0], [0, 1], [0, 1], [0, 1], [0, 1], [6, 1]])) in first


def test_an_arrow_keeps_its_upper_and_lower_labels_in_every_output():
    arrow = r"\xrightarrow[{b}]{a}"
    assert translate(arrow).endswith("^(a)_(b)")
    assert re.findall("<mi>(.)</mi>", mathml(parse(arrow))) == ["b", "a"]
