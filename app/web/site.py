"""What every route needs: the course, the database, the clock and the pages."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Annotated

import jinja2
from fastapi import Depends, Request
from fastapi.responses import HTMLResponse

from eigensheet.course.settings import Course
from eigensheet.typeset.html.formulas import titled
from eigensheet.typeset.html.labels import label_html, name_html
from eigensheet.web.arrivals import Arrivals
from eigensheet.web.markers import Markers
from eigensheet.web.navigation import navigation
from eigensheet.web.precedence import Precedence
from eigensheet.web.shelf import Shelf
from eigensheet.web.store import Database

_PAGES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("pages")),
    autoescape=True,
    auto_reload=False,
    trim_blocks=True,
    lstrip_blocks=True,
)
_PAGES.filters["titled"] = titled
_PAGES.filters["label"] = label_html
_PAGES.filters["name"] = name_html


@dataclass(frozen=True)
class Site:
    db: Database
    shelf: Shelf
    base_url: str
    """The public address with no final slash, or empty to take it from each request."""
    now: Callable[[], datetime]
    signing_key: bytes = field(repr=False)
    practice: bool = True
    markers: Markers = field(default_factory=Markers)
    precedence: Precedence = field(default_factory=Precedence)
    arrivals: Arrivals = field(default_factory=Arrivals)

    @property
    def course(self) -> Course:
        return self.shelf.contents.course

    def url(self, request: Request, path: str) -> str:
        return (self.base_url or str(request.base_url).rstrip("/")) + path

    def page(
        self, request: Request, template: str, /, status: int = 200, **context: object
    ) -> HTMLResponse:
        """A template of `pages/`, which also sees `site`, `course`, `request` and `nav`."""
        nav = navigation(request, practice=self.practice)
        shared = {"site": self, "course": self.course, "request": request, "nav": nav}
        html = _PAGES.get_template(template).render(shared | context)
        return HTMLResponse(html.encode(errors="replace"), status)


async def _site_of(request: Request) -> Site:
    return request.app.state.site


TheSite = Annotated[Site, Depends(_site_of)]
