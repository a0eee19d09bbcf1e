"""Vector figures. The figure NAME is the function NAME in the module NAME of this package."""

from __future__ import annotations

import hashlib
import importlib
import pkgutil
from dataclasses import dataclass
from functools import cache, lru_cache

from eigensheet.typeset.typst.compiler import to_pdf, to_svg

_PAGE = """#set page(width: auto, height: auto, margin: 1pt, fill: none)
#set text(11pt, font: "New Computer Modern")
#show math.equation: set text(weight: 400)
#"""


@dataclass(frozen=True)
class Figure:
    """A figure as a Typst expression, which the embedded route sets as it stands."""

    source: str

    @property
    def name(self) -> str:
        """Equal figures have equal names, and so share a file."""
        return f"figure-{hashlib.sha256(self.source.encode()).hexdigest()[:12]}"

    def pdf(self) -> bytes:
        return _pdf(self.source)

    def svg(self) -> str:
        return to_svg(_PAGE + self.source)


@dataclass(frozen=True)
class Described(Figure):
    """A figure that says what it shows, for the terminal and for those who cannot see it."""

    description: str


@lru_cache(maxsize=512)
def _pdf(source: str) -> bytes:
    return to_pdf(_PAGE + source)


@cache
def names() -> tuple[str, ...]:
    modules = (found.name for found in pkgutil.iter_modules(__path__) if not found.ispkg)
    return tuple(name for name in modules if name not in ("canvas", "pictures"))


def draw(name: str, /, *arguments: object, **options: object) -> Figure:
    if name not in names():
        raise ValueError(f"there is no figure {name!r}; there are {', '.join(names())}")
    return getattr(importlib.import_module(f"{__name__}.{name}"), name)(*arguments, **options)
