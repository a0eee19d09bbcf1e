"""Marks for a change of basis together with the matrices that it gives."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations

from eigensheet.algebra import Matrix, jordan_blocks
from eigensheet.algebra.budget import OverBudget, budget
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks import jordan_slips
from eigensheet.grader.checks.bases import firmly_independent, independent
from eigensheet.grader.checks.comparisons import SIGN, TRANSPOSED, one_wrong_entry, wrong_size
from eigensheet.grader.checks.forms import Jordan, Pattern
from eigensheet.grader.checks.hints import hint
from eigensheet.grader.checks.rounding import matches
from eigensheet.grader.checks.similarity import Change
from eigensheet.grader.fields import CARRIED, NOT_RIGHT, RIGHT, Work, undecided, wrong
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import can_eliminate, is_stand_in, limit_work

DIAGNOSIS_STEPS = 5_000
FORMULAS = {
    "Q": {"A": "Q⁻¹AQ", "B": "Q⁻¹B", "C": "CQ"},
    "T": {"A": "TAT⁻¹", "B": "TB", "C": "CT⁻¹"},
}


@dataclass(frozen=True)
class Transformation:
    change: Change
    letter: str | None
    """The field of the change of basis, Q or T; None if it is not asked for."""
    names: Mapping[str, str]
    """The field of each part that is asked for."""

    def __call__(self, work: Work) -> dict[str, Mark]:
        marks: dict[str, Mark] = {}
        new: dict[str, Answer] = {}
        for part, name in self.names.items():
            if answer := work.answers.get(name):
                if misfit := self._misfit(answer, self.change.key[part]):
                    marks[name] = misfit
                else:
                    new[part] = answer
        X, pattern = work.answers.get(self.letter or ""), None
        if X and self.letter:
            marks[self.letter], pattern, usable = self._mark_basis(X)
            X = X if usable else None
        if X and pattern:
            found = {part: self._with_valid(X, pattern, part, M) for part, M in new.items()}
        else:
            found = self._without_valid(X, new)
            for part in self._guessable(new, found) if self.letter else ():
                if not (X and self._is_attempt(X) and self.change.gives(X, part, new[part])):
                    found[part] = undecided(f"a valid {self.letter}")
        return marks | {self.names[part]: mark for part, mark in found.items()}

    def _is_attempt(self, X: Answer) -> bool:
        return not is_stand_in(X.value, self.change.T if self.change.inverse else self.change.Q)

    def _guessable(self, new: Mapping[str, Answer], found: Mapping[str, Mark]) -> list[str]:
        """A B or C that passes only because some basis gives it, as one gives nearly any.

        A Jordan matrix is no partner: it is the same in all the bases that are valid.
        """
        partners = set(new) - ({"A"} if isinstance(self.change.form, Jordan) else set())
        return [
            part
            for part in partners - {"A"}
            if len(partners) == 1
            and found[part] == RIGHT
            and not matches(new[part], self.change.key[part])
        ]

    def _misfit(self, answer: Answer, key: Matrix) -> Mark | None:
        if answer.value is None:
            return wrong()
        if answer.value.shape == key.shape:
            limit_work(answer.value)
            return None
        if answer.value.shape == key.shape[::-1]:
            return wrong(TRANSPOSED, "transposed")
        return wrong_size(answer.value)

    def _mark_basis(self, X: Answer) -> tuple[Mark, Pattern | None, bool]:
        """The mark, the pattern if X is valid, and whether X is invertible."""
        if misfit := self._misfit(X, self.change.Q):
            return misfit, None, False
        if pattern := self.change.pattern_of(X):
            return RIGHT, pattern, True
        if not firmly_independent(X):
            nearly = " within the rounding of its digits" if independent(X.value) else ""
            message = f"{self.letter} is singular{nearly}, so it is no change of basis."
            return wrong(message, "singular"), None, False
        with suppress(OverBudget), budget(DIAGNOSIS_STEPS):
            return next(self._diagnoses(X)), None, True
        return wrong(), None, True  # The verdict stands without a diagnosis.

    def _diagnoses(self, X: Answer) -> Iterator[Mark]:
        change, letter = self.change, self.letter or "Q"
        if replace(change, inverse=not change.inverse).pattern_of(X):
            message = (
                "This is the inverse of the transformation, which is right under the other "
                f"convention. Here the new state matrix is {FORMULAS[letter]['A']}."
            )
            yield wrong(message, "inverse of the transformation")
        if change.pattern_of(X.T):
            yield wrong(TRANSPOSED, "transposed")
        if isinstance(change.form, Jordan):
            yield from self._chain_diagnoses(X, change.form)
        elif change.pattern_of(X, self._reversed):
            message = "The new states are in the wrong order for the form asked for."
            yield wrong(message, "states reversed")
        if slip := one_wrong_entry(X, change.T if change.inverse else change.Q):
            yield _without_credit(slip)
        yield wrong(
            f"{letter} is invertible, but does not bring the system into {change.form.name}."
        )

    def _reversed(self, X: Matrix) -> Matrix:
        return X[::-1, :] if self.change.inverse else X[:, ::-1]

    def _chain_diagnoses(self, X: Answer, form: Jordan) -> Iterator[Mark]:
        change = self.change
        if change.pattern_of(X, self._reversed):
            yield jordan_slips.REVERSED
        if can_eliminate(X.value, change.system.A):
            M = change.system.transformed(X.value.inv() if change.inverse else X.value).A
            yield from jordan_slips.in_basis(form, M, rows=change.inverse, rounded=X.is_rounded)

    def _with_valid(self, X: Answer, pattern: Pattern, part: str, new: Answer) -> Mark:
        change, letter = self.change, self.letter or "Q"
        if change.gives(X, part, new, pattern):
            return RIGHT
        formula = FORMULAS[letter][part]
        if slip := self._jordan_slip(part, new):
            return slip
        if replace(change, inverse=not change.inverse).gives(X, part, new):
            message = f"{letter} and its inverse have changed places: this should be {formula}."
            return wrong(message, "inverse of the transformation")
        if new.value.is_square and change.gives(X, part, new.T, pattern):
            return wrong(TRANSPOSED, "transposed")
        message = f"This is not {formula} for your {letter}, and it has to belong to it."
        if not X.is_rounded and can_eliminate(X.value):
            Q = X.value.inv() if change.inverse else X.value
            expected = getattr(change.system.transformed(Q), part)
            is_jordan = isinstance(change.form, Jordan) and part == "A"
            if matches(new, -expected):
                return wrong(SIGN, "sign flipped")
            if slip := one_wrong_entry(new, expected):
                return _without_credit(slip) if is_jordan else slip
            if not is_jordan:
                message = f"{message} {hint(new, expected).removeprefix(NOT_RIGHT)}".strip()
        return wrong(message)

    def _jordan_slip(self, part: str, new: Answer) -> Mark | None:
        form = self.change.form
        if part != "A" or not isinstance(form, Jordan):
            return None
        return next(jordan_slips.in_matrix(form, new), None)

    def _without_valid(self, X: Answer | None, new: dict[str, Answer]) -> dict[str, Mark]:
        """X is an invertible but wrong change of basis, or None."""
        change = self.change
        if not new or change.reaches(new):
            return dict.fromkeys(new, RIGHT)
        follow = {part for part, M in new.items() if X and change.gives(X, part, M)}
        copied = {part for part, M in new.items() if M.value == getattr(change.system, part)}
        right = self._largest_right(new, suspect=follow | copied)
        if X and not self._is_attempt(X):
            follow = set()
        message = f"This follows from your {self.letter}, which is not right."
        marks = dict.fromkeys(follow - copied, replace(CARRIED, message=message))
        marks |= dict.fromkeys(right, RIGHT)
        return {part: marks.get(part) or self._on_its_own(part, new) for part in new}

    def _largest_right(self, new: dict[str, Answer], suspect: set[str]) -> set[str]:
        """The most parts that some valid Q gives, when none gives them all.

        Nearly any B or C is given by some Q. So one that could as well be the culprit stays
        only if it is the key's, or if it stands with A and has no other explanation.
        """
        change = self.change
        keyed = {part for part, M in new.items() if matches(M, change.key[part])}
        for size in range(len(new) - 1, 0, -1):
            groups = [
                set(group)
                for group in combinations(new, size)
                if change.reaches({part: new[part] for part in group})
            ]
            if not groups:
                continue
            best = max(groups, key=lambda g: (len(g & keyed), "A" in g, -len(g & suspect)))
            if len(groups) == 1 and size > 1:
                return best
            supported = "A" in best or (len(groups) == 1 and len(new) == 2)
            return {p for p in best if p == "A" or p in keyed or (supported and p not in suspect)}
        return set()

    def _on_its_own(self, part: str, new: dict[str, Answer]) -> Mark:
        change, answer = self.change, new[part]
        if slip := self._jordan_slip(part, answer):
            return slip
        key = change.key[part]
        if key != key.T and matches(answer, key.T):
            return wrong(TRANSPOSED, "transposed")
        if slip := self._beside_the_key(part, new):
            return slip
        if isinstance(change.form, Jordan) and part == "A":
            if jordan_blocks(answer.value) is None:
                return wrong("This is not a Jordan matrix.")
            return wrong(
                "This Jordan matrix is not similar to the given one. Check the eigenvalues, and "
                "that each has as many blocks as independent eigenvectors."
            )
        if not change.has_form(part, answer):
            return wrong(f"This is not what the matrix looks like in {change.form.name}.")
        others = " and ".join(self.names[other] for other in new if other != part)
        together = f" together with your {others}" if others else ""
        return wrong(f"No valid change of basis gives this matrix{together}.")

    def _beside_the_key(self, part: str, new: dict[str, Answer]) -> Mark | None:
        """One wrong entry, where the other matrices show that the key's basis was used."""
        key = self.change.key
        if not all(matches(M, key[other]) for other, M in new.items() if other != part):
            return None
        slip = one_wrong_entry(new[part], key[part])
        return slip and _without_credit(slip)


def _without_credit(slip: Mark) -> Mark:
    return wrong(slip.message, slip.mistake)
