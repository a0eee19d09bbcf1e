"""Whether an answer is right, exactly or else within the rounding of its decimals."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import Any

from eigensheet.algebra import (
    ZERO,
    Scalar,
    Undecided,
    as_scalar,
    declared,
    equal,
    imag,
    real,
    sign,
    symbols_in,
)
from eigensheet.algebra.budget import allow
from eigensheet.algebra.scalars.forms import atoms
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.constants import recognised
from eigensheet.grader.checks.feasibility import SEARCH_STEPS, Unknown, solve
from eigensheet.grader.checks.gaps import (
    GRAIN,
    Gap,
    coefficients,
    gap,
    like_terms,
    pole_count,
    sampled_gap,
)
from eigensheet.grader.values import (
    as_kind,
    entries,
    magnitude,
    outline,
    parts,
    same_entry,
    scalars,
    vanishes,
)

INSIDE = Fraction(9999, 10000)
_EXACTLY = Fraction(1, 10**30)
NEAR = Fraction(1, 10)
"""A function at face value is this close to anything that it is a rounding of."""
TOO_COARSE = "the rounding of its decimals leaves too much open"


def matches(answer: Answer, value: Any) -> bool:
    """Whether the answer is this value, entry by entry."""
    if outline(answer.value) != outline(value):
        return False
    return all(entry_matches(answer, i, x) for i, x in enumerate(entries(value)))


def entry_matches(answer: Answer, i: int, key: Any) -> bool:
    """Whether entry i of the answer is `key`, or a correct rounding of it."""
    if same_entry(answer.entries[i], key):
        return True
    if not answer.is_rounded:
        return False
    if answer.kind.entries == "rational" and answer.is_quietly(i, key):
        return True  # Noise can hide a common factor.
    face, key = as_scalar(answer.entries[i]), as_scalar(key)
    if symbols_in(face) or symbols_in(key):
        first = gap(as_scalar(entries(answer.raw_at({}))[i]), key)
        if first is not None:
            if _is_far(first):
                return False
            allow(SEARCH_STEPS)
    if not answer.moves[i] or (declared() and _is_out_of_reach(face, key, answer.moves[i])):
        return False
    if symbols_in(face) or symbols_in(key) or any(map(symbols_in, answer.moves[i].values())):
        return function_rounds_to(answer, i, lambda _: key)
    if magnitude(face - key) > 3 * sum(map(magnitude, answer.moves[i].values())):
        return False
    axes = _rectangle(answer, i, face)
    if axes is None:
        return _fit_entry(answer, i, lambda x: {0: x - key}) is not None
    return all(
        _part_matches(part(face), part(key), literal)
        for part, literal in zip((real, imag), axes, strict=True)
    )


def _is_out_of_reach(face: Scalar, key: Scalar, moves: Mapping[int, Scalar]) -> bool:
    """With letters, a search is slow. It is spared where all roundings together fall far short."""
    if any(atom.kind == "step" for atom in atoms(face)):
        return False  # Across a jump, the least rounding reaches far.
    reach = [sampled_gap(move, ZERO) for move in moves.values()]
    return any(
        magnitude(miss) > 10 * sum(magnitude(r[point]) for r in reach) + 1000 * GRAIN
        for point, miss in sampled_gap(face, key).items()
        if all(point in r for r in reach)
    )


def _part_matches(face: Scalar, key: Scalar, literal: tuple[Unknown, Fraction] | None) -> bool:
    """For a real number that is exact, or is one decimal times a factor."""
    if literal is None:
        return vanishes(face - key)
    span, factor = literal
    offset = (key - face) / factor
    inside = sign(span.radius - offset) >= 0 <= sign(span.radius + offset)
    return inside and span.admits(span.centre + parts(offset)[0], _EXACTLY)


def _is_far(found: Gap) -> bool:
    return any(magnitude(x) > NEAR * found.size for x in found.residuals.values())


def _rectangle(
    answer: Answer, i: int, face: Scalar
) -> list[tuple[Unknown, Fraction] | None] | None:
    """For the real and imaginary parts, if each is exact or a multiple of one decimal: which."""
    axes: list[tuple[Unknown, Fraction] | None] = [None, None]
    for k, move in answer.moves[i].items():
        literal, change = answer.unknown(k), parts(move)
        axis = 1 if change[1] else 0
        proportional = change[axis] * literal.centre == parts(face)[axis] * literal.radius
        if all(change) or axes[axis] or not proportional:
            return None
        axes[axis] = (literal, change[axis] / literal.radius) if change[axis] else None
    return axes


def _entry_at(answer: Answer, i: int, point: Sequence[Any]) -> Scalar:
    literals = dict(zip(answer.moves[i], point, strict=False))
    return as_scalar(entries(answer.raw_at(literals))[i])


def _fit_entry(
    answer: Answer, i: int, miss: Callable[[Scalar], Any], *, ties: bool = True
) -> list[Fraction] | None:
    unknowns = [answer.unknown(k) for k in answer.moves[i]]
    if not ties:
        unknowns = [replace(x, radius=x.radius * INSIDE) for x in unknowns]
    found = solve(unknowns, lambda point: miss(_entry_at(answer, i, point)))
    return None if found and not ties and _has_merged(unknowns, found) else found


def _has_merged(unknowns: Sequence[Unknown], point: Sequence[Fraction]) -> bool:
    """Whether leeway has made one number of two that were typed as different."""
    return any(
        a.centre != b.centre
        and abs(x - y) <= a.radius * (1 - INSIDE)
        and abs(a.centre - b.centre) >= a.narrowed.radius + b.narrowed.radius
        for (a, x), (b, y) in combinations(zip(unknowns, point, strict=True), 2)
    )


def function_rounds_to(answer: Answer, i: int, target: Callable[[Scalar], Scalar]) -> bool:
    """Whether the decimals of entry i are roundings of numbers that make it its `target`."""
    face = _entry_at(answer, i, ())
    first = gap(face, target(face))
    if first is not None:
        if _is_far(first):
            return False

        def miss(x: Scalar) -> Any:
            found = gap(x, target(x))
            return {"another form": Fraction(1)} if found is None else found.residuals

        # 1.00 and 1.01 are both roundings of 1.005, but (s + 1.01)/(s + 1.00) does not cancel.
        ties = pole_count(as_scalar(answer.entries[i])) <= pole_count(target(face))
        return _fit_entry(answer, i, miss, ties=ties) is not None
    # With no coefficients to compare, values at fixed points can refute but never confirm.
    point = _fit_entry(answer, i, lambda x: sampled_gap(x, target(x)))
    if point is None:
        return False
    guesses = [
        recognised(x, answer.unknown(k)) for k, x in zip(answer.moves[i], point, strict=True)
    ]
    for exact in ([x.limit_denominator(10**4) for x in point], guesses):
        simple = _entry_at(answer, i, exact)
        with suppress(Undecided):
            if equal(simple, target(simple)):
                return True
    # A coefficient such as 11/4 + 4 log(2) cannot be guessed, but like terms can be compared.
    known = {
        k: x for k, x, found in zip(answer.moves[i], guesses, point, strict=True) if x != found
    }
    if any(_like_terms_agree(answer, i, target, fixed) for fixed in ({}, known)):
        return True
    raise Undecided("the decimals may be roundings of a right answer, but not provably")


def _like_terms_agree(
    answer: Answer, i: int, target: Callable[[Scalar], Scalar], fixed: dict[int, Any]
) -> bool:
    free = [k for k in answer.moves[i] if k not in fixed]

    def misses(point: Sequence[Fraction]) -> dict[Hashable, Scalar]:
        x = as_scalar(entries(answer.raw_at(fixed | dict(zip(free, point, strict=True))))[i])
        return like_terms(x - target(x))

    return bool(free) and solve([answer.unknown(k) for k in free], misses) is not None


def satisfies(answers: Sequence[Answer], residuals: Callable[..., Any]) -> bool:
    """Whether the residuals of these answers vanish, for their values or within their rounding."""
    if vanishes(residuals(*(answer.value for answer in answers))):
        return True
    return any(a.is_rounded for a in answers) and fit(answers, residuals) is not None


def fit(
    answers: Sequence[Answer],
    residuals: Callable[..., Any],
    free: Sequence[Unknown] = (),
    places: Iterable[int] | None = None,
) -> list[Fraction] | None:
    """Values of the `free` unknowns with which the residuals vanish within the rounding; or None.

    `residuals` gets the answers' values and then the free unknowns. If `places` are given, only
    those entries count as rounded.
    """
    literals = [answer.literals(places) for answer in answers]
    unknowns = [a.unknown(k) for a, some in zip(answers, literals, strict=True) for k in some]
    if not unknowns:
        return None
    latest: list[tuple[Any, Any]] = [({}, answer.value) for answer in answers]

    def equations(point: Sequence[Fraction]) -> dict[Hashable, Scalar]:
        rest = iter(point)
        for n, (answer, some) in enumerate(zip(answers, literals, strict=True)):
            chosen = {k: next(rest) for k in some}
            if chosen != latest[n][0]:
                latest[n] = chosen, as_kind(answer.raw_at(chosen), answer.kind)
        found = scalars(residuals(*(value for _, value in latest), *rest))
        return {(n, label): c for n, x in enumerate(found) for label, c in _numbers(x).items()}

    point = solve([*unknowns, *free], equations)
    return None if point is None else point[len(unknowns) :]


def _numbers(residual: Scalar) -> dict[Hashable, Scalar]:
    found = coefficients(residual)
    if found is None:
        raise Undecided("rounded decimals stand inside a function that is judged by a property")
    return found
