"""Each known mistake is named in the families where it applies, and junk earns nothing."""

import re

import pytest
from marking_tools import M, one

import eigensheet as es
from eigensheet.algebra import ProblemError
from eigensheet.grader import ask
from eigensheet.grader.fields import Follows
from eigensheet.grader.marking import mark

SYSTEM = {"A": "[0 1; -2 -3]", "B": "[1; 2]", "C": "[3 1]", "D": "2"}
PROBLEMS = {
    "chain": ("jordan-form", {"A": "[0 -9; 1 -6]", "B": "[-2; 1]", "C": "[1 -1]"}),
    "distinct": ("jordan-form", {"A": "[2 -3; 4 -5]"}),
    "complex": ("jordan-form", {"A": "[0 1; -5 -2]"}),
    "hautus": ("controllability", {"A": "[2 -3; 4 -5]", "B": "[1; 1]"}),
    "gramian": ("gramian", {"A": "[0 1; -2 -3]", "B": "[0; 1]"}),
    "lyapunov": ("lyapunov", {"A": "[0 1; -3 -3]"}),
    "external": ("external-stability", SYSTEM),
    "hidden": ("external-stability", {"A": "[-1 0; 1 2]", "B": "[1; 0]", "C": "[1 0]", "D": "3"}),
    "discrete": ("discrete-bibo", SYSTEM),
    "minimality": ("minimality", SYSTEM),
    "realization": ("realization", {"G": "2 + (5s + 7)/(s^2 + 3s + 2)"}),
    "split": ("controllable-decomposition", {"A": "[2 -3; 4 -5]", "B": "[1; 1]", "C": "[1 2]"}),
}


def graded(problem, answers):
    family, given = PROBLEMS[problem]
    return es.grade(es.problem(family, given=given), answers)


@pytest.mark.parametrize(
    ("problem", "answers", "mistake"),
    [
        ("chain", {"Q": "[0 1; 1 -3]"}, "inverse of the transformation"),
        ("chain", {"Q": "[6 1; 2 0]"}, "chain scaled unevenly"),
        ("chain", {"Q": "[0.9487 1.0000; 0.3162 0.0000]"}, "chain scaled unevenly"),
        ("chain", {"Q": "[1 3; 0 1]"}, "chain reversed"),
        ("chain", {"J": "[-3 0; 1 -3]"}, "ones below the diagonal"),
        ("chain", {"Q": "[3 1; 1 0]", "J": "[-3 0; 1 -3]"}, "ones below the diagonal"),
        ("chain", {"Q": "[3 1; 1 0]", "J": "[3 1; 0 3]"}, "eigenvalue signs flipped"),
        ("chain", {"Q": "[3 1; 1 0]", "Bhat": "[1; 5]"}, "one entry"),
        ("chain", {"eigenvalues": "-2.9998, -3.0004"}, "repeated root split"),
        ("distinct", {"J": "[1 0; 0 2]"}, "eigenvalue signs flipped"),
        ("distinct", {"J": "[2 0; 0 1]"}, "eigenvalue signs flipped"),
        ("distinct", {"eigenvalues": "-1, -3"}, "one entry"),
        ("complex", {"J": "[-1 2; -2 -1]"}, "real jordan form"),
        ("complex", {"Q": "[1 0; -1 2]"}, "real jordan form"),
        ("hautus", {"ctrb": "[1 -1; 1 3]"}, "one entry"),
        ("hautus", {"ctrb": "[1 1; -1 -1]"}, "transposed"),
        ("gramian", {"expAt": "[1 e^t; e^(-2t) e^(-3t)]"}, "entrywise exponential"),
        ("gramian", {"expAt": "[0 e^t; e^(-2t) e^(-3t)]"}, "entrywise exponential"),
        ("lyapunov", {"P": "[0.722 -0.500; -0.500 0.667]"}, "transposed equation"),
        ("lyapunov", {"P": "-[7/6 1/6; 1/6 2/9]"}, "other sign convention"),
        ("external", {"G": "(5s + 13)/(s^2 + 3s + 2)"}, "D forgotten"),
        ("discrete", {"G": "(5z + 13)/(z^2 + 3z + 2)"}, "D forgotten"),
        ("discrete", {"G": "2 + (5z - 13)/(z^2 - 3z + 2)"}, "eigenvalue signs flipped"),
        ("hidden", {"impulse": "e^(-t)"}, "impulse forgotten"),
        ("hidden", {"poles": "2, -1"}, "cancelled pole kept"),
        ("realization", {"D": "0"}, "D forgotten"),
        ("realization", {"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[7 4]"}, "one entry"),
        ("split", {"G": "3/(s - 1)"}, "eigenvalue signs flipped"),
    ],
)
def test_a_mistake_is_named(problem, answers, mistake):
    found = graded(problem, answers)[list(answers)[-1]]
    assert (found.mistake, found.status in ("incorrect", "partial")) == (mistake, True)


@pytest.mark.parametrize(
    ("problem", "answers"),
    [
        ("hautus", {"eigenvalues": "7, 8", "uncontrollable": "none", "controllable": "yes"}),
        ("hautus", {"uncontrollable": "7", "controllable": "yes"}),
        ("distinct", {"eigenvalues": "0, 0", "J": "[0 0; 0 0]"}),
        ("chain", {"eigenvectors": "[1 0; 0 1]", "diagonalizable": "yes"}),
        ("chain", {"eigenvectors": "[1; 1], [2; 2]", "diagonalizable": "yes"}),
        ("gramian", {"expAt": "[e^(-t) 0; 0 e^(-t)]", "W": "[0 0; 0 1/2]", "controllable": "no"}),
        ("external", {"G": "1/s", "poles": "0", "impulse": "1", "bibo": "no"}),
        ("external", {"eigenvalues": "1", "internal": "unstable"}),
        ("minimality", {"degree": "99", "minimal": "no"}),
    ],
)
def test_junk_is_not_followed(problem, answers):
    assert graded(problem, answers).points == 0


@pytest.mark.parametrize(
    ("typed", "status"),
    [
        ("[[1, 3], [1, 4]]", "correct"),
        ("[[1, 1], [3, 4]]", "invalid"),
        ("[[1, 2], [5, 7]]", "incorrect"),
    ],
)
def test_a_square_nested_list_is_a_matrix_by_rows(typed, status):
    assert graded("distinct", {"eigenvectors": typed})["eigenvectors"].status == status


@pytest.mark.parametrize(
    ("kind", "key", "typed", "words"),
    [
        ("matrix", "[[1, 2], [3, 4]]", "[1 5; 3 7]", "column 2"),
        ("matrix", "[[1, 2], [3, 4]]", "[1 2; 5 7]", "row 2"),
        ("vector", "[1, 2, 3]", "[5, 2, 7]", "entries 1 and 3"),
        ("polynomial", "s**2 + 3*s + 2", "s + 2", "degree"),
        ("polynomial", "s**2 + 3*s + 2", "s^2 + 4s + 2", "coefficient of s "),
        ("rational", "1/(s + 2)", "3/(s + 2)", "numerator"),
        ("time", "exp(-t) + 2*exp(-2*t)", "e^(-t) + 3e^(-2t)", "coefficient"),
        ("time", "exp(-t) + 2*exp(-2*t)", "e^(-t)", "exponents"),
    ],
)
def test_a_message_says_where_to_look(kind, key, typed, words):
    assert words in es.compare(kind, key, typed).message


def test_no_message_shows_a_count_or_that_the_answer_is_none():
    counts = {one(ask.count("rank", 2, ""), text).message for text in ("-2", "1", "3")}
    values = {one(ask.distinct("lost", key, ""), "7").message for key in ([], [1], [1, 2])}
    keys = (None, M("[1; 0; 0]"), M("[1 0; 0 1; 0 0]"))
    bases = {one(ask.span("V", key, ""), "[1; 2; 3]").message for key in keys}
    assert len(counts) == len(values) == len(bases) == 1


@pytest.mark.parametrize("source", ["rnak", "later"])
def test_a_source_must_be_an_earlier_field(source):
    fields = [
        ask.count("rank", 1, ""),
        ask.yes_no("full", False, "", follows=Follows(source, bool)),
        ask.count("later", 1, ""),
    ]
    with pytest.raises(ProblemError, match=f"full follows from '{source}'"):
        mark(fields, {})


@pytest.mark.parametrize("family", sorted({family for family, _ in PROBLEMS.values()}))
def test_mistakes_are_named_in_lower_case_words(family):
    for field in es.problem(family, seed=1).solution.fields:
        for mistake in field.mistakes:
            assert re.fullmatch(r"([a-z]+|[A-Z])( ([a-z]+|[A-Z]))*", mistake.name)


@pytest.mark.parametrize(
    ("constant", "status"), [("7.014e-14", "correct"), ("7.014e-4", "incorrect")]
)
def test_float_noise_does_not_hide_a_common_factor(constant, status):
    printed = f"(-2 s^3 - 17 s^2 - 38 s + {constant})/(s^3 + 7 s^2 + 10 s - 1.915e-15)"
    key = "(-2*s**2 - 17*s - 38)/(s**2 + 7*s + 10)"
    assert es.compare("rational", key, printed).status == status
