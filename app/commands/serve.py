"""`eigensheet serve`."""

from __future__ import annotations

from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console
from eigensheet.commands.console import counted
from eigensheet.commands.options import Headers, headers

if TYPE_CHECKING:
    from eigensheet.web.site import Site

_EXTRA = ("alembic", "fastapi", "httpx", "jwt", "python_multipart", "sqlalchemy", "uvicorn")

DatabaseUrl = Annotated[
    str | None,
    typer.Option(
        metavar="URL",
        envvar="EIGENSHEET_DATABASE_URL",
        help="Such as postgresql://user:password@host/name. By default, SQLite in the course.",
    ),
]


def require_web_extra() -> None:
    if missing := [name for name in _EXTRA if find_spec(name) is None]:
        raise EigensheetError(
            f"This needs the extra `web`, as {missing[0]} is not installed. In Eigensheet's "
            "folder, run: pip install '.[web]'"
        )


def serve(
    course: Annotated[Path, typer.Argument(metavar="COURSE", help="The course folder.")],
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")
    ] = 8000,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="The address to listen on.")
    ] = "127.0.0.1",
    database: DatabaseUrl = None,
    workers: Annotated[
        int, typer.Option(min=1, max=64, metavar="N", help="Processes that answer requests.")
    ] = 1,
    base_url: Annotated[
        str, typer.Option(metavar="URL", help="The public address, if a proxy is in front.")
    ] = "",
    roster: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Who gets a personal link. By default, roster.csv."),
    ] = None,
    no_practice: Annotated[
        bool, typer.Option("--no-practice", help="Leave out the practice pages.")
    ] = False,
    header: Headers = None,
) -> None:
    """Serve a course on the web: practice, personal links, and LTI 1.3 for an LMS."""
    require_web_extra()
    from eigensheet.web import enrolment, listening, private_files, sessions

    public = listening.public_address(base_url)
    options = listening.Options(
        course, database, public, roster, not no_practice, workers, headers(header)
    )
    with listening.listen(host, port) as listener:
        site = options.open()
        instructor, students = enrolment.enrol_roster(site)
        for warning in (*site.shelf.contents.warnings, *site.shelf.outdated()):
            console.warn(warning)
        if left := enrolment.locked_out(site, instructor.group_id):
            console.warn(
                f"Not on this roster, so their links do not work: {', '.join(left[:5])}"
                f"{' and others' * (len(left) > 5)}. If you meant another, name it with --roster."
            )
        local = listening.address_of(listener)
        if not (site.base_url.startswith("https:") or listening.is_loopback(listener)):
            console.warn("Links and marks cross the network unencrypted. Serve behind HTTPS.")
        origin = "" if site.base_url else local
        places: list[tuple[str, object]] = [
            ("Practice" if site.practice else "Home page", f"{site.base_url or local}/"),
            ("Instructor, private", origin + sessions.personal_link(site, instructor)),
        ]
        links = private_files.write_links(site, students, origin)
        if students:
            places.append((f"Links for {counted(len(students), 'student')}", links))
        _announce(site, local, places)
        listening.run(site, options, listener)


def _announce(site: Site, address: str, places: list[tuple[str, object]]) -> None:
    served = site.shelf.assignments()
    title = site.course.title or site.course.folder
    console.say(f"{title}: serving {counted(len(served), 'assignment')} at {address}")
    console.show_files(places)
    if undated := sum(not (one.schedule.opens or one.schedule.due) for one in served.values()):
        console.say(f"Open now and for good, having no dates: {counted(undated, 'assignment')}.")
    if exams := [name for name in site.shelf.contents.assignments if name not in served]:
        console.say(f"Exams with no [web] table are not served: {', '.join(exams)}.")
    console.say("Press Ctrl+C to stop.")
