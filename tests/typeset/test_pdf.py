import numpy as np
import pdfs
import pytest

from eigensheet.typeset import pdf
from eigensheet.typeset.documents import homework, solutions
from eigensheet.typeset.errors import TypesetError
from eigensheet.typeset.pdf import choose_engine, write_batch

WIDE = " + ".join(["xyz"] * 30)


@pytest.fixture
def jobs(make_sheet, tmp_path):
    """One job for each statement, for the students s0, s1 and so on."""

    def make(*statements):
        return [
            (homework(make_sheet(statement, student_id=f"s{n}")), tmp_path / "out" / f"{n}.pdf")
            for n, statement in enumerate(statements)
        ]

    return make


def test_without_tex_auto_is_embedded_and_tex_is_refused(monkeypatch, tmp_path, jobs):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert choose_engine("auto").name == "embedded"
    assert write_batch(jobs("Needs no program."), choose_engine("auto")) == []
    with pytest.raises(TypesetError, match="--engine embedded"):
        choose_engine("tex")
    with pytest.raises(TypesetError, match="auto, tex or embedded"):
        choose_engine("word")


def test_auto_falls_back_when_tex_lacks_a_package(make_sheet, tmp_path):
    pdfs.require("pdflatex")
    (tmp_path / "preamble.tex.j2").write_text(
        '<% include "default/preamble.tex.j2" %>\n\\usepackage{no-such-package}'
    )
    job = homework(make_sheet("Find it."), overrides=tmp_path), tmp_path / "a.pdf"
    with pytest.raises(TypesetError, match=r"lacks no-such-package\.sty"):
        write_batch([job], choose_engine("tex"))
    (warning,) = write_batch([job], choose_engine("auto"))
    assert "no-such-package.sty" in warning and "embedded" in warning
    assert "Find it." in pdfs.text(tmp_path / "a.pdf")


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        (r"Let $\nosuch{x} = 1$.", r"\\nosuch"),
        (r"\begin{enumerate}\item Open.", "enumerate|not closed"),
        (r"Let $\frac{1}{2$ be.", r"frac|Missing|closed"),
    ],
)
def test_a_failure_names_the_document_and_the_cause(jobs, engine, statement, cause):
    with pytest.raises(TypesetError, match=f"the homework for s1: .*({cause})") as caught:
        write_batch(jobs("Good.", statement, "Good."), engine)
    assert "\n" not in str(caught.value)


def test_a_command_that_pandoc_drops_is_reported(jobs):
    (warning,) = write_batch(jobs("Good.", r"See \nosuch{this}."), choose_engine("embedded"))
    assert warning.startswith(r"In the homework for s1, \nosuch was left out")


def test_rules_that_pandoc_would_lose_are_an_error(jobs):
    batch = jobs(r"\[ \begin{array}{c|c} \aleph & 1 \end{array} \]")
    with pytest.raises(TypesetError, match=r"array with rules .* \\aleph"):
        write_batch(batch, choose_engine("embedded"))


def test_tex_runs_without_shell_escape(jobs):
    pdfs.require("pdflatex")
    batch = jobs(r"Level \the\pdfshellescape.")
    write_batch(batch, choose_engine("tex"))
    assert "Level 0." in pdfs.text(batch[0][1])


def test_content_past_the_margin_is_reported(jobs, engine):
    batch = jobs(
        "Good.",
        rf"First.\newpage Then \[ \left( {WIDE} \right) \]",
        rf"\begin{{align*}} a &= \left( {WIDE} \right) \end{{align*}}",
    )
    first, second = write_batch(batch, engine)
    assert "s1, something on page 2 runs" in first and "s2, something on page 1 runs" in second
    assert [pdfs.past_margin(path) for _, path in batch] == [[], [2], [1]]


def test_the_rules_of_an_array_are_drawn(jobs, engine):
    def longest_runs(path):
        """The longest stroke across and down, below the title's rule and above the foot."""
        ink = next(pdfs.pictures(path, dpi=100))[330:-150]
        return [
            max(map(len, "".join(np.where(side, "#", " ").ravel()).split()))
            for side in (ink, ink.T)
        ]

    array = r"\vspace{3cm}\[\begin{array}{%s} 1 & 2 & 3 \\ 4 & 5 & 6 \\ %s 7 & 8 & 9 \end{array}\]"
    batch = jobs(array % ("cc|c", r"\hline"), array % ("ccc", ""))
    write_batch(batch, engine)
    ruled, plain = (longest_runs(path) for _, path in batch)
    assert min(ruled) > 40 and max(plain) < 20


@pytest.mark.slow
def test_a_class_is_written_in_batches(jobs, engine, monkeypatch):
    monkeypatch.setattr(pdf, "BATCH", 2)
    batch = jobs(*(f"Number ${n}$." for n in range(5)))
    assert write_batch(batch, engine) == []
    for n, (_, path) in enumerate(batch):
        assert f"Number {n}." in pdfs.text(path)


def test_a_file_that_cannot_be_written_is_reported(make_sheet, tmp_path):
    (tmp_path / "a.pdf").mkdir()
    with pytest.raises(TypesetError, match=r"a\.pdf cannot be written"):
        write_batch([(solutions(make_sheet("")), tmp_path / "a.pdf")], choose_engine("embedded"))
    assert not list(tmp_path.glob(".*"))
