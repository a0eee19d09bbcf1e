"""Each way of losing typed work, in Chromium."""

import pytest
from playwright.sync_api import expect
from starlette.responses import PlainTextResponse
from web.lms_platform.campus import eventually, serving
from web.lms_platform.chromium import barriers, open_chromium, watched_page
from web.test_student import PINNED, Tab

pytestmark = pytest.mark.slow

# Also for a box that buttons stand in for.
TYPE = "(box, text) => { box.value = text; box.dispatchEvent(new Event('input', {bubbles: true})) }"


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    with open_chromium(tmp_path_factory.mktemp("profile")) as context:
        yield context


@pytest.fixture
def ada(any_database):
    any_database.configure("", PINNED)
    tab = Tab(any_database, any_database.students[0])
    tab.is_down = False

    async def proxy(scope, receive, send):
        is_down = tab.is_down and scope.get("path", "").startswith("/s/")
        app = PlainTextResponse("Bad Gateway", 502) if is_down else any_database.app
        await app(scope, receive, send)

    with serving(proxy) as tab.url:
        yield tab


@pytest.fixture
def page(chromium, ada):
    with watched_page(chromium, ada.url) as page:
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto(ada.url + ada.path)
        yield page


def box(page, label):
    return page.locator(f'textarea[name="{label}"]')


def is_saved(page, ada, label, text):
    def has_arrived():
        page.wait_for_timeout(50)
        return ada.get("/saved").json()["drafts"].get(label) == text

    return eventually(has_arrived)


def look(page, words):
    expect(page.get_by_text(words).first).to_be_visible()
    assert not barriers(page)


def test_two_tabs_blanks_repeats_and_earlier_drafts(chromium, ada, page):
    key = ada.key
    page.route("**/saved", lambda route: route.abort())  # As if it never came back into view.
    with watched_page(chromium, ada.url) as other:
        other.goto(ada.url + ada.path)
        for label, text in (key | {"1.Q": "[7 7; 7 7]"}).items():
            if label == "1.J":
                continue
            box(other, label).evaluate(TYPE, text)
            assert is_saved(other, ada, label, text)
    box(page, "1.Q").fill(key["1.Q"])
    look(page, "saved from another tab")
    page.click("#submit")
    look(page, "Submit with one answer blank?")
    assert not ada.attempts

    page.unroute("**/saved")
    ada.preview("1.J", "[5 0; 0 5]")
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(box(page, "1.J")).to_have_value("[5 0; 0 5]")
    ada.preview("1.J", key["1.J"])
    page.click("#submit")
    expect(box(page, "1.J")).to_have_value(key["1.J"])
    page.click("#submit")
    expect(page.get_by_text("already, so no attempt was spent")).to_be_visible()
    assert [one.answers for one in ada.attempts] == [key]

    page.get_by_role("link", name="Earlier drafts").click()
    look(page, "Bringing a draft back")
    page.locator("li", has_text="[7 7; 7 7]").get_by_role("button").click()
    expect(box(page, "1.Q")).to_have_value("[7 7; 7 7]")


def test_text_typed_while_the_server_is_down_arrives_later(ada, page):
    ada.is_down = True
    box(page, "1.Q").fill("[1 2; 3 4]")
    box(page, "1.J").fill("[5 6; 7 8]")
    expect(page.get_by_text("Kept in this browser", exact=True)).to_have_count(2)
    page.click("#submit")
    look(page, "Not submitted. The server cannot be reached")
    page.goto("about:blank")
    ada.preview("1.J", "[9 9; 9 9]")
    page.wait_for_timeout(500)  # For what the page sent as it left.
    ada.is_down = False

    page.goto(ada.url + ada.path)
    assert is_saved(page, ada, "1.Q", "[1 2; 3 4]")
    page.get_by_role("button", name="Show it").click()
    look(page, "may not have reached the server")
    expect(box(page, "1.J")).to_have_value("[9 9; 9 9]")
    page.route("**/preview", lambda route: route.abort())
    page.get_by_role("button", name="Use this text").click()
    expect(page.locator(".offline")).to_contain_text("kept in this browser")
    page.unroute("**/preview")
    assert is_saved(page, ada, "1.J", "[5 6; 7 8]")
    expect(page.locator(".offline")).to_be_empty()
    assert page.evaluate("localStorage.length") == 0


def test_a_refused_preview_does_not_hold_back_a_submission(ada, page):
    page.route("**/preview", lambda route: route.fulfill(status=500, json={"error": "A fault."}))
    box(page, "1.Q").fill("[1 2; 3 4]")
    page.click("#submit")
    page.click("#anyway")
    expect(page.get_by_text("was received")).to_be_visible()
    assert ada.attempts[0].answers["1.Q"] == "[1 2; 3 4]"
    page.wait_for_load_state()  # The script that forgets runs after the words appear.
    assert page.evaluate("localStorage.length") == 0


def test_practice_answers_survive_a_reload(chromium, web):
    with serving(web.app) as url, watched_page(chromium, url) as page:
        page.goto(f"{url}/practice/jordan-form")
        for text in ("17", "18"):
            box(page, "1.eigenvalues").fill(text)
            page.reload()
            expect(box(page, "1.eigenvalues")).to_have_value(text)
            expect(page.locator("output").first).to_contain_text(text)
        page.goto(f"{url}/practice/jordan-form")
        expect(box(page, "1.eigenvalues")).to_have_value("")
