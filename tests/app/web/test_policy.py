from datetime import datetime
from types import SimpleNamespace

import pytest

from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.assignment import read_assignment
from eigensheet.web.policy import standing
from eigensheet.web.store.sheets import SheetRecord

OSLO = 'timezone = "Europe/Oslo"\n'


def utc(text):
    return datetime.fromisoformat(text + "+00:00")


@pytest.fixture
def read(course_folder):
    def read(keys):
        path = course_folder / "hw.toml"
        path.write_text(f'{keys}\n[[problem]]\nfamily = "jordan-form"\n')
        return read_assignment(path)

    return read


def at(assignment, time, **sheet):
    variant = SimpleNamespace(problems=())
    return standing(assignment, SheetRecord(1, 1, "hw", variant, **sheet), utc(time))


def test_no_dates_means_open_for_good_with_no_solutions(read):
    now = at(read(""), "2099-01-01 00:00", attempts_used=50)
    assert now.can_submit and now.shows_feedback and not now.shows_solutions
    assert (now.attempts_left, now.penalty) == (None, 0)


@pytest.mark.parametrize(
    ("due", "last", "too_late"),
    [
        ("2030-07-01", "2030-07-01 21:59:59.9", "2030-07-01 22:00"),
        ('"2030-01-15"', "2030-01-15 22:59:59", "2030-01-15 23:00"),
        ("2030-10-27", "2030-10-27 22:59:59", "2030-10-27 23:00"),
        ("2030-10-27 02:30:00", "2030-10-27 01:30", "2030-10-27 01:30:01"),
        ("2030-03-31 02:30:00", "2030-03-31 01:30", "2030-03-31 01:30:01"),
        ("2030-07-01 12:00:00-05:00", "2030-07-01 17:00", "2030-07-01 17:00:01"),
    ],
)
def test_the_last_moment_to_submit(read, due, last, too_late):
    homework = read(f"{OSLO}due = {due}")
    assert at(homework, last).can_submit and not at(homework, last).shows_solutions
    assert "closed on" in at(homework, too_late).why_not and at(homework, too_late).shows_solutions


def test_it_opens_at_the_start_of_the_day_in_the_zone_of_the_course(read, course_folder):
    (course_folder / "course.toml").write_text(OSLO)
    homework = read('[web]\nopens = 2030-07-01\nsolutions = "immediately"')
    early = at(homework, "2030-06-30 21:59:59")
    assert not (early.is_open or early.shows_solutions)
    assert early.why_not == "This assignment opens on Monday 1 July 2030, 00:00 CEST."
    assert at(homework, "2030-06-30 22:00").can_submit


def test_the_penalty_counts_days_by_the_local_clock(read):
    homework = read(f"{OSLO}due = 2030-10-26\nlate_penalty = 0.25")
    times = ["26 21:59", "26 22:00", "27 22:59", "27 23:00", "29 22:59"]
    standings = [at(homework, f"2030-10-{time}") for time in times]
    assert [one.penalty for one in standings] == [0, 0.25, 0.25, 0.5, 0.75]
    assert all(one.can_submit for one in standings)
    assert not at(homework, "2030-10-29 23:00").can_submit


def test_a_penalty_never_passes_the_whole(read):
    homework = read("due = 2030-01-01\ncloses = 2030-02-01\nlate_penalty = 0.5")
    assert at(homework, "2030-01-20 00:00").penalty == 1


def test_an_extension_moves_everything_for_that_student(read):
    homework = read(
        'due = 2030-01-01\ncloses = 2030-01-03\nlate_penalty = 0.1\nfeedback = "after_due"'
    )
    other = at(homework, "2030-01-05 00:00")
    assert other.shows_solutions and other.shows_feedback and not other.can_submit
    mine = at(homework, "2030-01-05 00:00", extended_due=utc("2030-01-06 00:00"))
    assert mine.can_submit and not (mine.penalty or mine.shows_solutions or mine.shows_feedback)


@pytest.mark.parametrize(
    ("release", "shown"),
    [("immediately", [0, 1, 1]), ("after_due", [0, 0, 1]), ("never", [0, 0, 0])],
)
def test_solutions_wait_until_the_student_cannot_submit(read, release, shown):
    homework = read(f'due = 2030-01-01\ncloses = 2030-01-03\nattempts = 1\nsolutions = "{release}"')
    standings = [
        at(homework, "2030-01-02 12:00", attempts_used=1, extra_attempts=1),
        at(homework, "2030-01-02 12:00", attempts_used=1),
        at(homework, "2030-01-04 00:00"),
    ]
    assert [one.shows_solutions for one in standings] == shown
    assert [one.can_submit for one in standings] == [True, False, False]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('timezone = "Oslo"', "line 1: .*Europe/Oslo"),
        ('timezone = "Europe"', "line 1: .*time zone"),
        ('opens = "Monday"', "line 1: 'opens' should be a date"),
        ("opens = 2030-02-01\ndue = 2030-01-01", "line 2: 'due' is before 'opens'"),
        ("due = 2030-02-01\n[web]\ncloses = 2030-01-01", "line 3: 'closes' is before 'due'"),
        ("due = 2030-02-01\nlate_penalty = 10", "line 2: .*0.1 for 10%"),
        ("late_penalty = 0.1", "needs a date"),
        ('feedback = "after_due"', "needs a date"),
        ('solutions = "later"', "'never'"),
        ("attempts = 0", "line 1: 'attempts'"),
        ("attempts = 1\n[web]\nattempts = 2", "line 3: .*Keep one"),
        ("[web]\natempts = 2", "line 2: .*attempts"),
        ("due = 9999-12-31", "year"),
    ],
)
def test_a_bad_key_is_named_with_its_line(read, keys, message):
    with pytest.raises(EigensheetError, match=message):
        read(keys)


def test_what_may_surprise_gets_a_warning(read):
    assert "not enforced" in read('due = "Friday"').schedule.doubts[0]
    assert "UTC" in read("due = 2030-01-01").schedule.doubts[0]
    assert read(f"{OSLO}due = 2030-01-01").schedule.doubts == ()
