"""The one bar: whom it offers what, and that students are refused wherever instructors go."""

import re

from fastapi.routing import iter_route_contexts

from eigensheet.web.sessions import home_of, token_for

PROBLEM = '[[problem]]\ntext = "Say why."\n'


def bar(page):
    """The links by name, and the name of the current one."""
    (inside,) = re.findall(r'<nav aria-label="Main">(.*?)</nav>', page.text, re.DOTALL)
    links = re.findall(r'<a href="([^"]+)"( aria-current)?[^>]*>([^<]+)</a>', inside)
    (current,) = [name for _, is_current, name in links if is_current]
    return {name: path for path, _, name in links}, current


def test_a_student_is_refused_on_every_route_below_i(web):
    ada = web.students[0]
    known = {"token": token_for(web.site, ada), "assignment_id": "hw", "person_id": str(ada.id)}
    routes = [one for one in iter_route_contexts(web.app.routes) if one.path.startswith("/i/")]
    assert len(routes) >= 14
    for route in routes:
        path = re.sub(r"\{(\w+)[^}]*\}", lambda name: known.get(name[1], "1"), route.path)
        for verb in route.methods:
            reply = web.client.request(verb, path, follow_redirects=False)
            assert reply.status_code == 403, (verb, route.path)
            assert "for instructors" in reply.text and '"/i/' not in reply.text


def test_the_preview_and_the_report_have_the_instructor_s_bar(web):
    home = home_of(web.site, web.instructor)
    links = bar(web.client.get(home))[0]
    for path in (f"{home.replace('/i/', '/s/')}/hw", f"{home}/hw/report", f"{home}/unknown"):
        assert bar(web.client.get(path)) == (links, "Assignments")


def test_a_link_that_is_not_valid_gets_no_bar(web):
    page = web.client.get(home_of(web.site, web.instructor)[:-1])
    assert page.status_code == 403 and "<nav" not in page.text


def test_without_practice_the_bar_offers_none(web):
    web.restart(practice=False)
    links, _ = bar(web.client.get(home_of(web.site, web.students[0])))
    assert list(links) == ["Assignments", "Marks"]


def test_a_sample_is_listed_only_once_it_is_handed_in(web):
    (web.course / "sample.toml").write_text(f'title = "A sample"\nlisted = false\n{PROBLEM}')
    web.restart()
    home = home_of(web.site, web.students[0])
    assert web.client.get(f"{home}/sample").status_code == 200
    assert "A sample" not in web.client.get(home).text + web.client.get(f"{home}/-/marks").text
    web.client.post(f"{home}/sample", data={"1.answer": "Because.", "token": "a"})
    assert "A sample" in web.client.get(home).text
    assert "(not in the total)" in web.client.get(f"{home}/-/marks").text
    book = web.client.get(f"{home_of(web.site, web.instructor)}/-/gradebook").text
    assert "not counted" in book and not re.search(r">\s*Missing\s*<", book)


def test_every_link_leads_to_a_page_that_marks_it_as_current(web):
    for person, count in ((web.students[0], 3), (web.instructor, 5)):
        links, _ = bar(web.client.get(home_of(web.site, person)))
        assert len(links) == count
        for name, path in links.items():
            page = web.client.get(path)
            assert page.status_code == 200 and bar(page) == (links, name), name
