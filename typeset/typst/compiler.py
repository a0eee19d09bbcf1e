"""The Typst compiler, which sets the embedded route's pages and both routes' figures."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import typst


@cache
def compiler() -> typst.Compiler:
    """One compiler a process, since finding the fonts is slow. It sees no user's files."""
    import typst

    return typst.Compiler(root=Path(__file__).parent)


def to_pdf(source: str) -> bytes:
    pdf = compiler().compile(source.encode(), format="pdf", pdf_tags=False)
    assert isinstance(pdf, bytes)
    return pdf


def to_svg(source: str) -> str:
    svg = compiler().compile(source.encode(), format="svg")
    assert isinstance(svg, bytes)
    return svg.decode()


def quoted(text: str) -> str:
    """A Typst string."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", " ") + '"'
