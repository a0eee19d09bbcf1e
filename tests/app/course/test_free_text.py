import csv
import shutil
from pathlib import Path

import pikepdf
import pytest

from eigensheet.typeset.free_text import as_latex

PROOF = r"""
[[problem]]
title = "R&D #1"
points = 5
text = '''
Show that 50% of x_1 & #2 is $\lambda_1$, where
\[ A = \begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}. \]
\begin{enumerate}
\item Be \emph{brief}.
\item Use << this >> and {that}.
\end{enumerate}
'''
solution = 'By symmetry, $$x = 0.$$ \begin{align} a &= b \\ &= c \end{align}'
"""
PINNED = '\n[[problem]]\nfamily = "jordan-form"\ngiven = { A = "[0 -9; 1 -6]" }\n'


@pytest.fixture
def homework(course):
    (course / "hw.toml").write_text(PROOF + PINNED)
    return course / "hw.toml"


@pytest.mark.parametrize("engine", ["auto", "embedded"])
def test_it_is_printed_and_left_to_the_instructor(homework, eigensheet, grades, engine):
    assert not eigensheet("build", homework, "--out", "out", "--engine", engine).err
    assert "By symmetry" not in Path("out/tex/all/problems.tex").read_text()
    assert "By symmetry" in Path("out/tex/all/solutions.tex").read_text()
    assert "1.answer = \n" in Path("out/handouts/all/answers.txt").read_text()
    eigensheet("grade", "out", "out/solutions", "--out", "marks", "--engine", engine)
    row = grades("marks")["all"]
    assert (row["points"], row["max_points"], row["problem_1"]) == ("10", "15", "")
    assert row["flags"] == "awaiting-mark"
    with pikepdf.open("marks/feedback/all.pdf") as feedback:
        assert feedback.pages


def test_lines_of_a_proof_are_not_taken_for_labels(homework, eigensheet, grades, no_pdfs):
    eigensheet("build", homework, "--out", "out")
    shutil.copytree("out/solutions", "in")
    proof = "Let\nQ = I\n1. A = B\n2. Q = 0\nwhich proves it."
    file = Path("in/all/answers.txt")
    text = file.read_text().replace("See the worked solution.", proof)
    file.write_text(text.replace("2.eigenvalues", "2. eigenvalues"))
    eigensheet("grade", "out", "in", "--out", "marks", "--no-feedback")
    row = grades("marks")["all"]
    assert (row["points"], row["flags"]) == ("10", "awaiting-mark")
    with open("marks/fields.csv", encoding="utf-8", newline="") as table:
        first = next(csv.DictReader(table))
    assert (first["status"], first["answer"].split()) == ("awaiting-mark", proof.split())


def test_the_solution_and_the_text_may_change_after_issue(homework, eigensheet, no_pdfs):
    eigensheet("build", homework, "--out", "out")
    homework.write_text(homework.read_text().replace("symmetry", "induction"))
    assert "same problems" in eigensheet("build", homework, "--out", "out").out
    assert "induction" in Path("out/tex/all/solutions.tex").read_text()
    homework.write_text(homework.read_text().replace("Show", "Deny"))
    assert "same problems" in eigensheet("build", homework, "--out", "out").out
    assert "Deny" in Path("out/tex/all/problems.tex").read_text()


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("text = 'Let $x be real.'", "no partner"),
        ("text = 'Let $x^{2$ be.'", "braces"),
        ('text = "Let $\\frac{1}{2}$ be."', "single quotes"),
        ("text = '\\emph{open'", "never closed"),
        ("text = ' '", "empty"),
        ("level = 1\ntext = 'Prove it.'", "no 'level'"),
        ("text = 'Prove it.'\nfamily = 'gramian'", "has no family"),
    ],
)
def test_a_fault_is_named_with_its_line(homework, eigensheet, lines, cause):
    homework.write_text(f"[[problem]]\n{lines}\n")
    message = " ".join(eigensheet("build", homework, "--out", "out", code=2).err.split())
    assert "line 2" in message
    assert cause in message


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        (r"5\% or 5% of a_b", r"5\% or 5\% of a\_b"),
        ("It costs $5 or $10.", r"It costs \$5 or \$10."),
        ("$2x$ and $ 3 $ and $1 + x$ or $2$", "$2x$ and $3$ and $1 + x$ or $2$"),
        ("$5%$", r"$5\%$"),
        (r"\input{file}", r"\textbackslash{}input\{file\}"),
    ],
)
def test_words_stay_words(text, latex):
    assert as_latex(text) == latex


def test_a_formula_that_cannot_be_set_is_traced_to_the_assignment(homework, eigensheet):
    homework.write_text("[[problem]]\ntext = 'Show $\\foo A$.'")
    said = eigensheet("build", "hw.toml", "--out", "out", "--engine", "embedded", code=2).err
    assert "\\foo" in said
    assert "free-text problems in hw.toml" in said
