"""`eigensheet lti`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console, options
from eigensheet.commands.console import counted
from eigensheet.commands.serve import DatabaseUrl, require_web_extra
from eigensheet.lms.lti import platforms as presets
from eigensheet.lms.lti.addresses import has_unusual_port, is_private

if TYPE_CHECKING:
    from eigensheet.web.site import Site

app = typer.Typer(help="Connect a course to Canvas, Moodle or another LMS.", no_args_is_help=True)

CourseFolder = Annotated[Path, typer.Argument(metavar="COURSE", help="The course folder.")]
BaseUrl = Annotated[str, typer.Option(metavar="URL", help="The tool's public address.")]
_YOUR_ADDRESS = "https://YOUR-ADDRESS"
_FLAGS = {
    "issuer": "--issuer",
    "auth_url": "--auth-url",
    "token_url": "--token-url",
    "jwks_url": "--jwks-url",
}


@app.command("register")
def register(
    course: CourseFolder,
    client_id: Annotated[
        str, typer.Option(metavar="ID", help="The id that the LMS gave the tool.")
    ],
    canvas: Annotated[bool, typer.Option("--canvas", help="Use hosted Canvas's URLs.")] = False,
    moodle: Annotated[str, typer.Option(metavar="URL", help="Use this Moodle site's URLs.")] = "",
    issuer: Annotated[str, typer.Option(metavar="URL", help="The LMS's issuer, exactly.")] = "",
    auth_url: Annotated[str, typer.Option(metavar="URL", help="Its authorization URL.")] = "",
    token_url: Annotated[str, typer.Option(metavar="URL", help="Its access token URL.")] = "",
    jwks_url: Annotated[str, typer.Option(metavar="URL", help="Its public key set URL.")] = "",
    token_audience: Annotated[
        str, typer.Option(metavar="TEXT", help="If the LMS wants another than the token URL.")
    ] = "",
    deployment: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Accept only this deployment. Repeat it for more."),
    ] = None,
    name: Annotated[str, typer.Option(metavar="TEXT", help="What to call the LMS.")] = "",
    base_url: BaseUrl = "",
    database: DatabaseUrl = None,
) -> None:
    """Register an LMS by hand. The same issuer and client id again replace the details."""
    if canvas and moodle:
        raise EigensheetError("Give --canvas or --moodle, not both.")
    preset = presets.canvas() if canvas else presets.moodle(moodle) if moodle else None
    given = dict(zip(_FLAGS, (issuer, auth_url, token_url, jwks_url), strict=True))
    urls = asdict(preset) if preset else {}
    urls |= {key: url.strip() for key, url in given.items() if url.strip()}
    if missing := [flag for key, flag in _FLAGS.items() if key not in urls]:
        raise EigensheetError(f"Give {', '.join(missing)}, or else --canvas or --moodle URL.")
    if not client_id.strip():
        raise EigensheetError("--client-id is empty. Give the id that the LMS shows for the tool.")
    endpoints = presets.Endpoints(**urls | {"token_audience": token_audience})
    deployments = tuple(filter(None, map(str.strip, deployment or ())))
    with _opened(course, database, base_url) as site, site.db.transaction() as tx:
        from eigensheet.web.lti.registering import store

        platform = store(tx, presets.Registration(endpoints, client_id.strip(), deployments), name)
    console.say(f"Registered {platform.name} with the client id {platform.client_id}.")
    console.say("The LMS needs these addresses of the tool:")
    routes = {"Login": "login", "Launch, redirect and Deep Linking": "launch", "Key set": "jwks"}
    tool = site.base_url or _YOUR_ADDRESS
    console.show_files((what, f"{tool}/lti/{route}") for what, route in routes.items())
    if not presets.is_canvas(endpoints.issuer):
        _warn_if_out_of_reach(site.base_url)


@app.command("remove")
def remove(
    course: CourseFolder,
    client_id: Annotated[str, typer.Option(metavar="ID", help="As `lti list` shows it.")],
    issuer: Annotated[
        str, typer.Option(metavar="URL", help="If two LMSs have the same client id.")
    ] = "",
    database: DatabaseUrl = None,
) -> None:
    """Remove a registration. Nobody can come in from that LMS, and all marks are kept."""
    with _opened(course, database) as site, site.db.transaction() as tx:
        from eigensheet.web.store import platforms

        known = platforms.platforms(tx, issuer.strip() or None)
        found = [one for one in known if one.client_id == client_id.strip()]
        if not found:
            raise EigensheetError(
                f"No LMS{f' of the issuer {issuer}' if issuer else ''} is registered with the "
                f"client id '{client_id}'. See eigensheet lti list."
            )
        if found[1:]:
            issuers = " or ".join(one.issuer for one in found)
            raise EigensheetError(f"Several LMSs have that client id. Add --issuer {issuers}.")
        platforms.remove(tx, found[0].id)
    console.say(f"Removed {found[0].name}, with the client id {found[0].client_id}.")
    console.say("Its marks stay in the gradebook. Registering it again brings its courses back.")


@app.command("invite")
def invite(
    course: CourseFolder,
    days: Annotated[int, typer.Option(min=1, max=90, metavar="N", help="How long it lasts.")] = 7,
    base_url: BaseUrl = "",
    database: DatabaseUrl = None,
) -> None:
    """Make an address with which one LMS can register itself (dynamic registration)."""
    with _opened(course, database, base_url) as site:
        from eigensheet.web.lti import registering

        path = registering.invite(site, timedelta(days=days))
    console.say(f"Paste this into the LMS. It works once, within {counted(days, 'day')}:")
    console.say((site.base_url or _YOUR_ADDRESS) + path)
    _warn_if_out_of_reach(site.base_url)


def _warn_if_out_of_reach(base_url: str) -> None:
    if base_url and (is_private(base_url) or has_unusual_port(base_url)):
        console.warn(f"Scores may not arrive from {base_url}. {presets.MOODLE_BLOCKS}")


@app.command("list")
def list_platforms(
    course: CourseFolder, database: DatabaseUrl = None, as_json: options.Json = False
) -> None:
    """Show the registered LMSs, and the deployments and courses that have launched."""
    with _opened(course, database) as site, site.db.reading() as tx:
        from eigensheet.web.store import people, platforms

        groups, found = people.groups(tx), platforms.platforms(tx)
    rows: list[dict[str, Any]] = []
    for platform in found:
        theirs = [group for group in groups if group.platform_id == platform.id]
        seen = sorted({group.deployment_id for group in theirs})
        courses = [group.title or group.context_id for group in theirs]
        rows.append(asdict(platform) | {"deployments_seen": seen, "courses": courses})
    if as_json:
        return console.show_json(rows)
    if not rows:
        console.say("No LMS is registered. Use eigensheet lti invite, or eigensheet lti register.")
    for row in rows:
        console.say(row["name"], "bold")
        console.show_files(
            {
                "Issuer": row["issuer"],
                "Client id": row["client_id"],
                "Deployments accepted": ", ".join(row["deployments"]) or "any that the LMS signs",
                "Deployments seen": ", ".join(row["deployments_seen"]) or "none",
                "Courses": ", ".join(row["courses"]) or "none",
            }.items()
        )


@contextmanager
def _opened(course: Path, database: str | None, base_url: str = "") -> Iterator[Site]:
    require_web_extra()
    from eigensheet.web.listening import public_address
    from eigensheet.web.server import open_site

    site = open_site(course, database_url=database, base_url=public_address(base_url))
    try:
        yield site
    finally:
        site.db.close()
