"""Which addresses may be used, and how a platform's address is extended."""

from __future__ import annotations

import ipaddress
from urllib.parse import urlencode, urlsplit, urlunsplit

from eigensheet.lms.lti.errors import LtiError


def host(url: str) -> str:
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""


def is_loopback(url: str) -> bool:
    try:
        return host(url) == "localhost" or ipaddress.ip_address(host(url)).is_loopback
    except ValueError:
        return False


def is_private(url: str) -> bool:
    """Whether the address shows by itself that it is off the internet. No name is looked up."""
    try:
        return not ipaddress.ip_address(host(url)).is_global
    except ValueError:
        return host(url).rpartition(".")[2] in ("localhost", "local", "internal", "lan")


def origin(url: str) -> str:
    """Scheme, host and port as a browser writes them, or "" if this is no plain web address."""
    try:
        parts = urlsplit(url)
        port = parts.port
    except ValueError:
        return ""
    usual = {"http": 80, "https": 443}.get(parts.scheme)
    name = parts.hostname or ""
    plain = all(letter.isalnum() or letter in ".-_:" for letter in name)
    if not (usual and name and plain and url.isprintable()) or "@" in parts.netloc:
        return ""
    name = f"[{name}]" if ":" in name else name
    return f"{parts.scheme}://{name}" + ("" if port in (None, usual) else f":{port}")


def has_unusual_port(url: str) -> bool:
    return bool(origin(url)) and urlsplit(url).port not in (None, 80, 443)


def secure(url: str, what: str) -> str:
    """The address itself, if it is https or stays on this machine."""
    if origin(url).startswith("https:") or (origin(url) and is_loopback(url)):
        return url
    raise LtiError(f"{what} must be an address that starts with https://, and it is '{url[:200]}'.")


def with_query(url: str, **parameters: str) -> str:
    """Add parameters, leaving those that are there as they were written."""
    parts = urlsplit(url)
    query = "&".join(filter(None, (parts.query, urlencode(parameters))))
    return urlunsplit(parts._replace(query=query))


def below(url: str, name: str) -> str:
    """A service under a line item. Moodle's line items have a query, which stays last."""
    parts = urlsplit(url)
    return urlunsplit(parts._replace(path=f"{parts.path.rstrip('/')}/{name}"))
