"""An LMS behind a mock transport, which signs whatever a test asks for. It opens no socket."""

import json
import time
from functools import cache
from urllib.parse import parse_qsl, urlsplit

import httpx
import jwt
from cryptography.hazmat.primitives.asymmetric import rsa
from jwt.algorithms import RSAAlgorithm

from eigensheet.lms.lti import platforms
from eigensheet.lms.lti.keys import new_private_key
from eigensheet.web.lti.registering import store
from eigensheet.web.lti.tool import tool_of
from eigensheet.web.store import settings

SITE = "https://lms.example"
SPEC = "https://purl.imsglobal.org/spec/"
CLAIM = SPEC + "lti/claim/"
GRADES = SPEC + "lti-ags/claim/endpoint"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/"
LEARNER, TEACHER = ROLE + "membership#Learner", ROLE + "membership#Instructor"
REGISTRATION = platforms.Registration(platforms.moodle(SITE), "tool", ("d1",))

tool_pem = cache(new_private_key)


@cache
def private_key(name):
    return rsa.generate_private_key(65537, 2048)


def claims_for(nonce, changes=None):
    """A good launch by Ada. A change to None removes a claim."""
    now = int(time.time())
    claims = {
        **{"iss": SITE, "aud": "tool", "iat": now, "exp": now + 300, "nonce": nonce},
        **{"sub": "u1", "name": "Ada Sample", "email": "ADA@example.edu"},
        CLAIM + "version": "1.3.0",
        CLAIM + "message_type": "LtiResourceLinkRequest",
        CLAIM + "deployment_id": "d1",
        CLAIM + "roles": [LEARNER],
        CLAIM + "context": {"id": "c1", "title": "Control"},
        CLAIM + "resource_link": {"id": "r1"},
        CLAIM + "custom": {"assignment": "hw"},
        GRADES: {"lineitem": f"{SITE}/items/1?type_id=7"},
        SPEC + "lti-nrps/claim/namesroleservice": {"context_memberships_url": f"{SITE}/members"},
    }
    return {name: value for name, value in (claims | (changes or {})).items() if value is not None}


def signed(claims, key="first", kid="first"):
    return jwt.encode(claims, private_key(key), "RS256", headers={"kid": kid})


class MockLms:
    def __init__(self):
        self.requests = []
        self.published = "first"
        self.replies = {}
        """By path, the replies to give in turn. After them, 204."""
        self.transport = httpx.MockTransport(self.answer)

    def answer(self, request):
        self.requests.append(request)
        path = request.url.path
        if self.replies.get(path):
            reply = self.replies[path].pop(0)
            if isinstance(reply, Exception):
                raise reply
            return reply if isinstance(reply, httpx.Response) else httpx.Response(200, json=reply)
        if path.endswith("certs.php"):
            key = RSAAlgorithm.to_jwk(private_key(self.published).public_key(), as_dict=True)
            return httpx.Response(200, json={"keys": [key | {"kid": self.published}]})
        if path.endswith("token.php"):
            return httpx.Response(200, json={"access_token": f"t{len(self.to(path))}"})
        return httpx.Response(204)

    def to(self, ending):
        return [request for request in self.requests if request.url.path.endswith(ending)]

    @property
    def scores(self):
        return [json.loads(request.content) for request in self.to("/scores")]

    def attach(self, web):
        self.web = web
        with web.site.db.transaction() as tx:
            settings.secret(tx, "lti-key", tool_pem)
            store(tx, REGISTRATION)
        tool_of(web.site, self.transport)
        return self

    def login(self, changes=None):
        """The form that the LMS would have the browser post."""
        fields = {"iss": SITE, "login_hint": "h", "target_link_uri": "https://elsewhere.example"}
        reply = self.web.client.post("/lti/login", data=fields, follow_redirects=False)
        asked = dict(parse_qsl(urlsplit(reply.headers["location"]).query))
        return {"state": asked["state"], "id_token": signed(claims_for(asked["nonce"], changes))}

    def launch(self, changes=None):
        return self.web.client.post("/lti/launch", data=self.login(changes), follow_redirects=False)
