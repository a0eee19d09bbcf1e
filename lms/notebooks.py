"""The text of a Jupyter notebook. Nothing in it is run."""

from __future__ import annotations

import json
import re
from typing import Any

from eigensheet.grader.answer_file import labels_in
from eigensheet.lms.errors import FileError
from eigensheet.lms.text import Text

MOST_CELLS = 2000

_NEW_CELL = "\n%%\n"
_MARKUP = re.compile(r"^(?:[-*+>] |#{1,6} )? *(\*\*|`|)(\d{1,4}\.[^\W\d]\w*)(.*)", re.MULTILINE)
_BREAK = re.compile(r"<br ?/?>\n?")


def is_notebook(name: str, content: str) -> bool:
    is_named = name.lower().endswith(".ipynb") or '"nbformat"' in content or '"cells"' in content
    return is_named and content.lstrip().startswith("{")


def notebook_text(name: str, saved: Text) -> Text:
    """The cells in order. Saved output stands in for a cell whose code prints the labels."""
    try:
        cells = json.loads(saved.content)["cells"]
        if len(cells) > MOST_CELLS:
            raise FileError(f"{name} has more than the limit of {MOST_CELLS} cells.")
        return Text(_NEW_CELL.join(map(_cell, cells)) + "\n", saved.doubt)
    except (json.JSONDecodeError, KeyError, TypeError, AttributeError):
        raise FileError(f"{name} is not a whole notebook. Save it again in Jupyter.") from None


def _cell(cell: dict[str, Any]) -> str:
    source = "".join(cell.get("source", ""))
    if cell.get("cell_type") == "markdown":
        return _MARKUP.sub(_unmarked, _BREAK.sub("\n", source)).replace("\\*", "*")
    outputs = ("".join(output.get("text", "")) for output in cell.get("outputs", ()))
    if printed := [output for output in outputs if labels_in(output)]:
        return _NEW_CELL.join(printed)
    return re.sub(r"(?m)^(\w+ ?= ?)?(\"\"\"|''')|(\"\"\"|''')$", "", source)


def _unmarked(line: re.Match[str]) -> str:
    """A label's line without its bullet, bold type or backquotes."""
    mark, label, rest = line.groups()
    if mark and rest.lstrip(" =:").startswith(mark):
        rest = rest.replace(mark, "", 1)
    elif mark:
        rest = rest.rstrip().removesuffix(mark)
    return label + rest.replace("`", "")
