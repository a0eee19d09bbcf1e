"""Joining and totals, against sums worked out here."""

import random
from datetime import datetime, timedelta, timezone
from itertools import combinations

import pytest

from eigensheet.course.weighting import Group, Weighting
from eigensheet.lms.students import Student
from eigensheet.marks.term.entries import Column, Entry, Source
from eigensheet.marks.term.joining import join

NOW = datetime(2030, 6, 1, tzinfo=timezone.utc)
ADA = Student("s1", "Ada Sample", "ada@example.edu")
BO = Student("s2", "Bo Sample", "bo@example.edu")
COLUMNS = [Column("hw1", "One", 10), Column("hw2", "Two", 10)]


def source(name, *marks, graded="1", is_web=False):
    entries = [x if isinstance(x, Entry) else Entry(x[0], "final", x[1], 10) for x in marks]
    return Source(name, "the web" if is_web else f"marks {graded}", entries, "", graded, is_web)


def totals(*sources, rosters=()):
    term = join(COLUMNS, sources, Weighting(), NOW, rosters)
    return [(row.student.id, row.total) for row in term.rows]


@pytest.mark.parametrize("equal", [False, True])
def test_no_other_choice_of_drops_gives_more(equal):
    rng = random.Random(1)
    for _ in range(200):
        maxima = [rng.choice([5, 10, 40, 100]) for _ in range(rng.randint(1, 6))]
        parts = [(rng.randint(0, most), most) for most in maxima]
        drops = rng.randint(0, 3)
        columns = [Column(f"hw{n}", "", most) for n, most in enumerate(maxima)]
        sources = [source(f"hw{n}", Entry(ADA, "final", *part)) for n, part in enumerate(parts)]
        group = Group(assignments=["hw*"], weight=100, drop_lowest=drops, equal=equal)
        (row,) = join(columns, sources, Weighting(group=[group]), NOW).rows
        parts = [(earned / most, 1) for earned, most in parts] if equal else parts
        choices = combinations(parts, max(1, len(parts) - drops))
        best = max(sum(x for x, _ in kept) / sum(x for _, x in kept) for kept in choices)
        assert row.total == pytest.approx(100 * best, abs=0.0051)


def test_a_group_that_is_all_excused_gives_its_weight_to_the_others():
    groups = [Group(assignments=["hw1"], weight=30), Group(assignments=["hw2"], weight=70)]
    sources = [source("hw1", (ADA, 8), (BO, 8)), source("hw2", Entry(ADA, "excused"), (BO, 5))]
    rows = join(COLUMNS, sources, Weighting(group=groups), NOW).rows
    assert [row.total for row in rows] == [80, 59]


def test_students_who_swap_ids_keep_their_own_marks():
    today = [Student("s2", ADA.name, ADA.email), Student("s1", BO.name, BO.email)]
    assert totals(source("hw1", (ADA, 8), (BO, 1)), rosters=[today]) == [("s2", 8), ("s1", 1)]


@pytest.mark.parametrize("groups", [[], [Group(assignments=["hw*"], weight=100)]])
def test_a_sample_tried_on_the_web_changes_nobodys_total(groups):
    columns = [*COLUMNS, Column("sample", "", 10, is_sample=True)]
    homework, tried = source("hw1", (ADA, 8), (BO, 6)), source("sample", (ADA, 1), is_web=True)
    before, after = (
        join(columns, sources, Weighting(group=groups), NOW)
        for sources in ([homework], [homework, tried])
    )
    assert [row.total for row in after.rows] == [row.total for row in before.rows]
    assert (after.out_of, after.notes, after.left_out) == (before.out_of, [], {"sample"})
    assert [row.cells["sample"].state for row in after.rows] == ["final", "not due"]


def test_a_sample_that_the_lecturer_graded_counts():
    columns = [Column("sample", "", 10, is_sample=True)]
    term = join(columns, [source("sample", (ADA, 7))], Weighting(), NOW, [[ADA, BO]])
    assert [row.total for row in term.rows] == [7, 0]


def test_a_shared_address_joins_nobody():
    ada, bo = (Student(one.id, one.name, "office@example.edu") for one in (ADA, BO))
    marks = source("hw1", (ada, 8), (bo, 1)), source("hw2", (bo, 2), graded="2")
    assert sorted(totals(*marks)) == [("s1", 8), ("s2", 3)]


def test_an_id_that_went_to_someone_else_takes_no_marks_along():
    new = Student("s1", "Cy Sample", "cy@example.edu")
    assert totals(source("hw1", (ADA, 8)), source("hw2", (new, 2))) == [("s1", 8), ("s1", 2)]


def test_a_changed_address_or_a_bare_id_is_the_same_student():
    moved = Student("S1", ADA.name, "new@example.edu")
    for other in (moved, Student("s1"), Student(ADA.email)):
        assert totals(source("hw1", (ADA, 8)), source("hw2", (other, 2))) == [("s1", 10)]


def test_unmarked_work_elsewhere_keeps_a_mark_provisional_and_withholds_the_grade():
    waiting = source("hw1", Entry(ADA, "provisional", 2, 10), is_web=True)
    weighting = Weighting(limits={"A": 50, "F": 0})
    (row,) = join(COLUMNS, [source("hw1", (ADA, 8)), waiting], weighting, NOW).rows
    assert (row.cells["hw1"].state, row.total, row.grade) == ("provisional", 8, "")


def test_an_extension_is_not_a_missed_deadline():
    extended = Entry(BO, "missing", due=NOW + timedelta(days=1))
    term = join(COLUMNS, [source("hw1", (ADA, 8), extended, is_web=True)], Weighting(), NOW)
    assert term.rows[1].cells["hw1"].state == "not due"


def test_a_bare_former_id_follows_the_email_that_it_once_had():
    today = [Student("n9", ADA.name, ADA.email)]
    marks = source("hw1", (ADA, 8)), source("hw2", (Student("s1"), 2), graded="2")
    assert totals(*marks, rosters=[today]) == [("n9", 10)]


def test_mixed_up_addresses_that_were_corrected_move_no_marks():
    before = (Student("s1", ADA.name, BO.email), 8), (Student("s2", BO.name, ADA.email), 1)
    assert totals(source("hw1", *before), rosters=[[ADA, BO]]) == [("s1", 8), ("s2", 1)]
