"""Cutting a solution into steps."""

import re
from xml.etree import ElementTree

import pytest
from markupsafe import Markup

import eigensheet as es
from eigensheet.typeset.html import solution_html
from eigensheet.web.steps import first_steps


def words(html):
    return re.sub(r"<[^>]*>", "", str(html))


def test_a_formula_stays_with_the_sentence_that_it_is_part_of():
    html = (
        "<ol><li><p>It is</p><div>1</div><p>which is odd.</p><p>So.</p></li><li><p>x.</p></li></ol>"
    )
    shown = [words(first_steps(html, count).html) for count in (1, 2, 3, 9)]
    assert shown == ["It is1which is odd.", "It is1which is odd.So.", words(html), words(html)]


@pytest.mark.parametrize("family", [one.id for one in es.families()][::6])
def test_each_step_adds_to_the_last_and_is_well_formed(family):
    html, before = Markup(solution_html(es.problem(family, seed=1), 1)), ""
    for count in range(1, first_steps(html, None).count + 1):
        shown = first_steps(html, count).html
        ElementTree.fromstring(f"<div>{shown}</div>")
        assert f'<span id="step-{count}"' in shown
        assert words(shown).startswith(before) and len(words(shown)) > len(before)
        before = words(shown)
    assert before == words(html) and count > 1
