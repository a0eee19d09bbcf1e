r"""`\includegraphics`, which prints a picture from the course folder on every route."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from eigensheet.generator import picture_folder
from eigensheet.typeset.errors import PictureError
from eigensheet.typeset.escaping import escape
from eigensheet.typeset.figures import Figure
from eigensheet.typeset.figures.pictures import TEXT_WIDTH, Picture, picture

INCLUSION = (
    r"\\includegraphics\*?\s*(?:\[(?P<options>(?:\{[^{}]*\}|[^\]{])*)\])?\s*\{(?P<file>[^{}]*)\}"
)
_OUTSIDE_COMMENTS = re.compile(rf"{INCLUSION}|\\.|%.*")
_READY = re.compile(r"\\includegraphics\{(figure-[0-9a-f]{12})\.pdf\}")
_OPTION = re.compile(r"(\w+)\s*=\s*(?:\{([^{}]*)\}|([^,]*))")
_LENGTH = re.compile(r"(\d*\.?\d+)?\s*\\?([a-z]*)")
_POINTS = {"pt": 1, "bp": 1, "mm": 2.835, "cm": 28.35, "in": 72, "em": 11, "ex": 5, "px": 0.75}
_POINTS |= dict.fromkeys(("textwidth", "linewidth", "columnwidth"), TEXT_WIDTH)
_POINTS |= {"textheight": 700, "baselineskip": 13.6}
_ENDINGS = ("", ".pdf", ".png", ".jpg", ".jpeg", ".svg")
_FOLDERS = ("", "templates", "families")


def inclusions(latex: str) -> Iterator[re.Match[str]]:
    """Those that name a file of the course. A template's absolute path is TeX's own affair."""
    for match in _OUTSIDE_COMMENTS.finditer(latex):
        name = match["file"]
        if (
            name is not None
            and "#" not in name
            and not _READY.match(match[0])
            and not PureWindowsPath(name).anchor
        ):
            yield match


def found(name: str, folder: Path, usage: str = r"\includegraphics{figures/cart.png}") -> Path:
    """The file that is meant, relative to the folder. Raises PictureError if it is not within."""
    written = PureWindowsPath(name.strip())
    remedy = f"Copy the picture there, and name it as in {usage}."
    outside = PictureError(f"the picture {name} does not lie within the course folder. {remedy}")
    if written.anchor or ".." in written.parts:
        raise outside
    for path in (Path(place, written.as_posix() + end) for place in _FOLDERS for end in _ENDINGS):
        with suppress(OSError, ValueError, RuntimeError):  # No file can have this name.
            if (folder / path).is_file():
                if not (folder / path).resolve().is_relative_to(folder.resolve()):
                    raise outside
                return path
    raise PictureError(f"there is no picture {name!r} in the course folder {folder}. {remedy}")


def included(inclusion: re.Match[str], folder: Path) -> Picture:
    """The picture, with the options `width`, `height`, `scale` and `alt`."""
    name = inclusion["file"]
    options = {key: a or b for key, a, b in _OPTION.findall(inclusion["options"] or "")}
    path, description = folder / found(name, folder), options.get("alt", "")
    own = picture(path, description, name=name)
    per_point = {"width": 1, "height": own.width / own.height, "scale": own.width}
    widths = [_points(options[key]) * per_point[key] for key in per_point if key in options]
    if not any(widths):
        return own
    return picture(path, description, width=min(filter(None, widths)) / TEXT_WIDTH)


def _points(length: str) -> float:
    match = _LENGTH.fullmatch(length.strip())
    return float(match[1] or 1) * _POINTS.get(match[2] or "pt", 0) if match else 0


def with_pictures(latex: str, figures: list[Figure]) -> str:
    """The LaTeX as TeX can set it, with its pictures added to `figures`.

    An issued sheet still opens when a picture has since been lost, and says so in its place.
    """
    folder = picture_folder.in_use()
    if folder is None or r"\includegraphics" not in latex:
        return latex
    for match in reversed(list(inclusions(latex))):
        try:
            figures.append(included(match, folder))
            shown = f"\\includegraphics{{{figures[-1].name}.pdf}}"
        except PictureError:
            shown = f"\\emph{{The picture {escape(match['file'])} cannot be shown.}}"
        latex = latex[: match.start()] + shown + latex[match.end() :]
    return latex


def for_reader(latex: str) -> str:
    r"""With `\inlinefigure{NAME}` for each picture, which the writers of the tree know."""
    return _READY.sub(r"\\inlinefigure{\1}", latex)
