"""Registration of an LMS: stored by hand, or dynamically behind an invitation."""

from __future__ import annotations

import secrets
from datetime import timedelta

from fastapi import APIRouter, Request
from fastapi.responses import Response

from eigensheet.lms.lti import registration as dynamic
from eigensheet.lms.lti.addresses import host, secure
from eigensheet.lms.lti.errors import LtiError
from eigensheet.lms.lti.platforms import Registration
from eigensheet.web.errors import Refused
from eigensheet.web.lti.tool import digest, tool_of
from eigensheet.web.site import Site, TheSite
from eigensheet.web.store import platforms
from eigensheet.web.store.database import Transaction
from eigensheet.web.store.platforms import Platform

_NEW_INVITATION = "Make a new invitation with: eigensheet lti invite"

router = APIRouter()


def invite(site: Site, lifetime: timedelta) -> str:
    """The path that lets one LMS register itself."""
    code = secrets.token_hex(16)
    with site.db.transaction() as tx:
        platforms.add_invitation(tx, digest(code), site.now() + lifetime)
    return f"/lti/register?invitation={code}"


def store(tx: Transaction, registration: Registration, name: str = "") -> Platform:
    at = registration.endpoints
    return platforms.register(
        tx,
        name or host(at.issuer) or at.issuer,
        at.issuer,
        registration.client_id,
        secure(at.auth_url, "The authorization URL"),
        secure(at.token_url, "The token URL"),
        secure(at.jwks_url, "The key set URL"),
        at.token_audience,
        registration.deployments,
    )


@router.get("/register")
def register(
    site: TheSite,
    request: Request,
    invitation: str = "",
    openid_configuration: str = "",
    registration_token: str = "",
) -> Response:
    """The invitation is taken during a try, so that two cannot share it. A refusal returns it."""
    if not openid_configuration:
        raise Refused(400, "Paste this address into the LMS's form for dynamic registration.")
    try:
        secure(openid_configuration, "The LMS's configuration")
    except LtiError as error:
        raise Refused(400, str(error)) from None
    with site.db.transaction() as tx:
        expires = platforms.take_invitation(tx, digest(invitation), site.now())
    if expires is None:
        raise Refused(403, f"This invitation is unknown, used or expired. {_NEW_INVITATION}")
    try:
        platform = _register(site, request, openid_configuration, registration_token)
    except Exception:
        with site.db.transaction() as tx:
            platforms.add_invitation(tx, digest(invitation), expires)
        raise
    return site.page(request, "lti/registered.html", platform=platform)


def _register(site: Site, request: Request, configuration_url: str, token: str) -> Platform:
    title = f"Eigensheet: {site.course.title}" if site.course.title else "Eigensheet"
    caller, tool_url = tool_of(site).caller, site.url(request, "/lti")
    try:
        made = dynamic.register(caller, configuration_url, token, tool_url, title)
    except LtiError as error:
        raise Refused(502, f"{error} The invitation can be used again.") from None
    with site.db.transaction() as tx:
        known = platforms.platforms(tx, made.endpoints.issuer)
        if any(one.client_id == made.client_id for one in known):
            raise Refused(409, "This LMS and client id are registered already. Nothing changed.")
        return store(tx, made)
