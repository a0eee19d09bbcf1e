"""From the LMS's page to its gradebook, in an iframe with third-party cookies blocked."""

from contextlib import ExitStack
from datetime import timedelta

import pytest
from playwright.sync_api import expect
from web.lms_platform.campus import (
    ADA,
    COURSE,
    FLAVOURS,
    TEACHER,
    UNREADABLE,
    eventually,
    open_campus,
)
from web.lms_platform.chromium import open_chromium, tab_to, watched_page

from eigensheet.web.lti.registering import invite

pytestmark = pytest.mark.slow

NO_STORAGE = """if (window !== top) Object.defineProperty(window, "sessionStorage", {
    get() { throw new DOMException("Access is denied", "SecurityError"); }
})"""
NO_COOKIES = 'Object.defineProperty(document, "cookie", {get: () => "", set() {}})'
KEEPS_COOKIES = """() => {
    document.cookie = "trial=1; SameSite=None; Secure";
    return document.cookie.includes("trial=1");
}"""


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    with open_chromium(tmp_path_factory.mktemp("profile")) as context:
        yield context


@pytest.fixture(params=FLAVOURS)
def campus(request, web):
    """With the service's own clock and its own thread for scores."""
    web.configure("attempts = 2")
    web.restart(now=None, passback=True)
    with open_campus(web, request.param) as campus:
        yield campus


@pytest.fixture
def page(chromium, campus):
    with watched_page(chromium, campus.url, campus.lms.url) as page:
        yield page


def open_in_frame(page, campus, url):
    page.goto(campus.lms.framed(url))
    return page.frame("tool")


def type_answer(page, frame, label, text):
    tab_to(page, frame.locator(f'textarea[name="{label}"]'))
    page.keyboard.press("ControlOrMeta+A")
    page.keyboard.type(text)
    return frame.locator(f'output[data-for="{label}"]')


def press(page, button):
    tab_to(page, button)
    page.keyboard.press("Enter")


def test_from_registration_to_the_gradebook_by_keyboard(page, campus):
    lms = campus.lms
    invitation = campus.url + invite(campus.site, timedelta(hours=1))
    frame = open_in_frame(page, campus, lms.registration_url(invitation))
    expect(frame.get_by_text(f"{lms.flavour}-registered")).to_be_visible()

    frame = open_in_frame(page, campus, lms.picker_url(TEACHER, COURSE))
    press(page, frame.get_by_role("button", name="Add Homework"))
    expect(frame.get_by_role("heading", name="Added to the course")).to_be_visible()
    (column,) = lms.columns.values()
    assert (column.label, column.maximum) == ("Homework", 20)

    frame = open_in_frame(page, campus, lms.launch_url(ADA, column))
    expect(frame.get_by_text(ADA.name)).to_be_visible()
    assert not frame.evaluate(KEEPS_COOKIES)
    answers = campus.key(ADA, 1)
    expect(type_answer(page, frame, "1.Q", UNREADABLE)).to_contain_text("Not read")
    press(page, frame.locator("#submit"))
    expect(frame.locator("#unreadable")).to_be_focused()
    assert (campus.sheet(ADA).attempts_used, campus.passbacks()) == (0, [])

    for label, text in answers.items():
        if text in ("yes", "no"):
            press(page, frame.locator(f'[aria-labelledby="label-{label}"] button[value="{text}"]'))
        else:
            expect(type_answer(page, frame, label, text).locator("math").first).to_be_visible()
    expect(frame.locator('output[data-for="1.Q"] mtable')).to_be_visible()
    press(page, frame.locator("#submit"))
    expect(frame.get_by_text("answers blank?")).to_be_visible()
    press(page, frame.locator("#anyway"))
    expect(frame.get_by_text("It earned 10 of 20 points")).to_be_visible()
    eventually(lambda: column.grade(ADA.id).points == 10)
    assert campus.sheet(ADA).attempts_used == 1


@pytest.mark.parametrize("campus", ["moodle"], indirect=True)
def test_a_score_outlasts_an_outage_and_a_double_click_is_one_attempt(page, campus):
    campus.register()
    column, services = campus.add_homework(), campus.lms.services
    frame = open_in_frame(page, campus, campus.lms.launch_url(ADA, column))
    expect(frame.get_by_text(ADA.name)).to_be_visible()
    for label, text in campus.key(ADA, 1, 2).items():
        frame.locator(f'textarea[name="{label}"]').fill(text)
    expect(frame.get_by_text("Saving…")).to_have_count(0)
    services.fault = "outage"
    frame.locator("#submit").dblclick()
    expect(frame.get_by_text("Attempt 1 was received")).to_be_visible()
    eventually(lambda: services.turned_away)
    assert column.grade(ADA.id).points is None
    services.fault = None
    eventually(lambda: column.grade(ADA.id).points == 100)
    assert campus.sheet(ADA).attempts_used == 1


@pytest.mark.parametrize(
    ("campus", "way"),
    [("moodle", "partitioned cookie"), ("canvas", "the LMS's storage"), ("moodle", "new tab")],
    indirect=["campus"],
)
def test_a_frame_with_no_storage_finds_another_way(page, campus, way):
    def drop_cookies(route):
        page.context.clear_cookies()
        route.continue_()

    campus.register()
    page.add_init_script(NO_STORAGE)
    if way != "partitioned cookie":
        page.add_init_script(NO_COOKIES)
        page.route(f"{campus.lms.auth_url}?*", drop_cookies)
    sheet = open_in_frame(page, campus, campus.lms.launch_url(ADA, campus.add_homework()))
    with ExitStack() as tabs:
        if way == "new tab":
            with page.context.expect_page() as opened:
                sheet.get_by_role("link", name="Open in a new tab").click()
            sheet = tabs.enter_context(opened.value)
        expect(sheet.get_by_text(ADA.name)).to_be_visible()


@pytest.mark.parametrize("campus", ["canvas"], indirect=True)
def test_a_launch_begun_in_another_browser_is_refused(page, campus):
    campus.register()
    signed = campus.signed_launch(ADA, campus.add_homework())
    frame = open_in_frame(page, campus, str(signed.url))
    expect(frame.get_by_role("alert")).to_contain_text("did not start the launch")
