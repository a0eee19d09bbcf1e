"""What a tool calls behind the browser's back: tokens, scores, results, line items, the roster."""

import re

import jwt
from web.lms_platform.gradebook import POST_SCORE, Rejected
from web.lms_platform.transport import Reply, json_reply

SPEC = "https://purl.imsglobal.org/spec/"
AGS = SPEC + "lti-ags/scope/"
ROSTER_SCOPE = SPEC + "lti-nrps/scope/contextmembership.readonly"
ROSTER_TYPE = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership#"
SERVICE = re.compile(r"/api(?:/lti/courses)?/(\w+)/(members|lineitems)(?:/(\d+)(/\w+)?)?")
ROSTER_PAGE = 2
SECOND_PAGE = "Bookmark:WzJd"
"""In mixed case, which a client must not change."""

FAULTS = {
    "outage": Reply(503, "<h1>Down for maintenance</h1>"),
    "throttled": Reply(429, "Too Many Requests", {"Retry-After": "1"}),
    "out of quota": Reply(403, "Rate Limit Exceeded", {"X-Rate-Limit-Remaining": "0.0"}),
    "unreachable": None,
}


class Services:
    def __init__(self, lms):
        self.lms = lms
        self.fault = None
        """A key of FAULTS, which lasts until it is set to None."""
        self.replies_to_lose = 0
        """So many scores are recorded, and then the connection drops."""
        self.tokens, self.revoked, self.assertions = [], set(), set()
        self.posts = []
        """The status of each score that was posted."""
        self.turned_away = 0

    def answer(self, request):
        if self.fault:
            self.turned_away += 1
            return FAULTS[self.fault]
        try:
            return self.route(request)
        except Rejected as error:
            if request.path.endswith("/scores"):
                self.posts.append(error.status)
            return json_reply({"errors": {"message": str(error)}}, error.status)

    def route(self, request):
        if request.path == "/api/token":
            return self.token(request)
        if self.lms.query and request.query.get("type_id") != "7":
            raise Rejected(404, "The query string was lost")
        found = SERVICE.fullmatch(request.path)
        if not found:
            raise Rejected(404, "No such service")
        course, service, number, part = found.groups()
        if service == "members":
            return self.members(request, course)
        if number is None:
            return self.lineitems(request, course)
        column = self.lms.columns[int(number)]
        return {"/scores": self.scores, "/results": self.results, None: self.lineitem}[part](
            request, column
        )

    def token(self, request):
        granted = self.lms.consumer().access_token(request.fields)
        # The library has checked the signature, but checks neither audience nor reuse.
        claims = jwt.decode(request.fields["client_assertion"], options={"verify_signature": False})
        audience = claims["aud"] if isinstance(claims["aud"], list) else [claims["aud"]]
        if self.lms.token_url not in audience or claims["jti"] in self.assertions:
            raise Rejected(400, "invalid_request")
        if {claims["iss"], claims["sub"]} != {self.lms.client_id}:
            raise Rejected(401, "invalid_client")
        self.assertions.add(claims["jti"])
        # Its tokens of one second are equal, so a serial number tells them apart.
        self.tokens.append(f"{len(self.tokens)}~{granted['access_token']}")
        return json_reply(granted | {"access_token": self.tokens[-1]})

    def revoke_tokens(self):
        self.revoked.update(self.tokens)

    def require(self, request, *scopes):
        token = request.bearer
        if token not in self.tokens or token in self.revoked:
            raise Rejected(401, "Invalid access token")
        if not self.lms.consumer().check_token(token.partition("~")[2], scopes):
            raise Rejected(401, "Insufficient scope")

    def scores(self, request, column):
        self.require(request, AGS + "score")
        if request.headers["Content-Type"] != "application/vnd.ims.lis.v1.score+json":
            raise Rejected(415, "Unsupported media type")
        score = request.json
        user = self.lms.members[column.course].get(score["userId"])
        POST_SCORE[self.lms.flavour](column, score, user is not None and user.role == "student")
        self.posts.append(200)
        if self.replies_to_lose:
            self.replies_to_lose -= 1
            return None
        return json_reply({}) if self.lms.flavour == "canvas" else Reply(200)

    def results(self, request, column):
        self.require(request, AGS + "result.readonly")
        common = {"scoreOf": self.lms.lineitem_url(column), "resultMaximum": column.maximum}
        return json_reply(
            [
                common | {"userId": user_id, "resultScore": grade.points}
                for user_id, grade in column.grades.items()
                if request.query.get("user_id", user_id) == user_id and grade.changed
            ]
        )

    def described(self, column):
        return {
            "id": self.lms.lineitem_url(column),
            "label": column.label,
            "scoreMaximum": column.maximum,
            "resourceLinkId": f"link-{column.id}",
        }

    def lineitem(self, request, column):
        self.require(request, AGS + "lineitem", AGS + "lineitem.readonly")
        return json_reply(self.described(column))

    def lineitems(self, request, course):
        if request.method == "POST":
            self.require(request, AGS + "lineitem")
            item = request.json
            column = self.lms.add_column(course, item["label"], item["scoreMaximum"])
            return json_reply(self.described(column), 201)
        self.require(request, AGS + "lineitem", AGS + "lineitem.readonly")
        items = [self.described(c) for c in self.lms.columns.values() if c.course == course]
        link = request.query.get("resource_link_id")
        return json_reply([item for item in items if link in (None, item["resourceLinkId"])])

    def members(self, request, course):
        self.require(request, ROSTER_SCOPE)
        if ROSTER_TYPE not in request.headers.get("Accept", ""):
            raise Rejected(406, "Not acceptable")
        users, headers = list(self.lms.members[course].values()), {}
        url = self.lms.service_url(f"{course}/members")
        if "page" not in request.query:
            if users[ROSTER_PAGE:]:
                following = f"{url}{'&' if self.lms.query else '?'}page={SECOND_PAGE}"
                headers["Link"] = f'<{url}>; rel="current",<{following}>; rel="next"'
            users = users[:ROSTER_PAGE]
        elif request.query["page"] == SECOND_PAGE:
            users = users[ROSTER_PAGE:]
        else:
            raise Rejected(400, "No such page")
        members = [
            {
                "user_id": user.id,
                "status": "Active",
                "name": user.name,
                "email": user.email,
                "roles": [self.role_name(user)],
            }
            for user in users
        ]
        return json_reply({"id": url, "context": {"id": course}, "members": members}, 200, headers)

    def role_name(self, user):
        """Moodle's roster has the short names."""
        name = "Learner" if user.role == "student" else "Instructor"
        return name if self.lms.flavour == "moodle" else MEMBERSHIP + name
