"""What a worker does unasked: it takes up edits to the course folder, and acts on deadlines."""

from __future__ import annotations

import logging
import threading
from datetime import timedelta

from starlette.concurrency import run_in_threadpool
from starlette.types import ASGIApp, Receive, Scope, Send

from eigensheet.web import deadlines, following
from eigensheet.web.course_folder import Contents
from eigensheet.web.enrolment import enrol_roster
from eigensheet.web.private_files import write_links
from eigensheet.web.site import Site

_SECONDS_BETWEEN_PASSES = 2
_SECONDS_AFTER_A_FAULT = 30
_SECONDS_A_PAGE_WAITS = 3
_FOR_OTHER_WORKERS = timedelta(seconds=60)

log = logging.getLogger("eigensheet.web")


class Upkeep:
    """Until `start`, the requests do all of it themselves."""

    def __init__(self, site: Site, origin: str | None = None, workers: int = 1) -> None:
        """With an `origin`, links.csv follows the roster."""
        self._site, self._origin = site, origin
        # Another worker may still be marking what was submitted in time.
        self._grace = _FOR_OTHER_WORKERS if workers > 1 else timedelta()
        self._first = site.shelf.contents
        self._followed: Contents | None = None
        self._following = threading.Lock()
        self._stopping = threading.Event()
        self._threads: list[threading.Thread] = []

    def start(self) -> None:
        self._stopping.clear()
        self._threads = [threading.Thread(target=self._work, name="upkeep", daemon=True)]
        self._threads[0].start()

    def stop(self) -> None:
        self._stopping.set()
        while self._threads:
            self._threads.pop().join(_SECONDS_A_PAGE_WAITS)

    def is_behind(self) -> bool:
        shelf = self._site.shelf
        return not self._threads or shelf.contents is not self._followed or shelf.is_stale()

    def before_a_request(self) -> None:
        """A request sees the folder as it is now. It waits only briefly for a class's new marks."""
        if not self._threads:
            self.catch_up()
            return
        self._site.shelf.refresh(if_stale=True)
        if not self._following.locked():
            follower = threading.Thread(target=self.follow, name="following", daemon=True)
            follower.start()
            follower.join(_SECONDS_A_PAGE_WAITS)

    def catch_up(self) -> None:
        self._site.shelf.refresh(if_stale=True)
        self.follow()
        deadlines.settle_all(self._site, self._grace)

    def follow(self) -> None:
        """Bring the class list, the marking processes and the open sheets up to the shelf."""
        site = self._site
        with self._following:
            before, now = self._followed or self._first, site.shelf.contents
            if now is self._followed:
                return
            for fault in set(now.faults.values()) - set(before.faults.values()):
                log.warning("%s", fault)
            if now.roster != before.roster:
                _, students = enrol_roster(site)
                if self._origin is not None:
                    write_links(site, students, self._origin)
            has_other_families = now.families != before.families
            if has_other_families and (count := len(site.markers)):
                site.markers.stop()
                site.markers.start(count)
            for name, assignment in now.assignments.items():
                is_edited = has_other_families or assignment != before.assignments.get(name)
                if assignment.is_served and (is_edited or self._followed is None):
                    following.follow(site, assignment)
            self._followed = now

    def _work(self) -> None:
        pause = 0
        while not self._stopping.wait(pause):
            try:
                self.catch_up()
                pause = _SECONDS_BETWEEN_PASSES
            except Exception:
                log.exception("Edits and deadlines could not be acted on, and will be tried again")
                pause = _SECONDS_AFTER_A_FAULT


class KeptUp:
    """Middleware. Previews are too many to look at the folder for, and static files need not."""

    def __init__(self, app: ASGIApp, site: Site, upkeep: Upkeep) -> None:
        self._app, self._site, self._upkeep = app, site, upkeep

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "")
        if scope.get("method") == "POST" and path.startswith("/s/"):
            with self._site.arrivals.under_way(self._site.now()):
                await self._serve(path, scope, receive, send)
        else:
            await self._serve(path, scope, receive, send)

    async def _serve(self, path: str, scope: Scope, receive: Receive, send: Send) -> None:
        is_light = path.startswith(("/static/", "/healthz")) or path.endswith("/preview")
        if path and not is_light and self._upkeep.is_behind():
            try:
                await run_in_threadpool(self._upkeep.before_a_request)
            except Exception:
                log.exception("The course is served as it was, as an edit could not be taken up")
        await self._app(scope, receive, send)
