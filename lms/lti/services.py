"""Calls to a platform's services, with access tokens."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from typing import Any
from urllib.parse import urljoin

from eigensheet.lms.lti.addresses import origin
from eigensheet.lms.lti.calls import Caller, Reply
from eigensheet.lms.lti.errors import LtiError, ServerFault, Unavailable
from eigensheet.lms.lti.keys import ToolKey
from eigensheet.lms.lti.platforms import MOODLE_BLOCKS, Registration, is_canvas
from eigensheet.lms.lti.vocabulary import text

MOST_PAGES = 400


class Services:
    def __init__(
        self, caller: Caller, key: ToolKey, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._caller = caller
        self._key = key
        self._clock = clock
        self._tokens: dict[object, tuple[str, float]] = {}
        self._locks: dict[object, threading.Lock] = {}

    def call(
        self,
        registration: Registration,
        scope: str,
        method: str,
        url: str,
        media_type: str,
        body: object = None,
    ) -> Reply:
        """Call a service. A token that is refused is replaced, once.

        Of several scopes, only the first is asked for again if the platform refuses them.
        """
        headers = {"Accept": media_type} if body is None else {"Content-Type": media_type}
        token = ""
        for _ in range(2):
            token = self._token(registration, scope, refused=token)
            headers["Authorization"] = f"Bearer {token}"
            reply = self._caller.call(method, url, headers=headers, json=body)
            if reply.status != 401:
                break
        return reply

    def pages(
        self, registration: Registration, scope: str, url: str, media_type: str, what: str
    ) -> Iterator[Any]:
        """Every page of a list. The token goes to no other origin than the first page's."""
        home = origin(url)
        seen: set[str] = set()
        while url not in seen and len(seen) < MOST_PAGES:
            seen.add(url)
            reply = self.call(registration, scope, "GET", url, media_type)
            if not reply.ok:
                raise LtiError(f"The LMS refused to show {what} ({reply.summary}).")
            yield reply.json()
            if not reply.next_page:
                return
            relative = reply.next_page.startswith(("/", "?"))
            url = urljoin(url, reply.next_page) if relative else reply.next_page
            if origin(url) != home:
                raise LtiError(f"The LMS continues {what} on another host, which is not followed.")
        raise LtiError(f"The pages of {what} do not end.")

    def _token(self, registration: Registration, scope: str, refused: str) -> str:
        name = (registration.endpoints, registration.client_id, scope)
        with self._locks.setdefault(name, threading.Lock()):
            token, expires = self._tokens.get(name, ("", 0.0))
            if not token or token == refused or self._clock() >= expires:
                token, lifetime = self._new_token(registration, scope)
                self._tokens[name] = token, self._clock() + 0.9 * lifetime
            return token

    def _new_token(self, registration: Registration, scope: str) -> tuple[str, int]:
        endpoints, client = registration.endpoints, registration.client_id
        audience = endpoints.token_audience or endpoints.token_url
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": self._key.sign({"iss": client, "sub": client, "aud": audience}),
            "scope": scope,
        }
        try:
            reply = self._caller.call("POST", endpoints.token_url, data=form)
        except ServerFault as fault:
            raise Unavailable(f"{fault} {_check_access(registration)}", fault.wait) from None
        if not reply.ok and b"invalid_scope" in reply.body and " " in scope:
            return self._new_token(registration, scope.split()[0])
        grant = reply.json() if reply.ok else None
        if not (token := text(grant, "access_token")):
            advice = _check_access(registration)
            raise Unavailable(f"The LMS gave the tool no access. {advice} ({reply.summary})")
        lifetime = text(grant, "expires_in")
        return token, int(lifetime[:9]) if lifetime.isdecimal() else 3600


def _check_access(registration: Registration) -> str:
    """A platform that cannot fetch our key set may refuse a token, or may fail outright."""
    advice = (
        "Check that the tool is enabled there, that it may use this service, and that the LMS can "
        "reach /lti/jwks."
    )
    return advice if is_canvas(registration.endpoints.issuer) else f"{advice} {MOODLE_BLOCKS}"
