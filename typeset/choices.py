"""The choices of a multiple-choice question, as a statement prints them."""

from __future__ import annotations

from collections.abc import Iterable
from string import ascii_uppercase

from eigensheet.typeset.displays import source


def choices(options: Iterable[object]) -> str:
    """A list lettered A, B, C, unlike the parts (a), (b), (c). Text is LaTeX; values are set."""
    items = (
        f"\\item[{letter}.] {option if isinstance(option, str) else f'${source(option)}$'}\n"
        for letter, option in zip(ascii_uppercase, options, strict=False)
    )
    return f"\n\\begin{{itemize}}\n{''.join(items)}\\end{{itemize}}\n"
