import pytest

from eigensheet.course.assignment import read_assignment
from eigensheet.grader.marks import Rules
from eigensheet.lms.errors import FileError

FIRST = '[[problem]]\nfamily = "jordan-form"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FIRST + '[[problem]]\nfamily = "jordan-from"', "line 4: .*jordan-form"),
        (FIRST + '[[problem]]\nfamly = "jordan-form"', "line 4: .*'family'"),
        (FIRST + "[[problem]]\nlevel = 1", "line 3: in problem 2: 'family' is missing"),
        ('titel = "x"\n' + FIRST, "line 1: .*'title'"),
        (FIRST + 'duration = "x"', "line 3: .*top of the file"),
        (FIRST + "level = 4", "line 3: .*1, 2, 3"),
        (FIRST + 'case = "defectiv"', "line 3: .*'defective'"),
        (FIRST + "points = -1", "line 3: 'points'"),
        (FIRST + "points = nan", "line 3: 'points'"),
        (FIRST + "points = true", "line 3: 'points'"),
        (FIRST + "version = 99", "line 3: .*99"),
        (FIRST + 'given = { A = "[1 2 3; 4 5 6]" }', "line 3: .*square"),
        (FIRST + '[problem.given]\nA = "[1 2"', "line 3: in problem 1"),
        (FIRST + 'id = "a"\n' + FIRST + 'id = "a"', "line 6: two problems"),
        ('instructions = """\n[[problem]]\n"""\n' + FIRST + "levl = 1", "line 6: .*'level'"),
        ('[problem]\nfamily = "jordan-form"', "line 1: .*double brackets"),
        ("[conventions]\n" + FIRST, "line 1: .*belongs in course.toml"),
        (FIRST + "points = 2,5", "line 3: .*decimal point"),
        ("due = 16.09.2030", "line 1: .*year-month-day"),
        ("title = “x”", "line 1: .*straight quotes"),
        ("due = 5\n" + FIRST, "line 1: 'due'"),
        ("format = 2\n" + FIRST, "line 1: .*Upgrade"),
        ("", "1 to 50 problems"),
    ],
)
def test_a_fault_in_an_assignment_gets_its_line_and_a_remedy(course, text, message):
    (course / "hw.toml").write_text(text, encoding="utf-8")
    with pytest.raises(FileError, match=rf"hw\.toml.*{message}"):
        read_assignment(course / "hw.toml")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("course.toml", '[conventions]\nsimilarity = "z=Qx"', "line 2: .*z=Tx"),
        ("course.toml", '[conventions]\nsimilarty = "z=Tx"', "line 2: .*'similarity'"),
        ("course.toml", 'similarity = "z=Tx"', "line 1: .*table 'conventions'"),
        ("course.toml", "[marking]\ncarried = 50", "line 2: 'carried'"),
        ("course.toml", "[marking]\ntolerance = 1", "line 2: 'tolerance'.*0.01 for one per cent"),
        ("course.toml", '[marking]\ntolerance = "1%"', "line 2: 'tolerance'.*0.01 for one"),
        ("course.toml", FIRST, "line 1: .*an assignment's file"),
        ("secret.key", "1234", "could be guessed"),
    ],
)
def test_a_fault_in_the_course(course, name, text, message):
    (course / name).write_text(text)
    with pytest.raises(FileError, match=f"{name}.*{message}"):
        read_assignment(course / "hw.toml")


def test_an_assignment_overrides_only_the_rules_that_it_sets(course):
    (course / "course.toml").write_text("[marking]\ncarried = 1")
    text = f"due = 2030-09-06T23:59:00\n[marking]\nexact = true\n{FIRST}"
    (course / "hw.toml").write_text(text, encoding="utf-16")
    assignment = read_assignment(course / "hw.toml")
    assert assignment.rules == Rules(carried=1, exact=True)
    assert assignment.due_as_printed == "6 September 2030, 23:59"
