"""The sample problem files, answered on the student's page."""

import re
import shutil
from pathlib import Path

import pytest

import eigensheet as es
from eigensheet.web.sessions import token_for
from eigensheet.web.store import attempts

SAMPLES = Path(__file__).parents[2] / "cases" / "course" / "families"
PROBLEMS = '[[problem]]\nfamily = "tank"\n[[problem]]\nfamily = "realize-and-place"\n'


@pytest.fixture
def own(web):
    shutil.copytree(SAMPLES, web.course / "families")
    web.configure("", PROBLEMS)
    web.restart()
    yield web
    es.use_course(None)


def test_a_problem_file_is_not_taken_for_an_assignment(own):
    contents = own.site.shelf.contents
    assert list(contents.assignments) == ["hw"]
    assert not [warning for warning in contents.warnings if "tank" in warning]


def test_every_part_has_its_box_and_gets_its_mark(own):
    ada = own.students[0]
    path = f"/s/{token_for(own.site, ada)}/hw"
    page = own.client.get(path).text
    sheet = own.site.shelf.sheet_for(ada, "hw")
    problems = enumerate(own.site.shelf.problems(sheet), start=1)
    key = {f"{n}.{name}": text for n, problem in problems for name, text in problem.key.items()}
    assert re.findall(r'<textarea[^>]* name="(.*?)"', page) == list(key)
    assert page.count('class="answer prose"') == 1
    token = re.search(r'name="token" value="(\w+)"', page)[1]
    own.client.post(path, data={"token": token, **key, "1.part5": "An integrator."})
    with own.site.db.reading() as tx:
        (attempt,) = attempts.attempts(tx, sheet.id)
    marks = {name: mark for result in attempt.results for name, mark in result.items()}
    assert marks.pop("part5").undecided
    assert {mark.status for mark in marks.values()} == {"correct"}
    assert "An integrator." in own.client.get(path).text
