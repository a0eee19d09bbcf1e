"""How a problem or a result shows in Jupyter, without grading having to know of typesetting."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar


class Displayed:
    as_html: ClassVar[Callable[[Any], str] | None] = None
    """The public interface sets this. Without it, a notebook shows the plain `repr`."""

    def _repr_html_(self) -> str | None:
        write = type(self).as_html
        return write(self) if write else None
