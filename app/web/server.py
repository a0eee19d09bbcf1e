"""The web application of one course."""

from __future__ import annotations

import secrets
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager
from datetime import datetime, timezone
from pathlib import Path

from fastapi import APIRouter, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse, PlainTextResponse, Response
from sqlalchemy.exc import OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from starlette.exceptions import HTTPException

from eigensheet.course.families import require_course
from eigensheet.course.settings import read_course
from eigensheet.web import (
    alike,
    foresight,
    instructor,
    lti,
    mathematics,
    own_marks,
    practice,
    student,
)
from eigensheet.web.enrolment import enrol_roster
from eigensheet.web.errors import Refused
from eigensheet.web.guards import Guards, log, refusal
from eigensheet.web.last_good import LiveFolder
from eigensheet.web.private_files import local_database
from eigensheet.web.shelf import Shelf
from eigensheet.web.site import Site
from eigensheet.web.store import Database, StoreError, deadlines, settings
from eigensheet.web.upkeep import KeptUp, Upkeep

_STATIC_FOLDER = Path(__file__).with_name("static")
_STATIC_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_DATABASE_FAULTS = (OperationalError, PoolTimeout, StoreError)
_NO_SUCH_PAGE = "There is no such page. Check that the link is complete."


def open_site(
    course_folder: Path,
    *,
    database_url: str | None = None,
    base_url: str = "",
    now: Callable[[], datetime] | None = None,
    roster: Path | None = None,
    practice: bool = True,
    headers: Mapping[str, str] | None = None,
) -> Site:
    """Read the course, bring the database up to date, and make the signing key if there is none."""
    require_course(course_folder)
    read_course(course_folder)  # A folder that cannot be served gets no database.
    db = Database(database_url or local_database(course_folder))
    db.migrate()
    clock = now or (lambda: datetime.now(timezone.utc))
    with db.transaction() as tx:
        key = settings.secret(tx, "session-key", lambda: secrets.token_hex(32))
        deadlines.begin(tx, clock())
    shelf = Shelf(LiveFolder(course_folder, db, roster, headers), db)
    return Site(db, shelf, base_url.rstrip("/"), clock, key.encode(), practice)


def create_app(
    course_folder: Path,
    *,
    database_url: str | None = None,
    base_url: str = "",
    now: Callable[[], datetime] | None = None,
    passback: bool = True,
    roster: Path | None = None,
    practice: bool = True,
) -> FastAPI:
    site = open_site(
        course_folder,
        database_url=database_url,
        base_url=base_url,
        now=now,
        roster=roster,
        practice=practice,
    )
    enrol_roster(site)
    upkeep = Upkeep(site)
    upkeep.follow()
    return app_of(site, passback=passback, upkeep=upkeep)


def app_of(
    site: Site, *, passback: bool = True, markers: int = 0, upkeep: Upkeep | None = None
) -> FastAPI:
    """With no `markers`, submissions are marked in this process."""
    upkeep = upkeep or Upkeep(site)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        site.markers.start(markers)
        stop = lti.start_passback(site) if passback else None
        rest = None
        if site.practice and markers:
            rest = foresight.start(lambda: site.shelf.contents, site.db, site.precedence.is_busy)
        upkeep.start()
        yield
        upkeep.stop()
        if rest:
            rest()
        if stop:
            stop()
        site.markers.stop()

    async def refuse(request: Request, error: Exception) -> Response:
        return refusal(site, request, _as_refused(error))

    app = FastAPI(lifespan=lifespan, openapi_url=None)
    app.state.site = site
    app.add_middleware(KeptUp, site=site, upkeep=upkeep)
    app.add_middleware(Guards, site=site)
    for kind in (Refused, HTTPException, RequestValidationError, *_DATABASE_FAULTS):
        app.add_exception_handler(kind, refuse)
    for router in (mathematics.router, alike.router, own_marks.router):
        app.include_router(router)
    for router in (_plain_routes(), student.router, practice.router, instructor.router, lti.router):
        app.include_router(router)
    return app


def _as_refused(error: Exception) -> Refused:
    if isinstance(error, Refused):
        return error
    if isinstance(error, _DATABASE_FAULTS):
        log.error("The database did not answer: %s", getattr(error, "orig", error))
        return Refused(503, "The server cannot reach its database. Try again in a minute.")
    if isinstance(error, HTTPException) and error.status_code in (404, 405):
        return Refused(error.status_code, _NO_SUCH_PAGE)
    return Refused(400, "The request is incomplete. Go back, reload the page and try again.")


def _plain_routes() -> APIRouter:
    router = APIRouter()
    files = {path.name: path for path in _STATIC_FOLDER.iterdir() if path.suffix in _STATIC_TYPES}

    @router.api_route("/healthz", methods=["GET", "HEAD"])
    async def health() -> Response:
        return PlainTextResponse("ok")

    @router.get("/static/{name}")
    async def static(name: str) -> Response:
        if name not in files:
            raise Refused(404, _NO_SUCH_PAGE)
        headers = {"Cache-Control": "max-age=600"}
        return FileResponse(files[name], 200, headers, _STATIC_TYPES[files[name].suffix])

    return router
