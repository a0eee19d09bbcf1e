"""The keys that choose from a family, from the assignment file to the marks."""

import json
import re
import shutil
from pathlib import Path

import pytest
from PIL import Image

import eigensheet as es
from eigensheet.course.assignment import read_assignment
from eigensheet.course.families import use_course
from eigensheet.lms.errors import FileError
from eigensheet.sheets.manifest import read_manifest

JORDAN = '[[problem]]\nfamily = "jordan-form"\nlevel = 1\n'
CHOSEN = JORDAN + (
    'ask = ["J", "eigenvalues"]\nweights = { J = 3, eigenvalues = 1 }\n'
    'case = ["defective", "diagonalizable"]\ntitle = "Two tanks"\n'
    "intro = 'The levels $h_1$ & $h_2$ fall by 5%.'\n"
)
POOL = '[[problem]]\npool = ["jordan-form", "internal-stability"]\nlevel = 1\npick = 2\n'
BUILD = ("build", "hw.toml", "--out", "out", "--jobs", "1")
CLASS = (*BUILD, "--roster", "roster.csv")


@pytest.fixture(autouse=True)
def no_course_is_left():
    yield
    use_course(None)


def labels(sheet):
    return re.findall(r"^(\d+\.\w+) =", Path(f"out/handouts/{sheet}/answers.txt").read_text(), re.M)


def tex(sheet, name="problems"):
    return Path(f"out/tex/{sheet}/{name}.tex").read_text()


def hand_in(sheet):
    Path("in").mkdir(exist_ok=True)
    shutil.copy(f"out/solutions/{sheet}/answers.txt", f"in/{sheet}.txt")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('ask = ["eigenvalue"]', "Did you mean 'eigenvalues'"),
        ("ask = []", "should be a list of fields"),
        ("ask = [1]", "should be a list of fields"),
        ('ask = ["J", "Bhat"]', "Add Q to 'ask'"),
        ("weights = { K = 2 }", "no field 'K'"),
        ("weights = { Q = -1 }", "zero or more"),
        ('weights = { Q = 2 }\nask = ["J"]', "Q has a weight but is not asked"),
        ('weights = { J = 0 }\nask = ["J"]', "no answer could earn points"),
        ('case = ["diagonalizable", "defectiv"]', "Did you mean 'defective'"),
        ("case = []", "list of cases"),
        ("intro = 'Let $x be'", "no partner"),
        ('figure = "absent.png"', "no picture 'absent.png'"),
        ('figure = "../outside.png"', "not lie within"),
        ('figure = "/outside.png"', "not lie within"),
        ('figure = "roster.csv"', "roster.csv"),
        ('ask = ["Bhat"]\ngiven = { A = "[1 0; 0 2]" }', "no field 'Bhat'"),
    ],
)
def test_a_fault_gets_its_line_and_the_remedy(course, keys, message):
    Path("hw.toml").write_text(JORDAN + keys)
    with pytest.raises(FileError, match=f"line 4: .*{message}"):
        read_assignment(Path("hw.toml"))


def test_a_link_does_not_lead_out_of_the_course(course, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside") / "plant.png"
    Image.new("RGB", (20, 10)).save(outside)
    Path("plant.png").symlink_to(outside)
    Path("hw.toml").write_text(JORDAN + 'figure = "plant.png"')
    with pytest.raises(FileError, match="not lie within"):
        read_assignment(Path("hw.toml"))


def test_a_field_of_another_convention_is_refused_at_once(course):
    Path("course.toml").write_text('[conventions]\nsimilarity = "z=Tx"\n')
    Path("hw.toml").write_text(JORDAN + 'ask = ["Q"]')
    with pytest.raises(FileError, match=r"line 4: .* T, .*conventions"):
        read_assignment(Path("hw.toml"))


def test_the_choice_reaches_the_sheet_and_the_marks(course, eigensheet, no_pdfs, grades):
    Path("hw.toml").write_text(CHOSEN)
    eigensheet(*CLASS)
    assert labels("s1") == ["1.eigenvalues", "1.J"]
    assert "Problem 1: Two tanks" in Path("out/handouts/s1/answers.txt").read_text()
    assert "Two tanks" in tex("s1") and r"$h_1$ \& $h_2$ fall by 5\%." in tex("s1")
    hand_in("s1")
    hand_in("s2")
    Path("in/s2.txt").write_text(re.sub(r"1\.J =.*", "", Path("in/s2.txt").read_text()))
    eigensheet("grade", "out", "in", "--out", "marks", "--jobs", "1")
    assert [row["points"] for row in grades("marks").values()] == ["10", "2.5"]


def test_only_other_fields_make_another_code(course, eigensheet, no_pdfs):
    def built(text, *options):
        Path("hw.toml").write_text(text)
        eigensheet(*CLASS, *options)
        return read_manifest(Path("out"))

    (first, _) = built(JORDAN).variants
    (titled, _) = built(JORDAN + 'title = "Two tanks"', "--reissue").variants
    assert titled.code == first.code and "Two tanks" in tex("s1")
    Path("hw.toml").write_text(JORDAN + 'ask = ["J"]')
    assert "ask was not set and is ['J']" in eigensheet(*CLASS, code=3).err
    manifest = built(JORDAN + 'ask = ["J"]', "--reissue")
    assert manifest.variants[0].code != first.code and labels("s1") == ["1.J"]
    assert manifest.variants[0].problems[0].givens == first.problems[0].givens
    assert len(manifest.by_code[first.code].problems[0].problem().fields) > 1
    assert built(JORDAN + 'ask = ["J"]') == manifest


def test_versions_resits_and_replacements_keep_the_choice(course, eigensheet, no_pdfs):
    Path("hw.toml").write_text(CHOSEN)
    eigensheet(*BUILD, "--versions", "2")
    code = read_manifest(Path("out")).variants[0].code
    eigensheet("regenerate", "out", code, "--resit", "--jobs", "1")
    eigensheet("regenerate", "out", "--replace", "1", "--jobs", "1")
    sheets = read_manifest(Path("out")).sheets
    assert len(sheets) == 5
    for (issued,) in (sheet.problems for sheet in sheets):
        assert issued.case in ("defective", "diagonalizable")
        assert issued.problem().mark({}, points=4).worth == {"eigenvalues": 1, "J": 3}
    assert "Two tanks" in tex("A-resit", "marking-key")


def test_each_family_of_a_pool_is_asked_the_fields_that_it_has(course, eigensheet, no_pdfs):
    Path("hw.toml").write_text(POOL + 'ask = ["eigenvalues", "J", "internal"]')
    eigensheet(*BUILD)
    assert labels("all") == ["1.eigenvalues", "1.J", "2.eigenvalues", "2.internal"]
    Path("hw.toml").write_text(POOL + 'ask = ["J"]')
    with pytest.raises(FileError, match=r"line 5: .*internal-stability: 'ask' names none of"):
        read_assignment(Path("hw.toml"))


def test_figures_travel_with_the_build(course, eigensheet, no_pdfs):
    Path("pictures").mkdir()
    Image.new("RGB", (200, 100), "teal").save("pictures/tanks.png")
    figure = 'figure = "pictures/tanks.png"\n'
    Path("hw.toml").write_text(f"{CHOSEN}{figure}[[problem]]\ntext = 'Explain.'\n{figure}")
    eigensheet(*BUILD)
    assert str(course) not in json.dumps(json.loads(Path("out/manifest.json").read_text()))
    shutil.rmtree("pictures")
    eigensheet("regenerate", "out", "--replace", "1", "--jobs", "1")
    assert len(re.findall(r"\\centredfigure\{\w", tex("all"))) == 2


OWN = r"""<% block problem %>Let $A = << A >>$.
\begin{enumerate}
\item Find the eigenvalues. << answer("eigenvalues") >>
\item Find the eigenvectors: \begin{enumerate}\item all of them.\end{enumerate}
<< answer("eigenvectors") >>
\item Find $J$. << answer("J") >>
\end{enumerate}<% endblock %>
<% block solution %>\begin{enumerate}\item Roots. \item Kernels. \item Blocks.\end{enumerate}
<% endblock %>"""


def test_a_template_with_plain_items(course, eigensheet, no_pdfs):
    Path("templates").mkdir()
    Path("templates/jordan-form.tex.j2").write_text(OWN)
    Path("hw.toml").write_text(JORDAN)
    warning = " ".join(eigensheet(*BUILD).err.split())
    assert "never asks for diagonalizable, Q" in warning
    assert 'ask = ["eigenvalues", "eigenvectors", "J"]' in warning
    Path("hw.toml").write_text(JORDAN + 'ask = ["eigenvalues", "J"]')
    assert "never asks" not in eigensheet(*BUILD, "--reissue").err
    assert "Find $J$" in tex("all") and "all of them" not in tex("all")
    assert re.search(r"\\item Roots\.\s+\\item Kernels\.\s+Blocks\.", tex("all", "solutions"))


def test_show_and_check_take_ask(course, eigensheet):
    options = ("jordan-form", "--ask", "eigenvalues,J", "--case", "defective,diagonalizable")
    key = json.loads(eigensheet("show", *options, "--json").out)["key"]
    assert list(key) == ["eigenvalues", "J"]
    eigensheet("check", *options, "--answer", f"J={key['J']}")


def test_a_list_of_cases():
    problem = es.problem("internal-stability", level=1)
    first, *others = problem.family.cases
    drawn = {es.problem("internal-stability", n, level=1, case=others).case for n in range(30)}
    assert drawn == set(others)
    assert es.problem("internal-stability", level=1, case=[*others, first]) == problem
