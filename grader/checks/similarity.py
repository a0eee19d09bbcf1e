"""Which changes of basis bring a system into a form, and which matrices they give.

The valid Q of one pattern are the invertible solutions of linear equations. So no matrix of a
student's is ever inverted, and whether some Q gives the matrices handed in is a linear question.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from eigensheet.algebra import (
    Matrix,
    Scalar,
    System,
    Undecided,
    eye,
    invertible_solution,
    krylov,
)
from eigensheet.algebra.budget import unmetered
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.bases import firmly_independent, independent
from eigensheet.grader.checks.existence import exists_when_rounded, linear
from eigensheet.grader.checks.forms import Form, Jordan, Pattern
from eigensheet.grader.checks.rounding import entry_matches, fit, matches, satisfies
from eigensheet.grader.values import can_eliminate, scalars, vanishes

PARTS = ("A", "B", "C")
MAX_PATTERNS = 120


@dataclass(frozen=True)
class Change:
    """The task of bringing a system into a form. X stands for Q or, if `inverse`, for T."""

    system: System
    Q: Matrix
    """One valid choice."""
    form: Form
    inverse: bool = False

    @cached_property
    @unmetered()
    def T(self) -> Matrix:
        return self.Q.inv()

    @cached_property
    @unmetered()
    def key(self) -> dict[str, Matrix]:
        old = self.system
        return {"A": self.T @ old.A @ self.Q, "B": self.T @ old.B, "C": old.C @ self.Q}

    def link(self, X: Matrix, part: str, new: Matrix) -> Matrix:
        """Zero when X turns this part of the system into `new`."""
        old: Matrix = getattr(self.system, part)
        before, after = (new, old) if self.inverse else (old, new)
        if part == "A":
            return before @ X - X @ after
        return X @ after - before if part == "B" else before @ X - after

    def _fixed(self, pattern: Pattern) -> dict[str, Matrix]:
        """The parts that the pattern prescribes entirely."""
        return {
            part: _overlaid(M, pattern[part])
            for part, M in self.key.items()
            if M.entries and len(pattern[part]) == len(M.entries)
        }

    def conditions(self, X: Matrix, pattern: Pattern) -> list[Any]:
        """Zero when an invertible X gives this pattern."""
        fixed = self._fixed(pattern)
        found: list[Any] = [self.link(X, part, new) for part, new in fixed.items()]
        if pattern["A"] and "A" not in fixed:
            relative = X @ self.Q if self.inverse else self.T @ X
            found += [relative[place] for place in pattern["A"]]
        return found

    def _nearest(self, A: Matrix, X: Matrix, inverse: bool) -> Pattern | None:
        form = self.form
        if not isinstance(form, Jordan):
            return next(form.patterns(self.system))
        # Read from the bottom up, the rows of T are chains of the transpose.
        blocks = form.chains(A.T, X.T[:, ::-1])[::-1] if inverse else form.chains(A, X)
        return form.pattern(blocks) if form.has_blocks(blocks) else None

    def pattern_of(
        self, answer: Answer, change: Callable[[Matrix], Matrix] | None = None
    ) -> Pattern | None:
        """The pattern that X gives, after the `change` if any; None if it is not valid."""
        as_meant = change or (lambda X: X)
        X = as_meant(answer.value)
        pattern = self._nearest(self.system.A, X, self.inverse)
        if pattern is None:
            return None
        if vanishes(self.conditions(X, pattern)):
            return pattern if independent(X) else None
        if not answer.is_rounded or not firmly_independent(answer):
            return None
        found = fit([answer], lambda Y: self.conditions(as_meant(Y), pattern))
        return None if found is None else pattern

    def gives(self, X: Answer, part: str, new: Answer, pattern: Pattern | None = None) -> bool:
        """Whether an invertible X turns this part into `new`; a valid X comes with its pattern."""
        if pattern is None:
            return satisfies([X, new], lambda Y, M: self.link(Y, part, M))
        if not _shows(new, pattern[part]):
            return False
        if part in self._fixed(pattern) or satisfies([new], lambda M: self.link(X.value, part, M)):
            return True
        return X.is_rounded and satisfies(
            [X, new], lambda Y, M: [self.link(Y, part, M), self.conditions(Y, pattern)]
        )

    def has_form(self, part: str, new: Answer) -> bool:
        """Whether the prescribed entries are there, whatever the others are."""
        return any(_shows(new, pattern[part]) for pattern in self._candidates({part: new}))

    def _candidates(self, new: Mapping[str, Answer]) -> Iterable[Pattern]:
        if "A" not in new:
            return self.form.patterns(self.system)
        pattern = self._nearest(new["A"].value, eye(self.system.n), inverse=False)
        return [pattern] if pattern else []

    def reaches(self, new: Mapping[str, Answer]) -> bool:
        """Whether some valid Q gives all these parts."""
        if all(matches(answer, self.key[part]) for part, answer in new.items()):
            return True
        forward = replace(self, inverse=False)
        for count, pattern in enumerate(self._candidates(new)):
            if count == MAX_PATTERNS:
                raise Undecided("there are too many orders of the blocks to try without the matrix")
            shown = all(_shows(answer, pattern[part]) for part, answer in new.items())
            if shown and forward._reaches(new, pattern):
                return True
        return False

    def _reaches(self, new: Mapping[str, Answer], pattern: Pattern) -> bool:
        fixed = self._fixed(pattern)
        new = {part: answer for part, answer in new.items() if part not in fixed}
        if not new:
            return True

        def residuals(Q: Matrix, *values: Matrix) -> list[Scalar]:
            links = [
                self.link(Q, part, _overlaid(M, pattern[part]))
                for part, M in zip(new, values, strict=True)
            ]
            return scalars([self.conditions(Q, pattern), links])

        answers, n = list(new.values()), self.system.n
        faces = {part: _overlaid(answer.value, pattern[part]) for part, answer in new.items()}
        rounded = any(answer.is_rounded for answer in answers)
        possible = self._invariants_agree({**fixed, **faces})
        if not possible and not rounded:
            return False
        equations, right = linear(lambda Q: residuals(Q, *faces.values()), n)
        if possible:
            if not can_eliminate(equations, right):
                raise Undecided("without the change of basis, these numbers cannot be checked")
            if invertible_solution(equations, right, n) is not None:
                return True
        return rounded and exists_when_rounded(answers, residuals, equations, right, n)

    def _invariants_agree(self, new: Mapping[str, Matrix]) -> bool:
        """A quick necessary test, on the trace and the first Markov parameters."""
        old = self.system
        if "A" in new and not vanishes(new["A"].trace() - old.A.trace()):
            return False
        if "B" not in new or "C" not in new:
            return True
        count = old.n if "A" in new else 1
        pairs = zip(
            krylov(old.A, old.B, count), krylov(new.get("A", old.A), new["B"], count), strict=True
        )
        return all(vanishes(old.C @ before - new["C"] @ after) for before, after in pairs)


def _overlaid(M: Matrix, prescribed: Mapping[tuple[int, int], Scalar]) -> Matrix:
    return Matrix.of(*M.shape, lambda i, j: prescribed.get((i, j), M.rows[i][j]))


def _shows(answer: Answer, prescribed: Mapping[tuple[int, int], Scalar]) -> bool:
    width = answer.value.ncols
    return all(entry_matches(answer, i * width + j, x) for (i, j), x in prescribed.items())
