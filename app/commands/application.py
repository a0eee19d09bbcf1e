"""The subcommands of `eigensheet`, each from a module beside this one."""

from __future__ import annotations

from typing import Annotated

import typer

from eigensheet import __version__
from eigensheet.commands import (
    audit,
    build,
    catalogue,
    check,
    console,
    demo,
    export,
    grade,
    gradebook,
    init,
    list_families,
    lti,
    new_family,
    regenerate,
    serve,
    show,
)

app = typer.Typer(
    help="Homework, worked solutions and exact marks for linear systems and control.\n\n"
    "New here? Try: eigensheet demo",
    epilog="Exit codes: 0 done; 1 an answer is not right (check), a fault was found (audit) or "
    "something was flagged (--strict); "
    "2 bad input; 3 a rebuild would change issued sheets; 70 a fault in "
    "Eigensheet; 130 interrupted.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
    context_settings={"help_option_names": ["-h", "--help"]},
)

app.command("demo")(demo.demo)
app.command("init")(init.init)
app.command("list")(list_families.list_families)
app.command("show")(show.show)
app.command("check")(check.check)
app.command("build")(build.build)
app.command("regenerate")(regenerate.regenerate)
app.command("grade")(grade.grade)
app.command("gradebook")(gradebook.gradebook)
app.add_typer(export.app, name="export")
app.command("serve")(serve.serve)
app.add_typer(lti.app, name="lti")
app.command("new-family")(new_family.new_family)
app.command("catalogue")(catalogue.catalogue)
app.command("audit")(audit.audit)


def _print_version(wanted: bool) -> None:
    if wanted:
        console.say(f"eigensheet {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Options that come before the command."""
