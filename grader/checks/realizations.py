"""Marks for a state-space realization of a transfer matrix, of any size."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from eigensheet.algebra import (
    Matrix,
    System,
    Undecided,
    are_similar,
    charpoly,
    common_denominator,
    declared,
    hstack,
    krylov,
    pole_polynomial,
    realize,
    vstack,
)
from eigensheet.algebra.budget import allow, unmetered
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.bases import floats
from eigensheet.grader.checks.comparisons import HALF, check_equal, check_feedthrough, wrong_size
from eigensheet.grader.checks.completions import can_complete
from eigensheet.grader.checks.rounding import TOO_COARSE, fit, matches, satisfies
from eigensheet.grader.fields import CARRIED, RIGHT, Mistake, Work, undecided, waiting, wrong
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import can_eliminate, limit_irrationals, limit_work, vanishes

TRIPLE = ("A", "B", "C")
MAX_FOLLOWED = 12
STEPS = 200_000
DIFFERS = "With your matrices, C(sI - A)⁻¹B is not the strictly proper part of the transfer matrix."
D_FORGOTTEN = Mistake(
    "D forgotten",
    "The feedthrough is what remains of G for large s. Split it off before you realize the rest.",
    test=lambda D: D is None or D.is_zero,
)


@dataclass(frozen=True)
class Realization:
    G: Matrix
    key: System
    minimal: bool
    names: Mapping[str, str]
    """The field of each of A, B, C and D that is asked for."""
    source: str | None = None
    """The field in which the student gave G."""

    def __call__(self, work: Work) -> dict[str, Mark]:
        marks = self._marks(work)
        own = (work.slips or {}).get(self.source or "")
        if own is None or all(mark == RIGHT for mark in marks.values()):
            return marks
        own = own if isinstance(own, Matrix) else Matrix([[own]])
        if (
            not all(g.is_proper for g in own.entries)
            or common_denominator(own).degree > MAX_FOLLOWED
        ):
            return marks
        followed = replace(self, G=own, key=realize(own))._marks(work)
        whole = all(followed.get(self.names[part]) == RIGHT for part in TRIPLE)
        carried = replace(CARRIED, message=f"This follows from your {self.source}.")
        for name, mark in followed.items():
            if mark == RIGHT != marks[name] and (whole or name == self.names.get("D")):
                marks[name] = carried
        return marks

    def _marks(self, work: Work) -> dict[str, Mark]:
        given = {p: work.answers[name] for p, name in self.names.items() if name in work.answers}
        marks = {"D": check_feedthrough(given.pop("D"), self.key.D)} if "D" in given else {}
        unreadable = [self.names[p] for p in TRIPLE if self.names[p] in work.unreadable]
        marks |= self._triple(given, unreadable)
        return {self.names[part]: mark for part, mark in marks.items()}

    @cached_property
    @unmetered()
    def _degree(self) -> int:
        return pole_polynomial(self.G).degree

    def _markov(self, n: int) -> list[Matrix]:
        """Enough Markov parameters to tell any system with n states from the key."""
        count = n + common_denominator(self.G).degree
        if not self.key.n:
            return [self.key.D * 0] * count
        return [self.key.C @ M for M in krylov(self.key.A, self.key.B, count)]

    def _triple(self, given: dict[str, Answer], unreadable: list[str]) -> dict[str, Mark]:
        static = not common_denominator(self.G).degree
        if static and all(answer.value is None for answer in given.values()):
            return dict.fromkeys(given, RIGHT)
        marks = {part: wrong() for part, answer in given.items() if answer.value is None}
        limit_work(*(answer.value for answer in given.values()))
        marks |= self._misfits({p: a.value for p, a in given.items() if p not in marks})
        usable = {part: answer for part, answer in given.items() if part not in marks}
        if len(usable) == len(TRIPLE) and self._realizes(*usable.values()):
            if not self.minimal or usable["A"].value.nrows == self._degree:
                return dict.fromkeys(TRIPLE, RIGHT)
            message = "This is a realization, but one with fewer states exists."
            return dict.fromkeys(TRIPLE, wrong(message, "not minimal", 0 if static else HALF))
        missing = " and ".join(self.names[part] for part in TRIPLE if part not in given)
        possible = self._is_begun(usable) if missing and usable else False
        if possible:
            return marks | dict.fromkeys(usable, RIGHT)
        right = set() if static else self._sound(usable)
        if possible is None:
            right |= {p for p, a in usable.items() if matches(a, getattr(self.key, p))}
        if unreadable and possible is not False:
            rest = waiting(f"This can only be judged together with {' and '.join(unreadable)}.")
        elif possible is None:
            rest = undecided(missing)
        elif missing:
            kind = "minimal realization" if self.minimal else "realization"
            rest = wrong(f"No choice of {missing} makes this part of a {kind}.")
        else:
            rest = self._diagnosis(usable)
        return marks | {part: RIGHT if part in right else rest for part in usable}

    def _is_begun(self, given: dict[str, Answer]) -> bool | None:
        """Whether these are part of a realization; None if that is unknown or shows no work."""
        if all(matches(answer, getattr(self.key, part)) for part, answer in given.items()):
            return True
        allow(STEPS)
        if declared() and "A" in given and not given["A"].is_rounded:
            A, d = given["A"].value, common_denominator(self.G)
            if charpoly(A, d.var) % d:
                return False
            if len(given) == 1 and are_similar(A, self._least.A):
                return True
        possible = can_complete(given, self._least, self.minimal)
        return None if possible and not self._is_telling(given.get("A")) else possible

    def _is_telling(self, A: Answer | None) -> bool:
        """Nearly any B or C has a partner, and an A with states to spare can hold any guess."""
        if A is None:
            return False
        return bool(A.value.nrows <= self.key.n) or self._has_the_poles(A.value)

    @cached_property
    @unmetered()
    def _least(self) -> System:
        return self.key.minimal() if self.key.n else self.key

    def _misfits(self, values: dict[str, Matrix]) -> dict[str, Mark]:
        outputs, inputs = self.G.shape
        A = values.get("A")
        n = A.nrows if A is not None and A.is_square else None
        return {
            part: wrong_size(M)
            for part, M in values.items()
            if M.shape
            != {"A": (n, n), "B": (n or M.nrows, inputs), "C": (outputs, n or M.ncols)}[part]
        }

    def _realizes(self, *answers: Answer, sign: int = 1) -> bool:
        state = answers[0].value
        wanted, d = self._markov(state.nrows), common_denominator(self.G)
        if declared() and not any(answer.is_rounded for answer in answers):
            # The later ones grow fast, and both sides follow the recurrence of this polynomial.
            wanted = wanted[: d.lcm(charpoly(state, d.var)).degree]

        def misses(A: Matrix, B: Matrix, C: Matrix, count: int | None = None) -> Iterator[Matrix]:
            for k, H in enumerate(wanted[:count]):
                B = A @ B if k else B
                limit_irrationals(B.entries)
                yield C @ B - H * sign

        A, B, C = answers
        if all(vanishes(miss) for miss in misses(A.value, B.value, C.value)):
            return True
        # Most wrong answers fail on the first parameter, which is far cheaper than all.
        fits = (
            any(answer.is_rounded for answer in answers)
            and satisfies([B, C], lambda B, C: misses(A.value, B, C, 1))
            and fit(answers, misses) is not None
        )
        if fits and not self._is_near(A.value, B.value, C.value * sign):
            raise Undecided(TOO_COARSE)
        return fits

    def _is_near(self, A: Matrix, B: Matrix, C: Matrix) -> bool:
        """Whether the matrices at face value respond roughly like G, around its fastest pole.

        A huge C makes anything of the rounding of a B that is all but zero.
        """
        import numpy as np

        if not self._least.n:
            return True
        own = [floats(M) for M in (A, B, C)]
        least = [floats(M) for M in (self._least.A, self._least.B, self._least.C)]
        radius = 1.3 * abs(np.linalg.eigvals(least[0])).max() or 1
        points = radius * np.exp(1j * np.array([0.5, 1.3, 2.3]))
        found, wanted = (
            np.array([c @ np.linalg.pinv(s * np.eye(len(a)) - a, 1e-300) @ b for s in points])
            for a, b, c in (own, least)
        )
        return bool(abs(found - wanted).max() <= abs(wanted).max() / 2)

    def _diagnosis(self, usable: dict[str, Answer]) -> Mark:
        if len(usable) == len(TRIPLE):
            A, B, C = usable.values()
            if self._realizes(A.T, B, C):
                message = "A is transposed: it does not go with this B and C."
                return wrong(message, "transposed")
            if self._realizes(A, B, C, sign=-1):
                message = "Your matrices give the strictly proper part with the opposite sign."
                return wrong(message, "sign flipped")
            others = [p for p, a in usable.items() if not matches(a, getattr(self.key, p))]
            if len(others) == 1:
                slip = check_equal(usable[others[0]], getattr(self.key, others[0]))
                if slip.mistake in ("one entry", "sign flipped"):
                    return wrong(slip.message, slip.mistake)
        return wrong(DIFFERS)

    def _sound(self, usable: dict[str, Answer]) -> set[str]:
        """The matrices that are evidently right, although the three together are not."""
        keyed = {part for part, a in usable.items() if matches(a, getattr(self.key, part))}
        if len(keyed) == 2:
            return keyed
        values = {part: answer.value for part, answer in usable.items()}
        if "A" not in values or not can_eliminate(*values.values(), self.key.A, self.key.C):
            return keyed & {"A"}
        A = values["A"]
        if not self._has_the_poles(A):
            return keyed & {"A"}
        fitting = [
            part for part in ("B", "C") if part in values and self._completes(A, part, values[part])
        ]
        if len(fitting) == 2:
            # Either could be the culprit. Unit vectors are part of a canonical form, not a slip.
            plain = [part for part in fitting if _is_selection(values[part])]
            return {"A", *plain} if len(plain) == 1 else {"A"}
        if fitting:
            (part,) = fitting
            evident = len(values) == 2 or min(self.G.shape) > 1 or _is_selection(values[part])
            return {"A", part} if evident else {"A"}
        similar = any(are_similar(A, other.A) for other in (self.key, self._least))
        return {"A"} if similar else set()

    def _has_the_poles(self, A: Matrix) -> bool:
        """Whether A has no other eigenvalues than the poles, and no more states than it can use."""
        d = common_denominator(self.G)
        most = self._degree if self.minimal else max(self.key.n, d.degree * len(self.G.entries))
        return A.nrows <= most and not d**A.nrows % charpoly(A, d.var)

    def _completes(self, A: Matrix, part: str, M: Matrix) -> bool:
        """Whether some third matrix makes a realization of A and this B or C."""
        wanted = self._markov(A.nrows)
        if part == "B":
            return hstack(*krylov(A, M, len(wanted))).T.spans(hstack(*wanted).T)
        return hstack(*krylov(A.T, M.T, len(wanted))).T.spans(vstack(*wanted))


def _is_selection(M: Matrix) -> bool:
    return all(x in (0, 1) for x in M.entries)
