import multiprocessing

import pytest

from eigensheet.cli import run
from eigensheet.generator import problem as marked
from eigensheet.typeset.html import readings
from eigensheet.web import scoring

pytestmark = pytest.mark.slow
OWN = '[[problem]]\nfamily = "own"\n[[problem]]\nfamily = "jordan-form"\n'


@pytest.fixture
def submit(web):
    """Hands in the key with one answer spoilt, on a sheet that has a family of the course's own."""
    assert run(["new-family", "own", "--course", str(web.course)]) == 0
    web.configure("", OWN)
    site, ada = web.site, web.students[0]
    problems = enumerate(site.shelf.problems(site.shelf.sheet_for(ada, "hw")), start=1)
    answers = {f"{n}.{name}": text for n, one in problems for name, text in one.key.items()}
    answers["2.Q"] = "[17 4; 1 9]"
    tokens = iter("abc")
    yield lambda: scoring.submit(site, ada, "hw", answers, token=next(tokens)).attempt
    site.markers.stop()


def test_another_process_gives_the_same_marks_and_the_previews(web, submit, monkeypatch):
    here = submit()
    web.site.markers.start(1)
    monkeypatch.setattr(marked, "judge", lambda *arguments, **options: 1 / 0)
    monkeypatch.setattr(readings, "_remembered", {})
    assert submit().results == here.results and 0 < here.points < 20
    assert "[17 4; 1 9]" in [typed.text for typed in readings._remembered]


def test_a_killed_process_costs_no_submission_and_is_replaced(web, submit, monkeypatch):
    others = set(multiprocessing.active_children())
    web.site.markers.start(1)
    (marker,) = set(multiprocessing.active_children()) - others
    marker.kill()
    here = submit()
    monkeypatch.setattr(marked, "judge", lambda *arguments, **options: 1 / 0)
    assert submit().results == here.results and here.points > 0
