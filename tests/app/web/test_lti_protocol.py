"""The protocol layer against mock transports."""

import time
from dataclasses import replace
from datetime import datetime, timezone
from functools import cache
from urllib.parse import parse_qsl

import httpx
import jwt
import pytest
from httpx import Response
from web.mock_lms import (
    CLAIM,
    LEARNER,
    REGISTRATION,
    ROLE,
    SITE,
    MockLms,
    claims_for,
    signed,
    tool_pem,
)

from eigensheet.lms.lti import calls, launches, members, registration, scores
from eigensheet.lms.lti.calls import Caller
from eigensheet.lms.lti.errors import LtiError, Unavailable
from eigensheet.lms.lti.keys import PlatformKeys, ToolKey
from eigensheet.lms.lti.services import Services

NOON = datetime(2026, 3, 1, 12, tzinfo=timezone.utc)
SCORE = scores.Score("u1", 7, 10, NOON, NOON)
ITEM = f"{SITE}/items/1?type_id=7"
tool_key = cache(lambda: ToolKey(tool_pem()))


@pytest.fixture
def lms():
    lms = MockLms()
    lms.caller = Caller(lms.transport)
    lms.services = Services(lms.caller, tool_key())
    return lms


def verify(lms, token):
    return launches.verify(token, REGISTRATION, "n", PlatformKeys(lms.caller))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"aud": "other"}, "another tool"),
        ({"aud": ["tool", "other"]}, "another tool"),
        ({"azp": "other"}, "another tool"),
        ({"iss": SITE[:-1]}, "another LMS"),
        ({"nonce": "old"}, "another login"),
        ({"exp": None}, "lacks 'exp'"),
        ({"exp": [1]}, "cannot be read"),
        ({"sub": ""}, "its user"),
        ({CLAIM + "deployment_id": "d2"}, "'d2' is not registered"),
        ({CLAIM + "version": "1.1"}, "version"),
        ({CLAIM + "message_type": "Other"}, "type 'Other'"),
        ({CLAIM + "roles": None}, "no roles"),
        ({CLAIM + "resource_link": {}}, "resource link"),
    ],
)
def test_a_wrong_claim_is_refused(lms, changes, message):
    with pytest.raises(LtiError, match=message):
        verify(lms, signed(claims_for("n", changes)))


def test_clocks_may_differ_by_a_minute_and_no_more(lms):
    now = int(time.time())
    for good in ({"iat": now + 30}, {"exp": now - 30}, {"aud": ["x", "tool"], "azp": "tool"}):
        assert verify(lms, signed(claims_for("n", good))).assignment == "hw"
    for bad in ({"iat": now + 120}, {"exp": now - 120}, {"iat": now - 7200}):
        with pytest.raises(LtiError, match=r"expired|future"):
            verify(lms, signed(claims_for("n", bad)))


def test_forgeries_are_refused(lms):
    claims = claims_for("n")
    for token, message in {
        signed(claims, key="second"): "signature",
        signed(claims, key="second", kid="second"): "does not publish",
        jwt.encode(claims, None, "none"): "RS256",
        jwt.encode(claims, "k" * 32, "HS256", headers={"kid": "first"}): "RS256",
        "a.b.c": "cannot be read",
    }.items():
        with pytest.raises(LtiError, match=message):
            verify(lms, token)


@pytest.mark.parametrize(
    ("roles", "teaches"),
    [
        (["membership#Instructor"], True),
        (["membership/Instructor#TeachingAssistant"], True),
        (["membership#ContentDeveloper"], True),
        (["membership#Administrator"], True),
        (["institution/person#Instructor", "membership#Learner"], False),
        (["system/person#Administrator"], False),
        (["membership/Learner#Instructor"], False),
        (["membership#Mentor"], False),
    ],
)
def test_only_a_role_in_the_course_makes_an_instructor(lms, roles, teaches):
    token = signed(claims_for("n", {CLAIM + "roles": [ROLE + role for role in roles]}))
    assert verify(lms, token).member.teaches is teaches


def test_keys_are_cached_follow_rotation_and_outlast_an_outage(lms):
    now = 0
    keys, url = PlatformKeys(lms.caller, lambda: now), REGISTRATION.endpoints.jwks_url
    keys.key(url, "first")
    now = 60
    for kid in "abc":
        with pytest.raises(LtiError):
            keys.key(url, kid)
    assert keys.key(url, "first") and len(lms.requests) == 2
    now, lms.published = 120, "second"
    rotated = keys.key(url, "second")
    now, lms.replies["/mod/lti/certs.php"] = 5000, [Response(503)]
    assert keys.key(url, "second") is rotated and len(lms.requests) == 4


def test_tokens_are_kept_for_each_registration_and_renewed_once(lms):
    other = replace(REGISTRATION, client_id="other")
    for one in (REGISTRATION, other, REGISTRATION):
        scores.post_score(lms.services, one, ITEM, SCORE)
    lms.replies["/items/1/scores"] = [Response(401)] * 3
    with pytest.raises(LtiError, match="permissions"):
        scores.post_score(lms.services, REGISTRATION, ITEM, SCORE)
    used = [request.headers["authorization"][7:] for request in lms.to("/scores")]
    assert used == ["t1", "t2", "t1", "t1", "t3"]
    assert lms.to("/scores")[0].url == f"{SITE}/items/1/scores?type_id=7"
    assertion = dict(parse_qsl(lms.requests[0].content.decode()))["client_assertion"]
    key = jwt.PyJWK(tool_key().key_set()["keys"][0])
    assert jwt.decode(assertion, key, audience=f"{SITE}/mod/lti/token.php")["sub"] == "tool"


@pytest.mark.parametrize(
    ("reply", "wait"),
    [
        (Response(503), 0),
        (Response(429, headers={"Retry-After": "90"}), 90),
        (Response(403, headers={"X-Rate-Limit-Remaining": "0.0"}), 0),
        (httpx.ReadTimeout("slow"), 0),
        (httpx.ConnectError("down"), 0),
    ],
)
def test_outages_and_throttling_are_temporary(lms, reply, wait):
    lms.replies["/items/1/scores"] = [reply]
    with pytest.raises(Unavailable) as caught:
        scores.post_score(lms.services, REGISTRATION, ITEM, SCORE)
    assert caught.value.wait == wait


@pytest.mark.parametrize("status", [302, 400, 403, 404, 422])
def test_other_refusals_are_permanent(lms, status):
    lms.replies["/items/1/scores"] = [Response(status, headers={"Location": f"{SITE}/away"})]
    with pytest.raises(LtiError, match=f"HTTP {status}") as caught:
        scores.post_score(lms.services, REGISTRATION, ITEM, SCORE)
    assert not isinstance(caught.value, Unavailable) and not lms.to("/away")


@pytest.mark.parametrize(("status", "words"), [(409, ""), (400, "Provided timestamp is old")])
def test_a_timestamp_rejection_is_settled_by_the_results(lms, status, words):
    lms.replies["/items/1/scores"] = [Response(status, text=words) for _ in range(2)]
    lms.replies["/items/1/results"] = [
        [{"userId": "u1", "resultScore": held, "resultMaximum": 100}] for held in (70, 60)
    ]
    scores.post_score(lms.services, REGISTRATION, ITEM, SCORE)
    with pytest.raises(Unavailable, match="different grade"):
        scores.post_score(lms.services, REGISTRATION, ITEM, SCORE)


def test_an_unfinished_mark_is_pending_only_where_that_keeps_the_grade(lms):
    for url in (ITEM, f"{SITE}/api/lti/courses/1/line_items/2"):
        scores.post_score(lms.services, REGISTRATION, url, replace(SCORE, awaits_mark=True))
    sent = [(one["gradingProgress"], one["scoreGiven"]) for one in lms.scores]
    assert sent == [("FullyGraded", 7), ("PendingManual", 7)]


def page(user, following):
    body = {"members": [{"user_id": user, "roles": [LEARNER]}]}
    return Response(200, json=body, headers={"Link": f'<{following}>; rel="next"'})


def test_roster_pages_are_followed_verbatim_but_not_elsewhere_or_for_ever(lms):
    first, second = f"{SITE}/members", f"{SITE}/members?Page=Ab%2Fc"
    lms.replies["/members"] = [page("a", second), {"members": [{"user_id": 2}]}]
    found = members.active_members(lms.services, REGISTRATION, first)
    assert [one.subject for one in found] == ["a", "2"] and lms.requests[-1].url == second
    for following, message in ((first, "do not end"), ("https://b.example/x", "another host")):
        lms.replies["/members"] = [page("a", following)]
        with pytest.raises(LtiError, match=message):
            members.active_members(lms.services, REGISTRATION, first)
    assert not lms.to("/x")


@pytest.mark.parametrize(
    ("source", "issuer", "message"),
    [
        ("https://sso.canvaslms.com", "https://canvas.instructure.com", None),
        ("https://school.instructure.com", "https://canvas.instructure.com", None),
        ("https://school.instructure.com.b.example", "https://canvas.instructure.com", "claims"),
        ("https://b.example", SITE, "claims"),
        ("http://lms.example", "http://lms.example", "https://"),
    ],
)
def test_a_configuration_must_come_from_its_issuer(lms, source, issuer, message):
    names = ("authorization_endpoint", "token_endpoint", "jwks_uri", "registration_endpoint")
    lms.replies["/c"] = [{"issuer": issuer} | dict.fromkeys(names, f"{source}/r")]
    lms.replies["/r"] = [{"client_id": 17}]
    arguments = lms.caller, f"{source}/c", "token", "https://tool.example/lti", "Tool"
    if message:
        with pytest.raises(LtiError, match=message):
            registration.register(*arguments)
        assert not lms.to("/r")
    else:
        assert registration.register(*arguments).client_id == "17"


def test_a_call_is_limited_in_time_and_size_and_keeps_no_cookie(lms):
    lms.replies["/a"] = [
        Response(200, headers={"Set-Cookie": "a=b"}),
        Response(200, content=b"x" * (calls.MOST_BYTES + 1)),
    ]
    lms.caller.call("GET", f"{SITE}/a")
    with pytest.raises(LtiError, match="more than"):
        lms.caller.call("GET", f"{SITE}/a")
    assert "cookie" not in lms.requests[1].headers
    assert set(lms.requests[1].extensions["timeout"].values()) == {calls.TIMEOUT}
