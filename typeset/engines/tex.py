"""The TeX route: many documents in one run, and the PDF split afterwards."""

from __future__ import annotations

import io
import os
import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from eigensheet.typeset.engines.brackets import with_unbroken_brackets
from eigensheet.typeset.engines.document import Document, Printed, past_margin
from eigensheet.typeset.engines.heights import with_rows_tied
from eigensheet.typeset.engines.lettering import font_warnings, lettered
from eigensheet.typeset.errors import TypesetError

PROGRAMS = ("pdflatex", "xelatex", "lualatex")
_SECONDS = 300
_TOLERANCE = 2.0
_FINISHED = re.compile(r"^eigensheet: sheet of (\d+) pages$", re.MULTILINE)
_PAGE = "eigensheet: page done"
_OVERFULL = re.compile(r"^Overfull \\[hv]box \(([\d.]+)pt too", re.MULTILINE)
_ERROR = re.compile(r"^!(?: LaTeX Error:)? ?(.*)", re.MULTILINE)
_REFUSED = re.compile(r"Not reading from (.+) \(openin_any")
_MISSING = re.compile(r"File `(.*\.(?:sty|cls|def|fd|tex))' not found|Font (.*) not (?:load|found)")


class Incomplete(TypesetError):
    """The TeX installation lacks a package or a font, or does not start."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.cause}. Install what is missing, or use --engine embedded."


def latex_files(documents: Sequence[Document]) -> tuple[str, dict[str, bytes]]:
    """One LaTeX source for documents of one style, and the files that it includes."""
    files = {f"{f.name}.pdf": f.pdf() for document in documents for f in document.figures}
    style = documents[0].style
    sheets = [f"{document.opening}\n\n{document.body}\n\n\\finishsheet" for document in documents]
    body = lettered(with_rows_tied(with_unbroken_brackets("\n\n".join(sheets))), files)
    return f"{style.tex}\n{style.macros}\n\\begin{{document}}\n{body}\n\\end{{document}}\n", files


def typeset(documents: Sequence[Document], program: str) -> list[Printed]:
    source, files = latex_files(documents)
    with tempfile.TemporaryDirectory(prefix="eigensheet-") as name:
        folder = Path(name)
        for file, content in {**files, "sheets.tex": source.encode()}.items():
            (folder / file).write_bytes(content)
        succeeded, log = _run(program, folder, documents[0].style.is_overridden)
        if not succeeded:
            raise _failure(log, documents, Path(program).name)
        parts = _FINISHED.split(log)
        logs, counts = parts[:-1:2], [int(count) for count in parts[1::2]]
        if len(counts) != len(documents):
            raise TypesetError(
                f"TeX stopped inside {documents[min(len(counts), len(documents) - 1)].name}. A "
                r"layout holds only the body of a document: take \end{document} out of it."
            )
        pdfs = _split(folder / "sheets.pdf", counts)
    return [
        Printed(pdf, _overflows(log) + font_warnings(document.body))
        for pdf, log, document in zip(pdfs, logs, documents, strict=True)
    ]


def _run(program: str, folder: Path, any_file: bool) -> tuple[bool, str]:
    options = ["-interaction=batchmode", "-halt-on-error", "-no-shell-escape"]
    try:
        run = subprocess.run(
            [program, *options, "sheets.tex"],
            cwd=folder,
            env={"openin_any": "a" if any_file else "p", **os.environ, "max_print_line": "10000"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise TypesetError(
            f"TeX did not finish in {_SECONDS} s. Look for a macro that calls itself."
        ) from None
    except OSError as error:
        raise Incomplete(f"{program} does not start ({error.strerror})") from error
    if run.returncode and (outside := _REFUSED.search(run.stderr.decode(errors="replace"))):
        raise TypesetError(f"TeX may not read {outside[1]}. Paste in what you need from that file.")
    log = folder / "sheets.log"
    if not log.exists():
        said = (run.stdout + run.stderr).decode(errors="replace").strip().splitlines()
        raise Incomplete(f"{program} does not start ({said[-1] if said else 'no message'})")
    return run.returncode == 0, log.read_text(encoding="utf-8", errors="replace")


def _failure(log: str, documents: Sequence[Document], program: str) -> TypesetError:
    error = _ERROR.search(log)
    cause = error[1].rstrip(". ") if error else "it gave no reason"
    if missing := _MISSING.search(cause):
        return Incomplete(f"{program} lacks {missing[1] or 'the font ' + missing[2]}")
    cause = re.sub(r" on input line \d+", "", cause).replace(
        r"ended by \end{sheet}", "is not closed"
    )
    after = log[error.end() :] if error else ""
    if cause == "Undefined control sequence" and (command := re.match(r"\n.*(\\\w+) ?\n", after)):
        cause = f"the command {command[1]} is not defined"
    if near := re.search(r"^l\.\d+ (?!\\finishsheet)(.*\S)", after, re.MULTILINE):
        cause += f', near "{near[1].strip()}"'
    done = min(len(_FINISHED.findall(log)), len(documents) - 1)
    return TypesetError(
        f"{program} cannot set {documents[done].name}: {cause}. Check the template."
    )


def _overflows(log: str) -> list[str]:
    return [
        past_margin(page, worst)
        for page, part in enumerate(log.split(_PAGE), 1)
        if (worst := max(map(float, _OVERFULL.findall(part)), default=0)) > _TOLERANCE
    ]


def _split(path: Path, counts: list[int]) -> list[bytes]:
    if len(counts) == 1:
        return [path.read_bytes()]
    import pikepdf

    pdfs = []
    with pikepdf.open(path) as whole:
        pages = iter(list(whole.pages))
        for count in counts:
            with pikepdf.new() as part:
                part.pages.extend(next(pages) for _ in range(count))
                part.save(
                    saved := io.BytesIO(),
                    min_version=whole.pdf_version,
                    object_stream_mode=pikepdf.ObjectStreamMode.generate,
                )
            pdfs.append(saved.getvalue())
    return pdfs
