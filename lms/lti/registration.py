"""Dynamic registration: read a platform's configuration and tell it ours."""

from __future__ import annotations

import re
from typing import Any

from eigensheet.lms.lti import vocabulary
from eigensheet.lms.lti.addresses import is_loopback, is_private, origin, secure
from eigensheet.lms.lti.calls import Caller
from eigensheet.lms.lti.errors import LtiError
from eigensheet.lms.lti.platforms import CANVAS_ISSUER, Endpoints, Registration, is_canvas
from eigensheet.lms.lti.vocabulary import part, text, texts

_TOOL = vocabulary.SPEC + "lti-tool-configuration"
_PLATFORM = vocabulary.SPEC + "lti-platform-configuration"
_SCOPES = (
    vocabulary.SCORE_SCOPE,
    vocabulary.RESULT_SCOPE,
    vocabulary.LINE_ITEM_SCOPE,
    vocabulary.ROSTER_SCOPE,
)
_CANVAS_ORIGINS = re.compile(
    r"https://(sso(\.beta|\.test)?\.canvaslms|[\w-]+(\.beta|\.test)?\.instructure)\.com"
)


def register(
    caller: Caller, configuration_url: str, token: str, tool_url: str, title: str
) -> Registration:
    """Register the tool whose routes are under `tool_url`, such as https://tool.example/lti."""
    headers = {"Accept": "application/json"}
    if token:
        headers["Authorization"] = f"Bearer {token}"
    reply = caller.call("GET", configuration_url, headers=headers)
    if not reply.ok:
        raise LtiError(f"The LMS did not give its configuration (HTTP {reply.status}).")
    configuration = reply.json()
    endpoints = _endpoints(configuration, configuration_url)
    address = _address(configuration, "registration_endpoint", configuration_url)
    # Canvas takes registrations on the account's domain, which a school may choose freely.
    on_account_domain = is_canvas(endpoints.issuer) and not is_private(address)
    at_home = origin(address) == origin(configuration_url) or _speaks_for(address, endpoints.issuer)
    if not (at_home or on_account_domain):
        raise LtiError("The LMS takes registrations on another host than its own.")
    request = _tool_configuration(configuration, tool_url, title)
    reply = caller.call("POST", address, headers=headers, json=request)
    if not reply.ok:
        raise LtiError(f"The LMS refused the registration ({reply.summary}).")
    if not (client_id := text(reply.json(), "client_id")):
        raise LtiError("The LMS gave the tool no client id.")
    # A deployment id in the reply is only the first: Canvas adds one for each installation.
    return Registration(endpoints, client_id)


def _speaks_for(url: str, issuer: str) -> bool:
    if is_canvas(issuer) and _CANVAS_ORIGINS.fullmatch(origin(url)):
        return True
    return origin(url) == origin(issuer)


def _endpoints(configuration: object, source: str) -> Endpoints:
    issuer = _address(configuration, "issuer", source)
    names = ("authorization_endpoint", "token_endpoint", "jwks_uri")
    # A school's domain may describe Canvas, provided that logins, tokens and keys are Canvas's.
    describes_canvas = is_canvas(issuer) and all(
        _speaks_for(text(configuration, name), issuer) for name in names
    )
    if not (_speaks_for(source, issuer) or describes_canvas):
        raise LtiError(
            f"The configuration at {origin(source)} claims to be that of {issuer[:200]}. "
            "If that is right, register the LMS by hand."
        )
    auth_url, token_url, jwks_url = (_address(configuration, name, source) for name in names)
    # Canvas puts a bare host name here, and still expects the token URL as the audience.
    audience = text(configuration, "authorization_server")
    return Endpoints(issuer, auth_url, token_url, jwks_url, audience if origin(audience) else "")


def _address(configuration: object, name: str, source: str) -> str:
    url = secure(text(configuration, name), f"The LMS's {name}")
    if is_loopback(url) and not is_loopback(source):
        raise LtiError(f"The LMS's {name} points at the tool's own machine.")
    return url


def _tool_configuration(platform: object, tool_url: str, title: str) -> dict[str, Any]:
    launch = f"{tool_url}/launch"
    offered = texts(platform, "scopes_supported") or _SCOPES
    picker: dict[str, Any] = {
        "type": vocabulary.DEEP_LINKING_REQUEST,
        "target_link_uri": launch,
        "label": title,
    }
    if "canvas" in text(part(platform, _PLATFORM), "product_family_code").lower():
        picker["placements"] = ["assignment_selection", "link_selection"]
    return {
        "application_type": "web",
        "response_types": ["id_token"],
        "grant_types": ["implicit", "client_credentials"],
        "token_endpoint_auth_method": "private_key_jwt",
        "client_name": title,
        "initiate_login_uri": f"{tool_url}/login",
        "redirect_uris": [launch],
        "jwks_uri": f"{tool_url}/jwks",
        "scope": " ".join(scope for scope in _SCOPES if scope in offered),
        _TOOL: {
            "domain": origin(tool_url).partition("://")[2],
            "target_link_uri": launch,
            "claims": ["iss", "sub", "name", "given_name", "family_name", "email"],
            "messages": [picker],
            f"{CANVAS_ISSUER}/lti/privacy_level": "public",
        },
    }
