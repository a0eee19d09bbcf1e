"""What was read before never changes how an answer is read."""

import pytest

from eigensheet.algebra import Matrix
from eigensheet.grader.kinds import MATRIX
from eigensheet.grader.reading import Unreadable, read
from eigensheet.grader.reading.products import withholding


def test_a_product_that_was_read_before_is_still_refused_for_a_given():
    text = "[1 2; 3 4]*[0 1; 1 0]"
    assert read(text, MATRIX).value == Matrix([[2, 1], [4, 3]])
    with withholding({"A": Matrix([[1, 2], [3, 4]])}), pytest.raises(Unreadable, match="question"):
        read(text, MATRIX)


def test_only_exact_readings_are_shared():
    assert read("[1/2 3]", MATRIX) is read("[1/2 3]", MATRIX)
    assert read("[0.333 3]", MATRIX) is not read("[0.333 3]", MATRIX)
