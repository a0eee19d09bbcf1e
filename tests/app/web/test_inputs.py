"""Buttons, grids and labels, and a preview that reads as marking does."""

import json
import re
from html import unescape

import pytest
from playwright.sync_api import expect
from web.lms_platform.campus import serving
from web.lms_platform.chromium import barriers, open_chromium, watched_page

import eigensheet as es
from eigensheet.grader import ask, kinds
from eigensheet.web import answer_boxes
from eigensheet.web.choice_buttons import choices
from eigensheet.web.sessions import home_of

PROBLEMS = """
[[problem]]
family = "controllability"
given = { A = "[2 -3; 4 -5]", B = "[0 0; 2 2]" }

[[problem]]
family = "controllable-decomposition"
level = 3

[[problem]]
family = "internal-stability"

[[problem]]
family = "ticks"
"""
TICKS = """
title = "Stable polynomials"
text = "Consider these polynomials."

[[part]]
name = "stable"
text = "Which are stable?"
choices = ["$s + 1$", "$s - 1$", "$s + 2$"]
answer = [1, 3]
"""


def posed(web):
    (web.course / "families").mkdir()
    (web.course / "families" / "ticks.toml").write_text(TICKS)
    web.configure("", PROBLEMS)
    return f"{home_of(web.site, web.students[0])}/hw"


def read(problem, name, text):
    return answer_boxes.reading(problem, answer_boxes.labelled(problem, 1)[f"1.{name}"], text)


def test_a_preview_refuses_what_marking_refuses_and_only_in_that_problem():
    text = "[1 2; 3 4]*[1 1; 0 1]"
    own, other = (es.problem("jordan-form", given={"A": A}) for A in ("[1 1; 0 1]", "[2 1; 0 2]"))
    for problem in (other, own, other):
        mark = es.grade(problem, {"Q": text})["Q"]
        assert (mark.status == "invalid") == (problem is own)
        assert read(problem, "Q", text).error == (mark.message if problem is own else "")


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("array([[0.50, 1],\n [2, 3]])", [["0.50", "1"], ["2", "3"]]),
        (r"\begin{bmatrix} \frac{1}{2} & 0 \end{bmatrix}", [["1/2", "0"]]),
        ("1e3*[0.123 2; 3 4]", None),
        ("[1, 2; ?, ?]", None),
    ],
)
def test_a_preview_has_the_cells_and_keeps_decimals_decimals(text, cells):
    html = read(es.problem("jordan-form", seed=1), "Q", text).html
    found = re.search('data-cells="(.*?)"', html)
    assert (found and json.loads(unescape(found[1]))) == cells


def test_a_button_is_chosen_only_by_text_that_says_no_more():
    def chosen(kind, text):
        return [one.caption for one in choices(kind, text) if one.is_chosen]

    ticks = ask.choice("x", [1], "", 3).kind
    assert chosen(kinds.YES_NO, " Yes\n") == ["Yes"]
    assert chosen(kinds.YES_NO, "yes, by the rank") == chosen(ticks, "a, z") == []
    assert chosen(ticks, "c,A") == ["A", "C"]
    assert chosen(ticks, "none") == ["None of these"]


def test_labels_are_symbols_or_words(web):
    sheet = posed(web)
    labels = dict(re.findall(r'id="label-(.*?)">(.*?)</label>', web.client.get(sheet).text, re.S))
    assert "<mover" in labels["2.Bhat"]
    assert not re.search(r"[ABC]hat|ctrb|\d\.", " ".join(labels.values()))


class Answer:
    def __init__(self, page, label):
        self.page = page
        self.text = page.locator(f'textarea[name="{label}"]')
        self.box = page.locator(".answer", has=self.text)

    def button(self, name):
        return self.box.get_by_role("button", name=name, exact=True)

    def cell(self, row, column):
        return self.box.get_by_label(f"Row {row}, column {column}", exact=True)

    def paste(self, row, column, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.cell(row, column).press("Control+V")

    def holds(self, text):
        expect(self.text).to_have_value(text)


def choose(page):
    verdict, ticks = Answer(page, "1.controllable"), Answer(page, "4.stable")
    for name, text in (("No", "no"), ("No", ""), ("No", "no"), ("Yes", "yes")):
        verdict.button(name).click()
        verdict.holds(text)
    verdict.text.fill("no")
    expect(verdict.button("No")).to_have_attribute("aria-pressed", "true")
    Answer(page, "3.internal").button("Marginally stable").click()
    Answer(page, "3.internal").holds("marginally stable")
    for name, text in (("B", "b"), ("None of these", "none"), ("C", "c"), ("A", "a, c")):
        ticks.button(name).click()
        ticks.holds(text)


def fill_grids(page):
    ctrb, wide = Answer(page, "1.ctrb"), Answer(page, "2.Q")
    expect(page.locator(".grid:visible")).to_have_count(0)
    ctrb.button("Grid").click()
    expect(ctrb.box.locator(".grid input")).to_have_count(4)
    page.keyboard.type("1,5\n2 -j")
    ctrb.holds("[1.5, (2 - j); ?, ?]")
    ctrb.button("Fill with 0").click()
    expect(ctrb.box.locator("output mtd")).to_have_count(4)
    ctrb.box.get_by_label("Columns").select_option("1")
    ctrb.holds("[1.5; 0]")
    ctrb.box.get_by_label("Columns").select_option("2")
    ctrb.holds("[1.5, (2 - j); 0, 0]")
    ctrb.paste(1, 1, "1\t2\t3\r\n4\t\t6\r\n")
    ctrb.holds("[1, 2, 3; 4, ?, 6]")
    ctrb.paste(1, 2, "[7; 8; 9]")
    ctrb.holds("[1, 7, 3; 4, 8, 6; ?, 9, ?]")
    ctrb.paste(1, 1, "ans =\n\n     0     0    -6    -6\n     2     2   -10   -10\n")
    expect(ctrb.cell(2, 4)).to_have_value("-10")
    expect(ctrb.cell(1, 1)).to_be_focused()
    wide.text.fill("[" + " ".join(["123456/7"] * 8) + "]")
    wide.button("Grid").click()
    expect(wide.cell(1, 8)).to_have_value("123456/7")
    unfinished = Answer(page, "2.Bhat")
    unfinished.button("Grid").click()
    page.keyboard.type("s")


def without_script(chromium, url):
    page = chromium.new_page()
    chromium.new_cdp_session(page).send("Emulation.setScriptExecutionDisabled", {"value": True})
    page.goto(url)
    verdict = Answer(page, "1.controllable")
    expect(verdict.box.get_by_role("radio", name="No", exact=True)).to_be_checked()
    expect(verdict.text).to_be_hidden()
    verdict.box.get_by_role("radio", name="Yes").check()
    page.locator('button[value="save"]').first.click()
    verdict.holds("yes")
    Answer(page, "3.internal").holds("marginally stable")
    page.close()


@pytest.mark.slow
def test_buttons_and_grids_write_the_answer(any_database, tmp_path_factory):
    web, sheet = any_database, posed(any_database)
    with serving(web.app) as url, open_chromium(tmp_path_factory.mktemp("profile")) as chromium:
        chromium.grant_permissions(["clipboard-read", "clipboard-write"])
        with watched_page(chromium, url) as page:
            page.goto(url + sheet)
            choose(page)
            fill_grids(page)
            expect(page.get_by_text("Saving…")).to_have_count(0)
            assert not barriers(page)
            page.reload()
            expect(Answer(page, "4.stable").box.locator('[aria-pressed="true"]')).to_have_count(2)
            expect(Answer(page, "2.Bhat").cell(1, 1)).to_have_value("s")
        without_script(chromium, url + sheet)
