from dataclasses import replace
from datetime import timedelta

import pytest

import eigensheet as es
from eigensheet.generator import problem as marked
from eigensheet.grader.marks import Mark
from eigensheet.marks.class_report import class_report
from eigensheet.web import scoring
from eigensheet.web.errors import Refused
from eigensheet.web.store import queue, sheets

ESSAY = '[[problem]]\ntext = "Prove it."\npoints = 5'
LATE = "due = 2030-09-01T12:00:00Z\nlate_penalty = 0.25"
WRONG = "[1 0; 0 1]"


@pytest.fixture
def puzzling(monkeypatch):
    """The grader cannot decide a Q that is typed as `puzzle`."""
    mark = marked.judge

    def undecided(fields, typed, **options):
        result = mark(fields, typed, **options)
        held = {"Q": Mark("invalid", 0, "?", undecided=True)} if typed.get("Q") == "puzzle" else {}
        return {**result, **held}

    monkeypatch.setattr(marked, "judge", undecided)


def test_an_attempt_holds_the_graders_marks_and_the_best_counts(room):
    first = room.open().submit({**room.key, "token": "x", "9.Q": "1"}).attempt
    typed = {**room.key, "1.Q": WRONG}
    second = room.submit(typed).attempt
    problem = es.problem("jordan-form", given={"A": "[0 -9; 1 -6]"})
    expected = es.grade(problem, {label[2:]: text for label, text in typed.items()})
    assert list(second.results[0].items()) == list(expected.items())
    assert room.attempts == [first, second] and first.answers == room.key and room.drafts == typed
    assert (room.score.attempt, room.score.points, room.queued[0].points) == (first, 10, 10)
    assert scoring.scores(room.site, room.group.id, "hw") == {room.ada.id: room.score}
    assert scoring.scores(room.site, room.group.id + 1, "hw") == {}
    other = replace(room.sheet.variant, code="OTHER")
    assert room.write(sheets.add_sheet, room.ada.id, "hw", other) == room.sheet


def test_unreadable_and_blank_answers_cost_nothing(room):
    typed = {**room.open("attempts = 1").key, "1.Q": "[1 2; 3"}
    outcome = room.submit(typed, token="form")
    assert (outcome.attempt, list(outcome.unreadable), room.drafts) == (None, ["1.Q"], typed)
    for blank in ({}, {"1.Q": " \u200b\n"}):
        assert room.submit(blank, anyway=True) == scoring.Outcome(None)
    assert (room.score, room.queued, room.sheet.attempts_used) == (None, [], 0)
    assert room.submit(typed, token="form", anyway=True).attempt.number == 1
    assert 0 < room.score.points < 10 and not room.score.awaits_mark


def test_a_token_is_spent_once_and_the_limit_holds(room):
    first = room.open("attempts = 1").submit(token="form").attempt
    for typed in (room.key, {"1.Q": WRONG}):
        assert room.submit(typed, token="form") == scoring.Outcome(first, repeated=True)
    with pytest.raises(Refused, match="no attempts left"):
        room.submit()
    scoring.set_extension(room.site, room.sheet, None, 1)
    assert room.submit(token="").attempt == room.submit(token="").attempt == room.attempts[1]


def test_the_deadline_is_judged_on_arrival(room, monkeypatch):
    room.open("due = 2030-09-01T12:00:00Z")
    mark, due = marked.judge, room.now

    def slowly(*arguments, **options):
        room.now += timedelta(seconds=5)
        return mark(*arguments, **options)

    monkeypatch.setattr(marked, "judge", slowly)
    assert room.submit(token="form").attempt.submitted_at == due
    assert room.submit(token="form").repeated
    with pytest.raises(Refused, match="closed"):
        room.submit()


def test_lateness_costs_until_it_is_excused(room):
    room.open(LATE).now += timedelta(hours=30)
    room.submit()
    assert room.score.points == room.queued[0].points == 5
    room.override("total", 8)
    assert room.score.points == 8
    room.override("total", None)
    scoring.set_extension(room.site, room.sheet, room.now, 0)
    assert room.score.points == room.queued[0].points == 10


def test_nothing_is_recorded_unless_the_score_is_queued(room, monkeypatch):
    room.open()
    monkeypatch.setattr(queue, "publish", lambda *arguments, **score: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        room.submit()
    assert (room.attempts, room.drafts, room.sheet.attempts_used) == ([], {}, 0)


def test_a_fault_of_the_grader_waits_for_a_regrade_that_keeps_overrides(room, monkeypatch):
    mark = marked.judge
    with monkeypatch.context() as patch:
        patch.setattr(marked, "judge", lambda f, typed, **o: 1 / 0 if typed else mark(f, {}, **o))
        assert room.open().submit().attempt
    assert room.score.awaits_mark and room.queued[0].pending_manual
    room.override("1.Q", 1, "Seen in office hours.")
    assert [scoring.regrade(room.site, room.group.id, "hw") for _ in range(2)] == [1, 0]
    assert room.score.points == pytest.approx(11 - room.attempts[0].results[0].worth["Q"])
    assert not room.queued[0].pending_manual


def test_a_written_answer_is_kept_and_marked_by_a_person(room):
    room.open(more=ESSAY).submit({**room.key, "2.answer": "∀x\0\ud800\n1.Q = 3 # so"})
    assert room.score.graded.answers[1] == {"answer": "∀x\ufffd\ufffd\n1.Q = 3 # so"}
    assert (room.score.points, room.score.awaits_mark) == (10, True)
    room.override("2", 3, "Nearly\0")
    assert (room.queued[0].points, room.queued[0].pending_manual) == (13, False)
    assert "Homework" in class_report("Homework", [room.score.graded], ())
    room.submit(room.attempts[0].answers)
    assert (room.score.points, room.score.awaits_mark) == (13, False)
    room.submit({**room.key, "2.answer": "A better proof."})
    assert (room.score.points, room.score.awaits_mark) == (13, True)


def test_a_late_proof_earns_nothing_for_a_punctual_blank(room):
    room.open(LATE, ESSAY).submit()
    room.now += timedelta(hours=1)
    room.submit({**room.key, "2.answer": "Proof."})
    room.override("2.answer", 5)
    assert (room.score.points, room.score.awaits_mark) == (15 * 0.75, False)


def test_an_override_does_not_hold_back_a_better_answer(room):
    room.open().submit({"1.Q": WRONG})
    room.override("1.Q", 1)
    assert room.score.points == 1
    room.submit()
    assert room.score.points == 10


@pytest.mark.parametrize(("share", "counts"), [(0, 1), (1, 2)])
def test_a_mark_for_an_undecided_answer_leaves_other_attempts_alone(room, puzzling, share, counts):
    room.open()
    first = room.submit({**room.key, "1.J": ""}).attempt
    assert room.submit({**room.key, "1.Q": "puzzle"}).unreadable == {}
    assert room.score.awaits_mark and [flag.label for flag in room.score.graded.flags] == ["1.Q"]
    room.override("1.Q", share * first.results[0].worth["Q"])
    assert room.score.points == (10 if share else first.points)
    assert (room.score.attempt.number, room.score.awaits_mark) == (counts, False)


def test_points_without_an_attempt_can_be_given_and_withdrawn(room):
    room.open().override("total", 12)
    assert (room.score.attempt, room.score.graded.status) == (None, "marked")
    assert room.queued[0].points == 12
    room.override("total", None)
    assert room.score is None
    assert (room.queued[0].points, room.queued[0].pending_manual) == (0, True)
    nan = float("nan")
    for label, points in [("1", 11), ("1", -1), ("total", nan), ("2", 1), ("1.Z", 1), ("1.Q", 1)]:
        with pytest.raises(Refused):
            room.override(label, points)
