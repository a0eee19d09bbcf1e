"""The web service when a student's id or the term changes."""

import pytest

from eigensheet.algebra.errors import EigensheetError
from eigensheet.web import practice, scoring, sessions
from eigensheet.web.enrolment import locked_out


def edit(web, name, old, new):
    path = web.course / name
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def sheet(web):
    return web.site.shelf.sheet_for(web.students[0], "hw")


def answer(web, number):
    key = web.site.shelf.problems(sheet(web))[number - 1].key
    answers = {f"{number}.{name}": text for name, text in key.items()}
    scoring.submit(web.site, web.students[0], "hw", answers, token="once")


def score(web):
    found = scoring.score(web.site, sheet(web))
    return found.points, found.max_points


def test_a_changed_id_keeps_its_link_and_its_work(web):
    answer(web, 1)
    link = sessions.personal_link(web.site, web.students[0])
    edit(web, "roster.csv", "s001", "n001")
    web.restart()
    web.restart()
    ada = web.students[0].student
    assert (ada.id, ada.aliases, score(web)) == ("n001", ("s001",), (10, 20))
    assert web.client.get(link).status_code == 200
    assert not locked_out(web.site, web.instructor.group_id)
    edit(web, "roster.csv", "s002", "s001,Cy Sample,cy@example.edu\ns002")
    web.restart()
    ada, cy, _ = web.students
    assert (ada.student.aliases, score(web)) == ((), (10, 20))
    assert scoring.score(web.site, web.site.shelf.sheet_for(cy, "hw")) is None


def test_a_database_is_of_one_term(web):
    def practised():
        family = web.site.shelf.contents.drawn(web.site.shelf.assignment("hw"), ada)
        choice = practice.Choice(family.problems[0].problem().family, 2, "")
        return family.code, practice.draw(web.site, choice, "a").givens

    ada = web.students[0].student
    before = practised()
    edit(web, "course.toml", "title", 'term = "2030"\ntitle')
    web.restart()
    assert all(then != now for then, now in zip(before, practised(), strict=True))
    answer(web, 1)
    edit(web, "course.toml", "2030", "2031")
    with pytest.raises(EigensheetError, match="done with the term '2030'"):
        web.restart()
    edit(web, "course.toml", "2031", "2030")
    web.restart()
    assert score(web) == (10, 20)
