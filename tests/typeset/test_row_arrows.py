"""What stands on the arrows of a row reduction."""

from eigensheet.algebra import Matrix
from eigensheet.generator.methods import ranks
from eigensheet.generator.steps import elimination
from eigensheet.typeset.derivations import latex, row_reduction


def test_a_pivot_row_is_shown_divided_before_it_is_used():
    M = Matrix([[-4, -2, 5], [3, 3, -9], [5, 1, 7]])
    text = row_reduction(ranks.reduced(elimination.reduction(M), lambda _: True))
    _, dividing, clearing = text.split(r"\xrightarrow")
    assert latex(Matrix([[-4, -2, 5], [1, 1, -3], [5, 1, 7]])) in dividing
    assert latex(Matrix([[0, 2, -7], [1, 1, -3], [0, -4, 22]])) in clearing


def test_an_arrow_carries_at_most_three_operations():
    M = Matrix([[1, 0], [2, 1], [3, 1], [4, 1], [5, 1]])
    text = row_reduction(ranks.reduced(elimination.reduction(M), lambda _: True))
    _, first, second = text.split(r"\xrightarrow")
    assert (first.count(r"\gets"), second.count(r"\gets")) == (3, 1)
    assert latex(Matrix([[1, 0], [0, 1], [0, 1], [0, 1], [5, 1]])) in first
