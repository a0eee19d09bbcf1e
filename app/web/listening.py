"""The server's socket and its worker processes."""

from __future__ import annotations

import errno
import gc
import ipaddress
import json
import os
import socket
import sys
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import uvicorn
from fastapi import FastAPI
from uvicorn.supervisors import Multiprocess

from eigensheet.algebra.errors import EigensheetError
from eigensheet.runs.workers import cores
from eigensheet.web.markers import LOG_FORMAT, MOST_MARKERS
from eigensheet.web.server import app_of, open_site
from eigensheet.web.site import Site
from eigensheet.web.upkeep import Upkeep

_FOR_WORKERS = "EIGENSHEET_WORKER_OPTIONS"
_BACKLOG = 2048
_LOGGING: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"timed": {"format": LOG_FORMAT}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "timed"}},
    "loggers": {
        "eigensheet": {"handlers": ["stderr"], "level": "INFO"},
        "uvicorn": {"handlers": ["stderr"], "level": "WARNING"},
    },
}


@dataclass(frozen=True)
class Options:
    """All that a worker needs to open the same site."""

    course: Path | str
    database_url: str | None
    base_url: str
    roster: Path | str | None
    practice: bool
    workers: int = 1
    headers: dict[str, str] | None = None
    origin: str | None = None
    """The address that is listened on."""

    def open(self) -> Site:
        return open_site(
            Path(self.course),
            database_url=self.database_url,
            base_url=self.base_url,
            roster=Path(self.roster) if self.roster else None,
            practice=self.practice,
            headers=self.headers,
        )

    def app(self, site: Site) -> FastAPI:
        """The workers share the cores out among their marking processes."""
        markers = max(1, min(cores() // self.workers, MOST_MARKERS))
        return app_of(site, markers=markers, upkeep=Upkeep(site, self.origin, self.workers))


def public_address(url: str) -> str:
    """`--base-url`, checked and with no final slash."""
    if not url:
        return ""
    with suppress(ValueError):
        parts = urlsplit(url.strip())
        extras = parts.path.strip("/") or parts.query or parts.fragment or parts.username
        has_host = parts.hostname and " " not in parts.netloc and parts.port != 0
        if parts.scheme in ("http", "https") and has_host and not extras:
            return f"{parts.scheme}://{parts.netloc}"
    raise EigensheetError(
        f"--base-url is '{url}'. Give the scheme and host with no path, such as "
        "https://homework.example.edu"
    )


def listen(host: str, port: int) -> socket.socket:
    """Taken before anything is written or printed, so that a second start changes nothing."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=_BACKLOG)
    except (OSError, TypeError) as error:
        number = getattr(error, "errno", None)
        if number == errno.EADDRINUSE:
            message = f"Port {port} is in use. Stop what uses it, or choose another with --port."
        elif number == errno.EACCES:
            message = f"You may not use port {port}. Choose one above 1023 with --port."
        else:
            message = f"'{host}' is not an address of this machine. Leave out --host, or fix it."
        raise EigensheetError(message) from None
    # Connections inherit this. Without it, each reply on a kept connection waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def is_loopback(listener: socket.socket) -> bool:
    return ipaddress.ip_address(listener.getsockname()[0]).is_loopback


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    if ipaddress.ip_address(host).is_unspecified:
        host = socket.gethostname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def run(site: Site, options: Options, listener: socket.socket) -> None:
    """Serve until interrupted. Uvicorn's access log is off, since paths hold tokens."""
    workers, options = options.workers, replace(options, origin=address_of(listener))
    config = uvicorn.Config(
        options.app(site) if workers == 1 else f"{__name__}:{worker_app.__name__}",
        factory=workers > 1,
        workers=workers,
        access_log=False,
        log_config=_LOGGING,
        server_header=False,
        ws="none",
        backlog=_BACKLOG,
        timeout_graceful_shutdown=10,
        timeout_worker_healthcheck=60,
    )
    with suppress(KeyboardInterrupt):
        if workers == 1:
            _favour_short_requests()
            uvicorn.Server(config).run([listener])
        else:
            site.db.close()
            os.environ[_FOR_WORKERS] = json.dumps(asdict(options), default=str)
            Multiprocess(config, sockets=[listener]).run()


def worker_app() -> FastAPI:
    _favour_short_requests()
    options = Options(**json.loads(os.environ[_FOR_WORKERS]))
    return options.app(options.open())


def _favour_short_requests() -> None:
    """Keep previews quick while another thread makes a page.

    A preview gives up the interpreter lock at each query and each change of thread, and by default
    waits 5 ms to get it back. A full garbage collection stops all threads while it walks every
    cached problem, so it is made rare.
    """
    sys.setswitchinterval(0.0005)
    gc.set_threshold(5000, 10, 100)
