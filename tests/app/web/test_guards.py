import logging

from eigensheet.web import guards
from eigensheet.web.guards import LARGEST_BODY, Allowances, Rate
from eigensheet.web.sessions import home_of, token_for


def test_a_large_body_is_refused_whether_or_not_it_declares_its_length(web):
    path = home_of(web.site, web.students[0], "hw")
    assert web.client.post(path, content=b"1" * (LARGEST_BODY + 1)).status_code == 413
    chunked = web.client.post(path, content=iter([b"1" * 1000] * 1001))
    assert "content-length" not in chunked.request.headers and chunked.status_code == 413
    assert web.client.post("/nowhere", content=b"1" * LARGEST_BODY).status_code == 404


def test_an_allowance_refills_up_to_its_burst():
    times = iter([0, 0, 0, 0.5, 0.5, 100, 100, 100])
    allowances = Allowances(lambda: next(times))
    assert [allowances.spend("ada", Rate(2, 2)) for _ in range(8)] == [1, 1, 0, 1, 0, 1, 1, 0]


def test_each_person_has_a_rate_apart_from_their_address(web, monkeypatch):
    monkeypatch.setattr(guards, "RATES", dict.fromkeys(guards.RATES, Rate(2, 0)))

    def statuses(paths):
        return [web.client.get(path).status_code for path in paths]

    assert statuses(["/s/a", "/s/b", "/s/c", "/healthz"]) == [403, 403, 429, 200]
    for person in web.students:
        homes = []
        for _ in range(3):
            web.clock.advance(seconds=1)
            homes.append(home_of(web.site, person))
        assert statuses(homes) == [200, 200, 429]
    refused = web.client.post(f"{homes[0]}/hw/preview", json={})
    assert "too fast" in refused.json()["error"] and refused.headers["retry-after"]


def test_pages_and_errors_have_the_security_headers(web):
    for path in ("/", "/nowhere", home_of(web.site, web.students[0])):
        headers = web.client.get(path).headers
        assert (headers["referrer-policy"], headers["cache-control"]) == ("no-referrer", "no-store")
        policy = headers["content-security-policy"]
        assert "script-src 'self';" in policy and "form-action 'self'" in policy
        assert "frame-ancestors" not in policy and "x-frame-options" not in headers
    assert "form-action" not in web.client.get("/lti/launch").headers["content-security-policy"]


def test_only_static_files_are_served_and_no_api_pages(web):
    for path in ("/docs", "/redoc", "/openapi.json", "/static/__init__.py"):
        assert web.client.get(path).status_code == 404
    for name in ("site.css", "mathematics.css"):
        assert web.client.get(f"/static/{name}").headers["content-type"].startswith("text/css")


def test_a_fault_is_logged_without_the_token_and_shown_without_details(web, monkeypatch, caplog):
    monkeypatch.setattr(web.site.shelf, "assignments", lambda: 1 / 0)
    token = token_for(web.site, web.students[0])
    with caplog.at_level(logging.INFO, "eigensheet.web"):
        response = web.client.get(f"/s/{token}")
        web.client.get(f"/x/{token}?again={token}")
    assert response.status_code == 500 and "Something went wrong" in response.text
    assert "ZeroDivision" not in response.text and "ZeroDivision" in caplog.text
    ours = [record.getMessage() for record in caplog.records if record.name == "eigensheet.web"]
    assert "GET '/x/-': 404" in ours and not any(token[-32:] in line for line in ours)
