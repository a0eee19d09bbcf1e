"""`eigensheet demo`."""

from pathlib import Path
from typing import Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console, options
from eigensheet.commands.options import EngineName


def demo(
    context: typer.Context,
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="A new folder, or that of an earlier demo.")
    ] = Path("eigensheet-demo"),
    engine: options.EngineOption = EngineName.auto,
) -> None:
    """Build and grade homework for a small sample class, and say what to open."""
    from eigensheet.commands import sample_class
    from eigensheet.sheets.manifest import read_manifest

    assignment, roster = folder / "demo.toml", folder / "roster.csv"
    out, submissions, marks = folder / "out", folder / "submissions", folder / "marks"
    if folder.exists() and not sample_class.may_use(folder, assignment):
        raise EigensheetError(f"{folder} holds other files. Name a new folder for the demo.")
    folder.mkdir(parents=True, exist_ok=True)
    assignment.write_text(sample_class.ASSIGNMENT, encoding="utf-8")
    chosen = () if engine is EngineName.auto else ("--engine", engine.value)
    _run(context, "init", folder)
    sample_class.write_roster(roster)
    _run(context, "build", assignment, "--roster", roster, "--out", out, "--reissue", *chosen)
    console.say("\nThe sample students hand in:", "bold")
    console.show_files(sample_class.hand_in(read_manifest(out), submissions))
    _run(context, "grade", out, submissions, "--out", marks, "--show-answers", *chosen)
    console.say("\nOpen these:", "bold")
    console.show_files(
        [
            ("A student's sheet", out / "handouts" / "s001" / "problems.pdf"),
            ("Its worked solution", out / "solutions" / "s001" / "solutions.pdf"),
            ("Right, but not the key", submissions / "s002.txt"),
            ("Feedback on mistakes", marks / "feedback" / "s003.pdf"),
            ("The class's marks", marks / "grades.csv"),
            ("The class report", marks / "report.html"),
        ]
    )
    console.say(f"\nStart your own course with: {console.command_line('init', 'my-course')}")


def _run(context: typer.Context, *arguments: object) -> None:
    console.say(f"\n$ {console.command_line(*arguments)}", "bold cyan")
    root = context.find_root()
    words = [str(argument) for argument in arguments]
    if code := root.command.main(words, root.info_name, standalone_mode=False):
        raise typer.Exit(code)
