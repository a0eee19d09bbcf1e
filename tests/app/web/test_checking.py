"""One problem at a time: its own attempts, its own best, and its own penalty."""

import random
from datetime import timedelta

import pytest
from web.instructor_scenes import A_DAY_LATE, IN_TIME, SCHEDULE, grades, schedule, work_path

from eigensheet.web import scoring
from eigensheet.web.errors import Refused
from eigensheet.web.policy import standing
from eigensheet.web.sessions import home_of
from eigensheet.web.store import attempts

PROBLEM = """
[[problem]]
family = "controllability"
given = { A = "[2 -3; 4 -5]", B = "[0 0; 2 %d]" }
points = 10
"""
THREE = "".join(PROBLEM % n for n in (2, 3, 4))
WRITTEN = '[[problem]]\ntext = "Explain why."\npoints = 5\n'
BY_PROBLEM = f'{SCHEDULE}attempts_per = "problem"\n'


class Student:
    def __init__(self, web, keys=BY_PROBLEM, problems=THREE):
        schedule(web, keys, problems)
        self.web, self.person, self.sent = web, web.students[0], 0

    @property
    def path(self):
        return home_of(self.web.site, self.person, "hw")

    @property
    def sheet(self):
        return self.web.site.shelf.sheet_for(self.person, "hw")

    @property
    def score(self):
        return scoring.score(self.web.site, self.sheet)

    @property
    def left(self):
        now = standing(self.web.site.shelf.assignment("hw"), self.sheet, self.web.clock())
        return [now.attempts_left_at(n + 1) for n in range(len(self.sheet.variant.problems))]

    @property
    def page(self):
        return " ".join(self.web.client.get(self.path).text.split())

    def right(self, number, fields=None):
        key = self.web.site.shelf.problems(self.sheet)[number - 1].key
        return {
            f"{number}.{name}": text if fields is None or index < fields else ""
            for index, (name, text) in enumerate(key.items())
        }

    def submit(self, answers, problem=None, **options):
        self.sent += 1
        site, token = self.web.site, str(self.sent)
        return scoring.submit(
            site, self.person, "hw", answers, token=token, problem=problem, **options
        )

    def post(self, answers, problem, token=None, action="submit"):
        self.sent += 1
        form = answers | {"token": token or str(self.sent), "action": action}
        return self.web.client.post(f"{self.path}?problem={problem}", data=form)

    def mark(self, label, points):
        scoring.set_override(self.web.site, self.sheet, label, points)


def test_a_check_marks_and_costs_that_problem_alone(any_database):
    ada = Student(any_database)
    reply = ada.post(ada.right(1) | ada.right(2), 2)
    assert reply.history[0].headers["location"].endswith("#check-2")
    assert (ada.score.points, ada.left) == (10, [2, 1, 2])
    for words in ("Problem 2: Correct", "Problem 1: Started", "Problem 3: Not answered"):
        assert words in ada.page
    assert "1 of 3 handed in" in ada.page and 'id="mark-1.' not in ada.page
    assert "Attempt 1 at problem 2: 10 of 10" in ada.page


def test_a_problem_out_of_attempts_leaves_the_others_open(web):
    ada = Student(web)
    ada.submit(ada.right(1, 1), 1)
    ada.submit(ada.right(1, 2), 1)
    before = ada.score.points
    assert "no attempts left at problem 1" in ada.post(ada.right(1), 1).text
    assert "Check problem 1" not in ada.page and "Check problem 2" in ada.page
    assert ada.submit(ada.right(1) | ada.right(2)).attempt.spent_on == (2,)
    assert ada.score.points == pytest.approx(before + 10)
    scoring.set_extension(web.site, ada.sheet, None, 1)
    assert ada.left == [1, 2, 3]


def test_unchanged_blank_and_unreadable_answers_cost_nothing(web):
    ada = Student(web)
    answers = ada.right(1)
    ada.post(answers, 1)
    ada.post(answers, 1)
    ada.post(answers, 2)
    unreadable = dict.fromkeys(ada.right(3), "[1 2; 3")
    assert "?problem=3" in ada.post(unreadable, 3).text.partition('id="anyway"')[2][:300]
    assert ada.left == [1, 2, 2]
    ada.post(unreadable | ada.right(2), 2)
    assert (ada.score.points, ada.left) == (20, [1, 1, 2])


def test_going_back_to_answers_that_were_checked_costs_nothing(web):
    ada = Student(web, BY_PROBLEM.replace("attempts = 2", "attempts = 3"))
    for fields in (2, 1, 2):
        outcome = ada.submit(ada.right(1, fields), 1)
    assert outcome.unchanged and ada.left == [1, 3, 3]


def test_a_double_click_is_one_attempt_and_no_refusal(web):
    ada = Student(web)
    replies = [ada.post(ada.right(1) | ada.right(2), 1, token="same") for _ in range(2)]
    assert [reply.status_code for reply in replies] == [200, 200]
    assert ada.left == [1, 2, 2]


@pytest.mark.parametrize("problem", [0, 4, "x"])
def test_there_is_no_such_problem(web, problem):
    ada = Student(web)
    assert 400 <= ada.post(ada.right(1), problem).status_code < 500
    assert ada.score is None


def test_each_problem_has_its_own_penalty(any_database):
    ada = Student(any_database)
    ada.submit(ada.right(1), 1)
    any_database.clock.set(A_DAY_LATE)
    ada.submit(ada.right(1) | ada.right(2))
    row = grades(any_database)[ada.person.student.id]
    assert (row["points"], row["late_penalty"]) == ("18", "2")
    assert "Your best: 8 of 10 points in attempt 1, after its late penalty." in ada.page
    scoring.set_extension(any_database.site, ada.sheet, A_DAY_LATE + timedelta(hours=1), 0)
    assert ada.score.points == 20


@pytest.mark.parametrize("seed", range(3))
def test_the_score_is_the_sum_of_each_problems_best(web, seed):
    ada, rng = Student(web, BY_PROBLEM.replace("attempts = 2", "")), random.Random(seed)
    problems, best = web.site.shelf.problems(ada.sheet), [0, 0, 0]
    for step in range(8):
        days = max(0, step // 2 - 1)
        web.clock.set(A_DAY_LATE + timedelta(days=days - 1) if days else IN_TIME)
        chosen = {n: ada.right(n, rng.randint(1, 4)) for n in (1, 2, 3)}
        checked = rng.choice([None, 1, 2, 3])
        ada.submit(chosen[1] | chosen[2] | chosen[3], checked)
        for n in [checked] if checked else chosen:
            typed = {label[2:]: text for label, text in chosen[n].items()}
            points = problems[n - 1].mark(typed, points=10).points * (1 - 0.2 * days)
            best[n - 1] = max(best[n - 1], points)
        assert ada.score.points == pytest.approx(sum(best))
    assert scoring.regrade(web.site, ada.person.group_id, "hw") == 0


def test_a_mark_for_one_problem_outlasts_work_on_another(web):
    ada = Student(web, problems=THREE + WRITTEN)
    ada.submit({"4.answer": "Because."}, 4)
    assert ada.score.awaits_mark
    ada.mark("4.answer", 4)
    ada.submit(ada.right(1), 1)
    assert (ada.score.points, ada.score.awaits_mark, ada.score.graded.flags) == (14, False, ())
    ada.submit({"4.answer": "A better reason."}, 4)
    assert (ada.score.points, ada.score.awaits_mark) == (14, True)
    assert "resubmitted" in grades(web)[ada.person.student.id]["flags"]
    assert "A better reason." in web.client.get(work_path(web, ada.person)).text


def test_a_zero_for_a_blank_problem_hides_no_later_answer(web):
    ada = Student(web)
    ada.submit(ada.right(1), 1)
    ada.mark("2", 0)
    ada.submit(ada.right(3), 3)
    ada.submit(ada.right(2), 2)
    assert ada.score.points == 30


def test_the_class_list_gives_a_late_share_only_if_all_that_counts_lost_it(any_database):
    web, ada = any_database, Student(any_database)
    ada.submit(ada.right(1, 1), 1)
    web.clock.set(A_DAY_LATE)
    path = home_of(web.site, web.instructor, "hw")
    ada.submit(ada.right(2), 2)
    assert ">Partly late<" in web.client.get(path).text
    ada.submit(ada.right(1), 1)
    assert ">Late, \N{MINUS SIGN}20%<" in web.client.get(path).text


def test_the_instructor_sees_attempts_numbered_as_the_student_does(web):
    ada = Student(web)
    ada.submit(ada.right(1), 1)
    ada.submit(ada.right(2, 1), 2)
    ada.mark("total", 5)
    ada.submit(ada.right(2), 2)
    page = web.client.get(
        f"{home_of(web.site, web.instructor, 'hw')}/students/{ada.person.id}"
    ).text
    assert "Attempt 1 at problem 2:" in page and "Attempt 1 at problem 2:" in ada.page
    assert "Attempt 2 counts for this problem" in page and "attempt 3" not in page.lower()
    assert "Work on problem 2 was handed in after" in page


def test_hidden_marks_stay_hidden(web):
    ada = Student(web, f'{BY_PROBLEM}feedback = "after_due"')
    ada.submit(ada.right(1), 1)
    assert "Problem 1: Handed in" in ada.page and "Submit problem 2" in ada.page
    assert not any(words in ada.page for words in ("Correct", "Your best:", "10 of"))


def test_a_change_of_the_key_keeps_scores_and_counts(web):
    ada = Student(web, SCHEDULE)
    assert "Check problem" not in ada.page
    ada.submit(ada.right(1))
    web.configure(BY_PROBLEM, THREE)
    ada.submit(ada.right(2), 2)
    assert (ada.score.points, ada.left) == (20, [1, 0, 1])
    web.configure(SCHEDULE.replace("attempts = 2", "attempts = 3"), THREE)
    assert (ada.score.points, ada.left) == (20, [1, 1, 1])


def test_checks_add_up_where_attempts_are_at_the_whole_sheet(web):
    ada = Student(web, "")
    ada.post(ada.right(1) | ada.right(3), 1)
    ada.post(ada.right(2) | ada.right(3), 2)
    assert ada.score.points == 20


def test_only_an_instructor_is_past_the_limits(any_database):
    ada = Student(any_database)
    any_database.clock.advance(days=30)
    with pytest.raises(Refused, match="closed"):
        ada.submit(ada.right(1), by="deadline")
    ada.submit(ada.right(1), by="instructor")
    with any_database.site.db.reading() as tx:
        assert [one.by for one in attempts.attempts(tx, ada.sheet.id)] == ["instructor"]
    assert "Your instructor entered these answers." in ada.page
