"""Any choice of fields gives a statement and a solution that stand by themselves."""

import re
from itertools import combinations

import pytest

import eigensheet as es
from eigensheet.typeset.rendering import render

OWN_WORDS = {
    "external-stability": {"impulse": "g(t)", "internal": "marginally stable"},
    "kharitonov": {"stable": "Routh"},
    "lyapunov": {"stable": "asymptotically"},
    "routh": {"unstable_roots": "with a positive real part"},
    "discrete-bibo": {"bibo": "BIBO"},
    "discrete-controllability": {"Wc": "W_{c}", "Wo": "W_{o}", "to_origin": "to the origin"},
    "ltv-controllability": {"controllable": "interval"},
    "ltv-observability": {"observable": "interval"},
}
"""Words that appear if and only if their field is asked."""


@pytest.mark.parametrize("family", OWN_WORDS)
@pytest.mark.parametrize("seed", range(3))
def test_only_what_is_asked_is_written(family, seed):
    names = list(es.problem(family, seed=seed, level=1).key)
    for asked in (c for size in (1, 2, 3) for c in combinations(names, size)):
        problem = es.problem(family, seed=seed, level=1, ask=asked)
        statement, solution = render(problem, "problem"), render(problem, "solution")
        labels = " ".join(re.findall(r"answerlabels\{(.*)\}", statement)).replace("\\", "")
        assert set(re.findall(r"1\.(\w+)", labels)) == set(asked)
        assert statement.count("\\item") == solution.count("\\item")
        for name, words in OWN_WORDS[family].items():
            assert (words in statement + solution) == (name in asked)
