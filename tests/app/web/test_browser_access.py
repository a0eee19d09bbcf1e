"""Every kind of page, by axe-core at WCAG 2.1 AA, at phone and desktop width."""

from datetime import timedelta

import pytest
from playwright.sync_api import expect
from web.lms_platform.campus import ADA, BO, COURSE, TEACHER, UNREADABLE, open_campus
from web.lms_platform.chromium import barriers, open_chromium, watched_page

from eigensheet.web.lti.registering import invite
from eigensheet.web.sessions import home_of

pytestmark = pytest.mark.slow

WIDE = "[" + " ".join(["123456/7"] * 8) + "]"
FREE_TEXT = '[[problem]]\ntext = "Explain why $A$ and $A^T$ have the same eigenvalues."\n'


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    with open_chromium(tmp_path_factory.mktemp("profile")) as context:
        yield context


@pytest.fixture
def campus(web):
    homework, due = web.course / "hw.toml", web.clock() + timedelta(minutes=5)
    homework.write_text(f"due = {due.isoformat()}\n{homework.read_text()}{FREE_TEXT}")
    web.restart()
    with open_campus(web, "canvas") as campus:
        yield campus


@pytest.fixture
def page(chromium, campus):
    with watched_page(chromium, campus.url, campus.lms.url) as page:
        yield page


class Tour:
    """Collects the barriers of several pages, so that one run shows them all."""

    def __init__(self, page):
        self.page, self.found = page, []

    def check(self, words):
        """The page must show these words. What is folded away is opened."""
        expect(self.page.get_by_text(words).filter(visible=True).first).to_be_visible()
        self.page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
        self.found += [f"{words}: {barrier}" for barrier in barriers(self.page)]

    def visit(self, url, words):
        self.page.goto(url)
        self.check(words)

    def finish(self):
        assert not self.found, "\n".join(self.found)


@pytest.fixture
def tour(page):
    return Tour(page)


def test_the_check_finds_what_is_wrong(chromium):
    with watched_page(chromium) as page:
        page.set_content('<input><p style="width: 500px; color: #ccc">Faint and wide</p>')
        found = "\n".join(barriers(page))
    for barrier in ("360 px: label", "1280 px: color-contrast", "360 px: the page scrolls"):
        assert barrier in found


def test_a_student_s_pages(campus, page, tour):
    student = campus.web.students[0]
    sheet = campus.url + home_of(campus.site, student, "hw")
    tour.visit(campus.url + home_of(campus.site, student), "Homework")
    tour.visit(sheet, "Submit answers")
    problem = campus.site.shelf.problems(campus.site.shelf.sheet_for(student, "hw"))[0]
    page.fill('[name="1.eigenvalues"]', problem.key["eigenvalues"])
    page.fill('[name="1.J"]', WIDE)
    page.fill('[name="1.Q"]', UNREADABLE)
    page.fill('[name="3.answer"]', "Transposing_keeps_the_determinant" * 4)
    expect(page.get_by_text("Saving…")).to_have_count(0)
    tour.check("Not read")
    page.click("#submit")
    tour.check("No attempt was spent")
    page.click("#anyway")
    tour.check("Attempt 1 was received")
    campus.web.clock.advance(minutes=10)
    tour.visit(sheet, "Worked solutions")
    tour.visit(f"{sheet}/solutions", "Back to your answers")
    tour.finish()


@pytest.mark.parametrize("family", ["minimality?level=3", "internal-stability?level=1"])
def test_practice(campus, page, tour, family):
    page.goto(f"{campus.url}/practice/{family}")
    page.locator("textarea").first.fill("17")
    page.get_by_role("button", name="Show the solution").click()
    tour.check("Worked solution")
    tour.finish()


def test_an_instructor_s_pages(campus, page, tour):
    campus.register()
    column = campus.add_homework()
    campus.submit(ADA, column, 1)
    campus.submit(BO, column, 1, 2)
    column.published = False
    campus.send_scores()
    tour.visit(campus.lms.launch_url(TEACHER, column), "unpublished")
    homework = page.url.partition("?")[0]
    home = homework.removesuffix("/hw")
    tour.visit(home, "Homework")
    tour.visit(f"{homework}/report", "Jordan")
    tour.visit(f"{homework}/students/{campus.members()[ADA.id].id}", "Attempt 1")
    tour.visit(f"{home}/-/students", BO.name)
    tour.visit(f"{campus.url}{home_of(campus.site, campus.web.instructor)}/-/students", BO.name)
    tour.finish()


def test_the_front_page_registration_the_picker_and_errors(campus, tour):
    lms = campus.lms
    tour.visit(campus.url, "Pick a kind of problem")
    invitation = campus.url + invite(campus.site, timedelta(hours=1))
    tour.visit(lms.registration_url(invitation), "is registered")
    tour.visit(lms.picker_url(TEACHER, COURSE), "Pick an assignment")
    tour.visit(f"{campus.url}/nowhere", "There is no such page")
    tour.visit(lms.picker_url(ADA, COURSE), "Only an instructor")
    tour.visit(str(campus.signed_launch(ADA, campus.add_homework()).url), "did not start")
    tour.finish()
