"""Statements in a terminal and in a notebook."""

import pickle
import re

import pytest

import eigensheet as es
from eigensheet.grader.kinds import RATIONAL, TIME
from eigensheet.grader.reading import read_value
from eigensheet.typeset.mathematics import latex
from eigensheet.typeset.plain_text import displayed, inline
from eigensheet.typeset.terminal import statement_text


@pytest.mark.slow
@pytest.mark.parametrize("family", [family.id for family in es.families()])
def test_a_statement_has_no_latex_and_names_every_field(family):
    problem = es.problem(family, level=1)
    text = statement_text(problem)
    assert not re.search(r"[\\$]", text)
    for field in problem.fields:
        assert re.search(rf"[\[ ]{field.name}[,\]]", text)


@pytest.mark.parametrize(
    ("typed", "kind"),
    [
        *((x, RATIONAL) for x in ("(s+1)/(2s^2+3)", "-1/(2s)", "s/2 - 1/3", "3/(s+1)^2")),
        *((x, TIME) for x in ("t/2*exp(-t/2)", "sqrt(2)/3*sin(2t)", "exp(t) - exp(-2t)*cos(t)")),
    ],
)
def test_a_formula_reads_back_as_its_value(typed, kind):
    value = read_value(typed, kind)
    assert read_value(inline(latex(value)), kind) == value


def test_a_displayed_matrix_is_laid_out():
    matrix = r"A = \begin{bmatrix} 10 & \frac{1}{2} \\ -1 & 0 \\ 0 & s^{2} \end{bmatrix}"
    assert displayed(matrix, 80) == ["    ⎡10  1/2⎤", "A = ⎢-1    0⎥", "    ⎣ 0   s²⎦"]


def test_a_notebook_shows_the_statement_and_the_marks_but_not_the_key():
    problem = es.problem("jordan-form", given={"A": "[400 1; 77 476]"})
    result = es.grade(problem, {"J": "[123 0; 0 1/2]", "Q": "<script>"})
    statement, marks = problem._repr_html_(), result._repr_html_()
    assert "477" in problem.key["eigenvalues"]
    assert "<mn>476</mn>" in statement
    assert "<mn>123</mn>" in marks
    assert "<mfrac>" in marks
    assert not re.search("477|399|<script", statement + repr(problem) + marks)
    assert pickle.loads(pickle.dumps(result)) == result
