"""The letters that are in force, as far as arithmetic has to ask about them.

`algebra.letters` implements this. Outside its `assuming`, no letters are in force.
"""

from __future__ import annotations

from contextvars import ContextVar
from typing import Protocol

from eigensheet.algebra.scalars.forms import Part


class Assumptions(Protocol):
    def sign(self, x: Part) -> int | None:
        """The sign that x has for all permitted values, if that can be shown."""

    def split(self, x: Part) -> tuple[list[tuple[Part, int]], Part]:
        """The factors of x that are surely positive, with their powers, and what is left."""

    def tidied(self, x: Part) -> Part:
        """A quotient in the form in which it is kept."""


IN_FORCE: ContextVar[Assumptions | None] = ContextVar("assumptions", default=None)
