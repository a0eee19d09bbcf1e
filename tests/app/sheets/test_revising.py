"""What happens to a build, and to its marks, when the assignment or the class changes."""

import shutil
from pathlib import Path

import pytest

from eigensheet.sheets.manifest import read_manifest

pytestmark = pytest.mark.usefixtures("course", "no_pdfs")

BUILD = ("build", "hw.toml", "--roster", "roster.csv", "--out", "out")
ROUTH = '[[problem]]\nfamily = "routh"\nlevel = 1\npoints = 6\n'
JORDAN = '[[problem]]\nfamily = "jordan-form"\nlevel = 1\npoints = 4\n'
PROOF = '[[problem]]\ntext = "Prove the therem."\npoints = 5\n'
CLASS = "id,name,email\ns1,Ada Sample,ada@example.org\ns2,Bo Sample,bo@example.org\n"


@pytest.fixture(autouse=True)
def files(course, monkeypatch):
    Path("hw.toml").write_text(ROUTH + JORDAN)
    Path("roster.csv").write_text(CLASS)


def edit(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new, 1))


def manifest(out="out"):
    return read_manifest(Path(out))


def drawn(built):
    return {
        sheet.code: [one.givens for one in sheet.problems if not one.is_free_text]
        for sheet in built.sheets
    }


def hand_in(sheet, name=None):
    Path("in").mkdir(exist_ok=True)
    shutil.copy(f"out/solutions/{sheet}/answers.txt", f"in/{name or sheet}.txt")


@pytest.fixture
def marks(eigensheet, grades):
    def graded(*more):
        eigensheet("grade", "out", "in", "--out", "marks", "--jobs", "1", *more)
        return {
            name: (row["status"], row["points"], row["max_points"])
            for name, row in grades("marks").items()
        }

    return graded


def test_new_words_reach_every_sheet_and_change_no_code(eigensheet):
    Path("hw.toml").write_text(ROUTH + PROOF)
    eigensheet(*BUILD)
    eigensheet("regenerate", "out", "s1", "--resit")
    eigensheet("regenerate", "out", "s2", "--replace", "1")
    before = drawn(manifest())
    edit("hw.toml", "therem", "theorem")
    edit("hw.toml", "level", 'title = "A motor"\nintro = "It hums."\nlevel')
    assert "Problem 2 has new words." in eigensheet(*BUILD).out
    assert drawn(manifest()) == before
    assert len(before) == 4
    for sheet in manifest().sheets:
        assert sheet.problems[1].givens["text"] == "Prove the theorem."
    for name in ("s1", "s2", "s1-resit"):
        printed = Path(f"out/tex/{name}/problems.tex").read_text()
        assert all(words in printed for words in ("theorem", "A motor", "It hums."))


def test_free_texts_that_change_places_are_no_rewording(eigensheet):
    other = PROOF.replace("Prove", "State")
    Path("hw.toml").write_text(PROOF + other)
    eigensheet(*BUILD)
    Path("hw.toml").write_text(other + PROOF)
    assert "the text of another problem" in eigensheet(*BUILD, code=3).err
    eigensheet(*BUILD, "--reissue")
    assert {old.problems[0].givens["text"] for old in manifest().replaced} == {"Prove the therem."}


def test_marks_follow_new_points_on_resits_and_replaced_sheets(eigensheet, marks):
    eigensheet(*BUILD)
    hand_in("s2")
    eigensheet("regenerate", "out", "s2", "--replace", "1")
    eigensheet("regenerate", "out", "s1", "--resit")
    hand_in("s1-resit", "s1")
    edit("hw.toml", "points = 4", "points = 9\nweights = { Q = 7 }")
    eigensheet(*BUILD)
    assert marks() == dict.fromkeys(("s1", "s2"), ("marked", "15", "15"))
    assert {sheet.problems[1].selection.weights for sheet in manifest().sheets} == {(("Q", 7),)}


@pytest.mark.parametrize(("fate", "total"), [("dropped", "4"), ("excused", "10")])
def test_a_wrong_answer_to_such_a_problem_costs_nothing(eigensheet, marks, fate, total):
    eigensheet(*BUILD)
    hand_in("s1")
    lines = Path("in/s1.txt").read_text().splitlines()
    Path("in/s1.txt").write_text("\n".join(x for x in lines if not x.startswith("1.")))
    edit("hw.toml", "points = 6", f"points = 6\n{fate} = true")
    eigensheet(*BUILD)
    assert marks()["s1"] == ("marked", total, total)
    for name in ("problems", "solutions"):
        assert f"{fate.title()}." in Path(f"out/tex/s1/{name}.tex").read_text()
    edit("hw.toml", f"{fate} = true", "")
    eigensheet(*BUILD)
    assert marks()["s1"] == ("marked", "4", "10")


def test_shuffled_versions_drop_and_excuse_the_problem_and_not_its_place(eigensheet):
    pool = '[[problem]]\npool = ["routh", "lyapunov"]\nlevel = 1\npoints = 3\n'
    Path("hw.toml").write_text("shuffle = true\n" + PROOF + pool + JORDAN)
    build = ("build", "hw.toml", "--versions", "3", "--out", "out")
    eigensheet(*build)
    before = drawn(manifest())
    edit("hw.toml", "points = 4", "points = 4\ndropped = true")
    edit("hw.toml", "points = 3", 'points = 3\nexcused = ["routh"]')
    eigensheet(*build)
    assert drawn(manifest()) == before
    for sheet in manifest().variants:
        assert sheet.max_points == 8
        for one in sheet.problems:
            assert (one.dropped, one.excused) == (
                one.family == "jordan-form",
                one.family == "routh",
            )
        assert "Dropped." in Path(f"out/tex/{sheet.id}/marking-key.tex").read_text()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("dropped = true\nexcused = true", "both dropped and excused"),
        ('excused = ["routh"]', "in no pool here"),
        ('excused = "yes"', "should be true or false"),
    ],
)
def test_a_fate_that_is_unclear_is_refused(eigensheet, keys, message):
    Path("hw.toml").write_text(ROUTH + keys)
    assert message in eigensheet(*BUILD, code=2).err


@pytest.mark.parametrize("first", [ROUTH, JORDAN.replace("1", "2"), PROOF])
def test_an_old_sheet_loses_the_problem_that_was_deleted(eigensheet, marks, first):
    Path("hw.toml").write_text(first + JORDAN)
    eigensheet(*BUILD)
    hand_in("s1")
    Path("hw.toml").write_text(JORDAN)
    said = eigensheet(*BUILD, code=3).err
    assert "problem 1 is no longer there" in said
    assert "dropped = true" in said
    for _ in range(2):
        eigensheet(*BUILD, "--reissue")
        hand_in("s2")
        assert marks() == dict.fromkeys(("s1", "s2"), ("marked", "4", "4"))


@pytest.mark.parametrize(("then", "now"), [(ROUTH, ROUTH + JORDAN), (ROUTH + ROUTH, ROUTH)])
def test_an_old_sheet_with_another_total_is_held(eigensheet, marks, then, now):
    Path("hw.toml").write_text(then)
    eigensheet(*BUILD)
    hand_in("s1")
    Path("hw.toml").write_text(now)
    assert "held until" in eigensheet(*BUILD, "--reissue").err
    hand_in("s2")
    total = manifest().max_points
    Path("book.csv").write_text(
        "Student,ID,SIS User ID,Section,hw (1)\n"
        f"Points Possible,,,,{total}\nAda Sample,1,s1,A,\nBo Sample,2,s2,A,\n"
    )
    marks("--gradebook", "book.csv", "--column", "hw")
    (filled,) = (x for x in Path("marks").glob("*.csv") if "Points Possible" in x.read_text())
    cells = [line.rpartition(",")[2] for line in filled.read_text().splitlines()[2:]]
    assert [cell and float(cell) for cell in cells] == ["", total]


@pytest.mark.parametrize("name", ["s1", "n1", "m1"])
def test_the_same_email_keeps_its_sheet_under_any_of_its_ids(eigensheet, marks, name):
    eigensheet(*BUILD)
    eigensheet("regenerate", "out", "s1", "--resit")
    hand_in("s1-resit" if name == "n1" else "s1", name)
    before = drawn(manifest())
    edit("roster.csv", "s1,", "n1,")
    assert "had the id s1" in eigensheet(*BUILD).err
    edit("roster.csv", "n1,Ada Sample,ada", "m1,Ada Other,ADA")
    eigensheet(*BUILD)
    assert not eigensheet(*BUILD).err
    assert drawn(manifest()) == before
    assert marks() == {"m1": ("marked", "10", "10"), "s2": ("missing", "0", "10")}


def test_a_newcomer_with_a_used_id_gets_a_sheet_of_their_own(eigensheet):
    eigensheet(*BUILD)
    code = manifest().by_id["s1"].code
    edit("roster.csv", "s1,", "s1,Cy Sample,cy@example.org\nn1,")
    eigensheet(*BUILD)
    sheets = manifest().by_id
    assert sheets["n1"].code == code != sheets["s1"].code
    assert sheets["n1"].problems != sheets["s1"].problems
    assert "s1" not in sheets["n1"].student.identifiers


def test_exchanged_or_shared_addresses_move_no_sheet(eigensheet):
    eigensheet(*BUILD)
    codes = [sheet.code for sheet in manifest().variants]
    for one, two in (("bo", "ada"), ("office", "office")):
        rows = f"s1,Ada Sample,{one}@example.org\ns2,Bo Sample,{two}@example.org\n"
        Path("roster.csv").write_text("id,name,email\n" + rows)
        eigensheet(*BUILD)
        assert [sheet.code for sheet in manifest().variants] == codes


@pytest.mark.parametrize("audience", [BUILD[2:4], ("--versions", "1"), ()])
def test_a_new_term_shares_nothing_with_the_last(eigensheet, audience):
    build = ("build", "hw.toml", *audience, "--out", "out")
    edit("course.toml", "title", "term = 2030\ntitle")
    eigensheet(*build)
    last = manifest()
    edit("course.toml", "2030", '"2031"')
    assert "the term '2030'" in eigensheet(*build, code=3).err
    eigensheet(*build, "--reissue")
    now = manifest()
    assert manifest("out/earlier/2030") == last
    assert not now.by_code.keys() & last.by_code.keys()
    assert now.variants[0].problems != last.variants[0].problems
    assert now.redraw_key != last.redraw_key


def test_marks_on_paper_stay_with_their_term(eigensheet):
    eigensheet(*BUILD)
    sheet = Path("out/marks-sheet.csv")
    filled = sheet.read_text().replace(",,", ",1.25,")
    assert "1.25" in filled
    sheet.write_text(filled)
    edit("course.toml", "title", "term = 2031\ntitle")
    eigensheet(*BUILD, "--reissue")
    assert "1.25" not in sheet.read_text()
    assert Path("out/earlier/no-term/marks-sheet.csv").read_text() == filled
