"""`init --start`, on the starter that comes with the program and on one of another shape."""

import tomllib
from datetime import date, datetime, timedelta, timezone

import pytest

from eigensheet.cli import run
from eigensheet.course.assignment import read_assignment
from eigensheet.course.families import use_course
from eigensheet.course.starting import starter_files

MONDAY = date(2030, 8, 19)
PROBLEM = '\n[[problem]]\ntitle = "Own"\ntext = "Say why."\n'


@pytest.mark.parametrize("course", [[], ["--course", "first-control"]])
def test_the_weeks_follow_each_other_and_nothing_else_is_dated(tmp_path, course):
    dates = ["--start", "2030-08-19", "--timezone", "europe/oslo"]
    assert run(["init", str(tmp_path), *course, *dates]) == 0
    keys = {path.stem: tomllib.loads(path.read_text()) for path in tmp_path.glob("*.toml")}
    dated = {name: (one["opens"], one["due"]) for name, one in keys.items() if "due" in one}
    days = [MONDAY + timedelta(7 * n) for n in range(13)]
    assert dated == {f"hw{n + 1:02}": (days[n], days[n + 1]) for n in range(12)}
    assert keys["course"]["term"] == "2030"
    schedule = read_assignment(tmp_path / "hw01.toml").schedule
    use_course(None)
    assert schedule.opens == datetime(2030, 8, 18, 22, tzinfo=timezone.utc) and not schedule.doubts


def test_another_starter_is_dated_by_the_numbers_in_its_names(tmp_path):
    tops = {
        "week2-bode.toml": 'title = "Bode"\n# due = 2000-01-01  # a comment\n',
        "week10.toml": "due = 2000-01-01\n",
        "quiz3.toml": 'layout = "exam"\n',
        "sample4.toml": "listed = false\n",
        "exam-2019.toml": "",
        "families/own5.toml": "",
    }
    (tmp_path / "families").mkdir()
    (tmp_path / "course.toml").write_text('title = "Classical control"\n')
    for name, top in tops.items():
        (tmp_path / name).write_text(top + PROBLEM)
    made = starter_files(tmp_path, MONDAY)
    keys = {name: tomllib.loads(content.decode()) for name, content in made.items()}
    dues = {name: one["due"] for name, one in keys.items() if "due" in one}
    assert dues == {"week2-bode.toml": date(2030, 9, 2), "week10.toml": date(2030, 10, 28)}
    assert all(made[name].endswith(PROBLEM.encode()) for name in tops)
    assert b"# a comment" in made["week2-bode.toml"] and keys["course.toml"]["term"] == "2030"


@pytest.mark.parametrize(
    "option",
    ["--start=19.8.2030", "--start=2030-02-30", "--start=9999-12-31", "--start=", "--timezone=Oz"],
)
def test_a_bad_date_or_zone_makes_nothing(tmp_path, capsys, option):
    assert run(["init", str(tmp_path / "new"), option]) != 0
    assert "such as" in " ".join(capsys.readouterr().err.split())
    assert not (tmp_path / "new").exists()


def test_an_unknown_course_makes_nothing_and_the_known_are_named(tmp_path, capsys):
    assert run(["init", str(tmp_path / "new"), "--course", "control"]) != 0
    assert "linear-systems or first-control" in " ".join(capsys.readouterr().err.split())
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("option", ["--start=2030-08-19", "--course=first-control"])
def test_an_existing_course_is_not_changed_and_is_told_so(tmp_path, capsys, option):
    run(["init", str(tmp_path)])
    before = (tmp_path / "hw01.toml").read_bytes()
    assert run(["init", str(tmp_path), option]) != 0
    assert "already a course" in " ".join(capsys.readouterr().err.split())
    assert (tmp_path / "hw01.toml").read_bytes() == before
