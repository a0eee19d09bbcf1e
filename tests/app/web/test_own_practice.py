"""Practice and marks below a student's own link."""

import re
from datetime import timedelta

import pytest
from playwright.sync_api import expect
from web.lms_platform.campus import serving
from web.lms_platform.chromium import barriers, open_chromium, watched_page

import eigensheet as es
from eigensheet.web import practice, scoring
from eigensheet.web.sessions import home_of
from eigensheet.web.store import excusals

(JORDAN,) = (one for one in es.families() if one.id == "jordan-form")
ONE_PART = '[[problem]]\nfamily = "jordan-form"\nlevel = 1\nask = ["eigenvalues"]\npoints = 10'


def home(web, student=0):
    return home_of(web.site, web.students[student])


def key_at(web, url):
    variant = str(url).partition("?")[0].rpartition("/")[2]
    problem = practice.draw(web.site, practice.Choice(JORDAN, 1, ""), variant)
    return {f"1.{name}": text for name, text in problem.key.items()}


def new_problem(web):
    return web.client.get(f"{home(web)}/-/practice/jordan-form?level=1").url


def hand_in_the_first_problem(web):
    person = web.students[0]
    problem = web.site.shelf.problems(web.site.shelf.sheet_for(person, "hw"))[0]
    answers = {f"1.{name}": text for name, text in problem.key.items()}
    scoring.submit(web.site, person, "hw", answers, token="first")


@pytest.fixture(autouse=True)
def same_variants(monkeypatch):
    names = iter(range(10_000))
    monkeypatch.setattr(
        practice, "secrets", type("Names", (), {"token_hex": lambda _: f"v{next(names)}"})
    )


def test_three_different_problems_solved_unaided_master_a_family(any_database):
    web = any_database
    listing = f"{home(web)}/-/practice"
    helped = new_problem(web)
    web.client.post(helped, data={"action": "step"})
    assert "not added to your record" in web.client.post(helped, data=key_at(web, helped)).text
    first = new_problem(web)
    web.client.post(first, data={"1.eigenvalues": "77"})
    for _ in range(3):
        assert "That makes 1 of 3" in web.client.post(first, data=key_at(web, first)).text
    web.client.post(first, data={"action": "solution"})
    for url in (new_problem(web), new_problem(web)):
        assert "mastered 0 of" in web.client.get(listing).text
        web.client.post(url, data=key_at(web, url))
    web.restart()
    assert "mastered 1 of" in web.client.get(listing).text
    assert "mastered 0 of" in web.client.get(f"{home(web, 1)}/-/practice").text


@pytest.mark.parametrize("rest", ["-/practice", "-/practice/lqr", "-/marks", "hw/another/1"])
def test_a_link_that_is_cut_short_is_refused(web, rest):
    assert web.client.get(f"{home(web)[:-1]}/{rest}").status_code == 403


def test_steps_come_one_at_a_time_and_stay_when_answers_are_checked(web):
    url, wrong = new_problem(web), {"1.eigenvalues": "77, 78"}
    first = web.client.post(url, data=wrong | {"action": "step", "steps": "²"}).text
    assert "Step 1 of" in first and "A right answer" not in first
    assert "Step 2 of" in web.client.post(url, data={"action": "step", "steps": "1"}).text
    assert "Step 2 of" in web.client.post(url, data=wrong | {"steps": "2"}).text
    assert "A right answer" in web.client.post(url, data=wrong | {"steps": "99"}).text


def test_another_like_this_has_the_level_and_parts_and_does_not_name_the_case(web):
    web.configure("", f'{ONE_PART}\ncase = "defective"\n[[problem]]\ntext = "Explain."')
    assert "/another/" not in web.client.get(f"{home(web)}/hw").text
    hand_in_the_first_problem(web)
    (link,) = re.findall(r'href="([^"]*/another/\d+)"', web.client.get(f"{home(web)}/hw").text)
    page = web.client.get(link)
    assert dict(page.url.params) == {"level": "1", "ask": "eigenvalues"}
    assert re.findall(r'<textarea[^>]* name="([^"]*)"', page.text) == ["1.eigenvalues"]
    for number in (0, 2, 3):
        assert web.client.get(f"{home(web)}/hw/another/{number}").status_code == 404
    assert web.client.get(page.url.copy_set_param("ask", "nothing")).status_code == 404


def test_a_search_without_script_hides_the_other_families(web):
    def found(words):
        text = web.client.get("/", params={"q": words}).text
        return re.findall(r'<li>\s*<a href="/practice/([^"]*)"', text)

    assert found("FORM  jordan defective")[0] == "jordan-form"
    assert "lqr" in found("") and "lqr" not in found("jordan")
    assert found("nyqist") == found("nyquist") != []
    assert not found('"><xyzzy>')
    assert "<xyzzy>" not in web.client.get("/", params={"q": '"><xyzzy>'}).text


def test_marks_are_shown_once_released_and_only_to_their_owner(web):
    due = web.clock() + timedelta(hours=1)
    web.configure(f'due = {due.isoformat()}\n[web]\nfeedback = "after_due"')
    hand_in_the_first_problem(web)
    before = web.client.get(f"{home(web)}/-/marks").text
    assert "Mark not released" in before and "of 20" not in before and "Total so" not in before
    web.clock.advance(hours=2)
    mine, other = (web.client.get(f"{home(web, n)}/-/marks").text for n in (0, 1))
    assert ">10 of 20<" in mine and ">50%<" in mine
    assert ">0 of 20<" in other and "Not submitted" in other and ">0%<" in other
    sheet = web.site.shelf.sheet_for(web.students[1], "hw")
    with web.site.db.transaction() as tx:
        excusals.save(tx, sheet, "total", True)
    other = web.client.get(f"{home(web, 1)}/-/marks").text
    assert "Excused" in other and "Total so" not in other


def test_the_total_follows_the_weights_of_the_course(web):
    groups = (
        f'[[gradebook.group]]\nassignments = "{x}"\nweight = {w}\n'
        for x, w in (("hw", 1), ("quiz", 3))
    )
    (web.course / "course.toml").write_text("".join(groups))
    (web.course / "quiz.toml").write_text(f'title = "Quiz"\n{ONE_PART}')
    web.restart()
    hand_in_the_first_problem(web)
    scoring.submit(web.site, web.students[0], "quiz", {"1.eigenvalues": "77, 78"}, token="quiz")
    assert ">12.5%<" in web.client.get(f"{home(web)}/-/marks").text


@pytest.mark.slow
def test_from_a_mark_to_practice_in_a_browser(any_database, tmp_path_factory):
    web = any_database
    web.configure("", ONE_PART)
    hand_in_the_first_problem(web)
    with (
        serving(web.app) as url,
        open_chromium(tmp_path_factory.mktemp("profile")) as chromium,
        watched_page(chromium, url) as page,
    ):
        page.goto(f"{url}{home(web)}/-/marks")
        expect(page.get_by_text("10 of 10")).to_be_visible()
        assert not barriers(page)
        page.get_by_role("link", name="Homework").click()
        page.get_by_role("link", name="Another like this").click()
        page.wait_for_url("**/jordan-form/**")
        page.locator("textarea").fill(key_at(web, page.url)["1.eigenvalues"])
        page.get_by_role("button", name="Check answers").click()
        expect(page.get_by_text("That makes 1 of 3")).to_be_in_viewport()
        page.get_by_role("button", name="Show the first step").click()
        page.get_by_role("button", name="Next step").click()
        expect(page.get_by_text("Step 2 of")).to_be_visible()
        expect(page.locator("#step-2").locator("..")).to_be_in_viewport()
        assert not barriers(page)
        page.get_by_role("navigation").get_by_role("link", name="Practice").click()
        page.get_by_label("Find a kind of problem").fill("jordan")
        expect(page.locator("a[href$='/lqr']")).to_be_hidden()
        expect(page.get_by_text("1 of 3 solved")).to_be_visible()
        assert not barriers(page)
