r"""The pictures that a course's texts name with `\includegraphics`, and their copy in a build."""

from __future__ import annotations

import re
import shutil
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from eigensheet.course.families import FAMILIES, figures_of
from eigensheet.course.plan import Slot
from eigensheet.question_banks import FREE_TEXT
from eigensheet.typeset.errors import PictureError
from eigensheet.typeset.free_text import as_latex
from eigensheet.typeset.included import found, included, inclusions

_FILLED_IN = re.compile(r"<<.*?>>")


def check_text(text: str, course: Path) -> None:
    """Raise an EigensheetError unless these words, and their pictures, can be printed."""
    for inclusion in inclusions(as_latex(text)):
        included(inclusion, course)


def copy_pictures(
    slots: Sequence[Slot],
    solutions: Mapping[str, str],
    course: Path,
    draft: Path,
    warn: Callable[[str], None],
) -> None:
    """Copy what an assignment's own words, the course's templates and its families include."""
    texts = [*solutions.values(), *(slot.selection.intro for slot in slots)]
    texts += [str(slot.given["text"]) for slot in slots if slot.family == FREE_TEXT and slot.given]
    sources = [("The assignment", as_latex(text)) for text in texts]
    for folder in ("templates", FAMILIES):
        for file in sorted((course / folder).rglob("*")):
            if file.suffix in (".j2", ".toml") and file.is_file():
                text = file.read_text(encoding="utf-8", errors="replace").replace("\0", "")
                # In a problem file, % is no comment.
                sources.append((str(file), text.replace("%", "") if file.suffix != ".j2" else text))
    for source, latex in sources:
        for inclusion in inclusions(latex):
            try:
                for name in _names(inclusion, course):
                    path = found(name, course)
                    (copy := figures_of(draft) / path).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(course / path, copy)
            except PictureError as error:
                warn(f"{source}: {error}")


def _names(inclusion: re.Match[str], course: Path) -> list[str]:
    """A name that a template fills in may be that of any picture which fits the rest of it."""
    name = inclusion["file"].strip()
    if not _FILLED_IN.search(name):
        included(inclusion, course)
        return [name]
    pattern = re.sub(r"\*+", "*", _FILLED_IN.sub("*", name) + "*")
    fitting = (
        path for place in ("", "templates", FAMILIES) for path in (course / place).glob(pattern)
    )
    kinds = (".pdf", ".png", ".jpg", ".jpeg", ".svg")
    return [str(path.relative_to(course)) for path in fitting if path.suffix.lower() in kinds]
