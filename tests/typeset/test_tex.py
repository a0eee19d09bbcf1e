import pytest
from pdfs import require

from eigensheet.typeset.documents import homework
from eigensheet.typeset.engines.tex import typeset
from eigensheet.typeset.errors import TypesetError
from eigensheet.typeset.free_text import as_latex


def test_a_formula_cannot_read_a_file_by_its_path(make_sheet, tmp_path):
    require("pdflatex")
    (outside := tmp_path / "outside.tex").write_text("sample")
    sheet = make_sheet(as_latex(rf"See $\input{{{outside.as_posix()}}}$"))
    with pytest.raises(TypesetError, match=r"may not read .*outside"):
        typeset([homework(sheet)], "pdflatex")


def test_a_course_s_own_template_can(make_sheet, tmp_path):
    require("pdflatex")
    (outside := tmp_path / "outside.tex").write_text(r"\newcommand{\mine}{sample}")
    (own := tmp_path / "templates").mkdir()
    (own / "macros.tex.j2").write_text(rf"\input{{{outside.as_posix()}}}")
    (printed,) = typeset([homework(make_sheet(r"A \mine."), overrides=own)], "pdflatex")
    assert printed.pdf.startswith(b"%PDF")
