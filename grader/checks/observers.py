"""Marks for a reduced observer: SA - Abar S = Lbar C and Bbar = SB, with [S; C] invertible."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from eigensheet.algebra import (
    Matrix,
    Poly,
    System,
    charpoly,
    hstack,
    is_observable,
    vstack,
)
from eigensheet.algebra.budget import allow
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.comparisons import check_equal, wrong_size
from eigensheet.grader.checks.existence import exists_invertible
from eigensheet.grader.checks.rounding import matches, satisfies
from eigensheet.grader.fields import CARRIED, RIGHT, Work, undecided, wrong
from eigensheet.grader.marks import Mark

STEPS = 200_000
SINGULAR = wrong(
    "With this S the matrix [S; C] is singular, so x cannot be recovered from Sx and y.",
    "not invertible",
)
MISPLACED = "With this S, the equation SA - Abar S = {} C forces an Abar with other eigenvalues."
OTHER_POLES = "This matrix does not have the desired eigenvalues."


@dataclass(frozen=True)
class ReducedObserver:
    """S decides the other three. Without a valid S, they are right if some valid S gives them."""

    plant: System
    desired: Poly
    gain: str
    """The name of the field for Lbar."""
    key: Mapping[str, Matrix]

    def given_by(self, S: Matrix) -> dict[str, Matrix]:
        both = S @ self.plant.A @ vstack(S, self.plant.C).inv()
        return {"Abar": both[:, : S.nrows], "Bbar": S @ self.plant.B, self.gain: both[:, S.nrows :]}

    def __call__(self, work: Work) -> dict[str, Mark]:
        allow(STEPS)
        marks, given = {}, {}
        for name, key in self.key.items():
            if (answer := work.answers.get(name)) is None:
                continue
            if answer.value is None or answer.value.shape != key.shape:
                marks[name] = wrong() if answer.value is None else wrong_size(answer.value)
            else:
                given[name] = answer
        S = given.pop("S", None)
        if S is not None:
            marks["S"] = self._transform(S)
            if marks["S"] == RIGHT:
                return marks | {name: self._with(S, name, x) for name, x in given.items()}
        right, doubtful = self._sound(given, work)
        # Abar leaves the scale of S free, so with it alone nearly any Bbar comes from some S.
        alone = "Bbar" in right and self.gain not in right
        guessable = {"Bbar"} if alone and not matches(given["Bbar"], self.key["Bbar"]) else set()
        for name, answer in given.items():
            if name in right - guessable:
                marks[name] = RIGHT
            elif S is not None and marks["S"] != SINGULAR and self._follows(S, name, answer):
                message = "This follows from your S, where the mistake lies."
                marks[name] = Mark(CARRIED.status, CARRIED.score, message)
            elif name in guessable:
                marks[name] = undecided(f"a valid S or {self.gain}")
            else:
                marks[name] = (
                    undecided("a valid S or Abar") if doubtful else self._refused(name, given)
                )
        return marks

    def _miss(self, S: Matrix) -> Poly:
        return charpoly(self.given_by(S)["Abar"]) - self.desired

    def _transform(self, S: Answer) -> Mark:
        if satisfies([S], lambda S: vstack(S, self.plant.C).det()):
            return SINGULAR
        return RIGHT if satisfies([S], self._miss) else wrong(MISPLACED.format(self.gain))

    def _with(self, S: Answer, name: str, answer: Answer) -> Mark:
        if satisfies([S, answer], lambda S, M: [self._miss(S), M - self.given_by(S)[name]]):
            return RIGHT
        slip = check_equal(answer, self.given_by(S.value)[name])
        return slip if slip.mistake else wrong(f"This is not the {name} that goes with your S.")

    def _follows(self, S: Answer, name: str, answer: Answer) -> bool:
        """An S that only picks out states leaves no work to do."""
        picks = all(sum(map(bool, row)) == 1 for row in S.value.rows)
        return not picks and satisfies([S, answer], lambda S, M: M - self.given_by(S)[name])

    def _sound(self, given: Mapping[str, Answer], work: Work) -> tuple[set[str], bool]:
        """The most answers that one valid S gives, and whether the others are in doubt.

        Nearly any Bbar or Lbar comes from some S. So where either could be the culprit, one that
        equals the key stays, or else Lbar if it fits Abar and no wrong S speaks against it.
        """
        keyed = {name for name, answer in given.items() if matches(answer, self.key[name])}
        if keyed == set(given):
            return keyed, False
        keyed = {name for name in keyed if not self.key[name].is_zero}
        if "Abar" not in work.answers:
            return keyed, self._may_exist(given)
        Abar = given.get("Abar")
        if Abar is None or not satisfies([Abar], lambda M: charpoly(M) - self.desired):
            return keyed, False
        supported = set() if "S" in work.answers else {self.gain} & set(given)
        for names in (set(given), keyed - {"Abar"} or supported, set()):
            if self._exists({name: x for name, x in given.items() if name in ("Abar", *names)}):
                return {"Abar", *names}, False
        return set(), False

    def _exists(self, given: Mapping[str, Answer], Abar: Matrix | None = None) -> bool:
        """Whether a valid S gives these, with their Abar or this one. That is linear in [S; C]."""
        A, B, C, order = self.plant.A, self.plant.B, self.plant.C, self.desired.degree

        def named(values: Sequence[Matrix]) -> dict[str, Any]:
            return {"Abar": Abar, **dict(zip(given, values, strict=True))}

        def links(X: Matrix, *values: Matrix) -> list[Matrix]:
            own, S = named(values), X[:order, :]
            rest = S @ A - own["Abar"] @ S
            return [
                X[order:, :] - C,
                rest - own[self.gain] @ C if self.gain in own else rest @ unmeasured,
                *([S @ B - own["Bbar"]] if "Bbar" in own else []),
            ]

        def placed(*values: Matrix) -> Poly:
            return charpoly(named(values)["Abar"]) - self.desired

        unmeasured = C.kernel()
        return exists_invertible(list(given.values()), links, self.plant.n, placed)

    def _may_exist(self, given: Mapping[str, Answer]) -> bool:
        """Without Abar: False if no valid S gives these. That one does is no sign of any work.

        For any invertible M, MS is valid with S. With one output that shows every state, there
        are no others.
        """
        A, C, order = self.plant.A, self.plant.C, self.desired.degree
        if order == 1:
            return self._exists(given, self.key["Abar"])
        keys = hstack(*(self.key[name] for name in given))
        if exists_invertible(list(given.values()), lambda M, *x: M @ keys - hstack(*x), order):
            return True
        if C.nrows == 1 and is_observable(A, C):
            return False
        unmoved = self.gain in given and given[self.gain].value.is_zero
        return not (unmoved and charpoly(A) % self.desired)

    def _refused(self, name: str, given: Mapping[str, Answer]) -> Mark:
        if name == "Abar" and not satisfies([given[name]], lambda M: charpoly(M) - self.desired):
            return wrong(OTHER_POLES)
        others = " and ".join(other for other in given if other != name)
        together = f" together with your {others}" if others else ""
        return wrong(f"No valid S gives this matrix{together}.")
