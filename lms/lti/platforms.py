"""A registration with a platform, and the addresses that Canvas and Moodle use."""

from __future__ import annotations

import re
from dataclasses import dataclass

CANVAS_ISSUER = "https://canvas.instructure.com"
_CANVAS_ISSUERS = re.compile(r"https://canvas(\.beta|\.test)?\.instructure\.com")
MOODLE_BLOCKS = (
    "By default Moodle calls no private address, and only ports 80 and 443. Its administrator can "
    "allow the tool's under Site administration, General, Security, HTTP security."
)


@dataclass(frozen=True)
class Endpoints:
    issuer: str
    auth_url: str
    token_url: str
    jwks_url: str
    token_audience: str = ""
    """Whom a request for a token is addressed to, if not the token URL."""


@dataclass(frozen=True)
class Registration:
    """Schools on hosted Canvas share one issuer, so the client id is part of the identity."""

    endpoints: Endpoints
    client_id: str
    deployments: tuple[str, ...] = ()
    """Empty accepts every deployment that the platform signs."""


def is_canvas(issuer: str, service_url: str = "") -> bool:
    """A school's own Canvas server may have any issuer, but the paths of its services tell."""
    return bool(_CANVAS_ISSUERS.fullmatch(issuer)) or "/api/lti/courses/" in service_url


def canvas(site: str = "https://sso.canvaslms.com") -> Endpoints:
    site = site.rstrip("/")
    return Endpoints(
        CANVAS_ISSUER,
        f"{site}/api/lti/authorize_redirect",
        f"{site}/login/oauth2/token",
        f"{site}/api/lti/security/jwks",
    )


def moodle(site: str) -> Endpoints:
    site = site.rstrip("/")
    return Endpoints(site, *(f"{site}/mod/lti/{page}.php" for page in ("auth", "token", "certs")))
