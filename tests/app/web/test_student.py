"""The student's page, as a browser without JavaScript and the preview script use it."""

import re
from datetime import datetime, timezone
from html import unescape

import pytest

from eigensheet.web import scoring
from eigensheet.web.sessions import token_for
from eigensheet.web.store import attempts

PINNED = """
[[problem]]
family = "jordan-form"
given = { A = "[0 -9; 1 -6]" }
"""
WRITTEN = '[[problem]]\ntext = "Prove it."\nsolution = "By induction."\n'
DATES = "opens = 2030-01-01T08:00:00Z\ndue = 2030-01-10T12:00:00Z\n"
MARKUP = "</textarea><script>alert(1)</script>"


class Tab:
    def __init__(self, web, person):
        self.web, self.person = web, person

    @property
    def path(self):
        return f"/s/{token_for(self.web.site, self.person)}/hw"

    @property
    def sheet(self):
        return self.web.site.shelf.sheet_for(self.person, "hw")

    @property
    def key(self):
        problem = self.web.site.shelf.problems(self.sheet)[0]
        return {f"1.{name}": text for name, text in problem.key.items()}

    @property
    def attempts(self):
        sheet = self.sheet
        with self.web.site.db.reading() as tx:
            return attempts.attempts(tx, sheet.id)

    def get(self, rest=""):
        return self.web.client.get(self.path + rest)

    def token(self):
        return re.search(r'name="token" value="(\w+)"', self.get().text)[1]

    def post(self, answers, **more):
        form = {"token": more.pop("token", None) or self.token(), **answers, **more}
        return self.web.client.post(self.path, data=form)

    def preview(self, label, text):
        return self.web.client.post(f"{self.path}/preview", json={"label": label, "text": text})


def inputs(response):
    found = re.findall(r'<textarea[^>]* name="(.*?)".*?>\n(.*?)</textarea>', response.text, re.S)
    return {label: unescape(text) for label, text in found}


def on(web, day):
    web.clock.set(datetime(2030, 1, day, 7, tzinfo=timezone.utc))


@pytest.fixture
def ada(web):
    return Tab(web, web.students[0])


def test_each_input_follows_the_part_that_asks_for_it(ada):
    page = ada.get()
    assert list(inputs(page))[: len(ada.key)] == list(ada.key)
    order = ["Find the eigenvalues", 'name="1.eigenvalues"', "change of coordinates", 'name="1.Q"']
    assert sorted(order, key=page.text.index) == order
    assert ada.sheet.variant.code in page.text


def test_drafts_come_back_and_spend_nothing(web, ada):
    block = "\n   1   2\n   3   4"
    assert "<mtable" in ada.preview("1.Q", block).json()["html"]
    assert ada.preview("1.J", "[1 2; 3").json()["error"]
    assert ada.preview("9.Q", "1").status_code == 404
    page = ada.post({"1.eigenvalues": "7,\r\n8"}, action="save")
    assert inputs(page).items() >= {"1.Q": block, "1.eigenvalues": "7,\n8"}.items()
    assert "Read as" in page.text
    assert not ada.attempts
    assert not any(inputs(Tab(web, web.students[1]).get()).values())


def test_a_preview_is_the_same_for_a_right_and_a_wrong_answer(web, ada):
    other = Tab(web, web.students[1])
    assert ada.key["1.J"] != other.key["1.J"]
    assert ada.preview("1.J", ada.key["1.J"]).text == other.preview("1.J", ada.key["1.J"]).text


def test_a_double_click_is_one_attempt_and_a_stale_page_loses_nothing(ada):
    token = ada.token()
    for _ in range(2):
        page = ada.post(ada.key, token=token)
        assert [step.status_code for step in page.history] == [303]
        assert "It earned 10 of 20 points" in page.text
    page = ada.post(ada.key | {"1.J": "[5 0; 0 5]"}, token=token)
    assert page.status_code == 409
    assert inputs(ada.get())["1.J"] == "[5 0; 0 5]"
    assert len(ada.attempts) == 1


def test_unreadable_answers_cost_no_attempt_until_submitted_anyway(ada):
    answers = ada.key | {"1.Q": "[1 2; 3"}
    page = ada.post(answers)
    assert 'href="#answer-1.Q"' in page.text
    assert "Correct" not in page.text
    assert inputs(page).items() >= answers.items()
    assert not ada.attempts
    assert "Unreadable" in ada.post(answers, action="anyway").text
    assert len(ada.attempts) == 1


def test_a_blank_form_is_no_attempt(ada):
    assert "Every answer is blank" in ada.post({"1.Q": " "}).text
    assert not ada.attempts


def test_nothing_is_shown_before_its_time(web, ada):
    web.configure(f'{DATES}feedback = "after_due"\nsolutions = "after_due"', PINNED)
    on(web, 1)
    for page in (ada.get(), ada.get("/solutions"), ada.post({}, token="a"), ada.preview("1.Q", "")):
        assert not re.search("<math|Jordan|textarea", page.text)
    assert "opens on Tuesday 1 January 2030" in ada.get().text

    on(web, 2)
    seen = [ada.get(), ada.post({"1.eigenvalues": "-3, -3", "1.Q": "[1 0; 0 1]"})]
    seen += [ada.get("/solutions"), web.client.get(ada.path.removesuffix("/hw"))]
    assert "Marks are not shown yet" in seen[1].text
    assert seen[2].status_code == 403
    for page in seen:
        assert not re.search(
            r"Correct|Incorrect|Score|Counts|\d of \d+ points|defective|effort|seed", page.text
        )
        assert ada.key["1.Q"] not in page.text
        assert ada.key["1.J"] not in page.text

    on(web, 11)
    assert re.search(r"Score</dt><dd>[\d.]+ of 10 points", ada.get().text)
    assert "not diagonalizable" in ada.get("/solutions").text


def test_answers_that_come_too_late_are_refused_but_still_shown(web, ada):
    web.configure(DATES, PINNED)
    on(web, 11)
    page = ada.post({"1.Q": "[7 8; 9 1]"})
    assert page.status_code == 403
    assert inputs(page)["1.Q"] == "[7 8; 9 1]"
    assert 'id="submit"' not in page.text
    assert ada.preview("1.Q", "1").status_code == 403
    assert not ada.attempts


def test_the_best_attempt_is_shown_when_none_is_left(web, ada):
    web.configure(f"{DATES}attempts = 2\nlate_penalty = 0.25", PINNED)
    on(web, 11)
    assert "loses 25% of its points" in ada.get().text
    ada.post(ada.key)
    page = ada.post({"1.eigenvalues": "1, 2"})
    assert inputs(page) == ada.key
    assert "Attempt 1: 7.5 of 10 points" in page.text
    assert "Attempt 2: 0 of 10 points" in page.text


def test_a_written_answer_has_no_preview_and_gets_the_instructors_mark(web, ada):
    web.configure("", WRITTEN)
    assert ada.preview("1.answer", "Clear (").json() == {"html": "", "error": ""}
    page = ada.post({"1.answer": "Clear ("})
    assert "To be reviewed" in page.text
    assert "induction" not in page.text
    scoring.set_override(web.site, ada.sheet, "1", 4, MARKUP)
    page = ada.get()
    assert "4 of 10 points" in page.text
    assert "To be reviewed" not in page.text
    assert MARKUP in unescape(page.text)
    assert MARKUP not in page.text


def test_names_and_answers_stay_text(web):
    (web.course / "roster.csv").write_text(f"id,name,email\ns001,{MARKUP},a@example.edu\n")
    web.restart()
    tab = Tab(web, web.students[0])
    pages = [tab.post({"1.Q": MARKUP}), tab.post({"1.Q": MARKUP}, action="anyway")]
    assert [inputs(page)["1.Q"] for page in pages] == [MARKUP, MARKUP]
    for page in (*pages, web.client.get(tab.path.removesuffix("/hw"))):
        assert "<script>" not in page.text
        assert "&lt;script&gt;" in page.text
    assert "<script" not in tab.preview("1.Q", MARKUP + "\0").json()["html"]


def test_an_instructor_previews_a_sheet_before_it_opens(web):
    web.configure(DATES, PINNED)
    on(web, 1)
    tab = Tab(web, web.instructor)
    assert "Preview." in tab.get().text
    assert tab.preview("1.Q", "[1 0; 0 1]").json()["html"]
    assert tab.get("/solutions").status_code == 200
