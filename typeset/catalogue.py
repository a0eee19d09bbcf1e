"""One PDF with a problem of every family, behind a table of contents and with bookmarks."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack
from io import BytesIO
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import pikepdf

from eigensheet.typeset.documents import LONGEST_HEADING, laid_out
from eigensheet.typeset.engines.document import Document
from eigensheet.typeset.engines.files import write_file
from eigensheet.typeset.escaping import escape
from eigensheet.typeset.pdf import Engine, write_batch
from eigensheet.typeset.sheets import Heading, Item, Sheet
from eigensheet.typeset.titles import title_latex

if TYPE_CHECKING:
    from eigensheet.generator.problem import Problem


def _entry(number: int, problem: Problem) -> Document:
    family = problem.family
    heading = Heading(family.topic, f"{number}. {family.title}", "")
    return laid_out(
        "catalogue-entry",
        Sheet(heading, (Item(problem, 0),)),
        cases=escape(", ".join(family.cases)),
        givens=escape(", ".join(f"[{g.name}]" if g.optional else g.name for g in family.givens)),
        seed=escape(str(problem.seed)),
    )


def _contents(problems: Sequence[Problem]) -> Document:
    rows = [
        {key: title_latex(getattr(p.family, key), LONGEST_HEADING) for key in ("title", "topic")}
        | {"id": escape(p.family.id), "number": n}
        for n, p in enumerate(problems, 1)
    ]
    sheet = Sheet(Heading("Eigensheet", "Catalogue of problem families", ""), ())
    topics = [(topic, list(group)) for topic, group in groupby(rows, key=lambda row: row["topic"])]
    return laid_out("catalogue", sheet, topics=topics)


def write_catalogue(problems: Sequence[Problem], path: Path, engine: Engine) -> list[str]:
    """Write the PDF, and return the warnings."""
    documents = [_contents(problems), *(_entry(n, p) for n, p in enumerate(problems, 1))]
    with TemporaryDirectory() as folder, ExitStack() as stack:
        paths = [Path(folder) / f"{k}.pdf" for k in range(len(documents))]
        warnings = write_batch(list(zip(documents, paths, strict=True)), engine)
        whole, *parts = (stack.enter_context(pikepdf.open(part)) for part in paths)
        with whole.open_outline() as outline:
            outline.root.clear()
            for problem, part in zip(problems, parts, strict=True):
                start = len(whole.pages)
                whole.pages.extend(part.pages)
                if not outline.root or outline.root[-1].title != problem.family.topic:
                    outline.root.append(pikepdf.OutlineItem(problem.family.topic, start))
                outline.root[-1].children.append(pikepdf.OutlineItem(problem.family.title, start))
        whole.Root.PageMode = pikepdf.Name.UseOutlines
        whole.save(content := BytesIO())
    write_file(path, content.getvalue())
    return warnings
