"""What commands print. No text is ever read as markup or as a terminal code."""

from __future__ import annotations

import json
import os
import re
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum

from rich.console import Console
from rich.table import Table
from rich.text import Text

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_STATUS_STYLES = {"correct": "green", "carried": "cyan", "partial": "yellow", "blank": "dim"}


class Exit(IntEnum):
    OK = 0
    NOT_RIGHT = 1
    BAD_INPUT = 2
    ALREADY_ISSUED = 3
    FAULT = 70
    INTERRUPTED = 130


def _console(*, stderr: bool = False) -> Console:
    console = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not console.is_terminal and "COLUMNS" not in os.environ:
        console.width = 120
    return console


def plain(text: str, style: str = "") -> Text:
    return Text(_CONTROL.sub("\ufffd", text), style=style)


def status(name: str) -> Text:
    return plain(name, _STATUS_STYLES.get(name, "red"))


def say(text: str = "", style: str = "") -> None:
    _console().print(plain(text, style), soft_wrap=True)


def warn(text: str) -> None:
    _console(stderr=True).print(plain("Warning:", "yellow"), plain(text), soft_wrap=True)


def error(text: str) -> None:
    _console(stderr=True).print(plain("Error:", "bold red"), plain(text), soft_wrap=True)


def warn_once() -> Callable[[str], None]:
    """A `warn` that says each thing once, however many batches report it."""
    said: set[str] = set()

    def once(text: str) -> None:
        if text not in said:
            said.add(text)
            warn(text)

    return once


def show_json(data: object) -> None:
    print(json.dumps(data, indent=2))


def show_table(header: Sequence[str], rows: Iterable[Sequence[str | Text]]) -> None:
    table = Table(box=None, pad_edge=False, header_style="bold", show_header=any(header))
    for column, title in enumerate(header):
        table.add_column(title, overflow="fold", no_wrap=column == 0)
    for row in rows:
        table.add_row(*(plain(cell) if isinstance(cell, str) else cell for cell in row))
    _console().print(table)


def show_files(files: Iterable[tuple[str, object]]) -> None:
    """Paths with what they hold. A path is never folded, so that it can be copied."""
    listed = list(files)
    width = max(len(what) for what, _ in listed)
    for what, path in listed:
        say(f"  {what:<{width}}  {path}")


def command_line(*arguments: object) -> str:
    return shlex.join(["eigensheet", *map(str, arguments)])


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """A function of (done, total) that draws a bar, when standard error is a terminal."""
    from rich.progress import MofNCompleteColumn, Progress, SpinnerColumn

    console = _console(stderr=True)
    columns = (SpinnerColumn(), *Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
