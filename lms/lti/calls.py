"""Every outgoing call: limited in time and size, and never redirected."""

from __future__ import annotations

import json
import time
from contextlib import suppress
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from html.parser import HTMLParser
from http.cookiejar import DefaultCookiePolicy
from typing import Any

import httpx

from eigensheet.lms.lti.addresses import secure
from eigensheet.lms.lti.errors import LtiError, ServerFault, Unavailable

TIMEOUT = 10
"""Seconds for connecting, for each read, and for the whole of a reply's body."""
MOST_BYTES = 4_000_000
_MOST_PAGE_BYTES = 100_000
_LONGEST_WAIT = 24 * 3600


@dataclass(frozen=True)
class Reply:
    status: int
    headers: httpx.Headers
    body: bytes
    next_page: str

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300

    def json(self) -> Any:
        try:
            return json.loads(self.body)
        except (ValueError, RecursionError):
            raise Unavailable("The LMS sent a reply that is not JSON.") from None

    @property
    def summary(self) -> str:
        """The status and the start of the platform's own words."""
        words = _Page().words(self.body[:_MOST_PAGE_BYTES].decode(errors="replace"))
        words = "".join(filter(str.isprintable, " ".join(words.split())))[:200]
        return f"HTTP {self.status}: {words}" if words else f"HTTP {self.status}"


class _Page(HTMLParser):
    """What a reader would see of an error page: its alert if it has one, and never its scripts."""

    def __init__(self) -> None:
        super().__init__()
        self._seen: list[str] = []
        self._alert_at: int | None = None
        self._in_code = False

    def words(self, source: str) -> str:
        with suppress(AssertionError):  # How the parser refuses a malformed declaration.
            self.feed(source + "<br>")
        at = self._alert_at
        return " ".join(self._seen if at is None else self._seen[at : at + 1])

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._in_code = tag in ("script", "style")
        if self._alert_at is None and any("alert-danger" in (value or "") for _, value in attrs):
            self._alert_at = len(self._seen)

    def handle_endtag(self, tag: str) -> None:
        self._in_code = False

    def handle_data(self, data: str) -> None:
        if data.strip() and not self._in_code:
            self._seen.append(data)


class Caller:
    def __init__(self, transport: httpx.BaseTransport | None = None) -> None:
        self._client = httpx.Client(
            transport=transport,
            timeout=TIMEOUT,
            follow_redirects=False,
            headers={"User-Agent": "Eigensheet", "Accept-Encoding": "identity"},
        )
        # One client serves every registration, so it must carry nothing from call to call.
        self._client.cookies.jar.set_policy(DefaultCookiePolicy(allowed_domains=()))

    def call(self, method: str, url: str, **options: Any) -> Reply:
        """The reply, unless it is an outage or throttling, which raise Unavailable."""
        secure(url, "An address of the LMS")
        body = bytearray()
        try:
            with self._client.stream(method, url, **options) as response:
                deadline = time.monotonic() + TIMEOUT
                for chunk in response.iter_bytes():
                    body += chunk
                    if len(body) > MOST_BYTES:
                        raise LtiError(f"The LMS sent a reply of more than {MOST_BYTES} bytes.")
                    if time.monotonic() > deadline:
                        raise httpx.ReadTimeout("the reply is too slow")
        except httpx.TimeoutException:
            raise Unavailable("The LMS did not answer in time.") from None
        except httpx.HTTPError as error:
            raise Unavailable(f"The LMS could not be reached ({error}).") from None
        except (httpx.InvalidURL, UnicodeError):
            raise LtiError("The LMS gave an address or a token that cannot be used.") from None
        following = response.links.get("next", {}).get("url", "")
        reply = Reply(response.status_code, response.headers, bytes(body), following)
        if _is_throttled(reply):
            raise Unavailable("The LMS asked for fewer requests.", _wait(reply))
        if reply.status >= 500 or reply.status == 408:
            kind = ServerFault if reply.status == 500 else Unavailable
            raise kind(f"The LMS is out of service (HTTP {reply.status}).", _wait(reply))
        return reply

    def close(self) -> None:
        self._client.close()


def _is_throttled(reply: Reply) -> bool:
    """Canvas may throttle with 403, and then says so in a header or in the body."""
    if reply.status != 403:
        return reply.status == 429
    try:
        spent = float(reply.headers.get("X-Rate-Limit-Remaining", "1")) <= 0
    except ValueError:
        spent = False
    return spent or b"rate limit exceeded" in reply.body.lower()


def _wait(reply: Reply) -> float:
    """Retry-After is a number of seconds or a date."""
    asked = reply.headers.get("Retry-After", "").strip()
    try:
        seconds = (
            int(asked)
            if asked.isdigit()
            else parsedate_to_datetime(asked).timestamp() - time.time()
        )
    except (ValueError, OverflowError):
        return 0
    return min(max(seconds, 0), _LONGEST_WAIT)
