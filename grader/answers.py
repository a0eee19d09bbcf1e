"""An answer that has been read, with the room that its rounded decimals leave."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from eigensheet.algebra import (
    ONE,
    ZERO,
    EigensheetError,
    I,
    Scalar,
    TooLarge,
    as_scalar,
    symbols_in,
)
from eigensheet.algebra.budget import allow
from eigensheet.grader.checks.feasibility import MAX_UNKNOWNS, Unknown
from eigensheet.grader.checks.gaps import is_rational
from eigensheet.grader.kinds import Kind
from eigensheet.grader.leeway import DIGITS, Leeway
from eigensheet.grader.reading import Reading
from eigensheet.grader.values import (
    as_kind,
    entries,
    magnitude,
    outline,
    parts,
    refilled,
    same_entry,
)

FLOAT_DIGITS = 15
FLOAT_ERROR = Fraction(1, 10**10)
MAX_ERROR = Fraction(1, 10**6)
"""However large its neighbours are, float error is at most this share of a number, or of 1."""
NOISE_BELOW = Fraction(1, 1000)
"""Noise is less than this share of the smallest entry of the key that is not zero."""
PROBE_STEPS = 1000
"""The budget for each entry of a table that is read again once for every decimal."""
MAX_SPREAD = Fraction(1, 50)
COARSE = Fraction(1, 5)
"""A rounding that leaves open this share of the key's largest entry says too little."""


@dataclass(frozen=True)
class Answer:
    reading: Reading
    kind: Kind
    digits: int | None = DIGITS
    """Decimals with fewer digits are exact. With None, all are."""
    turned: bool = False
    """Whether the matrix is taken transposed."""
    leeway: Leeway | None = None
    """Without it, only a correct rounding counts."""

    def at_scale_of(self, key: Any) -> Answer:
        """The same answer, with no decimal taken for noise that is of the size of the key's."""
        decimals = self.reading.decimals
        if not any(d.as_typed for d in decimals):
            return self
        numbers = [x for x in map(as_scalar, entries(key)) if x and not symbols_in(x)]
        floor = min(map(magnitude, numbers), default=ONE) * NOISE_BELOW
        kept = tuple(d.as_typed if d.as_typed and d.value > floor else d for d in decimals)
        return replace(self, reading=replace(self.reading, decimals=kept))

    @cached_property
    def value(self) -> Any:
        """With decimals at face value."""
        return as_kind(self._turn(self.reading.value), self.kind)

    @cached_property
    def entries(self) -> tuple[Any, ...]:
        return entries(self.value)

    @property
    def T(self) -> Answer:
        return replace(self, turned=not self.turned)

    def _turn(self, value: Any) -> Any:
        return value.T if self.turned else value

    def raw_at(self, literals: Mapping[int, Fraction]) -> Any:
        """The value with some decimals replaced; its entries are uncancelled scalars."""
        raw, decimals = self._turn(self.reading.raw), self.reading.decimals
        if not literals:
            return raw
        if self._slopes is None:
            return self._reread(literals)
        moved = list(entries(raw))
        for i, slopes in enumerate(self._slopes):
            for k in slopes.keys() & literals.keys():
                moved[i] = moved[i] + slopes[k] * (literals[k] - decimals[k].value)
        return refilled(raw, moved)

    def _reread(self, literals: Mapping[int, Fraction]) -> Any:
        decimals = enumerate(self.reading.decimals)
        return self._turn(self.reading.at([literals.get(k, d.value) for k, d in decimals]))

    @cached_property
    def _slopes(self) -> list[dict[int, Scalar]] | None:
        """For a plain table of decimals, the factor (±1 or ±j) that each has in each entry.

        One reading, with a different shift in every decimal, shows which went where.
        """
        if self.kind.entries != "number" or self.kind.parameters or self.kind.shape == "range":
            return None
        owners = {r * Fraction(1008 + k, 1009 + k): k for k, r in self._radii.items()}
        shifted = {k: self.reading.decimals[k].value + d for d, k in owners.items()}
        try:
            pairs = zip(entries(self.raw_at({})), entries(self._reread(shifted)), strict=True)
            units: tuple[Scalar, Scalar] = ONE, I
            changes = [list(zip(parts(b - a), units, strict=True)) for a, b in pairs]
            return [
                {owners[abs(d)]: unit if d > 0 else -unit for d, unit in change if d}
                for change in changes
            ]
        except (ArithmeticError, EigensheetError, KeyError, ValueError):
            return None

    @cached_property
    def quiet(self) -> Any:
        """The face value, with float noise taken as zero."""
        decimals = self.reading.decimals
        noise = [k for k in self._radii if 0 < decimals[k].value <= decimals[k].radius]
        return as_kind(self.raw_at(dict.fromkeys(noise, ZERO)), self.kind) if noise else self.value

    def is_quietly(self, i: int, key: Any) -> bool:
        """Whether entry i is exactly `key`, once float noise is taken as zero."""
        try:
            quiet = self.quiet
        except (ArithmeticError, EigensheetError, ValueError):
            return False
        if quiet is self.value or outline(quiet) != outline(self.value):
            return False
        return same_entry(entries(quiet)[i], key)

    @cached_property
    def _ranges(self) -> dict[int, Unknown]:
        """What each decimal that is not exact may stand for."""
        decimals, radii = self.reading.decimals, self._roundings()
        if self.leeway is None or self.digits is None or not decimals:
            return {k: Unknown(decimals[k].value, radius) for k, radius in radii.items()}
        numbers = [x for x in self.entries if self.kind.entries == "number" and not symbols_in(x)]
        largest = max((abs(part) for x in numbers for part in parts(x)), default=ZERO)
        return self.leeway.ranges(decimals, radii, self.kind, largest)

    @cached_property
    def _radii(self) -> dict[int, Fraction]:
        return {k: span.radius for k, span in self._ranges.items()}

    def _roundings(self) -> dict[int, Fraction]:
        if self.digits is None:
            return {}
        loose = {k: d for k, d in enumerate(self.reading.decimals) if d.digits >= self.digits}
        # The last digits of a full floating-point printout are noise, and no rounding.
        long = [abs(d.value) for d in loose.values() if d.digits >= FLOAT_DIGITS]
        noise = FLOAT_ERROR * max(long, default=0)
        return {
            k: max(d.radius, min(noise, MAX_ERROR * max(ONE, d.value)))
            for k, d in loose.items()
            if d.radius
        }

    @property
    def is_rounded(self) -> bool:
        return bool(self._radii)

    @property
    def is_wider(self) -> bool:
        """Whether the leeway allows anything that a correct rounding does not."""
        is_list = self.kind.shape == "multiset" and self.is_rounded  # Its roots may have split.
        has_wholes = any(self.reading.decimals[k].whole for k in self._radii)
        return is_list or has_wholes or self._radii != self._roundings()

    def as_near_miss(self) -> Answer:
        return replace(self, digits=DIGITS, leeway=replace(self.leeway or Leeway(), near=True))

    @property
    def spans(self) -> dict[int, tuple[Fraction, Fraction]]:
        """The least and the greatest value that each rounded decimal may stand for."""
        faces = {k: self.reading.decimals[k].value for k in self._radii}
        return {k: (faces[k] - radius, faces[k] + radius) for k, radius in self._radii.items()}

    def unknown(self, k: int) -> Unknown:
        return self._ranges[k]

    @cached_property
    def moves(self) -> list[dict[int, Scalar]]:
        """For each entry, how far it moves when one decimal goes to the top of its interval."""
        if len(self._radii) > MAX_UNKNOWNS:
            raise TooLarge("it has too many rounded numbers")
        if self._slopes is None:
            found = self._probe()
        else:
            found = [{k: c * self._radii[k] for k, c in row.items()} for row in self._slopes]
        pairs = zip(entries(self.raw_at({})), found, strict=True)
        return [self._without_cancellation(as_scalar(x), move) for x, move in pairs]

    def _probe(self) -> list[dict[int, Scalar]]:
        raw = self.raw_at({})
        allow(PROBE_STEPS * len(entries(raw)))
        found: list[dict[int, Scalar]] = [{} for _ in entries(raw)]
        for k, radius in self._radii.items():
            try:
                moved = self._reread({k: self.reading.decimals[k].value + radius})
            except (ArithmeticError, EigensheetError):
                continue
            if outline(moved) == outline(raw):
                for move, before, after in zip(found, entries(raw), entries(moved), strict=True):
                    # An exponent written 2.00 can only be exact: s^2.005 is no polynomial.
                    if before != after and is_rational(before) == is_rational(after):
                        move[k] = after - before
        return found

    def _without_cancellation(self, x: Scalar, move: dict[int, Scalar]) -> dict[int, Scalar]:
        """Take `1000*(1.00 - 1.00)` exactly, or it would be a rounding of every small number."""
        if not move or symbols_in(x) or any(symbols_in(d) for d in move.values()):
            return move
        size, decimals = magnitude(x), self.reading.decimals
        # A whole number is rounded only where it is the entry, or its real or imaginary part.
        own = [abs(part) for part in parts(x)]
        move = {k: d for k, d in move.items() if not decimals[k].whole or decimals[k].value in own}
        amplified = {
            k: magnitude(d)
            for k, d in move.items()
            if magnitude(d) * abs(self.reading.decimals[k].value) > 2 * size * self._radii[k]
        }
        if sum(amplified.values()) <= MAX_SPREAD * size:
            return move
        return {k: d for k, d in move.items() if k not in amplified}

    @cached_property
    def spreads(self) -> list[Fraction]:
        """How far each entry of an answer in numbers may be from its face value."""
        return [sum(map(magnitude, move.values()), ZERO) for move in self.moves]

    def is_coarse_for(self, key: Any) -> bool:
        """Whether the rounding is as wide as the numbers asked for, as in 1e9*[1.0000 0.0000].

        A basis may have any scale, and has to be independent within its rounding instead.
        """
        if not self.is_rounded or self.kind.shape not in ("matrix", "vector", "multiset"):
            return False
        if self.kind.entries != "number" or self.kind.parameters:
            return False
        scale = max(map(magnitude, entries(key)), default=ZERO) or ONE
        granted = 3 * self.leeway.tolerance if self.leeway else ZERO
        return max(self.spreads, default=ZERO) > max(COARSE, granted) * scale

    def literals(self, places: Iterable[int] | None = None) -> list[int]:
        """The rounded decimals in these entries; by default in all."""
        moves = self.moves if places is None else [self.moves[i] for i in places]
        return sorted({k for move in moves for k in move})
