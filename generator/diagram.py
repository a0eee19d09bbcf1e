"""A block diagram, written as paths: "r -> e -> C -> G -> y; y -> H -> -e"."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from eigensheet.algebra import ProblemError

MAX_POINTS, MAX_PATHS, MAX_BLOCKS = 8, 6, 10
_BLOCK = re.compile(r"[A-Z][A-Za-z\d]{0,2}")
_POINT = re.compile(r"([-+]?)([a-z][a-z\d]{0,2})")
EXAMPLE = 'Write it like "r -> e -> C -> G -> y; y -> H -> -e".'


@dataclass(frozen=True)
class Path:
    """From one signal, through some blocks, to another, where it is added or subtracted."""

    source: str
    blocks: tuple[str, ...]
    target: str
    sign: int = 1

    @property
    def onward(self) -> str:
        return " -> ".join(("", *self.blocks, "-" * (self.sign < 0) + self.target))


@dataclass(frozen=True)
class Diagram:
    line: tuple[Path, ...]
    """The main line, from the input to the output."""
    sides: tuple[Path, ...]

    @property
    def points(self) -> list[str]:
        return [self.line[0].source, *(path.target for path in self.line)]

    @property
    def paths(self) -> tuple[Path, ...]:
        return self.line + self.sides

    @property
    def blocks(self) -> list[str]:
        return list(dict.fromkeys(name for path in self.paths for name in path.blocks))

    def into(self, point: str) -> list[Path]:
        return [path for path in self.paths if path.target == point]

    def returns(self, path: Path) -> bool:
        return self.points.index(path.target) <= self.points.index(path.source)

    def __str__(self) -> str:
        line = self.points[0] + "".join(path.onward for path in self.line)
        return "; ".join((line, *(path.source + path.onward for path in self.sides)))


def statements(text: str) -> list[str]:
    """They are separated by semicolons, line breaks or commas, and may be a list of strings."""
    text = re.sub(r"""^\s*\[|["']""", "", text).strip()
    text = text.removesuffix("]") if text.count("]") > text.count("[") else text
    text = text.replace("→", "->").replace("−", "-")
    return [part.strip() for part in re.split(r"[;\n]|,(?=\s*[A-Za-z])", text) if part.strip()]


def read_diagram(text: str) -> Diagram:
    """The first path is the main line, and names every signal. Blocks begin with a capital."""
    rows = [tuple(_paths(part)) for part in statements(text)]
    if not rows:
        raise ProblemError(f"it has no path. {EXAMPLE}")
    diagram = Diagram(rows[0], tuple(path for row in rows[1:] for path in row))
    points = diagram.points
    if len(set(points)) < len(points):
        raise ProblemError(f"the first path names a signal twice. {EXAMPLE}")
    for path in diagram.sides:
        if strangers := {path.source, path.target} - set(points):
            raise ProblemError(f"{min(strangers)} is not a signal of the first path. Add it there.")
        if path.target == points[0]:
            raise ProblemError(f"a path ends at the input. Name a signal for the sum. {EXAMPLE}")
    for count, most, what in (
        (len(points), MAX_POINTS, "signals"),
        (len(diagram.sides), MAX_PATHS, "side paths"),
        (sum(len(path.blocks) for path in diagram.paths), MAX_BLOCKS, "blocks"),
    ):
        if count > most:
            raise ProblemError(f"it has {count} {what}, and the limit is {most}.")
    return diagram


def symbol_of(name: str) -> str:
    """G1 and Kp in LaTeX."""
    return f"{name[0]}_{{{name[1:]}}}" if name[1:] else name


def _paths(text: str) -> Iterator[Path]:
    first, *rest = (re.sub(r"[\s_]", "", item) for item in text.split("->"))
    start = _POINT.fullmatch(first)
    if not (start and not start[1] and rest and _POINT.fullmatch(rest[-1])):
        raise ProblemError(f'"{text}" must lead from one signal to another. {EXAMPLE}')
    source, blocks = first, list[str]()
    for item in rest:
        if point := _POINT.fullmatch(item):
            yield Path(source, tuple(blocks), point[2], -1 if point[1] == "-" else 1)
            source, blocks = point[2], []
        elif _BLOCK.fullmatch(item):
            blocks.append(item)
        else:
            raise ProblemError(
                f'"{item}" is neither a signal, such as e, nor the name of a block, such as G1. '
                "A name has at most three characters."
            )
