"""A field for a transfer function that is read off a plot, and is right if its parameters are."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from eigensheet.algebra import ProblemError, Scalar, as_scalar, imag
from eigensheet.algebra.systems.frequency import Loop, to_float
from eigensheet.grader import ask, kinds
from eigensheet.grader.answers import Answer
from eigensheet.grader.fields import NOTHING, RIGHT, Field, Follows, Mistake, wrong
from eigensheet.grader.marks import Mark
from eigensheet.grader.quantities import Tolerance

_FORM = "This does not have the form that the plot shows."
_DAMPING = 0.03


def _damping(root: complex) -> float:
    return abs(root.real) / abs(root)


@dataclass(frozen=True)
class Model:
    f: Loop
    share: float
    """How far a frequency or a time may be off."""
    height_share: float
    """How far the gain or a damping ratio may be off."""

    def misses(self, value: Any) -> Iterator[str]:
        """What is wrong with the value, the most basic first."""
        try:
            own = Loop.of(value) if value else None
        except ProblemError:
            own = None
        if (
            own is None
            or own.has_letters
            or any(map(imag, (*own.num.coefficients, *own.den.coefficients)))
        ):
            yield _FORM
            return
        if own.integrators != self.f.integrators:
            yield f"{_FORM} Count the poles and zeros at the origin again."
        elif (own.num.degree, own.den.degree) != (self.f.num.degree, self.f.den.degree):
            yield f"{_FORM} Count the poles and zeros again."
        else:
            K = to_float(self.f.low_gain)
            yield from self._roots("pole", own.poles, self.f.poles)
            yield from self._roots("zero", own.zeros, self.f.zeros)
            if not Tolerance(self.height_share).admits(to_float(own.low_gain) - K, K):
                yield self._off("The gain K", own.low_gain, self.f.low_gain)
            if not self._near(own.delay, self.f.delay):
                yield self._off("The delay", own.delay, self.f.delay)

    def _near(self, own: Scalar | float, right: Scalar | float) -> bool:
        x, y = to_float(own), to_float(right)
        return Tolerance(self.share).admits(x - y, y)

    def _off(self, what: str, own: Scalar | float, right: Scalar | float) -> str:
        x, y = to_float(own), to_float(right)
        if x * y < 0:
            return f"{what} has the wrong sign."
        way = "large" if abs(x) > abs(y) else "small"
        return f"{what} is too {way}, by more than the tolerance."

    def _roots(self, name: str, own: list[complex], right: list[complex]) -> Iterator[str]:
        """A real root may be close in its corner or in its time constant."""
        ours, theirs = (sorted(filter(None, roots), key=abs) for roots in (right, own))
        for x, y in zip(theirs, ours, strict=True):
            a, b = abs(x), abs(y)
            damping = Tolerance(self.height_share if y.imag else self.share, _DAMPING)
            if not (self._near(a, b) or (not y.imag and self._near(1 / a, 1 / b))):
                yield self._off(f"The frequency of your {name} at {a:.3g} rad/s", a, b)
            elif x.real * y.real < 0:
                yield f"Your {name} at {a:.3g} rad/s is in the wrong half-plane."
            elif not damping.admits(_damping(x) - _damping(y), _damping(y)):
                yield self._off(f"The damping ratio at {a:.3g} rad/s", _damping(x), _damping(y))

    def fits(self, value: Any) -> bool:
        return not any(self.misses(value))

    def field(self, name: str, about: str, gain: str, slips: list[tuple[str, str, Loop]]) -> Field:
        """`gain` is the field whose slip it follows. A slip is a name, a message and a model."""

        def check(answer: Answer) -> Mark:
            misses = dict.fromkeys(self.misses(answer.value))
            return wrong(" ".join(misses)) if misses else RIGHT

        def with_gain(K: Any) -> Any:
            return replace(self, f=self.f * (K / self.f.low_gain)).fits if K else NOTHING

        mistakes = [Mistake(n, text, test=replace(self, f=f).fits) for n, text, f in slips]
        kind = replace(kinds.FUNCTION, variable="s")
        follows = Follows(gain, with_gain)
        exact = ask.equal(
            name, as_scalar(self.f.value), about, kind, weight=3, mistakes=mistakes, follows=follows
        )
        return replace(exact, check=check, has_tolerance=True)
