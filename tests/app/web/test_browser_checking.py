"""Checking a problem, and a total by hand, as a student sees them in Chromium."""

import pytest
from playwright.sync_api import expect
from web.instructor_scenes import work_path
from web.lms_platform.campus import serving
from web.lms_platform.chromium import barriers, open_chromium, watched_page
from web.test_checking import Student

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    with open_chromium(tmp_path_factory.mktemp("profile")) as context:
        yield context


def fill(page, answers):
    for label, text in answers.items():
        page.locator(f'textarea[name="{label}"]').evaluate(
            "(box, text) => { box.value = text;"
            "box.dispatchEvent(new Event('input', {bubbles: true})) }",
            text,
        )


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).click()


def test_a_check_leaves_the_page_where_it_was(any_database, chromium):
    ada = Student(any_database)
    with serving(any_database.app) as url, watched_page(chromium, url) as page:
        page.goto(url + ada.path)
        page.get_by_role("link", name="Problem 2: Not answered").click()
        expect(page.locator("#problem-2")).to_be_in_viewport()
        fill(page, ada.right(1, 1) | ada.right(2))
        expect(page.get_by_text("Saving…")).to_have_count(0)  # Previews move the page.
        row = page.locator("#check-2")
        row.evaluate("row => row.scrollIntoView({block: 'center'})")
        before = row.bounding_box()["y"]
        press(page, "Check problem 2")
        expect(row).to_contain_text("Attempts left: 1 of 2.")
        expect(row).to_be_focused()
        assert row.bounding_box()["y"] == pytest.approx(before, abs=3)
        expect(page.get_by_role("link", name="Problem 2: Correct")).to_be_in_viewport()
        expect(page.get_by_role("link", name="Problem 1: Started")).to_be_visible()
        assert not barriers(page)

        fill(page, ada.right(3) | {next(iter(ada.right(3))): "[1 2; 3"})
        press(page, "Check problem 3")
        expect(page.locator("section.problem").nth(2).locator("#unreadable")).to_be_in_viewport()
        assert not barriers(page)
        press(page, "Submit anyway")
        expect(page.locator("#check-3")).to_contain_text("Partly right")
        expect(page.locator("#check-3")).to_be_in_viewport()
    assert ada.left == [2, 1, 1]


def test_a_total_by_hand_hides_no_later_work(any_database, chromium):
    ada = Student(any_database)
    ada.mark("total", 2)
    with serving(any_database.app) as url, watched_page(chromium, url) as page:
        page.goto(url + ada.path)
        fill(page, ada.right(1) | ada.right(2) | ada.right(3))
        press(page, "Submit answers")
        main = page.locator("main")
        expect(main).to_contain_text("It earned 30 of 30 points.")
        expect(main).to_contain_text("2 of 30 points, set by your instructor")
        expect(main).to_contain_text("They earn 30 of 30 points.")
        assert not barriers(page)
        page.goto(url + work_path(any_database, ada.person))
        expect(main).to_contain_text("was handed in after the instructor's mark for the total")
        expect(main).to_contain_text("30 of 30")
