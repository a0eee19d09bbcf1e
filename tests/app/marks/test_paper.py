import csv
from pathlib import Path

import pytest
from openpyxl import Workbook, load_workbook

from eigensheet.marks import feedback
from eigensheet.sheets.manifest import read_manifest

pytestmark = pytest.mark.usefixtures("course", "no_pdfs")

EXAM = """title = "Exam"
[[problem]]
text = "Why?"
points = 6
[[problem]]
text = "How?"
points = 4
"""
ROSTER = "id,name\n007,Zed Sample\ns2,=Bo Sample\ns3,Cy Sample\n"
BUILD = ("build", "hw.toml", "--out", "out", "--jobs", 1)
PERSONAL = (*BUILD, "--roster", "roster.csv")
GRADE = ("grade", "out", "--out", "marks", "--no-feedback", "--jobs", 1)
SHEET, WORKBOOK = Path("out/marks-sheet.csv"), Path("out/marks-sheet.xlsx")
LIST = "student,field,points,comment\n"


@pytest.fixture(autouse=True)
def exam(course):
    Path("hw.toml").write_text(EXAM)
    Path("roster.csv").write_text(ROSTER)


@pytest.fixture
def totals(grades):
    return lambda: {who: (row["points"], row["status"]) for who, row in grades("marks").items()}


def fill(marks, start=3):
    with SHEET.open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))
    for row in rows:
        cells = marks.get(row[0], ())
        row[start : start + len(cells)] = cells
    with SHEET.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def workbook(path, rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)


@pytest.mark.parametrize("given", [(SHEET,), ("--overrides", SHEET)])
def test_the_sheet_is_read_back(eigensheet, totals, given):
    assert "marks-sheet.csv" in eigensheet(*PERSONAL).out
    assert SHEET.read_text().startswith("id,name,code,1 (out of 6),2 (out of 4),total,comment\n")
    fill({"007": ["2.5E+00", "3,5"], "s2": ["EX", "ex"]})
    assert not eigensheet(*GRADE, *given).err
    expected = {"007": ("6", "marked"), "s2": ("", "excused"), "s3": ("0", "missing")}
    assert totals() == expected
    eigensheet(*GRADE)
    assert totals() == expected


def test_the_workbook_holds_text_and_is_read_back(eigensheet, totals):
    eigensheet(*PERSONAL)
    book = load_workbook(WORKBOOK)
    sheet = book.active
    assert (sheet["B2"].value, sheet["B2"].data_type, sheet["A4"].value) == (
        "=Bo Sample",
        "s",
        "007",
    )
    sheet["D4"], sheet["E4"], sheet["F3"] = 5, 0, "excused"
    book.save(WORKBOOK)
    said = eigensheet(*GRADE, SHEET).err
    assert "marks-sheet.xlsx has other marks" in said
    assert "has no marks in it" in said
    eigensheet(*GRADE, WORKBOOK)
    assert totals() == {"007": ("5", "marked"), "s2": ("0", "missing"), "s3": ("", "excused")}


def test_a_filled_sheet_survives_a_rebuild_and_follows_the_points(eigensheet, totals):
    eigensheet(*PERSONAL)
    fill({"007": ["3", "4", "7"]})
    filled = SHEET.read_bytes()
    Path("roster.csv").write_text(ROSTER + "s4,Di Sample\n")
    Path("hw.toml").write_text(EXAM.replace("6", "12"))
    said = eigensheet(*PERSONAL).err
    assert "today's problems: 1 (out of 12). Add a row for s4." in said
    assert SHEET.read_bytes() == filled
    assert load_workbook(WORKBOOK).active.max_row == 5
    assert "rescaled" in eigensheet(*GRADE, SHEET).err
    assert totals()["007"] == ("10", "marked")
    Path("hw.toml").write_text(EXAM + "dropped = true\n")
    eigensheet(*PERSONAL)
    eigensheet(*GRADE, SHEET)
    assert totals()["007"] == ("3", "marked")


def test_ids_that_lost_their_zeros_are_still_found(eigensheet, totals):
    eigensheet(*PERSONAL)
    fill({"007": ["6", "1"]})
    SHEET.write_text(SHEET.read_text().replace("007,", "7,"))
    for given in ([SHEET], []):
        eigensheet(*GRADE, *given)
        assert totals()["007"] == ("7", "marked")


def test_another_assignments_sheet_is_refused(eigensheet):
    eigensheet(*PERSONAL)
    fill({"007": ["6", "1"]})
    Path("other.toml").write_text(EXAM)
    eigensheet("build", "other.toml", "--roster", "roster.csv", "--out", "other", "--jobs", 1)
    assert "another assignment" in eigensheet("grade", "other", SHEET, *GRADE[2:], code=2).err


def test_shuffled_versions_are_marked_by_the_numbers_on_the_paper(eigensheet, grades):
    Path("hw.toml").write_text("shuffle = true\n" + EXAM)
    eigensheet(*BUILD, "--versions", 6)
    first = {sheet.problems[0].points: sheet.id for sheet in read_manifest(Path("out")).variants}
    assert SHEET.read_text().startswith("id,name,version,1,2,")
    fill({"007": [first[6], "5", ""], "s2": [first[4], "", "1"]}, start=2)
    Path("marks").mkdir()
    Path("marks/overrides.csv").write_text(LIST + "*,2,4,")
    assert "problem 2 there" in eigensheet(*GRADE, SHEET).err
    found = {who: (row["name"], row["points"]) for who, row in grades("marks").items()}
    assert found["007"] == ("Zed Sample", "9")
    assert (found["s2"][1], found["s3"][1]) == ("5", "0")
    fill({"s2": [first[4], "5"]}, start=2)
    assert "1 is worth 4" in eigensheet(*GRADE, SHEET, code=2).err
    Path("mine.csv").write_text("id,1 (out of 4)\n*,4\n")
    said = eigensheet("grade", "out", "mine.csv", "--out", "other", code=2).err
    assert "not those of these columns" in said


@pytest.mark.parametrize("everyone", ["*", "All"])
def test_one_row_is_for_all_who_took_part(eigensheet, totals, everyone):
    eigensheet(*PERSONAL)
    rows = f"{everyone},2,4,\n007,1,1,\n007,2,,Neat\ns2,1,2,\ns2,2,0,"
    Path("mine.csv").write_text(LIST + rows)
    said = eigensheet(*GRADE, "--overrides", "mine.csv").err
    assert totals() == {"007": ("5", "marked"), "s2": ("2", "marked"), "s3": ("0", "missing")}
    assert "their own for it: s2." in said
    assert "have no mark: s3." in said


def test_a_student_whose_id_is_all_is_not_the_class(eigensheet, totals):
    Path("roster.csv").write_text("id\nall\ns2\n")
    eigensheet(*PERSONAL)
    Path("mine.csv").write_text(LIST + "all,total,9,\ns2,1,1,\ns2,2,1,")
    eigensheet(*GRADE, "mine.csv")
    assert totals() == {"all": ("9", "marked"), "s2": ("2", "marked")}


def test_late_and_excused_cells(eigensheet, totals):
    Path("hw.toml").write_text('due = "2031-03-01 12:00"\nlate_penalty = 0.1\n' + EXAM)
    eigensheet(*PERSONAL)
    fill({"007": ["6", "4", "", "2"], "s2": ["1", "EX"], "s3": ["6", "4"]})
    Path("marks").mkdir()
    Path("marks/overrides.csv").write_text(LIST + "s3,late,3 days,\ns3,1,5,")
    assert "counts for 1 of s3" in eigensheet(*GRADE, SHEET).err
    assert totals() == {"007": ("8", "marked"), "s2": ("5", "marked"), "s3": ("6.3", "marked")}


def test_a_workbook_beside_the_overrides_counts_too(eigensheet, totals):
    eigensheet(*PERSONAL)
    Path("marks").mkdir()
    Path("marks/overrides.csv").write_text(LIST + "s2,total,3,\ns3,total,1,")
    header = LIST.strip().split(",")
    workbook("marks/overrides.xlsx", [header, ["s2", "total", 3], ["007", "total", 8]])
    eigensheet(*GRADE)
    assert [points for points, _ in totals().values()] == ["8", "3", "1"]
    workbook("marks/overrides.xlsx", [header, ["s2", "total", 4]])
    assert "differ on total of s2" in eigensheet(*GRADE, code=2).err


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("id,name,1,2\ns3,Cy Sample,7,1", "1 is worth 6"),
        ("id,name,1,2,comment\ns3,Cy Sample,2,5,1,", "Write 7.5"),
        ("id,name,1,2\ns3,Zed Sample,1,1", "the name is that of 007"),
        ("id,name,1,2\n,Cy Sample,1,1", "there is no student"),
        ("id,1,2\ns3,3/4,1", "column 1: '3/4' is not a number"),
        ("id,1,Problem 1\ns3,1,1", "two columns"),
        ("id,1,late\ns3,1,yes", "days late"),
        ("id,1\ns3,1\ns3,2", "also in row 2"),
        ("id,3\n*,1", "no problem 3"),
        ("id,total\ns3,1E+99", "not a number"),
    ],
)
def test_a_bad_cell_is_named(eigensheet, table, message):
    eigensheet(*PERSONAL)
    Path("mine.csv").write_text(table)
    said = eigensheet(*GRADE, "mine.csv", code=2).err
    assert "mine.csv, row" in said
    assert message in said


def test_a_translated_export_has_its_columns_named(eigensheet):
    Path("roster.csv").write_text("Tunnus;Nimi\ns2;Bo Sample\n")
    assert "--header id=" in eigensheet(*PERSONAL, code=2).err
    assert "Did you mean 'name'" in eigensheet(*PERSONAL, "--header", "nam=Nimi", code=2).err
    named = ("--header", "id=Tunnus", "--header", "name=nimi")
    eigensheet(*PERSONAL, *named)
    assert "s2,Bo Sample," in SHEET.read_text()
    fill({"s2": ["6", "1"]})
    Path("export.csv").write_text("Tunnus;Nimi;Exam\ns2;Bo Sample;\n")
    eigensheet(*GRADE, SHEET, "--gradebook", "export.csv", *named)
    assert Path("marks/gradebook.csv").read_text() == "Tunnus;Nimi;Exam\ns2;Bo Sample;7\n"
    eigensheet("gradebook", ".", "--out", "term.csv", "--gradebook", "export.csv", *named)
    assert "s2,Bo Sample,7," in Path("term.csv").read_text(encoding="utf-8-sig")


def test_a_translated_worksheet_is_filled_under_its_own_headers(eigensheet):
    header = "Tunniste,Koko nimi,Posti,Arvosana,Maksimi\n"
    Path("list.csv").write_text(header + "Osallistuja 8,Bo Sample,bo@example.edu,,20\n")
    roles = ("participant", "name", "email", "grade", "maximum")
    named = [f"--header={a}={b}" for a, b in zip(roles, header.strip().split(","), strict=True)]
    eigensheet(*BUILD, "--roster", "list.csv", *named)
    fill({"bo@example.edu": ["6", "1"]})
    eigensheet(*GRADE, SHEET, "--gradebook", "list.csv", *named)
    assert Path("marks/gradebook.csv").read_text() == (
        header + "Osallistuja 8,Bo Sample,bo@example.edu,14,20\n"
    )


def test_a_new_sheet_of_the_same_name_takes_no_marks_away(eigensheet, totals):
    eigensheet(*PERSONAL)
    fill({"007": ["6", "1"], "s2": ["2", "2"]})
    eigensheet(*GRADE, SHEET)
    SHEET.unlink()
    eigensheet(*PERSONAL)
    fill({"s3": ["1", "1"]})
    assert "earlier still count" in eigensheet(*GRADE, SHEET).out
    assert [points for points, _ in totals().values()] == ["7", "4", "2"]


def test_marks_moved_out_of_the_wrong_row_are_gone_from_it(eigensheet, totals):
    eigensheet(*PERSONAL)
    fill({"007": ["6", "1"], "s2": ["2", "2"]})
    eigensheet(*GRADE, SHEET)
    fill({"s2": ["", ""], "s3": ["2", "2"]})
    assert "had overrides for s2" in eigensheet(*GRADE, SHEET).err
    assert totals() == {"007": ("7", "marked"), "s2": ("0", "missing"), "s3": ("4", "marked")}


def test_a_row_under_an_old_id_still_counts(eigensheet, totals):
    Path("roster.csv").write_text("id,name,email\ns2,Bo Sample,bo@example.edu\n")
    eigensheet(*PERSONAL)
    fill({"s2": ["6", "1"]})
    Path("roster.csv").write_text("id,name,email\ns9,Bo Sample,bo@example.edu\n")
    assert "Add a row" not in eigensheet(*PERSONAL).err
    eigensheet(*GRADE, SHEET)
    assert totals() == {"s9": ("7", "marked")}


def test_a_table_as_it_is_typed_by_hand(eigensheet, totals):
    eigensheet(*BUILD)
    Path("mine.csv").write_text(
        "```\nExam marks\n\nStudent ID;Q1 /6;Problem 2（4 points）;Sum;Room\n"
        "a;1,5;2;3,5;H1\nb;-;absent;0;H1\nAverage;1,5;2;;\n```\n",
        encoding="utf-16",
    )
    said = eigensheet(*GRADE, "mine.csv").err
    assert totals() == {"a": ("3.5", "marked"), "b": ("0", "missing")}
    assert "'Room' was not read" in said
    assert "row 7 was taken for a summary" in said


def test_a_half_marked_paper_is_not_said_to_be_missing(eigensheet, grades):
    eigensheet(*PERSONAL)
    fill({"007": ["2"]})
    eigensheet(*GRADE, SHEET)
    rows = grades("marks")
    assert (rows["007"]["points"], rows["007"]["flags"]) == ("2", "partly-marked")
    assert rows["s3"]["flags"] == "missing"
    said = eigensheet("gradebook", ".", "--out", "term.csv", "--strict", code=1).out
    assert "007 (partly-marked)" in said


@pytest.mark.parametrize("fate", ["dropped", "excused"])
def test_feedback_tells_once_of_a_problem_that_had_to_go(eigensheet, monkeypatch, fate):
    written = []
    monkeypatch.setattr(feedback, "write_batch", lambda jobs, _: written.extend(jobs) or [])
    Path("hw.toml").write_text(f"{EXAM}{fate} = true\n")
    Path("roster.csv").write_text("id\n007\n")
    eigensheet(*PERSONAL)
    fill({"007": ["2"]})
    eigensheet(*(x for x in GRADE if x != "--no-feedback"), SHEET)
    assert written[0][0].body.casefold().count(fate) == 1
