"""Who reaches the instructor's pages, and that names and answers stay text on them."""

from fastapi import FastAPI
from web.instructor_scenes import (
    class_path,
    grades,
    hand_in,
    lms_course,
    right_answers,
    rows_of,
    schedule,
    work_path,
)

from eigensheet.web import instructor
from eigensheet.web.sessions import home_of, token_for
from eigensheet.web.store import attempts, queue

FORM = {"label": "total", "points": "1", "extra_attempts": "1"}
HOSTILE = '=1+1"><img src=x>'


def routes():
    app = FastAPI()
    app.include_router(instructor.router)
    return [(verb, path) for path, verbs in app.openapi()["paths"].items() for verb in verbs]


def call(web, route, who, student):
    verb, path = route
    path = path.format(
        token=token_for(web.site, who), assignment_id="hw", person_id=student.id, name="fields.csv"
    )
    return web.client.request(verb, path, data=FORM if verb == "post" else None)


def stored(web, student):
    sheet = web.site.shelf.sheet_for(student, "hw")
    with web.site.db.reading() as tx:
        passbacks = queue.passbacks(tx, student.group_id, "hw")
        return sheet, attempts.attempts(tx, sheet.id), attempts.overrides(tx, sheet.id), passbacks


def test_a_student_is_refused_on_every_route(web):
    ada = web.students[0]
    assert len(routes()) >= 14
    assert {call(web, route, ada, ada).status_code for route in routes()} == {403}


def test_one_course_neither_sees_nor_changes_another(web):
    schedule(web)
    ours, _ = lms_course(web, "a")
    theirs, student = lms_course(web, "b", "Private Name")
    hand_in(web, student, {"2.answer": "Private proof"})
    with web.site.db.transaction() as tx:
        queue.fail(tx, queue.claim(tx, web.clock(), 1)[0], "Private reason")
    before = stored(web, student)
    for route in routes():
        if route == ("post", "/i/{token}/-/students"):  # It names no course, and calls the LMS.
            continue
        if "/-/edit" in route[1]:  # They hold no student's work, and have tests of their own.
            continue
        for stranger in (ours, web.instructor):
            response = call(web, route, stranger, student)
            hidden = "{person_id}" in route[1] or (stranger is ours and "links" in route[1])
            hidden |= "/lms/" in route[1]  # The form names no registration or course.
            assert response.status_code == (404 if hidden else 200), route
            assert "Private" not in response.text, route
    assert stored(web, student) == before
    for route in routes():
        if "{person_id}" in route[1]:
            is_empty = route[0] == "post" and "/answers" in route[1]
            assert call(web, route, theirs, student).status_code == (422 if is_empty else 200), (
                route
            )


def test_what_is_no_student_assignment_or_table_is_not_found(web):
    here = class_path(web)
    for who in (web.instructor.id, 999, "9" * 30, "ada"):
        assert web.client.get(f"{here}/students/{who}").status_code == 404
    assert web.client.get(f"{here}9").status_code == 404
    assert web.client.get(f"{here}/tables/other.csv").status_code == 404


def test_names_answers_and_comments_stay_text(web):
    schedule(web)
    teacher, student = lms_course(web, "a", HOSTILE)
    hand_in(web, student, dict.fromkeys([*right_answers(web, student), "2.answer"], HOSTILE))
    here, work = class_path(web, teacher), work_path(web, student, teacher)
    web.client.post(f"{work}/override", data={"label": "1", "comment": HOSTILE})
    paths = (
        here,
        f"{here}/report",
        work,
        f"{work}/sheet",
        f"{work}/answers",
        f"{home_of(web.site, teacher)}/-/gradebook",
        f"{home_of(web.site, teacher)}/-/students/{student.id}",
        f"{home_of(web.site, teacher)}/-/students",
    )
    pages = [web.client.get(path) for path in paths]
    pages.append(web.client.post(f"{work}/override", data={"label": "1", "points": HOSTILE}))
    for page in pages:
        assert "&lt;img src=x&gt;" in page.text and "<img src=x" not in page.text
    assert grades(web, teacher)["a-1"]["name"] == f"'{HOSTILE}"
    cells = [
        c for row in rows_of(web.client.get(f"{here}/tables/fields.csv")) for c in row.values()
    ]
    assert f"'{HOSTILE}" in cells and not any(cell.startswith("=") for cell in cells)
