"""Saved answers are handed in at the due time and at closing."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta, timezone

import pytest
from playwright.sync_api import expect
from sqlalchemy import select
from web.instructor_scenes import lms_course
from web.lms_platform.campus import eventually, serving
from web.lms_platform.chromium import barriers, open_chromium, watched_page

from eigensheet.web import deadlines, scoring
from eigensheet.web.server import open_site
from eigensheet.web.sessions import home_of
from eigensheet.web.store import attempts, settings, sheets, tables

DUE = datetime(2090, 3, 1, 12, tzinfo=timezone.utc)
CLOSES = DUE + timedelta(days=2)
LATE_WORK = f"closes = {CLOSES.isoformat()}\nlate_penalty = 0.1"
MOMENT = timedelta(seconds=1)


class Learner:
    def __init__(self, web, keys="", person=None):
        web.clock.set(DUE - timedelta(hours=26, minutes=5))
        web.configure(f"due = {DUE.isoformat()}\n{keys}")
        self.web, self.person = web, person or web.students[0]

    sheet = property(lambda self: self.web.site.shelf.sheet_for(self.person, "hw"))
    path = property(lambda self: home_of(self.web.site, self.person, "hw"))

    def key(self, *numbers):
        problems = self.web.site.shelf.problems(self.sheet)
        return {f"{n}.{name}": text for n in numbers for name, text in problems[n - 1].key.items()}

    def save(self, answers):
        sheet = self.sheet
        with self.web.site.db.transaction() as tx:
            sheets.save_drafts(tx, sheet.id, answers, self.web.clock())

    def submit(self, answers, **options):
        self.save(answers)
        scoring.submit(self.web.site, self.person, "hw", answers, token=repr(answers), **options)

    def attempts(self):
        with self.web.site.db.reading() as tx:
            return [(x.by, x.submitted_at) for x in attempts.attempts(tx, self.sheet.id)]

    def points_after(self, moment):
        self.web.clock.set(moment + MOMENT)
        deadlines.settle_all(self.web.site)
        score = scoring.score(self.web.site, self.sheet)
        return score and score.points


def test_a_saved_sheet_scores_at_the_due_time_and_is_passed_back(any_database):
    web = any_database
    cy = Learner(web, person=lms_course(web, "a")[1])
    cy.save(cy.key(1, 2))
    assert cy.points_after(DUE - MOMENT) is None
    assert cy.points_after(DUE) == cy.points_after(CLOSES) == 20
    assert cy.attempts() == [("deadline", DUE)]
    with web.site.db.reading() as tx:
        assert tx.scalars(select(tables.scores.c.points)).all() == [20]
        assert tx.scalars(select(tables.passbacks.c.sheet_id)).all() == [cy.sheet.id]


def test_after_an_outage_each_deadline_takes_what_was_saved_by_then(any_database):
    ada = Learner(any_database, LATE_WORK)
    ada.save(ada.key(1))
    any_database.clock.set(DUE + timedelta(hours=1))
    ada.save(ada.key(2))
    any_database.clock.set(CLOSES + timedelta(days=9))
    any_database.restart()
    assert ada.points_after(any_database.clock()) == 16
    assert ada.attempts() == [("deadline", DUE), ("deadline", CLOSES)]


def test_worse_or_unreadable_drafts_lower_no_score(web):
    ada = Learner(web)
    ada.submit(ada.key(1, 2))
    ada.save(dict.fromkeys(ada.key(1), "[1 2"))
    assert ada.points_after(DUE) == 20
    assert len(ada.attempts()) == 2


@pytest.mark.parametrize("keys", ["", 'attempts_per = "problem"'])
def test_unchanged_and_blank_drafts_spend_nothing(web, keys):
    ada = Learner(web, keys)
    bo = Learner(web, keys, web.students[1])
    ada.submit(ada.key(1))
    ada.save(dict.fromkeys(ada.key(2), " "))
    bo.save(dict.fromkeys(bo.key(1), ""))
    assert (ada.points_after(DUE), len(ada.attempts()), bo.attempts()) == (10, 1, [])


def test_it_needs_an_attempt_and_takes_none_that_is_granted_later(web):
    ada = Learner(web, "attempts = 1")
    ada.submit(ada.key(1))
    ada.save(ada.key(2))
    assert ada.points_after(DUE) == 10
    scoring.set_extension(web.site, ada.sheet, None, 1)
    web.restart()
    assert ada.points_after(CLOSES) == 10


def test_each_problem_needs_only_an_attempt_of_its_own(web):
    ada = Learner(web, 'attempts = 1\nattempts_per = "problem"')
    ada.submit(dict.fromkeys(ada.key(1), "7"), problem=1, anyway=True)
    ada.save(ada.key(1, 2))
    assert ada.points_after(DUE) == 10


def test_an_extension_moves_it(any_database):
    ada = Learner(any_database)
    ada.save(ada.key(1))
    scoring.set_extension(any_database.site, ada.sheet, CLOSES, 0)
    assert (ada.points_after(DUE), ada.points_after(CLOSES)) == (None, 10)
    later = CLOSES + timedelta(days=1)
    scoring.set_extension(any_database.site, ada.sheet, later, 0)
    ada.save(ada.key(2))
    assert ada.points_after(later) == 20


def test_a_deadline_before_the_upgrade_is_left_alone(web):
    ada = Learner(web)
    ada.save(ada.key(1))
    with web.site.db.transaction() as tx:
        assert settings.value(tx, "deadlines-since")
        tx.execute(tables.settings.delete().filter_by(name="deadlines-since"))
    web.clock.set(CLOSES)
    web.restart()
    assert ada.points_after(CLOSES) is None


def test_two_workers_make_one_attempt(any_database):
    web = any_database
    ada = Learner(web)
    ada.save(ada.key(1))
    other = open_site(web.course, database_url=web.database_url, now=web.clock)
    web.clock.set(DUE + MOMENT)
    with ThreadPoolExecutor() as pool:
        list(pool.map(deadlines.settle_all, [web.site, other] * 2))
    other.db.close()
    assert ada.attempts() == [("deadline", DUE)]


def test_a_submission_under_way_keeps_the_last_attempt(web):
    ada = Learner(web, "attempts = 1")
    ada.save(ada.key(1))
    with web.site.arrivals.under_way(DUE - MOMENT):
        assert ada.points_after(DUE) is None
        ada.submit(ada.key(1, 2), arrived=DUE - MOMENT)
    assert ada.points_after(DUE) == 20


def test_the_page_shows_the_time_that_remains(web):
    ada = Learner(web, LATE_WORK)
    assert 'Due in <span role="timer">1 day 2 hours<' in web.client.get(ada.path).text
    web.clock.set(CLOSES - timedelta(minutes=61))
    assert 'Closes in <span role="timer">1 hour 1 minute<' in web.client.get(ada.path).text
    web.clock.set(CLOSES + MOMENT)
    assert 'role="timer"' not in web.client.get(ada.path).text


@pytest.mark.slow
def test_what_was_typed_in_a_browser_is_handed_in(any_database, tmp_path_factory):
    web = any_database
    ada = Learner(web)
    web.clock.set(DUE - timedelta(minutes=5))
    with (
        serving(web.app) as url,
        open_chromium(tmp_path_factory.mktemp("profile")) as context,
        watched_page(context, url) as page,
    ):
        page.clock.install()
        page.goto(url + ada.path)
        expect(page.get_by_role("timer")).to_contain_text("4 minutes")
        label, text = next(iter(ada.key(1).items()))
        with page.expect_response(lambda reply: reply.request.method == "POST"):
            page.locator(f'textarea[name="{label}"]').fill(text)
        assert not barriers(page)
        web.clock.set(DUE + MOMENT)
        page.clock.fast_forward("05:00")
        eventually(ada.attempts)
        page.get_by_role("link", name="See where you stand").click()
        expect(page.get_by_text("This assignment closed")).to_be_visible()
    assert ada.points_after(DUE) > 0
