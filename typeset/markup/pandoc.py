"""Pandoc, for the commands in a course's own templates that the reader does not know."""

import re
import subprocess
from collections.abc import Callable

from eigensheet.typeset.errors import MarkupError
from eigensheet.typeset.markup.tree import MARK, Content

_OPTIONS = ("--from=latex-auto_identifiers", "--wrap=none", "--sandbox", "--eol=lf")
_ROOT = r"\newcommand{\nthroot}[2]{\sqrt[#1]{#2}}"  # as the reader spells it


def pandoc(name: str, latex: str, macros: str, *options: str) -> tuple[str | None, str]:
    """The output, which is None after a failure, and the log. `name` is what needs pandoc."""
    try:
        import pypandoc

        program = [pypandoc.get_pandoc_path(), *_OPTIONS, *options]
        text = f"{_ROOT}{macros}\n\n{latex}".encode()
        run = subprocess.run(program, input=text, capture_output=True, timeout=10, check=False)
    except subprocess.TimeoutExpired:
        raise MarkupError(f"{name} takes too long to read") from None
    except (ImportError, OSError):
        raise MarkupError(
            f"{name} is not known, and pandoc, which may know it, is missing or cannot run here. "
            r"Define it with \newcommand in templates/macros.tex.j2, use --engine tex for PDFs, "
            "or install pandoc and the Python package pypandoc"
        ) from None
    return None if run.returncode else run.stdout.decode(), run.stderr.decode(errors="replace")


def restored(output: str, parts: list[Content], write: Callable[[Content], str]) -> str:
    """Pandoc's output, with our own parts in place of their marks."""
    return re.sub(rf"{MARK}(\d+){MARK}", lambda mark: write(parts[int(mark[1])]), output)
