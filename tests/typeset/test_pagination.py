from dataclasses import replace

import pdfs
import pytest

import eigensheet as es
from eigensheet.course.free_text import written
from eigensheet.typeset.documents import homework, solutions
from eigensheet.typeset.pagination import on_one_page, with_check_attached, with_tail_attached
from eigensheet.typeset.pdf import choose_engine, write_batch
from eigensheet.typeset.sheets import Heading, Item, Sheet

WORK = "So " + "the work goes on and " * 7 + "ends."
CHECK = r"\textit{Check.} It fits."
TIED = f"\\begin{{together}}\n{WORK}\n\n{CHECK}\n\\end{{together}}\n"
DISPLAY = r"\[\begin{bmatrix}1 \\ 2 \\ 3\end{bmatrix}\]"
STEP = f"{WORK} {DISPLAY}\n\n"
LIST = "\\begin{enumerate}\n\\item First.\n\\item "


@pytest.mark.parametrize(
    ("solution", "expected"),
    [
        (f"Start.\n\n{WORK}\n\n{CHECK}", f"Start.\n\n{TIED}"),
        (f"Take \\[x\\]\n{WORK}\n\n{CHECK}", f"Take \\[x\\]{TIED}"),
        (f"{LIST}{WORK}\n\n{CHECK}\n\\end{{enumerate}}", f"{LIST}{TIED}\\end{{enumerate}}"),
        (f"{LIST}{WORK}\n\\end{{enumerate}}\n{CHECK}", f"{LIST}{TIED}\\end{{enumerate}}"),
    ],
)
def test_the_last_check_is_tied_to_the_lines_before_it(solution, expected):
    assert with_check_attached(solution) == expected


def test_a_last_figure_stays_between_its_words_and_the_check():
    figure = r"\centredfigure{plot}"
    found = with_check_attached(f"{LIST}{WORK}\n{figure}\n\\end{{enumerate}}\n{CHECK}")
    assert found == LIST + TIED.replace(CHECK, f"{figure}\n\n{CHECK}") + r"\end{enumerate}"
    assert with_check_attached(f"{LIST}{WORK}\n\\end{{enumerate}}\n{figure}\n\n{CHECK}") == found


@pytest.mark.parametrize(
    ("head", "words", "end"),
    [(STEP * 4, f"{WORK}\n\nSee the plot.", ""), (LIST, "See the plot.", "\n\\end{enumerate}")],
)
def test_a_figure_that_ends_a_solution_is_tied_to_the_words_before_it(head, words, end):
    found = with_tail_attached(f"{head}{words}\n\\centredfigure{{plot}}{end}")
    tied = rf"{head}\begin{{together}} {words} \centredfigure{{plot}} \end{{together}}{end}"
    assert found.split() == tied.split()


def test_what_a_box_would_spoil_is_left_alone():
    inside_a_group = f"{{\\small Start.\n\n{WORK}\n\n{CHECK}}}"
    assert with_check_attached(inside_a_group) == inside_a_group
    assert "\\begin" not in on_one_page(caller=lambda: r"\newcommand{\R}{R} Used later.")


def sliding(layout, engine, folder, problem=None):
    """The pages of one problem, pushed down the first page by a centimetre at a time."""
    if engine == "tex":
        pdfs.require("pdflatex")
    problem = problem or written(
        "Sample", f"{STEP * 3}Why?", rf"{STEP * 4}\textit{{Check.}} So {DISPLAY}"
    )
    document = layout(Sheet(Heading("Course", "Sheet", ""), (Item(problem, 10),)))
    jobs = [
        (
            replace(document, body=f"Top.\n\n\\vspace{{{cm}cm}}\n\n{document.body}"),
            folder / f"{cm}.pdf",
        )
        for cm in range(1, 20)
    ]
    assert not write_batch(jobs, choose_engine(engine))
    return [pdfs.pages(path) for _, path in jobs]


@pytest.mark.parametrize("engine", ["tex", "embedded"])
def test_a_statement_is_never_split(engine, tmp_path):
    found = sliding(homework, engine, tmp_path)
    assert {len(pages) for pages in found} == {1, 2}
    assert all("Problem 1." in pages[-1] for pages in found)


@pytest.mark.parametrize("engine", ["tex", "embedded"])
def test_no_page_holds_only_a_check(engine, tmp_path):
    found = sliding(solutions, engine, tmp_path)
    assert len({len(pages) for pages in found}) > 1
    assert all(pages[-1].find("Check.") > 0 for pages in found)


@pytest.mark.parametrize("engine", ["tex", "embedded"])
def test_no_page_holds_only_a_last_line(engine, tmp_path):
    problem = written("Sample", "Why?", f"{STEP * 4}That is all.")
    found = sliding(solutions, engine, tmp_path, problem)
    assert len({len(pages) for pages in found}) > 1
    assert all("the work goes on" in pages[-1] for pages in found)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["tex", "embedded"])
def test_no_last_page_holds_only_a_figure(engine, tmp_path):
    found = sliding(solutions, engine, tmp_path, es.problem("bode", seed=1, level=2))
    assert all("The phase starts" in pages[-1] and "Check." in pages[-1] for pages in found)


def test_a_check_in_the_middle_takes_nothing_along():
    solution = f"{WORK}\n\n{CHECK}\n\n\\textit{{Controller.}} {WORK}"
    assert with_check_attached(solution) == solution


@pytest.mark.parametrize("engine", ["tex", "embedded"])
def test_a_short_display_is_never_split(engine, tmp_path):
    row = r"\begin{bmatrix}1 \\ 2 \\ 3 \\ 4\end{bmatrix}"
    lines = rf"\begin{{gather*}}{row} = 111 \\ {row} = 2 \\ {row} = 999\end{{gather*}}"
    problem = written("Sample", "Why?", f"{STEP * 3}So {lines}")
    found = sliding(solutions, engine, tmp_path, problem)
    assert len({len(pages) for pages in found}) > 1
    assert all("111" in pages[-1] and "999" in pages[-1] for pages in found)
