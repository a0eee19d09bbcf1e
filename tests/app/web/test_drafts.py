"""Several tabs without script, earlier drafts, and what spends no attempt."""

import json
import random
import re
from html import unescape

import pytest
from web.test_student import DATES, MARKUP, PINNED, Tab, inputs, on

from eigensheet.web.store import sheets


class Form:
    """One showing of the sheet, which posts all that it holds."""

    def __init__(self, tab, page=None):
        self.tab, page = tab, page or tab.get()
        hidden = re.findall(r'type="hidden" name="(\w+)" value="(\w+)"', page.text)
        self.fields = dict(hidden) | inputs(page)

    def press(self, action, changes=()):
        self.fields |= dict(changes)
        return self.tab.web.client.post(self.tab.path, data=self.fields | {"action": action})


@pytest.fixture
def ada(any_database):
    any_database.configure("", PINNED)
    return Tab(any_database, any_database.students[0])


def offered(tab):
    found = re.findall(r'id="draft-(\d+)"><pre>(.*?)</pre>', tab.get("/drafts").text, re.S)
    return {unescape(text): number for number, text in found}


def test_an_older_tab_hands_in_what_was_saved_in_another(ada):
    old = Form(ada)
    Form(ada).press("save", ada.key | {"1.J": ""})
    page = old.press("submit", {"1.J": ada.key["1.J"]})
    assert [one.answers for one in ada.attempts] == [ada.key] == [inputs(page)]
    assert "another tab" not in page.text


def test_a_released_client_in_an_older_tab_blanks_nothing(ada):
    token = ada.token()
    for label, text in ada.key.items():
        ada.preview(label, text)
    ada.post(dict.fromkeys(ada.key, ""), token=token)
    assert [one.answers for one in ada.attempts] == [ada.key]


def test_each_answer_is_what_a_tab_last_changed_it_to(ada):
    chance, expected = random.Random(1), dict.fromkeys(ada.key, "")
    forms = [Form(ada) for _ in range(3)]
    for step in range(25):
        which, label = chance.randrange(3), chance.choice(list(expected))
        text = chance.choice(["", str(step)])
        if text != forms[which].fields[label]:
            expected[label] = text
        page = forms[which].press("save", {label: text})
        assert inputs(page) == expected
        forms[which] = Form(ada, page)


@pytest.mark.parametrize("action", ["save", "anyway"])
def test_both_texts_survive_when_two_tabs_change_one_answer(ada, action):
    first, second = Form(ada), Form(ada)
    first.press("save", {"1.Q": MARKUP})
    page = second.press(action, {"1.Q": "[2 0; 0 2]"})
    assert "another tab" in page.text and inputs(page)["1.Q"] == "[2 0; 0 2]"
    assert MARKUP not in ada.get("/drafts").text
    page = ada.web.client.post(f"{ada.path}/drafts", data={"draft": offered(ada)[MARKUP]})
    assert inputs(page)["1.Q"] == MARKUP
    assert list(offered(ada)) == ["[2 0; 0 2]"]


def test_with_script_only_what_is_unsaved_is_written(ada):
    form = Form(ada)
    for label, text in [("1.Q", "1"), ("1.J", "2"), ("1.Q", "3")]:
        ada.preview(label, text)
    form.press("save", {"1.Q": "1", "1.J": "", "unsaved": json.dumps({"1.J": "2"})})
    assert ada.get("/saved").json() == {"drafts": {"1.Q": "3", "1.J": ""}}


def test_the_same_answers_again_spend_no_attempt(ada):
    other = ada.key | {"1.J": "[1 0; 0 1]"}
    for answers in (ada.key, other):
        Form(ada).press("submit", answers)
    for answers in (other, ada.key | {"1.J": f" {ada.key['1.J']}\r\n"}):
        assert "already, so no attempt was spent" in Form(ada).press("submit", answers).text
    assert len(ada.attempts) == 2


def test_the_blank_answers_are_named_with_commas_between(ada):
    page = Form(ada).press("submit", ada.key | {"1.J": "", "1.Q": ""})
    assert re.search(r'</a>, <a href="#answer-1\.[JQ]"', page.text)


def test_blank_and_unreadable_answers_draw_one_question(ada):
    page = Form(ada).press("submit", ada.key | {"1.J": " "})
    assert "Submit with one answer blank?" in page.text and 'href="#answer-1.J"' in page.text
    page = Form(ada, page).press("submit", {"1.Q": "[1 2; 3"})
    assert "could not be read" in page.text and "Still blank" in page.text
    assert not ada.attempts
    Form(ada, page).press("anyway")
    assert len(ada.attempts) == 1


def test_checking_a_problem_asks_about_its_own_blanks_only(web):
    web.configure('attempts_per = "problem"')
    ada = Tab(web, web.students[0])
    page = Form(ada).press("submit", ada.key | {"1.J": "", "problem": "1"})
    assert "Submit with one answer blank?" in page.text and "?problem=1" in page.text
    form = Form(ada, page)
    for _ in range(2):
        assert form.press("submit", ada.key | {"problem": "1"}).status_code == 200
    assert [one.answers for one in ada.attempts] == [ada.key]


def test_a_blanked_sheet_is_brought_back_at_once(ada):
    for label, text in ada.key.items():
        ada.preview(label, text)
        ada.web.clock.advance(seconds=20)
    Form(ada).press("save", dict.fromkeys(ada.key, ""))
    [sitting] = re.findall(r'name="sitting" value="(\d+)"', ada.get("/drafts").text)
    assert inputs(ada.web.client.post(f"{ada.path}/drafts", data={"sitting": sitting})) == ada.key


def test_the_steps_of_typing_and_erasing_are_not_offered(ada):
    for text in ("[1", "[1 2; 3", "[1 2; 3 4]", "[1 2;", "[", "", "7"):
        ada.preview("1.Q", text)
    assert list(offered(ada)) == ["[1 2; 3 4]"]


def test_drafts_come_back_only_to_their_owner_and_in_time(web):
    web.configure(DATES, PINNED)
    on(web, 2)
    ada, bo = (Tab(web, student) for student in web.students)
    ada.preview("1.Q", "1")
    ada.preview("1.Q", "2")
    form = {"draft": offered(ada)["1"]}
    assert web.client.post(f"{bo.path}/drafts", data=form).status_code == 404
    on(web, 11)
    assert web.client.post(f"{ada.path}/drafts", data=form).status_code == 403
    assert list(offered(ada)) == ["1"]


def test_a_long_history_is_thinned_and_keeps_its_ends(ada, monkeypatch):
    monkeypatch.setattr(sheets, "LONGEST_HISTORY", 40)
    sheet, clock = ada.sheet.id, ada.web.clock
    with ada.web.site.db.transaction() as tx:
        for step in range(200):
            clock.advance(seconds=1)
            sheets.save_drafts(tx, sheet, {"1.Q": str(step)}, clock())
        kept = sheets.history(tx, sheet)
        assert sheets.drafts_at(tx, sheet, kept[-3].saved_at) == {"1.Q": "197"}
    assert len(kept) < 120 and (kept[0].text, kept[-1].text) == ("0", "199")
