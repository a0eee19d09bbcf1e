"""Any choice of the fields of a realization or design family stands by itself."""

import re
from itertools import combinations

import pytest

import eigensheet as es
from eigensheet.typeset.rendering import render

WORKING = {
    "equivalence": {"algebraic": "algebraically equivalent}", "zero_state": "zero-state"},
    "interconnection": {},
    "minimal-realization": {},
    "minimality": {"degree": "McMillan", "minimal": "minimal}"},
    "ode-realization": {},
    "realization": {},
    "transfer-function": {"impulse": "table of transforms", "zeros": "zeros"},
    "kalman-filter": {"poles": "state matrix"},
    "lqr": {"poles": "closed-loop matrix"},
    "observer": {"L": "error obeys"},
    "output-feedback": {},
    "pole-placement": {"K": "Matching"},
    "reduced-observer": {},
    "reference-tracking": {"gain": "At an equilibrium"},
}
"""Words that are in the solution if and only if their field is asked."""
CASES = {"pole-placement": "real"}


@pytest.mark.parametrize("family", WORKING)
def test_only_what_is_asked_is_written(family):
    drawing = {"seed": 2, "level": 1, "case": CASES.get(family)}
    names = list(es.problem(family, **drawing).key)
    for asked in (c for size in (1, 2) for c in combinations(names, size)):
        try:
            problem = es.problem(family, **drawing, ask=asked)
        except es.ProblemError as error:
            assert "cannot be marked fairly" in str(error)
            continue
        statement, solution = render(problem, "problem"), render(problem, "solution")
        labels = " ".join(re.findall(r"answerlabels\{(.*)\}", statement)).replace("\\", "")
        assert set(re.findall(r"1\.(\w+)", labels)) == set(asked)
        assert statement.count("\\item") == solution.count("\\item")
        for name, words in WORKING[family].items():
            assert (words in solution) == (name in asked)
        result = es.grade(problem, problem.key)
        assert {result[name].status for name in asked} == {"correct"}
