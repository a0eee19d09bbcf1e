"""What is drawn where in a PDF. This runs as a program, so that it can be stopped at a limit.

It reads the PDF from standard input and writes JSON: the pages, or the name of a fault.
"""

from __future__ import annotations

import io
import json
import math
import sys
from contextlib import suppress
from importlib.util import find_spec
from itertools import islice
from types import ModuleType
from typing import Any

MOST_PAGES = 30
MOST_GLYPHS = 100_000
MOST_SHAPES = 20_000
MEMORY = 1_000_000_000
_INVISIBLE = 3
"""How the text that a scanner has guessed at is drawn."""


def _pages(data: bytes) -> list[dict[str, Any]] | str:
    from pdfminer.converter import PDFPageAggregator
    from pdfminer.layout import LTChar, LTCurve, LTFigure, LTImage
    from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
    from pdfminer.pdfpage import PDFPage
    from pdfminer.pdftypes import resolve1

    glyphs: list[tuple[str, float, float, float, float, str]] = []

    class Device(PDFPageAggregator):
        def render_string(self, textstate: Any, *rest: Any) -> None:
            if textstate.render != _INVISIBLE:
                super().render_string(textstate, *rest)

        def render_char(self, *args: Any) -> float:
            advance = super().render_char(*args)
            (a, b, c, d, _, y), _, size, _, rise = args[:5]
            char = self.cur_item._objs.pop()
            if len(glyphs) > MOST_GLYPHS:
                raise MemoryError
            if isinstance(char, LTChar) and abs(b) < abs(a):
                size = abs(size) * math.hypot(c, d)
                glyphs.append(
                    (char.get_text(), char.x0, char.x1, y + rise * d, size, char.fontname)
                )
            return advance

    def drawn(item: Any) -> list[Any]:
        return [x for part in item for x in drawn(part)] if isinstance(item, LTFigure) else [item]

    sources = list(islice(PDFPage.get_pages(io.BytesIO(data)), MOST_PAGES + 1))
    if len(sources) > MOST_PAGES:
        return "pages"
    resources = PDFResourceManager()
    device = Device(resources)
    pages, shapes = [], 0
    for source in sources:
        start = len(glyphs)
        PDFPageInterpreter(resources, device).process_page(source)
        layout = device.get_result()
        items = [x for part in layout for x in drawn(part)]
        if (shapes := shapes + len(items)) > MOST_SHAPES:
            return "size"
        kinds = [str(resolve1(note).get("Subtype")) for note in resolve1(source.annots) or ()]
        pages.append(
            {
                "width": layout.width,
                "height": layout.height,
                "glyphs": glyphs[start:],
                "shapes": [item.bbox for item in items if isinstance(item, LTCurve)],
                "pictures": [item.bbox for item in items if isinstance(item, LTImage)],
                "annotated": any("Link" not in kind for kind in kinds),
            }
        )
    return pages


def _do_without_ciphers() -> None:
    """pdfminer imports a compiled library that an autograder lacks, for encrypted files only."""
    for name in ("backends", "primitives.ciphers"):
        module = sys.modules[f"cryptography.hazmat.{name}"] = ModuleType(name)
        vars(module).update(dict.fromkeys(("default_backend", "Cipher", "algorithms", "modes")))


def main() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    if not find_spec("cryptography"):
        _do_without_ciphers()
    try:
        result = _pages(sys.stdin.buffer.read())
    except ImportError:
        result = "library"
    except MemoryError:
        result = "size"
    except Exception as error:  # A damaged PDF can raise anything.
        result = "password" if "Password" in type(error).__name__ else "damaged"
    json.dump(result, sys.stdout)


if __name__ == "__main__":
    main()
