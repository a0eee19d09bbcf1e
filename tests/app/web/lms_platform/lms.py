"""A stand-in for Canvas or Moodle, whose LTI messages are those of Open edX's lti-consumer-xblock.

It calls itself `localhost`, and the tool `127.0.0.1`. To a browser those are different sites, so
the tool's frame is a third party, as it is in a real LMS.
"""

import threading
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from html import escape
from urllib.parse import parse_qsl, urlencode, urlsplit

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from django.conf import settings
from web.lms_platform.gradebook import Column
from web.lms_platform.services import AGS, ROSTER_SCOPE, SPEC, Services
from web.lms_platform.transport import (
    Reply,
    json_reply,
    page_reply,
    self_posting_form,
    start_server,
)

if not settings.configured:
    settings.configure(PLATFORM_NAME="Sample LMS", OPENEDX_TELEMETRY=[])

from lti_consumer.data import Lti1p3LaunchData
from lti_consumer.lti_1p3.consumer import LtiAdvantageConsumer
from lti_consumer.lti_1p3.key_handlers import PlatformKeyHandler

TOOL_CONFIGURATION = SPEC + "lti-tool-configuration"
REGISTRATION_TOKEN = "sample-registration-token"
STORAGE = """<script>
const kept = new Map();
addEventListener("message", ({data, origin, source}) => {
  if (data.subject === "org.imsglobal.lti.close") document.title = "Registered";
  if (data.subject === "lti.put_data") kept.set(origin + data.key, data.value);
  else if (data.subject !== "lti.get_data") return;
  const value = kept.get(origin + data.key) ?? null;
  source.postMessage({...data, subject: data.subject + ".response", value}, origin);
});
</script>"""


@dataclass(frozen=True)
class User:
    id: str
    name: str
    email: str
    role: str = "student"
    """Or "staff", which is Open edX's name for the Instructor role."""


@cache
def signer():
    """One for all tests, since making and loading an RSA key is slow."""
    pem = rsa.generate_private_key(65537, 2048).private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    return PlatformKeyHandler(pem.decode(), "sample-key")


class Lms:
    deployment_id = "1:sample"

    def __init__(self, flavour, tool_url):
        self.flavour, self.client_id = flavour, f"{flavour}-client"
        self.tool = {
            "initiate_login_uri": f"{tool_url}/lti/login",
            "redirect_uris": [f"{tool_url}/lti/launch"],
            "jwks_uri": f"{tool_url}/lti/jwks",
            TOOL_CONFIGURATION: {"target_link_uri": f"{tool_url}/lti/launch"},
        }
        self.members, self.columns, self.launches = defaultdict(dict), {}, {}
        self.query = "?type_id=7" if flavour == "moodle" else ""
        self.services, self.lock = Services(self), threading.RLock()
        self.server = start_server(self.answer)
        self.url = self.issuer = f"http://localhost:{self.server.server_port}"
        self.auth_url, self.jwks_url = f"{self.url}/authorize", f"{self.url}/jwks"
        self.token_url = f"{self.url}/api/token"

    def close(self):
        self.server.shutdown()
        self.server.server_close()

    def enrol(self, course, *users):
        self.members[course].update({user.id: user for user in users})

    def add_column(self, course, label, maximum, custom=None, url=None):
        column = Column(len(self.columns) + 1, course, label, maximum, custom or {}, url)
        self.columns[column.id] = column
        return column

    def service_url(self, path):
        folder = "api/lti/courses" if self.flavour == "canvas" else "api"
        return f"{self.url}/{folder}/{path}{self.query}"

    def lineitem_url(self, column):
        return self.service_url(f"{column.course}/lineitems/{column.id}")

    def launch_url(self, user, column):
        """What a click on the assignment loads."""
        fields = {"user": user.id, "course": column.course, "column": column.id}
        return f"{self.url}/start?{urlencode(fields)}"

    def picker_url(self, user, course):
        return f"{self.url}/start?{urlencode({'user': user.id, 'course': course})}"

    def registration_url(self, invitation_url):
        fields = {
            "openid_configuration": f"{self.url}/configuration",
            "registration_token": REGISTRATION_TOKEN,
        }
        return f"{invitation_url}&{urlencode(fields)}"

    def framed(self, url):
        """A page of the LMS with `url` in an iframe."""
        return f"{self.url}/frame?{urlencode({'src': url})}"

    def consumer(self, course=None):
        launch_url = self.tool[TOOL_CONFIGURATION]["target_link_uri"]
        consumer = LtiAdvantageConsumer(
            iss=self.issuer,
            lti_oidc_url=self.tool["initiate_login_uri"],
            lti_launch_url=launch_url,
            client_id=self.client_id,
            deployment_id=self.deployment_id,
            rsa_key=None,
            rsa_key_id=None,
            redirect_uris=self.tool["redirect_uris"],
            tool_keyset_url=self.tool["jwks_uri"],
        )
        consumer.key_handler = signer()
        consumer.enable_deep_linking(launch_url, f"{self.url}/picked?course={course}")
        return consumer

    def answer(self, request):
        with self.lock:
            if request.path.startswith("/api/"):
                return self.services.answer(request)
            route = getattr(self, "on_" + request.path.strip("/"), None)
            return route(request) if route else Reply(404)

    def on_jwks(self, _):
        return json_reply(self.consumer().get_public_keyset())

    def on_frame(self, request):
        source = escape(request.query["src"])
        frame = f'<iframe name="tool" title="Tool" src="{source}" width="100%" height="640">'
        return page_reply(f"{STORAGE if self.flavour == 'canvas' else ''}{frame}</iframe>")

    def on_start(self, request):
        course = request.query["course"]
        user = self.members[course][request.query["user"]]
        column = self.columns.get(int(request.query.get("column", 0)))
        consumer, link = self.consumer(course), f"link-{column.id if column else 'new'}"
        consumer.set_user_data(user.id, user.role, user.name, user.email)
        consumer.set_context_claim(course, context_title=f"Sample course {course}")
        if column:
            consumer.set_resource_link_claim(link, title=column.label)
            consumer.set_dl_content_launch_parameters(column.url, column.custom)
            lineitems = self.service_url(f"{course}/lineitems")
            consumer.enable_ags(lineitems, self.lineitem_url(column), True)
            consumer.enable_nrps(self.service_url(f"{course}/members"))
        kind = "LtiResourceLinkRequest" if column else "LtiDeepLinkingRequest"
        data = Lti1p3LaunchData(user.id, user.role, course, link, message_type=kind)
        login = urlsplit(consumer.prepare_preflight_url(data))
        fields = dict(parse_qsl(login.query))
        self.launches[fields["login_hint"], fields["lti_message_hint"]] = consumer
        if self.flavour == "canvas":
            fields["lti_storage_target"] = "_parent"
        return self_posting_form(login._replace(query="").geturl(), fields)

    def on_authorize(self, request):
        fields = request.fields
        fixed = {
            "scope": "openid",
            "response_type": "id_token",
            "response_mode": "form_post",
            "prompt": "none",
        }
        if not fixed.items() <= fields.items():
            return Reply(400, "Not an LTI authentication request")
        consumer = self.launches[fields["login_hint"], fields["lti_message_hint"]]
        message = consumer.generate_launch_request(fields)
        if self.flavour == "canvas":
            message["lti_storage_target"] = "_parent"
        return self_posting_form(fields["redirect_uri"], message)

    def on_picked(self, request):
        course = request.query["course"]
        consumer = self.consumer(course)
        for item in consumer.check_and_decode_deep_linking_token(request.fields["JWT"]):
            maximum = item["lineItem"]["scoreMaximum"]
            self.add_column(course, item["title"], maximum, item["custom"], item["url"])
        return page_reply("<h1>Added to the course</h1>")

    def on_configuration(self, request):
        if self.flavour == "canvas" and request.bearer != REGISTRATION_TOKEN:
            return Reply(401)
        scopes = ("score", "lineitem", "lineitem.readonly", "result.readonly")
        messages = ("LtiResourceLinkRequest", "LtiDeepLinkingRequest")
        return json_reply(
            {
                "issuer": self.issuer,
                "authorization_endpoint": self.auth_url,
                "token_endpoint": self.token_url,
                "jwks_uri": self.jwks_url,
                "registration_endpoint": f"{self.url}/registrations",
                "scopes_supported": ["openid", ROSTER_SCOPE, *(AGS + name for name in scopes)],
                SPEC + "lti-platform-configuration": {
                    "product_family_code": self.flavour,
                    "messages_supported": [{"type": name} for name in messages],
                },
            }
        )

    def on_registrations(self, request):
        if request.bearer != REGISTRATION_TOKEN:
            return Reply(401)
        self.tool, self.client_id = request.json, f"{self.flavour}-registered"
        # Canvas makes the deployment later, when the tool is installed in an account.
        known = {"deployment_id": self.deployment_id} if self.flavour == "moodle" else {}
        configuration = self.tool[TOOL_CONFIGURATION] | known
        return json_reply(
            self.tool | {"client_id": self.client_id, TOOL_CONFIGURATION: configuration}
        )
