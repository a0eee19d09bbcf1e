"""The instructor's own work, in a browser: marks, excusals, uploads, links and registrations."""

import pytest
from playwright.sync_api import expect
from web.instructor_scenes import hand_in, lms_course, right_answers, schedule
from web.lms_platform.campus import serving
from web.lms_platform.chromium import barriers, open_chromium, watched_page

from eigensheet.web.sessions import home_of

pytestmark = pytest.mark.slow


def test_an_instructor_runs_the_term(any_database, tmp_path_factory):
    web = any_database
    for week in range(1, 7):
        (web.course / f"quiz{week}.toml").write_text('[[problem]]\ntext = "Why?"\npoints = 5\n')
    schedule(web)
    ada, bo = web.students
    lms_course(web, "a")
    hand_in(web, bo, {"1.rank": "2"})
    file = tmp_path_factory.mktemp("handed-in") / "ada.txt"
    file.write_text("\n".join(f"{k} = {text}" for k, text in right_answers(web, ada).items()))
    old_link, found = home_of(web.site, ada), []
    with (
        serving(web.app) as url,
        open_chromium(tmp_path_factory.mktemp("profile")) as chromium,
        watched_page(chromium, url) as page,
    ):

        def choose(role, name, then):
            page.get_by_role(role, name=name, exact=True).first.click()
            expect(page.get_by_text(then).filter(visible=True).first).to_be_visible()

        def check():
            found.extend(f"{page.title()}: {barrier}" for barrier in barriers(page))

        page.goto(url + home_of(web.site, web.instructor))
        choose("link", "Gradebook", "Class mean")
        check()
        choose("link", "Ada Sample", "Personal link")
        page.get_by_text("Revoke this link").click()
        check()
        choose("button", "Revoke", "has stopped working")
        assert page.request.get(url + old_link).status == 403
        choose("link", "Homework", "Nothing is submitted")
        choose("link", "Enter or upload answers", "Mark and record")
        page.get_by_label("answer file").set_input_files(file)
        choose("button", "Fill the boxes from it", "filled from the file")
        check()
        choose("button", "Mark and record", "10 of 15")
        choose("button", "Excuse from this assignment", "This student is excused")
        check()
        choose("link", "Gradebook", "Class mean")
        expect(page.get_by_role("row", name="Ada Sample")).to_contain_text("Excused")
        choose("link", "LMS", "Course a")
        page.get_by_text("Remove this registration").click()
        check()
        choose("button", "Remove", "No LMS is registered")
    assert not found
