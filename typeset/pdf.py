"""From documents to PDF files: the choice of engine, and batches."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from pathlib import Path

from eigensheet.typeset.engines import embedded, tex
from eigensheet.typeset.engines.document import Document, Printed
from eigensheet.typeset.engines.files import write_file
from eigensheet.typeset.errors import TypesetError

Job = tuple[Document, Path]

BATCH = 40
"""Documents for one engine run: enough to spread the cost of starting TeX."""


@dataclass(frozen=True)
class Engine:
    """A route to PDF."""

    name: str
    """Either tex or embedded."""
    program: str = ""
    """The path of the TeX program."""
    may_fall_back: bool = False
    """Whether the embedded route takes over from a TeX that is incomplete."""


def choose_engine(name: str = "auto") -> Engine:
    """The engine for `auto`, `tex` or `embedded`. Auto is TeX if there is one on PATH."""
    if name not in ("auto", "tex", "embedded"):
        raise TypesetError(f"There is no PDF engine {name!r}. Use auto, tex or embedded.")
    program = next(filter(None, map(shutil.which, tex.PROGRAMS)), None)
    if name != "embedded" and program:
        return Engine("tex", program, may_fall_back=name == "auto")
    if name == "tex":
        raise TypesetError(
            f"No TeX engine is on PATH (looked for {', '.join(tex.PROGRAMS)}). "
            "Install one, or use --engine embedded, which needs none."
        )
    return Engine("embedded")


def write_batch(jobs: Sequence[Job], engine: Engine) -> list[str]:
    """Write these PDFs in this process, and return the warnings."""
    warnings: list[str] = []
    for _, alike in groupby(jobs, key=lambda job: job[0].style):
        for batch in _batches(alike):
            printed = _print([document for document, _ in batch], engine, warnings)
            for (document, path), (pdf, remarks) in zip(batch, printed, strict=True):
                write_file(path, pdf)
                warnings += [f"In {document.name}, {remark}" for remark in remarks]
    return list(dict.fromkeys(warnings))


def _print(documents: list[Document], engine: Engine, warnings: list[str]) -> Iterable[Printed]:
    if engine.name == "tex":
        try:
            return tex.typeset(documents, engine.program)
        except tex.Incomplete as error:
            if not engine.may_fall_back:
                raise
            warnings.append(f"{error.cause}, so the embedded engine was used instead.")
    return embedded.typeset(documents)


def _batches(jobs: Iterator[Job]) -> Iterator[list[Job]]:
    while batch := list(islice(jobs, BATCH)):
        yield batch
