"""Practice mode."""

import pytest

import eigensheet as es
from eigensheet.web import practice
from eigensheet.web.shelf import Shelf

NEW = "/practice/jordan-form?level=1&case=defective"


def problem_at(web, url):
    (family,) = (one for one in es.families() if one.id == "jordan-form")
    choice = practice.Choice(family, 1, "defective")
    return practice.draw(web.site, choice, url.path.rpartition("/")[2])


def test_a_variant_is_checked_and_solved_and_outlives_a_restart(web):
    listing = web.client.get("/").text
    assert all(f'href="/practice/{family.id}"' in listing for family in es.families())
    page = web.client.get(NEW)
    assert "Worked solution" not in page.text
    assert web.client.get(NEW).url != page.url
    web.restart()
    assert web.client.get(page.url).text == page.text
    key = {f"1.{name}": text for name, text in problem_at(web, page.url).key.items()}
    assert f"{len(key)} of {len(key)}." in web.client.post(page.url, data=key).text
    assert "Incorrect" in web.client.post(page.url, data=key | {"1.diagonalizable": "yes"}).text
    assert "Correct" not in web.client.post(page.url, data=key | {"action": "preview"}).text
    assert "not diagonalizable" in web.client.post(page.url, data={"action": "solution"}).text
    preview = page.url.copy_with(path=f"{page.url.path}/preview")
    assert "<mfrac" in web.client.post(preview, json={"label": "1.Q", "text": "[1/2 0; 0 1]"}).text


def test_a_variant_that_is_set_as_homework_is_withheld(web, monkeypatch):
    url = web.client.get(NEW).url
    givens = ", ".join(f'{name} = "{text}"' for name, text in problem_at(web, url).givens.items())
    web.configure("", f'[[problem]]\nfamily = "jordan-form"\ngiven = {{ {givens} }}')
    assert web.client.get(url).status_code == 404
    assert web.client.post(url, data={"action": "solution"}).status_code == 404

    names = iter([url.path.rpartition("/")[2], *"abcdef"])
    monkeypatch.setattr(practice.secrets, "token_hex", lambda size: next(names))
    page = web.client.get(NEW)
    assert page.status_code == 200
    assert problem_at(web, page.url) != problem_at(web, url)


def test_a_family_with_no_free_variant_says_so(web, monkeypatch):
    monkeypatch.setattr(Shelf, "is_graded", lambda shelf, problem: True)
    assert "Try another level or case" in web.client.get(NEW).text


@pytest.mark.parametrize("rest", ["nothing", "jordan-form?level=9", "jordan-form/a?case=b"])
def test_an_unknown_choice_is_not_found(web, rest):
    assert web.client.get(f"/practice/{rest}").status_code == 404


def test_practice_can_be_switched_off(web):
    url = web.client.get(NEW).url
    web.restart(practice=False)
    assert "/practice" not in web.client.get("/").text
    assert web.client.get(NEW).status_code == 404
    assert web.client.post(url, data={"action": "solution"}).status_code == 404


def test_a_right_answer_is_shown_only_with_the_solution(web):
    url, wrong = web.client.get(NEW).url, {"1.eigenvalues": "77, 78"}
    checked = web.client.post(url, data=wrong).text
    assert "At your λ = 77" in checked and "A right answer" not in checked
    assert "A right answer" in web.client.post(url, data=wrong | {"action": "solution"}).text
