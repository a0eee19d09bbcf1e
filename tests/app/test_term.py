"""One term of a sample class, lived through with the commands and the web pages.

A student answers a problem wholly right or leaves it blank, so every expected mark is a sum of
the points in the assignments below. None is taken from what Eigensheet wrote.
"""

import csv
import io
import re
import shutil
import tomllib
from contextlib import closing, contextmanager
from datetime import datetime, timezone
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from eigensheet.course.families import use_course
from eigensheet.web.enrolment import enrol_roster
from eigensheet.web.server import create_app
from eigensheet.web.sessions import home_of

ROSTER = """id,name,email
s1,Ada Sample,ada@example.edu
s2,Bo Sample,bo@example.edu
s3,Chen Sample,chen@example.edu
s4,Dara Sample,dara@example.edu
s5,Emil Sample,emil@example.edu
"""
JORDAN = '[[problem]]\nfamily = "jordan-form"\nlevel = 1\npoints = 10\n'
CONTROL = '[[problem]]\nfamily = "controllability"\nlevel = 1\npoints = 10\n'
ROUTH = '[[problem]]\nfamily = "routh"\nlevel = 1\npoints = 5\n'
BIBO = '[[problem]]\nfamily = "discrete-bibo"\nlevel = 1\npoints = 5\n'
PROOF = '[[problem]]\ntext = "Show that a nilpotent matirx is singular."\npoints = 5\n'
ASSIGNMENTS = {
    "hw1": f'title = "Homework 1"\ndue = 2021-09-06\nlate_penalty = 0.1\n{JORDAN}{CONTROL}{PROOF}',
    "hw2": f'title = "Homework 2"\ndue = 2021-09-20\n{JORDAN}{ROUTH}{CONTROL}{BIBO}',
    "hw3": f'title = "Homework 3"\ndue = 2021-10-04\nlate_penalty = 0.25\n{JORDAN}{CONTROL}',
    "exam": f'title = "Exam"\nlayout = "exam"\n{JORDAN}{CONTROL}{ROUTH}',
}
WEIGHTING = """
[gradebook]
limits = { A = 90, B = 75, C = 50, F = 0 }

[[gradebook.group]]
assignments = ["hw*"]
weight = 40
drop_lowest = 1
equal = true

[[gradebook.group]]
assignments = ["exam"]
weight = 60
"""
EXCUSED = None
OUT_OF = {"hw1": 10 + 15 + 5, "hw2": 10 + 5 + 5, "hw3": 10 + 10, "exam": 10 + 10 + 5}
EARNED = {
    "s1": {"hw1": 10 + 15 + 5, "hw2": 10 + 5 + 5, "hw3": 10 + 10, "exam": 10 + 9 + 5},
    "s2": {"hw1": 10 + 15 + 2, "hw2": 10 + 5, "hw3": 12, "exam": 7.5 + 6 + 5},
    "s33": {"hw1": 10 + 15 + 4, "hw2": 10 + 5 + 5, "hw3": 10 + 10, "exam": 8 + 8 + 5},
    "s4": {"hw1": (10 + 15 + 3) * 0.8, "hw2": 5 + 5, "hw3": (10 + 10) * 0.75, "exam": 3 + 2 + 5},
    "s5": {"hw1": EXCUSED, "hw2": 0, "hw3": 10 + 10, "exam": 6 + 7 + 5},
}


def table(path):
    return list(csv.DictReader(io.StringIO(Path(path).read_text(encoding="utf-8-sig"))))


def write_table(path, rows):
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def edit(path, old, new):
    text = Path(path).read_text(encoding="utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new), encoding="utf-8")


def append(path, text):
    with open(path, "a", encoding="utf-8") as file:
        file.write(text)


def grades(folder):
    return {row["student_id"]: row for row in table(f"{folder}/grades.csv")}


def points(folder):
    rows = grades(folder).items()
    return {id: float(row["points"]) for id, row in rows if row["status"] == "marked"}


def keys(out):
    """Each sheet's variant code and right answers."""
    files = Path(out).glob("solutions/*/answers.txt")
    lines = r"(?m)^(variant|\d\.\w+) = (.*)"
    return {f.parent.name: dict(re.findall(lines, f.read_text(encoding="utf-8"))) for f in files}


def answers(key, problems):
    """The code, and the right answers to the problems with these numbers."""
    return {label: text for label, text in key.items() if label[0] in f"v{problems}"}


def hand_in(folder, issued, **solved):
    Path(folder).mkdir(parents=True)
    for id, problems in solved.items():
        lines = [f"{label} = {text}\n" for label, text in answers(issued[id], problems).items()]
        Path(folder, f"{id}.txt").write_text("".join(lines), encoding="utf-8")
    return folder


def canvas_export(**columns):
    """Canvas's gradebook for today's roster. `columns` has the maximum of each assignment."""
    names = (tomllib.loads(ASSIGNMENTS[id])["title"] for id in columns)
    titles = [f"{name} ({number})" for number, name in enumerate(names, start=5001)]
    rows = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", *titles],
        ["    Points Possible", "", "", "", *columns.values()],
    ]
    for number, one in enumerate(table("roster.csv"), start=4711):
        rows.append([one["name"], number, one["id"], one["email"], *[""] * len(columns)])
    with open("canvas.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return "canvas.csv"


def canvas_cells(path):
    """The cells of the assignments' columns, in the row of maxima and for each student."""
    return {row["SIS User ID"] or "out of": list(row.values())[4:] for row in table(path)}


def numbers(cells):
    return [float(cell) if cell not in ("", "EX", "excused") else cell for cell in cells]


class Lecturer:
    def __init__(self, eigensheet):
        self.run = eigensheet

    def build(self, id, *options, code=0):
        sheets = ("--versions", 2) if id == "exam" else ("--roster", "roster.csv")
        return self._said("build", f"{id}.toml", *sheets, "--out", f"out/{id}", *options, code=code)

    def grade(self, id, *arguments, into="marks", feedback=False):
        quick = () if feedback else ("--no-feedback",)
        return self._said("grade", f"out/{id}", *arguments, "--out", into, *quick)

    def _said(self, *arguments, code=0):
        done = self.run(*arguments, "--engine", "embedded", "--jobs", 1, code=code)
        return " ".join((done.out + done.err).split())


class Site:
    def __init__(self, app):
        self.client = TestClient(app)
        instructor, students = enrol_roster(app.state.site)
        self.desk = home_of(app.state.site, instructor, "hw3")
        self.sheet = {one.student.id: home_of(app.state.site, one, "hw3") for one in students}
        self.work = {one.student.id: f"{self.desk}/students/{one.id}" for one in students}

    def submit(self, id, typed):
        token = re.search(r'name="token" value="(\w+)"', self.client.get(self.sheet[id]).text)[1]
        assert self.client.post(self.sheet[id], data={"token": token, **typed}).is_success

    def override(self, id, label, given):
        form = {"label": label, "points": given}
        assert self.client.post(f"{self.work[id]}/override", data=form).is_success

    def grades(self):
        text = self.client.get(f"{self.desk}/tables/grades.csv").text
        return {row["student_id"]: row for row in csv.DictReader(io.StringIO(text))}


@contextmanager
def serving(october):
    noon = datetime(2021, 10, october, 12, tzinfo=timezone.utc)
    app = create_app(Path.cwd(), passback=False, now=lambda: noon)
    with closing(app.state.site.db):
        yield Site(app)


@contextmanager
def on_a_copy(name):
    """Tries something on a copy of the course, which the term then does not see."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(shutil.copytree(Path.cwd(), Path.cwd().parent / name))
        yield


@pytest.fixture
def lecturer(tmp_path, monkeypatch, eigensheet):
    eigensheet("init", tmp_path / "course")
    monkeypatch.chdir(tmp_path / "course")
    for starter in set(Path().glob("*.toml")) - {Path("course.toml")}:
        starter.unlink()
    Path("secret.key").write_text("a secret for the tests only\n")
    Path("roster.csv").write_text(ROSTER)
    for id, text in ASSIGNMENTS.items():
        Path(f"{id}.toml").write_text(text)
    set_term("2021")
    yield Lecturer(eigensheet)
    use_course(None)


def set_term(term):
    written = re.search(r'(?m)^term = ".+?"', Path("course.toml").read_text(encoding="utf-8"))
    edit("course.toml", written[0], f'term = "{term}"')


def test_a_term(lecturer):
    first_homework_has_a_typo_and_the_wrong_points(lecturer)
    late_work_comes_in_and_a_student_tries_again(lecturer)
    second_homework_loses_a_problem_and_goes_into_the_same_folder(lecturer)
    third_homework_is_on_the_web_while_an_id_changes(lecturer)
    the_exam_is_marked_on_paper(lecturer)
    the_totals_are_right(lecturer)
    next_year_has_other_sheets_and_none_of_these_marks(lecturer)


def first_homework_has_a_typo_and_the_wrong_points(lecturer):
    lecturer.build("hw1")
    issued = keys("out/hw1")
    hand_in("in/hw1", issued, s1="123", s2="13", s3="123")

    edit("hw1.toml", "matirx", "matrix")
    edit("hw1.toml", CONTROL, CONTROL.replace("10", "15"))
    lecturer.build("hw1")
    assert keys("out/hw1") == issued
    assert "nilpotent matrix" in Path("out/hw1/tex/s1/problems.tex").read_text(encoding="utf-8")

    lecturer.grade("hw1", "in/hw1")
    assert points("marks") == {"s1": 25, "s2": 10, "s3": 25}
    assert {row["flags"] for row in grades("marks").values()} == {"awaiting-mark", "missing"}

    append("marks/overrides.csv", "s1,3,5,\ns2,3,2,A step is missing\nchen@example.edu,3,4,\n")
    lecturer.grade("hw1")
    assert points("marks") == {"s1": 30, "s2": 12, "s3": 29}


def late_work_comes_in_and_a_student_tries_again(lecturer):
    issued = keys("out/hw1")
    shutil.rmtree("in/hw1")
    append("marks/overrides.csv", "s4,3,3,\ns4,late,2,\ns5,total,excused,\n")
    said = lecturer.grade("hw1", hand_in("in/late", issued, s4="123"), feedback=True)
    assert points("marks") == {"s1": 30, "s2": 12, "s3": 29, "s4": 22.4}
    assert re.search(r"\b3 .*(keep|kept)|(keep|kept).* 3\b", said, re.IGNORECASE)
    assert grades("marks")["s5"]["status"] == "excused"
    assert {"s1", "s2", "s3", "s4"} <= {file.stem for file in Path("marks/feedback").iterdir()}

    lecturer.grade("hw1", hand_in("in/again", issued, s2="123"))
    assert points("marks") == {"s1": 30, "s2": 27, "s3": 29, "s4": 22.4}
    assert [id for id, row in grades("marks").items() if "resubmitted" in row["flags"]] == ["s2"]
    edit("marks/overrides.csv", "A step is missing", "A step is missing still")
    lecturer.grade("hw1")
    assert (grades("marks")["s2"]["points"], grades("marks")["s2"]["flags"]) == ("27", "")

    with on_a_copy("afresh"):
        lecturer.grade("hw1", "in/late", "--fresh")
        assert grades("marks")["s1"]["problem_1"] in ("", "0")
        (kept,) = Path("marks/earlier").iterdir()
        assert points(kept) == {"s1": 30, "s2": 27, "s3": 29, "s4": 22.4}


def second_homework_loses_a_problem_and_goes_into_the_same_folder(lecturer):
    lecturer.build("hw2")
    issued = keys("out/hw2")
    hand_in("in/hw2", issued, s1="1234", s2="13", s3="12", s4="23")

    edit("hw2.toml", CONTROL, "")
    assert "dropped = true" in lecturer.build("hw2", code=3)
    with on_a_copy("reissued"):
        lecturer.build("hw2", "--reissue")
        lecturer.grade("hw2", "in/hw2", "--gradebook", canvas_export(hw2=20), into="elsewhere")
        cells = canvas_cells("elsewhere/gradebook.csv")
        assert numbers(cells["out of"]) == [20] and numbers(cells["s1"]) == [20]
        assert numbers(cells["s2"]) == [10]

    with on_a_copy("lengthened"):
        Path("hw2.toml").write_text(ASSIGNMENTS["hw2"] + PROOF)
        lecturer.build("hw2", "--reissue")
        lecturer.grade("hw2", "in/hw2", "--gradebook", canvas_export(hw2=35), into="elsewhere")
        assert "other-total" in grades("elsewhere")["s1"]["flags"]
        assert canvas_cells("elsewhere/gradebook.csv")["s1"] == [""]

    Path("hw2.toml").write_text(ASSIGNMENTS["hw2"])
    edit("hw2.toml", CONTROL, f"{CONTROL}dropped = true\n")
    edit("hw2.toml", BIBO, f"{BIBO}excused = true\n")
    lecturer.build("hw2")
    assert all(key["variant"] == issued[id]["variant"] for id, key in keys("out/hw2").items())

    first = points("marks")
    said = lecturer.grade("hw2", "in/hw2", "--gradebook", canvas_export(hw2=100), feedback=True)
    assert points("marks") == {"s1": 20, "s2": 15, "s3": 20, "s4": 10}
    assert {row["max_points"] for row in grades("marks").values()} == {"20"}
    assert {row["flags"] for row in grades("marks").values()} == {"", "missing"}
    cells = canvas_cells("marks/gradebook.csv")
    assert numbers(cell for (cell,) in cells.values()) == [100, 100, 75, 100, 50, ""]

    (aside,) = Path("marks/earlier").iterdir()
    assert "earlier" in said and points(aside) == first
    assert "A step is missing" in (aside / "overrides.csv").read_text(encoding="utf-8")


def third_homework_is_on_the_web_while_an_id_changes(lecturer):
    mistaken = CONTROL.replace("10", "5") + 'intro = "Two tnaks are joined."\n'
    edit("hw3.toml", CONTROL, mistaken)
    lecturer.build("hw3")
    issued = keys("out/hw3")
    with serving(october=3) as site:
        for id, problems in {"s1": "12", "s2": "1", "s3": "1", "s5": "1"}.items():
            site.submit(id, answers(issued[id], problems))
        site.override("s2", "total", "12")
        site.submit("s2", issued["s2"])
        bo = site.grades()["s2"]
        assert bo["points"] == "12" and "resubmitted" in bo["flags"]

    edit("hw3.toml", mistaken, f'{CONTROL}intro = "Two tanks are joined."\n')
    edit("roster.csv", "s3,", "s33,")
    lecturer.build("hw3")
    assert keys("out/hw3")["s33"] == issued["s3"]
    with serving(october=4) as site:
        regraded = site.client.post(f"{site.desk}/regrade").text
        assert ">s2 (" in regraded, "a total that was given out of 15 is pointed out"
        assert "Two tanks" in site.client.get(site.sheet["s33"]).text
        assert site.grades()["s33"]["points"] == "10"
        site.submit("s33", issued["s3"])
    with serving(october=5) as site:
        site.submit("s4", issued["s4"])
        scores = {id: float(row["points"]) for id, row in site.grades().items()}
    assert scores == {"s1": 20, "s2": 12, "s33": 20, "s4": 15, "s5": 10}

    # Emil lost his connection after one problem, and sends the whole sheet as a file.
    lecturer.grade("hw3", hand_in("in/hw3", issued, s5="12"), into="by-mail")
    assert points("by-mail") == {"s5": 20}

    # Chen asks about the first homework, which was handed in and marked under the old id.
    lecturer.build("hw1")
    lecturer.grade("hw1")
    assert points("marks") == {"s1": 30, "s2": 27, "s33": 29, "s4": 22.4}


def the_exam_is_marked_on_paper(lecturer):
    lecturer.build("exam")
    sheet = "out/exam/marks-sheet.csv"
    marked = {
        "s1": ("A", "10", "9"),
        "s2": ("B", "7,5", "6"),
        "s33": ("A", "8", "8"),
        "s4": ("B", "3", "2"),
        "s5": ("A", "6", "7"),
    }
    columns = ("version", "1 (out of 10)", "2 (out of 10)")
    rows = [row | dict(zip(columns, marked[row["id"]], strict=True)) for row in table(sheet)]
    everyone = dict.fromkeys(rows[0], "") | {"id": "*", "3 (out of 5)": "5"}
    write_table(sheet, [*rows, everyone])

    edit("exam.toml", 'title = "Exam"', 'title = "Exam"\nduration = "2 hours"')
    lecturer.build("exam")
    lecturer.grade("exam", sheet, "--roster", "roster.csv", into="exam-marks")
    assert points("exam-marks") == {id: earned["exam"] for id, earned in EARNED.items()}


def plain_total(earned):
    """The sum. Where work is excused, the rest stands for it."""
    counted = [id for id, got in earned.items() if got is not EXCUSED]
    return sum(map(earned.get, counted)) * sum(OUT_OF.values()) / sum(map(OUT_OF.get, counted))


def percentage(earned):
    """The homework without the worst counts 40%, each set alike, and the exam 60%."""
    shares = {id: got / OUT_OF[id] for id, got in earned.items() if got is not EXCUSED}
    exam = shares.pop("exam")
    counted = sorted(shares.values())[1:]
    return 40 * sum(counted) / len(counted) + 60 * exam


def the_totals_are_right(lecturer):
    said = lecturer.run("gradebook", ".", "--out", "term.csv")
    rows = {row["student_id"]: row for row in table("term.csv")}
    assert rows.keys() == EARNED.keys()
    assert "s5" in said.out + said.err, "marks from both places are pointed out"
    for id, earned in EARNED.items():
        header = list(rows[id])
        assert header[:2] == ["student_id", "name"] and set(header[2:6]) == set(OUT_OF)
        assert header[6] == "total"
        cells = ["excused" if got is EXCUSED else got or "" for got in earned.values()]
        assert numbers(rows[id][name] for name in earned) == pytest.approx(cells)
        assert float(rows[id]["total"]) == pytest.approx(plain_total(earned), abs=0.01)

    append("course.toml", WEIGHTING)
    lecturer.run("gradebook", ".", "--out", "term.csv")
    rows = {row["student_id"]: row for row in table("term.csv")}
    totals = {id: float(row["total"]) for id, row in rows.items()}
    assert totals == pytest.approx({id: percentage(got) for id, got in EARNED.items()}, abs=0.01)
    assert [rows[id]["grade"] for id in EARNED] == ["A", "B", "A", "C", "B"]

    columns = {"hw1": 30, "hw2": 10, "hw3": 100, "exam": 25}
    lecturer.run("gradebook", ".", "--out", "term.csv", "--gradebook", canvas_export(**columns))
    cells = canvas_cells("term-upload.csv")
    for id, earned in EARNED.items():
        scaled = [
            "EX" if got is EXCUSED else got * columns[name] / OUT_OF[name] or ""
            for name, got in earned.items()
        ]
        assert numbers(cells[id]) == pytest.approx(scaled)


def next_year_has_other_sheets_and_none_of_these_marks(lecturer):
    last_year = keys("out/exam")
    with on_a_copy("next-year"):
        set_term("2022")
        lecturer.build("exam", code=3)
        shutil.rmtree("out")
        lecturer.build("exam")
        for version, key in keys("out/exam").items():
            assert key["variant"] != last_year[version]["variant"]
            assert list(key.values())[1:] != list(last_year[version].values())[1:]

        lecturer.build("hw1")
        lecturer.grade("hw1", hand_in("in/2022", keys("out/hw1"), s1="1"))
        assert points("marks") == {"s1": 10}
        append("marks/overrides.csv", "s1,3,1,\n")
        lecturer.grade("hw1")
        lecturer.run("gradebook", ".", "--out", "2022.csv")
        ada = table("2022.csv")[0]
        assert {id: float(ada[id]) for id in OUT_OF if ada.get(id)} == {"hw1": 11}
