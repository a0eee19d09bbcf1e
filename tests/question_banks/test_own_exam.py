"""What a lecturer meets who sets an exam with letters and real plants."""

import re

import numpy as np
import pytest
from scipy.linalg import solve_continuous_lyapunov

from eigensheet import grade, problem
from eigensheet.cli import main
from eigensheet.typeset.rendering import render

SPRING = {"A": "[0 1; -k/m -d/m]", "B": "[0; 1/m]", "symbols": "m > 0, k > 0, d > 0"}


@pytest.mark.parametrize(
    ("family", "more", "plain", "rooted"),
    [
        ("transfer-function", {"C": "[1 0]", "D": "0"}, ["G"], "impulse"),
        ("controllability", {}, ["ctrb", "rank", "controllable"], "eigenvalues"),
    ],
)
@pytest.mark.parametrize("block", ["problem", "solution"])
def test_real_roots_are_assumed_only_where_roots_are_asked(family, more, plain, rooted, block):
    def text(ask):
        return render(problem(family, given=SPRING | more, ask=ask), block).lower()

    assert "assume that" not in text(plain)
    assert "assume that" in text([*plain, rooted])


def test_what_the_asked_field_divides_by_is_still_assumed():
    given = SPRING | {"C": "[1 0]", "D": "0", "symbols": "m, k, d"}
    assumed = problem("transfer-function", given=given, ask=["G"]).assumed
    assert [(str(x.left), x.relation) for x in assumed] == [("m", "!=")]


@pytest.mark.parametrize(("family", "names"), [("lyapunov", "A"), ("output-feedback", "ABC")])
def test_the_key_of_a_dense_plant_earns_full_marks(family, names):
    rng, shapes = np.random.default_rng(1), {"A": (8, 8), "B": (8, 1), "C": (1, 8)}
    given = {name: str(rng.normal(size=shapes[name]).round(3).tolist()) for name in names}
    posed = problem(family, given=given)
    result = grade(posed, posed.key)
    assert {result[name].status for name in posed.key} == {"correct"}


def test_show_lists_decimal_givens_as_typed(capsys, monkeypatch):
    givens = ["--given", "A=[0 1; 9.81 1/3]", "--given", "B=[0; 0.5]"]
    monkeypatch.setattr("sys.argv", ["eigensheet", "show", "controllability", *givens])
    with pytest.raises(SystemExit):
        main()
    output = capsys.readouterr().out
    assert "A = [[0, 1], [9.81, 1/3]]" in output


def test_a_solution_in_decimals_has_no_endless_fractions():
    A = np.random.default_rng(1).normal(size=(5, 5)).round(2)
    text = render(problem("lyapunov", given={"A": str(A.tolist())}), "solution")
    corner = solve_continuous_lyapunov(A.T, -np.eye(5))[0, 0]
    assert f"{abs(corner):.12f}"[:5] in text
    assert not re.search(r"\d{20}", text)
