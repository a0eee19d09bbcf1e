"""Displays that are longer than a chain of equalities: row reductions, systems of equations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from eigensheet.algebra import Matrix, Scalar, as_scalar, fraction
from eigensheet.algebra.scalars.expressions import summand_value, summands
from eigensheet.generator.methods.echelon import fits_on
from eigensheet.generator.steps.elimination import Reduction, RowOperation, Stage
from eigensheet.typeset.displays import continued, display
from eigensheet.typeset.mathematics import (
    LatexNotation,
    added,
    combination,
    latex,
    lone,
    pulled,
    ruled,
)
from eigensheet.typeset.widths import LINE, width


def row_operation(step: RowOperation) -> str:
    row, other = f"R_{{{step.row + 1}}}", f"R_{{{step.other + 1}}}"
    if step.keep is None:
        return rf"{row} \leftrightarrow {other}"
    mixed = combination((step.keep, step.take), (row, other))
    if latex(step.take).startswith("-"):  # R - (1 + j)S, not R + (-1 - j)S
        mixed = f"{combination([step.keep], [row])} - {combination([-step.take], [other])}"
    if step.divisor == -1 and not step.take:
        mixed = f"-{row}"
    elif step.divisor != 1:
        flat = LatexNotation(flat=True).scalar(step.divisor)
        mixed = f"{f'({mixed})' if step.take else mixed}/{flat if flat.isdigit() else f'({flat})'}"
    return rf"{row} \gets {mixed}"


def _arrows(steps: Reduction) -> Iterator[Stage]:
    """The stages, split so that no arrow uses a row that it changes."""
    M = steps.start
    for stage in steps.stages:
        arrow: list[RowOperation] = []
        for step in stage.operations:
            if not fits_on(tuple(arrow), step):
                for earlier in arrow:
                    M = earlier.applied_to(M)
                yield Stage(tuple(arrow), M)
                arrow = []
            arrow.append(step)
        yield Stage(tuple(arrow), M := stage.result)


def _stacked(labels: Sequence[str]) -> str:
    """In an array they keep the size and the spacing of the text."""
    return r"\begin{array}{l} " + r" \\ ".join(labels) + r" \end{array}"


def row_reduction(
    steps: Reduction,
    name: str = "",
    *,
    rows: Sequence[int] = (),
    columns: Sequence[int] = (),
    end: str = ".",
) -> str:
    """The matrices of a reduction, with the row operations on the arrows between them."""
    first = (f"{name} = " if name else "") + ruled(steps.start, rows, columns)
    lines, used = [first], width(first)
    for stage in _arrows(steps):
        labels = [row_operation(step) for step in stage.operations]
        matrix = ruled(stage.result, (), columns)
        needed = max(map(width, labels)) + 3.1 + width(matrix)
        upper, lower = (labels, []) if len(labels) < 3 else (labels[:2], labels[2:])
        below = f"[{{{_stacked(lower)}}}]" if lower else ""
        arrow = rf"\;\;\xrightarrow{below}{{{_stacked(upper)}}}\;\; {matrix}"
        if used + needed <= LINE:
            lines[-1] += " " + arrow
            used += needed
        else:
            lines.append(r"\quad " + arrow)
            used = needed + 1
    if len(lines) == 1:
        return rf"\[ {lines[0]}{end} \]"
    return _aligned(["&" + line for line in lines], end)


def _aligned(lines: Sequence[str], end: str) -> str:
    body = " \\\\\n".join(lines)
    return f"\\begin{{align*}}\n{body}{end}\n\\end{{align*}}"


def matrices(end: str = ".", decimals: bool = False, **named: Any) -> str:
    """The display A = ..., B = ..., of those that are not None. `A2` is set as A with index 2."""
    notation = LatexNotation(decimals=decimals)
    present = {name: value for name, value in named.items() if value is not None}
    return display(
        *(f"{notation.symbol(name)} = {notation.value(lone(x))}" for name, x in present.items()),
        end=end,
    )


def equations(pairs: Sequence[tuple[Any, Any]], end: str = ".") -> str:
    """Equations (left, right) under one another, aligned at their equals signs."""
    lines = [f"{latex(left)} &= {latex(right)}" for left, right in pairs]
    return _aligned([line + "," for line in lines[:-1]] + lines[-1:], end)


def chains(lines: Sequence[Sequence[Any]], end: str = ".") -> str:
    """Several chains of equalities in one display, aligned at their first equals signs."""
    rows: list[str] = []
    for number, line in enumerate(lines, 1):
        sides = [side for side, _ in groupby(map(latex, line))]
        widest = max(width(latex(other[0])) for other in lines)
        first, *rest = continued(sides[1:], "&= ", LINE - widest - 1.35)
        rows += [f"{sides[0]} {first}", *rest]
        rows[-1] += "," * (number < len(lines))
    return _aligned(rows, end) if rows else ""


def by_modes(M: Matrix) -> str:
    """A matrix of time functions, as a sum of constant matrices times modes."""
    entries = [as_scalar(x) for x in M.entries]
    if any(fraction(x)[1] != 1 for x in entries):
        return latex(M)
    weights: dict[Scalar, list[Scalar | int]] = {}
    order = {}
    for index, x in enumerate(entries):
        for term in summands(x):
            mode = summand_value(term)
            order[mode] = term.place
            weights.setdefault(mode, [0] * len(entries))[index] = term.coefficient
    return added(
        pulled(Matrix(weights[mode][i : i + M.ncols] for i in range(0, len(entries), M.ncols)))
        + ("" if mode == 1 else latex(mode))
        for mode in sorted(weights, key=order.__getitem__)
    )


def fitted(M: Matrix, room: float = LINE - 5) -> str:
    """A matrix of time functions: entry by entry where that fits the line, or else by modes."""
    text = pulled(M)
    return text if width(text) <= room else by_modes(M)


def fits(formula: Any, room: float = LINE - 5) -> bool:
    return width(latex(formula)) <= room


DERIVATIONS = {
    f.__name__: f
    for f in (row_operation, row_reduction, matrices, equations, chains, by_modes, fitted, fits)
}
