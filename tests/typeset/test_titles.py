import re
import subprocess

import pdfs
import pytest

from eigensheet.typeset.catalogue import write_catalogue
from eigensheet.typeset.documents import homework
from eigensheet.typeset.pdf import write_batch
from eigensheet.typeset.titles import title_latex, title_parts


@pytest.fixture
def printed(make_sheet, engine, tmp_path):
    def text(**heading):
        path = tmp_path / "sheet.pdf"
        warnings = write_batch([(homework(make_sheet("Find it.", **heading)), path)], engine)
        return pdfs.text(path), warnings

    return text


@pytest.mark.parametrize(
    "title",
    [
        *("$", "costs $5 and $6", "$5-$6", "5$ or 6$", "$x^$", "${x$", "$a & b$", "$x%$", "$$x$$"),
        *(r"$\input{notes}$", r"$\text{\input notes}$", r"$\end{sheet}$", r"$\left x \right)$"),
    ],
)
def test_what_is_no_simple_formula_stays_text(title):
    assert list(title_parts(title)) == [(title, "")]


def test_a_long_title_is_not_cut_inside_a_formula():
    assert title_latex("On $A^T$ and so on", 4) == r"On $A^{T}$ \,\ldots{}"


def test_formulas_in_titles_are_set(printed):
    text, warnings = printed(course=r"$\Omega$ for $5", title=r"On $A^T$, $x^a^b$ and $e^\sin$")
    assert text.count("$") == 1 and "A^" not in text and "\\" not in text
    assert warnings == []


def test_instructions_keep_their_lines(make_sheet, engine, tmp_path):
    sheet = make_sheet("Find it.", instructions="One\r\n[2] Two\n \nThree")
    write_batch([(homework(sheet), tmp_path / "a.pdf")], engine)
    lines = subprocess.check_output(["pdftotext", "-layout", tmp_path / "a.pdf", "-"], text=True)
    assert {"One", "[2] Two", "Three"} <= {line.strip() for line in lines.splitlines()}


def test_a_name_with_no_font_prints_as_boxes(printed, monkeypatch):
    monkeypatch.setattr("eigensheet.typeset.engines.lettering._printable", lambda s: s != "王")
    text, (warning,) = printed(student="王王 Sample")
    assert text.count("□") == 4  # under the title and in the foot
    assert "boxes stand for 王," in warning


def test_signs_that_fonts_would_join_print_as_written(printed):
    signs = "a--b c---d ?` !` `` '' ,,, << >>"
    text, _ = printed(student=signs, instructions=signs)
    assert text.count(signs) == 3


def test_no_ligature_is_drawn(make_sheet, engine, tmp_path):
    """A ligature is copied as the signs that it stands for, so only its width gives it away."""
    sheet = make_sheet("Find it.", instructions="a-a a--a a?a a?`a a!a a!`a aa a`a")
    write_batch([(homework(sheet), tmp_path / "a.pdf")], engine)
    boxes = subprocess.check_output(["pdftotext", "-bbox", tmp_path / "a.pdf", "-"], text=True)
    found = re.findall(r'xMin="(\S+)" \S+ xMax="(\S+)" \S+>(a\S*a)<', boxes)
    width = {word: float(right) - float(left) for left, right, word in found}
    for first, second in ("--", "?`", "!`"):
        apart = width[f"a{first}a"] + width[f"a{second}a"] - width["aa"]
        assert width[f"a{first}{second}a"] == pytest.approx(apart, abs=0.5)


def test_formulas_in_the_catalogue_s_contents_are_set(make_problem, engine, tmp_path):
    problem = make_problem("Find it.")
    vars(problem.family).update(title="On $A^T$", topic="All of $B^T$", cases=(), givens=())
    write_catalogue([problem], tmp_path / "all.pdf", engine)
    text = pdfs.text(tmp_path / "all.pdf")
    assert "Catalogue of" in text and "All of" in text and "$" not in text
