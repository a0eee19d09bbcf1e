"""Eigenvectors and Jordan bases in floating point, at any scale and in any order."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from eigensheet.algebra import Matrix, System, approx
from eigensheet.grader import ask, kinds
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.comparisons import wrong_size
from eigensheet.grader.fields import CARRIED, RIGHT, Field, Follows, Joint, Work, undecided, wrong
from eigensheet.grader.kinds import Fixed
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import outline
from eigensheet.question_banks.computed import numbers
from eigensheet.question_banks.computed.fields import (
    FOUR_DIGITS,
    FOURTH_PLACE,
    Room,
    floats,
    paired,
)
from eigensheet.question_banks.computed.modal import Block, Modal

_UNSEEN = 3 * FOURTH_PLACE
"""Of a vector's largest entry: one of length 1, printed to four decimals, has lost this much."""
_FLOAT_ERROR = 1e-7
_USUAL = Room(FOUR_DIGITS, FOURTH_PLACE)
_INDEPENDENT = 1e-3

Shape = list[tuple[complex, int]]
"""The eigenvalue and size of each Jordan block, in order."""


def _fitted(space: numbers.Array, vectors: Any, room: Room) -> tuple[float, Any]:
    """The gap, which rounding explains up to 1, and the nearest member of the space."""
    sizes = abs(vectors)
    if not sizes.max(axis=0).all():
        return np.inf, vectors
    top = sizes.max(axis=0)
    radii = (room.share * sizes + np.clip(room.unseen, _FLOAT_ERROR * top, _UNSEEN * top)).T.ravel()
    basis, target = np.linalg.qr(space.astype(complex))[0], vectors.T.ravel()
    nearest = basis @ np.linalg.lstsq(basis / radii[:, None], target / radii, rcond=None)[0]
    gap = np.sqrt(np.mean(abs((nearest - target) / radii) ** 2))
    return float(gap), nearest.reshape(vectors.T.shape).T


def _are_independent(vectors: Sequence[Any]) -> bool:
    M = np.array(vectors)
    M = M / np.linalg.norm(M, axis=1, keepdims=True)
    return bool(np.linalg.matrix_rank(M, tol=_INDEPENDENT) == len(M))


def _count_eigenvectors(found: Modal, V: Any, room: Room) -> int:
    spaces = [found.eigenspace(root) for root in found.roots]
    taken: list[list[Any]] = [[] for _ in spaces]
    for v in V.T:
        fits = [(*_fitted(space, v[:, None], room), k) for k, space in enumerate(spaces)]
        for gap, nearest, k in sorted(fits, key=lambda fit: fit[0]):
            if gap <= 1 and _are_independent([*taken[k], nearest[:, 0]]):
                taken[k].append(nearest[:, 0])
                break
    return sum(map(len, taken))


def eigenvectors(found: Modal) -> Field:
    key = numbers.key_matrix(np.hstack([block.vectors[:, :1] for block in found.blocks]))

    def score(answer: Answer, V: Matrix) -> float:
        if V.nrows != key.nrows:
            return 0
        good = _count_eigenvectors(found, floats(V), Room.of(answer))
        return good / max(V.ncols, key.ncols)

    def check(answer: Answer) -> Mark:
        if (V := answer.value) is None:
            return wrong()
        best = max(score(answer, V), score(answer, V.T) if answer.reading.nested else 0)
        message = (
            "Each vector has to be an eigenvector to four significant digits, and there have to "
            "be as many independent ones as A has."
        )
        return RIGHT if best == 1 else wrong(message, score=best)

    about = "as many independent eigenvectors as A has"
    field = ask.equal("eigenvectors", key, about, kinds.VECTORS, weight=2, fixed=Fixed(key.nrows))
    return replace(field, check=check)


def _shape_of(J: Any) -> Shape | None:
    """None if J is no Jordan matrix."""
    found: Shape = []
    rest = J - np.diag(J.diagonal())
    for i, value in enumerate(J.diagonal()):
        if i and abs(J[i - 1, i] - 1) < FOUR_DIGITS and _USUAL.is_near(value, found[-1][0]):
            found[-1] = found[-1][0], found[-1][1] + 1
            rest[i - 1, i] = 0
        else:
            found.append((value, 1))
    return found if abs(rest).max() <= 1e-8 * abs(J).max() else None


def _same_shape(own: Shape | None, wanted: Shape, room: Room, *, ordered: bool = False) -> bool:
    def fits(a: tuple[complex, int], b: tuple[complex, int]) -> bool:
        return a[1] == b[1] and room.is_near(a[0], b[0])

    return (
        own is not None
        and paired(own, wanted, fits)
        and (not ordered or all(map(fits, own, wanted)))
    )


def _shape(blocks: Sequence[Block]) -> Shape:
    return [(complex(block.root.value), block.size) for block in blocks]


@dataclass(frozen=True)
class _Change:
    """Judges Q or T, J, and the B and C that belong to the student's own basis."""

    found: Modal
    system: System
    letter: str
    keys: dict[str, Matrix]

    @cached_property
    def _blocks(self) -> list[Block]:
        """The rows of T are the chains of the transpose, each backwards."""
        return (self.found if self.letter == "Q" else Modal(self.system.A.T)).blocks

    def _refined(self, X: Any, room: Room) -> tuple[Any, Shape] | None:
        """The true basis of which X is a rounding, and the Jordan form that it gives."""
        V, way = (X.copy(), 1) if self.letter == "Q" else (X.T.copy(), -1)
        order: list[Block] = []
        heads: list[Any] = []
        while left := [block for block in self._blocks if block not in order]:
            at = sum(block.size for block in order)
            fits = [(*_fitted(b.space, V[:, at : at + b.size][:, ::way], room), b) for b in left]
            if not (fits := [fit for fit in fits if fit[0] <= 1]):
                return None
            _, chain, block = min(fits, key=lambda fit: (-fit[2].size, fit[0]))
            V[:, at : at + block.size] = chain[:, ::way]
            order.append(block)
            heads.append(chain[:, 0])
            if not _are_independent(
                [v for v, b in zip(heads, order, strict=True) if b.root == block.root]
            ):
                return None
        return (V if way == 1 else V.T), _shape(order)

    def _belongs(self, name: str, answer: Answer, X: Any) -> bool:
        try:
            basis = X if (name == "Chat") == (self.letter == "Q") else np.linalg.inv(X)
        except np.linalg.LinAlgError:
            return False
        B, C = floats(self.system.B), floats(self.system.C)
        return _is_close(answer, C @ basis if name == "Chat" else basis @ B)

    def __call__(self, work: Work) -> dict[str, Mark]:
        typed = {name: work.answers[name] for name in self.keys if name in work.answers}
        marks = {
            name: wrong() if answer.value is None else wrong_size(answer.value)
            for name, answer in typed.items()
            if outline(answer.value) != self.keys[name].shape
        }
        typed = {name: answer for name, answer in typed.items() if name not in marks}
        rooms = {name: Room.of(answer) for name, answer in typed.items()}
        shape = _shape_of(floats(typed["J"].value)) if "J" in typed else None
        if "J" in typed:
            is_form = _same_shape(shape, _shape(self.found.blocks), rooms["J"])
            marks["J"] = RIGHT if is_form else wrong("This is no Jordan form of A, to four digits.")
        X = floats(typed[self.letter].value) if self.letter in typed else None
        true = None if X is None else self._refined(X, rooms[self.letter])
        if (
            true
            and marks.get("J") == RIGHT
            and not _same_shape(shape, true[1], rooms["J"], ordered=True)
        ):
            message = "This gives a Jordan form, but not yours: the order of the blocks differs."
            marks[self.letter] = wrong(message, "order", 0.5)
        elif X is not None:
            message = "This change of basis does not bring A into Jordan form, to four digits."
            marks[self.letter] = RIGHT if true else wrong(message)
        for name in typed.keys() & {"Bhat", "Chat"}:
            if X is None:
                is_key = _is_close(typed[name], floats(self.keys[name]))
                marks[name] = RIGHT if is_key else undecided(self.letter)
            elif true and any(self._belongs(name, typed[name], Y) for Y in (true[0], X)):
                marks[name] = RIGHT
            elif np.count_nonzero(X) > len(X) and self._belongs(name, typed[name], X):
                marks[name] = CARRIED
            else:
                marks[name] = wrong(f"This does not belong to your {self.letter}.")
        return marks


def _is_close(answer: Answer, M: Any) -> bool:
    """For a matrix that inherits the rounding of the basis."""
    share = 3 * FOUR_DIGITS + Room.of(answer).share
    gap = share * abs(M) + 2 * _UNSEEN * abs(M).max()
    return bool((abs(floats(answer.value) - M) <= gap).all())


def transformation(found: Modal, system: System, letter: str) -> list[Field]:
    """The fields Q or T, J, and Bhat and Chat where the system has B and C. Without a letter, J."""
    values = {}
    if letter:
        T = numbers.solved(found.Q, numbers.identity(system.n))
        values = {
            letter: found.Q if letter == "Q" else T,
            "Bhat": T @ numbers.array(system.B),
            "Chat": numbers.array(system.C) @ found.Q,
        }
    keys = {name: numbers.key_matrix(M) for name, M in values.items() if M.size} | {"J": found.J}
    needs = dict.fromkeys(("Bhat", "Chat"), (letter,))
    check = Joint(tuple(keys), _Change(found, system, letter, keys), needs=needs)

    def with_own(own: Sequence[Any]) -> Any:
        def holds(M: Matrix) -> bool:
            diagonal = [(approx(x), 1) for x in M.diagonal]
            sizes = sorted(size for _, size in _shape_of(floats(M)) or ())
            same = _same_shape(diagonal, [(approx(x), 1) for x in own], _USUAL)
            return same and sizes == sorted(block.size for block in found.blocks)

        return lambda M: M.is_square and len(set(own)) > 1 and holds(M)

    about = {
        letter: f"the change of basis, with {'x = Qz' if letter == 'Q' else 'z = Tx'}",
        "J": "a Jordan form of A",
        "Bhat": "the new input matrix",
        "Chat": "the new output matrix",
    }
    weights = {letter: 3, "J": 1 if letter else 4}
    return [
        replace(
            ask.matrix(name, keys[name], words, fixed=Fixed(*keys[name].shape)),
            check=check,
            weight=weights.get(name, 1),
            follows=(Follows("eigenvalues", with_own),) if name == "J" else (),
        )
        for name, words in about.items()
        if name in keys
    ]
