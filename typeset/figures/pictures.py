"""An instructor's image file as a figure.

Every kind of file becomes one SVG that refers to nothing outside itself. Typst sets that for both
PDF routes, and the web shows it as an image, in which a browser runs no script.
"""

from __future__ import annotations

import io
import re
import warnings
from base64 import b64encode
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

from eigensheet.typeset.errors import PictureError
from eigensheet.typeset.figures import Figure
from eigensheet.typeset.typst.compiler import quoted

MOST_BYTES = 10_000_000
MOST_PIXELS = 50_000_000
TEXT_WIDTH, TALLEST = 420.0, 230.0
"""In points. The width leaves room for the indent of a lettered part."""
UNDESCRIBED = "A figure that illustrates the text beside it."
_KEPT_PIXELS = 1800
_SVG, _XLINK = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
_AGAIN = "Export it again as PNG, JPEG, SVG or PDF"
_WITHIN = re.compile(r"\s*(?:#|data:image/(?:png|jpe?g|gif|webp)[;,])")


@dataclass(frozen=True)
class Picture(Figure):
    """A figure from a file, with its printed size in points."""

    image: str
    """The SVG."""
    width: float
    height: float
    description: str


def picture(
    file: bytes | Path, description: str = "", *, name: str = "", width: float | None = None
) -> Picture:
    """A PNG, JPEG or SVG file, or the first page of a PDF, at its own size if that fits.

    `description` is for those who cannot see it, `name` is what an error calls it, and `width` is
    a share of the text's width. Raises PictureError.
    """
    name = name or ("the picture" if isinstance(file, bytes) else str(file))
    try:
        image, wide, high = _converted(file if isinstance(file, bytes) else _read(file))
    except PictureError as cause:
        raise PictureError(f"{name} {cause}.") from None
    if width is None:
        scale = min(1, TEXT_WIDTH / wide, TALLEST / high)
    else:
        scale = min(min(max(width, 0.01), 1) * TEXT_WIDTH / wide, 2 * TALLEST / high)
    wide, high = (max(round(side * scale, 2), 1) for side in (wide, high))
    description = " ".join(description.split()) or UNDESCRIBED
    options = f'format: "svg", width: {wide}pt, height: {high}pt, alt: {quoted(description)}'
    source = f'image(bytes({quoted(image)}), fit: "contain", {options})'
    return Picture(source, image, wide, high, description)


def _read(path: Path) -> bytes:
    if not path.is_file():
        raise PictureError("is not there. Check the name of the file, and its folder")
    try:
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise PictureError(f"cannot be read: {error.strerror}") from None


@lru_cache(maxsize=32)
def _converted(data: bytes) -> tuple[str, float, float]:
    """The kind is told from the contents, since files are often misnamed."""
    if len(data) > MOST_BYTES:
        raise PictureError(f"is larger than {MOST_BYTES // 10**6} MB. Save a smaller copy")
    if data.startswith((b"\x89PNG", b"\xff\xd8")):
        return _from_pixels(data)
    if b"%PDF-" in data[:1024]:
        return _set(data, "pdf")
    if re.search(rb"<(?:\w+:)?svg\b", data[:20_000].replace(b"\0", b"")):
        cleaned = _cleaned(data)
        return cleaned, *_set(cleaned.encode(), "svg")[1:]
    raise PictureError(f"is {'not a PNG, JPEG, SVG or PDF file' if data else 'empty'}. {_AGAIN}")


def _from_pixels(data: bytes) -> tuple[str, float, float]:
    """Upright, no finer than print needs, and without what a camera notes about its owner."""
    from PIL import Image, ImageOps

    too_many = PictureError(f"has more than {MOST_PIXELS // 10**6} million pixels. Scale it down")
    try:
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
            if opened.width * opened.height > MOST_PIXELS:
                raise too_many
            image = ImageOps.exif_transpose(opened)
            if image.mode.startswith("I"):
                image = image.point(lambda grey: grey / 256)
            image = image.convert("RGBA")
    except Image.DecompressionBombError:
        raise too_many from None
    except (OSError, ValueError, SyntaxError):
        raise PictureError(f"is damaged. {_AGAIN}") from None
    per_inch = float(opened.info.get("dpi", (0,))[0])
    wide, high = (side * 72 / (per_inch if 96 < per_inch <= 1200 else 96) for side in image.size)
    image.thumbnail((_KEPT_PIXELS, _KEPT_PIXELS), Image.Resampling.LANCZOS)
    paper, saved = Image.new("RGB", image.size, "white"), io.BytesIO()
    paper.paste(image, mask=image)
    kind = "png" if opened.format == "PNG" else "jpeg"
    paper.save(saved, kind, quality=90)
    size = f'width="{paper.width}" height="{paper.height}"'
    address = f"data:image/{kind};base64,{b64encode(saved.getvalue()).decode()}"
    root = f'<svg xmlns="{_SVG}" viewBox="0 0 {paper.width} {paper.height}" {size}>'
    return f'{root}<image {size} href="{address}"/></svg>', wide, high


def _cleaned(data: bytes) -> str:
    """The SVG without scripts and links. One that needs another file is refused."""
    try:
        root = ElementTree.fromstring(data.lstrip(b" \t\r\n"))
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise PictureError(f"is damaged ({error}). {_AGAIN}") from None
    if root.tag.rpartition("}")[2] != "svg":
        raise PictureError(f"is not a PNG, JPEG, SVG or PDF file. {_AGAIN}")
    for element in root.iter():
        element.tag = element.tag.removeprefix(f"{{{_SVG}}}")
        element[:] = [x for x in element if x.tag.rpartition("}")[2] not in ("script", "metadata")]
        for key, value in list(element.attrib.items()):
            is_link = key.rpartition("}")[2] == "href"
            if key.lower().startswith("on") or (is_link and element.tag == "a"):
                del element.attrib[key]
            elif is_link and not _WITHIN.match(value):
                raise PictureError(
                    f"refers to another file, {value[:60]!r}. Export it with its images embedded"
                )
            elif key == f"{{{_XLINK}}}href":
                element.set("href", element.attrib.pop(key))
    root.set("xmlns", _SVG)
    try:
        return ElementTree.tostring(root, encoding="unicode")
    except RecursionError:
        raise PictureError(f"nests its groups too deeply. {_AGAIN}") from None


def _set(data: bytes, kind: str) -> tuple[str, float, float]:
    """The file as Typst draws it, and its own size. Typst sees a folder with nothing else."""
    import typst

    page = f'#set page(width: auto, height: auto, margin: 0pt, fill: none)\n#image("in.{kind}")'
    with TemporaryDirectory() as folder:
        Path(folder, f"in.{kind}").write_bytes(data)
        (main := Path(folder, "main.typ")).write_text(page, encoding="utf-8")
        try:
            svg = typst.compile(main, format="svg", ignore_system_fonts=True)
        except typst.TypstError as error:
            raise PictureError(f"is damaged or locked ({error.message}). {_AGAIN}") from None
    assert isinstance(svg, bytes)
    box = re.search(rb'viewBox="0 0 ([\d.]+) ([\d.]+)"', svg)
    if box is None or not float(box[1]) * float(box[2]):
        raise PictureError(f"has no size. {_AGAIN}")
    return svg.decode(), float(box[1]), float(box[2])
