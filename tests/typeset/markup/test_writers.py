"""What the reader and its two writers print, with and without pandoc."""

import random
import string
import subprocess
import sys
from html import unescape
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pdfs
import pytest

from eigensheet.generator.problem import drawn
from eigensheet.question_banks import families
from eigensheet.typeset.documents import homework, solutions
from eigensheet.typeset.engines.prose import to_typst
from eigensheet.typeset.errors import TemplateError, TypesetError
from eigensheet.typeset.escaping import escape
from eigensheet.typeset.html import solution_html, statement_html
from eigensheet.typeset.pdf import choose_engine, write_batch
from eigensheet.typeset.sheets import Heading, Item, Sheet


@pytest.fixture
def no_pandoc(monkeypatch):
    monkeypatch.setitem(sys.modules, "pypandoc", None)


@pytest.fixture
def printed(make_sheet, tmp_path):
    def text(latex, engine="embedded"):
        job = (
            homework(make_sheet(f"BEGIN\n\n{latex}\n\nEND"), overrides=tmp_path),
            tmp_path / "a.pdf",
        )
        assert write_batch([job], choose_engine(engine)) == []
        return " ".join(pdfs.text(job[1]).partition("BEGIN")[2].rpartition("END")[0].split())

    return text


@pytest.fixture
def shown(make_problem, tmp_path):
    def text(latex):
        html = statement_html(make_problem(latex), 1, overrides=tmp_path).replace("<br/>", " ")
        return " ".join("".join(ElementTree.fromstring(f"<p>{html}</p>").itertext()).split())

    return text


def test_prose_prints_as_tex_prints_it(no_pandoc, printed, shown):
    latex = (
        r"a--b a-{}-b a{-}{-}b a---b ?{}` ?` ``q'' it's G\"odel \c{c} {\bf x} y\\z\newline w ..."
    )
    words = "a–b a--b a--b a—b ?‘ ¿ “q” it’s Gödel ç x y z w ..."
    assert printed(latex) == shown(latex) == words
    pdfs.require("pdflatex")
    assert printed(latex, "tex") == words


def test_a_line_break_starts_a_line(no_pandoc, printed, make_problem, tmp_path):
    latex = r"one\\two\newline three\\[2pt] four"
    printed(latex)
    lines = subprocess.check_output(["pdftotext", tmp_path / "a.pdf", "-"], text=True).splitlines()
    assert {"one", "two", "three", "four"} <= set(lines)
    assert statement_html(make_problem(latex), 1).count("<br/>") == 3


def test_text_stays_text(no_pandoc, printed, shown):
    draw = random.Random(1)
    lines = ["= a", "- b", "+ c", "/ d: e", "12. f", "// g", "/* h", "@i <j> #k", "http://l -1"]
    lines += [
        " ".join(draw.choices(string.punctuation, k=9)).replace(" ", "", 5) for _ in range(12)
    ]
    latex = "\n\n".join(map(escape, lines))
    for text in (printed(latex), shown(latex)):
        assert text.replace(" ", "") == "".join(lines).replace(" ", "")


def test_the_manuals_latex_needs_no_pandoc(no_pandoc, make_problem, make_sheet, tmp_path):
    sampler = Path(__file__).parents[1] / "sampler.tex.j2"
    (tmp_path / "sample.tex.j2").write_text(sampler.read_text().replace(r"\aleph", ""))
    job = solutions(make_sheet(), overrides=tmp_path), tmp_path / "b.pdf"
    assert write_batch([job], choose_engine("embedded")) == []
    html = solution_html(make_problem(), 1, overrides=tmp_path)
    assert "<mroot>" in html and "\\" not in unescape(html)


def test_a_courses_macros_need_no_pandoc(no_pandoc, printed, shown, tmp_path):
    (tmp_path / "macros.tex.j2").write_text(
        r"\DeclareMathOperator{\tr}{tr} \newcommand{\R}{\ensuremath{\mathbb{R}}}"
        r"\newcommand{\twice}[1]{#1, #1}"
    )
    latex = r"\twice{$\tr 2$} \R{} $\R \text{5\%}\label{a}$\footnote{note}"
    assert printed(latex).replace(" ", "").startswith("tr2,tr2ℝℝ5%")
    assert shown(latex) == "tr2, tr2 ℝ ℝ5% (note)"


def check(sample):
    problem = drawn(sample, 3, sample.levels[-1])
    sheet = Sheet(Heading(course="Sample", title="Sample", code=""), (Item(problem, 1),))
    ((typst, skipped),) = to_typst([solutions(sheet)])
    assert "#problemheading" in typst and not skipped
    assert "\\" not in statement_html(problem, 1) + solution_html(problem, 1)


@pytest.mark.parametrize("sample", families()[3::12], ids=lambda sample: sample.id)
def test_a_family_needs_no_pandoc(no_pandoc, sample):
    check(sample)


@pytest.mark.slow
@pytest.mark.parametrize("sample", families(), ids=lambda sample: sample.id)
def test_no_family_needs_pandoc(no_pandoc, sample):
    check(sample)


@pytest.mark.parametrize("broken", [False, True])
def test_without_pandoc_the_command_is_named(monkeypatch, printed, shown, tmp_path, broken):
    (tmp_path / "program").write_bytes(b"for another processor")
    (tmp_path / "program").chmod(0o755)
    module = SimpleNamespace(get_pandoc_path=lambda: str(tmp_path / "program"))
    monkeypatch.setitem(sys.modules, "pypandoc", module if broken else None)
    for latex, name in [(r"\textsl{a}", "textsl"), (r"$x + \beth$", "beth")]:
        with pytest.raises(TypesetError, match=rf"homework.*\\{name} is not .*macros\.tex\.j2"):
            printed(latex)
    with pytest.raises(TemplateError, match=r"sample.*\\textsl is not known"):
        shown(r"\textsl{a}")
    assert shown(r"$x + \beth$") == r"x + \beth"


def test_pandoc_keeps_our_parts_inside_its_own(printed, shown, make_problem):
    pytest.importorskip("pypandoc")
    latex = r'\begin{description}\item[Hint] Use $2$ \muted{now} << answer("J") >>\end{description}'
    assert printed(latex) == "Hint Use 2 now 1.J"
    assert "Use 2 now" in shown(latex)
    assert "<!--answers J-->" in statement_html(make_problem(latex), 1)


@pytest.mark.parametrize("latex", ["a {b", "a} b", r"a \emph{b", "a $ b", r"a \end{center} b"])
def test_malformed_latex_stops_a_pdf_but_not_a_page(no_pandoc, printed, shown, latex):
    with pytest.raises(TypesetError, match=r"missing|no partner|lacks"):
        printed(latex)
    assert shown(latex).replace(" ", "") == "ab"
