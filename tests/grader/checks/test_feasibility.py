from fractions import Fraction

import pytest

from eigensheet.algebra import Undecided
from eigensheet.grader.checks import feasibility
from eigensheet.grader.checks.feasibility import Unknown, solve


def test_a_search_that_is_cut_short_near_a_solution_refutes_nothing(monkeypatch):
    box = [Unknown(Fraction(141, 100), Fraction(1, 200))]
    monkeypatch.setattr(feasibility, "MAX_STEPS", 1)
    with pytest.raises(Undecided):
        solve(box, lambda x: {0: x[0] ** 2 - Fraction(199, 100)})
    assert solve(box, lambda x: {0: x[0] ** 2 - Fraction(201, 100)}) is None
