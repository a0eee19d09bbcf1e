"""Named forms, trajectories, and givens that may be left out or hold a quotient."""

import pytest

import eigensheet as es
from eigensheet.generator.audit.opinion import faults
from eigensheet.typeset.rendering import render

FORMS = ("controllable", "observable", "modal")
G = "(s+3)/(s^2+3s+2)"
REALIZATIONS = {
    "controllable": [("[0 1; -2 -3]", "[0; 1]", "[3 1]"), ("[-3 -2; 1 0]", "[1; 0]", "[1 3]")],
    "observable": [("[0 -2; 1 -3]", "[3; 1]", "[0 1]"), ("[-3 1; -2 0]", "[1; 3]", "[1 0]")],
    "modal": [("[-1 0; 0 -2]", "[1; 1]", "[2 -1]"), ("[-2 0; 0 -1]", "[-1; 4]", "[1 0.5]")],
    "none": [("[0 1; -2 -3]", "[0; 2]", "[3/2 1/2]"), ("[-1 1; 0 -2]", "[1; 1]", "[1 0]")],
}
PAIR = {"A": "[-1 0; 0 -2]", "B": "[1; 1]", "C": "[2 -1]"}
PAIR |= {"A2": "[0 1; -2 -3]", "B2": "[0; 1]", "C2": "[3 1]"}
ORBIT = {"f": "[x2, -x1^3 + u]", "h": "[x1*x2]", "ubar": "[t^3]", "xbar": "[t, 1]"}
POSED = [
    *(("realization", {"G": "[1/(s+1)^2, (s+1)/(s^2+2s+5)]", "form": form}) for form in FORMS),
    ("realization", {"G": "[1/(s+1), 1/s; s/(s^2-2), 2]", "form": "modal"}),
    ("ode-realization", {"equation": "y''' + 3y'' + 7y' + 5y = u''' + u", "form": "modal"}),
    ("minimal-realization", {"G": "(s+1)/((s+1)(s+2)^2)", "form": "observable"}),
    ("minimal-realization", {"G": "[1/(s+1), 1/(s+1); 1/s, 2/s]", "form": "modal"}),
    ("equivalence", PAIR),
    ("linearization", {"f": "[x2, -sin(x1) - x2]"}),
    ("linearization", {"f": "[x - x^3]", "h": "[x^2]"}),
    ("linearization", {"f": "[u - x^2]", "ubar": "[4]"}),
    ("linearization", {"f": "[-x^2]", "xbar": "[1/(t+1)]"}),
    ("linearization", {"f": "[-x2*u, x1*(x1^2+x2^2)]", "ubar": "1", "xbar": "[cos(t), sin(t)]"}),
    ("linearization", ORBIT),
    ("routh-parameter", {"p": "s^3 + 2s^2 + s/k + 1"}),
    ("parameter-controllability", {"A": "[0 1/k; 1 0]", "B": "[1; 2]"}),
]


@pytest.mark.parametrize(("family", "given"), POSED)
def test_it_is_solved_stored_and_written(family, given):
    problem = es.problem(family, given=given)
    assert not list(faults(problem))
    assert es.problem(family, given=problem.givens).key == problem.key
    statement = render(problem, "problem").replace("\\_", "_")
    assert all(name in statement for name in problem.key)
    assert "None" not in render(problem, "solution")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("family", "given"),
    [
        ("realization", {"G": G}),
        ("minimal-realization", {"G": G}),
        ("ode-realization", {"equation": "y'' + 3y' + 2y = u' + 3u"}),
    ],
)
def test_only_the_named_form_earns_full_marks(family, given, form):
    problem = es.problem(family, given={**given, "form": form})
    for name, triples in REALIZATIONS.items():
        for triple in triples:
            marks = es.grade(problem, problem.key | dict(zip("ABC", triple, strict=True)))
            wanted = ("correct", None) if name == form else ("partial", "other form")
            assert {(marks[part].status, marks[part].mistake) for part in "ABC"} == {wanted}


def test_along_a_trajectory_the_matrices_depend_on_time():
    problem = es.problem("linearization", given=ORBIT)
    answers = {"A": "[0 1; -3t^2 0]", "B": "[0; 1]", "C": "[1 t]", "D": "0"}
    assert {mark.status for mark in es.grade(problem, answers).values()} == {"correct"}
    assert es.grade(problem, {"C": "[1 0]"})["C"].mistake == "frozen in time"
    with pytest.raises(es.ProblemError, match="no solution"):
        es.problem("linearization", given=ORBIT | {"ubar": "[t^2]"})


def test_a_parameter_may_stand_in_a_denominator():
    routh, rank = (es.problem(family, given=given) for family, given in POSED[-2:])
    for text, status in [("0 < k < 2", "correct"), ("(0, 2)", "correct"), ("k < 2", "incorrect")]:
        assert es.grade(routh, {"range": text})["range"].status == status
    assert es.grade(rank, {"values": "4"})["values"].status == "correct"
